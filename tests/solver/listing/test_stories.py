from itertools import groupby

import pytest
from sweeps import BOTH, sweep
from worlds import ENGINES, PASSING, WORLDS, count_only_by, solvable_world, some_projection, two_points

import qsim_asp
from qsim_asp import ScenarioError


def story_of(simulation, keys):
    return tuple(row for row, _ in groupby(tuple(stage[key] for key in keys) for stage in simulation.stages))


@sweep(world=WORLDS, engine=ENGINES, fewest=BOTH, projected=BOTH, way=["graph", "listing"])
def test_the_stories_are_those_of_brute_force(world, engine, fewest, projected, way, seed, monkeypatch):
    scenario, steps, dice, expected = solvable_world(world, seed)
    options = {"steps": steps, **engine}
    if projected:
        options["project"] = some_projection(scenario, dice)
    if fewest:
        least = min(simulation.changes for simulation in expected)
        expected, options["fewest_changes"] = [s for s in expected if s.changes == least], True
    keys = list(qsim_asp.possible(scenario, **options).relations)
    found = qsim_asp.solve(scenario, n=0, stories=True, **options)
    assert sorted(repr(story_of(s, keys)) for s in found.simulations) == sorted(
        {repr(story_of(s, keys)) for s in expected}
    )
    assert found.complete and all(simulation in expected for simulation in found.simulations)
    count_only_by("listing" if fewest else way, monkeypatch)
    assert qsim_asp.count(scenario, stories=True, **options).count == len(found.simulations)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "stories"),
    [
        ("piano", {}, 32),
        ("piano", {"project": ["piano"]}, 10),
        pytest.param("piano", {"steps": 12}, 1920, marks=pytest.mark.slow),
        ("phagocytosis", {"project": ["amoeba,nutrient"]}, 5),
        ("phagocytosis", {"project": ["enzyme,vacuole"]}, 314),
        pytest.param("road-overtaking", {"project": ["truck,onc"]}, 1, marks=pytest.mark.slow),
    ],
)
def test_the_stories_of_the_shipped_scenarios(name, options, stories):
    assert qsim_asp.count(qsim_asp.load(name), stories=True, **options).count == stories


def test_own_rules_bind_the_stories(tmp_path):
    (tmp_path / "never.lp").write_text('#program step(t).\n:- rel("Q", a, b, greater, t-1), rel("Q", a, b, equal, t).')
    assert qsim_asp.count(two_points(PASSING), steps=4, stories=True).count == 3
    assert qsim_asp.count(two_points(PASSING), steps=4, stories=True, rules=[tmp_path / "never.lp"]).count == 2


def test_a_loop_has_no_story():
    with pytest.raises(ScenarioError, match="--stories does not go with --loop"):
        qsim_asp.count(two_points(), stories=True, loop=True)
