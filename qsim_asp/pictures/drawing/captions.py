"""What a picture says in words: how the scene begins, and what each step changes."""

from collections.abc import Sequence
from typing import NamedTuple

from ..subjects import Subject
from .cast import Cast, Moment
from .palette import MUTED, Ink

_MOST = 12


class Remark(NamedTuple):
    """One line of a caption."""

    ink: Ink
    subject: str
    before: str = ""
    after: str = ""


def captions(cast: Cast) -> dict[Moment, list[Remark]]:
    changing = cast.changing()

    def remarks(stage: int, before: int | None) -> list[Remark]:
        return _beginning(cast, changing) if before is None else _step(cast, changing, before, stage)

    return {moment: _shortened(remarks(*moment)) for moment in cast.moments}


def _beginning(cast: Cast, changing: Sequence[Subject]) -> list[Remark]:
    subjects = changing or cast.subjects
    told = [subject for subject in subjects if not cast.apart(subject, 0)] or subjects
    return [Remark(cast.ink(subject), str(subject), after=cast.relation(subject, 0)) for subject in told]


def _step(cast: Cast, changing: Sequence[Subject], before: int, after: int) -> list[Remark]:
    remarks = []
    for subject in changing:
        old, new = cast.relation(subject, before), cast.relation(subject, after)
        if old != new:
            remarks.append(Remark(cast.ink(subject), str(subject), f"{old} → ", new))
    unseen = cast.simulation.stages[before] != cast.simulation.stages[after]  # Under --project.
    return remarks or [Remark(MUTED, "only other pairs change" if unseen else "nothing changes")]


def _shortened(remarks: list[Remark]) -> list[Remark]:
    if len(remarks) <= _MOST:
        return remarks
    return [*remarks[: _MOST - 1], Remark(MUTED, f"and {len(remarks) - _MOST + 1:,} more")]
