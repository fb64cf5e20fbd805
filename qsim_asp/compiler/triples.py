"""The facts that say on which triples of objects, and at which stages, the composition table must be enforced."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache, partial
from itertools import combinations, combinations_with_replacement, permutations
from math import comb, perm

from ..calculi import laws
from ..calculi.calculus import Calculus, members
from ..calculi.features import Pattern, patterns
from ..language.signature import Array
from .graph import Domains
from .problem import Problem
from .size import GroundSize
from .terms import term

_MOST_KINDS_OF_PAIRS = 24


def is_condensed(problem: Problem, array: Array) -> bool:
    return problem.pruned and bool(array.calculus.features)


def triple_facts(problem: Problem, array: Array, size: GroundSize) -> Iterator[str]:
    if is_condensed(problem, array):
        yield from _condensed(problem, array, size)
    elif problem.pruned and not laws.breaches(array.calculus):
        yield from _that_can_fail(problem, array, size)
    else:
        # Under the converse and cycle laws, one order of three objects says it all.
        orders, count = (permutations, perm) if laws.breaches(array.calculus) else (combinations, comb)
        size.add(count(len(problem.scenario.objects), 3) * len(array.calculus.relations) ** 2)
        q, names = term(array.name), [term(name) for name in problem.scenario.objects]
        yield from ("", "% The pairs that are read in both directions, and the triples that must agree with the table")
        yield from (f"mirrored({q},{a},{b})." for a, b in combinations_with_replacement(names, 2))
        yield from (f"triple({q},{a},{b},{c},0)." for a, b, c in orders(names, 3))


class _Risks:
    """Given a sequence of growing domains, the first at which a triple's relations can contradict the table."""

    def __init__(self, problem: Problem, array: Array, waves: tuple[Domains, ...]) -> None:
        signature, self.table = problem.scenario.signature, array.calculus.composition
        histories = [history for entry, *history in zip(signature.entries, *waves, strict=True) if entry.array is array]
        numbers: dict[tuple[int, ...], int] = {}
        pairs = combinations(range(len(signature.objects)), 2)
        self.kind = {pair: numbers.setdefault(tuple(h), len(numbers)) for pair, h in zip(pairs, histories, strict=True)}
        self.histories = list(numbers)
        self._first, self._safe = cache(self._find_first), cache(self._allowed_by_all)

    def first(self, a: int, b: int, c: int) -> int | None:
        return self._first(self.kind[a, b], self.kind[b, c], self.kind[a, c])

    def widest(self, a: int, b: int) -> int:
        return self.histories[self.kind[a, b]][-1]

    def _find_first(self, *kinds: int) -> int | None:
        for index, (ab, bc, ac) in enumerate(zip(*(self.histories[kind] for kind in kinds), strict=True)):
            if ac & ~self._safe(ab, bc):
                return index
        return None

    def _allowed_by_all(self, first: int, second: int) -> int:
        allowed = -1
        for r in members(first):
            for s in members(second):
                allowed &= self.table[r][s]
        return allowed


def _that_can_fail(problem: Problem, array: Array, size: GroundSize) -> Iterator[str]:
    q, names = term(array.name), [term(name) for name in problem.scenario.objects]
    risks = _Risks(problem, array, problem.waves)
    mirrored: dict[tuple[int, int], None] = {}
    yield from ("", "% The triples that can contradict the table, and from which stage on")
    for a, b, c in combinations(range(len(names)), 3):
        if (start := risks.first(a, b, c)) is not None:
            # There is a ground rule for each relation of the first pair with each of the second,
            # so the pair with the most relations goes third.
            x, y, z = max((a, b, c), (b, a, c), (a, c, b), key=lambda order: risks.widest(*order[::2]).bit_count())
            size.add(risks.widest(*sorted((x, y))).bit_count() * risks.widest(*sorted((y, z))).bit_count(), start)
            mirrored.update({(j, i): None for i, j in ((x, y), (y, z)) if i > j})
            yield f"triple({q},{names[x]},{names[y]},{names[z]},{start})."
    yield from (f"mirrored({q},{names[a]},{names[b]})." for a, b in mirrored)


