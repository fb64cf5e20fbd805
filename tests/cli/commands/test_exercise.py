"""The `exercise` command, as a student and a lecturer run it."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest
from classes import zipped

from qsim_asp.cli.main import main

COMMAND = [str(Path(sys.executable).with_name("qsim-asp")), "exercise"]
STEP = "#program step(t).\n"
RIGHT = STEP + "{ rel(Q, A, B, R, t) : relation(Q, R) } = 1 :- pair(Q, A, B).\n"
HANGS = "n(1..1000).\n:- n(A), n(B), n(C), n(D), A + B + C + D < 0.\n"  # In constant memory.
EXPLODES = f"n(0, a).\nn(X+1, f({'X, ' * 500}X)) :- n(X, Y).\n"  # Wide terms fill the memory sooner.

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc, and a memory limit that is enforced")


@pytest.fixture(autouse=True)
def beside_a_small_exercise(small_exercise, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small_exercise.rename("mine")


def run(*words):
    """Runs the command in this process."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        status = main(["exercise", *words])
    return subprocess.CompletedProcess(words, status, out.getvalue(), errors.getvalue())


def run_apart(*words):
    return subprocess.run([*COMMAND, *words], capture_output=True, text=True, timeout=120)


def write(**files):
    for name, text in files.items():
        Path(f"{name}.lp").write_text(text)
    return [f"{name}.lp" for name in files]


def test_start_never_overwrites():
    assert run("start", "past").returncode == 0
    assert Path("past.lp").read_text() == run("start", "past", "-o", "-").stdout
    Path("past.lp").write_text("my work")
    for words in (["past"], ["future", "-o", "past.lp"]):
        done = run("start", *words)
        assert (done.returncode, Path("past.lp").read_text()) == (2, "my work")
        assert "exists already" in done.stderr


def test_list_gives_json_too():
    listed = json.loads(run("list", "--format", "json").stdout)["exercises"]
    assert [exercise["file"] for exercise in listed[1:3]] == ["repair.yaml", "relations.lp"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["neighborhood", "a.lp"], "did you mean 'neighbourhood'?"),
        (["relations", "b.lp"], "'b.lp' is not a file"),
        (["relations", "-"], "standard input"),
        (["relations", "a.lp", "-o", "./a.lp"], "would be overwritten"),
        (["relations", "a.lp", "--megabytes-each", "5"], "at least"),
    ],
)
def test_bad_usage_grades_nothing(words, message):
    write(a=RIGHT)
    done = run("grade", *words)
    assert (done.returncode, done.stdout, Path("a.lp").read_text()) == (2, "", RIGHT)
    assert message in done.stderr


def test_the_marks_do_not_replace_a_submission_that_follows_o_by_mistake():
    done = run("grade", "mine", "--format", "csv", "-o", *write(ann=RIGHT, bob=RIGHT))
    assert (done.returncode, Path("ann.lp").read_text()) == (2, RIGHT)


def test_the_marks_do_not_replace_a_calculus_that_a_submission_names():
    Path("mine.json").write_text("my calculus")
    Path("model.yaml").write_text("calculus: mine.json\nobjects: [van, depot, market]")
    done = run("grade", "model", "model.yaml", "-o", "mine.json")
    assert (done.returncode, Path("mine.json").read_text()) == (2, "my calculus")


def test_a_submission_runs_no_code():
    Path("yaml.py").write_text("open('ran', 'w')")
    done = run("grade", "mine", *write(script="#script (python)\nopen('ran', 'w')\n#end.\n"))
    assert "scripts are never run" in done.stdout
    assert not Path("ran").exists()


