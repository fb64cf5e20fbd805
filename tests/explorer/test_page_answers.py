"""What the live page says, in a real browser: the true cause, what a verdict covers, and what became of a question."""

import re

import pytest
from exploring import LIFT, PIGEONS

from qsim_asp.files import shipped

slow = pytest.mark.slow

# Leaves each question about distances unanswered until it is cancelled, as a large state graph would.
HOLD_THE_DISTANCES = """() => {
    const send = fetch;
    window.isHolding = true;
    window.fetch = (path, options) => isHolding && options?.body.includes('"distances"')
        ? new Promise((_, reject) => options.signal.addEventListener("abort", reject))
        : send(path, options);
}"""


def text_of(name):
    return shipped.scenarios()[name].read_text("utf-8")


def choose(user, subject, value):
    user.click(f".entry[aria-label='{subject}'] button:text-is('{value}')")


@pytest.mark.slow
def test_why_not_names_the_actions_that_set_the_variable(visit):
    user = visit("jugs")
    user.step("fill(big)", "water[big] 0 → 5")
    user.click("#build-tab")
    choose(user, "water[big]", 4)
    assert user.reads(".culprit") == "every step and change needs an action (law, built in)"
    assert "pour(big, small): sets water[big] to 2 (not 4)" in user.reads(".action")
    assert "pour(big, big): its guard 'a != b' is false" in user.reads(".action")
    assert "fill(small)" not in user.reads("#answer")


@slow
def test_the_action_that_an_edit_has_broken_comes_first(visit):
    user = visit("jugs")
    user.press("f")
    user.edit(text_of("jugs").replace("max(0, water[a]", "max(1, water[a]"), until="valid up to stage 3")
    user.click("#notices :text('Why not stage 4?')")
    assert user.reads(".note >> nth=0") == "pour(big, small): sets water[big] to 1 (not 0) and water[small] to 2"
    user.click("#source-tab")
    assert user.reads("#source .marked").startswith("pour(a, b in objects): when: a != b")


@slow
@pytest.mark.parametrize(
    ("name", "subject", "value", "note"),
    [
        (
            "missionaries",
            "m",
            1,
            "cross(2, 0): sets m to 1, c to 3 and near to false, but that breaks 'never outnumbered'",
        ),
        ("philosophers", "forks[1]", 2, "take_second(1, 2): its guard 'forks[p] = 1' is false, where forks[1] is 0"),
    ],
)
def test_why_not_names_the_guard_or_the_invariant_that_stops_an_action(visit, name, subject, value, note):
    user = visit(name)
    user.click("#build-tab")
    choose(user, subject, value)
    assert user.reads(".note >> nth=0") == note


@slow
def test_why_a_step_is_allowed_names_its_action_with_the_guard(visit):
    user = visit("jugs")
    user.press("f", "Home", "ArrowRight", "ArrowRight")
    user.click("#standing :text('Why is this step allowed?')")
    assert user.reads(".note").startswith("pour(big, small): its guard 'a != b' holds, and it sets water[small] to 3")
    assert "fill" not in user.reads("#answer")


@slow
def test_a_rule_is_quoted_whole_with_its_definitions(visit):
    user = visit(
        LIFT.replace("open -> unchanged(floor)", "open ->\n\n    still") + "define:\n  still: unchanged(floor)\n"
    )
    user.step("open false → true")
    user.click("#build-tab")
    choose(user, "floor", 1)
    assert user.reads(".culprit li") == "shut while it moves: > open -> still still: unchanged(floor)"


@slow
def test_a_verdict_says_what_it_covers_and_names_the_controls_of_the_page(visit):
    user = visit(LIFT + "fairness: open\n")
    user.click("#verify-tab")
    user.tab.check("#loop")
    user.enter("#claim", "eventually open")
    assert user.reads("#answer .proved") == "Proved."
    assert user.reads(".scope").startswith("This covers only the runs that never end, under the fairness")
    user.tab.uncheck("#loop")
    assert user.reads("#answer:visible") == ""
    user.enter("#claim", "eventually open")
    assert user.reads(".scope").startswith("This covers every finite run")
    assert "the box “Runs that never end” asks about" in user.reads(".reason")
    assert "only with “Runs that never end” ticked" in user.reads("#answer .warning")
    assert "--" not in user.reads("#answer")


@slow
def test_a_proof_comes_with_the_warning_that_a_run_which_gets_stuck_breaks_it(visit):
    user = visit(text_of("road-rules").replace("include: road", f"include: {shipped.scenarios()['road']}"))
    user.click("#verify-tab")
    user.tab.check("#loop")
    user.click("#properties :text('always not collision')")
    assert user.reads(".reason b") == "Proved, with a warning."
    assert user.reads("#answer .warning").startswith("warning: a run that gets stuck breaks 'always not collision'")
    assert "such a run counts only with “Runs that never end” unticked" in user.reads("#answer .warning")
    assert user.sees("#answer .warning >> nth=0")
    user.click("#answer :text('Open the run that gets stuck')")
    user.enter("#formula", "collision")
    assert "true" in user.reads(".formula td")


