"""Recordings on the command line."""

import json
import re

import pytest

VAN = ["van", "--observations", "van.csv"]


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
