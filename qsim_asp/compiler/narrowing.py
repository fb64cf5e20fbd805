"""What one stage can look like, given formulas that hold there and the stage before."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from math import comb

from ..calculi import laws
from ..calculi.calculus import RelationSet, members, union
from ..language.formulas import Operator
from ..language.signature import EntryNumber, Signature
from .consistency import path_consistent
from .graph import Domains, FormulaNumber, Graph, Test

Bounds = dict[EntryNumber, RelationSet]  # Some entries, each with the relations that it is confined to.


def implied(graph: Graph, formula: FormulaNumber, domains: Domains) -> Bounds | None:
    """What the formula says about the present stage, beyond the domains. None where it cannot hold there."""
    return _implied(graph, formula, domains, {})


def _implied(
    graph: Graph, formula: FormulaNumber, domains: Domains, known: dict[FormulaNumber, Bounds | None]
) -> Bounds | None:
    node = graph.nodes[formula]
    if isinstance(node, Test):
        relations = node.relations & domains[node.entry]
        return None if not relations else {} if relations == domains[node.entry] else {node.entry: relations}
    if formula in known:
        return known[formula]
    result: Bounds | None = {}
    if node.operator in (Operator.AND, Operator.ALWAYS, Operator.HISTORICALLY):
        bounds: Bounds = {}
        for operand in node.operands:
            if (part := _implied(graph, operand, domains, known)) is None:
                return known.setdefault(formula, None)
            for entry, relations in part.items():
                bounds[entry] = bounds.get(entry, relations) & relations
        result = bounds if all(bounds.values()) else None
    elif node.operator in (Operator.OR, Operator.UNTIL, Operator.SINCE):
        result = None
        for operand in node.operands:
            if (part := _implied(graph, operand, domains, known)) is not None:
                result = part if result is None else {e: r | part[e] for e, r in result.items() if e in part}
                if not result:
                    break
    known[formula] = result
    return result


class Narrower:
    """Narrows the domains of a stage by the invariants and the composition tables."""

    def __init__(
        self, signature: Signature, graph: Graph, invariants: Iterable[FormulaNumber], fixed: Iterable[EntryNumber] = ()
    ) -> None:
        self.signature, self.graph = signature, graph
        self.invariant = graph.all_of(*invariants)
        self.fixed = frozenset(fixed)
        self._around = [_neighbourhood(laws.gradual(array.calculus)) for array in signature.arrays]
        self._spans: list[slice] = []
        for array in signature.arrays:
            start = self._spans[-1].stop if self._spans else 0
            self._spans.append(slice(start, start + comb(len(signature.objects), array.calculus.arity)))

    def narrow(self, domains: Domains, *formulas: FormulaNumber) -> list[RelationSet] | None:
        """The domains of a stage at which the formulas hold. None where there is no such stage."""
        domains = list(domains)
        consistent = None
        while all(domains):
            before = domains.copy()
            for formula in (*formulas, self.invariant):
                if (bounds := implied(self.graph, formula, domains)) is None:
                    return None
                for entry, relations in bounds.items():
                    domains[entry] = relations
            if domains != before:
                continue  # Path consistency costs more, so it waits until the formulas have nothing to add.
            if domains == consistent:
                return domains
            for array, span in zip(self.signature.arrays, self._spans, strict=True):
                if array.calculus.arity == 2:
                    if (closed := path_consistent(array.calculus, len(self.signature.objects), domains[span])) is None:
                        return None
                    domains[span] = closed
            if domains == before:
                return domains
            consistent = domains.copy()
        return None

    def waves(self, start: list[RelationSet], narrowed: bool = True) -> Iterator[list[RelationSet]]:
        """The domains 0, 1, 2, ... steps away from the start, until they stop growing.

        Neighbourhood is symmetric, so the steps may run forward or backward in time.
        """
        current: list[RelationSet] | None = start
        previous = None
        while current is not None and current != previous:
            yield current
            grown = [around(d) for around, span in zip(self._around, self._spans, strict=True) for d in current[span]]
            for entry in self.fixed:
                grown[entry] = current[entry]
            grown = [domain & bound for domain, bound in zip(grown, self.graph.domains, strict=True)]
            settled = not narrowed or grown in (current, self.graph.domains)
            previous, current = current, grown if settled else self.narrow(grown)


def _neighbourhood(neighbours: tuple[RelationSet, ...]) -> Callable[[RelationSet], RelationSet]:
    return cache(lambda domain: union(neighbours[relation] for relation in members(domain)))
