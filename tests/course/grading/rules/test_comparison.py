"""What the grader says of mistakes in ASP."""

from dataclasses import replace

import pytest
from exercises import SLOW, first_check, marked_in, reference_text

from qsim_asp import simulations
from qsim_asp.course.exercises.definition import NAMES, find
from qsim_asp.course.grading.grade import grade
from qsim_asp.course.grading.rules.reference import expected
from qsim_asp.solver import encodings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "check"),
    [
        ("converse-ordered", "two points"),
        pytest.param("neighbourhood-ordered", "two points", marks=SLOW),
        pytest.param("relations-ordered", "two points", marks=SLOW),
        pytest.param("composition-early", "three points", marks=SLOW),
        pytest.param("neighbourhood-early", "two points", marks=SLOW),
        ("past-window", "once"),
    ],
)
def test_rules_that_rely_on_names_or_on_being_early_fail(file, check, faults):
    mark = grade(first_check(file.partition("-")[0], check), str(faults / f"{file}.lp"))
    assert mark.verdict == "failed"
    assert ("are listed as" if "ordered" in file else "must work at every stage") in mark.feedback


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("composition", "T <= t,", "T <= t, t != 8,", "stage 8: composition fails"),
        pytest.param(
            "converse",
            "identity(Q, R).\n",
            "identity(Q, R), t != 5.\n",
            "at stage 5, Q[a, a] has no relation",
            marks=SLOW,
        ),
        ("neighbourhood", "#program step(t).", "#program step(t). :- t = 9, rel(Q, a, b, equal, t).", "on line 11"),
        pytest.param(
            "past", "weak_previous(F, G), holds", "t != 13, weak_previous(F, G), holds", "of 13 steps", marks=SLOW
        ),
        ("future", "weak_next(F, G), last", "t != 7, weak_next(F, G), last", "of 7 steps"),
    ],
)
def test_a_rule_that_is_wrong_at_a_single_stage_fails(name, old, new, said, tmp_path):
    mark = marked_in(
        tmp_path, first_check(name, "weak" if "weak" in old else ""), reference_text(name).replace(old, new)
    )
    assert mark.verdict == "failed"
    assert said in f"{mark.summary} {mark.feedback}"


@SLOW
@pytest.mark.parametrize("name", ["past", "future"])
def test_the_array_translation_is_a_right_answer(name, tmp_path):
    assert marked_in(tmp_path, name, encodings.path(f"{name}_array").read_text("utf-8")).verdict == "passed"


@pytest.mark.parametrize(
    "exercise", [first_check("neighbourhood"), *(pytest.param(find(name), marks=SLOW) for name in NAMES[2:8])]
)
def test_the_grader_sees_all_the_simulations_that_a_search_lists(exercise):
    for run, lengths in expected(exercise).runs.items():
        if not run.pause:
            assert 0 < len(lengths[-1]) == sum(1 for _ in simulations(run.check.scenario, steps=run.check.steps))


def test_an_answer_set_that_is_no_simulation_is_explained(tmp_path):
    text = "#program step(t).\n"
    text += "rel(Q, B, A, R, t) :- rel(Q, A, B, R, t).\nrel(Q, A, A, R, t) :- object(A), identity(Q, R)."
    mark = marked_in(tmp_path, first_check("converse"), text)
    assert mark.summary.startswith("an answer set is no simulation: at stage 0, converse fails")


@pytest.mark.slow
def test_a_misspelt_predicate_is_warned_of_once(tmp_path):
    text = "#program step(t).\n:- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not neighbor(Q, R, S)."
    twice = replace(find("neighbourhood"), checks=find("neighbourhood").checks[:2])
    assert marked_in(tmp_path, twice, text).feedback.count("neighbourhood.lp:2:50: warning") == 1


@pytest.mark.parametrize("helper", ["initial(t) :- t = 0.", "{ initial(t) : object(A) } = 1 :- t = 0."])
def test_a_helper_with_a_name_of_the_simulators_is_pointed_out(helper, tmp_path):
    feedback = marked_in(tmp_path, first_check("past"), f"#program step(t).\n{helper}").feedback
    assert "past.lp:2:1: warning: the simulator uses initial/1 too" in feedback
    assert feedback.count("warning") == 1


def test_deriving_an_earlier_stage_is_pointed_out(tmp_path):
    mark = marked_in(tmp_path, first_check("future"), "#program step(t).\nholds(F, t-1) :- next(F, G), holds(G, t).")
    assert mark.verdict != "passed"
    assert "future.lp:2:1: warning: this head belongs to an earlier stage" in mark.feedback
    assert mark.feedback.count("warning") == 1


@pytest.mark.slow
def test_an_answer_that_derives_too_much_is_told_so(tmp_path):
    text = "#program step(t).\nrel(Q, A, C, U, t) :- rel(Q, A, B, R, t), rel(Q, B, C, S, t), composition(Q, R, S, U)."
    feedback = marked_in(tmp_path, first_check("composition"), text).feedback
    assert "Your rule on line 2 derives too much" in feedback
    assert "fail to derive" not in feedback


@pytest.mark.slow
def test_a_semicolon_in_a_wrong_answer_is_explained(tmp_path):
    text = "#program step(t).\n:- rel(Q, A, B, less, t-1), rel(Q, A, B, greater, t); rel(Q, A, B, inside, t)."
    assert "';' means \"and\"" in marked_in(tmp_path, first_check("neighbourhood"), text).feedback
