import pickle

import pytest
from samples import TWO

import qsim_asp
from qsim_asp import ScenarioError


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        (TWO + "#" * 4_000_000, "FILE_SIZE"),
        (f"calculus: point\nobjects: [{', '.join(f'o{i}' for i in range(201))}]", "OBJECTS"),
        (f"calculus: flipflop\nobjects: [{', '.join(f'o{i}' for i in range(100))}]", "ENTRIES"),
        (TWO + "goal: " + "(" * 5000, "DEPTH"),
        (TWO + "goal: " + "not " * 151 + "true", "DEPTH"),
        (TWO + "goal: " + "true -> " * 5000 + "true", "DEPTH"),
        (TWO + "goal: " + "forall x in {a}. " * 5000 + "true", "DEPTH"),
        (TWO + "define:\n" + "".join(f"  f{i}: f{i + 1}\n" for i in range(2000)) + "  f2000: 'true'", "DEPTH"),
        (TWO + "goal: " + "forall x in objects. " * 30 + "true", "EXPANSION"),
        (TWO + "define:\n  f0: 'true'\n" + "".join(f"  f{i + 1}: f{i} and f{i}\n" for i in range(40)), "EXPANSION"),
        (TWO + "goal:\n- &a0 ['true']\n" + "".join(f"- &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)), "YAML_NODES"),
    ],
    ids=lambda value: value[:12],
)
def test_past_a_limit_the_message_says_how_to_raise_it(text, variable):
    with pytest.raises(ScenarioError, match=f"QSIM_ASP_MAX_{variable}"):
        qsim_asp.loads(text)


@pytest.mark.parametrize(
    "nest",
    [
        "not {}",
        "eventually (Q[a, b] = less and {})",
        "forall x in {{a}}. {}",
        "(Q[a, b] = less <-> {})",
        "(Q[a, b] != equal until {})",
        "once not {}",
    ],
)
def test_the_deepest_formula_allowed_works_in_every_phase(nest):
    formula, scenario = "Q[a, b] = less", None
    with pytest.raises(ScenarioError, match="DEPTH"):
        while True:
            scenario = qsim_asp.loads(f"{TWO}initial: {formula}")
            formula = nest.format(formula)
    scenario = pickle.loads(pickle.dumps(scenario))
    assert qsim_asp.check(scenario, qsim_asp.solve(scenario, steps=1).simulations[0]) is None


def test_a_raised_limit_admits_more(cli):
    text = f"{TWO}goal: {'eventually not ' * 400} Q[a, b] = less"
    assert cli("solve", "-", stdin=text).returncode == 2
    assert cli("solve", "-", stdin=text, env={"QSIM_ASP_MAX_DEPTH": "1000"}).returncode == 0
