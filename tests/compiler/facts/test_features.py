import re
from itertools import combinations

from dice import Dice
from sweeps import BOTH, sweep
from worlds import brute_force, keys, scenario_of

import qsim_asp
from qsim_asp.compiler.facts.size import GroundSize
from qsim_asp.compiler.facts.writer import facts
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine.model import compile_model
from qsim_asp.solver.options import Options

CALCULI = ["cardinal", "rcc8", "allen", "rcc5", "point", "intervals"]


@sweep(rounds=4, calculus=CALCULI, constrained=BOTH, transient=BOTH)
def test_features_allow_just_the_relations_and_steps_of_a_pair(calculus, constrained, transient, seed):
    dice = Dice(seed, {"Q": calculus}, "ab")
    sections = {name: [dice.atom()] * constrained for name in ("initial", "invariants")}
    scenario = scenario_of({"calculus": calculus, "objects": ["a", "b"], "transient": ["b"] * transient} | sections)
    assert keys(qsim_asp.simulations(scenario, steps=2, method="features")) == keys(brute_force(scenario, 2))


@sweep(calculus=CALCULI, transient=BOTH)
def test_a_mover_among_constants_moves_as_under_the_whole_table(calculus, transient, seed):
    """This is where conflicts that follow from others are left out."""
    still = ["a", "b", "c", "d"]
    dice = Dice(seed, {"Q": calculus}, still)
    head = {"calculus": calculus, "objects": still}
    while not (found := qsim_asp.solve(scenario_of(head | {"initial": [dice.atom() for _ in range(5)]})).simulations):
        pass
    scene = [f"Q[{a}, {b}] = {found[0].stages[0][a, b]}" for a, b in combinations(still, 2)]
    objects = dice.random.sample([*still, "m"], 5)
    scenario = scenario_of(head | {"objects": objects, "invariants": scene, "transient": ["m"] * transient})
    assert keys(qsim_asp.simulations(scenario, method="features")) == keys(qsim_asp.simulations(scenario, prune=False))


def test_among_fixed_points_in_a_row_a_moving_one_has_a_conflict_for_each_two():
    row = [f"Q[p{n}, p{n + 1}] = less" for n in range(1, 20)]
    scenario = scenario_of({"calculus": "point", "objects": ["p1..20", "m"], "invariants": row})
    text = facts(compile_model(scenario, Options(method="features"), Monitor()).instance, GroundSize(0))
    assert (text.count("conflict("), text.count("triple(")) == (20 * 19 // 2, 0)


def test_features_go_by_their_names():
    text = facts(compile_model(qsim_asp.load("piano"), Options(method="features"), Monitor()).instance, GroundSize(0))
    assert 'opposite("Q",part,non(part)).' in text
    assert re.findall(r"(?:none|either|both|has|pattern|step)\([^.]*\d", text) == []
