import pytest
from programs import answer_sets, exported
from worlds import keys, random_world, seeds

import qsim_asp
from qsim_asp.solver.export.ground import ground_rules
from qsim_asp.solver.export.standalone import standalone


@pytest.mark.parametrize(("name", "steps", "count"), [("piano", 11, 32), ("piano", 10, 0), ("navigation", 13, 9)])
def test_plain_clingo_finds_the_simulations(name, steps, count):
    assert answer_sets(exported(standalone, qsim_asp.load(name), steps)) == count


@pytest.mark.parametrize("seed", seeds(32))
def test_an_exported_program_has_one_answer_set_for_each_simulation(seed):
    scenario, most, _ = random_world(8000 + seed)
    settings = {"loop": seed % 3 == 0, "no_repeats": seed % 5 == 0, "prune": seed % 7 > 1}
    count = len(keys(qsim_asp.simulations(scenario, steps=min(most, 3), **settings)))
    assert answer_sets(exported(standalone, scenario, min(most, 3), translation="array", **settings)) == count
    assert answer_sets(exported(ground_rules, scenario, min(most, 3), **settings)) == count
