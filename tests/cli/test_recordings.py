"""Recordings on the command line."""

import json
import re
import shlex
from subprocess import CompletedProcess

import pytest

from qsim_asp.cli.main import main

VAN = ["van", "--observations", "van.csv"]


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command in this process, in an empty folder. Starting a process would take longer than the command."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CompletedProcess(arguments, main(arguments), *capsys.readouterr())


@pytest.mark.slow
def test_the_walker_must_have_been_behind_the_van(cli):
    told = cli("solve", *VAN)
    assert "frames 1 to 9" in told.stdout
    assert told.stdout.count("inferred") == 7
    assert "north is the smaller y" in told.stderr
    assert "proved: wholly behind it" in cli("verify", *VAN).stdout
    assert "shortest explanation" in cli("ask", *VAN, "eventually Q[walker, van] = during").stdout


def test_a_stored_explanation_keeps_its_frames_and_is_checked(cli, tmp_path):
    cli("solve", *VAN, "-o", "found.json")
    assert json.loads((tmp_path / "found.json").read_text())["simulations"][0]["frames"] == [0] * 9 + [8] * 3
    assert cli("check", "van", "found.json", "--observations", "van.csv").returncode == 0


@pytest.mark.parametrize("options", [[], ["--long"]])
def test_what_qualify_writes_is_read_as_observations(cli, options):
    cli("qualify", "van.csv", "--calculus", "intervals", *options, "-o", "frames.csv")
    assert "8 steps" in cli("solve", "van", "--observations", "frames.csv").stdout


@pytest.mark.slow
def test_what_solve_writes_is_read_as_observations(cli):
    cli("solve", "piano", "-o", "piano.csv")
    assert json.loads(cli("count", "piano", "--observations", "piano.csv", "--format", "json").stdout)["count"] == "1"


def test_check_names_the_frame_by_its_own_number(cli, tmp_path):
    (tmp_path / "never.yaml").write_text("calculus: intervals\ninvariants:\n  in front: Q[walker, van] != after\n")
    done = cli("check", "never.yaml", "--observations", "van.csv")
    assert done.returncode == 1
    assert "frame 10 cannot be reached" in done.stdout
    assert "in front" in done.stdout


def test_the_picture_marks_what_was_inferred(cli, tmp_path):
    cli("solve", *VAN, "-o", "van.svg")
    assert len(re.findall(r">Stage \d: inferred<", (tmp_path / "van.svg").read_text())) == 7


def test_the_picture_has_the_recorded_proportions_and_the_walker_moves_on(cli):
    rows = [line.split(",") for line in cli("solve", *VAN, "--format", "tracks").stdout.splitlines()[1:]]
    sides = {name: [(float(row[2]), float(row[4])) for row in rows if row[1] == name] for name in ("walker", "van")}
    for (west, east), (van_west, van_east) in zip(sides["walker"], sides["van"], strict=True):
        assert (east - west) / (van_east - van_west) == pytest.approx(24 / 150, abs=0.01)
    lead = [walker[0] - van[0] for walker, van in zip(sides["walker"], sides["van"], strict=True)]
    assert lead == sorted(lead)


@pytest.mark.parametrize(
    "command", [["solve"], ["count"], ["check"], ["explain"], ["ask", "true"], ["verify", "true"]], ids=lambda c: c[0]
)
def test_every_command_skips_rows(command, cli, tmp_path):
    (tmp_path / "s.yaml").write_text("calculus: point\ninvariants: Q[a, b] = less")
    (tmp_path / "t.csv").write_text(
        "frame,id,x,y,state\n1,a,0,0,\n1,b,5,0,\n2,a,9,0,lost\n2,b,5,0,\n3,a,9,0,off\n3,b,5,0,"
    )
    skip = ["--skip", "state=lost", "--skip", "5=off"]
    done = cli(command[0], "s.yaml", *command[1:], "--observations", "t.csv", *skip)
    assert done.returncode == 0
    assert "1 row left out: state=lost" in done.stderr
    assert "1 row left out: 5=off" in done.stderr
    assert "impossible" not in done.stdout


def test_the_command_that_a_failure_suggests_reads_the_recording_alike(cli, tmp_path):
    (tmp_path / "never.yaml").write_text("calculus: intervals\ninvariants:\n  in front: Q[walker, van] != after\n")
    done = cli("solve", "never.yaml", *VAN[1:], "--skip", "frame=2", "--skip", "frame=3", "--frames=-11")
    suggested = re.search("qsim-asp (explain .*)", done.stderr)[1]
    assert suggested.endswith("--frames=-11 --skip frame=2 --skip frame=3")
    assert "in front" in cli(*shlex.split(suggested)).stdout
