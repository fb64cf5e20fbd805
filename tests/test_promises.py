"""What a release made public keeps working, and what it stored keeps its meaning.

The files under data/format-1/ were written by or for commit 772efdb, those under data/format-2/ by or for commit
23da82e, and those under data/format-2-actions/ by or for commit 503da68. They are never edited.

Each commands.jsonl holds commands, with the exit status and answer that each had.
Two of them use the files of format-2/rules/, which between them rely on every documented predicate.
"""

import inspect
import json
import re
import shlex

import pytest
from folders import DATA
from public_interface import interface
from sweeps import slow_but
from worlds import two_points

import qsim_asp
from qsim_asp.cli.arguments import parse
from qsim_asp.cli.main import main
from qsim_asp.diagnostics import limits

STORED, SECOND, THIRD = FOLDERS = DATA / "format-1", DATA / "format-2", DATA / "format-2-actions"
RELEASES = {folder.name: json.loads((folder / "interface.json").read_text("utf-8")) for folder in FOLDERS}
RUNS = [
    json.loads(line) | {"folder": folder}
    for folder in (SECOND, THIRD)
    for line in (folder / "commands.jsonl").read_text("utf-8").splitlines()
]


@pytest.fixture(scope="module")
def today():
    return interface()


@pytest.mark.parametrize("release", RELEASES)
def test_the_classes_stay(release, today):
    assert set(RELEASES[release]["classes"]) <= set(today["classes"])


@pytest.mark.parametrize("release", RELEASES)
def test_a_call_that_was_valid_stays_valid(release, today):
    for name, then in RELEASES[release]["functions"].items():
        now = today["functions"][name]
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(then["keywords"]) <= {*now["keywords"], *now["positional"]}, name
        assert set(now["required"]) <= set(then["required"]), name


@pytest.mark.parametrize("release", RELEASES)
def test_a_command_line_that_was_valid_stays_valid(release, today):
    for command, then in RELEASES[release]["commands"].items():
        now = today["commands"][command]
        for flag, choices in then["flags"].items():
            assert set(choices) <= set(now["flags"][flag]), (command, flag)
        assert set(now["required"]) <= set(then["required"]), command


@pytest.mark.parametrize("release", [SECOND.name, THIRD.name])
def test_the_variables_that_raise_the_limits_stay(release):
    known = [each for each in vars(limits).values() if isinstance(each, limits.Limit)]
    variables = {variable for each in known for variable in (each.variable, each.also)}
    assert set(RELEASES[release]["limits"]) <= variables


def promised_part(answer):
    """Returns an answer in JSON without what may change: its wording, its order, and which examples it shows."""
    answer = {key: value for key, value in answer.items() if key != "reason"}
    if "edges" in answer:
        stages = [sorted(stage.items()) for stage in answer["stages"]]
        for key in ("initial", "goals", "dead_ends"):
            answer[key] = sorted(stages[node] for node in answer[key])
        edges = [[stages[source], stages[target]] for source, target in answer["edges"]]
        if "actions" in answer:
            answer["actions"] = sorted(zip(edges, answer["actions"], strict=True))
        answer["edges"] = sorted(edges)
        answer["stages"] = sorted(stages)
    if "cover" in answer:
        answer["cover"] = {(change["key"], change["before"], change["after"]) for change in answer["cover"]}
        del answer["simulations"]
    if "simulations" in answer:
        answer["simulations"] = sorted(
            answer["simulations"], key=lambda each: json.dumps(each["stages"], sort_keys=True)
        )
    return answer


def assert_still_has(now, then):
    """An object may gain fields, and all else is equal."""
    if isinstance(then, dict) and then and not any("[" in key for key in then):
        for key in then:
            assert_still_has(now[key], then[key])
    elif isinstance(then, list):
        for new, old in zip(now, then, strict=True):
            assert_still_has(new, old)
    else:
        assert now == then


def parsed(text, words):
    return {"simulations": list(map(json.loads, text.splitlines()))} if "jsonl" in words else json.loads(text)


