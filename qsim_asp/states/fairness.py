"""Fairness, as a condition on the cycles of a state graph and not as a part of its states.

The condition is Streett's: whatever the steps of a run **request** infinitely often, they also **grant** infinitely
often. Under strong fairness, a step requests an action where it is enabled, and grants it by taking it. A step that
puts off an `eventually` requests it, and any other step grants it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..calculi.calculus import union
from ..compiler.formulas.graph import FALSE, Compound, FormulaNumber, Graph
from ..compiler.formulas.problem import Problem
from ..language.formulas import Operator
from ..language.scenario import Section
from .cycles import Successors, components
from .evaluation import Scope, scopes


class Marks(NamedTuple):
    """What a step requests and what it grants, as bit sets."""

    requests: int = 0
    grants: int = 0


class Pair(NamedTuple):
    """Says `always eventually recurring or eventually always lasting`, of two step formulas."""

    recurring: FormulaNumber
    lasting: FormulaNumber


def with_streett_pairs(problem: Problem) -> tuple[dict[Section, list[FormulaNumber]], list[Pair]]:
    """Returns the requirements by their sections, without those that are fairness conditions, and those as pairs."""
    graph, pairs = problem.graph, list[Pair]()
    required = {section: problem.required(section) for section in Section}
    for formula in problem.required(Section.INITIAL):
        if isinstance(node := graph.nodes[formula], Compound) and node.operator is Operator.ALWAYS:
            required[Section.INITIAL].remove(formula)
            required[Section.INVARIANTS] += graph.parts(node.operands[0], Operator.AND)
    for formula in list(required[Section.INVARIANTS]) if problem.loop else ():
        if _is_under(graph, formula, Operator.EVENTUALLY) and (found := _recurs(graph, formula)) is not None:
            required[Section.INVARIANTS].remove(formula)
            pairs += found
    return required, pairs


def _is_under(graph: Graph, formula: FormulaNumber, *operators: Operator) -> bool:
    return isinstance(node := graph.nodes[formula], Compound) and node.operator in operators


def _settles(graph: Graph, formula: FormulaNumber) -> bool:
    """Returns whether the formula is sure to keep one truth value from some stage on."""
    node = graph.nodes[formula]
    if isinstance(node, Compound) and node.operator in (Operator.AND, Operator.OR):
        return all(_settles(graph, part) for part in node.operands)
    return _is_under(graph, formula, Operator.EVENTUALLY, Operator.ALWAYS)


def _recurs(graph: Graph, formula: FormulaNumber) -> list[Pair] | None:
    """Returns pairs which together say that the formula holds infinitely often, or None if it finds none."""
    if scopes(graph, [formula])[formula] <= Scope.STEP:
        return [Pair(formula, FALSE)]
    match graph.nodes[formula]:
        case Compound(Operator.EVENTUALLY, (body,)):
            return _recurs(graph, body)
        case Compound(Operator.ALWAYS, (body,)) if scopes(graph, [body])[body] <= Scope.STEP:
            return [Pair(FALSE, body)]
        case Compound(Operator.ALWAYS, (body,)) if _settles(graph, body):
            return _recurs(graph, body)
        case Compound(Operator.AND, parts):
            changing = graph.all_of(*(part for part in parts if not _settles(graph, part)))
            if changing != formula:
                found = [_recurs(graph, part) for part in (changing, *(p for p in parts if _settles(graph, p)))]
                return None if None in found else [pair for pairs in found for pair in pairs or ()]
        case Compound(Operator.OR, parts):
            single = [pairs[0] for part in parts if (pairs := _recurs(graph, part)) and len(pairs) == 1]
            lasting = {pair.lasting for pair in single} - {FALSE}
            if len(single) == len(parts) and len(lasting) <= 1:
                return [Pair(graph.any_of(*(pair.recurring for pair in single)), min(lasting, default=FALSE))]
    return None


def has_fair_cycle(successors: Successors, marks: Sequence[Sequence[Marks]]) -> bool:
    """Returns whether some cycle grants all that it requests. `marks` has those of each step, state by state.

    A strongly connected component is fair if its steps do that together. If not, a fair cycle within it must avoid the
    steps whose requests are never granted, so the search is repeated without those (Emerson and Lei, 1987).
    """
    pending = [(successors, marks)]
    while pending:
        successors, marks = pending.pop()
        for component in components(successors):
            if len(component) == 1 and component[0] not in successors[component[0]]:
                continue
            number = {state: index for index, state in enumerate(component)}
            steps = [
                [(number[after], own) for after, own in zip(successors[s], marks[s], strict=False) if after in number]
                for s in component
            ]
            kinds = {own for each in steps for _, own in each}
            denied = union(own.requests for own in kinds) & ~union(own.grants for own in kinds)
            if not denied:
                return True
            kept = [[step for step in each if not step[1].requests & denied] for each in steps]
            pending.append(([[a for a, _ in each] for each in kept], [[own for _, own in each] for each in kept]))
    return False
