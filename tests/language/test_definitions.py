import pytest
from worlds import error_of, traces


def test_a_definition_may_use_a_later_one():
    assert traces("define:\n  outer: not inner(b)\n  inner(x): Q[x, a] = less\ninitial: outer") == {"<", "="}


def test_a_typo_in_a_defined_term_is_one_error(cli, faults):
    done = cli("check", str(faults / "typo.yaml"))
    assert (done.returncode, done.stderr.count("error:")) == (2, 1)
    assert "typo.yaml:3:10: error: unknown name 'y'" in done.stderr


USES = """
invariants: [a > 0, x = a, a * 2 = x, (a + 1) > 0, x in 0..a, 'lit[a]', unchanged a, small(a), not a, b = 2]
properties: possibly eventually a = 1
actions: {go: {when: a < 3, set: {x: a}}, stay: {set: {x: b}}}
goal: enabled(go) and previous stay
"""


@pytest.mark.parametrize("faulty", ["a: x + y", "a: x +", "a: b", "a: [x]", "a(v w): v", "a(v, v): v"])
def test_no_use_of_a_faulty_definition_is_reported_but_other_mistakes_are(faulty):
    head = f"variables: {{x: 0..3, 'lit[0..3]': boolean}}\ndefine:\n  {faulty}\n  b: a * 2\n  small(v): v < 2"
    assert str(error_of(head + USES)).count("error:") == 1
    assert str(error_of(head + USES + "initial: z = 1")).count("error:") == 2


@pytest.mark.parametrize(
    "text",
    [
        "variables: {x: 0..3}\nactions: {'go(o in thinks)': {}}\ntransitions: [go(a), enabled(go(a))]",
        "groups: {G: [a, c]}\nvariables: {'lit[G]': boolean, holder: G}\ngoal: lit[a] and holder = a",
    ],
)
def test_a_typo_in_the_head_of_an_action_or_in_a_group_is_one_error(text):
    assert str(error_of(f"objects: [a, b]\n{text}")).count("error:") == 1
