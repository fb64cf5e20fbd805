"""Words the captions of the panels: how the scene begins, and what each step changes."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...semantics.simulation import Stage
from ..subjects import Subject, action_phrase
from .figure import Figure, Moment
from .palette import MUTED, TEXT, Colour

MOST_LINES, _MOST_ACTIONS = 12, 4  # For one step.


class CaptionLine(NamedTuple):
    """One line of a caption, such as `piano / study`, `inside → ` and `coveredby`."""

    colour: Colour
    subject: str
    before: str = ""
    after: str = ""


PAUSE = CaptionLine(MUTED, "nothing changes")


def captions(figure: Figure) -> dict[Moment, list[CaptionLine]]:
    """Returns the lines of the caption for each moment."""
    changing, stages = figure.changing(), figure.simulation.stages

    def remarks(stage: int, before: int | None) -> list[CaptionLine]:
        if before is None:
            return _beginning(figure, changing)
        actions = figure.simulation.actions[before] if figure.simulation.actions else ()
        return [*action_lines(actions), *_step(figure, changing, stages[before], stages[stage])]

    return {moment: shortened(remarks(moment.stage, moment.before)) for moment in figure.moments}


def action_lines(actions: Sequence[str]) -> list[CaptionLine]:
    """Returns a line for each action that fits a step, or for the first few of many."""
    return shortened([CaptionLine(TEXT, action_phrase(label)) for label in actions], _MOST_ACTIONS, "more actions")


def value_lines(figure: Figure, subjects: Iterable[Subject], stage: Stage) -> list[CaptionLine]:
    """Returns a line for each subject that has a value at the stage."""
    return [CaptionLine(figure.colour(s), str(s), after=word) for s in subjects if (word := s.word(stage))]


def change_lines(figure: Figure, subjects: Iterable[Subject], before: Stage, after: Stage) -> list[CaptionLine]:
    """Returns a line for each subject that changes in a step."""
    lines = []
    for subject in subjects:
        if words := subject.change(before, after):
            old, new = words
            lines.append(CaptionLine(figure.colour(subject), str(subject), f"{old} → " if old else "", new))
    return lines


def _beginning(figure: Figure, changing: Sequence[Subject]) -> list[CaptionLine]:
    """Returns the first values of the entries that change later, leaving out disjoint regions if there are others."""
    first = figure.simulation.stages[0]
    subjects = [subject for subject in changing or figure.subjects.values() if not subject.goes_without_saying(first)]
    told = [subject for subject in subjects if not figure.apart(subject, 0)] or subjects
    return value_lines(figure, told, first)


def _step(figure: Figure, changing: Sequence[Subject], before: Stage, after: Stage) -> list[CaptionLine]:
    if before == after:
        return [PAUSE]
    # An entry that --project leaves out may have changed.
    others = "only other things change" if before.signature.variables else "only other pairs change"
    return change_lines(figure, changing, before, after) or [CaptionLine(MUTED, others)]


def shortened(lines: list[CaptionLine], most: int = MOST_LINES, more: str = "more") -> list[CaptionLine]:
    """Returns at most so many lines. If there were more, the last one says how many are left out."""
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], CaptionLine(MUTED, f"and {len(lines) - most + 1:,} {more}")]
