"""Why a step is not possible: conflicts of `explain` with `after`, which may name the laws of a calculus."""

import re
from dataclasses import replace
from itertools import product

import pytest
from dice import Dice
from sweeps import sweep
from worlds import GREATER, LESS, scenario_of, two_points

import qsim_asp
from qsim_asp import Simulation, Stage
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.checker import faults_beyond_the_laws
from qsim_asp.semantics.truth import holds


def keeps(label, before, after):
    """Returns whether the step keeps the law that the label speaks of. It reads only the tables of the calculus."""
    calculus = before.signature.arrays[0].calculus

    def number(stage, a, b):
        return calculus.relations.index(stage[a, b])

    if jump := re.match(r"(\w) / (\w) cannot jump", label):
        return calculus.neighbours[number(before, *jump.groups())] >> number(after, *jump.groups()) & 1
    return calculus.composition[number(after, "a", "b")][number(after, "b", "c")] >> number(after, "a", "c") & 1


@sweep(rounds=12, calculus=["point", "rcc5", "rcc8"], objects=["ab", "abc"])
def test_the_conflict_of_a_refused_step_is_minimal(calculus, objects, seed):
    """The constraints speak of one step at most, so brute force needs to try only the next stage."""
    dice = Dice(seed, {"Q": calculus}, objects)
    while True:
        document = {
            "calculi": dice.calculi,
            "objects": dice.objects,
            "invariants": [f"{dice.atom()} or {dice.atom()}"],
            "transitions": [f"{dice.atom()} -> next {dice.atom()}" for _ in range(2)],
        }
        scenario, wish = scenario_of(document), f"next ({dice.atom()} and {dice.atom()})"
        if firsts := list(qsim_asp.successors(scenario)):
            given = [dice.random.choice(firsts).stage]
            if not any(qsim_asp.successors(scenario, after=given, where=wish)):
                break
    answer = qsim_asp.explain(scenario, after=given, why_not=wish)
    assert answer.verdict == "impossible"
    assert answer.reason == "given the 1 stage of --after, no next step satisfies the formula"
    signature, formula = scenario.signature, parse_formula(wish, scenario)
    every = [Stage(signature, values) for values in product(*(range(len(e.names)) for e in signature.entries))]

    def allows_a_step(items):
        lines = {item.line for item in items}
        kept = replace(scenario, constraints=tuple(c for c in scenario.constraints if c.place.line in lines))
        return any(
            all(keeps(item.label, *step.stages) for item in items if item.section == "law")
            and holds(formula, step)
            and not any(faults_beyond_the_laws(kept, step))
            for step in (Simulation((*given, stage)) for stage in every)
        )

    assert not allows_a_step(answer.conflict)
    assert all(allows_a_step([other for other in answer.conflict if other is not item]) for item in answer.conflict)


def why_not(scenario, wish):
    answer = qsim_asp.explain(scenario, after=[next(qsim_asp.successors(scenario)).stage], why_not=wish)
    return answer.reason, [(item.section, item.label) for item in answer.conflict]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "wish", "conflict"),
    [
        (
            "calculus: rcc8\nobjects: [study, piano]\ninitial: Q[piano, study] = inside",
            "next Q[piano, study] = overlap",
            ["piano / study cannot jump from inside to overlap"],
        ),
        ("variables: {n: 0..3}\ninitial: n = 0", "next n = 2", ["n moves one place at most"]),
        (
            "calculus: point\nobjects: [a, b, c]\ninitial: Q[a, b] = equal and Q[b, c] = equal",
            "next (Q[a, b] = less and Q[b, c] = less and Q[a, c] = equal)",
            ["a less b and b less c rule out a equal c"],
        ),
    ],
)
def test_a_law_is_named_with_its_objects(text, wish, conflict):
    assert why_not(qsim_asp.loads(text), wish)[1] == [("law", label) for label in conflict]


@pytest.mark.slow
def test_the_lack_of_an_action_is_a_law():
    _, conflict = why_not(qsim_asp.load("jugs"), "next water[big] = 4")
    assert [section for section, _ in conflict] == ["law"]
    assert "action" in conflict[0][1]


@pytest.mark.slow
def test_a_step_that_leads_to_no_goal_is_told_apart_from_one_that_is_impossible():
    scenario = two_points(
        f"initial: Q[a, b] = equal\ntransitions:\n  trap: {LESS} -> next {LESS}\ngoal:\n  end: {GREATER}"
    )
    reason, conflict = why_not(scenario, f"next {LESS}")
    assert (reason, conflict) == (
        "given the 1 stage of --after, such a step is possible, but leads to no goal",
        [("transitions", "trap"), ("goal", "end")],
    )
    assert why_not(scenario, f"next {GREATER}") == ("", [])


@pytest.mark.parametrize("wish", ["take_second(1, 2)", "enabled(put_down(1))", "put_down and next not taken[3]"])
def test_an_action_that_is_asked_for_is_refused_by_its_guard(wish):
    _, conflict = why_not(qsim_asp.load("philosophers"), wish)
    name = re.search(r"take_second|put_down", wish)[0]
    assert conflict == [("actions", f"the 'when' of {name}")]


@pytest.mark.parametrize(
    ("assignments", "fault"),
    [
        ("{n: n + 4}", "go would set n to 4, which is not one of its values"),
        ("{n: 1 div n}", "go sets n with a term that has no value"),
        ("{'lit[n + 2]': true}", "go sets lit[2], which does not exist"),
        ("{'lit[n]': true, 'lit[0]': false}", "go would set lit[0] to two different values"),
    ],
)
def test_an_action_that_cannot_set_its_values_says_which(assignments, fault):
    text = (
        f"variables: {{n: integer 0..3, 'lit[0..1]': boolean}}\ninitial: n = 0\nactions: {{go: {{set: {assignments}}}}}"
    )
    assert why_not(qsim_asp.loads(text), "go")[1] == [("law", fault)]


def test_a_formula_without_next_is_pointed_out():
    assert "write 'next (...)'" in why_not(two_points(f"initial: {LESS}"), GREATER)[0]
    assert "write" not in why_not(two_points(), "next false")[0]
