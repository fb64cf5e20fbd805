"""The stage graph: the stages with which a scenario can begin, and those that can follow each stage.

It obeys the laws of the calculi, and every requirement that one stage or one step decides. The others need a memory,
which automaton.py supplies. So all questions about a scenario share one stage graph, which grows as they need it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from math import prod
from typing import Protocol

from clingo import Model

from ..calculi.calculus import members
from ..compiler.formulas.graph import TRUE, FormulaNumber, Graph
from ..compiler.formulas.problem import Problem, Requirement
from ..compiler.instance import Instance
from ..diagnostics.monitor import Monitor
from ..language.entries import ValueSet
from ..language.formulas import ONE_STEP, PAST, Operator
from ..language.scenario import Section
from ..solver.atoms import FACT, ProgramLiteral
from ..solver.listing.packing import REPORT_COSTS, Code, Packing, code_from
from ..solver.program import Program
from ..solver.strategy import effort_to_ground
from ..solver.work import Meter, Value, Work
from .evaluation import ANY_STAGE, Evaluator, Scope, scopes
from .transition_relation import BEFORE, TransitionRelation
from .transition_system import laws_with_a_memory, system_of

# The widest scope that the stage graph enforces in each section.
_ENFORCED = {Section.INITIAL: Scope.STAGE, Section.INVARIANTS: Scope.STEP, Section.TRANSITIONS: Scope.STEP}
# The solver needs three stages in all. They are paid thrice, since on a large scene they are likely to be in vain.
_STAGES_TO_PAY = 9
_MOST_FIRST_STAGES_TO_TEST = 100_000  # Of more candidates, the solver finds the true ones faster.


class _Lister(Protocol):
    """Lists stages: the first ones, or those that can follow a given one."""

    def stages(self, before: Code | None, most: int) -> Sequence[Code] | None:
        """Returns the stages in ascending order. It may return None if there are more than `most`."""

    def run(self, calls: Callable[[], Value]) -> Value:
        """Runs a function that calls `stages` many times."""


class StageGraph:
    """Lists the stages of an instance of finite simulations, and remembers the successors of each."""

    def __init__(self, instance: Instance, monitor: Monitor) -> None:
        self.monitor, self.meter = monitor, Meter()
        problem = instance.problem
        self.packing = Packing(problem.signature)
        self._scopes = scopes(problem.graph, (each.formula for each in problem.requirements))
        self._enforced = list(filter(self._is_enforced, problem.requirements))
        # The solver also gets what may narrow a step down, whatever the memory holds. The rest would only slow it.
        kept = (r for r in problem.requirements if self._is_enforced(r) or _narrows_a_step(problem.graph, r))
        self.instance = replace(instance, problem=replace(problem, requirements=tuple(kept)))
        self.known: dict[Code | None, Sequence[Code]] = {}  # The stages after each, and under None the first ones.
        self.checked = 0  # How many of those were known when a proof last had them checked.
        self._is_paid_for = self._was_a_dead_end = False

    def remaining(self, instance: Instance) -> Problem:
        """Returns what an instance asks of a path through this graph. It must require all that the graph's does."""
        problem, enforced = instance.problem, {(each.section, each.formula) for each in self._enforced}
        if problem.loop:
            enforced |= {(Section.INVARIANTS, f) for section, f in enforced if section is Section.TRANSITIONS}
        rest = [each for each in problem.requirements if (each.section, each.formula) not in enforced]
        # No step leaves the last stage, so no step has enforced its invariants there.
        rest += [Requirement(Section.GOAL, formula, None) for formula in self._invariants(Scope.STEP)]
        return replace(problem, requirements=(*rest, *laws_with_a_memory(problem.graph, instance)))

    def setting_up(self) -> Work[None]:
        """Yields the effort of building the listers, in advance and only once."""
        if not self._is_paid_for:
            yield from (
                (len(self._scopes) * 3,) if self.has_only_actions else effort_to_ground(self.instance, _STAGES_TO_PAY)
            )
        self._is_paid_for = True

    def run(self, calls: Callable[[], Value], first: bool) -> Value:
        """Runs a function that asks for the `first` stages, or for the successors of many."""
        return (self._first if first else self._later).run(calls)

    def after(self, before: Code | None, most: int) -> Sequence[Code] | None:
        """Returns the stages that can follow one, or the first ones. None means that there are more than `most`."""
        found = self.known.get(before)
        if found is None:
            found = self._first.stages(None, most) if before is None else self._successors(before, most)
            if found is not None:
                self.known[before] = found
        return found

    def _successors(self, before: Code, most: int) -> Sequence[Code] | None:
        """Lists the stages that can follow one. The solver enforces the formulas of a step, and actions do not."""
        if self._step is None:
            return self._later.stages(before, most)
        if self.has_only_actions:
            return [after for after in self._later.stages(before, most) or () if self._step.true_at(before, after)]
        # Dead ends come in crowds, and the formulas often show one without a solver call.
        if self._was_a_dead_end and not self._step.true_at(before, ANY_STAGE):
            return ()
        found = self._later.stages(before, most)
        self._was_a_dead_end = found == ()
        return found

    @cached_property
    def _step(self) -> Evaluator | None:
        """Evaluates what each step must satisfy besides the actions. It is None if there is nothing."""
        graph = self.instance.problem.graph
        later = graph.apply(Operator.WEAK_NEXT, [graph.all_of(*self._invariants(Scope.STAGE))])
        step = graph.all_of(later, *self._invariants(Scope.STEP), *self._required(Section.TRANSITIONS))
        return None if step == TRUE else Evaluator(graph, self.packing, [step], self.meter)

    def _is_enforced(self, requirement: Requirement) -> bool:
        return self._scopes[requirement.formula] <= _ENFORCED.get(requirement.section, -1)

    def _required(self, section: Section) -> list[FormulaNumber]:
        return [each.formula for each in self._enforced if each.section is section and not each.actions]

    def _invariants(self, scope: Scope) -> list[FormulaNumber]:
        return [formula for formula in self._required(Section.INVARIANTS) if self._scopes[formula] is scope]

    @cached_property
    def has_only_actions(self) -> bool:
        """Whether the scene has only variables, and one action and the present stage determine each step."""
        problem, theory = self.instance.problem, self.instance.problem.actions()
        if theory is None or theory.concurrent or problem.signature.arrays or problem.signature.transient:
            return False
        free = (domain for entry, domain in enumerate(self.instance.reachable[-1]) if entry not in theory.controlled)
        if problem.scenario.motions or any(domain.bit_count() > 1 for domain in free):
            return False
        return all(scope is Scope.STAGE for scope in scopes(problem.graph, theory.formulas()).values())

    @cached_property
    def _first(self) -> _Lister:
        candidates = prod(domain.bit_count() for domain in self.instance.reachable[0])
        if self.has_only_actions and candidates <= _MOST_FIRST_STAGES_TO_TEST:
            return self._later
        return self._by_solver(TransitionRelation(system_of(self.instance), self.monitor))

    @cached_property
    def _later(self) -> _Lister:
        if not self.has_only_actions:
            return self._by_solver(TransitionRelation(system_of(self.instance), self.monitor).take())
        start = self.instance.problem.graph.all_of(*self._invariants(Scope.STAGE), *self._required(Section.INITIAL))
        return _ByActions(self, start)

    def _by_solver(self, relation: TransitionRelation) -> _Lister:
        return BySolver(self, relation.program, -relation.has_past)


