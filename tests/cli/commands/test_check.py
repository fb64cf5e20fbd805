import json
import subprocess

import pytest
from commands import COMMAND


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


def test_a_closed_pipe_does_not_turn_a_failed_check_into_a_success(cli):
    cli("solve", "piano-draft", "-n", "5", "-o", "r.json")
    with subprocess.Popen([*COMMAND, "check", "piano", "r.json"], stdout=subprocess.PIPE) as child:
        child.stdout.close()
    assert child.returncode == 1
