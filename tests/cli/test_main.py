"""The commands, as a user runs them."""

import json
import signal
import subprocess
from pathlib import Path

import families
import pytest
import yaml
from commands import COMMAND, posix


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


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [["solve"], ["count"], ["ask", "true"], ["explain"], ["envision"]], ids=lambda c: c[0]
)
def test_the_time_limit_ends_a_command_with_well_formed_output(cli, command):
    hard = yaml.safe_dump(families.movers(14, 12))
    done = cli(command[0], "-", *command[1:], "--time-limit", "0.3", "-o", "r.json", stdin=hard)
    assert done.returncode == 3
    assert "time limit" in done.stderr
    assert json.loads(Path("r.json").read_text())["verdict"] == "stopped"


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["solve", "solve --possible", "count", "explain", "envision", "network --calculus point"]
)
def test_a_command_that_is_stopped_while_it_reads_writes_well_formed_output(command):
    arguments = [*COMMAND, *command.split(), "-", "--time-limit", "0.2", "--format", "json"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert json.loads(child.stdout.read())["reason"] == "the time limit was reached"
        assert child.wait() == 3