@pytest.mark.slow
@pytest.mark.parametrize("run", RUNS, ids=lambda run: run["command"][:70])
def test_a_command_on_stored_files_keeps_its_answer_and_its_exit_status(run, monkeypatch, capsys):
    monkeypatch.chdir(run["folder"])
    monkeypatch.setattr("signal.signal", lambda number, handler: None)  # The command would keep Ctrl-C from pytest.
    words = shlex.split(run["command"])
    assert main(words) == run["status"]
    now = parsed(capsys.readouterr().out, words)
    then = run.get("answer") or parsed((run["folder"] / "results" / run["result"]).read_text("utf-8"), words)
    if "--stories" in words:  # Any simulation may stand for a story.
        now["simulations"], then["simulations"] = ([{"stages": []}] * len(each["simulations"]) for each in (now, then))
    assert_still_has(promised_part(now), promised_part(then))


@pytest.mark.parametrize(
    ("result", "scenario", "recording", "simulations"),
    [
        ("all.json", "task", None, 4),
        ("all.jsonl", "task", None, 4),
        ("stories.json", "task", None, 1),
        ("cover.json", "task", None, 2),
        ("loop.json", "blink", None, 1),
        ("calculi.json", "calculi", None, 1),
        ("explanation.json", "task", "frames.csv", 3),
        ("tracked.json", "tracked", "mot.txt", 1),
        ("counterexample.jsonl", "task", None, 1),
        ("none.json", "task", None, 0),
        ("impossible.json", "stuck", None, 0),
        ("stopped.json", "task", None, 0),
    ],
)
def test_a_stored_result_of_each_kind_opens_whole(result, scenario, recording, simulations, tmp_path):
    observations = recording and SECOND / "recordings" / recording
    scenario = qsim_asp.load(SECOND / "scenarios" / f"{scenario}.yaml", observations=observations)
    assert_opens_whole(scenario, SECOND / "results" / result, simulations, tmp_path)


@pytest.mark.parametrize(
    ("result", "scenario", "parameters", "simulations"),
    [
        ("jugs.json", "jugs", {}, 1),
        ("missionaries.jsonl", "missionaries", {}, 4),
        ("warehouse.json", "warehouse", {}, 1),
        ("cup.json", "cup", {}, 5),
        ("gates.json", "gates", {}, 2),
        ("gates-3.json", "gates", {"n": 3}, 2),
        ("loop.json", "clock", {}, 1),
        ("counterexample.jsonl", "jugs", {}, 1),
        ("saved-run.json", "jugs", {}, 1),
        ("saved-beginning.json", "missionaries", {}, 1),
    ],
)
def test_a_stored_result_with_actions_numbers_and_tables_opens_whole(
    result, scenario, parameters, simulations, tmp_path
):
    """The two saved runs were downloaded from the live page."""
    scenario = qsim_asp.load(THIRD / "scenarios" / f"{scenario}.yaml", parameters=parameters)
    assert_opens_whole(scenario, THIRD / "results" / result, simulations, tmp_path)


def assert_opens_whole(scenario, path, simulations, tmp_path):
    """Asserts that the result has so many true simulations, and that writing it again loses nothing."""
    opened, result = qsim_asp.read_result(scenario, path), path.name
    without_goal = result.startswith(("counterexample", "saved-beginning"))
    assert [qsim_asp.check(scenario, s, without_goal=without_goal) for s in opened.simulations] == [None] * simulations
    qsim_asp.write_result(scenario, opened, tmp_path / result)
    now, then = (parsed((f / result).read_text("utf-8"), result.split(".")) for f in (tmp_path, path.parent))
    assert_still_has(now, then)


