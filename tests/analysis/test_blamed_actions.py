"""Where the need for an action is to blame, `explain` and `check` name the actions that matter."""

import json
import re
from itertools import product

import pytest
from sweeps import sweep
from worlds import RICH_WORLDS, random_world

import qsim_asp
from qsim_asp import Simulation, Stage
from qsim_asp.files import shipped
from qsim_asp.semantics.action_notes import of_the_first_refused_step
from qsim_asp.semantics.truth import Timeline

BROKEN_JUGS = shipped.scenarios()["jugs"].read_text("utf-8").replace("max(0, water[a] + water[b] - capacity[b])", "0")


def said(actions):
    return [f"{note.line} {note.instances}: {note.text}" for note in actions.notes]


def why_not(scenario, wish, *steps):
    """Takes the steps that these formulas describe, and returns the notes on why the wish cannot come next."""
    run = [next(qsim_asp.successors(scenario)).stage]
    for step in steps:
        run.append(next(qsim_asp.successors(scenario, after=run, where=step)).stage)
    return qsim_asp.explain(scenario, after=run, why_not=wish).actions


def test_each_action_that_sets_the_variable_is_named_with_its_value_or_its_guard():
    actions = why_not(qsim_asp.load("jugs"), "next water[big] = 4", "fill(big)")
    assert actions.heading == "The actions that can change water[big], after stage 1"
    assert said(actions) == [
        "9 fill(big): sets water[big] to 5 (not 4)",
        "12 empty(big): sets water[big] to 0 (not 4)",
        "15 pour(small, big): sets water[big] to 5 (not 4) and water[small] to 0",
        "15 pour(big, small): sets water[big] to 2 (not 4) and water[small] to 3",
        "16 pour(big, big): its guard 'a != b' is false for these arguments",
    ]


@pytest.mark.slow
def test_the_false_conjunct_of_a_guard_is_named_with_what_it_reads():
    notes = said(why_not(qsim_asp.load("philosophers"), "next forks[1] = 2", "take_first(1, 1)", "take_first(2, 2)"))
    assert notes[0] == "15 take_second(1, 2): its guard 'not taken[f]' is false, where taken[2] is true"
    assert "20 put_down(1): its guard 'forks[p] = 2' is false, where forks[1] is 1" in notes
    assert not any("(2" in note for note in notes)


@pytest.mark.slow
def test_an_invariant_or_a_guard_that_stops_a_crossing_is_named():
    scenario = qsim_asp.load("missionaries")
    assert said(why_not(scenario, "next m = 1"))[0] == (
        "10 cross(2, 0): sets m to 1, c to 3 and near to false, but that breaks 'never outnumbered'"
    )
    guard = "(if near then i <= m and j <= c else i <= n - m and j <= n - c)"
    assert f"11 cross(2, 0): its guard '{guard}' is false, where near is false and m is 2" in said(
        why_not(scenario, "next m = 0", "cross(1, 1)")
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("action", "wish", "note"),
    [
        ("{set: {n: 2, on: true}}", "next on", "sets n to 2 and on to true, but n moves one place at most"),
        ("{set: {n: n - 1}}", "next n = 1", "would set n to -1, which is not one of its values"),
        ("{set: {n: 0}}", "next n > 0", "sets n to 0"),
        ("{set: {n: 1}, then: n = 1 and next on}", "next n = 1", "sets n to 1, but its 'then' 'n = 1' is false"),
        (
            "{set: {n: 1}, then: next on}",
            "next (n = 1 and not on)",
            "sets n to 1, but its 'then' 'next on' is false",
        ),
        ("{set: {n: 1}, then: next on}", "next not on", "sets n to 1, but only if its 'then' holds: next on"),
        (
            "{when: [n = 0, on or n = 1], set: {n: 1}}",
            "go",
            "its guard 'on or n = 1' is false, where on is false and n is 0",
        ),
    ],
)
def test_whatever_stops_an_action_is_named(action, wish, note):
    text = f"variables: {{n: 0..3, on: boolean}}\ninitial: n = 0 and not on\nactions: {{go: {action}}}"
    assert said(why_not(qsim_asp.loads(text), wish)) == [f"3 go: {note}"]


@pytest.mark.slow
def test_a_relation_is_changed_only_by_an_action_that_moves_one_of_its_objects():
    scenario = qsim_asp.loads(
        "calculus: point\nobjects: [a, b, c]\ninitial: Q[a, b] = less and Q[b, c] = less\n"
        "actions:\n  slide: {when: 'Q[a, b] = equal', moves: [a]}\n  wait: {}"
    )
    assert said(why_not(scenario, "next Q[b, a] = equal")) == [
        "5 slide: its guard 'Q[a, b] = equal' is false, where Q[a, b] is less"
    ]
    unmoved = why_not(scenario, "next Q[b, c] = equal")
    assert (unmoved.heading, unmoved.notes) == ("No action can change Q[b, c] after stage 0", ())


@pytest.mark.parametrize("command", [("check", "run.json"), ("explain", "--after", "run.json", "--why-not", "fill")])
def test_a_run_that_an_edit_has_made_invalid_leads_to_the_edited_action(cli, tmp_path, command):
    (tmp_path / "broken.yaml").write_text(BROKEN_JUGS, "utf-8")
    cli("solve", "jugs", "-o", "run.json")
    text = cli(command[0], "broken.yaml", *command[1:]).stdout
    first = re.search(r"line \d+.*", text)[0]
    assert first == "line 15  pour(big, small): sets water[big] to 0 (not 2) and water[small] to 3"


def test_without_a_stage_the_actions_that_set_the_variables_are_named(cli, tmp_path):
    (tmp_path / "down.yaml").write_text(
        "variables: {x: 0..3, p: boolean}\nactions:\n  flip: {set: {p: not p}}\n  down: {set: {x: x - 1}}\n"
        "initial: x = 0\ngoal: x = 3"
    )
    answer = json.loads(cli("explain", "down.yaml", "--format", "json").stdout)
    assert answer["conflict"][0] == {
        "label": "every step and change needs an action",
        "line": None,
        "section": "actions",
    }
    assert answer["actions"]["notes"] == [
        {"action": "down", "instances": "down", "text": "sets x", "line": 4, "file": None}
    ]


@sweep(rounds=4, world=RICH_WORLDS)
def test_each_note_on_a_refused_step_names_an_obstacle(world, seed):
    """Under `concurrency: any`, a step may also be refused for a change that no action makes."""
    scenario, _, dice = random_world(world, seed)
    domains = [range(len(entry.owner.values)) for entry in scenario.signature.entries]
    stages = [Stage(scenario.signature, tuple(map(dice.random.choice, domains))) for _ in range(6)]
    for run in map(Simulation, product(stages, repeat=2)):
        actions = of_the_first_refused_step(scenario, run)
        assert (actions is not None) == bool(scenario.actions and Timeline(run, []).step_fault(scenario.actions, 0))
        for note in actions.notes if actions else ():
            assert re.search(r"\(not |is false|would set|no value|does not exist|, but ", note.text), note
