"""The triples that a program has left out so far. late.lp says how they are added."""

from collections.abc import Iterable
from functools import lru_cache
from math import comb
from typing import NamedTuple

from ..calculi.features import Pattern
from ..compiler.breaches import broken_triples
from ..compiler.condensed import Condensed, Triple
from ..compiler.instance import Instance
from ..compiler.size import GroundSize
from ..language.entries import Array
from ..semantics.simulation import Simulation

_DENSE = 8  # Where one candidate breaks an eighth of the triples, later ones would break most of the others.


class _Array(NamedTuple):
    """With the triples that have been broken, and those of which all patterns are enforced."""

    condensed: Condensed
    once: set[Triple]
    whole: set[Triple]


class Postponed:
    """Gives the facts for one round after another."""

    def __init__(self, instance: Instance, arrays: Iterable[Array], size: GroundSize) -> None:
        self._signature, self._size = instance.problem.signature, size
        self._arrays = [_Array(Condensed(instance, array), set(), set()) for array in arrays]
        self._broken = lru_cache(maxsize=1000)(broken_triples)  # Successive candidates share many stages.
        self.round = 0

    def __bool__(self) -> bool:
        return bool(self._arrays)

    def broken_by(self, candidate: Simulation) -> str:
        """Nothing, if it agrees with the tables. A triple first gets just the patterns that it shows, and then all."""
        self.round += 1
        lines: list[str] = []
        for condensed, once, whole in self._arrays:
            array, span = condensed.array, self._signature.span(condensed.array)
            broken: dict[Triple, dict[Pattern, None]] = {}
            for stage in dict.fromkeys(stage.relations[span.start : span.stop] for stage in candidate.stages):
                for triple, relations in self._broken(array.calculus, len(array.objects), stage).items():
                    broken.setdefault(triple, {})[condensed.pattern_of(triple, relations)] = None
            assert whole.isdisjoint(broken), "a candidate breaks a triple that is enforced"
            if _DENSE * len(broken) > comb(len(array.objects), 3):
                return "\n".join([*lines, self._rest()])
            whole |= once.intersection(broken)
            once.update(broken)
            for triple, shown in broken.items():
                lines += condensed.triple_facts(triple, self._size, self.round, None if triple in whole else (*shown,))
        return "\n".join(lines)

    def all_the_rest(self) -> str:
        self.round += 1
        return self._rest()

    def _rest(self) -> str:
        lines = [
            line
            for condensed, _, whole in self._arrays
            for triple in condensed.triples()
            if triple not in whole
            for line in condensed.triple_facts(triple, self._size, self.round)
        ]
        self._arrays = []
        return "\n".join(lines)
