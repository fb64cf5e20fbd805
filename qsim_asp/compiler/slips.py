"""Warnings about scenarios that are valid, but probably not what their author meant."""

from collections.abc import Iterator

from ..language.formulas import Call, Operator, Quantified, Related, Same, subformulas
from ..language.scenario import Scenario, Section
from ..sources.errors import report
from .graph import FALSE, TRUE, Compound, Graph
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
        elif constraint.section is Section.INVARIANTS and not problem.loop and _needs_next(graph, formula):
            message = "an invariant also binds the last stage, where 'next' is false"
            yield report("warning", message, constraint.place, "move it to 'transitions:', or write 'weak_next'")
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


def _needs_next(graph: Graph, formula: int) -> bool:
    pending, seen = [formula], {formula}
    for part in pending:
        match graph.nodes[part]:
            case Compound(Operator.NEXT):
                return True
            case Compound(Operator.AND | Operator.OR | Operator.ALWAYS, operands):
                pending += [operand for operand in operands if operand not in seen]
                seen.update(operands)
    return False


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
