"""Decides what all the panels of a simulation's picture share: the scenery, the colours, and what captions name."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...language.entries import Array
from ...language.recording import Recording
from ...language.signature import EntryNumber, Signature
from ...semantics.frame_matching import UNOBSERVED, remarks
from ...semantics.simulation import Simulation, switched
from ..layout.arrays import EarlierLayouts
from ..layout.geometries import geometry_of
from ..scenery import hinted_scenery
from ..subjects import Subject, mover_first, subjects
from .palette import HUES, Colour, colours


class Moment(NamedTuple):
    """What one panel shows: a stage, and the stage from which a step has just led to it.

    A looping simulation has one more moment than stages, for its step back.
    """

    stage: int
    before: int | None
    remark: str = ""  # In an explanation: its frames, or that it is inferred.

    @property
    def returns(self) -> bool:
        """Returns whether this is the step back of a loop."""
        return self.before is not None and self.stage <= self.before

    @property
    def title(self) -> str:
        if self.returns:
            return f"Back to stage {self.stage}, for ever"
        return f"Stage {self.stage}: {self.remark}" if self.remark else f"Stage {self.stage}"

    @property
    def is_unobserved(self) -> bool:
        return self.remark in UNOBSERVED


@dataclass(frozen=True)
class Figure:
    """A simulation, with the choices that all its panels share."""

    simulation: Simulation
    objects: tuple[str, ...]
    scenery: frozenset[str]
    colours: Mapping[str, Colour]
    subjects: Mapping[EntryNumber, Subject]  # The entries that captions name.
    moments: tuple[Moment, ...]
    recording: Recording | None = None
    earlier: EarlierLayouts | None = None

    def of(self, array: Array) -> "Figure":
        """Returns the figure with only those objects of the array that are ever present."""
        stages = self.simulation.stages
        objects = tuple(name for name in array.objects if any(stage.is_present(name) for stage in stages))
        return replace(self, objects=objects, scenery=self.scenery.intersection(objects))

    @property
    def movers(self) -> list[str]:
        return [name for name in self.objects if name not in self.scenery]

    def word(self, subject: Subject, stage: int) -> str | None:
        """Returns the name of the subject's value at a stage, or None if it has none."""
        return subject.word(self.simulation.stages[stage])

    def changes(self, subject: Subject, moment: Moment) -> bool:
        before = moment.stage if moment.before is None else moment.before
        return self.word(subject, before) != self.word(subject, moment.stage)

    def changing(self) -> list[Subject]:
        """Returns the subjects that change in some step."""
        return [s for s in self.subjects.values() if any(self.changes(s, moment) for moment in self.moments)]

    def colour(self, subject: Subject) -> Colour:
        """Returns the colour of the object that the subject is about. A variable without an object has its own."""
        if not subject.objects:
            names = [variable.name for variable in self.simulation.stages[0].signature.variables]
            # From the back, as objects take them from the front.
            return HUES[-1 - names.index(subject.owner.name) % len(HUES)]
        is_ternary = isinstance(subject.owner, Array) and not subject.is_pair
        return self.colours[subject.objects[-1 if is_ternary else 0]]

    def apart(self, subject: Subject, stage: int) -> bool:
        """Returns whether the subject is a pair of disjoint regions, which is too common to be worth a caption."""
        geometry = geometry_of(subject.owner.calculus) if isinstance(subject.owner, Array) else None
        word = self.word(subject, stage)
        return (
            geometry is not None and word is not None and geometry.words[subject.owner.values.index(word)] == "disjoint"
        )


def figure_of(
    simulation: Simulation,
    fixed: Collection[str] = (),
    entries: Collection[int] | None = None,
    recording: Recording | None = None,
    earlier: EarlierLayouts | None = None,
) -> Figure:
    """Returns the figure of a simulation.

    The `fixed` objects are preferred as scenery. Captions name only the given `entries`, or all. If the simulation
    explains a `recording` of tracks, only objects that never moved in it are scenery. Figures that are given the
    same `earlier`, which is empty at first, reuse one another's shapes where their simulations share most stages.
    """
    signature, still = simulation.stages[0].signature, hinted_scenery(simulation, fixed)
    if recording and len(simulation.frames or ()) != len(recording.frames):
        recording = None  # The simulation explains another recording.
    if recording and recording.boxes:
        places = ((name, {boxes.get(name) for boxes in recording.boxes}) for name in still)
        still = frozenset(name for name, boxes in places if len(boxes) == 1 and None not in boxes)
    told = caption_subjects(signature, entries, still)
    moments = [Moment(n, n - 1 if n else None, remark) for n, remark in enumerate(remarks(simulation, recording))]
    if simulation.loop_to is not None:
        moments.append(Moment(simulation.loop_to, len(moments) - 1))
    # Those that are meant to move come first, so that they have the same colours in every simulation.
    coloured = [name for name in signature.objects if signature.hints.still and name not in signature.hints.still]
    coloured += signature.hints.grid.x.groups[0] if signature.hints.grid else ()
    coloured += [*(name for name in signature.objects if name not in still), *overlapping_scenery(simulation, still)]
    coloured += [
        name for step in simulation.transitions() for e in switched(*step) for name in signature.entries[e].objects[:1]
    ]
    palette = colours(tuple(signature.indices), dict.fromkeys(coloured))
    return Figure(simulation, signature.objects, still, palette, told, tuple(moments), recording, earlier)


def caption_subjects(
    signature: Signature, entries: Collection[EntryNumber] | None, still: frozenset[str]
) -> dict[EntryNumber, Subject]:
    """Returns the subjects of the given entries, or of all, with the relations of movers first.

    A pair has its mover first. A triple has its mover last, since a ternary relation says where its last object lies.
    """

    def turned(objects: tuple[str, ...]) -> tuple[str, ...]:
        if len(objects) == 2:
            return mover_first(objects, still)
        return tuple(sorted(objects, key=lambda name: name not in still))

    return subjects(signature, entries, turned, lambda name: (name in still, signature.position[name]))


def overlapping_scenery(simulation: Simulation, still: frozenset[str]) -> list[str]:
    """Returns the scenery that lies in or across other scenery. It gets colours, as grey would not tell it apart."""
    first = simulation.stages[0]
    found: list[str] = []
    for array in first.signature.arrays:
        geometry = geometry_of(array.calculus)
        if geometry is None:
            continue
        for pair, word in geometry.relations(array, first).items():
            if still.issuperset(pair):
                match word:
                    case "overlap":
                        found += pair
                    case "inside" | "coveredby":
                        found.append(pair[0])
                    case "contains" | "covers":
                        found.append(pair[1])
    return list(dict.fromkeys(found))
