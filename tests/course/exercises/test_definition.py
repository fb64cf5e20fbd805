"""The course's own exercises, and a lecturer's as they are read."""

import pytest
from exercises import slow_except

from qsim_asp.course.authoring import validate
from qsim_asp.course.exercises.definition import NAMES, find
from qsim_asp.files import shipped


@pytest.mark.parametrize("name", slow_except(NAMES, "model"))
def test_the_exercise_is_valid(name):
    said = " ".join(validate(find(name)))
    assert "The reference passes" in said
    assert "warning" not in said


def test_a_lecturer_is_told_up_to_which_length_answers_are_compared():
    exercise = find("model")
    assert f"and answers are compared up to {exercise.steps}." in " ".join(validate(exercise))


def test_the_skeleton_to_repair_is_the_shipped_draft():
    assert (
        shipped.scenarios()["piano-draft"].read_text("utf-8").endswith(find("repair").bare_skeleton.read_text("utf-8"))
    )