@pytest.mark.slow
def test_a_download_gives_a_row_for_each_student_and_writes_only_to_a_scratch_folder(tmp_path, monkeypatch):
    """The names of Bob's files would lead out of any folder that they were unpacked into."""
    outside = dict.fromkeys(["../../out.lp", f"{tmp_path}/absolute.lp", "a\\..\\..\\back.lp"], "")
    files = {
        "Ann_1_assignsubmission_file/a.lp": RIGHT,
        "Ann_1_assignsubmission_onlinetext/onlinetext.html": "",
        "Bob_2_assignsubmission_file/a.zip": zipped(outside),
        "Eve_3_assignsubmission_file/a.zip": "broken",
    }
    Path("class.zip").write_bytes(zipped(files))
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "scratch"))
    done = run("grade", "mine", "class.zip", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert done.returncode == 1
    assert [(row["student"], row["verdict"]) for row in rows] == [
        ("Ann_1", "passed"),
        ("Bob_2", "failed"),
        ("Eve_3", "error"),
    ]
    assert rows[0]["summary"].endswith("; not graded: onlinetext.html")
    assert "found 3 students, by the names that Moodle gives" in done.stderr
    assert [path.parent.name for path in tmp_path.rglob("*.lp")] == ["mine"]
    assert list((tmp_path / "scratch").iterdir()) == []
    assert not (tmp_path.parent / "out.lp").exists()


@pytest.mark.slow
def test_a_class_gets_feedback_only_on_request():
    files = write(empty=STEP, broken="p(")
    table = run("grade", "mine", *files).stdout
    first = run("grade", "mine", files[0]).stdout
    full = run("grade", "mine", *files, "--feedback").stdout
    assert table.split()[:4] == ["file", "verdict", "checks", "summary"]
    assert full.startswith(f"{first}\nbroken.lp: error: ")
    assert full.endswith(f"\n\n{table}")


@pytest.mark.slow
def test_json_has_the_documented_fields():
    report = json.loads(run("grade", "mine", *write(empty=STEP, broken="p("), "--format", "json").stdout)
    for mark in report["marks"]:
        assert mark.pop("summary")
        assert mark.pop("feedback")
    assert report == {
        "format": 1,
        "exercise": "mine",
        "marks": [
            {"file": "empty.lp", "verdict": "failed", "checks_passed": 0, "checks": 1},
            {"file": "broken.lp", "verdict": "error", "checks_passed": None, "checks": None},
        ],
    }


def test_a_submission_that_hangs_is_stopped():
    done = run("grade", "mine", *write(hangs=HANGS), "--seconds-each", "0.3")
    assert done.returncode == 1
    assert done.stdout.startswith("hangs.lp: stopped: it ran for more than 0.3 s\n")


@on_linux
def test_a_class_is_graded_to_the_end():
    files = write(explodes=EXPLODES, **{"=1+1": STEP}, right=RIGHT)
    done = run("grade", "mine", "absent.lp", *files, "--megabytes-each", "300", "-o", "marks.csv")
    with Path("marks.csv").open() as table:
        rows = list(csv.DictReader(table))
    assert done.returncode == 1
    assert [(row["file"], row["verdict"], row["checks_passed"]) for row in rows] == [
        ("absent.lp", "error", ""),
        ("explodes.lp", "stopped", ""),
        ("'=1+1.lp", "failed", "0"),
        ("right.lp", "passed", "1"),
    ]
    assert rows[1]["summary"] == "it needed more than 300 MB of memory"


def wait_for(condition):
    for _ in range(1200):
        if found := condition():
            return found
        time.sleep(0.05)
    raise AssertionError("it never happened")


def command_line(pid):
    """Empty for a process that has ended."""
    try:
        return Path(f"/proc/{pid}/cmdline").read_text()
    except OSError:
        return ""


@contextmanager
def stuck_on_the_second_file():
    """The command, once a child works on the file that hangs. Afterwards that child must be gone."""
    words = ["grade", "mine", *write(right=RIGHT, hangs=HANGS), "--format", "json", "--seconds-each", "0"]
    with subprocess.Popen(
        [*COMMAND, *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job would ignore it.
    ) as parent:

        def graders():
            pids = [p for task in Path(f"/proc/{parent.pid}/task").glob("*/children") for p in task.read_text().split()]
            is_first_done = not any("right.lp" in command_line(pid) for pid in pids)
            return [int(pid) for pid in pids if is_first_done and "course.batch" in command_line(pid)]

        children = []
        try:
            wait_for(graders)
            time.sleep(0.3)  # For the first child's mark to arrive.
            children += wait_for(graders)
            yield parent
            wait_for(lambda: not command_line(children[0]))
        finally:
            parent.kill()
            for child in children:
                if "hangs.lp" in command_line(child):
                    os.kill(child, signal.SIGKILL)


@pytest.mark.slow
@on_linux
def test_ctrl_c_keeps_the_marks_so_far_and_leaves_no_process():
    with stuck_on_the_second_file() as parent:
        parent.send_signal(signal.SIGINT)
        report = json.loads(parent.communicate(timeout=60)[0])
    assert (parent.returncode, report["reason"]) == (130, "interrupted")
    assert [(mark["file"], mark["verdict"]) for mark in report["marks"]] == [("right.lp", "passed")]


@on_linux
@pytest.mark.slow
def test_even_a_killed_command_leaves_no_process():
    with stuck_on_the_second_file() as parent:
        parent.kill()


@pytest.mark.slow
def test_the_time_limit_is_for_the_whole_class():
    done = run_apart("grade", "mine", *write(first=HANGS, second=HANGS), "--time-limit", "0.5")
    assert done.returncode == 3
    assert done.stdout.endswith("Stopped after 0 files: the time limit was reached.\n")
