"""What the grader says of scenarios."""

import pytest
from exercises import marked_in, reference_text, slow_except

from qsim_asp import loads, simulations
from qsim_asp.course.exercises.definition import find
from qsim_asp.course.grading.grade import grade
from qsim_asp.course.grading.scenarios.counterexamples import counterexample


@pytest.mark.parametrize("name", slow_except(["model", "repair", "lift"], "model"))
def test_the_reference_of_a_scenario_passes_without_a_warning(name, tmp_path):
    mark = marked_in(tmp_path, name, reference_text(name))
    assert (mark.verdict, mark.feedback, mark.checks_passed) == ("passed", "", mark.checks)


def test_a_scenario_that_is_wrong_at_a_single_stage_fails(tmp_path):
    at_stage_9 = f"{'previous ' * 9}weak_previous false"
    mark = marked_in(tmp_path, "model", reference_text("model").replace("apart: ", f"apart: ({at_stage_9}) or "))
    assert "'the places lie apart' at stage 9" in mark.summary


LIFT_BY_ACTIONS = """
actions:
  wait: {}
  ride(f in {ground, first, second}): {when: not open, set: {floor: f}, then: next not open}
  enter(p in objects): {when: "open and at[p] = floor", set: {"at[p]": lift}, then: next open}
  leave(p in objects): {when: "open and at[p] = lift", set: {"at[p]": floor}, then: next open}
"""


@pytest.mark.slow
@pytest.mark.parametrize(("concurrency", "verdict"), [("any", "passed"), ("one", "failed")])
def test_an_answer_may_use_actions(concurrency, verdict, tmp_path):
    head, _, rest = reference_text("lift").partition("transitions:")
    text = f"{head}{LIFT_BY_ACTIONS}concurrency: {concurrency}\n{rest[rest.index('goal:') :]}"
    mark = marked_in(tmp_path, "lift", text)
    assert (mark.verdict, "no action fits" in mark.summary) == (verdict, verdict == "failed")


def test_a_failed_eventually_is_blamed_on_no_single_stage(tmp_path):
    text = reference_text("model").replace("Q[van, market] = inside", "Q[van, market] = meet")
    mark = marked_in(tmp_path, "model", text)
    assert f"'delivers' at stages 0 to {mark.shown.steps}" in mark.summary


@pytest.mark.parametrize(
    "rule",
    [
        "initial: Q[a, b] = less",
        "invariants: Q[a, c] != equal",
        "transitions: Q[a, b] = less",
        "trajectory: next next true -> eventually Q[b, c] = greater",
        "goal: Q[a, b] = less",
        "fixed: [a, c]",
        "changes: one",
        "changes: continuous",
        "actions: {slide: {moves: [a]}}",
    ],
)
def test_comparing_scenarios_agrees_with_listing_them(rule):
    free, bound = (loads(f"calculus: point\nobjects: [a, b, c]\n{extra}") for extra in ("", rule))
    missing = next(found for n in range(3) if (found := {*simulations(free, steps=n)} - {*simulations(bound, steps=n)}))
    simulation, _ = counterexample(free, bound, 2)
    assert simulation in missing
    assert simulation.changes == min(other.changes for other in missing)
    assert counterexample(bound, bound, 2) is None


def test_a_missing_file_is_not_taken_for_the_shipped_scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert grade(find("repair"), "piano").verdict == "error"
