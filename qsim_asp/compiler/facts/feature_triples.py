"""Writes the facts for features.lp about an array: the kind of each pair, and the patterns that the table excludes.

docs/features.md explains the encoding.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, partial
from itertools import combinations

from ...calculi.calculus import Relation
from ...calculi.features import Feature, Pattern, patterns
from ...language.entries import Array
from ..instance import Instance
from .failing_triples import FailingTriples, History, Triple
from .feature_pairs import PairFacts
from .size import GroundSize
from .terms import term

_NUMBERS_PER_ARRAY = 10**6  # Keeps the kinds and domains of two arrays apart.

Pair = tuple[int, int]  # Two objects, by their positions in the array.
HasFeature = tuple[Pair, Feature]
Conflict = tuple[HasFeature, HasFeature]  # These two cannot hold in the same stage.


class FeatureFacts:
    """Writes those facts for one array."""

    def __init__(self, instance: Instance, array: Array) -> None:
        signature = instance.problem.signature
        self.array, self._calculus, self._links = array, array.calculus, instance.links
        self._q, self._objects = term(array.name), [term(name) for name in array.objects]
        self._names = dict(array.calculus.features)
        self._offset = signature.arrays.index(array) * _NUMBERS_PER_ARRAY
        self._span, self._stages = signature.span(array), instance.for_length or instance.reachable
        self._has_fixed_length = bool(instance.for_length)
        self._failing = FailingTriples(signature, array, instance.reachable)
        self._domains = {pair: self._failing.widest(*pair) for pair in combinations(range(len(array.objects)), 2)}
        constants = instance.constants()
        self._constant = {pair for pair, entry in zip(self._domains, self._span, strict=True) if entry in constants}
        self._patterns = cache(partial(patterns, self._calculus))
        self._numbers: dict[tuple[Pattern, ...], int] = {}  # The kinds of triples that have been written.

    @cached_property
    def _histories(self) -> dict[Pair, History]:
        histories = zip(*(stage[self._span.start : self._span.stop] for stage in self._stages), strict=True)
        return dict(zip(self._domains, histories, strict=True))

    def facts(self, size: GroundSize, with_triples: bool) -> Iterator[str]:
        """Yields the facts, and adds to `size` the ground rules that they will cause."""
        yield from self._pairs()
        yield from ("", "% What the table says of two pairs, where the third is constant")
        for (first, x), (second, y) in dict.fromkeys(self._conflicts()):
            size.add(1)
            yield f"conflict({self._q},{self._named(first)},{self._names[x]},{self._named(second)},{self._names[y]})."
        if with_triples:
            yield from ("", "% The other triples that can contradict the table, and the patterns that each excludes")
            for triple in self.triples():
                yield from self.triple_facts(triple, size)

    def _pairs(self) -> Iterator[str]:
        """Yields the facts about the pairs that can change. Pairs with equal domains at each stage share a `kind`."""
        writer = PairFacts(self.array)
        moving = {pair: history for pair, history in self._histories.items() if pair not in self._constant}
        kinds = {history: self._offset + n for n, history in enumerate(dict.fromkeys(moving.values()))}
        domains = {domain: self._offset + n for n, domain in enumerate(sorted(set().union(*kinds)))}
        yield from ("", "% The features", *writer.of_the_features(), "")
        for domain, number in domains.items():
            yield from filter(None, writer.of_a_domain(number, domain))
        yield from ("", "% The kinds of pairs", f"horizon({len(self._stages) - 1}).")
        yield from (" ".join(writer.of_a_kind(kind, history, domains)) for history, kind in kinds.items())
        yield from (f"kind({self._q},{self._named(pair)},{kinds[history]})." for pair, history in moving.items())

    def _named(self, objects: Iterable[int]) -> str:
        return ",".join([self._objects[index] for index in objects])

    def _can_fail(self, a: int, b: int, c: int) -> bool:
        linked = self._links is None or self._links >= {(a, b), (b, c), (a, c)}
        return linked and self._failing.first_stage(a, b, c) is not None

    def _conflicts(self) -> Iterator[Conflict]:
        """Yields what is left of the excluded patterns in the triples that have a constant pair."""
        moving = {index for pair in self._domains if pair not in self._constant for index in pair}
        for a, b, c in sorted({(*sorted((*pair, c)),) for pair in self._constant for c in moving if c not in pair}):
            if self._can_fail(a, b, c):
                pairs: list[Pair] = [(a, b), (b, c), (a, c)]
                for pattern in self.patterns((a, b, c)):
                    sides = [side for side in zip(pairs, pattern, strict=True) if side[0] not in self._constant]
                    yield sides[0], sides[-1]

    def triples(self) -> Iterator[Triple]:
        """Yields the triples that can contradict the table, and have no constant pair."""
        for a, b, c in combinations(range(len(self._objects)), 3):
            if self._constant.isdisjoint([(a, b), (b, c), (a, c)]) and self._can_fail(a, b, c):
                yield a, b, c

    def patterns(self, triple: Triple) -> tuple[Pattern, ...]:
        """Returns patterns that exclude just what the table does, given the triple's constant pairs."""
        a, b, c = triple
        everything = self._calculus.everything
        x, y, z = (
            self._domains[pair] & everything if pair in self._constant else everything
            for pair in ((a, b), (b, c), (a, c))
        )
        return self._patterns((x, y, z))

    def pattern_of(self, triple: Triple, relations: tuple[Relation, ...]) -> Pattern:
        """Returns a pattern that excludes these relations of A to B, B to C and A to C."""
        r, s, u = relations
        return next((x, y, z) for x, y, z in self.patterns(triple) if x >> r & y >> s & z >> u & 1)

    def triple_facts(
        self, triple: Triple, size: GroundSize, lazy_round: int | None = None, only: tuple[Pattern, ...] | None = None
    ) -> Iterator[str]:
        """Yields the facts that enforce all the patterns of a triple, or `only` some.

        With a `lazy_round`, they are for lazy_composition.lp, and also bind the stages that are grounded already.
        """
        excluded, start = only or self.patterns(triple), self._failing.first_stage(*triple) or 0
        if (kind := self._numbers.get(excluded)) is None:
            kind = self._numbers[excluded] = self._offset + len(self._numbers)
            yield " ".join(f"excluded({kind},pattern({','.join(self._names[x] for x in each)}))." for each in excluded)
        if self._has_fixed_length:
            size.add_once(self._rules_in_all_stages(triple, excluded))
        else:
            size.add(len(excluded), start)
        arguments = f"{self._q},{self._named(triple)},{kind}"
        yield f"triple({arguments},{start})." if lazy_round is None else f"violated({lazy_round},{arguments})."

    def _rules_in_all_stages(self, triple: Triple, excluded: tuple[Pattern, ...]) -> int:
        """Counts the ground rules for a known length. A pattern is grounded only where a stage's domains allow it."""
        a, b, c = triple
        stages = Counter(zip(*(self._histories[pair] for pair in ((a, b), (b, c), (a, c))), strict=True))
        return sum(times for (r, s, u), times in stages.items() for x, y, z in excluded if r & x and s & y and u & z)
