"""Chooses the scenery: the objects that a picture keeps still. All others are called movers.

Relations alone do not say who moves. Any objects that keep their relations to one another could be the scenery.
The scenario may say more, under `picture` and in the `moves` of its actions. Then a mover is held still in some steps.
"""

from collections import Counter
from collections.abc import Collection
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from ..language.entries import no_value
from ..language.formulas import split_label
from ..semantics.simulation import Simulation, changed_objects

_WITHIN = ("inside", "coveredby", "NTPP", "TPP", "PP")


class Hold(NamedTuple):
    """The wish that an object has the same shape and place before and after a step."""

    name: str
    before: int
    after: int


def scenery(simulation: Simulation, fixed: Collection[str] = ()) -> frozenset[str]:
    """Returns objects that are always present and keep their relations to one another.

    They are chosen greedily, the `fixed` ones first.
    """
    changing = _changing(simulation)
    return _greedily(simulation, sorted(_steadiest_first(simulation, changing), key=lambda n: n not in fixed), changing)


def hinted_scenery(simulation: Simulation, fixed: Collection[str] = ()) -> frozenset[str]:
    """Returns the scenery as `scenery` does, but follows the scenario's hints for drawing.

    The objects under `still` are chosen first, and then those that no action moves. No other object is chosen if one
    of those would then have to move in its place.
    """
    changing, named, moved = _changing(simulation), _named_still(simulation), _moved_by_actions(simulation)
    changes = [_changing(Simulation(step)) for step in simulation.transitions()] if any(moved) else []
    causes = [{*together}.difference(named) for together in changing]
    causes += [{*together} & (some or set()) for step, some in zip(changes, moved, strict=False) for together in step]
    must_move = {name for cause in causes if len(cause) == 1 for name in cause}
    ever_moved = {name for some in moved for name in some or ()}
    others = [name for name in _steadiest_first(simulation, changing) if name not in must_move]
    others.sort(key=lambda name: (name in ever_moved, name not in fixed))
    return _greedily(simulation, [*named, *others], changing)


def holds(simulation: Simulation) -> list[Hold]:
    """Returns the holds that the scenario asks for, the more important ones first. The relations may not allow all.

    An object under `still` is held in every step, and any object in a step whose actions do not move it.
    """
    stages = simulation.stages
    steps = list(pairwise([*range(len(stages)), *([] if simulation.loop_to is None else [simulation.loop_to])]))
    found = [Hold(name, *step) for name in _named_still(simulation) for step in steps]
    for step, moved in zip(steps, _moved_by_actions(simulation), strict=True):
        if moved is not None:
            found += [Hold(name, *step) for name in stages[0].signature.objects if name not in moved]
    return [Hold(name, t, u) for name, t, u in found if stages[t].is_present(name) and stages[u].is_present(name)]


def _moved_by_actions(simulation: Simulation) -> list[set[str] | None]:
    """Returns for each step the objects that some action which fits it moves, or None if the actions do not say."""
    moves = simulation.stages[0].signature.hints.moves
    if not moves or simulation.actions is None:
        return [None] * simulation.steps

    def moved_by(labels: tuple[str, ...]) -> set[str] | None:
        actions = list(map(split_label, labels))
        if not actions or any(name not in moves for name, _ in actions):  # A stored result may name any action.
            return None
        found: set[str] = set()
        for name, arguments in actions:
            binding = dict(zip(moves[name].parameters, arguments, strict=False))
            found.update(binding.get(word, word) for word in moves[name].moved)
        return found

    return list(map(moved_by, simulation.actions))


def _named_still(simulation: Simulation) -> list[str]:
    """Returns the objects under `still` in their order, except that a region comes before those that it lies in.

    So a forest shrinks away from a lake, and the lake does not leave the forest.
    """
    signature = simulation.stages[0].signature
    named = signature.hints.still
    contents: dict[str, set[str]] = {name: set() for name in named}
    for array in (array for array in signature.arrays if array.calculus.arity == 2):
        within = {array.calculus.find(word) for word in _WITHIN} - {None}
        for part, whole in permutations((name for name in named if within and name in array.objects), 2):
            values = {stage.value(array, (part, whole)) for stage in simulation.stages}
            if len(values) > 1 and values & within:
                contents[whole].add(part)
    return sorted(named, key=lambda name: len(contents[name]))


def _changing(simulation: Simulation) -> set[tuple[str, ...]]:
    """Returns the pairs and triples whose relations change in some step."""
    changing = {together for step in simulation.transitions() for together in changed_objects(*step)}
    return changing | _sometimes_coinciding(simulation)


def _greedily(simulation: Simulation, candidates: list[str], changing: set[tuple[str, ...]]) -> frozenset[str]:
    """Returns each candidate that is always present, and keeps its relations to those that were taken before it."""
    still: set[str] = set()
    for name in candidates:
        lasts = all(stage.is_present(name) for stage in simulation.stages)
        if lasts and not any(name in together and still | {name} >= {*together} for together in changing):
            still.add(name)
    return frozenset(still)


def _sometimes_coinciding(simulation: Simulation) -> set[tuple[str, ...]]:
    """Returns the pairs of a ternary array that coincide at some stages only. Q[a, a, b] says whether they do."""
    return {
        (a, b)
        for array in simulation.stages[0].signature.arrays
        if array.calculus.arity == 3
        for a, b in combinations(array.objects, 2)
        if len({stage.value(array, (a, a, b)) for stage in simulation.stages} - {no_value(array)}) > 1
    }


def _steadiest_first(simulation: Simulation, changing: set[tuple[str, ...]]) -> list[str]:
    """Returns all objects, those that are most likely meant to stand still first."""
    signature = simulation.stages[0].signature
    objects = signature.objects
    if not signature.arrays or signature.arrays[0].calculus.arity == 3:  # There the last object is the one that moves.
        return list(objects)
    array = signature.arrays[0]
    partners = Counter(name for together in changing for name in together)
    within = {array.calculus.find(word) for word in _WITHIN} - {None}
    if not within:  # Of two objects with equally many changes, the one listed first is taken to move.
        return sorted(objects, key=lambda name: (partners[name], -signature.position[name]))
    # Furniture enters rooms, and not rooms furniture. Failing such evidence, people tend to list the scenery first.
    entered = {
        order
        for pair in changing
        if len(pair) == 2 and {*pair} <= {*array.objects}
        for order in (pair, pair[::-1])
        if any(stage.value(array, order) in within for stage in simulation.stages)
    }
    visitors, hosts = {visitor for visitor, _ in entered}, {host for _, host in entered}

    def mobility(name: str) -> tuple[int, bool]:
        role = 1 if name in visitors - hosts else -1 if name in hosts - visitors else 0
        return role, partners[name] == len(objects) - 1

    return sorted(objects, key=mobility)
