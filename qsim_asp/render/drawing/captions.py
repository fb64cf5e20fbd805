"""What a picture says in words: how the scene begins, and what each step changes."""

from typing import NamedTuple

from .cast import Cast, Moment
from .palette import MUTED, Ink

_MOST = 12


class Remark(NamedTuple):
    ink: Ink
    subject: str
    before: str = ""
    after: str = ""


def captions(cast: Cast) -> dict[Moment, list[Remark]]:
    changing, stages = cast.changing(), cast.simulation.stages
    found = {}
    for moment in cast.moments:
        if moment.before is None:
            told = changing or cast.subjects
            told = [subject for subject in told if not cast.apart(subject, 0)] or told
            remarks = [Remark(cast.ink(s), str(s), "", cast.relation(s, 0)) for s in told]
        else:
            unseen = stages[moment.before] != stages[moment.stage]  # Under --project.
            remarks = [
                Remark(cast.ink(s), str(s), f"{cast.relation(s, moment.before)} → ", cast.relation(s, moment.stage))
                for s in changing
                if cast.changes(s, moment)
            ] or [Remark(MUTED, "only other pairs change" if unseen else "nothing changes")]
        if len(remarks) > _MOST:
            remarks[_MOST - 1 :] = [Remark(MUTED, f"and {len(remarks) - _MOST + 1:,} more")]
        found[moment] = remarks
    return found
