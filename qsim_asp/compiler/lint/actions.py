"""Warns of an action that can never fit, or that the order of a variable keeps from fitting where it seems to."""

from collections.abc import Iterator

from ...calculi.calculus import members
from ...diagnostics.errors import report
from ...language.entries import Array, Variable
from ...language.formulas import Action, Operator, Step
from ..formulas.expansion import Expander
from ..formulas.graph import TRUE, Compound
from ..formulas.problem import Problem
from ..formulas.theory import ActionTheory, GroundAction
from ..pruning.implication import domains_where, implied
from .jumps import Change, Slip, changes_in_conjunction, is_jump, jump_slip

_NO_INSTANCE = (
    "its 'when' or 'then' is false whatever its arguments are, or it sets a value that is missing or out of range",
    "check the names, the ranges and the tables",
)


def action_slips(problem: Problem, law: Step) -> Iterator[str]:
    """Yields at most one warning for each action. The problem must not have been pruned."""
    theory = problem.actions() or Expander(problem.signature, problem.graph).actions.theory(law.actions)
    for action in law.actions:
        instances = [each for each in theory.actions if each.name == action.name]
        obstacles = (_obstacle(problem, theory, action, each) for each in instances)
        first = next(obstacles, _NO_INSTANCE)
        if first and all(obstacles):
            yield report("warning", f"the action {action.name} can never fit: {first[0]}", action.places[0], first[1])
        elif jumping := next(((each, jump) for each in instances for jump in _jumps(problem, each)), None):
            instance, jump = jumping
            cause, hint = jump_slip(problem.signature.entries[jump.entry], jump)
            message = f"{action.label(instance.arguments)} does not always fit: {cause}"
            yield report("warning", message, action.places[0], hint)


def _obstacle(problem: Problem, theory: ActionTheory, action: Action, instance: GroundAction) -> Slip | None:
    """Returns why a ground action can never fit, or None if no reason is found."""
    graph, entries = problem.graph, problem.signature.entries
    if domains_where(graph, graph.domains, instance.precondition) is None:
        return _NO_INSTANCE
    for part in graph.parts(instance.precondition, Operator.AND):
        if isinstance(node := graph.nodes[part], Compound) and node.operator is Operator.NEXT:
            later = implied(graph, node.operands[0], graph.domains) or {}
            for number, value, condition in instance.effects:
                if condition == TRUE and number in later and not later[number] >> value & 1:
                    return f"its 'then' and its 'set' disagree on {entries[number]}", "'set' alone gives it its value"
    for change in changes_in_conjunction(graph, graph.parts(instance.precondition, Operator.AND)):
        entry = entries[change.entry]
        if is_jump(entry, change):
            return jump_slip(entry, change)
        is_change = not change.before & change.after and not (change.before | change.after) & entry.void
        is_accounted = any(effect.entry == change.entry for effect in instance.effects)
        is_accounted |= isinstance(entry.owner, Array) and any(name in instance.moved for name in entry.objects)
        if is_change and action.frame.controls(entry.owner) and not (is_accounted or theory.concurrent):
            key = "list one of its objects under 'moves:'" if isinstance(entry.owner, Array) else "put it under 'set:'"
            return f"its 'then' changes {entry}, which it does not account for", key
    for entry_number, changes in _certain_changes(problem, instance).items():
        entry = entries[entry_number]
        if changes and all(is_jump(entry, change) for change in changes):
            return jump_slip(entry, changes[0])
    return None


def _changes(problem: Problem, instance: GroundAction) -> Iterator[Change]:
    """Yields each change that the effects may ask of an ordered variable, from one value to one value."""
    graph, entries = problem.graph, problem.signature.entries
    for entry, value, condition in instance.effects:
        variable = entries[entry].owner
        if isinstance(variable, Variable) and variable.ordered and len(variable.values) > 2:
            domains = domains_where(graph, graph.domains, condition, instance.precondition)
            yield from (Change(entry, 1 << old, 1 << value) for old in members(domains[entry] if domains else 0))


def _certain_changes(problem: Problem, instance: GroundAction) -> dict[int, list[Change]]:
    """Returns the changes of each ordered variable that the action sets whenever it is done."""
    graph = problem.graph
    found: dict[int, list[Change]] = {}
    for change in _changes(problem, instance):
        found.setdefault(change.entry, []).append(change)

    def is_certain(entry: int) -> bool:
        is_set = graph.any_of(*(effect.condition for effect in instance.effects if effect.entry == entry))
        return domains_where(graph, graph.domains, graph.negation(is_set), instance.precondition) is None

    return {entry: changes for entry, changes in found.items() if is_certain(entry)}


def _jumps(problem: Problem, instance: GroundAction) -> Iterator[Change]:
    """Yields the jumps that the effects may ask for. Each is checked with its old value fixed, for precision."""
    graph = problem.graph
    for change in _changes(problem, instance):
        if is_jump(problem.signature.entries[change.entry], change):
            conditions = (
                f for entry, value, f in instance.effects if (entry, 1 << value) == (change.entry, change.after)
            )
            old = graph.test(change.entry, change.before)
            if domains_where(graph, graph.domains, old, graph.any_of(*conditions), instance.precondition):
                yield change
