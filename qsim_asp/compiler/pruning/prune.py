"""The paper's `prop` step, done once before any grounding. It never changes the set of simulations."""

from collections.abc import Iterator
from dataclasses import replace

from ...language.formulas import Operator
from ...language.scenario import Section
from ..formulas.graph import FALSE, TRUE, Compound, Domains, FormulaNumber, Graph, Test
from ..formulas.problem import Problem, Requirement, conjuncts
from ..instance import Instance, Refutation, unpruned
from .lower_bound import fewest_steps
from .narrowing import Narrower

NO_STAGE = "what must always hold contradicts itself or the composition table, so no stage exists"
NO_START = "no first stage satisfies all that must hold there"
NO_LOOP = "no run can go on for ever and satisfy all that must hold"
OUT_OF_REACH = "however far things move from the first stage, the goal or trajectory stays out of reach"


def prune(problem: Problem) -> Instance | Refutation:
    """Returns the problem with the domains of each stage narrowed, or a proof that it has no simulation."""
    while True:
        narrower = Narrower(problem)
        domains = narrower.narrow(problem.graph.domains)
        if domains is None:
            return Refutation(NO_STAGE)
        if domains != problem.graph.domains:
            problem = problem.within(domains)
            narrower = Narrower(problem)
        start = narrower.narrow(domains, problem.graph.all_of(*problem.required(Section.INITIAL)))
        if start is None:
            return Refutation(NO_START)
        if hidden := set(_hidden_invariants(problem, start)):
            added = sorted(hidden, key=lambda requirement: requirement.formula)
            problem = replace(problem, requirements=conjuncts(problem.graph, [*problem.requirements, *added]))
            continue
        reachable = list(narrower.reachable_domains(start))
        if reachable[-1] == domains:
            break
        problem = problem.within(reachable[-1])  # What no number of steps reaches is ruled out at every stage.

    instance = with_lower_bound(Instance(problem, tuple(reachable), pruned=True), narrower)
    if isinstance(instance, Refutation):
        return instance
    at_start = _AtStart(problem.graph, start, frozenset())
    requirements = [
        replace(r, formula=at_start.simplified(r.formula)) if r.section is Section.INITIAL else r
        for r in problem.requirements
    ]
    return replace(instance, problem=replace(problem, requirements=conjuncts(problem.graph, requirements)))


def with_lower_bound(instance: Instance, narrower: Narrower | None = None) -> Instance | Refutation:
    """Returns the instance with a lower bound on its steps, or the proof that no number of steps is enough."""
    problem = instance.problem
    is_contradictory = any(
        each.formula == FALSE and each.section is not Section.TRANSITIONS for each in problem.requirements
    )
    earliest = None if is_contradictory else fewest_steps(problem, narrower or Narrower(problem), instance.reachable)
    if earliest is None:
        return Refutation(OUT_OF_REACH, instance.reachable[-1])
    return replace(instance, earliest=max(earliest, unpruned(problem).earliest))


class _AtStart:
    """Simplifies formulas by what is known of stage 0: its domains, and some formulas that hold there."""

    def __init__(self, graph: Graph, domains: Domains, true: frozenset[FormulaNumber]) -> None:
        self.graph, self.domains = graph, domains
        self._known = dict.fromkeys(map(graph.negation, true), FALSE) | dict.fromkeys(true, TRUE)

    def simplified(self, formula: FormulaNumber) -> FormulaNumber:
        """Returns the formula with each part that is known at stage 0 replaced by its truth."""
        if formula not in self._known:
            self._known[formula] = formula
            match self.graph.nodes[formula]:
                case Test(entry, values) if self.domains[entry] & values in (0, self.domains[entry]):
                    self._known[formula] = TRUE if self.domains[entry] & values else FALSE
                case Compound(Operator.AND | Operator.OR as operator, operands):
                    self._known[formula] = self.graph.apply(operator, [self.simplified(part) for part in operands])
        return self._known[formula]


def _hidden_invariants(problem: Problem, start: Domains) -> Iterator[Requirement]:
    """Formulas that hold at every stage, although they are not yet among the invariants.

    These are `always f` at stage 0, and the paper's `f -> next always f` where f is true initially.
    """
    graph = problem.graph
    lasting = Operator.ALWAYS
    if not any(isinstance(node, Compound) and node.operator is lasting for node in graph.nodes):
        return
    invariants = set(problem.required(Section.INVARIANTS))
    known = _AtStart(graph, start, frozenset(invariants.union(problem.required(Section.INITIAL))))
    for requirement in problem.requirements:
        if requirement.section is Section.GOAL:
            continue
        # A transition need not hold at stage 0 when no step follows, but then `next always f` asks for nothing.
        unconditional = requirement.section is not Section.TRANSITIONS
        disjuncts = graph.parts(requirement.formula, Operator.OR)
        left = [known.simplified(part) for part in disjuncts] if disjuncts[1:] else disjuncts
        for part in graph.parts(graph.any_of(*left), Operator.AND):
            found: list[FormulaNumber] = []
            match graph.nodes[part]:
                case Compound(Operator.ALWAYS, (body,)) if unconditional:
                    found += graph.parts(body, Operator.AND)
                case Compound(Operator.NEXT | Operator.WEAK_NEXT, (later,)) if (
                    bodies := graph.parts(later, lasting)
                ) != (later,):
                    found += [f for f in graph.parts(bodies[0], Operator.AND) if known.simplified(f) == TRUE]
            yield from (Requirement(Section.INVARIANTS, f, requirement.origin) for f in found if f not in invariants)