def test_a_scenario_with_a_calculus_of_its_own_keeps_its_results():
    scenario = qsim_asp.load(STORED / "scenario.yaml")
    found, lines, (loop,) = (
        qsim_asp.read_result(scenario, STORED / name).simulations
        for name in ("result.json", "result.jsonl", "loop.json")
    )
    assert len(found) == 2
    assert set(found) == set(qsim_asp.simulations(scenario)) == set(lines)
    assert (loop.steps, loop.loop_to) == (3, 2)
    assert [qsim_asp.check(scenario, simulation) for simulation in (*found, loop)] == [None] * 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "steps", "count"),
    [
        ("boxes", 4, 1),
        ("juggler", 6, 2),
        ("navigation", 13, 9),
        ("overtaking", 2, 1),
        ("patrol", 8, 1),
        ("piano", 11, 32),
        ("phagocytosis", 8, None),
    ],
)
def test_a_scenario_that_was_shipped_keeps_its_answer_and_its_result_opens_whole(name, steps, count, tmp_path):
    scenario, path = qsim_asp.load(STORED / "shipped" / f"{name}.yaml"), STORED / "shipped" / f"{name}.json"
    result = qsim_asp.read_result(scenario, path)
    (simulation,) = result.simulations
    assert qsim_asp.check(scenario, simulation) is None
    qsim_asp.write_result(scenario, result, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text("utf-8")) == json.loads(path.read_text("utf-8"))
    fresh = qsim_asp.solve(scenario, n=0 if count else 1, loop=simulation.loop_to is not None)
    assert fresh.steps == result.steps == steps
    assert len(fresh.simulations) == (count or 1)


def test_a_result_without_a_simulation_opens():
    result = qsim_asp.read_result(qsim_asp.load("piano"), STORED / "none.json")
    assert (result.verdict, result.steps, result.complete, result.simulations) == ("none", None, True, ())
    assert result.reason.startswith("no simulation has 3 steps or fewer")


@pytest.mark.parametrize(("name", "objects", "stages"), [("point", 4, 75), ("rcc5", 3, 54), ("flipflop", 4, 90)])
def test_an_exported_calculus_keeps_its_stages(name, objects, stages):
    path = json.dumps(str(STORED / "shipped" / f"{name}.calculus.yaml"))
    scenario = qsim_asp.loads(f"calculus: {path}\nobjects: [{', '.join('abcd'[:objects])}]")
    assert qsim_asp.count(scenario).count == stages


def test_the_public_names():
    """Whatever stands here stays, in every release."""
    functions = {
        name: list(inspect.signature(f).parameters)
        for name in qsim_asp.__all__
        if inspect.isfunction(f := getattr(qsim_asp, name))
    }
    assert set(qsim_asp.__all__) - set(functions) == {
        "Result",
        "Scenario",
        "ScenarioError",
        "ScenarioWarning",
        "Simulation",
        "Stage",
    }
    assert functions == {
        "load": ["path", "parameters", "options"],
        "loads": ["text", "parameters", "options"],
        "solve": ["scenario", "n", "options"],
        "simulations": ["scenario", "options"],
        "possible": ["scenario", "options"],
        "count": ["scenario", "options"],
        "ask": ["scenario", "formula", "options"],
        "explain": ["scenario", "why_not", "options"],
        "successors": ["scenario", "n", "options"],
        "explore": ["scenario", "result", "port", "browser", "max_steps"],
        "envision": ["scenario", "project", "prune", "time_limit", "method"],
        "verify": ["scenario", "formula", "with_goal", "deadlock", "options"],
        "check": ["scenario", "simulation", "without_goal", "options"],
        "qualify": ["tracks", "calculus", "long", "options"],
        "read_result": ["scenario", "path"],
        "write_result": ["scenario", "result", "path", "format"],
        "network": ["path", "calculus", "stage", "options"],
    }
    options = (
        "branching, prune, threads, time_limit, frames, objects, tolerance, layout, columns, skip, north, axis, "
        "observations, max_steps, no_repeats, loop, method, translation, rules, encodings, after, keep, steps, "
        "project, where, fewest_changes, stories, cover, sample, seed"
    )
    with pytest.raises(TypeError, match=f"unknown option 'monitor'; the options are {options}$"):
        qsim_asp.solve(two_points(), monitor=None)