def _narrows_a_step(graph: Graph, requirement: Requirement) -> bool:
    """Returns whether a requirement is the law of the actions, or binds each step and looks back only a fixed way."""
    if requirement.section not in (Section.INVARIANTS, Section.TRANSITIONS):
        return False
    return bool(requirement.actions) or (PAST - ONE_STEP).isdisjoint(graph.operators_in([requirement.formula]))


class BySolver:
    """Lists the last stage of a program of one or two stages with clingo, by projected enumeration."""

    def __init__(self, graph: StageGraph, program: Program, is_first: ProgramLiteral) -> None:
        """The program's stage 0 stands for any stage, and for a first one where the literal `is_first` is true."""
        self._engine, self._meter, self._is_first = program.engine, graph.meter, is_first
        self._before = [
            (shift, mask, choices)
            for (shift, mask), choices in zip(graph.packing.places, program.atoms.stages[BEFORE], strict=True)
            if len(choices) > 1
        ]
        graph.packing.add_costs(program, [program.stage])
        listed = [literal for choices in program.atoms.stages[-1] for literal in choices.values() if literal != FACT]
        program.control.replace_project([program.false, *listed])
        self._engine.configure(
            solve_models="0", solve_project="project,0", solve_opt_mode=REPORT_COSTS, solve_solve_limit="umax"
        )
        atoms = len(program.control.symbolic_atoms)
        self._effort_per_call, self._effort_per_stage = 80 + atoms // 10, 20 + atoms // 200

    def run(self, calls: Callable[[], Value]) -> Value:
        return self._engine.run_many(calls)

    def stages(self, before: Code | None, most: int) -> Sequence[Code] | None:
        found: list[Code] = []

        def read(model: Model) -> bool:
            found.append(code_from(model.cost))
            return len(found) <= most

        assumptions: list[ProgramLiteral] = [self._is_first]
        if before is not None:
            assumptions = [choices[before >> shift & mask] for shift, mask, choices in self._before]
        self._engine.solve(assumptions, read)
        self._meter.spent += self._effort_per_call + self._effort_per_stage * len(found)
        return tuple(sorted(found)) if len(found) <= most else None  # No order may depend on the solver's heuristics.


