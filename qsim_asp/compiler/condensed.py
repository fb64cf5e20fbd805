"""The facts for condensed.lp: the patterns that each triple excludes, and the sets that each pair needs for them.

The lag of a pattern or a set is the number of final stages in which the goal is too near for it to matter.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations

from ..calculi import laws
from ..calculi.calculus import Calculus, RelationSet, members
from ..calculi.features import Pattern, patterns
from ..language.entries import Array, no_value
from .instance import Instance
from .risks import Risks
from .size import GroundSize
from .terms import term, value_term

# Patterns are tailored to each kind of triple. With more kinds of pairs, the tailoring would cost more than it saves.
_MOST_KINDS_OF_PAIRS = 24
_LONG = 12  # In fewer steps, a pair has too little room to wander for the rules about gaps to pay.
_NUMBERS_PER_ARRAY = 10**6  # Keeps the kinds and shapes of two arrays apart.

Pair = tuple[int, int]
Kind = tuple[int, int, int]  # The kind of a triple A, B, C is that of its pairs AB, BC and AC.


def is_condensed(instance: Instance, array: Array) -> bool:
    return instance.pruned and bool(array.calculus.features)


class Condensed:
    """Writes those facts for one array."""

    def __init__(self, instance: Instance, array: Array) -> None:
        signature = instance.problem.signature
        self.array, self.calculus, self.links = array, array.calculus, instance.links
        self.is_long = instance.earliest >= _LONG
        self.q, self.names = term(array.name), [term(name) for name in array.objects]
        self.offset = signature.arrays.index(array) * _NUMBERS_PER_ARRAY
        self.forward, self.backward = (
            Risks(signature, array, instance.waves),
            Risks(signature, array, instance.approach),
        )
        if len(self.backward.histories) > _MOST_KINDS_OF_PAIRS:
            self.backward = Risks(signature, array, ([self.calculus.everything | e.void for e in signature.entries],))
        self._patterns = cache(partial(patterns, self.calculus))
        self._reach = cache(self._find_reach)
        self.excluded = cache(self._find_excluded)

    def facts(self, size: GroundSize) -> Iterator[str]:
        numbers: dict[Kind, int] = {}
        roles: dict[Pair, set[tuple[Kind, int]]] = {}  # The kinds of triples that a pair is in, and its place there.
        rules = cache(lambda kind: Counter(self.excluded(kind).values()).items())
        yield from ("", "% The triples that can contradict the table, with their kind and first such stage")
        for a, b, c, start in self._triples():
            kind = self.backward.kind[a, b], self.backward.kind[b, c], self.backward.kind[a, c]
            for lag, count in rules(kind):
                size.add(count, start + lag)
            for place, pair in enumerate(((a, b), (b, c), (a, c))):
                roles.setdefault(pair, set()).add((kind, place))
            number = numbers.setdefault(kind, self.offset + len(numbers))
            yield f"triple({self.q},{self.names[a]},{self.names[b]},{self.names[c]},{number},{start})."
        yield from ("", "% The table, condensed to the patterns of sets of relations that each kind of triple excludes")
        for kind, number in numbers.items():
            yield " ".join(
                f"excluded({number},pattern({x},{y},{z},{lag}))." for (x, y, z), lag in self.excluded(kind).items()
            )
        yield from ("", "% The sets with which each pair occurs in those patterns")
        yield from self._shapes(roles)

    def _triples(self) -> Iterator[tuple[int, int, int, int]]:
        """Three objects, and the first stage at which they can fail."""
        for a, b, c in combinations(range(len(self.names)), 3):
            linked = self.links is None or self.links >= {(a, b), (b, c), (a, c)}
            if linked and (start := self.forward.first(a, b, c)) is not None:
                yield a, b, c, start

    def _find_excluded(self, kind: Kind) -> dict[Pattern, int]:
        """The patterns that a triple of this kind excludes, with their lags."""
        ab, bc, ac = kind
        reach, histories = self._reach, self.backward.histories
        relations = self.calculus.everything  # An absent object is in no pattern.
        found = self._patterns(tuple(histories[each][-1] & relations for each in kind))
        return {(x, y, z): max(reach(ab, x), reach(bc, y), reach(ac, z)) for x, y, z in found}

    def _find_reach(self, kind: int, relations: RelationSet) -> int:
        """The fewest steps before the goal at which a pair of this kind can have one of the relations."""
        return next(steps for steps, domain in enumerate(self.backward.histories[kind]) if domain & relations)

    def _shapes(self, roles: dict[Pair, set[tuple[Kind, int]]]) -> Iterator[str]:
        """Pairs of one kind that need the same sets share a shape."""
        lags: dict[tuple[int, int], int] = {}  # A kind of pair needs a set as soon as its first pattern with it does.
        sets: dict[tuple[Kind, int], set[RelationSet]] = {}
        for kind, place in set().union(*roles.values()):
            sets[kind, place] = {pattern[place] for pattern in self.excluded(kind)}
            for pattern, lag in self.excluded(kind).items():
                key = kind[place], pattern[place]
                lags[key] = min(lag, lags.get(key, lag))
        shapes: dict[tuple[int, frozenset[RelationSet]], int] = {}
        for (a, b), played in sorted(roles.items()):
            needed = frozenset().union(*(sets[role] for role in played))
            shape = shapes.setdefault((self.backward.kind[a, b], needed), self.offset + len(shapes))
            yield f"shape({self.q},{self.names[a]},{self.names[b]},{shape})."
        for (of_pair, needed), shape in shapes.items():
            domain = self.backward.histories[of_pair][-1]
            own = {x: lags[of_pair, x] for x in needed}
            lagged = {domain & ~x: lag for x, lag in own.items() if _is_half(x, domain)} | own
            yield from _members(self.array, shape, domain, lagged)
            if self.is_long:
                void = 1 << no_value(self.array)  # One step leads to it from anywhere.
                gaps = _apart(self.calculus, sorted(x for x, lag in lagged.items() if not lag and not x & void))
                yield from (f"apart({shape},gap({x},{y}))." for x, y in gaps)


def _is_half(relations: RelationSet, domain: RelationSet) -> bool:
    """A single relation and its complement need no help to propagate. Larger sets get it from their other half."""
    return min(relations.bit_count(), (domain & ~relations).bit_count()) > 1


def _members(array: Array, shape: int, domain: RelationSet, lags: dict[RelationSet, int]) -> Iterator[str]:
    for x, lag in sorted(lags.items()):
        rest = domain & ~x
        form, listed = ("all_but", rest) if rest.bit_count() == 1 < x.bit_count() else ("in", x)
        yield " ".join(f"member({shape},{form}({x},{value_term(array, r)},{lag}))." for r in members(listed))
        if _is_half(x, domain) and x < rest:
            yield f"halves({shape},split({x},{rest},{max(lag, lags[rest])}))."


def _apart(calculus: Calculus, sets: list[RelationSet]) -> list[tuple[RelationSet, RelationSet]]:
    """The largest two sets such that no step leads from the first into the second."""
    neighbours = laws.gradual(calculus)
    found = [(x, y) for x in sets for y in sets if not any(neighbours[r] & y for r in members(x))]
    return [(x, y) for x, y in found if not any((u, v) != (x, y) and (x | u, y | v) == (u, v) for u, v in found)]
