"""A simulation as a story: how it begins, and what changes in each step."""

from collections import Counter
from collections.abc import Collection, Iterator

from ..pictures.scenery import scenery
from ..pictures.subjects import Subject, mover_first
from ..semantics.simulation import Simulation, Stage
from ..sources.errors import columns
from .columns import labelled, padded, wrapped


def subjects(simulation: Simulation, fixed: Collection[str]) -> dict[int, Subject]:
    """By entry, in the order in which to tell them."""
    signature = simulation.stages[0].signature
    still = scenery(simulation, fixed)
    found = {}
    for index, (array, objects) in enumerate(signature.entries):
        found[index] = Subject(array, mover_first(objects, still), f"{array.name}: " if signature.arrays[1:] else "")
    return dict(sorted(found.items(), key=lambda item: signature.position[item[1].objects[0]]))


def story(simulation: Simulation, fixed: Collection[str] = (), entries: Collection[int] | None = None) -> str:
    """Tells of the given entries, or of all. The `fixed` objects are taken to stand still."""
    told = {entry: s for entry, s in subjects(simulation, fixed).items() if entries is None or entry in entries}
    steps = [(before, after, set(before.differences(after))) for before, after in simulation.transitions()]
    changing = {entry: s for entry, s in told.items() if any(entry in changed for _, _, changed in steps)}
    still = [subject for entry, subject in told.items() if entry not in changing]
    first = simulation.stages[0]
    lines = list(_scene(first, list(changing.values()), still))
    width = max((columns(str(subject)) for subject in changing.values()), default=0) + 4
    for number, (before, after, changed) in enumerate(steps, 1):
        changes = [
            f"{padded(str(subject), width)}{subject.relation(before)} -> {subject.relation(after)}"
            for entry, subject in changing.items()
            if entry in changed
        ] or ["nothing changes"]
        if number == len(simulation.stages):
            changes.append(f"back to stage {simulation.loop_to}, and round again for ever")
        lines += labelled(f"step {number}", changes)
    return "\n".join(lines) + "\n"


def _scene(first: Stage, changing: list[Subject], still: list[Subject]) -> Iterator[str]:
    if not changing:
        yield from labelled("stage 0", wrapped([subject.state(first) for subject in still] or ["a single object"]))
        return
    # In a scene of regions, most pairs are disjoint. Saying that once leaves what matters in plain sight.
    everything = [*changing, *still]
    usual, count = Counter((subject.prefix, subject.relation(first)) for subject in everything).most_common(1)[0]
    calculus = next(subject.array.calculus for subject in everything if subject.prefix == usual[0])
    symmetric = calculus.arity == 2 and calculus.converse[index := calculus.relations.index(usual[1])] == index
    summarised = symmetric and count > 3
    for label, group in (("always", still), ("stage 0", changing)):
        states = [s.state(first) for s in group if not summarised or (s.prefix, s.relation(first)) != usual]
        if summarised and label == "stage 0":
            states.append(f"{usual[0]}all other pairs {usual[1]}")
        yield from labelled(label, wrapped(states))
