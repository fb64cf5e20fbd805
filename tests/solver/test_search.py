"""On seeded random scenarios, every way to search must agree with brute force and the checker."""

import pytest
from dice import Dice
from worlds import ENGINES, brute_force, keys, random_world, scenario_of, seeds, shortest, solvable_world

import qsim_asp


@pytest.mark.parametrize("seed", seeds(24))
def test_every_engine_lists_each_shortest_simulation_once(seed):
    scenario, most, _ = random_world(seed)
    expected = keys(shortest(scenario, most))
    for engine in ENGINES:
        assert keys(qsim_asp.simulations(scenario, max_steps=most, **engine)) == expected, engine


@pytest.mark.parametrize("seed", seeds(17))
def test_simulations_of_a_given_length(seed):
    scenario, steps, _, expected = solvable_world(1000 + seed)
    for engine in (ENGINES[0], ENGINES[1 + seed % 7]):
        assert keys(qsim_asp.simulations(scenario, steps=steps, **engine)) == keys(expected), engine
    distinct = [simulation for simulation in expected if len(set(simulation.stages)) > steps]
    assert keys(qsim_asp.simulations(scenario, steps=steps, no_repeats=True)) == keys(distinct)


@pytest.mark.parametrize("seed", seeds(17))
def test_loops(seed):
    scenario, most, _ = random_world(2000 + seed)
    options = {"loop": True, "no_repeats": seed % 5 == 0}
    engine = ENGINES[seed // 8 % 8]
    expected = keys(shortest(scenario, most, **options))
    assert keys(qsim_asp.simulations(scenario, max_steps=most, **options, **engine)) == expected
    steps = min(most + 1, 4)
    assert keys(qsim_asp.simulations(scenario, steps=steps, **options)) == keys(brute_force(scenario, steps, **options))


@pytest.mark.parametrize("seed", seeds(32))
def test_deeply_nested_formulas_on_loops(seed):
    dice = Dice(seed, {"Q": "point"}, "ab")
    section = ["trajectory", "invariants", "goal"][seed % 3]
    scenario = scenario_of({"calculus": "point", "objects": ["a", "b"], section: dice.formula(5)})
    assert keys(qsim_asp.simulations(scenario, steps=4, loop=True)) == keys(brute_force(scenario, 4, loop=True))
