import families
import pytest
from dice import Dice
from sweeps import BOTH, sweep
from worlds import keys, scenario_of

import qsim_asp
from qsim_asp import Stage
from qsim_asp.compiler.pruning import fixed_length
from qsim_asp.semantics.checker import stage_faults
from qsim_asp.solver import lazy_grounding, strategy
from qsim_asp.solver.lazy_grounding import violated_triples

CALCULI = ["cardinal", "rcc8", "allen", "rcc5", "point"]


@sweep(rounds=4, name=CALCULI)
def test_a_stage_has_a_broken_triple_just_when_the_checker_says_so(name, seed):
    dice = Dice(seed, {"Q": name}, "abcd")
    scenario = scenario_of({"calculus": name, "objects": dice.objects, "initial": [dice.atom()]})
    signature, calculus = scenario.signature, scenario.signature.arrays[0].calculus
    values = [calculus.identity] * 6
    for _ in range(30):
        values[dice.random.randrange(6)] = dice.random.randrange(len(calculus.relations))
        is_broken = any(stage_faults(Stage(signature, tuple(values))))
        assert bool(violated_triples(calculus, 4, values)) == is_broken
        values = [calculus.identity] * 6 if is_broken else values


@sweep(rounds=6, name=CALCULI, transient=BOTH, loop=BOTH, share=[0, 0.3, 0.5, 1], narrow=BOTH)
def test_leaving_triples_out_changes_no_answer(name, transient, loop, share, narrow, seed, monkeypatch):
    dice = Dice(seed, {"Q": name}, "abcd")
    document = dice.document(2) | {"transient": ["d"] * transient}
    document["initial"] += [dice.atom() for _ in range(4)]
    document["goal"] += [dice.atom(), dice.atom()]
    scenario, options = scenario_of(document), {"max_steps": 5, "loop": loop, "project": ["a,b"]}
    expected = qsim_asp.solve(scenario, n=70, prune=False, **options)
    monkeypatch.setattr(strategy, "_TRIPLES_PER_PAIR", 0)
    monkeypatch.setattr(lazy_grounding, "_SHARE_TO_GIVE_UP", share)
    monkeypatch.setattr(fixed_length, "is_narrow", lambda instance: narrow)
    found = qsim_asp.solve(scenario, n=70, method="features", **options)
    assert (found.steps, found.complete, len(found.simulations)) == (
        expected.steps,
        expected.complete,
        len(expected.simulations),
    )
    assert all(qsim_asp.check(scenario, simulation) is None for simulation in found.simulations)
    assert len({(s.loop_to, *(stage["a", "b"] for stage in s.stages)) for s in found.simulations}) == len(
        found.simulations
    )
    for question in (qsim_asp.count, qsim_asp.possible) if found.complete and found.simulations else ():
        assert question(scenario, method="features", **options) == question(scenario, prune=False, **options)


@pytest.mark.parametrize(
    "document", [families.crowd(16, 5), pytest.param(families.agenda(15, 5), marks=pytest.mark.slow)]
)
def test_a_crowd_is_moved_by_the_table(document, monkeypatch):
    scenario = scenario_of(document)
    result = qsim_asp.solve(scenario, n=3)
    assert len(set(map(str, keys(result.simulations)))) == 3
    assert all(qsim_asp.check(scenario, simulation) is None for simulation in result.simulations)
    monkeypatch.setattr(strategy, "_TRIPLES_PER_PAIR", 1000)
    assert qsim_asp.solve(scenario).steps == result.steps


@pytest.mark.slow
def test_one_pair_moves_among_many_objects(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_GROUND_RULES", "200000")
    scenario = qsim_asp.loads("calculus: rcc8\nobjects: [o1..30]\ninitial: Q[o1, o2] = dc\ngoal: Q[o1, o2] = inside")
    result = qsim_asp.solve(scenario)
    assert (result.verdict, result.steps, result.complete) == ("found", 4, False)
    assert qsim_asp.check(scenario, result.simulations[0]) is None
