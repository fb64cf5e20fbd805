import pytest
from worlds import EQUAL, LESS, two_points

import qsim_asp
from qsim_asp import Simulation, Stage


def simulation(scenario, word, loop_to=None):
    return Simulation(tuple(Stage(scenario.signature, ("<=>".index(c),)) for c in word), loop_to)


@pytest.mark.parametrize(
    ("text", "word", "loop_to", "stage", "label", "line"),
    [
        ("", "<=<>", None, 3, "neighbourhood", None),
        ("", "<=>", 0, 2, "neighbourhood", None),
        (f"goal: {LESS}\ninvariants:\n  low: Q[a, b] != greater", "=>=", None, 1, "low", 5),
        (f"transitions: {EQUAL} -> next {LESS}", "<==", None, 1, f"{EQUAL} -> next {LESS}", 3),
        (f"initial: {LESS}", "=", None, 0, LESS, 3),
        ("fixed: objects", "<<=", None, 2, "fixed: objects", 3),
        (f"invariants:\n  first: {LESS} -> not once {EQUAL}", "<=", 0, 0, "first", 4),
    ],
)
def test_the_checker_names_the_first_stage_and_constraint_that_fail(text, word, loop_to, stage, label, line):
    scenario = two_points(text)
    violation = qsim_asp.check(scenario, simulation(scenario, word, loop_to))
    assert (violation.stage, violation.label, violation.line) == (stage, label, line)


def test_the_checker_names_a_triple_that_breaks_the_table():
    scenario = qsim_asp.loads("calculus: point\nobjects: [a, b, c]")
    violation = qsim_asp.check(scenario, Simulation((Stage(scenario.signature, (0, 2, 0)),)))
    assert violation.message == "composition fails: Q[a, b] = less and Q[b, c] = less rule out Q[a, c] = greater"
