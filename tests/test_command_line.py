"""The commands, as a user runs them."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import clingo
import families
import pytest
import yaml

COMMAND = [sys.executable, "-m", "qsim_asp"]
PASSING = "calculus: point\nobjects: [a, b]\ninitial: Q[a, b] = less\ngoal: Q[a, b] = greater\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and devices")


def atoms_of(program):
    control = clingo.Control(["--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    return {str(atom.symbol) for atom in control.symbolic_atoms}


def test_the_text_tells_the_story(cli):
    done = cli("solve", "-", stdin=f"name: Passing\n{PASSING}")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (
        "Passing: a shortest simulation has 2 steps (3 stages).\n\n"
        "stage 0   a less b\n"
        "step 1    a / b    less -> equal\n"
        "step 2    a / b    equal -> greater\n"
    )


def test_the_furniture_moves_rather_than_the_rooms(cli):
    steps = [line[10:] for line in cli("solve", "piano-draft").stdout.splitlines() if "->" in line]
    assert {line.split()[0] for line in steps} == {"piano", "table"}


def test_a_fixed_object_is_not_the_one_that_moves(cli):
    text = "calculus: point\nobjects: [a, b, c]\nfixed: [a, c]\ninitial: Q[a, b] = less and Q[b, c] = less\n"
    text += "invariants: Q[b, c] = less\ngoal: Q[a, b] = equal"
    assert "step 1    b / a    greater -> equal" in cli("solve", "-", stdin=text).stdout


def test_why_not_does_not_call_the_scenario_impossible(cli):
    arguments = "explain", "-", "--why-not", "always Q[a, b] = less"
    assert cli(*arguments, stdin=PASSING).stdout.startswith("stdin: no simulation of any length satisfies the formula.")
    answer = json.loads(cli(*arguments, "--format", "json", stdin=PASSING).stdout)
    assert (answer["verdict"], answer["steps"]) == ("impossible", None)


def test_a_question_that_looks_back_from_stage_0_draws_a_warning(cli):
    assert "has no past" in cli("ask", "-", "once Q[a, b] = equal", stdin=PASSING).stderr
    assert cli("ask", "-", "eventually once Q[a, b] = equal", stdin=PASSING).stderr == ""


def test_the_formats_say_the_same(cli):
    stages = [{"Q[a,b]": relation} for relation in ("less", "equal", "greater")]
    for name in ("r.json", "r.jsonl", "r.csv", "r.lp"):
        assert cli("solve", "-", "-o", name, stdin=PASSING).stdout == ""
    result = {
        "format": 1,
        "scenario": "stdin",
        "verdict": "found",
        "steps": 2,
        "complete": True,
        "simulations": [{"stages": stages}],
    }
    assert json.loads(Path("r.json").read_text()) == result
    assert json.loads(Path("r.jsonl").read_text()) == {"format": 1, "steps": 2, "stages": stages}
    assert [row["Q[a,b]"] for row in csv.DictReader(io.StringIO(Path("r.csv").read_text()))] == [
        "less",
        "equal",
        "greater",
    ]
    assert atoms_of(Path("r.lp").read_text()) == {f'rel("Q",a,b,{s["Q[a,b]"]},{t})' for t, s in enumerate(stages)}


@pytest.mark.parametrize(("n", "count", "complete"), [("8", 8, False), ("9", 9, True), ("0", 9, True)])
def test_what_solve_writes_passes_check(cli, n, count, complete):
    text = cli("solve", "navigation", "-n", n, "--format", "json").stdout
    assert json.loads(text)["complete"] == complete
    done = cli("check", "navigation", "-", stdin=text)
    assert (done.returncode, done.stdout) == (0, f"A ship rounds three buoys: {count} simulations verified.\n")


def test_check_names_the_stage_and_the_constraint(cli):
    done = cli("check", "piano", "-", stdin=cli("solve", "piano-draft", "--format", "jsonl").stdout)
    assert done.returncode == 1
    assert done.stdout.startswith("simulation 1, stage ")
    assert "(invariants, line " in done.stdout


def test_a_plain_solve_prints_the_same_on_every_run(cli):
    assert len({cli("solve", "phagocytosis", env={"PYTHONHASHSEED": seed}).stdout for seed in "123"}) == 1


def test_no_simulation_points_to_explain(cli):
    done = cli("solve", "piano", "--max-steps", "4", "--format", "json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["steps"], result["simulations"]) == (1, "none", None, [])
    assert "--max-steps raises the bound" in done.stderr
    assert "qsim-asp explain piano --max-steps 4" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "status", "fields"),
    [
        (["count"], 0, {"steps": 2, "count": "1"}),
        (["count", "--steps", "1"], 1, {"steps": None, "count": "0"}),
        (["ask", "next Q[a, b] = equal"], 0, {"holds": "all", "counterexample": None}),
        (["ask", "next Q[a, b] = equal", "--steps", "3"], 1, {"holds": "some"}),
        (["explain", "--steps", "1"], 0, {"verdict": "none"}),
        (["envision"], 0, {"edges": [[0, 1], [1, 0], [1, 2], [2, 1]], "initial": [0], "goals": [2], "dead_ends": []}),
        (["solve", "--possible"], 0, {"possible": [{"Q[a,b]": [name]} for name in ("less", "equal", "greater")]}),
    ],
)
def test_answers_in_json(cli, arguments, status, fields):
    done = cli(arguments[0], "-", *arguments[1:], "--format", "json", stdin=PASSING)
    assert done.returncode == status
    assert json.loads(done.stdout).items() >= (fields | {"format": 1}).items()


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["solve", "paino"], "did you mean 'piano'?"),
        (["solve", "missing.yaml"], "no such file"),
        (["solve", "piano", "--project", "tabel"], "did you mean 'table'?"),
        (["solve", "piano", "-t", "0"], "threads must be"),
        (["solve", "piano", "-n", "-1"], "expected a whole number"),
        (["solve", "piano", "-o", "no/folder.txt"], "cannot write"),
        (["count", "piano", "-o", "count.csv"], "no format 'csv'"),
        (["ask", "piano", "Q[piano, study] = insde"], "<formula>:1:19"),
        (["compile", "piano", "--standalone"], "need --steps"),
        (["compile", "piano", "--steps", "3"], "the same for every length"),
        (["solve", "piano", "-o", "new/"], "names a folder"),
        (["solve", "-", "--with", "-"], "only one file"),
        (["check", "-", "-"], "only one file"),
        (["solve", "piano", "-o", "piano.png"], "no format 'png'"),
        (["solve", "piano", "--project", "Q[piano,table]"], "name only the objects"),
        (["ask", "piano", "true", "--project", "piano"], "usage: qsim-asp ask"),
    ],
)
def test_bad_input_has_status_2_and_no_traceback(cli, arguments, says):
    done = cli(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert says in done.stderr
    assert "Traceback" not in done.stderr
    assert list(Path().iterdir()) == []


def test_a_failure_leaves_the_old_file_and_the_input_is_never_overwritten(cli):
    Path("s.yaml").write_text(PASSING)
    assert cli("solve", "piano", "--project", "nobody", "-o", "s.yaml", "--format", "json").returncode == 2
    assert cli("solve", "s.yaml", "-o", "s.yaml", "--format", "json").returncode == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("s.yaml", PASSING)]


@pytest.mark.parametrize(
    "arguments",
    [
        "solve s.yaml --with r.lp -o r.lp",
        "solve s.yaml --encoding neighbourhood=r.lp -o r.lp",
        "compile s.yaml --with r.lp -o r.lp",
        "solve s.yaml --format text -o c.yaml",
        "count s.yaml --format text -o table",
        "calculus c.yaml --format yaml -o c.spec",
        "network n.csp --calculus c.spec -o converse",
        "network n.csp --calculus point -o n.csp",
    ],
)
def test_no_file_that_a_command_reads_is_overwritten(cli, arguments):
    files = {
        "s.yaml": "calculus: c.yaml\nobjects: [a, b]",
        "c.yaml": "import: c.spec\nneighbours: {same: []}",
        "c.spec": "comp_table_file table\nconverse_file converse\nidentity same",
        "table": "same : same :: ( same )",
        "converse": "same :: same",
        "r.lp": "my_fact.",
        "n.csp": "1",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    done = cli(*arguments.split())
    assert (done.returncode, "is an input" in done.stderr) == (2, True)
    assert {path.name: path.read_text() for path in Path().iterdir()} == files


def test_a_file_on_standard_input_is_not_overwritten(tmp_path):
    (path := tmp_path / "s").write_text(PASSING)
    with path.open() as scenario:
        done = subprocess.run([*COMMAND, "solve", "-", "-o", path], stdin=scenario, capture_output=True)
    assert (done.returncode, path.read_text()) == (2, PASSING)


def test_an_example_does_not_replace_an_edited_copy(cli):
    assert [cli("examples", "piano", "-o", "mine.yaml").returncode for _ in range(2)] == [0, 0]
    Path("mine.yaml").write_text(PASSING)
    assert cli("examples", "piano", "-o", "mine.yaml").returncode == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("mine.yaml", PASSING)]


@posix
def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    import resource

    (tmp_path / "r.json").write_text("old")
    done = subprocess.run(
        [*COMMAND, "solve", "piano", "--all", "-o", tmp_path / "r.json"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("r.json", "old")]


@posix
def test_output_to_a_descriptor_is_appended(tmp_path):
    (log := tmp_path / "log").write_text("first\n")
    with log.open("a") as stream:
        subprocess.run([*COMMAND, "count", "navigation", "-o", "/dev/stdout"], stdout=stream, check=True)
    assert log.read_text().startswith("first\nA ship")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
@pytest.mark.parametrize("arguments", ["--version", "--help", "solve --help", "examples"])
def test_a_full_disk_is_reported(arguments):
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *arguments.split()], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (2, "error: cannot write standard output: no space left on device\n")


def test_a_closed_pipe_ends_an_endless_listing_quietly():
    with subprocess.Popen(
        [*COMMAND, "solve", "phagocytosis", "--all"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        assert child.stdout.readline().startswith(b"Phagocytosis")
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 0)


@posix
def test_ctrl_c_leaves_what_was_found_well_formed():
    command = [*COMMAND, "solve", "phagocytosis", "--all", "--format", "json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as child:
        start = child.stdout.read(50_000)
        child.send_signal(signal.SIGINT)
        result = json.loads(start + child.stdout.read())
    assert (child.returncode, result["verdict"], result["steps"], result["complete"]) == (130, "stopped", 8, False)
    assert result["reason"] == "interrupted; no simulation has 7 steps or fewer; one has 8 steps"
    assert result["simulations"]


@pytest.mark.parametrize(
    "command", [["solve"], ["count"], ["ask", "true"], ["explain"], ["envision"]], ids=lambda c: c[0]
)
def test_the_time_limit_ends_a_command_with_well_formed_output(cli, command):
    hard = yaml.safe_dump(families.movers(14, 12))
    done = cli(command[0], "-", *command[1:], "--time-limit", "1", "-o", "r.json", stdin=hard)
    assert done.returncode == 3
    assert "time limit" in done.stderr
    assert json.loads(Path("r.json").read_text())["verdict"] == "stopped"


@pytest.mark.parametrize(
    "command", ["solve", "solve --possible", "count", "explain", "envision", "network --calculus point"]
)
def test_a_command_that_is_stopped_while_it_reads_writes_well_formed_output(command):
    arguments = [*COMMAND, *command.split(), "-", "--time-limit", "1", "--format", "json"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert json.loads(child.stdout.read())["reason"] == "the time limit was reached"
        assert child.wait() == 3


@posix
def test_rules_that_ground_without_end_stop_at_the_memory_limit(cli):
    Path("r.lp").write_text("my_n(0). my_n(N+1) :- my_n(N).")
    done = cli("solve", "-", "--with", "r.lp", "--format", "json", stdin=PASSING, env={"QSIM_ASP_MAX_MEMORY": "30"})
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (3, "stopped")
    assert "QSIM_ASP_MAX_MEMORY" in done.stderr


def test_a_console_that_cannot_print_a_name_gets_an_escape_and_json_stays_utf8(cli):
    text = "calculus: point\nobjects: [船, b]\ninitial: Q[船, b] = less"
    assert "\\u8239 less b" in cli("solve", "-", stdin=text, env={"PYTHONIOENCODING": "ascii"}).stdout
    assert '"Q[船,b]"' in cli("solve", "-", "--format", "json", stdin=text, env={"PYTHONIOENCODING": "ascii"}).stdout


def test_a_users_text_stays_text(cli):
    name = json.dumps('*% evil. %* "\\ \n evil. \x1b[2J')
    text = f"name: {name}\ncalculus: point\nobjects: [a, b]\ngoal:\n  {name}: next true or Q[a, b] = less"
    for arguments in (["compile"], ["solve", "--format", "facts"], ["envision", "--format", "facts"]):
        done = cli(*arguments, "-", stdin=text)
        assert "\x1b" not in done.stdout
        assert "evil" not in (atoms := atoms_of(done.stdout))
        assert atoms
    assert 'digraph "*% evil. %* \\"\\\\ evil.  [2J" {' in cli("envision", "-", "--format", "dot", stdin=text).stdout


def test_a_spreadsheet_runs_no_cell(cli):
    Path("c.yaml").write_text(
        cli("calculus", "point", "--format", "yaml").stdout.replace('["="]', "[]").replace("equal", "'='")
    )
    assert (
        "1,0,'="
        in cli(
            "solve", "-", "--all", "--format", "csv", stdin="calculus: c.yaml\nobjects: [a, b]\ngoal: Q[a, b] = ="
        ).stdout
    )


def test_every_example_can_be_printed_and_is_free_of_slips(cli):
    names = [line.split()[0] for line in cli("examples").stdout.splitlines()]
    assert {"piano", "piano-draft", "navigation", "phagocytosis"} <= set(names)
    assert cli("examples", "piano", "-o", "mine.yaml").returncode == 0
    for name in [*names, "mine.yaml"]:
        done = cli("check", name)
        assert (done.returncode, "warning" in done.stderr) == (0, False)


def test_the_statistics_show_the_propagators_splits(cli):
    def splits(*options):
        lines = cli("solve", "-", "--stats", *options, stdin=yaml.safe_dump(families.movers(4, 3))).stderr.splitlines()
        return next(int(line.split()[-1].replace(",", "")) for line in lines if line.startswith("tractable splits"))

    assert splits() > 0
    assert splits("-t", "2") > 0
    assert splits("--branching", "solver") == 0


def test_a_closed_pipe_does_not_turn_a_failed_check_into_a_success(cli):
    cli("solve", "piano-draft", "-n", "5", "-o", "r.json")
    with subprocess.Popen([*COMMAND, "check", "piano", "r.json"], stdout=subprocess.PIPE) as child:
        child.stdout.close()
    assert child.returncode == 1


def test_a_run_that_stops_with_nothing_keeps_the_old_file(cli):
    Path("r.json").write_text("old")
    assert cli("solve", "piano", "-o", "r.json", env={"QSIM_ASP_MAX_GROUND_RULES": "10"}).returncode == 3
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("r.json", "old")]


@posix
def test_closed_streams_and_a_looping_link_end_cleanly(cli):
    def closing(descriptor, *arguments):
        return subprocess.run([*COMMAND, *arguments], preexec_fn=lambda: os.close(descriptor), capture_output=True)

    assert b"the file is empty" in closing(0, "solve", "-").stderr
    assert closing(1, "solve", "overtaking").returncode == 0
    assert json.loads(closing(2, "solve", "overtaking", "--stats", "--format", "json").stdout)["steps"] == 2
    Path("loop").symlink_to("loop")
    assert cli("solve", "overtaking", "-o", "loop").returncode == 2
