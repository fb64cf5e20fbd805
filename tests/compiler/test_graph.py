"""The graph of formulas, and the table of operators that it reads."""

from itertools import product

import pytest

import qsim_asp
from qsim_asp.compiler.formulas.graph import FALSE, TRUE, Graph
from qsim_asp.language.formulas import ENCODED, TEMPORAL, Apply, Bounded, Operator, negation
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.truth import Timeline

CONNECTIVES = {Operator(word) for word in ("not", "and", "or", "->", "<->", "if", "xor", "at_least")}
WORLD = qsim_asp.loads("variables: {p: boolean, q: boolean}")
P, Q, YES, NO = (parse_formula(text, WORLD) for text in ("p", "q", "true", "false"))


@pytest.fixture(scope="module")
def truths():
    """A function that gives a formula's truth at each stage of each simulation of two steps."""
    simulations = list(qsim_asp.simulations(WORLD, steps=2))
    assert len(simulations) == 4**3
    return lambda f: [Timeline(each, [f]).holds(f, now, {}) for each, now in product(simulations, range(3))]


def test_every_operator_but_the_connectives_has_a_row():
    assert TEMPORAL.keys() == set(Operator) - CONNECTIVES


@pytest.mark.parametrize("operator", TEMPORAL)
def test_each_row_agrees_with_the_meaning_of_its_operator(operator, truths):
    row = TEMPORAL[operator]
    operands = (P, Q)[-row.operands :]
    if row.dual:
        negated = Apply(row.dual, tuple(map(negation, operands)))
        assert truths(Apply(operator, operands)) == truths(negation(negated))
    if row.unary:
        assert truths(Apply(operator, (YES, Q))) == truths(Apply(row.unary, (Q,)))
    if row.step:
        assert TEMPORAL[row.step].strength == row.strength
        assert truths(Bounded(operator, 1, 1, (YES, Q)[-row.operands :])) == truths(Apply(row.step, (Q,)))
    if row.stages == "adjacent":
        assert any(truths(Apply(operator, (NO,)))) == (row.strength == "weak")


@pytest.mark.parametrize("operator", sorted(set(Operator) - {"and", "or", "not", *ENCODED}))
def test_the_graph_refuses_an_operator_that_it_does_not_know(operator):
    with pytest.raises(ValueError, match=f"does not know the operator '{operator}'"):
        Graph([]).apply(operator, [TRUE, FALSE])


def test_not_true_is_false():
    assert Graph([]).apply(Operator.NOT, [TRUE]) == FALSE
