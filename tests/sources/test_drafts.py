"""One rule says which files may be replaced."""

import os
from pathlib import Path

import pytest

from qsim_asp import ScenarioError
from qsim_asp.sources.drafts import write_file

EDITED_LATER = [("examples", "piano"), ("exercise", "start", "past"), ("exercise", "grade", "past", "empty.lp")]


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