@slow
def test_a_proof_comes_with_the_warning_that_a_range_stops_an_action(visit):
    user = visit("variables: {x: integer 0..4}\ninitial: x = 0\nactions: {up: {set: {x: x + 3}}}")
    user.click("#verify-tab")
    user.enter("#claim", "always x < 4")
    assert user.reads(".reason b") == "Proved, with a warning."
    assert "a range stops up where its guard does not" in user.reads("#answer .warning")


@slow
def test_another_value_takes_the_place_of_a_chosen_one(visit):
    user = visit("missionaries")
    user.click("#build-tab")
    choose(user, "c", 2)
    choose(user, "c", 1)
    assert (user.reads(".entry [aria-pressed=true]"), user.reads("#answer:visible")) == ("1", "")
    assert "c 3 → 1" in user.reads("#built .step")


@slow
def test_a_long_verification_goes_on_or_says_that_it_was_cancelled(visit):
    user = visit(PIGEONS)
    tab, working = user.tab, "#work :text('Verifying')"
    user.click("#verify-tab")
    tab.click("#properties :text('two share')")
    tab.wait_for_selector(working)
    tab.click("#build-tab")
    tab.fill("#wish", "next hole[1] = 2")
    tab.keyboard.press("Enter")
    tab.wait_for_selector("#answer :text('Such a step is possible')")
    tab.keyboard.press("Escape")  # In the field.
    tab.click("#answer section:has-text('Such a step') [aria-label='Close the answer']")
    tab.click("#save")
    tab.wait_for_selector("#answer :text('The browser saves')")
    tab.keyboard.press("Escape")
    assert user.reads("#answer h3") == "Verify “two share”"
    assert tab.locator(working).count() == 1
    user.edit(PIGEONS + "name: Edited\n", until="has been edited")
    assert user.reads("#answer .error") == "Cancelled, since the scenario has been edited."
    tab.click("#answer :text('Try again')")
    tab.wait_for_selector(working)
    user.press("Escape")
    assert user.reads("#answer section") == "Verify “two share” × Cancelled. Try again"


@slow
def test_the_distances_can_be_asked_for_again_once_they_are_cancelled(visit):
    user = visit(LIFT)
    user.tab.evaluate(HOLD_THE_DISTANCES)
    user.tab.keyboard.press("2")
    user.click("#work :has-text('Finding the distances') button")
    assert set(user.tab.locator("#steps .distance").all_inner_texts()) == {"distance unknown"}
    user.tab.evaluate("window.isHolding = false")
    user.click("#standing :text('Find the distances again')")
    assert re.fullmatch(r"\d steps? to the goal", user.reads("#standing .tag"))
    assert "unknown" not in user.reads("#steps")


@slow
@pytest.mark.parametrize("by_hand", [False, True])
def test_a_scenario_that_needs_a_loop_is_told_of_in_one_way(visit, by_hand):
    user = visit("patrol")
    sides = ["S", "SW", "W", "NW", "N", "NE", "E", "SE", "S"]
    for before, after in zip(sides, sides[1:] if by_hand else (), strict=False):
        user.step(f"guard / tower {before} → {after}")
    assert user.reads("#standing .tag") == "Only a run that never ends reaches the goal"
    user.press("f")
    user.click("#answer :text('Look for a run that never ends')")
    assert user.reads("#standing .tag") == "This loop reaches the goal again and again"
    assert (user.reads("#answer:visible"), user.reads("#steps .distance")) == ("", "to the goal in a loop")


@slow
def test_a_crash_is_named_as_the_part_of_the_goal_that_holds(visit):
    user = visit("merge")
    user.press("f")
    assert user.reads("#standing .tag") == "The goal holds, by its part: collision"
    assert user.reads("#standing .nearer") == ""


@slow
def test_a_deadlock_is_tagged_and_explained_and_the_indices_are_labelled(visit):
    user = visit("philosophers")
    user.click("#verify-tab")
    user.click("#properties :text('no deadlock')")
    user.click("#answer :text('Open the counterexample')")
    assert user.reads("#standing .never") == "Deadlock: no other stage can follow"
    assert {"forks[1]", "taken[4]"} <= set(user.tab.locator("#picture text").all_text_contents())
    user.click("#standing :text('Why not?')")
    assert "take_second(4, 1): its guard 'not taken[f]' is false, where taken[1] is true" in user.reads("#answer")


@slow
def test_the_error_of_a_formula_goes_with_its_text_and_a_caption_is_translated(visit):
    user = visit("piano")
    user.enter("#formula", "piano / study = inside")
    assert "write 'Q[piano, study]'" in user.reads("#formula-error")
    user.tab.fill("#formula", "")
    assert user.reads("#formula-error") == ""
