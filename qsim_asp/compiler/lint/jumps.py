"""Warns where a formula asks for a jump: a step between two values that are no neighbours.

`n = 0 -> next n = 2` reads like a rule of motion. If `n` is ordered, it only forbids any step from `n = 0`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...calculi.calculus import members, union
from ...diagnostics.errors import report
from ...language.entries import Array, Entry, ValueSet
from ...language.formulas import (
    ONE_STEP,
    Compared,
    Comparison,
    Counted,
    Fits,
    Let,
    Operator,
    Part,
    Quantified,
    Step,
    subformulas,
)
from ...language.signature import EntryNumber
from ..formulas.graph import Compound, FormulaNumber, Graph, Test
from ..formulas.problem import Problem
from ..pruning.implication import Bounds, implied

Slip = tuple[str, str]  # What is wrong, and a hint.

_NEXT = (Operator.NEXT, Operator.WEAK_NEXT)
_MOST_VALUES_NAMED = 4


class Change(NamedTuple):
    """A step that a formula describes: the entry has a value of `before`, and one step later a value of `after`."""

    entry: EntryNumber
    before: ValueSet
    after: ValueSet


def jump_slips(problem: Problem) -> Iterator[str]:
    """Yields a warning for each constraint that describes a jump. The problem must not have been pruned."""
    graph, entries = problem.graph, problem.signature.entries
    for constraint, formula in zip(problem.scenario.constraints, problem.whole, strict=True):
        parts = subformulas(constraint.formula)
        if any(isinstance(part, Step) or (isinstance(part, Fits) and not part.only_enabled) for part in parts):
            continue  # actions.py warns of the jumps in an action, once.
        changes = _described_changes(graph, formula, _expands_over_values(parts))
        if jump := next((change for change in changes if is_jump(entries[change.entry], change)), None):
            message, hint = jump_slip(entries[jump.entry], jump)
            yield report("warning", message, constraint.place, hint)


def _expands_over_values(parts: Sequence[Part]) -> bool:
    """Returns whether there is arithmetic, or a quantifier over values, as in `exists x in 0..3. next n = x`."""
    if any(isinstance(part, Comparison | Let) for part in parts):
        return True
    has_bound_value = any(isinstance(part, Compared) and isinstance(part.right, str) for part in parts)
    return has_bound_value and any(isinstance(part, Quantified | Counted) for part in parts)


def _described_changes(graph: Graph, formula: FormulaNumber, has_idle_cases: bool) -> Iterator[Change]:
    """Yields the changes that the conjunctions and the implications within the formula describe.

    A quantifier over values expands to cases that nobody wrote, and jumps among them are no mistake. With
    `has_idle_cases`, a change is therefore yielded only where an implication leaves the entry no other.
    """
    nodes = [node for part in graph.below([formula]) if isinstance(node := graph.nodes[part], Compound)]
    if not any(node.operator in ONE_STEP for node in nodes):
        return
    for node in nodes:
        if node.operator is Operator.OR:
            yield from _changes_in_implication(graph, node.operands, has_idle_cases)
        elif node.operator is Operator.AND and not has_idle_cases:
            yield from changes_in_conjunction(graph, node.operands)


def changes_in_conjunction(graph: Graph, conjuncts: Sequence[FormulaNumber]) -> Iterator[Change]:
    """Yields the changes in `t = r and next t = s`, and in `previous t = r and t = s`."""
    now = {test.entry: test.values for test in _tests(graph, conjuncts)}
    for later in _bounds(graph, _under(graph, conjuncts, *_NEXT)):
        yield from (Change(entry, now[entry], values) for entry, values in later.items() if entry in now)
    for earlier in _bounds(graph, _under(graph, conjuncts, Operator.PREVIOUS, Operator.WEAK_PREVIOUS)):
        yield from (Change(entry, values, now[entry]) for entry, values in earlier.items() if entry in now)


def _changes_in_implication(graph: Graph, disjuncts: Sequence[FormulaNumber], as_one: bool) -> Iterator[Change]:
    """Yields the changes in `t = r -> next t = s`, `t = s -> previous t = r` and `previous t = r -> t = s`.

    In negation normal form, each is a disjunction that holds the negated premise. Of several conclusions about one
    entry, each gives a change of its own, unless they are taken `as_one`.
    """

    def with_conclusions(premises: Sequence[FormulaNumber], conclusions: Sequence[FormulaNumber]) -> Iterator[Change]:
        bounds = _bounds(graph, conclusions)
        for entry, excusing in _tests(graph, premises):
            alternatives = [each[entry] for each in bounds if entry in each]
            for values in [union(alternatives)] if as_one and alternatives else alternatives:
                yield Change(entry, graph.domains[entry] & ~excusing, values)

    yield from with_conclusions(disjuncts, _under(graph, disjuncts, *_NEXT))
    for entry, now, earlier in with_conclusions(disjuncts, _under(graph, disjuncts, Operator.PREVIOUS)):
        yield Change(entry, earlier, now)
    yield from with_conclusions(_under(graph, disjuncts, Operator.WEAK_PREVIOUS), disjuncts)


def _under(graph: Graph, formulas: Sequence[FormulaNumber], *operators: Operator) -> list[FormulaNumber]:
    """Returns the operand of each formula that applies one of these unary operators."""
    nodes = (graph.nodes[formula] for formula in formulas)
    return [node.operands[0] for node in nodes if isinstance(node, Compound) and node.operator in operators]


def _tests(graph: Graph, formulas: Sequence[FormulaNumber]) -> list[Test]:
    return [node for formula in formulas if isinstance(node := graph.nodes[formula], Test)]


def _bounds(graph: Graph, formulas: Sequence[FormulaNumber]) -> list[Bounds]:
    return [implied(graph, formula, graph.domains) or {} for formula in formulas]


def is_jump(entry: Entry, change: Change) -> bool:
    """Returns whether the change leads from values of the entry to others that are none of their neighbours."""
    if (change.before | change.after) & entry.void:  # An object may come and go with any value.
        return False
    if isinstance(entry.owner, Array) and entry.owner.calculus.neighbours is None:
        return False
    return not _neighbours(entry, change.before) & change.after


def _neighbours(entry: Entry, values: ValueSet) -> ValueSet:
    return union(entry.owner.neighbours[value] for value in members(values))


def _named(entry: Entry, values: ValueSet) -> str:
    names = [entry.owner.values[value] for value in members(values)]
    if len(names) > _MOST_VALUES_NAMED:
        names = [*names[: _MOST_VALUES_NAMED - 1], "...", names[-1]]
    return names[0] if len(names) == 1 else f"{{{', '.join(names)}}}"


def jump_slip(entry: Entry, jump: Change) -> Slip:
    """Returns the message about a jump, and advice on how to get that change."""
    message = f"{entry} can never go from {_named(entry, jump.before)} to {_named(entry, jump.after)} in a step"
    if isinstance(entry.owner, Array):
        reachable = _named(entry, _neighbours(entry, jump.before))
        hint = f"in {entry.owner.calculus.name}, one step leads only to {reachable}; for later, write 'eventually'"
        return message, hint
    cause = f"{entry.owner.name} is declared with an order, so it moves one place at most"
    if entry.owner.is_number:
        return message, f"{cause}; declare it as 'integer A..B' to let it jump"
    return message, f"{cause}; values that are listed in brackets have no order, and may jump"
