"""The meaning of the operators, on two points. A simulation is a word such as `<=>`."""

import pytest
from worlds import Dice, seeds, traces, two_points

import qsim_asp
from qsim_asp import Simulation, Stage

LESS, EQUAL, GREATER = (f"Q[a, b] = {relation}" for relation in ("less", "equal", "greater"))


def simulation(scenario, word, loop_to=None):
    return Simulation(tuple(Stage(scenario.signature, ("<=>".index(c),)) for c in word), loop_to)


def test_next_is_false_at_the_last_stage():
    assert traces("trajectory: next true", steps=0) == set()
    assert traces("trajectory: weak_next false", steps=0) == {"<", "=", ">"}


def test_until_needs_its_target_and_its_first_operand_up_to_there():
    assert traces(f"trajectory: {LESS} until {EQUAL}", steps=1) == {"<=", "=<", "==", "=>"}


@pytest.mark.parametrize("seed", seeds(30))
def test_the_past_is_the_mirror_image_of_the_future(seed):
    mirror = {
        "next": "previous",
        "weak_next": "weak_previous",
        "eventually": "once",
        "always": "historically",
        "until": "since",
    }
    mirror |= {past: future for future, past in mirror.items()}
    formula = Dice(seed, {"Q": "point"}, "ab").formula(4)
    mirrored = " ".join(mirror.get(word, word) for word in formula.replace("(", "( ").split())
    assert traces(f"initial: {formula}", steps=3) == {word[::-1] for word in traces(f"goal: {mirrored}", steps=3)}


def test_a_past_operator_sees_the_earlier_rounds_of_a_loop():
    text = f"initial: {LESS}\ntrajectory: always eventually ({LESS} and once {GREATER})"
    assert traces(text, loop=True) == {"(<=>=)"}


def test_the_parts_of_a_goal_must_hold_together_on_a_loop():
    text = "goal:\n- Q[a, b] != less\n- Q[a, b] != greater\n- previous Q[a, b] != equal"
    assert traces(text, loop=True) == {"(<=)", "(=<)", "(=>)", "(>=)"}
    apart = two_points(f"goal:\n- {LESS}\n- {EQUAL}")
    assert qsim_asp.check(apart, simulation(apart, "<=", loop_to=0)) is not None


def test_a_loop_may_be_shorter_than_the_course_that_it_runs():
    course = f"eventually ({GREATER} and eventually ({LESS} and eventually ({GREATER} and eventually {LESS})))"
    assert traces(f"initial: {LESS}\ntrajectory: {course}", loop=True) == {"(<=>=)"}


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


@pytest.mark.parametrize(
    ("text", "options", "proof"),
    [
        (f"invariants:\n- {LESS}\n- {EQUAL}", {}, "no stage exists"),
        (f"invariants: {LESS}\ninitial: {EQUAL}", {}, "no first stage"),
        (f"invariants: Q[a, b] != equal\ninitial: {LESS}\ngoal: {GREATER}", {}, "out of reach"),
        (f"initial: {LESS} and next {GREATER}", {}, "runs into a contradiction"),
        ("invariants: next true", {}, "3 stages are reachable in all, and no path"),
        (f"trajectory: always eventually {LESS} and eventually always {EQUAL}", {"loop": True}, "no cycle"),
    ],
)
def test_impossible_comes_with_its_proof(text, options, proof):
    result = qsim_asp.solve(two_points(text), **options)
    assert result.verdict == "impossible"
    assert proof in result.reason


def test_a_long_wait_is_not_mistaken_for_impossibility():
    assert qsim_asp.solve(two_points(f"invariants: {LESS}\ngoal: {'previous ' * 30} true")).steps == 30


def test_a_missing_length_proves_nothing_about_the_others():
    assert qsim_asp.solve(two_points("transitions: 'false'"), steps=30).verdict == "none"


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
