"""States what is to be laid out for one array: its scenes, the steps between them, and the shapes that they share."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from ...language.entries import Array
from ...semantics.simulation import Simulation
from ..scenery import Hold, holds
from .geometries import Geometry, Relations, Scene

Item = TypeVar("Item", bound=Hashable)


class End(NamedTuple):
    """One coordinate of a shape: its `slot` is its index in the shape.

    Where several scenes share the shape, `scene` is one of them. For scenery it is None, as all scenes share it.
    """

    scene: int | None
    name: str
    slot: int


@dataclass(frozen=True)
class LayoutProblem:
    """What is to be laid out. A scene is known by its index in `scenes`."""

    geometry: Geometry
    objects: tuple[str, ...]
    scenery: frozenset[str]
    scenes: tuple[Relations, ...]
    present: tuple[tuple[str, ...], ...]  # For each scene, the objects in it. Scenery is in all.
    steps: tuple[tuple[int, int], ...]  # Which scene follows which.
    widths: Mapping[str, float]  # How much room each object's label takes.
    anchored: frozenset[str] = frozenset()  # The movers under `still`. They rather change their size than their place.
    holds: tuple[Hold, ...] = ()  # Between scenes, and only of movers.
    # For a scene and a mover whose shape other scenes share: the one of those scenes that stands for them all.
    places: Mapping[tuple[int, str], int] = field(default_factory=dict)
    given: Mapping[int, Scene] = field(default_factory=dict)  # The scenes whose shapes are settled already.

    @cached_property
    def keys(self) -> list[Hashable]:
        """For each scene, a value that is equal for the scenes of any problem with the same objects and relations."""
        return [(names, tuple(scene.values())) for names, scene in zip(self.present, self.scenes, strict=True)]

    def end(self, scene: int, name: str, slot: int) -> End:
        return End(None if name in self.scenery else self.places.get((scene, name), scene), name, slot)

    def changed(self, t: int, u: int) -> list[tuple[str, ...]]:
        """Returns the pairs or triples whose relations differ between two scenes."""
        return [objects for objects, word in self.scenes[t].items() if self.scenes[u].get(objects, word) != word]

    def holding(self, wanted: Iterable[Hold]) -> "LayoutProblem":
        """Returns the problem in which the two scenes of each hold share the mover's shape.

        A hold is left out if it would leave a changed relation with none of its objects free to move.
        """
        staying: dict[frozenset[int], set[str]] = {}
        kept = []
        for name, t, u in wanted:
            still = staying.setdefault(frozenset((t, u)), set(self.scenery))
            if not any(name in objects and still | {name} >= {*objects} for objects in self.changed(t, u)):
                still.add(name)
                kept.append([(t, name), (u, name)])
        return replace(self, places={shape: scene for shape, (scene, _) in leaders(kept).items()})

    def idle(self, t: int, u: int) -> set[str]:
        """Returns the movers that have no cause to move in a step.

        An object clearly moves if it changes a relation to the scenery, or to a mover that is held. Another has cause
        to move if it changes a relation in which no object clearly moves. So it has if it meets one that clearly moves,
        both before and after the step, since that may be carrying it.
        """
        held = {name for name, *step in self.holds if step == [t, u]}
        causes = [{*objects} - self.scenery - held or {*objects} for objects in self.changed(t, u)]
        moving = {name for cause in causes if len(cause) == 1 for name in cause}
        perhaps = {name for cause in causes if moving.isdisjoint(cause) for name in cause}
        for objects, word in self.scenes[t].items():
            if word == "meet" == self.scenes[u].get(objects) and not moving.isdisjoint(objects):
                perhaps |= {*objects} - held
        return set(self.objects) - self.scenery - moving - perhaps


def layout_problem(
    simulation: Simulation, array: Array, geometry: Geometry, scenery: frozenset[str], widths: Mapping[str, float]
) -> tuple[LayoutProblem, list[int]]:
    """Returns the problem of laying out an array, and the number of the scene that shows each stage.

    A stage that recurs is one scene, and so looks the same each time. But where movers are held, the same relations
    may come about in another place. Then only consecutive stages are one scene.
    """
    stages = [
        (tuple(filter(stage.is_present, array.objects)), tuple(geometry.relations(array, stage).items()))
        for stage in simulation.stages
    ]
    objects = tuple(name for name in array.objects if any(name in names for names, _ in stages))
    wanted = [hold for hold in holds(simulation) if hold.name in objects and hold.name not in scenery]
    if wanted:
        numbers = [number for number, (_, run) in enumerate(groupby(stages)) for _ in run]
        if simulation.loop_to is not None and stages[-1] == stages[simulation.loop_to]:
            numbers = [numbers[simulation.loop_to] if number == numbers[-1] else number for number in numbers]
    else:
        first = {stage: number for number, stage in enumerate(dict.fromkeys(stages))}
        numbers = [first[stage] for stage in stages]
    distinct = dict(zip(numbers, stages, strict=True)).values()
    path = numbers if simulation.loop_to is None else [*numbers, numbers[simulation.loop_to]]
    between_scenes = (Hold(name, numbers[t], numbers[u]) for name, t, u in wanted if numbers[t] != numbers[u])
    problem = LayoutProblem(
        geometry,
        objects,
        scenery,
        scenes=tuple(dict(relations) for _, relations in distinct),
        present=tuple(names for names, _ in distinct),
        steps=tuple(dict.fromkeys((t, u) for t, u in pairwise(path) if t != u)),
        widths=widths,
        anchored=frozenset(simulation.stages[0].signature.hints.still).intersection(objects) - scenery,
        holds=tuple(dict.fromkeys(between_scenes)),
    )
    return problem.holding(problem.holds), numbers


def leaders(groups: Iterable[Sequence[Item]]) -> dict[Item, Item]:
    """Merges the groups that overlap, and returns for each item the one that stands for its merged group."""
    merged: dict[Item, list[Item]] = {}
    for group in groups:
        first = merged.setdefault(group[0], [group[0]])
        for item in group[1:]:
            if (second := merged.setdefault(item, [item])) is not first:
                if len(second) > len(first):
                    first, second = second, first
                first += second
                merged |= dict.fromkeys(second, first)
    return {item: group[0] for item, group in merged.items()}
