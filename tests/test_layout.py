"""What stays still in a picture, and the springs that give it proportions."""

import pytest

import qsim_asp
from qsim_asp.analysis.layout.films import film
from qsim_asp.analysis.layout.springs import Spring, at_rest
from qsim_asp.semantics.scenery import scenery
from qsim_asp.solver.monitor import Monitor


def simulation_of(text):
    return qsim_asp.solve(qsim_asp.loads(text)).simulations[0]


ENTERING = "calculus: rcc8\nobjects: [{}]\ninitial: Q[cat, hut] = disjoint\ngoal: Q[cat, hut] = inside"


@pytest.mark.parametrize("objects", ["cat, hut", "hut, cat"])
def test_what_is_entered_stays_still(objects):
    assert scenery(simulation_of(ENTERING.format(objects))) == {"hut"}


def test_fixed_objects_stay_still_whatever_else_suggests():
    assert scenery(simulation_of(ENTERING.format("cat, hut")), fixed={"cat"}) == {"cat"}


def test_a_mover_stays_where_it_is_while_its_relations_do():
    simulation = simulation_of(
        "calculus: allen\nobjects: [early, late, noon]\n"
        "initial: Q[early, noon] = before and Q[late, noon] = after\n"
        "invariants: Q[early, late] = before\n"
        "goal: Q[early, noon] = overlaps and Q[late, noon] = metby and previous Q[late, noon] = after"
    )
    scenes = film(simulation, simulation.stages[0].signature.arrays[0], frozenset({"noon"}), {}, Monitor()).scenes
    assert scenes[0]["late"] == scenes[1]["late"] != scenes[2]["late"]


def test_a_mover_grows_where_its_relations_demand_it():
    simulation = simulation_of("calculus: rcc8\nobjects: [a, b]\ninitial: Q[a, b] = inside\ngoal: Q[a, b] = contains")
    widths = {"a": 10, "b": 10}
    first, *_, last = film(
        simulation, simulation.stages[0].signature.arrays[0], frozenset("b"), widths, Monitor()
    ).scenes
    assert first["b"] == last["b"]
    assert last["a"][0] < first["b"][0] < first["a"][0]


def test_drawing_ends_at_the_time_limit():
    simulation = simulation_of(ENTERING.format("cat, hut"))
    with pytest.raises(TimeoutError):
        film(simulation, simulation.stages[0].signature.arrays[0], frozenset(), {}, Monitor(deadline=0))


@pytest.mark.parametrize(("least", "distance"), [(0, 15), (40, 40)])
def test_springs_compromise_and_a_pushing_one_only_pushes(least, distance):
    between = ((1, 1.0), (0, -1.0))
    springs = [Spring(between, 10, 1), Spring(between, 20, 1), Spring(between, least, 1e6, pushes=True)]
    first, second = at_rest([0, 100], springs, Monitor())
    assert second - first == pytest.approx(distance, abs=0.05)
