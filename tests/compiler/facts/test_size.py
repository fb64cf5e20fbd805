import pytest
from samples import TWO

import qsim_asp


def test_a_program_too_large_to_ground_stops_the_search():
    scenario = qsim_asp.loads(f"calculus: allen\nobjects: [{', '.join(f'o{i}' for i in range(120))}]")
    result = qsim_asp.solve(scenario, prune=False)
    assert result.verdict == "stopped"
    assert "QSIM_ASP_MAX_GROUND_RULES" in result.reason


@pytest.mark.slow
def test_the_estimate_knows_that_no_repeats_compares_all_stages(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_GROUND_RULES", "60000")
    assert qsim_asp.solve(qsim_asp.loads(TWO), steps=300, no_repeats=True).verdict == "stopped"
    assert qsim_asp.solve(qsim_asp.loads(TWO), steps=300).verdict == "found"
