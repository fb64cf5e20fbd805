import pickle
import shutil
from bisect import bisect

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
        (TWO + "goal: " + "at most 1 x in {a}. " * 5000 + "true", "DEPTH"),
        (TWO + "goal: " + "0 < count(x in {a}. " * 5000 + "true", "DEPTH"),
        (TWO + "define:\n  d: " + "sum(x in {a}. " * 5000 + "1", "DEPTH"),
        (TWO + "goal: 0 < " + "abs(-" * 5000 + "1", "DEPTH"),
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
    def nested(times):
        formula = "Q[a, b] = less"
        for _ in range(times):
            formula = nest.format(formula)
        return qsim_asp.loads(f"{TWO}initial: {formula}")

    def is_too_deep(times):
        try:
            nested(times)
        except ScenarioError as error:
            assert "DEPTH" in str(error)
            return True
        return False

    least_refused = bisect(range(200), False, key=is_too_deep)
    assert 0 < least_refused < 200
    scenario = pickle.loads(pickle.dumps(nested(least_refused - 1)))
    assert qsim_asp.check(scenario, qsim_asp.solve(scenario, steps=1).simulations[0]) is None


MANY = ", ".join(["o1..200"] * 11)
MANY_GROUPS = ", ".join(["objects"] * 11)


@pytest.mark.parametrize(
    "text",
    [
        f"groups: {{g: [{MANY}]}}",
        f"groups: {{g: [{MANY_GROUPS}]}}",
        f"groups: {{g: [o1..200], h: [{', '.join('g' * 11)}]}}",
        "groups:\n" + "".join(f"  g{i}: o1..200\n" for i in range(30)),
        f"transient: {MANY}",
        f"fixed: [{MANY_GROUPS}]",
        f"variables: {{n: [{MANY_GROUPS}]}}",
        "variables:\n" + "".join(f"  v{i}: 1..200\n" for i in range(30)),
        f"goal: forall x in {{{MANY}}}. true",
        "variables: {n: 1..200}\ngoal:\n" + "- exists v in 1..200. n = v\n" * 30,
        "define:\n" + "".join(f"  d{i}: forall x in objects. true\n" for i in range(30)),
    ],
    ids=lambda text: text[:24],
)
def test_ranges_and_groups_add_up_to_one_limit_which_is_reported_once(text, monkeypatch):
    text = f"calculus: point\nobjects: [o1..200]\n{text}"
    assert len(qsim_asp.loads(text).objects) == 200
    monkeypatch.setenv("QSIM_ASP_MAX_NAMES", "2000")
    with pytest.raises(ScenarioError) as caught:
        qsim_asp.loads(text)
    assert str(caught.value).count("QSIM_ASP_MAX_NAMES") == str(caught.value).count("error:") == 1


@pytest.mark.slow
def test_a_hundred_thousand_ranges_are_refused_before_one_is_expanded(monkeypatch):
    def never(word, names):
        pytest.fail("a range was expanded")
        yield

    monkeypatch.setattr("qsim_asp.language.objects._in_place_of", never)
    with pytest.raises(ScenarioError, match="QSIM_ASP_MAX_NAMES"):
        qsim_asp.loads("calculus: point\nobjects: " + "o1..200, " * 100_000)


def test_a_file_is_read_once_however_often_it_is_named(tmp_path, faults):
    shutil.copy(faults / "ranks.calculus.yaml", tmp_path / "own.yaml")
    (tmp_path / "base.yaml").write_text("objects: [a, b]")
    (tmp_path / "main.yaml").write_text(
        f"include: [{'base.yaml, ./base.yaml, base, ' * 7000}]\ncalculi: {{P: own.yaml, Q: own.yaml}}"
    )
    read = [path.name for path in qsim_asp.load(tmp_path / "main.yaml").files if path.parent == tmp_path]
    assert read == ["main.yaml", "base.yaml", "own.yaml"]


def test_a_raised_limit_admits_more(cli):
    text = f"{TWO}goal: {'eventually not ' * 400} Q[a, b] = less"
    assert cli("solve", "-", stdin=text).returncode == 2
    assert cli("solve", "-", stdin=text, env={"QSIM_ASP_MAX_DEPTH": "1000"}).returncode == 0
