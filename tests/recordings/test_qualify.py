"""Relations from coordinates: against real recordings, the composition tables, and our own pictures."""

import csv
import json
import random
import re
from collections import Counter

import pytest
from sweeps import sweep

import qsim_asp

pytestmark = pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")

CALCULI = ["rcc8", "rcc5", "allen", "cardinal", "point", "flipflop"]


def test_the_campus(recorded):
    path = recorded / "TUD-Campus.txt"
    rows = list(qsim_asp.qualify(path, calculus="rcc8"))
    found = Counter(value for row in rows for key, value in row.items() if key.startswith("Q") and value != "-")
    assert len(rows) == 71
    assert found == {"disjoint": 550, "meet": 1, "overlap": 158, "covers": 2, "contains": 24, "inside": 3}


@pytest.mark.slow
def test_the_campus_is_explained(recorded):
    path = recorded / "TUD-Campus.txt"
    assert qsim_asp.solve(qsim_asp.loads("calculus: rcc8", observations=path)).steps == 49
    apart = "calculus: rcc8\ninvariants: forall a, b in objects. Q[a, b] != inside"
    assert qsim_asp.check(qsim_asp.loads(apart, observations=path)).frame == "8"


def test_the_relations_that_qsrlib_expects(recorded):
    tracks = [["frame", "id", "xmin", "ymin", "xmax", "ymax"]]
    for frame, row in enumerate(list(csv.reader((recorded / "qsrlib.csv").read_text().splitlines()))[1:], 1):
        for name, *numbers in (row[:5], row[5:]):
            x, y, width, length = map(float, numbers)
            tracks.append([frame, name, x - width / 2, y - length / 2, x + width / 2, y + length / 2])
    ours = {"dc": "disjoint", "ec": "meet", "po": "overlap", "eq": "equal", "tpp": "coveredby", "ntpp": "inside"}
    ours |= {"tppi": "covers", "ntppi": "contains"}
    lines = json.loads((recorded / "qsrlib-rcc8.json").read_text())
    expected = [ours[match[1]] for line in lines if (match := re.search(r",o1,o2,.*: '(\w+)'", line))]
    assert [row["Q[o1,o2]"] for row in qsim_asp.qualify(tracks, calculus="rcc8")] == expected != []


@pytest.mark.slow
def test_kitti_has_a_group_for_each_class(recorded):
    text = "calculus: rcc8\ninvariants: forall c in Car. forall p in Pedestrian. forall b in Cyclist. c != p and p != b"
    assert qsim_asp.check(qsim_asp.loads(text, observations=recorded / "kitti-0012.txt")) is None


@sweep(calculus=CALCULI)
def test_with_a_tolerance_each_frame_agrees_with_the_table(calculus, seed):
    dice = random.Random(seed)
    tracks = [["frame", "id", "left", "top", "width", "height"]]
    tracks += [[0, name, *(dice.randint(1, 9) for _ in range(4))] for name in "abcde"]
    observed = qsim_asp.loads(f"calculus: {calculus}", observations=tracks, tolerance=dice.randint(1, 3))
    assert qsim_asp.solve(observed).steps == 0


def test_a_tolerance_closes_a_gap():
    tracks = [["frame", "id", "xmin", "ymin", "xmax", "ymax"], [0, "a", 0, 0, 10, 10], [0, "b", 10.4, 0, 20, 10]]
    found = [next(qsim_asp.qualify(tracks, calculus="rcc8", tolerance=d))["Q[a,b]"] for d in (0.3, 0.4)]
    assert found == ["disjoint", "meet"]


@sweep(calculus=[*CALCULI, "intervals"])
def test_the_tracks_of_a_simulation_qualify_to_its_stages(calculus, seed, tmp_path):
    dice = random.Random(seed)
    scenario = qsim_asp.loads(f"calculus: {calculus}\nobjects: [a, b, c]\ntransient: [c]")
    some = qsim_asp.solve(scenario, n=300, steps=0).simulations
    ends = [{"frame": n, **{k: v or "-" for k, v in dice.choice(some).stages[0].items()}} for n in range(2)]
    result = qsim_asp.solve(scenario, observations=ends)
    with pytest.warns(UserWarning, match="only illustrate"):
        qsim_asp.write_result(scenario, result, tmp_path / "tracks.csv", format="tracks")
    rows = list(qsim_asp.qualify(tmp_path / "tracks.csv", calculus=calculus))
    for row, stage in zip(rows, result.simulations[0].stages, strict=True):
        cells = {key: value for key, value in row.items() if "[" in key}
        assert cells == {key: stage[key] or "-" for key in cells}
        assert {key for key, value in stage.items() if value and "[" in key} <= set(cells)
