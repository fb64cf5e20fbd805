"""The automaton of the temporal formulas, and the evaluation of actions without a solver, against the encodings."""

import random

import pytest
from dice import Dice
from sweeps import BOTH, sweep
from worlds import ACTION_WORLDS, brute_force, keys, only, scenario_of

import qsim_asp
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine import plan
from qsim_asp.engine.model import compile_model
from qsim_asp.solver.options import Options

SWITCHES = "variables: {p: boolean, q: boolean}\n"


def graph_of(text, **options):
    return plan.complete_graph(compile_model(qsim_asp.loads(text), Options(**options), Monitor()), 10**9)


class Deadlines(Dice):
    """Formulas over two switches, rich in bounds and in the patterns of fairness."""

    def __init__(self, seed):
        super().__init__(seed, {}, [])

    def atom(self, terms=()):
        return self.random.choice(["p", "q", "not p", "not q", "(p and q)", "(p or q)", "next p", "unchanged q"])

    def formula(self, depth, terms=()):
        choose, roll = self.random.choice, self.random.random()
        if depth == 0 or roll > 0.55:
            return super().formula(depth)
        below, low = self.formula(depth - 1), choose([0, 0, 0, 1])
        if roll < 0.2:
            return f"{choose(['always eventually', 'eventually always', 'eventually', 'always'])} ({below})"
        if roll < 0.25:
            return f"at least 2 i in 1..3. if i = 1 then ({below}) else if i = 2 then ({self.formula(1)}) else p"
        operator = choose(["eventually", "weak_eventually", "always", f"({self.atom()}) until", "once"])
        return f"{operator}[{low}..{low + choose([2, 3, 4])}] ({below})"


@sweep(rounds=40, section=["trajectory", "invariants", "transitions", "goal"])
def test_the_paths_are_as_many_as_the_encodings_allow(section, seed, monkeypatch):
    dice = Deadlines(seed)
    scenario = qsim_asp.loads(f"{SWITCHES}{section}: '{dice.atom()} -> ({dice.formula(3)})'")
    counts = []
    for rows in (["graph"], ["loop", "listing"]):
        only(monkeypatch, *rows)
        counts.append(qsim_asp.count(scenario, steps=range(6)).by_length)
    assert counts[0] == counts[1]


@sweep(rounds=60, section=["trajectory", "invariants", "fairness"])
def test_a_fair_cycle_exists_just_if_a_simulation_never_ends(section, seed, oracle, monkeypatch):
    dice = Deadlines(seed)
    document = {"variables": {"p": "boolean", "q": "boolean"}, "transitions": [f"{dice.atom()} or {dice.atom()}"]}
    strong = f"{dice.atom()} or always {dice.atom()}"
    document |= {"fairness": [strong, dice.atom()], "trajectory": [f"not always eventually {dice.atom()}"]}
    scenario = scenario_of(document | {section: [*document.get(section, []), dice.formula(3)]})
    only(monkeypatch, "graph")
    exists = oracle(scenario, True)
    assert exists is None or (qsim_asp.solve(scenario, loop=True, prune=False).verdict == "impossible") != exists


@pytest.mark.parametrize(
    "formula",
    [
        "weak_eventually[0..60] q",
        "p -> eventually[0..60] q",
        "p -> always[0..60] q",
        "p -> (p until[0..60] q)",
        "q -> once[0..60] p",
    ],
)
def test_a_deadline_takes_one_state_for_each_of_its_steps(formula):
    assert 60 <= len(graph_of(f"{SWITCHES}invariants: {formula}")) <= 4 * (60 + 3)


@pytest.mark.slow
def test_a_deadline_may_be_longer_than_python_can_recurse():
    assert len(graph_of(f"{SWITCHES}invariants: not p and weak_eventually[0..1500] q")) > 1500


def test_fairness_adds_no_states():
    fairness = "fairness: ['forall i in 1..4. eventually (lit[i] or always not lit[5 - i])', 'lit[1]']"
    model = compile_model(
        qsim_asp.loads("variables: {'lit[1..4]': boolean}\n" + fairness), Options(loop=True), Monitor()
    )
    list(model.graph.explore())
    assert (len(model.graph), model.graph.has_fair_cycle()) == (16, True)


def test_too_many_alternatives_name_their_own_limit(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_ALTERNATIVES", "7")
    text = (
        "variables: {'lit[1..3]': boolean}\ntrajectory: forall i in 1..3. (next next lit[i] or next always not lit[i])"
    )
    assert "QSIM_ASP_MAX_ALTERNATIVES" in qsim_asp.count(qsim_asp.loads(text), steps="any").reason


@sweep(rounds=30, prune=BOTH, ordered=BOTH)
def test_actions_without_a_solver_take_the_steps_of_the_checker_and_the_encodings(prune, ordered, seed, monkeypatch):
    seeds = random.Random(seed)
    while True:  # Until one action and the present stage determine each step.
        document = ACTION_WORLDS[0].dice(seeds.random()).document(1) | {"concurrency": "one"}
        document["variables"] = document["variables"] | {"n": "-1..1" if ordered else "integer -1..1"}
        if "actions" in document:
            model = compile_model(scenario := scenario_of(document), Options(prune=prune), Monitor())
            if plan.complete_graph(model, 10**9) and model.compiled.stages.has_only_actions:
                break
    expected = keys(each for steps in range(3) for each in brute_force(scenario, steps))
    for row in ("graph", "loop"):
        only(monkeypatch, row)
        assert keys(qsim_asp.simulations(scenario, steps=range(3), prune=prune)) == expected
