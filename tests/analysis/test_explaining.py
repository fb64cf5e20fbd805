from dataclasses import replace

import pytest
from worlds import (
    EQUAL,
    GREATER,
    LESS,
    random_world,
    scenario_of,
    seeds,
    shortest,
    two_points,
)

import qsim_asp


@pytest.mark.parametrize("seed", seeds(17))
def test_an_explanation_is_a_minimal_conflict(seed):
    _, most, dice = random_world(7000 + seed)
    most = min(most, 3)
    while shortest(scenario := scenario_of(dice.document()), most):
        pass
    conflict = qsim_asp.explain(scenario, max_steps=most).conflict

    def only(lines):
        kept = {
            part: tuple(r for r in getattr(scenario, part) if r.place.line in lines)
            for part in ("constraints", "motions")
        }
        return replace(scenario, **kept)

    lines = {culprit.line for culprit in conflict}
    assert not shortest(only(lines), most)
    assert all(shortest(only(lines - {line}), most) for line in lines)


def test_explanations_for_a_length_and_for_a_wish():
    scenario = two_points(f"initial:\n  start: {LESS}\ninvariants:\n  idle: 'true'\ngoal:\n  end: {GREATER}")
    assert qsim_asp.explain(scenario).verdict == "found"
    short = qsim_asp.explain(scenario, steps=1)
    assert (short.verdict, [(c.label, c.line) for c in short.conflict]) == ("none", [("start", 4), ("end", 8)])
    assert [c.label for c in qsim_asp.explain(scenario, why_not=f"next {GREATER}").conflict] == ["start"]
    assert qsim_asp.explain(scenario, why_not=f"next {EQUAL}").verdict == "found"


def test_an_explanation_holds_beyond_the_bound_that_found_it():
    scenario = two_points(f"goal:\n  late: {'previous ' * 20} true\n  low: {LESS}\ninvariants:\n  high: {GREATER}")
    assert [culprit.label for culprit in qsim_asp.explain(scenario).conflict] == ["low", "high"]
