"""What stays still in a picture, and that only true shapes are drawn."""

from itertools import pairwise

import pytest
from svg import (
    ENTERING,
    assert_shows,
    groups,
    read_back,
    simulation_of,
    staged,
)

import qsim_asp
from qsim_asp import Simulation
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.pictures.layout import arrays
from qsim_asp.pictures.layout.arrays import EarlierLayouts, lay_out


def test_a_mover_stays_where_it_is_while_its_relations_do():
    simulation = simulation_of(
        "calculus: allen\nobjects: [early, late, noon]\n"
        "initial: Q[early, noon] = before and Q[late, noon] = after\n"
        "invariants: Q[early, late] = before\n"
        "goal: Q[early, noon] = overlaps and Q[late, noon] = metby and previous Q[late, noon] = after"
    )
    scenes = lay_out(simulation, simulation.stages[0].signature.arrays[0], frozenset({"noon"}), {}, Monitor()).scenes
    assert scenes[0]["late"] == scenes[1]["late"] != scenes[2]["late"]


def test_a_mover_grows_where_its_relations_demand_it():
    simulation = simulation_of("calculus: rcc8\nobjects: [a, b]\ninitial: Q[a, b] = inside\ngoal: Q[a, b] = contains")
    widths = {"a": 10, "b": 10}
    first, *_, last = lay_out(
        simulation, simulation.stages[0].signature.arrays[0], frozenset("b"), widths, Monitor()
    ).scenes
    assert first["b"] == last["b"]
    assert last["a"][0] < first["b"][0] < first["a"][0]


ROOMS = frozenset({"bedroom", "corridor", "living", "study"})


def reusing(simulations, scenery):
    """The scenes of each simulation, after checking that they are true."""
    earlier, array = EarlierLayouts(), simulations[0].stages[0].signature.arrays[0]
    for simulation in simulations:
        scenes = lay_out(simulation, array, scenery, dict.fromkeys(array.objects, 35), Monitor(), earlier).scenes
        for scene, stage in zip(scenes, simulation.stages, strict=True):
            assert_shows(scene, stage, array)
        yield scenes


@pytest.mark.slow
@pytest.mark.parametrize("most", [4, pytest.param(32, marks=pytest.mark.slow)])
def test_similar_simulations_share_a_floor_plan_and_keep_their_furniture_rigid(most):
    simulations = sorted(qsim_asp.simulations(qsim_asp.load("piano")), key=lambda s: [t.relations for t in s.stages])
    plans = set()
    for scenes, simulation in zip(reusing(simulations[:most], ROOMS), simulations, strict=False):
        plans |= {tuple(scene[room] for room in sorted(ROOMS)) for scene in scenes}
        for name in ("piano", "table"):
            boxes = [scene[name] for scene in scenes]
            assert len({(box[1] - box[0], box[3] - box[2]) for box in boxes}) == 1
            for (old, new), (before, after) in zip(pairwise(boxes), simulation.transitions(), strict=True):
                assert (old == new) == all(before[name, room] == after[name, room] for room in ROOMS)
    assert len(plans) <= 2  # The piano or the table waits in the bedroom.


def test_a_growing_run_keeps_the_shapes_of_its_earlier_stages():
    stages = simulation_of(ENTERING.format("cat, hut")).stages
    *_, shorter, longer = reusing([Simulation(stages[:length]) for length in (5, 1, 2)], frozenset({"hut"}))
    assert longer[:1] == shorter


def test_a_stage_that_does_not_fit_the_earlier_shapes_gets_a_new_layout():
    first, *_, last = simulation_of(ENTERING.format("cat, hut")).stages
    (alone,), (outside, inside) = reusing([Simulation((first,)), Simulation((first, last))], frozenset({"hut"}))
    assert alone["hut"] != outside["hut"] == inside["hut"]
    assert inside["cat"][1] - inside["cat"][0] == outside["cat"][1] - outside["cat"][0]


def test_drawing_ends_at_the_time_limit():
    simulation = simulation_of(ENTERING.format("cat, hut"))
    with pytest.raises(TimeoutError):
        lay_out(simulation, simulation.stages[0].signature.arrays[0], frozenset(), {}, Monitor(deadline=0))


def test_false_shapes_are_never_drawn(monkeypatch):
    simulation = staged("rcc8", [(0, 1, 0, 1), (2, 3, 0, 1)])
    wrong = {0: {"a": (0, 50, 0, 50), "b": (50, 99, 0, 50)}}
    monkeypatch.setattr(arrays, "proportioned", lambda *_: wrong)
    read_back(simulation)
    monkeypatch.setattr(arrays, "sketch_by_search", lambda *_: (wrong, frozenset()))
    assert not groups(simulation._repr_svg_(), "scene")
