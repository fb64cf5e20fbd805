"""Which objects a picture holds still. Any that keep their relations to one another will do, but few look right."""

from collections.abc import Collection

from ...semantics.movers import movers
from ...semantics.simulation import Simulation, changed_objects
from .geometries import geometry_of


def scenery(simulation: Simulation, fixed: Collection[str] = ()) -> frozenset[str]:
    """Objects that never change their relations to one another, with as many of the `fixed` ones as possible."""
    changing = {together for step in simulation.transitions() for together in changed_objects(*step)}
    still: set[str] = set()
    for name in sorted(_steadiest_first(simulation, changing), key=lambda name: name not in fixed):
        if not any(name in together and still | {name} >= {*together} for together in changing):
            still.add(name)
    return frozenset(still)


def _steadiest_first(simulation: Simulation, changing: set[tuple[str, ...]]) -> list[str]:
    signature = simulation.stages[0].signature
    array, objects = signature.arrays[0], signature.objects
    geometry = geometry_of(array.calculus)
    if array.calculus.arity == 3:  # A ternary relation says where its last object lies.
        return list(objects)
    if geometry is None or geometry.kind != "boxes":
        moving = movers(simulation)
        return [*(name for name in objects if name not in moving), *reversed(moving)]
    # Furniture enters rooms, and not rooms furniture. Failing such evidence, people tend to list the scenery first.
    entered: set[tuple[str, ...]] = set()
    for stage in simulation.stages:
        for pair, word in geometry.relations(array, stage).items():
            if pair in changing and word in ("inside", "coveredby", "contains", "covers"):
                entered.add(pair if word in ("inside", "coveredby") else pair[::-1])
    visitors = {visitor for visitor, _ in entered}
    hosts = {host for _, host in entered}

    def restlessness(name: str) -> tuple[int, bool]:
        return (name in visitors) - (name in hosts), sum(name in pair for pair in changing) == len(objects) - 1

    return sorted(objects, key=restlessness)
