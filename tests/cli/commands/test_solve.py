import json
import os
import signal
import subprocess

import pytest
from commands import COMMAND, PASSING_FILE, posix


@pytest.mark.slow
def test_a_plain_solve_prints_the_same_on_every_run(cli):
    assert len({cli("solve", "phagocytosis", env={"PYTHONHASHSEED": seed}).stdout for seed in "123"}) == 1


def test_no_simulation_points_to_explain(cli):
    done = cli("solve", "piano", "--max-steps", "4", "--format", "json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["steps"], result["simulations"]) == (1, "none", None, [])
    assert "--max-steps raises the bound" in done.stderr
    assert "qsim-asp explain piano --max-steps 4" in done.stderr


def test_each_simulation_says_where_it_first_differs_from_the_one_before(cli):
    arguments = "solve", "-", "--steps", "4", "--all"
    listed = [
        s["stages"] for s in json.loads(cli(*arguments, "--format", "json", stdin=PASSING_FILE).stdout)["simulations"]
    ]
    texts = cli(*arguments, stdin=PASSING_FILE).stdout.split("\nSimulation ")[1:]
    assert len(texts) == len(listed) > 2
    for before, now, text in zip(listed, listed[1:], texts[1:], strict=False):
        step = next(number for number in range(5) if before[number] != now[number])
        assert f"first differs from the one before in step {step}\n" in text
        assert [line.split()[1] for line in text.splitlines() if "<- first difference" in line] == [str(step)]


def test_stories_are_all_told_and_without_their_pauses(cli):
    text = cli("solve", "-", "--steps", "3", "--stories", stdin=PASSING_FILE).stdout
    assert text.endswith("1 story in all.\n") and "event 2" in text
    assert "event 3" not in text and "nothing changes" not in text


def test_possible_relations_have_no_stories(cli):
    done = cli("solve", "piano", "--possible", "--stories")
    assert (done.returncode, "--possible does not go with --stories" in done.stderr) == (2, True)


@pytest.mark.slow
@posix
def test_whoever_stops_a_flood_on_a_terminal_learns_how_to_get_fewer(tmp_path):
    import pty

    (tmp_path / "free.yaml").write_text("calculus: point\nobjects: [a, b, c]")
    screen, terminal = pty.openpty()
    command = [*COMMAND, "solve", tmp_path / "free.yaml", "--steps", "6", "--all"]
    child = subprocess.Popen(command, stdout=terminal, stderr=terminal)
    os.close(terminal)
    tail = b""
    try:
        while b"Simulation 1002" not in tail:
            tail = tail[-2000:] + os.read(screen, 1000)
        child.send_signal(signal.SIGINT)
        while b"--cover" not in tail:
            tail = tail[-2000:] + os.read(screen, 1000)
    finally:
        child.kill()
        child.wait()
        os.close(screen)
    assert b"may run for ever" in tail and b"--stories" in tail