_Effect = tuple[int, int, ValueSet, Code]  # An entry's shift and mask, the values that it may have had, its new bits.


class _ByActions:
    """Lists stages without a solver, by applying each action whose precondition holds, as actions.lp does."""

    def __init__(self, graph: StageGraph, start: FormulaNumber) -> None:
        """The formula `start` must hold at a first stage."""
        instance, packing = graph.instance, graph.packing
        formulas, theory = instance.problem.graph, instance.problem.actions()
        assert theory is not None
        self._packing, self._meter, self._first_domains = packing, graph.meter, instance.reachable[0]
        self._start = Evaluator(formulas, packing, [start], graph.meter)
        self._conditions = Evaluator(formulas, packing, theory.formulas(), graph.meter)
        # By their preconditions, the actions. Each has its conditions, and the effects of each condition.
        self._actions: dict[FormulaNumber, list[tuple[set[FormulaNumber], dict[FormulaNumber, list[_Effect]]]]] = {}
        for action in theory.actions:
            effects: dict[FormulaNumber, list[_Effect]] = {}
            for entry, value, condition in action.effects:
                shift, mask = packing.places[entry]
                is_allowed = instance.reachable[-1][entry] >> value & 1
                sources = packing.signature.entries[entry].owner.neighbours[value] if is_allowed else 0
                effects.setdefault(condition, []).append((shift, mask, sources, value << shift))
            self._actions.setdefault(action.precondition, []).append((set(effects), effects))
        self._preconditions = frozenset(self._actions)

    def run(self, calls: Callable[[], Value]) -> Value:
        return calls()

    def stages(self, before: Code | None, most: int) -> Sequence[Code]:
        if before is None:
            candidates = map(self._packing.code, product(*map(members, self._first_domains)))
            return sorted(filter(self._start.true_at, candidates))
        true, found = self._conditions.true_at(before), set()
        for precondition in true & self._preconditions:
            for conditions, effects in self._actions[precondition]:
                after, fits = before, True
                for condition in true & conditions:
                    for shift, mask, sources, bits in effects[condition]:
                        after = after & ~(mask << shift) | bits
                        if not sources >> (before >> shift & mask) & 1:
                            fits = False
                if fits:
                    found.add(after)
                self._meter.spent += 2
        return tuple(sorted(found))
