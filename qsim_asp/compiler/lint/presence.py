"""Warns where a constraint that does not speak of presence is met by an object's absence.

`!=` and `not in` are true of an absent object, so a goal such as "it is not inside" can be reached by vanishing.
"""

from collections.abc import Iterator

from ...diagnostics.errors import report
from ...language.entries import ABSENT
from ...language.formulas import Operator, Present, Step, subformulas
from ...language.scenario import GOAL_SECTIONS, Section
from ..formulas.graph import TRUE, Domains, FormulaNumber, Graph, Test
from ..formulas.problem import Problem
from ..pruning.implication import implied
from ..pruning.lower_bound import promised
from ..pruning.narrowing import Narrower


def vanishing_slips(problem: Problem) -> Iterator[str]:
    """Yields a warning for each constraint that an object's absence satisfies. The problem must not be pruned."""
    graph, narrower = problem.graph, Narrower(problem)
    anywhere = narrower.narrow(graph.domains)
    written = list(zip(problem.scenario.constraints, problem.whole, strict=True))
    whole_goal = graph.all_of(*(formula for constraint, formula in written if constraint.section is Section.GOAL))
    for constraint, formula in written:
        if isinstance(constraint.formula, Step):
            continue
        if anywhere is None or any(isinstance(part, Present) for part in subformulas(constraint.formula)):
            continue
        is_aim = constraint.section in GOAL_SECTIONS
        for target in _targets(graph, formula):
            if names := _forced_absent(problem, narrower, anywhere, target, constraint.section):
                message = f"this constraint can only be met while {names[0]} is absent"
                yield report("warning", message, constraint.place, f"if that is meant, write 'not present({names[0]})'")
                break
            there = (
                narrower.narrow(anywhere, whole_goal if constraint.section is Section.GOAL else target)
                if is_aim
                else None
            )
            if there and (names := _met_by_absence(problem, there, target)):
                message = f"this constraint is also met when {' or '.join(names)} is absent"
                hint = f"'!=' and 'not in' are true of an absent object; if it must stay, add 'present({names[0]})'"
                yield report("warning", message, constraint.place, hint)
                break


def _targets(graph: Graph, formula: FormulaNumber) -> list[FormulaNumber]:
    """Returns the formula, and each formula that it promises under `eventually` or `until`."""
    found = [formula]
    for target in found:
        found += promised(graph, target)
    return found


def _mentioned(problem: Problem, formula: FormulaNumber) -> list[str]:
    nodes = (problem.graph.nodes[part] for part in problem.graph.below([formula]))
    entries = (problem.signature.entries[node.entry] for node in nodes if isinstance(node, Test))
    return list(dict.fromkeys(name for entry in entries for name in entry.transient))


def _forced_absent(
    problem: Problem, narrower: Narrower, anywhere: Domains, formula: FormulaNumber, section: Section
) -> list[str]:
    """Returns the objects that must be absent wherever the formula holds."""
    signature, names = problem.signature, _mentioned(problem, formula)
    if section is Section.INVARIANTS:  # It is part of `anywhere` already, so it is judged alone.
        bounds = implied(problem.graph, formula, problem.graph.domains) or {}
        entries = (
            signature.entries[entry] for entry, values in bounds.items() if values == signature.entries[entry].void
        )
        return [name for entry in entries for name in entry.transient]
    there = narrower.narrow(anywhere, formula) if names else None
    return [name for name in names if there and there[signature.presence_of[name]] == 1 << ABSENT]


def _met_by_absence(problem: Problem, there: Domains, formula: FormulaNumber) -> list[str]:
    """Returns up to three objects that may be absent, and whose absence would make a conjunct of the formula true."""
    graph, signature = problem.graph, problem.signature
    for conjunct in graph.parts(formula, Operator.AND):
        names = [name for name in _mentioned(problem, conjunct) if there[signature.presence_of[name]] >> ABSENT & 1]
        if names:
            without = [
                domain if set(names).isdisjoint(entry.transient) else entry.void
                for entry, domain in zip(signature.entries, graph.domains, strict=True)
            ]
            if graph.within(without, [conjunct])[1][conjunct] == TRUE:
                return names[:3]
    return []
