"""Grades one submission."""

from contextlib import suppress
from dataclasses import replace

import yaml

from ..solver.rules.comments import code_of
from ..sources.errors import ScenarioError
from ..sources.limits import StoppedError
from ..sources.text import from_file
from . import rules, scenarios
from .exercises import Exercise
from .marks import Mark

_MOST_WARNINGS = 5


def grade(exercise: Exercise, file: str) -> Mark:
    with suppress(ScenarioError):  # The comparison reports a file that cannot be read.
        if _work_in(from_file(file).text, exercise) <= _work_in(exercise.skeleton, exercise):
            feedback = "The file has nothing that the skeleton does not have. Did you save your work?"
            return Mark(file, "failed", "not attempted", feedback, 0, len(exercise.checks) or 2)
    return compared(exercise, file)


def compared(exercise: Exercise, file: str) -> Mark:
    warnings: dict[str, None] = {}  # Every check repeats them.
    try:
        compare = scenarios.grade if exercise.kind == "scenario" else rules.grade
        mark = compare(exercise, file, warnings.setdefault)
    except ScenarioError as error:
        summary = f"line {error.line}: {error.message}" if error.line else error.message
        mark = Mark(file, "error", summary, str(error))
    except StoppedError as cause:
        mark = Mark(file, "stopped", str(cause))
    paragraphs = [*list(warnings)[:_MOST_WARNINGS], mark.feedback]
    return replace(mark, feedback="\n\n".join(filter(None, paragraphs)))


def _work_in(text: str, exercise: Exercise) -> set[str]:
    """All that the text says, without its comments and its layout; or nothing. To delete a rule is work too."""
    if exercise.kind != "scenario":
        statements = ["".join(part.split()) for part in code_of(text).split(".")]
        said = [part for part in statements if part and not part.startswith(("#program", "#defined"))]
    else:
        try:
            said = [token.value for token in yaml.scan(text) if isinstance(token, yaml.ScalarToken)]
        except yaml.YAMLError:
            said = [text]
    return {"\n".join(said)} if said else set()
