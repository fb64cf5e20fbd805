"""Maximal tractable subclasses of the built-in calculi, computed from their definitions.

Path consistency decides a network whose domains all lie in such a class.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product

from .calculus import Calculus, RelationSet, mask_of

# Ligozat's lattices. Along an axis, even coordinates are open stretches and odd ones are the points between them.
# An interval relation says where the first interval's start, and its end, lie on the second.
LATTICES: dict[str, dict[str, tuple[int, ...]]] = {
    "point": {"less": (0,), "equal": (1,), "greater": (2,)},
    "cardinal": {
        "NW": (0, 2), "N":  (1, 2), "NE": (2, 2),
        "W":  (0, 1), "EQ": (1, 1), "E":  (2, 1),
        "SW": (0, 0), "S":  (1, 0), "SE": (2, 0),
    },
    "allen": {
        "contains": (0, 4), "startedby": (1, 4), "overlappedby": (2, 4), "metby": (3, 4), "after": (4, 4),
        "finishedby": (0, 3), "equals": (1, 3), "finishes": (2, 3),
        "overlaps": (0, 2), "starts": (1, 2), "during": (2, 2),
        "meets": (0, 1),
        "before": (0, 0),
    },
}  # fmt: skip


def subclass(calculus: Calculus) -> frozenset[RelationSet]:
    """The class of a built-in calculus, with the empty relation. Empty where we know of none."""
    if calculus.name in LATTICES:
        return frozenset(_preconvex([LATTICES[calculus.name][name] for name in calculus.relations]))
    left_out = {"rcc8": _outside_h8, "rcc5": _part_or_whole}.get(calculus.name)
    if left_out is None:
        return frozenset()
    return frozenset(mask for mask in range(calculus.everything + 1) if not left_out(set(calculus.names(mask))))


def _part_or_whole(relation: set[str]) -> bool:
    """Either region may be a proper part of the other, yet they may not overlap partially."""
    return "overlap" not in relation and bool(relation & {"coveredby", "inside"} and relation & {"covers", "contains"})


def _outside_h8(relation: set[str]) -> bool:
    """The sets that Renz and Nebel's class leaves out."""
    return _part_or_whole(relation) or any(
        relation - {"disjoint"} == {"meet", deep, "equal"} or ({"equal", deep} <= relation and tangent not in relation)
        for tangent, deep in (("coveredby", "inside"), ("covers", "contains"))
    )


def _preconvex(positions: list[tuple[int, ...]]) -> Iterator[RelationSet]:
    """A set is pre-convex when its convex hull, a box of the lattice, adds only relations of lower dimension.

    So it is the relations of the highest dimension in some box, with any of the others in that box.
    """
    dimension = [sum(1 for x in position if x % 2 == 0) for position in positions]
    sides = [combinations_with_replacement(sorted(set(axis)), 2) for axis in zip(*positions, strict=True)]
    boxes = {
        tuple(
            r for r, at in enumerate(positions) if all(low <= x <= high for x, (low, high) in zip(at, box, strict=True))
        )
        for box in product(*sides)
    }
    yield 0
    for box in filter(None, boxes):
        highest = max(dimension[r] for r in box)
        found = [mask_of(r for r in box if dimension[r] == highest)]
        for r in box:
            if dimension[r] < highest:
                found += [mask | 1 << r for mask in found]
        yield from found
