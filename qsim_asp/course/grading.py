"""Grades one submission."""

from dataclasses import replace

from ..sources.errors import ScenarioError
from ..sources.limits import StoppedError
from . import encodings, scenarios
from .exercises import EncodingExercise, Exercise
from .marks import Mark

_MOST_WARNINGS = 5


def grade(exercise: Exercise, file: str) -> Mark:
    warnings: dict[str, None] = {}  # Every case repeats them.
    try:
        if isinstance(exercise, EncodingExercise):
            mark = encodings.grade(exercise, file, warnings.setdefault)
        else:
            mark = scenarios.grade(exercise, file, warnings.setdefault)
    except ScenarioError as error:
        summary = f"line {error.line}: {error.message}" if error.line else error.message
        mark = Mark(file, "error", summary, str(error))
    except StoppedError as cause:
        mark = Mark(file, "stopped", str(cause))
    paragraphs = [*list(warnings)[:_MOST_WARNINGS], mark.feedback]
    return replace(mark, feedback="\n\n".join(filter(None, paragraphs)))
