"""Leaves out the conflicts between two features that follow from a chain of others.

Among fixed buoys, a ship that is west of one is west of all to the east of it. Saying that of the next is enough.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache

from ..calculi.calculus import Calculus, RelationSet
from ..language.entries import ValueSet

Pair = tuple[int, int]
Side = tuple[Pair, RelationSet]  # That a pair has a feature.
Conflict = tuple[Side, Side]


def essential(calculus: Calculus, domains: Mapping[Pair, ValueSet], conflicts: Iterable[Conflict]) -> list[Conflict]:
    """A conflict is dropped only while the two that imply it are kept, so the rest always say the same."""
    everything, features = calculus.everything, sorted(calculus.features)
    unique = list(dict.fromkeys(conflicts))
    rivals: dict[Side, set[Side]] = defaultdict(set)
    for one, other in unique:
        rivals[one].add(other)
        rivals[other].add(one)

    @cache
    def left_by(side: Side) -> frozenset[Side]:
        """What the pair has if it lacks the feature."""
        pair, feature = side
        return frozenset((pair, x) for x in features if not domains[pair] & everything & ~feature & ~x)

    def detours(conflict: Conflict) -> int:
        one, other = conflict
        return sum(1 for side in rivals[one] if side != other and not (left_by(side) - {one}).isdisjoint(rivals[other]))

    counts = {conflict: detours(conflict) for conflict in unique}
    for one, other in sorted(unique, key=counts.__getitem__, reverse=True):
        if counts[one, other] and detours((one, other)):
            rivals[one].discard(other)
            rivals[other].discard(one)
    return [(one, other) for one, other in unique if other in rivals[one]]
