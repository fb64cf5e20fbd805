"""Warnings about scenarios that are valid, but probably not what their author meant."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ...calculi.calculus import members
from ...diagnostics.errors import Place, report
from ...language.entries import Owner, Table, Variable, every_value, no_value
from ...language.formulas import (
    FUTURE,
    ONE_STEP,
    PAST,
    Apply,
    Bounded,
    Call,
    Compared,
    Comparison,
    Conditional,
    Counted,
    Definition,
    Invoked,
    Let,
    Operator,
    Part,
    Precedes,
    Present,
    Quantified,
    Read,
    Related,
    Same,
    Step,
    Term,
    Total,
    Unchanged,
    subformulas,
    terms_of,
)
from ...language.scenario import Constraint, Scenario, Section
from ..formulas.graph import FALSE, TRUE, Compound, FormulaNumber, Graph, Test
from ..formulas.problem import Problem, expand
from ..pruning.implication import implied
from .jumps import jump_slips

_LINKING_STAGES = (PAST | FUTURE) - {Operator.EVENTUALLY, Operator.ONCE}  # These can bind how a value changes.
_BOUNDS_AT_THE_END = "an operator with bounds needs its stage too; 'weak_eventually[a..b]' lets a simulation end first"


def lint(problem: Problem) -> Iterator[str]:
    """Yields a warning for each likely mistake in the scenario. The problem must not be pruned."""
    scenario, graph = problem.scenario, problem.graph
    for constraint, formula in zip(scenario.constraints, problem.whole, strict=True):
        parts = subformulas(constraint.formula)
        if isinstance(constraint.formula, Step):
            from .actions import action_slips  # Most scenarios have no actions.

            yield from action_slips(problem, constraint.formula)
        elif lasting := _never_absent(scenario, parts):
            message = f"{lasting} is always present"
            yield report("warning", message, constraint.place, "list the objects that may be absent under 'transient:'")
        elif formula == TRUE:
            hint = "it rules nothing out; check the names, the groups and the connectives"
            yield report("warning", "this constraint is always true", constraint.place, hint)
        elif formula == FALSE:
            hint = "a pair has one relation at a time, and Q[a, a] is the identity; a quantifier may need 'x != y ->'"
            yield report("warning", "this constraint is always false", constraint.place, hint)
        elif slip := _out_of_time(graph, formula, constraint.section, problem.loop):
            has_bounds = any(isinstance(part, Bounded) for part in parts) and "'weak_next'" in slip[1]
            yield report("warning", slip[0], constraint.place, _BOUNDS_AT_THE_END if has_bounds else slip[1])
        elif constraint.section is Section.TRAJECTORY and _binds_the_first_step(graph, formula, parts):
            hint = "for every step, move it to 'transitions:'; if just the first is meant, to 'initial:'"
            yield report("warning", "this binds the first step only", constraint.place, hint)
        elif constraint.section is Section.FAIRNESS and _asks_all_at_once(constraint.formula):
            message = "this asks for stages at which the formula holds for all the members at once"
            hint = "to be fair to each member in its own time, write 'forall x in G. eventually (...)'"
            yield report("warning", message, constraint.place, hint)
    for formula in problem.questions[:1]:  # Any other is its negation.
        if slip := _out_of_time(graph, formula, Section.TRAJECTORY, problem.loop):
            yield report("warning", slip[0], Place("<formula>"), slip[1])
    yield from jump_slips(problem)
    if problem.signature.transient:
        from .presence import vanishing_slips  # Most scenarios have no transient objects.

        yield from vanishing_slips(problem)
    yield from _free_variables(problem)
    arity = max((array.calculus.arity for array in scenario.signature.arrays), default=0)
    for motion in scenario.motions:
        if not arity:
            hint = "it binds relations only; for a variable, write 'unchanged v' under 'transitions:'"
            yield report("warning", f"'{motion.section}' has no effect without a calculus", motion.place, hint)
        elif motion.rule == "fixed" and len(motion.objects) < arity:
            hint = "it holds a relation still only when all of that relation's objects are fixed"
            yield report("warning", f"'fixed' has no effect on relations of {arity} objects", motion.place, hint)
    is_held_still = any(action.frame.relations for action in scenario.actions)
    if not (scenario.recording or is_held_still) and (unmentioned := _unmentioned(problem)):
        message = f"no formula mentions {', '.join(unmentioned)}"
        yield report(
            "warning", message, scenario.objects_place, "such an object moves freely, and multiplies the simulations"
        )


def _never_absent(scenario: Scenario, parts: Sequence[Part]) -> str | None:
    """Returns the name of an object that `present` asks about although it is always present, or None.

    A quantifier may range over such objects too, as long as some others are transient.
    """
    signature = scenario.signature
    for name in (part.name for part in parts if isinstance(part, Present)):
        if name in signature.position and name not in signature.transient:
            return name
        if not signature.transient:
            return "every object"
    return None


def _asks_all_at_once(formula: Part) -> bool:
    """Returns whether the formula is a `forall` over several members, with no `eventually` within it."""
    if not (isinstance(formula, Quantified) and formula.universal and len(formula.domain) > 1):
        return False
    return not any(isinstance(part, Apply) and part.operator is Operator.EVENTUALLY for part in subformulas(formula))


def _binds_the_first_step(graph: Graph, formula: FormulaNumber, parts: Sequence[Part]) -> bool:
    lasts = not graph.operators_in([formula]).isdisjoint(FUTURE - ONE_STEP)
    lasts |= any(isinstance(part, Bounded) for part in parts)
    return not lasts and any(isinstance(part, Unchanged) for part in parts)


def lint_properties(scenario: Scenario, properties: Sequence[Constraint], loop: bool) -> Iterator[str]:
    """Yields a warning for each property that probably does not say what was meant."""
    problem = expand(replace(scenario, constraints=()), [each.formula for each in properties], loop)
    graph = problem.graph
    for written, formula in zip(properties, problem.questions, strict=True):
        if formula in (TRUE, FALSE):
            message = f"this property is {'true' if formula == TRUE else 'false'} whatever the scenario says"
            yield report("warning", message, written.place, "check the names, the groups and the connectives")
        elif FUTURE.isdisjoint(graph.operators_in([formula])):
            hint = "to cover every stage, write 'always (...)'"
            if written.is_possibly:
                hint = "to ask whether it can ever hold, write 'possibly eventually (...)'"
            yield report("warning", "this property speaks of stage 0 only", written.place, hint)
        elif slip := _out_of_time(graph, formula, Section.TRAJECTORY, loop):
            yield report("warning", slip[0], written.place, slip[1])


def _out_of_time(graph: Graph, formula: FormulaNumber, section: Section, loop: bool) -> tuple[str, str] | None:
    """Returns a message and a hint if the formula looks before the first stage or after the last."""
    under = partial(_operators, graph, formula, Operator.AND)
    if section in (Section.INITIAL, Section.TRAJECTORY) and under(Operator.OR) & PAST:
        return "this is evaluated at stage 0, which has no past", "use a future operator, such as 'eventually'"
    if section is Section.GOAL and not loop and under(Operator.OR) & FUTURE:
        return "a goal is evaluated at the last stage, which has no future", "move it to 'trajectory:', or look back"
    if section is Section.INVARIANTS and not loop and Operator.NEXT in under(Operator.OR, Operator.ALWAYS):
        message = "an invariant also binds the last stage, where 'next' is false"
        return message, "move it to 'transitions:', or write 'weak_next'"
    if section not in (Section.GOAL, Section.FAIRNESS) and Operator.PREVIOUS in under(Operator.ALWAYS):
        return "this also binds stage 0, where 'previous' is false", "write 'weak_previous'"
    return None


def _operators(graph: Graph, formula: FormulaNumber, *through: Operator) -> set[Operator]:
    """Returns the operators that are reached from the top of the formula by descending through these alone."""
    found, pending, seen = set(), [formula], {formula}
    for part in pending:
        if isinstance(node := graph.nodes[part], Compound):
            found.add(node.operator)
            if node.operator in through:
                pending += [operand for operand in node.operands if operand not in seen]
                seen.update(node.operands)
    return found


def _unmentioned(problem: Problem) -> list[str]:
    """Returns the objects that no constraint, property or question mentions.

    An object that has no entry, and only serves as a value, cannot move, and is left out.
    """
    scenario, graph, entries = problem.scenario, problem.graph, problem.signature.entries
    with_entries = {name for entry in entries for name in entry.objects}
    is_plain = not scenario.signature.variables
    unseen = {name for name in scenario.objects if is_plain or name in with_entries}
    for constraint in (*scenario.constraints, *scenario.properties):
        for part in subformulas(constraint.formula) if unseen else ():
            unseen.difference_update(_names_in(part))
    for number in graph.below(problem.questions) if unseen else ():
        if isinstance(node := graph.nodes[number], Test):
            unseen.difference_update(entries[node.entry].objects)
    return [name for name in scenario.objects if name in unseen]


def _names_in(formula: Part) -> Sequence[str]:
    """Returns the names of objects and values that stand in the formula itself, and not in one of its parts."""
    match formula:
        case Quantified(domain=names) | Counted(domain=names) | Total(domain=names) | Call(arguments=names):
            return names
        case Step(actions):
            return [name for action in actions for names in (*action.domains, action.moves) for name in names]
        case Read(source, indices):
            # A computed index may be any member of its set, and a table's value may serve as an index.
            sets = ([i] if isinstance(i, str) else group for i, group in zip(indices, source.groups, strict=True))
            return [name for names in (*sets, source.values if isinstance(source, Table) else ()) for name in names]
        case Comparison(left, _, right) | Conditional(_, left, right):
            return [side for side in (left, right) if isinstance(side, str)]
        case Invoked(arguments=arguments):
            return [argument for argument in arguments if isinstance(argument, str)]
        case Let(term=Read(source)):
            return source.values
        case Same(left, right) | Precedes(left, right):
            return left, right
        case Present(name):
            return (name,)
        case Related(Variable() as variable, objects, values):
            is_negated = no_value(variable) in members(values)  # `!=` and `not in` hold all that they do not name.
            named = every_value(variable) & ~values if is_negated else values
            return (*objects, *(variable.values[value] for value in members(named)))
    return [name for term in terms_of(formula) for name in term.objects]


def _free_variables(problem: Problem) -> Iterator[str]:
    """Yields a warning for each variable that nothing keeps from changing, which a newcomer may not expect."""
    scenario, graph, signature = problem.scenario, problem.graph, problem.signature
    if not signature.variables:
        return
    over_time: list[FormulaNumber] = []  # What speaks of more than one stage.
    bound: set[int] = set()
    for constraint, formula in zip(scenario.constraints, problem.whole, strict=True):
        if constraint.section is Section.TRANSITIONS or graph.operators_in([formula]) & _LINKING_STAGES:
            over_time.append(formula)
        elif constraint.section is Section.INVARIANTS:
            bounds = implied(graph, formula, graph.domains) or {}
            bound.update(entry for entry, values in bounds.items() if values.bit_count() == 1)
            bound.update(entry for owner in _defined_by(constraint) for entry in signature.span(owner))
    bound.update(node.entry for part in graph.below(over_time) if isinstance(node := graph.nodes[part], Test))
    for action in scenario.actions[:1]:
        bound.update(e for each in signature.variables if action.frame.controls(each) for e in signature.span(each))
    for variable, (_, place) in zip(signature.variables, scenario.variable_places, strict=True):
        free = [signature.keys[entry] for entry in signature.span(variable) if entry not in bound]
        if free and len(variable.values) > 1:
            subject = variable.name if len(free) == len(signature.span(variable)) else ", ".join(free[:5])
            hint = f"under 'transitions:', say when it keeps its value, as in 'f -> unchanged {free[0]}'"
            hint = f"let an action set it; or {hint}" if scenario.actions else hint
            yield report("warning", f"no transition mentions {subject}, so it may change in every step", place, hint)


def _defined_by(invariant: Constraint) -> Iterator[Owner]:
    """Yields the arrays and variables that an invariant such as `alarm <-> f` or `t = u` ties to something else."""
    pending = [invariant.formula]
    for part in pending:
        match part:
            case Quantified(True, _, _, body) | Call(Definition(body=body)):
                pending.append(body)
            case Apply(Operator.AND, operands):
                pending += operands
            case Apply(Operator.IFF | Operator.XOR, sides):
                yield from (term.owner for side in sides for term in terms_of(side))
            case Apply(Operator.IF, (_, *branches)):
                yield from (term.owner for branch in branches for term in terms_of(branch))
            case Compared(_, "=", Term()):
                yield from (term.owner for term in terms_of(part))
            case Comparison(left, "=", right):
                sources = (side.source for side in (left, right) if isinstance(side, Read))
                yield from (source for source in sources if not isinstance(source, Table))
