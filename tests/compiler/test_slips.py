import pytest
from worlds import two_points

from qsim_asp.compiler.problem import expand
from qsim_asp.compiler.slips import slips


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("invariants: Q[a, b] = less -> next Q[a, b] = less", "'next' is false"),
        ("goal: Q[a, b] = less or Q[a, b] != less", "always true"),
        ("goal: forall x, y in objects. Q[x, y] = less", "always false"),
        ("goal: Q[a, b] = less\nfixed: a", "has no effect"),
        ("initial: Q[a, a] = equal and next true", "no formula mentions b"),
        ("invariants: previous Q[a, b] = less", "'previous' is false"),
        ("trajectory: always (Q[a, b] = less and previous Q[a, b] = less)", "'previous' is false"),
        ("goal: Q[a, b] = less and next Q[a, b] = less", "has no future"),
        ("trajectory: Q[a, b] = less or once Q[a, b] = equal", "has no past"),
        ("trajectory: eventually once Q[a, b] = equal\ngoal: once next Q[a, b] = less", None),
        ("invariants: Q[a, b] = equal -> previous Q[a, b] = less", None),
        ("invariants: Q[a, b] = less -> weak_next Q[a, b] = less\ntransitions: next Q[a, b] = less", None),
    ],
)
def test_slips(text, says):
    assert [says in warning for warning in slips(expand(two_points(text)))] == [True] * bool(says)
