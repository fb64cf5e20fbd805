import errno
import json
import os
import subprocess
from pathlib import Path

import pytest
from commands import COMMAND, posix

from qsim_asp.cli.main import main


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


def test_a_console_that_cannot_print_a_name_gets_an_escape_and_json_stays_utf8(cli):
    text = "calculus: point\nobjects: [船, b]\ninitial: Q[船, b] = less"
    assert "\\u8239 less b" in cli("solve", "-", stdin=text, env={"PYTHONIOENCODING": "ascii"}).stdout
    assert '"Q[船,b]"' in cli("solve", "-", "--format", "json", stdin=text, env={"PYTHONIOENCODING": "ascii"}).stdout


def test_a_run_that_stops_with_nothing_keeps_the_old_file(cli):
    Path("r.json").write_text("old")
    assert cli("solve", "piano", "-o", "r.json", env={"QSIM_ASP_MAX_GROUND_RULES": "10"}).returncode == 3
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("r.json", "old")]


@pytest.mark.slow
@posix
def test_closed_streams_and_a_looping_link_end_cleanly(cli):
    def closing(descriptor, *arguments):
        return subprocess.run([*COMMAND, *arguments], preexec_fn=lambda: os.close(descriptor), capture_output=True)

    assert b"the file is empty" in closing(0, "solve", "-").stderr
    assert closing(1, "solve", "overtaking").returncode == 0
    assert json.loads(closing(2, "solve", "overtaking", "--stats", "--format", "json").stdout)["steps"] == 2
    Path("loop").symlink_to("loop")
    assert cli("solve", "overtaking", "-o", "loop").returncode == 2


@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        ("os.fsync", OSError(errno.ENOSPC, "No space"), "cannot write 'r.json': no space"),
        (
            "qsim_asp.analysis.solve.solve",
            OSError(errno.EMFILE, "Too many files", "past.lp"),
            "the operating system reports: too many files, for 'past.lp'",
        ),
        (
            "qsim_asp.analysis.solve.solve",
            BrokenPipeError(errno.EPIPE, "Broken pipe"),
            "the operating system reports: broken pipe",
        ),
    ],
)
def test_only_a_failure_of_the_output_is_blamed_on_it(function, error, message, tmp_path, monkeypatch, capsys):
    def fail(*_):
        raise error

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(function, fail)
    monkeypatch.setattr("signal.signal", lambda number, handler: None)  # The command would keep Ctrl-C from pytest.
    assert main(["solve", "river", "-o", "r.json"]) == 2
    assert capsys.readouterr().err == f"error: {message}\n"
    assert list(tmp_path.iterdir()) == []