def _condensed(problem: Problem, array: Array, size: GroundSize) -> Iterator[str]:
    calculus, q, names = array.calculus, term(array.name), [term(name) for name in problem.scenario.objects]
    forward, backward = _Risks(problem, array, problem.waves), _Risks(problem, array, problem.approach)
    # Patterns are tailored to each kind of triple. With too many kinds, the tailoring would cost more than it saves.
    if len(backward.histories) > _MOST_KINDS_OF_PAIRS:
        backward = _Risks(problem, array, ([calculus.everything] * len(problem.graph.domains),))
    approach, histories = backward.kind, backward.histories
    prefix = problem.scenario.signature.arrays.index(array) * 10**6  # Keeps the kinds of two arrays apart.
    tailored = cache(partial(patterns, calculus))
    kinds: dict[tuple[int, int, int], int] = {}
    excluded: list[dict[Pattern, int]] = []
    lags: list[Counter[int]] = []
    roles: set[tuple[tuple[int, int], int, int]] = set()  # A pair, the kind of a triple, and the pair's place in it.
    yield from ("", "% The triples that can contradict the table, with their kind and first such stage")
    for a, b, c in combinations(range(len(names)), 3):
        if problem.links is not None and not problem.links >= {(a, b), (b, c), (a, c)}:
            continue
        if (start := forward.first(a, b, c)) is None:
            continue
        key = approach[a, b], approach[b, c], approach[a, c]
        kind = kinds.setdefault(key, len(kinds))
        if kind == len(excluded):
            ab, bc, ac = (histories[k] for k in key)
            found = tailored((ab[-1], bc[-1], ac[-1]))
            excluded.append({(x, y, z): max(_reach(ab, x), _reach(bc, y), _reach(ac, z)) for x, y, z in found})
            lags.append(Counter(excluded[kind].values()))
        for lag, count in lags[kind].items():
            size.add(count, start + lag)
        roles.update((((a, b), kind, 0), ((b, c), kind, 1), ((a, c), kind, 2)))
        yield f"triple({q},{names[a]},{names[b]},{names[c]},{prefix + kind},{start})."

    # A pair needs a set as soon as the first pattern with that set does.
    columns = [[_least((p[place], lag) for p, lag in lagged.items()) for place in range(3)] for lagged in excluded]
    uses: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for pair, kind, place in roles:
        uses.setdefault(pair, []).extend(columns[kind][place].items())
    sides = {pair: _least(set(found)) for pair, found in uses.items()}
    yield from ("", "% The table, condensed to the patterns of sets of relations that each kind of triple excludes")
    for kind, lagged in enumerate(excluded):
        yield " ".join(f"excluded({prefix + kind},pattern({x},{y},{z},{lag}))." for (x, y, z), lag in lagged.items())
    yield from ("", "% The sets with which each pair occurs in those patterns")
    shapes: dict[tuple[int, frozenset[tuple[int, int]]], int] = {}
    for (a, b), sets in sorted(sides.items()):
        shape = shapes.setdefault((backward.widest(a, b), frozenset(sets.items())), prefix + len(shapes))
        yield f"shape({q},{names[a]},{names[b]},{shape})."
    for (domain, needed), shape in shapes.items():
        yield from _shape(calculus, shape, domain, dict(needed))


def _shape(calculus: Calculus, shape: int, domain: int, lags: dict[int, int]) -> Iterator[str]:
    # A single relation and its complement need no help to propagate. Larger sets get it from their other half.
    halved = {half for x in lags for half in (x, domain & ~x) if min(x.bit_count(), (domain & ~x).bit_count()) > 1}
    lags = {x: lags[domain & ~x] for x in halved - lags.keys()} | lags
    for x, lag in sorted(lags.items()):
        rest = domain & ~x
        form, listed = ("all_but", rest) if rest.bit_count() == 1 < x.bit_count() else ("in", x)
        yield " ".join(f"member({shape},{form}({x},{term(relation)},{lag}))." for relation in calculus.names(listed))
        if x in halved and x < rest:
            yield f"halves({shape},split({x},{rest},{max(lag, lags[rest])}))."


def _least(lags: Iterable[tuple[int, int]]) -> dict[int, int]:
    """For each set, the least of its lags."""
    return dict(sorted(lags, reverse=True))


@lru_cache(maxsize=4096)
def _reach(history: tuple[int, ...], relations: int) -> int:
    """The first of the growing domains that holds one of the relations."""
    return next(index for index, domain in enumerate(history) if domain & relations)
