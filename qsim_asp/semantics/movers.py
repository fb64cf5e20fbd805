"""Which objects move. Relations alone do not say, so this is the reading with the most objects at rest."""

from collections import Counter

from .simulation import Simulation, changed_objects

_WITHIN, _AROUND = ("inside", "coveredby", "during"), ("contains", "covers")


def movers(simulation: Simulation) -> list[str]:
    """The objects that move, the busiest first. The others never change their relations to one another."""
    first = simulation.stages[0]
    objects = first.signature.objects
    changing: dict[str, set[tuple[str, ...]]] = {name: set() for name in objects}
    for before, after in simulation.transitions():
        for together in changed_objects(before, after):
            for name in together:
                changing[name].add(together)
    # Of two equally busy objects, the one that holds the other is more likely the room than the furniture.
    holding = Counter(
        entry.objects[name in _WITHIN]
        for entry, name in zip(first.signature.entries, first.as_dict().values(), strict=True)
        if name in _WITHIN + _AROUND and len(entry.objects) == 2
    )
    resting: set[str] = set()
    for name in sorted(objects, key=lambda name: (len(changing[name]), -holding[name], -objects.index(name))):
        if not any(resting >= {*together} - {name} for together in changing[name]):
            resting.add(name)
    return sorted((name for name in objects if name not in resting), key=lambda name: -len(changing[name]))
