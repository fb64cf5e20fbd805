from worlds import traces


def test_a_definition_may_use_a_later_one():
    assert traces("define:\n  outer: not inner(b)\n  inner(x): Q[x, a] = less\ninitial: outer") == {"<", "="}
