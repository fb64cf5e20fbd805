"""The check must reject whatever is no proof, even if the prover's own system is wrong."""

import pytest
from worlds import two_points

import qsim_asp
from qsim_asp.compiler.formulas.graph import FALSE, TRUE
from qsim_asp.compiler.formulas.problem import expand
from qsim_asp.compiler.instance import unpruned
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.language.reader import parse_formula
from qsim_asp.proofs import certificates
from qsim_asp.proofs.certificates import Invariant, Lemma
from qsim_asp.states import transition_relation, transition_system

LESS, EQUAL, GREATER = 1, 2, 4
BARRED = "transitions: Q[a, b] = equal -> next Q[a, b] != greater\ngoal: Q[a, b] = greater\ninitial: "
TOGGLE = "variables: {p: boolean}\ntransitions: next p != p"


@pytest.mark.parametrize(
    ("start", "values", "is_proof"),
    [
        ("Q[a, b] = less", LESS | EQUAL, True),
        ("Q[a, b] = less", LESS, False),  # A step leaves it.
        ("Q[a, b] = less", LESS | EQUAL | GREATER, False),  # It allows the goal.
        ("Q[a, b] = less", 0, False),  # The first step does not reach it.
        ("Q[a, b] = greater and weak_next Q[a, b] = equal", LESS | EQUAL, False),  # No step is needed.
    ],
)
def test_an_invariant(start, values, is_proof):
    instance = unpruned(expand(two_points(BARRED + start)))
    graph = instance.problem.graph
    assert certificates.is_proof(instance, Invariant(graph, graph.test(0, values)), Monitor()) == is_proof


@pytest.mark.parametrize("rounds", [0, 1, 2])
@pytest.mark.parametrize("formula", [TRUE, FALSE])
def test_no_invariant_rules_out_a_loop_that_exists(formula, rounds):
    instance = unpruned(expand(qsim_asp.loads(TOGGLE), loop=True))
    assert not certificates.is_proof(instance, Invariant(instance.problem.graph, formula, rounds), Monitor())


@pytest.mark.parametrize(
    ("text", "lemmas", "is_proof"),
    [
        ("transitions: p -> next p\ninvariants: eventually p\ngoal: not p", ["monotone p", "settled p"], True),
        ("transitions: p -> next p\ninvariants: eventually p\ngoal: not p", ["monotone p"], False),  # Not enough.
        ("transitions: p -> next p\ngoal: not p", ["monotone p", "settled p"], False),  # p need never come.
        ("transitions: p -> next p\ngoal: not p", ["invariant p"], False),  # The first step need not bring it.
        ("invariants: eventually p\ngoal: not p", ["settled p"], False),  # p recurs, but is not monotone.
        ("invariants: eventually p\ngoal: not p", ["monotone p", "settled p"], False),
        ("initial: p\ntransitions: p -> next p\ngoal: not p", ["invariant p", "monotone p", "settled p"], True),
    ],
)
def test_stabilising_constraints(text, lemmas, is_proof):
    scenario = qsim_asp.loads("variables: {p: boolean}\n" + text)
    kinds, formulas = zip(*(lemma.split(" ", 1) for lemma in lemmas), strict=True)
    problem = expand(scenario, [parse_formula(formula, scenario) for formula in formulas], loop=True)
    chain = [Lemma(kind, formula, True) for kind, formula in zip(kinds, problem.questions, strict=True)]
    assert certificates.refute_fairness(unpruned(problem), problem.graph, chain, Monitor()) == is_proof


def takes_every_stage_for_the_first(monkeypatch):
    made = transition_relation.TransitionRelation.__init__

    def make(self, *arguments):
        made(self, *arguments)
        self.engine.forbid([self.has_past])

    monkeypatch.setattr(transition_relation.TransitionRelation, "__init__", make)


def imposes_a_fairness_of_its_own(monkeypatch):
    monkeypatch.setattr(transition_system.TransitionSystem, "fairness", lambda self: [FALSE])


@pytest.mark.parametrize(
    ("fault", "text", "loop"),
    [
        (takes_every_stage_for_the_first, TOGGLE, True),
        (takes_every_stage_for_the_first, "variables: {n: 0..3}\ninitial: n = 0\ngoal: n = 3", False),
        (imposes_a_fairness_of_its_own, TOGGLE, True),
    ],
)
def test_a_fault_in_the_provers_system_gives_no_proof(fault, text, loop, monkeypatch):
    fault(monkeypatch)
    with pytest.warns(UserWarning, match=certificates.REJECTED):
        assert qsim_asp.solve(qsim_asp.loads(text), loop=loop, max_steps=1, prune=False).verdict == "none"
