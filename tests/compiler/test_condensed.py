import pytest
from dice import Dice
from worlds import brute_force, keys, scenario_of, seeds

import qsim_asp
from qsim_asp.compiler import condensed
from qsim_asp.compiler.facts import facts
from qsim_asp.compiler.instance import Instance
from qsim_asp.compiler.size import GroundSize
from qsim_asp.solver.adapter.monitor import Monitor
from qsim_asp.solver.options import Options
from qsim_asp.solver.preparing import prepare


@pytest.mark.parametrize("seed", seeds(10))
def test_the_gaps_of_long_simulations_rule_out_no_step(seed, monkeypatch):
    monkeypatch.setattr(condensed, "_LONG", 0)
    calculus = ["cardinal", "rcc8", "allen", "rcc5", "point"][seed % 5]
    dice = Dice(seed, {"Q": calculus}, "abc")
    document = {"calculus": calculus, "objects": dice.objects}
    while True:
        scenario = scenario_of(document | {"invariants": [dice.atom() for _ in range(1 + seed // 5 % 2)]})
        instance = prepare(scenario, Options(), Monitor())
        if isinstance(instance, Instance) and "apart(" in facts(instance, GroundSize(0)):
            break
    assert keys(qsim_asp.simulations(scenario, steps=1)) == keys(brute_force(scenario, 1))
