"""Who is in a simulation's picture, and the moments at which it shows them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...semantics.simulation import Simulation
from ..layout.geometries import geometry_of
from ..scenery import scenery
from ..subjects import Subject, mover_first
from .palette import Ink, inks


class Moment(NamedTuple):
    """A stage, and the one from which a step has just led to it. A loop has one more moment: its way back."""

    stage: int
    before: int | None

    @property
    def returns(self) -> bool:
        return self.before is not None and self.stage <= self.before

    @property
    def title(self) -> str:
        return f"Back to stage {self.stage}, for ever" if self.returns else f"Stage {self.stage}"


@dataclass(frozen=True)
class Cast:
    """A simulation, with the choices that all its panels share."""

    simulation: Simulation
    scenery: frozenset[str]
    inks: Mapping[str, Ink]
    subjects: tuple[Subject, ...]  # The entries that captions tell of.
    moments: tuple[Moment, ...]

    @property
    def objects(self) -> tuple[str, ...]:
        return self.simulation.stages[0].signature.objects

    @property
    def movers(self) -> list[str]:
        return [name for name in self.objects if name not in self.scenery]

    def relation(self, subject: Subject, stage: int) -> str:
        return subject.relation(self.simulation.stages[stage])

    def changes(self, subject: Subject, moment: Moment) -> bool:
        before = moment.stage if moment.before is None else moment.before
        return self.relation(subject, before) != self.relation(subject, moment.stage)

    def changing(self) -> list[Subject]:
        return [s for s in self.subjects if any(self.changes(s, moment) for moment in self.moments)]

    def ink(self, subject: Subject) -> Ink:
        return self.inks[subject.objects[0 if len(subject.objects) == 2 else -1]]

    def apart(self, subject: Subject, stage: int) -> bool:
        """Whether two regions are disjoint, which is too common to be worth a word."""
        geometry = geometry_of(subject.array.calculus)
        relation = self.simulation.stages[stage].relation(subject.array, subject.objects)
        return geometry is not None and geometry.words[relation] == "disjoint"


def cast(simulation: Simulation, fixed: Collection[str] = (), entries: Collection[int] | None = None) -> Cast:
    signature, still = simulation.stages[0].signature, scenery(simulation, fixed)
    subjects = []
    for index, (array, objects) in enumerate(signature.entries):
        if entries is None or index in entries:
            prefix = f"{array.name}: " if len(signature.arrays) > 1 else ""
            subjects.append(Subject(array, _as_told(objects, still), prefix))
    subjects.sort(key=lambda subject: (subject.objects[0] in still, signature.position[subject.objects[0]]))
    moments = [Moment(number, number - 1 if number else None) for number in range(len(simulation.stages))]
    if simulation.loop_to is not None:
        moments.append(Moment(simulation.loop_to, len(moments) - 1))
    coloured = [*(name for name in signature.objects if name not in still), *_entangled(simulation, still)]
    return Cast(simulation, still, inks(signature.objects, coloured), tuple(subjects), tuple(moments))


def _as_told(objects: tuple[str, ...], still: frozenset[str]) -> tuple[str, ...]:
    """A pair has its mover first. A ternary relation says where its last object lies, so the mover goes there."""
    if len(objects) == 2:
        return mover_first(objects, still)
    return tuple(sorted(objects, key=lambda name: name not in still))


def _entangled(simulation: Simulation, still: frozenset[str]) -> list[str]:
    """Scenery that lies in or across other scenery. All in grey, it could not be told apart."""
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
