"""Which objects move. Relations alone do not say, so this is the reading with the most objects at rest."""

from .simulation import Simulation, changed_objects


def movers(simulation: Simulation) -> list[str]:
    """The objects that move, the busiest first. The others never change their relations to one another."""
    objects = simulation.stages[0].signature.objects
    changing: dict[str, set[tuple[str, ...]]] = {name: set() for name in objects}
    for before, after in simulation.transitions():
        for together in changed_objects(before, after):
            for name in together:
                changing[name].add(together)
    resting: set[str] = set()
    for name in sorted(objects, key=lambda name: (len(changing[name]), -objects.index(name))):
        if not any(resting >= {*together} - {name} for together in changing[name]):
            resting.add(name)
    return sorted((name for name in objects if name not in resting), key=lambda name: -len(changing[name]))
