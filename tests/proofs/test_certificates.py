"""The check must reject whatever is no proof."""

import pytest
from worlds import two_points

from qsim_asp.compiler.instance import unpruned
from qsim_asp.compiler.problem import expand
from qsim_asp.proofs.certificates import check_deductions, check_invariant
from qsim_asp.proofs.recurrence import Deduction, Truth
from qsim_asp.proofs.system import system_of
from qsim_asp.solver.adapter.monitor import Monitor

LESS, EQUAL, GREATER = 1, 2, 4
BARRED = "transitions: Q[a, b] = equal -> next Q[a, b] != greater\ngoal: Q[a, b] = greater\ninitial: "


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
    system = system_of(unpruned(expand(two_points(BARRED + start))))
    assert check_invariant(system, system.graph.test(0, values), Monitor()).is_proof == is_proof


@pytest.mark.parametrize(("before", "is_proof"), [(LESS, True), (GREATER, False)])
def test_a_deduction(before, is_proof):
    system = system_of(unpruned(expand(two_points(), loop=True)))
    first, second = system.graph.test(0, before), system.graph.test(0, GREATER)
    deduction = Deduction(((Truth(first, 0, True), Truth(second, 1, True)),), ())
    assert check_deductions(system.watching(first, second), [deduction], Monitor()) == is_proof
