"""Works out which values a formula leaves to the entries of the stage at which it holds."""

from collections.abc import Iterable

from ...language.entries import ValueSet
from ...language.formulas import Operator
from ...language.signature import EntryNumber
from ..formulas.graph import Domains, FormulaNumber, Graph, Test

Bounds = dict[EntryNumber, ValueSet]  # Some entries, each with the values that it is confined to.


def implied(graph: Graph, formula: FormulaNumber, domains: Domains) -> Bounds | None:
    """Returns the entries that the formula confines to fewer values than their domains, each with those values.

    It looks only at the stage at which the formula holds, and returns None if it cannot hold within the domains.
    """
    return _implied(graph, formula, domains, {})


def domains_where(graph: Graph, domains: Domains, *formulas: FormulaNumber) -> list[ValueSet] | None:
    """Returns the domains, narrowed by each formula in turn, or None if the formulas plainly cannot all hold."""
    narrowed = list(domains)
    for formula in formulas:
        if (bounds := implied(graph, formula, narrowed)) is None:
            return None
        for entry, values in bounds.items():
            narrowed[entry] = values
    return narrowed


def _implied(
    graph: Graph, formula: FormulaNumber, domains: Domains, known: dict[FormulaNumber, Bounds | None]
) -> Bounds | None:
    """Does the work of `implied`. `known` remembers the results for shared subformulas."""
    node = graph.nodes[formula]
    if isinstance(node, Test):
        values = node.values & domains[node.entry]
        return None if not values else {} if values == domains[node.entry] else {node.entry: values}
    if formula in known:
        return known[formula]
    result: Bounds | None = {}
    if node.operator in (Operator.AND, Operator.ALWAYS, Operator.HISTORICALLY):
        parts = []
        for operand in node.operands:
            if (part := _implied(graph, operand, domains, known)) is None:
                return known.setdefault(formula, None)
            parts.append(part)
        result = _all_of(parts)
    elif node.operator in (Operator.OR, Operator.UNTIL, Operator.SINCE):
        result = None
        for operand in node.operands:
            if (part := _implied(graph, operand, domains, known)) is not None:
                result = part if result is None else {e: r | part[e] for e, r in result.items() if e in part}
                if not result:
                    break
    elif node.operator is Operator.AT_LEAST:
        parts = [part for operand in node.operands if (part := _implied(graph, operand, domains, known)) is not None]
        result = None if len(parts) < node.bound else _all_of(parts) if len(parts) == node.bound else {}
    known[formula] = result
    return result


def _all_of(parts: Iterable[Bounds]) -> Bounds | None:
    """Returns the intersection of the bounds, or None if it leaves some entry without a value."""
    bounds: Bounds = {}
    for part in parts:
        for entry, values in part.items():
            bounds[entry] = bounds.get(entry, values) & values
    return bounds if all(bounds.values()) else None
