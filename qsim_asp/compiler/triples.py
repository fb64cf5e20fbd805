"""The facts that say on which triples of objects, and at which stages, the composition table must be enforced."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations
from math import comb, perm

from ..calculi import laws
from ..calculi.calculus import members
from ..calculi.features import Pattern, patterns
from ..language.signature import Array
from .graph import Domains
from .problem import Problem
from .size import GroundSize
from .terms import term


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
    domain = {pair: forward.widest(*pair) for pair in forward.kind}
    prefix = problem.scenario.signature.arrays.index(array) * 10**6  # Keeps the kinds of two arrays apart.
    kinds: dict[Pattern, int] = {}
    excluded: list[list[Pattern]] = []
    roles: dict[tuple[tuple[int, int], int, int], None] = {}  # A pair, the kind of a triple, and its place in it.
    yield from ("", "% The triples that can contradict the table: their kind, first such stage, and safe last stages")
    for a, b, c in combinations(range(len(names)), 3):
        if (start := forward.first(a, b, c)) is not None:
            domains, lag = (domain[a, b], domain[b, c], domain[a, c]), backward.first(a, b, c) or 0
            kind = kinds.setdefault(domains, len(kinds))
            if kind == len(excluded):
                excluded.append(patterns(calculus, domains))
            size.add(len(excluded[kind]), start + lag)
            roles[(a, b), kind, 0] = roles[(b, c), kind, 1] = roles[(a, c), kind, 2] = None
            yield f"triple({q},{names[a]},{names[b]},{names[c]},{prefix + kind},{start},{lag})."

    columns = [[{pattern[place] for pattern in found} for place in range(3)] for found in excluded]
    sides: dict[tuple[int, int], set[int]] = {}
    for pair, kind, place in roles:
        sides.setdefault(pair, set()).update(columns[kind][place])
    splits = {pair: sorted({min(x, domain[pair] & ~x) for x in sets}) for pair, sets in sides.items()}
    used = sorted({side for pair, found in splits.items() for x in found for side in (x, domain[pair] & ~x)})

    yield from ("", "% The table, condensed to the patterns of sets of relations that each kind of triple excludes")
    for x in filter(None, used):
        yield " ".join(f"member({q},{x},{term(relation)})." for relation in calculus.names(x))
    for kind, found in enumerate(excluded):
        yield " ".join(f"excluded({prefix + kind},{x},{y},{z})." for x, y, z in found)
    for (a, b), smaller in splits.items():
        yield " ".join(f"split({q},{names[a]},{names[b]},{x},{domain[a, b] & ~x})." for x in smaller)
