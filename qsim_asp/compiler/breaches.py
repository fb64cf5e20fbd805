"""Finds the triples of a stage that contradict the composition table, a whole row of the array at a time."""

from collections.abc import Sequence
from itertools import combinations

from ..calculi.calculus import Calculus, members
from ..language.entries import Value

Objects = int  # Bit i is set when object i is among them.


def broken_triples(
    calculus: Calculus, size: int, values: Sequence[Value]
) -> dict[tuple[int, int, int], tuple[Value, ...]]:
    """For each pair, one triple in which it fails, if there is any; with the relations of A to B, B to C and A to C."""
    relations = range(len(calculus.relations))
    value_of = dict(zip(combinations(range(size), 2), values, strict=True))
    pairs = [(a, b, r) for (a, b), r in value_of.items() if r in relations]
    found: dict[tuple[int, int, int], tuple[Value, ...]] = {}
    rows: list[list[Objects]] = [[0 for _ in relations] for _ in range(size)]  # To whom each has each relation.
    for a, b, r in pairs:
        rows[a][r] |= 1 << b
        rows[b][calculus.converse[r]] |= 1 << a
    occupied = [[(s, others) for s, others in enumerate(row) if others] for row in rows]
    outside = [[members(calculus.everything & ~cell) for cell in row] for row in calculus.composition]
    forbidden: dict[tuple[int, Value], list[Objects]] = {}  # By the relation of the second object to the third.
    for a, b, r in pairs:
        if (a, r) not in forbidden:
            forbidden[a, r] = [sum(map(rows[a].__getitem__, wrong)) for wrong in outside[r]]
        wrong_for, thirds = forbidden[a, r], 0
        for s, others in occupied[b]:
            thirds |= others & wrong_for[s]
        if thirds:
            x, y, z = sorted((a, b, thirds.bit_length() - 1))
            found[x, y, z] = value_of[x, y], value_of[y, z], value_of[x, z]
    return found
