"""The model: a scenario that is compiled once, and then serves every question of a command."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..compiler.formulas.expansion import Expander
from ..compiler.formulas.graph import FALSE, Compound, FormulaNumber, Graph
from ..compiler.formulas.problem import Problem, Requirement, begins_so, conjuncts, expand, without_end
from ..compiler.instance import Instance, Refutation, Timetable, unpruned
from ..compiler.lint.scenario import lint
from ..compiler.pruning.prune import NO_LOOP, prune, with_lower_bound
from ..diagnostics.monitor import Monitor
from ..language.formulas import Apply, Formula, Operator
from ..language.scenario import Beginning, Constraint, Scenario, Section
from ..solver.options import Options
from ..solver.strategy import choose, described

if TYPE_CHECKING:
    from ..solver.rules.reading import Rules
    from ..states.graph import StateGraph
    from ..states.stages import StageGraph


class Compiled:
    """What all the variants of a model share: the pruned problem of its finite simulations, and its stage graph."""

    def __init__(self, expanded: Problem, pruned: Instance | Refutation, options: Options, monitor: Monitor) -> None:
        self.expanded, self.pruned, self._options, self._monitor = expanded, pruned, options, monitor
        problem = pruned.problem if isinstance(pruned, Instance) else expanded
        self.expander = Expander(problem.signature, problem.graph)
        self.efforts = Counter[str]()  # What each algorithm has spent on it so far.
        self._numbers: dict[int, tuple[Formula, FormulaNumber]] = {}

    def number(self, formula: Formula) -> FormulaNumber:
        """Returns the number of a further formula in the pruned problem's graph, and expands it on first use."""
        if isinstance(formula, Apply) and formula.operator is Operator.NOT:
            return self.expander.graph.negation(self.number(formula.operands[0]))
        if id(formula) not in self._numbers:  # The formula is kept, so that no other can get its identity.
            self._numbers[id(formula)] = formula, self.expander.expand(formula, {})
        return self._numbers[id(formula)][1]

    @cached_property
    def stages(self) -> "StageGraph":
        from ..states.stages import StageGraph  # Most searches end before they need it.

        assert isinstance(self.pruned, Instance)
        strategy = choose(self.pruned, replace(self._options, steps=None))
        return StageGraph(replace(self.pruned, strategy=strategy, timetable=None), self._monitor)


@dataclass(frozen=True, eq=False)
class Model:
    """A compiled scenario, with the options of a question and whatever the question adds to the scenario.

    Its methods return variants, which compile only what they add. `compile_model` makes the first.
    """

    compiled: Compiled
    options: Options
    monitor: Monitor
    added: tuple[Constraint, ...] = ()
    beginning: Beginning | None = None  # For a scenario that has none of its own.
    watched: tuple[Formula, ...] = ()  # Not required, but their truth can be read. They become the first questions.
    timetable: Timetable | None = None  # The frames of the recording, once the gaps between them are measured.

    def requiring(self, formula: Formula, section: Section = Section.TRAJECTORY) -> "Model":
        """Returns the model of those simulations that satisfy one more formula: at stage 0, or as a goal."""
        constraint = self.scenario.requiring(formula, "the formula", section).constraints[-1]
        return replace(self, added=(*self.added, constraint))

    def with_options(self, **options: Any) -> "Model":
        return replace(self, options=replace(self.options, **options))

    def of_length(self, steps: int) -> "Model":
        return self if self.options.steps == steps else self.with_options(steps=steps, lengths=None)

    def quietly(self) -> "Model":
        """Returns the model for a question of our own, which leaves no trace and keeps its lengths to itself."""
        return replace(self, monitor=replace(self.monitor, warn=None, trace=None, ruled_out=-1, found=None))

    @cached_property
    def scenario(self) -> Scenario:
        """The scenario, with all that has been added to it."""
        scenario = self.compiled.expanded.scenario
        constraints = (*scenario.constraints, *self.added)
        return replace(scenario, constraints=constraints, beginning=self.beginning or scenario.beginning)

    @cached_property
    def instance(self) -> Instance | Refutation:
        """What a search grounds, or pruning's proof that there is no simulation."""
        base, options, monitor, started = self.compiled.pruned, self.options, self.monitor, time.monotonic()
        if isinstance(base, Refutation):
            return base
        instance = self._timed(replace(base, problem=self._extended(base.problem, for_a_proof=False)))
        if options.loop or self.beginning:
            instance = replace(instance, earliest=unpruned(instance.problem).earliest)
        if base.pruned and (self.added or options.loop or self.beginning):
            bounded = with_lower_bound(instance)
            if isinstance(bounded, Refutation) and not options.rules:
                return bounded if self.added or not options.loop else replace(bounded, reason=NO_LOOP)
            instance = bounded if isinstance(bounded, Instance) else instance
        instance = replace(instance, strategy=choose(instance, options, monitor.trace_splits))
        monitor.method, *details = described(instance.strategy)
        monitor.traced("\n         ".join([f"method   {monitor.method}", *details]))
        monitor.spent("compiling", started)
        return instance

    def to_ground(self) -> Instance:
        """Returns the instance, or the unpruned one where pruning leaves nothing."""
        if isinstance(self.instance, Instance):
            return self.instance
        instance = self._timed(unpruned(self._extended(self.compiled.expanded, for_a_proof=False)))
        return replace(instance, strategy=choose(instance, self.options))

    def to_prove(self) -> Instance:
        """Returns the instance for a proof by induction, which has the added formulas as goals.

        A goal rules out no beginning of a simulation, so whatever the proof finds to be invariant is so in the user's
        own scenario.
        """
        instance = self.to_ground()
        base = self.compiled.pruned if isinstance(self.instance, Instance) else None
        problem = base.problem if isinstance(base, Instance) else self.compiled.expanded
        return replace(instance, problem=self._extended(problem, for_a_proof=True))

    @cached_property
    def graph(self) -> "StateGraph":
        """The state graph, as far as it has been explored. Pruning must not have refuted the model."""
        from ..states.graph import StateGraph  # Most searches end before they need it.

        assert isinstance(self.instance, Instance)
        return StateGraph(self.compiled.stages, self.instance, self.options.projection(self.scenario))

    @property
    def most_steps(self) -> int:
        """The bound on a shortest simulation. The frames of a recording add their own steps."""
        return self.options.max_steps + (self.timetable.earliest()[-1] if self.timetable else 0)

    @cached_property
    def only_rules_out(self) -> bool:
        """Whether the user's own rules can only take simulations away, so that a proof may leave them out."""
        return not self.options.has_own_rules or (not self.options.encodings and _read(self.options).only_rule_out)

    def _timed(self, instance: Instance) -> Instance:
        recording = self.scenario.recording
        return replace(instance, timetable=self.timetable or Timetable(recording.frames)) if recording else instance

    def _extended(self, problem: Problem, for_a_proof: bool) -> Problem:
        """Returns the compiled problem, pruned or not, with all that this variant adds."""
        graph, expander, number = problem.graph, self.compiled.expander, self.compiled.number
        if graph is not expander.graph:
            expander = Expander(problem.signature, graph)
            number = lambda formula: expander.expand(formula, {})  # noqa: E731
        requirements = [*problem.requirements, *(begins_so(self.beginning, expander) if self.beginning else ())]
        for constraint in self.added:
            formula = number(constraint.formula)
            if constraint.section is Section.GOAL:
                requirements.append(Requirement(Section.GOAL, formula, constraint))
            elif for_a_proof:
                requirements.append(Requirement(Section.GOAL, _as_a_goal(graph, formula), constraint))
            else:
                requirements.append(Requirement(Section.INITIAL, _with_one_eventually(graph, formula), constraint))
        questions = tuple(map(number, (*self.watched, *self.options.projection(self.scenario).formulas)))
        problem = replace(
            problem, scenario=self.scenario, requirements=conjuncts(graph, requirements), questions=questions
        )
        return without_end(problem, expander) if self.options.loop else problem


