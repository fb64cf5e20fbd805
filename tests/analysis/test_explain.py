import random
from dataclasses import replace

import pytest
from sweeps import BOTH, sweep
from worlds import (
    EQUAL,
    GREATER,
    LESS,
    WORLDS,
    scenario_of,
    shortest,
    two_points,
)

import qsim_asp
from qsim_asp.language.formulas import TRUTH, Step


@sweep(world=WORLDS)
def test_an_explanation_is_a_minimal_conflict(world, seed):
    dice, most = world.dice(seed), world.most
    most = min(most, 3)
    while shortest(scenario := scenario_of(dice.document()), most):
        pass
    conflict = qsim_asp.explain(scenario, max_steps=most).conflict

    def line_of(rule):
        return None if getattr(rule, "key", "") == "actions" else rule.place.line

    def only(lines):
        kept = {
            part: tuple(r for r in getattr(scenario, part) if line_of(r) in lines)
            for part in ("constraints", "motions")
        }
        actions = tuple(
            action._replace(
                when=action.when if action.places[1].line in lines else TRUTH,
                then=action.then if action.places[2].line in lines else TRUTH,
            )
            for action in scenario.actions
        )
        kept["constraints"] = tuple(
            replace(each, formula=Step(actions)) if each.key == "actions" else each for each in kept["constraints"]
        )
        return replace(scenario, **kept)

    lines = {item.line for item in conflict}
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
    assert [item.label for item in qsim_asp.explain(scenario).conflict] == ["low", "high"]


def conflict_of(scenario, **options):
    return [(c.line, c.section, c.label) for c in qsim_asp.explain(scenario, **options).conflict]


def test_the_order_of_a_variable_is_part_of_a_conflict_that_rests_on_it():
    jump = qsim_asp.loads("variables: {n: 0..3}\ninitial: n = 0\ntransitions: n = 0 -> next n = 2\ngoal: n = 2")
    assert conflict_of(jump) == [
        (1, "variables", "n moves one place at most"),
        (2, "initial", "n = 0"),
        (3, "transitions", "n = 0 -> next n = 2"),
        (4, "goal", "n = 2"),
    ]


@pytest.mark.parametrize("prune", [True, False])
def test_only_the_orders_that_matter_are_blamed(prune):
    text = "variables:\n  m: 0..3\n  n: 0..3\ninitial: m = 0 and n = 0\n"
    climb = qsim_asp.loads(text + "goal: n > 2")
    assert [line for line, *_ in conflict_of(climb, steps=2, prune=prune)] == [3, 4, 5]
    assert [line for line, *_ in conflict_of(climb, why_not="next n >= 2", prune=prune)] == [3, 4]
    falls = qsim_asp.loads(text + "transitions: next n <= n\ngoal: n > m")
    assert [line for line, *_ in conflict_of(falls, max_steps=3, prune=prune)] == [4, 5, 6]


@pytest.mark.slow
def test_an_order_in_an_included_file_is_blamed_there(tmp_path):
    (tmp_path / "world.yaml").write_text("variables:\n  level: low < mid < high\n")
    (tmp_path / "task.yaml").write_text("include: world\ninitial: level = low and next level = high\n")
    order, start = qsim_asp.explain(qsim_asp.load(tmp_path / "task.yaml")).conflict
    assert (order.file, order.line, start.file) == (str(tmp_path / "world.yaml"), 2, None)


def test_a_recording_that_needs_a_jump_is_blamed_on_the_order():
    scenario = qsim_asp.loads("variables: {n: 0..2}\ninvariants: n != 1", observations=[{"n": "0"}, {"n": "2"}])
    assert qsim_asp.check(scenario).label == "n moves one place at most and n != 1"


@sweep(prune=BOTH)
def test_a_conflict_with_orders_is_minimal(prune, seed):
    """For the oracle, a variable loses its order by having its values put in brackets."""
    dice = random.Random(seed)

    def atom():
        return f"{dice.choice('mn')} {dice.choice(['=', '=', '!='])} {dice.randrange(3)}"

    def only(lines):
        m, n = ("0..2" if line in lines else "[0..2]" for line in (2, 3))
        kept = [formula if line in lines else "'true'" for line, formula in enumerate(formulas, 4)]
        sections = map("{}: {}".format, ("initial", "invariants", "transitions", "goal"), kept)
        return qsim_asp.loads("\n".join(["variables:", f"  m: {m}", f"  n: {n}", *sections]))

    everything = set(range(2, 8))
    while True:  # Until the orders matter.
        start, end = (f"m = {dice.randrange(3)} and n = {dice.randrange(3)}" for _ in range(2))
        formulas = [start, atom(), f"{atom()} -> next {atom()}", end]
        if not shortest(only(everything), 2) and shortest(only(everything - {2, 3}), 2):
            break
    lines = {culprit.line for culprit in qsim_asp.explain(only(everything), max_steps=2, prune=prune).conflict}
    assert lines & {2, 3}
    assert not shortest(only(lines), 2)
    assert all(shortest(only(lines - {line}), 2) for line in lines)
