"""Helps a lecturer with an exercise of their own: writes a template, validates it, and makes the students' handout."""

import re
from pathlib import Path

from ..diagnostics.errors import Place, ScenarioError, plural
from ..diagnostics.monitor import Monitor
from ..files.atomic_write import protect_work, write_failure, write_file
from ..files.text import from_file
from ..language.reader import load, parse_formula
from ..render.quoting import to_json
from .exercises.definition import DESCRIPTION, KINDS, RESULTS, TASK, TEMPLATES, Exercise, require_self_contained
from .grading.grade import compare_with_reference
from .grading.rules.reference import expected
from .grading.rules.runs import LONGEST_PAUSE
from .grading.scenarios import samples
from .grading.scenarios.comparison import shortest_simulation


def write_new(folder: Path, kind: str) -> list[str]:
    """Writes a small exercise that works as it is, and returns the names of its files."""
    files = {path.name: path.read_text("utf-8") for path in sorted((TEMPLATES / kind).iterdir())}
    _write(folder, files)
    return list(files)


def validate(exercise: Exercise) -> list[str]:
    """Returns lines that describe an exercise. Raises an error unless its reference passes and its skeleton fails."""
    if exercise.reference is None:
        message = "this is a handout, which has no reference"
        raise ScenarioError(message, Place(str(exercise.folder)), "name the lecturer's folder")
    lines = (
        _validate_scenario(exercise, exercise.reference) if exercise.kind == "scenario" else _validate_rules(exercise)
    )
    skeleton = compare_with_reference(exercise, str(exercise.bare_skeleton))
    if skeleton.verdict != "failed":
        place = Place(str(exercise.bare_skeleton))
        if skeleton.verdict == "passed":
            raise ScenarioError("the skeleton passes", place, "add a check that it fails, or leave more to the student")
        raise ScenarioError(f"the skeleton must run, but: {skeleton.summary}", place)
    return [*lines, f"The skeleton fails, with {skeleton.checks_passed} of {skeleton.checks} checks passed."]


def _validate_rules(exercise: Exercise) -> list[str]:
    lines, runs, place = [], expected(exercise).runs, Place(str(exercise.folder / DESCRIPTION))
    for check in exercise.checks:
        for row in check.rows:
            try:
                parse_formula(row, check.scenario)
            except ScenarioError as error:
                raise ScenarioError(f"in the check '{check.name}', the row '{row}': {error.message}", place) from None
        count = max(len(length) for run, lengths in runs.items() if run.check == check for length in lengths)
        lines.append(f"The check '{check.name}' has up to {plural(count, 'simulation')} of one length.")
        delayed = expected(exercise).delayed(check)
        if check.steps and not any(delayed.values()):
            lines.append(f"It has none that begins with a pause, so it tests little after stage {check.steps}.")
        elif check.steps and len(delayed) < LONGEST_PAUSE:
            lines.append(f"It has too many after a pause, so it tests little after stage {check.steps + len(delayed)}.")
    if not any(length for lengths in runs.values() for length in lengths):
        hint = "any contradiction would pass; raise 'steps', or loosen a scenario"
        raise ScenarioError("under the reference, no check has a simulation", place, hint)
    mark = compare_with_reference(exercise, str(exercise.reference))
    if mark.verdict != "passed":
        raise ScenarioError(f"the reference does not pass: {mark.summary}", Place(str(exercise.reference)))
    return [*lines, *filter(None, [mark.feedback]), "The reference passes."]


def _validate_scenario(exercise: Exercise, path: Path) -> list[str]:
    for file in (path, exercise.bare_skeleton):
        require_self_contained(load(file), Place(str(file)), file)
    reference = load(path)
    if (simulation := shortest_simulation(reference, exercise.steps)) is None:
        hint = f"any contradiction would pass; raise 'steps' in {DESCRIPTION}"
        raise ScenarioError(
            f"the reference has no simulation of {exercise.steps} steps or fewer", Place(str(path)), hint
        )
    lengths = f"its shortest simulation has {plural(simulation.steps, 'step')}, and answers are compared up to"
    return [*reference.warnings, f"The reference passes: {lengths} {exercise.steps}."]


def write_handout(exercise: Exercise, folder: Path, monitor: Monitor) -> None:
    """Writes the students' copy of a valid exercise, with stored results in place of the reference."""
    if folder.resolve() == exercise.folder.resolve() or any(folder.glob("reference.*")):
        raise ScenarioError(f"'{folder}' holds a reference", hint="name a new folder for the students' copy")
    if exercise.kind == "scenario":
        _require_labels(exercise)
    names = (DESCRIPTION, TASK, f"skeleton{KINDS[exercise.kind]}")
    files = {name: from_file(exercise.folder / name).text for name in names}
    if not re.search(r"(?mi)^name\s*:", files[DESCRIPTION]):  # The copy's folder may be called otherwise.
        files[DESCRIPTION] += f"\nname: {to_json(exercise.name)}\n"
    results = samples.as_results(exercise, monitor) if exercise.kind == "scenario" else expected(exercise).as_results()
    _write(folder, files | {RESULTS: results})


def _require_labels(exercise: Exercise) -> None:
    """Raises an error if a handout would give a rule away.

    The stored results name each rule by its label, and a rule without a label is named by its formula.
    """
    assert exercise.reference is not None
    reference = load(exercise.reference)
    for constraint in reference.constraints:
        try:
            is_a_formula = parse_formula(constraint.label.removesuffix("..."), reference) == constraint.formula
        except ScenarioError:
            is_a_formula = False
        if (is_a_formula or constraint.label.endswith("...")) and constraint.label not in exercise.skeleton:
            hint = "write 'its name: FORMULA', with the name that the task gives it"
            raise ScenarioError("without a label, the feedback would give this rule away", constraint.place, hint)


def _write(folder: Path, files: dict[str, str]) -> None:
    """Writes the files into the folder, or none of them if one would replace somebody's work."""
    for name, text in files.items():
        protect_work(folder / name, text, "remove the folder, or name another")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ScenarioError(write_failure(f"'{folder}'", error)) from None
    for name, text in files.items():
        write_file(folder / name, text)