def compile_model(
    scenario: Scenario, options: Options, monitor: Monitor, asked: Sequence[Formula] = (), without_goal: bool = False
) -> Model:
    """Expands and prunes a scenario, and warns of likely mistakes in it and in the formula that is `asked` about.

    `without_goal` sets the goal and the trajectory aside, once they have had their warnings.
    """
    started = time.monotonic()
    problem = expand(scenario, asked if monitor.warn else ())
    if monitor.warn:
        _warn(problem, options, monitor)
    problem = problem.without_goal() if without_goal else problem
    problem = replace(problem, questions=())
    pruned: Instance | Refutation = unpruned(problem)
    # Pruning relies on our encodings, and leaves internal atoms out.
    if options.prune and not options.encodings and (not options.rules or _read(options).survive_pruning):
        outcome = prune(problem)
        if isinstance(outcome, Refutation):
            monitor.traced(f"prune    {outcome.reason}")
            pruned = pruned if options.rules else outcome  # Only grounding shows some mistakes in the rules.
        else:
            monitor.traced(f"prune    no simulation has fewer than {outcome.earliest} steps")
            pruned = replace(outcome, for_own_rules=options.has_own_rules)
    monitor.spent("compiling", started)
    return Model(Compiled(problem, pruned, options, monitor), options, monitor)


def _warn(problem: Problem, options: Options, monitor: Monitor) -> None:
    if options.loop:
        problem = without_end(problem, Expander(problem.signature, problem.graph))
    for warning in lint(problem):
        monitor.warn_once(warning)
    if options.has_own_rules:
        from ..solver.rules.taken_names import taken_names  # clingo's syntax trees are slow to import.

        for warning in taken_names(unpruned(problem), options, options.own_sources()):
            monitor.warn_once(warning)


def _read(options: Options) -> "Rules":
    from ..solver.rules.reading import Rules  # clingo's syntax trees are slow to import.

    return Rules(options.own_sources(), lambda warning: None)


def _split(graph: Graph, formula: FormulaNumber) -> tuple[FormulaNumber, FormulaNumber]:
    """Returns `f` and `g`, such that the formula means `eventually f or g`."""
    targets, others = [], []
    for part in graph.parts(formula, Operator.OR):
        if isinstance(node := graph.nodes[part], Compound) and node.operator is Operator.EVENTUALLY:
            targets.append(node.operands[0])
        else:
            others.append(part)
    return graph.any_of(*targets), graph.any_of(*others)


def _with_one_eventually(graph: Graph, formula: FormulaNumber) -> FormulaNumber:
    """Returns the formula with `eventually f or eventually g` as `eventually (f or g)`, which needs fewer states."""
    target, other = _split(graph, formula)
    return graph.any_of(graph.apply(Operator.EVENTUALLY, [target]), other)


def _as_a_goal(graph: Graph, formula: FormulaNumber) -> FormulaNumber:
    """Returns a formula that holds at the last stage just if this one holds at stage 0."""
    target, other = _split(graph, formula)
    at_stage_0 = graph.all_of(other, graph.apply(Operator.WEAK_PREVIOUS, [FALSE]))
    return graph.apply(Operator.ONCE, [graph.any_of(target, at_stage_0)])
