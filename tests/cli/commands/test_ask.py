from commands import PASSING_FILE


def test_a_question_that_looks_back_from_stage_0_draws_a_warning(cli):
    assert "has no past" in cli("ask", "-", "once Q[a, b] = equal", stdin=PASSING_FILE).stderr
    assert cli("ask", "-", "eventually once Q[a, b] = equal", stdin=PASSING_FILE).stderr == ""
