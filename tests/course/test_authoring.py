"""A lecturer's own exercises."""

import shutil

import pytest
from exercises import SLOW, edited, slow_except, small
from folders import DATA

from qsim_asp import ScenarioError
from qsim_asp.course.authoring import validate, write_handout, write_new
from qsim_asp.course.exercises.definition import KINDS, TEMPLATES, find
from qsim_asp.course.grading.grade import compare_with_reference, grade
from qsim_asp.diagnostics.monitor import Monitor

SCENARIO_SKELETON = (TEMPLATES / "scenario" / "skeleton.yaml").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("write", "kind"),
    [(small, "scenario"), (small, "rules"), *(pytest.param(edited, kind, marks=SLOW) for kind in KINDS)],
)
def test_a_new_exercise_is_valid_and_its_handout_grades_without_the_reference(write, kind, tmp_path):
    exercise = find(write(tmp_path / "mine", kind))
    validate(exercise)
    write_handout(exercise, tmp_path / "copy", Monitor())
    handout, reference = find(str(tmp_path / "copy")), exercise.reference.read_text()
    assert (handout.reference, handout.file) == (None, exercise.file)
    answer = reference.strip().splitlines()[-1].strip()
    assert not any(answer in path.read_text() for path in (tmp_path / "copy").iterdir())
    assert grade(handout, str(exercise.reference)).verdict == "passed"
    assert compare_with_reference(handout, str(exercise.bare_skeleton)).verdict == "failed"


@pytest.mark.parametrize("kind", KINDS)
def test_a_handout_that_was_stored_still_grades(kind):
    """The folders under data/handouts/ are never edited."""
    handout = find(str(DATA / "handouts" / kind))
    (answer,) = handout.folder.glob("answer.*")
    assert grade(handout, str(answer)).verdict == "passed"
    assert compare_with_reference(handout, str(handout.bare_skeleton)).verdict == "failed"


@pytest.mark.parametrize(
    ("kind", "file", "old", "new", "message", "line"),
    [
        ("rules", "exercise.yaml", "kind: rules", "kind: rule", "unknown kind 'rule'", 1),
        ("rules", "exercise.yaml", "    steps: 3\n", "", "a check needs 'steps'", 10),
        ("rules", "exercise.yaml", "steps: 3", "steps: many", "expected a number of steps", 11),
        ("rules", "exercise.yaml", "Q[b, c] = less", "Q[b, d] = less", "unknown object 'd'", 15),
        ("rules", "exercise.yaml", "steps: 3", "steps: 6", "1,000 simulations or more", None),
        pytest.param("rules", "reference.lp", "> 2", "> 9", "the skeleton passes", None, marks=SLOW),
        ("scenario", "reference.yaml", "", SCENARIO_SKELETON, "the skeleton passes", None),
        ("rules", "reference.lp", "", ":- object(a).", "no check has a simulation", None),
        ("rules", "reference.lp", "> 2.", "> 2", "syntax error", 5),
        pytest.param("rules", "skeleton.lp", "", "p(", "the skeleton must run", None, marks=SLOW),
        ("encoding", "exercise.yaml", ": neighbourhood", ": relations", "is no simulation", None),
        ("scenario", "exercise.yaml", "steps: 8", "steps: 3", "no simulation of 3 steps or fewer", None),
        ("scenario", "exercise.yaml", "steps: 8", "checks: []", "has no 'checks'", 3),
        ("scenario", "skeleton.yaml", "[cat, box]", "[cat, box, dog]", "the objects must be cat, box", None),
    ],
)
def test_a_faulty_exercise_is_refused(kind, file, old, new, message, line, tmp_path):
    if file == "exercise.yaml" or kind == "scenario":
        folder = edited(tmp_path / "mine", kind, file, old, new)
    else:
        folder, path = small(tmp_path / "mine", kind), tmp_path / "mine" / file
        path.write_text(path.read_text().replace(old, new) if old else new)
    with pytest.raises(ScenarioError, match=message) as caught:
        validate(find(folder))
    assert caught.value.line == line


@pytest.mark.slow
def test_rules_about_variables_and_presence(tmp_path):
    text = "kind: rules\nsummary: Lights\nchecks:\n- name: one\n  steps: 1\n  scenario: |\n"
    text += "    calculus: point\n    objects: [a, b]\n    transient: [b]\n    variables: {lit: boolean}\n"
    folder = edited(tmp_path / "mine", "rules", "exercise.yaml", "", text)
    (tmp_path / "mine" / "reference.lp").write_text("#program step(t).\n:- value(lit, true, t), not present(b, t).")
    write_handout(find(folder), tmp_path / "copy", Monitor())
    for rule, verdict in (
        (":- not value(lit, false, t), not present(b, t).", "passed"),
        (":- value(lit, true, t).", "failed"),
    ):
        (tmp_path / "answer.lp").write_text(f"#program step(t).\n{rule}")
        assert grade(find(str(tmp_path / "copy")), str(tmp_path / "answer.lp")).verdict == verdict


@pytest.mark.slow
@pytest.mark.parametrize("kind", slow_except(["encoding", "rules"], "rules"))
def test_a_handout_fails_a_rule_that_is_wrong_at_a_single_stage(kind, tmp_path):
    exercise = find(small(tmp_path / "mine", kind))
    write_handout(exercise, tmp_path / "copy", Monitor())
    (tmp_path / "answer.lp").write_text(exercise.reference.read_text().replace("t-1),", "t-1), t != 12,"))
    assert grade(find(str(tmp_path / "copy")), str(tmp_path / "answer.lp")).verdict == "failed"


@pytest.mark.slow
def test_a_check_that_cannot_pause_is_pointed_out(tmp_path):
    folder, path = small(tmp_path / "mine", "encoding"), tmp_path / "mine" / "exercise.yaml"
    path.write_text(path.read_text() + "      transitions: not unchanged Q[a, b]\n")
    said = validate(find(folder))
    assert said[1] == "It has none that begins with a pause, so it tests little after stage 3."


def test_a_handout_of_a_later_release_is_told_from_a_damaged_one(tmp_path):
    folder = shutil.copytree(DATA / "handouts" / "rules", tmp_path / "copy")
    text = (folder / "results.json").read_text()
    for version, message in (("2", "of a later release"), ("null", "damaged")):
        (folder / "results.json").write_text(text.replace('"format":1', f'"format":{version}'))
        assert message in grade(find(str(folder)), str(folder / "answer.lp")).summary


def test_a_rule_without_a_label_is_not_given_away(tmp_path):
    exercise = find(edited(tmp_path / "mine", "scenario", "reference.yaml", "ends inside:", "-"))
    with pytest.raises(ScenarioError, match="would give this rule away"):
        write_handout(exercise, tmp_path / "copy", Monitor())


def test_no_work_is_overwritten(tmp_path):
    folder = edited(tmp_path / "mine", "rules", "task.txt", "", "My task")
    with pytest.raises(ScenarioError, match="exists already"):
        write_new(tmp_path / "mine", "rules")
    with pytest.raises(ScenarioError, match="holds a reference"):
        write_handout(find(folder), tmp_path / "mine", Monitor())
    assert (tmp_path / "mine" / "task.txt").read_text() == "My task"
