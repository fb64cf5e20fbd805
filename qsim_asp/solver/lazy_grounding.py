"""Lazy grounding of composition: a triple of objects is enforced only once a candidate simulation has violated it.

Among many moving objects, few triples ever matter. lazy_composition.lp adds them to a program that has been grounded.
A Python propagator for composition is slower: by a fifth on many regions, and by over nine times on many intervals.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb
from typing import NamedTuple

from ..calculi.calculus import Calculus, members
from ..calculi.features import Pattern
from ..compiler.facts.failing_triples import Triple
from ..compiler.facts.feature_triples import FeatureFacts
from ..compiler.facts.size import GroundSize
from ..compiler.instance import Instance
from ..language.entries import Array, Value
from ..semantics.simulation import Simulation

_SHARE_TO_GIVE_UP = 1 / 8  # Where one candidate violates this share of the triples, later ones would violate most.

Objects = int  # Bit i is set when object i is among them.


class _LazyArray(NamedTuple):
    """An array, with the triples that have been `violated`, and those of which all patterns are `enforced`."""

    writer: FeatureFacts
    violated: set[Triple]
    enforced: set[Triple]


class LazyGrounding:
    """Keeps track of the triples that a program has left out, and writes the facts that add them, round by round."""

    def __init__(self, instance: Instance, arrays: Iterable[Array], size: GroundSize) -> None:
        self._signature, self._size = instance.problem.signature, size
        self._arrays = [_LazyArray(FeatureFacts(instance, array), set(), set()) for array in arrays]
        self._violated = lru_cache(maxsize=1000)(violated_triples)  # Successive candidates share many stages.
        self.round = 0

    @property
    def is_complete(self) -> bool:
        """Whether every triple is enforced."""
        return not self._arrays

    def facts_for_violated_triples(self, candidate: Simulation) -> str:
        """Returns facts that enforce each triple which the candidate violates, or "" if it violates none.

        The first violation of a triple adds only the pattern that was violated. A second one adds all its patterns.
        """
        self.round += 1
        lines: list[str] = []
        for writer, violated, enforced in self._arrays:
            array, span = writer.array, self._signature.span(writer.array)
            shown: dict[Triple, dict[Pattern, None]] = {}
            for stage in dict.fromkeys(stage.relations[span.start : span.stop] for stage in candidate.stages):
                for triple, relations in self._violated(array.calculus, len(array.objects), stage).items():
                    shown.setdefault(triple, {})[writer.pattern_of(triple, relations)] = None
            assert enforced.isdisjoint(shown), "a candidate violates a triple that is enforced"
            if len(shown) > _SHARE_TO_GIVE_UP * comb(len(array.objects), 3):
                return "\n".join([*lines, self._rest()])
            enforced |= violated.intersection(shown)
            violated.update(shown)
            for triple, patterns in shown.items():
                only = None if triple in enforced else tuple(patterns)
                lines += writer.triple_facts(triple, self._size, self.round, only)
        return "\n".join(lines)

    def facts_for_all_triples(self) -> str:
        """Returns facts that enforce every triple which is still left out."""
        self.round += 1
        return self._rest()

    def _rest(self) -> str:
        """Returns facts that enforce every triple which is not enforced yet. That ends the lazy grounding."""
        lines = [
            line
            for writer, _, enforced in self._arrays
            for triple in writer.triples()
            if triple not in enforced
            for line in writer.triple_facts(triple, self._size, self.round)
        ]
        self._arrays = []
        return "\n".join(lines)


def violated_triples(calculus: Calculus, size: int, values: Sequence[Value]) -> dict[Triple, tuple[Value, ...]]:
    """Returns triples of one stage that contradict the table, with the relations of A to B, B to C and A to C.

    Each pair that lies in such a triple contributes one. All its third objects are tested at once, as a bit set.
    """
    relations = range(len(calculus.relations))
    value_of = dict(zip(combinations(range(size), 2), values, strict=True))
    pairs = [(a, b, r) for (a, b), r in value_of.items() if r in relations]
    found: dict[Triple, tuple[Value, ...]] = {}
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