@pytest.mark.parametrize("release", [SECOND.name, THIRD.name])
def test_the_public_attributes(release):
    scenario = two_points("initial: Q[a, b] = less\ngoal: Q[a, b] = equal")
    result, verification = qsim_asp.solve(scenario, cover=True), qsim_asp.verify(scenario, "true")
    with pytest.raises(qsim_asp.ScenarioError) as caught:
        qsim_asp.loads("")
    samples = {  # Under the names in the stored file, which stay when a class that is not public is renamed.
        "Scenario": scenario,
        "Result": result,
        "Change": result.cover[0],
        "Simulation": result.simulations[0],
        "Violation": qsim_asp.check(two_points("goal: false"), result.simulations[0]),
        "Possibilities": qsim_asp.possible(scenario),
        "Count": qsim_asp.count(scenario),
        "Answer": qsim_asp.ask(scenario, "true"),
        "Explanation": qsim_asp.explain(scenario),
        "Culprit": qsim_asp.explain(scenario, steps=0).conflict[0],
        "Envisionment": qsim_asp.envision(scenario),
        "Verification": verification,
        "Finding": verification.properties[0],
        "Decision": qsim_asp.network(SECOND / "calculi" / "orders.csp", calculus="point")[0],
        "Successor": next(qsim_asp.successors(scenario)),
        "ScenarioError": caught.value,
    }
    for kind, names in RELEASES[release]["attributes"].items():
        assert set(names) <= set(dir(samples[kind])), kind


READING = "--frames --objects --tolerance --layout --columns --skip --north --axis"
SEARCH = (
    "--steps --after --keep --max-steps --loop --no-repeats --method --translation --with --encoding --branching "
    "-t --threads --no-prune "
    f"--stats --trace --trace-splits --format -c --observations {READING}"
)


@pytest.mark.parametrize(
    ("command", "flags"),
    {
        "solve": f"-n --all --possible --cover --sample --seed --where --stories --project --fewest-changes {SEARCH}",
        "count": f"--where --project --stories --fewest-changes {SEARCH}",
        "ask": SEARCH,
        "explain": f"--why-not --where {SEARCH}",
        "successors": "--after --keep -n --where --project --max-steps --no-repeats --method --translation --with "
        f"--encoding --branching -t --threads --no-prune --stats --trace --format -c --observations {READING}",
        "envision": "--method --project --no-prune --stats --trace --format -c",
        "verify": f"--with-goal --deadlock {SEARCH.removeprefix('--steps --after --keep')}",
        "check": f"--loop --without-goal -c --max-steps --observations {READING}",
        "qualify": f"--calculus --long --format {READING}",
        "compile": "--standalone --ground --steps --loop --no-repeats "
        "--method --translation --with --encoding --no-prune -c",
        "network": "--calculus --stage --branching -t --threads --no-prune --stats --format",
        "calculus": "--format",
        "examples": "",
        "explore": "--port --no-browser --max-steps -c",
    }.items(),
    ids=lambda text: text[:8],
)
def test_the_public_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    declared = re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", capsys.readouterr().out, re.MULTILINE)
    for_output = [] if command == "explore" else ["-o", "--output", "--time-limit"]
    assert set(declared) == {*flags.split(), "-h", "--help", *for_output}


NEW_WORDS = "present unchanged at most least exactly release weak_until trigger xor next boolean intervals"


@pytest.mark.parametrize("word", slow_but(["present", "at", "next", "xor"], NEW_WORDS.split()))
def test_a_word_of_the_language_takes_no_name_away(word):
    def count(text):
        return qsim_asp.count(qsim_asp.loads(text.replace("NAME", word)), steps=1).count

    head = "calculus: point\nobjects: [a, b]\n"
    assert count("calculus: point\nobjects: [NAME, b]\ninitial: NAME != b and Q[NAME, b] = less") == 2
    assert count("calculi: {NAME: point}\nobjects: [a, b]\ninitial: next NAME[a, b] = less") == 2
    assert count(f"{head}groups: {{NAME: [a]}}\ninitial: forall x in NAME. Q[x, b] = less") == 2
    assert count(f"{head}initial: exists NAME in objects. NAME != b and Q[NAME, b] = less") == 2
    if word != "next":
        assert count(f"{head}define:\n  NAME: Q[a, b] = less\ninitial: NAME and not next NAME") == 1
        assert count(f"{head}define:\n  NAME(x): Q[x, b] = less\ninitial: NAME(a) until not NAME(a)") == 6
