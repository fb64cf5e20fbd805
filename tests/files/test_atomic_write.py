"""One rule says which files may be replaced."""

import os
import subprocess
from pathlib import Path

import pytest
from commands import COMMAND, PASSING_FILE, posix

from qsim_asp import ScenarioError
from qsim_asp.files.atomic_write import write_file

EDITED_LATER = [("examples", "piano"), ("exercise", "start", "past"), ("exercise", "grade", "small", "empty.lp")]


@pytest.mark.usefixtures("small_exercise")
@pytest.mark.parametrize("command", EDITED_LATER, ids=" ".join)
def test_a_file_that_people_edit_replaces_an_empty_one_and_never_their_work(command, cli):
    Path("empty.lp").touch()
    Path("mine").touch()
    assert cli(*command, "-o", "mine").returncode != 2
    assert Path("mine").read_text()
    Path("mine").write_text("my work")
    done = cli(*command, "-o", "mine")
    assert (done.returncode, Path("mine").read_text()) == (2, "my work")
    assert "exists already, and work in it would be overwritten" in done.stderr


@pytest.mark.parametrize("command", EDITED_LATER[:2], ids=" ".join)
def test_an_untouched_copy_may_be_asked_for_again(command, cli):
    assert [cli(*command, "-o", "mine").returncode for _ in range(2)] == [0, 0]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
def test_a_link_is_written_through_and_a_looping_one_is_left_alone(tmp_path):
    (tmp_path / "link").symlink_to("file")
    write_file(tmp_path / "link", "text")
    assert (tmp_path / "file").read_text() == "text"
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(ScenarioError, match="links form a loop"):
        write_file(tmp_path / "loop", "text")
    assert {path.name for path in tmp_path.iterdir() if path.is_symlink()} == {"link", "loop"}


def test_a_failure_leaves_the_old_file_and_the_input_is_never_overwritten(cli):
    Path("s.yaml").write_text(PASSING_FILE)
    assert cli("solve", "piano", "--project", "nobody", "-o", "s.yaml", "--format", "json").returncode == 2
    assert cli("solve", "s.yaml", "-o", "s.yaml", "--format", "json").returncode == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("s.yaml", PASSING_FILE)]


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
    (path := tmp_path / "s").write_text(PASSING_FILE)
    with path.open() as scenario:
        done = subprocess.run([*COMMAND, "solve", "-", "-o", path], stdin=scenario, capture_output=True)
    assert (done.returncode, path.read_text()) == (2, PASSING_FILE)


def test_an_example_does_not_replace_an_edited_copy(cli):
    assert [cli("examples", "piano", "-o", "mine.yaml").returncode for _ in range(2)] == [0, 0]
    Path("mine.yaml").write_text(PASSING_FILE)
    assert cli("examples", "piano", "-o", "mine.yaml").returncode == 2
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("mine.yaml", PASSING_FILE)]


@pytest.mark.slow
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
