"""Warnings about scenarios that are valid, but probably not what their author meant."""

from collections.abc import Iterator
from functools import partial

from ..language.formulas import FUTURE, PAST, Call, Operator, Quantified, Related, Same, subformulas
from ..language.scenario import Scenario, Section
from ..sources.errors import Place, report
from .graph import FALSE, TRUE, Compound, FormulaNumber, Graph
from .problem import Problem


def slips(problem: Problem) -> Iterator[str]:
    """The problem must be as it was expanded, not pruned."""
    scenario, graph = problem.scenario, problem.graph
    for constraint, formula in zip(scenario.constraints, problem.whole, strict=True):
        if formula == TRUE:
            hint = "it rules nothing out; check the names, the groups and the connectives"
            yield report("warning", "this constraint is always true", constraint.place, hint)
        elif formula == FALSE:
            hint = "a pair has one relation at a time, and Q[a, a] is the identity; a quantifier may need 'x != y ->'"
            yield report("warning", "this constraint is always false", constraint.place, hint)
        elif slip := _out_of_time(graph, formula, constraint.section, problem.loop):
            yield report("warning", slip[0], constraint.place, slip[1])
    for formula in problem.questions[:1]:  # Any other is its negation.
        if slip := _out_of_time(graph, formula, Section.TRAJECTORY, problem.loop):
            yield report("warning", slip[0], Place("<formula>"), slip[1])
    arity = max(array.calculus.arity for array in scenario.signature.arrays)
    for motion in scenario.motions:
        if motion.rule == "fixed" and len(motion.objects) < arity:
            hint = "it holds a relation still only when all of that relation's objects are fixed"
            yield report("warning", f"'fixed' has no effect on relations of {arity} objects", motion.place, hint)
    if unmentioned := _unmentioned(scenario):
        message = f"no formula mentions {', '.join(unmentioned)}"
        yield report(
            "warning", message, scenario.objects_place, "such an object moves freely, and multiplies the simulations"
        )


def _out_of_time(graph: Graph, formula: FormulaNumber, section: Section, loop: bool) -> tuple[str, str] | None:
    """A message and a hint, where the formula looks before the first stage or after the last."""
    under = partial(_operators, graph, formula, Operator.AND)
    if section in (Section.INITIAL, Section.TRAJECTORY) and under(Operator.OR) & PAST:
        return "this is evaluated at stage 0, which has no past", "use a future operator, such as 'eventually'"
    if section is Section.GOAL and not loop and under(Operator.OR) & FUTURE:
        return "a goal is evaluated at the last stage, which has no future", "move it to 'trajectory:', or look back"
    if section is Section.INVARIANTS and not loop and Operator.NEXT in under(Operator.OR, Operator.ALWAYS):
        message = "an invariant also binds the last stage, where 'next' is false"
        return message, "move it to 'transitions:', or write 'weak_next'"
    if section is not Section.GOAL and Operator.PREVIOUS in under(Operator.ALWAYS):
        return "this also binds stage 0, where 'previous' is false", "write 'weak_previous'"
    return None


def _operators(graph: Graph, formula: FormulaNumber, *through: Operator) -> set[Operator]:
    """The operators of the formula that stand under none but these."""
    found, pending, seen = set(), [formula], {formula}
    for part in pending:
        if isinstance(node := graph.nodes[part], Compound):
            found.add(node.operator)
            if node.operator in through:
                pending += [operand for operand in node.operands if operand not in seen]
                seen.update(node.operands)
    return found


def _unmentioned(scenario: Scenario) -> list[str]:
    unseen = dict.fromkeys(scenario.objects)
    for constraint in scenario.constraints:
        for part in subformulas(constraint.formula) if unseen else ():
            match part:
                case Related(terms=terms) | Quantified(domain=terms) | Call(arguments=terms):
                    pass
                case Same(left, right):
                    terms = left, right
                case _:
                    continue
            for term in terms:
                unseen.pop(term, None)
    return list(unseen)
