"""What stands on each branch of the graph of several simulations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...language.signature import EntryNumber
from ...semantics.simulation import Simulation
from ..forks import Branch, Forks, Leg, forks, legs_of
from ..subjects import Subject
from .captions import Remark
from .cast import Cast
from .palette import MUTED

MOST_IN_A_GRAPH = 5000  # Simulations.
_MOST_LINES = 12  # For one step.
_PAUSE = Remark(MUTED, "nothing changes")


class Line(NamedTuple):
    """One change. It is `telling` if not every branch from the same junction has it at the same place."""

    label: str  # Names the step, on its first line.
    remark: Remark
    telling: bool


@dataclass(frozen=True)
class Signposts:
    """The graph, with the lines of each of its branches."""

    forks: Forks
    lines: tuple[tuple[Line, ...], ...]


def signposts(simulations: Sequence[Simulation], cast: Cast, events_of: Sequence[EntryNumber] | None) -> Signposts:
    """The `cast` of any of them says what is told. With `events_of`, these are stories, and steps have no numbers."""
    graph = forks([legs_of(simulation, events_of) for simulation in simulations], cast.entries)
    legs = [leg for branch in graph.branches for leg in branch.legs]
    lively = [subject for subject in cast.subjects if len({subject.word(leg.after) for leg in legs}) > 1]
    said = [[_remarks(leg, lively, cast) for leg in branch.legs] for branch in graph.branches]
    siblings: dict[int, list[list[list[Remark]]]] = {}
    for branch, own in zip(graph.branches, said, strict=True):
        siblings.setdefault(branch.source, []).append(own)
    lines = (
        _lines(branch, own, siblings[branch.source], numbered=events_of is None)
        for branch, own in zip(graph.branches, said, strict=True)
    )
    return Signposts(graph, tuple(lines))


def _remarks(leg: Leg, subjects: Sequence[Subject], cast: Cast) -> list[Remark]:
    if leg.before is None:
        told = (subject for subject in subjects if not subject.goes_without_saying(leg.after))
        return [Remark(cast.ink(subject), str(subject), after=subject.word(leg.after) or "") for subject in told]
    remarks = [
        Remark(cast.ink(subject), str(subject), f"{words[0]} → " if words[0] else "", words[1])
        for subject in subjects
        if (words := subject.change(leg.before, leg.after))
    ] or [_PAUSE]
    return remarks if leg.loop_to is None else [*remarks, Remark(MUTED, f"back to stage {leg.loop_to}, for ever")]


def _lines(
    branch: Branch, own: list[list[Remark]], siblings: list[list[list[Remark]]], numbered: bool
) -> tuple[Line, ...]:
    lines: list[Line] = []
    for place, (leg, remarks) in enumerate(zip(branch.legs, own, strict=True)):
        telling = [r for r in remarks if any(r not in other[place] for other in siblings if place < len(other))]
        if leg.before is None:  # What all first stages share is in the storyboards.
            remarks = telling or [Remark(MUTED, "the first stage")]
        if len(remarks) > _MOST_LINES:
            kept = sorted(remarks, key=lambda remark: remark not in telling)[: _MOST_LINES - 1]
            remarks = [*kept, Remark(MUTED, f"and {len(remarks) - len(kept):,} more")]
        label = str(leg.number) if numbered else "•"
        if remarks == [_PAUSE] and place > 0 and own[place - 1] == [_PAUSE]:  # A long pause takes one line.
            lines[-1] = lines[-1]._replace(label=f"{lines[-1].label.partition('–')[0]}–{label}")
            continue
        lines += [Line("" if row else label, remark, remark in telling) for row, remark in enumerate(remarks)]
    return tuple(lines)
