"""Tells an attempt from an empty file or the skeleton, whatever their comments and layout."""

import yaml

from ..solver.rules.comments import code_of
from .exercises import Exercise


def _work_in(text: str, exercise: Exercise) -> tuple[str, ...]:
    if exercise.kind != "scenario":
        statements = (" ".join(part.split()) for part in code_of(text).split("."))
        return tuple(part for part in statements if part and not part.startswith(("#program", "#defined")))
    try:
        return tuple(token.value for token in yaml.scan(text) if isinstance(token, yaml.ScalarToken))
    except yaml.YAMLError:
        return (text,)


def is_attempted(text: str, exercise: Exercise) -> bool:
    return _work_in(text, exercise) not in ((), _work_in(exercise.skeleton, exercise))
