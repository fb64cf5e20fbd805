import pytest

import qsim_asp

NOTE = "allen moving one endpoint at a time"


@pytest.mark.slow
def test_an_impossibility_that_may_rest_on_allen_says_so(faults):
    scenario = qsim_asp.load(faults / "equal-lengths.yaml")
    for ask in (qsim_asp.solve, qsim_asp.count, qsim_asp.possible, qsim_asp.explain):
        answer = ask(scenario)
        assert answer.verdict == "impossible"
        assert NOTE in answer.reason


def test_an_impossibility_that_owes_nothing_to_it_does_not():
    walled = "calculus: allen\nobjects: [a, b]\ninitial: Q[a, b] = b\ninvariants: Q[a, b] != m\ngoal: Q[a, b] = bi"
    result = qsim_asp.solve(qsim_asp.loads(walled))
    assert result.verdict == "impossible"
    assert NOTE not in result.reason
