"""Steps through a scenario: lists the stages that can follow a given beginning, each with its distance to the goal."""

import random
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from itertools import count, islice
from typing import Literal

import clingo

from ..compiler.instance import Instance, Refutation
from ..diagnostics.errors import ScenarioError, report
from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..engine.model import Model, compile_model
from ..engine.simulations import Simulations
from ..language.entries import Array, Value, ValueSet
from ..language.formulas import Formula
from ..language.scenario import GOAL_SECTIONS, Scenario
from ..language.signature import EntryNumber
from ..semantics import checker
from ..semantics.action_notes import looks_ahead
from ..semantics.actions import ActionNames
from ..semantics.simulation import Simulation, Stage
from ..solver.atoms import FACT, ProgramLiteral
from ..solver.calls import has_model, projected_models
from ..solver.options import Options
from ..solver.program import Program
from ..solver.search import NotFound, require_neighbourhoods
from ..solver.work import SECOND, finished
from ..states.cycles import State
from ..states.graph import StateGraph
from ..states.paths import steps_to_an_end
from .search import annotator, search_or_prove

Distance = int | Literal["never"] | None  # The fewest further steps to the goal. None means that it is not known.
Chosen = Mapping[EntryNumber, Value]  # Values that the next stage must have.

_STEPS_OF_A_USUAL_RUN = 20  # The method is chosen for this length.
_EFFORT_FOR_DISTANCES = 4 * SECOND
_MOST_TO_CHOOSE_FROM = 200  # Up to this many successors, a random one is uniform.


@dataclass(frozen=True)
class Successor:
    """A stage that can come next, the actions that fit the step to it, and the fewest further steps to the goal.

    `to_goal` is a number, "never" if there is no way, or None where that is not known.
    """

    stage: Stage
    actions: tuple[str, ...]
    to_goal: Distance


class Stepper:
    """Answers questions about the beginnings of one scenario's simulations. A beginning is a sequence of stages.

    A stage can come next if some simulation begins so, once the goal and the trajectory are set aside. The stepper
    keeps one program, grounds a further stage for each step, and assumes the beginning. So a step costs about as much
    late in a run as early. A listing must be dropped before the next question is asked.
    """

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, with_distances: bool = True) -> None:
        """`with_distances` gives each successor its distance to the goal, which needs the state graph."""
        if options.loop:
            raise ScenarioError("a run is stepped through as far as it goes, so --loop does not apply")
        if any(map(looks_ahead, options.projection(scenario).formulas)):
            hint = "its truth at the next stage depends on the stages after that; ask with --where"
            raise ScenarioError("successors cannot be told apart by a definition about the future", hint=hint)
        self.scenario, self.options, self.monitor = replace(scenario, beginning=None), options, monitor
        self.is_certain = True  # False once a stage was left out for which nobody could tell whether it can go on.
        self._with_distances, self._named = with_distances, ActionNames(self.scenario)
        self._kept: Program | None = None

    @cached_property
    def runs(self) -> Model:
        """The model of the scenario without its goal and its trajectory."""
        options = replace(self.options, translation="unfold")
        return compile_model(self.scenario.without_goal(), options, self.monitor.aside())

    def successors(
        self, stages: Sequence[Stage], where: Formula | None = None, chosen: Chosen | None = None
    ) -> Iterator[Successor]:
        """Yields each stage that can come next, lazily, those with the fewest changes first.

        Without stages, these are the first stages. `where` must hold at the last stage given, or else at stage 0.
        """
        for stage in self._next_stages(stages, where).listed(chosen or {}):
            run = self._named(Simulation((*stages, stage)))
            to_goal = self.to_goal(run.stages) if self._with_distances else None
            yield Successor(stage, run.actions[-1] if run.actions else (), to_goal)

    def values_left(self, stages: Sequence[Stage], chosen: Chosen) -> list[ValueSet]:
        """Returns for each entry the values that it has in some next stage with the chosen values."""
        return self._next_stages(stages, None).values_left(chosen)

    def random_successor(self, stages: Sequence[Stage], seed: int) -> Successor | None:
        """Returns some stage that can come next, or None if there is none."""
        dice = random.Random(seed)
        some = list(islice(self.successors(stages), _MOST_TO_CHOOSE_FROM + 1))
        if len(some) <= _MOST_TO_CHOOSE_FROM:
            return dice.choice(some) if some else None
        chosen = self._next_stages(stages, None).random_values(dice)
        return next(self.successors(stages, chosen=chosen), None) or dice.choice(some)

    def to_goal(self, stages: Sequence[Stage]) -> Distance:
        """Returns the fewest steps from the last of the stages to the goal."""
        if self._distances:
            return self._distances.after(stages)
        is_judged = stages and not (self.options.has_own_rules or self.options.no_repeats)  # The checker knows neither.
        return 0 if is_judged and checker.check(self.scenario, Simulation(tuple(stages))) is None else None

    def finished(self, stages: Sequence[Stage], loop: bool = False) -> Simulation | NotFound:
        """Returns a shortest simulation that begins so, with `loop` a looping one, or why there is none."""
        found = self.searched(self.scenario.after(stages), loop)
        return annotator(self.scenario)(found.first()) if isinstance(found, Simulations) else found

    def valid_stages(self, stages: Sequence[Stage]) -> int:
        """Returns how many of the stages some simulation begins with, the goal and the trajectory set aside."""
        if self.why_none_begins(stages) is None:
            return len(stages)
        return bisect_left(range(1, len(stages)), True, key=lambda n: self.why_none_begins(stages[:n]) is not None)

    def why_none_begins(self, stages: Sequence[Stage], where: Formula | None = None) -> NotFound | None:
        """Returns None if some simulation begins so, with `where` at the last stage but one, or else at stage 0."""
        beginning = self.scenario.after(stages, where, at=max(len(stages) - 2, 0)).beginning
        model = replace(self.runs.quietly(), beginning=beginning)
        model = model.with_options(project=(), max_steps=len(stages) + self.options.max_steps)
        outcome = finished(plan.search(model, needs_one=False))
        return outcome if isinstance(outcome, NotFound) else None

    def searched(self, scenario: Scenario, loop: bool = False) -> Simulations | NotFound:
        """Searches a scenario with a beginning. The bound on the steps counts from the end of that."""
        given = len(scenario.beginning.stages) if scenario.beginning else 0
        options = replace(self.options, project=(), loop=loop, max_steps=given + self.options.max_steps)
        return search_or_prove(scenario, options, replace(self.monitor, warn=None, trace=None))

    def _next_stages(self, stages: Sequence[Stage], where: Formula | None) -> "_NextStages":
        kept, self._kept = self._kept, None  # If grounding fails, the program is of no further use.
        if kept is None or kept.stage > len(stages) or where is not None:
            model = replace(self.runs, watched=() if where is None else (where,))
            model = model.of_length(max(len(stages), _STEPS_OF_A_USUAL_RUN))
            # A recording binds the whole simulation, so here it is left to the search for a way to go on.
            instance = replace(model.to_ground(), timetable=None)
            kept = None if isinstance(model.instance, Refutation) else Program(instance, model.options, self.monitor)
        following, self._kept = _NextStages(self, stages, where, kept), kept
        return following

    @cached_property
    def _distances(self) -> "_Distances | None":
        """The distances to the goal, or None if the state graph cannot be used or is too large."""
        goals = tuple(each for each in self.scenario.constraints if each.section in GOAL_SECTIONS)
        model = replace(self.runs.quietly(), added=goals).with_options(project=())
        if isinstance(model.instance, Refutation):
            return _Distances(None)
        graph = plan.complete_graph(model, _EFFORT_FOR_DISTANCES)
        return None if graph is None else _Distances(graph)


def lasting_scenery(scenario: Scenario) -> frozenset[str]:
    """Returns objects whose relations to one another can never change, as far as pruning shows that."""
    signature = scenario.signature
    named = {*signature.hints.still, *scenario.fixed_objects()}
    instance = compile_model(scenario.without_goal(), Options(), Monitor()).instance
    constant = {*scenario.fixed_entries(), *(instance.constants() if isinstance(instance, Instance) else ())}
    changing = [
        entry.objects
        for number, entry in enumerate(signature.entries)
        if isinstance(entry.owner, Array) and number not in constant
    ]
    partners = Counter(name for objects in changing for name in objects)
    still: set[str] = set()
    for name in sorted(signature.objects, key=lambda name: (name not in named, partners[name])):
        if name not in signature.transient and not any({*objects} <= still | {name} for objects in changing):
            still.add(name)
    return frozenset(still if len(still) > 1 else still & named)  # Any single object would do, so that says nothing.


class _Distances:
    """Reads distances to the goal from a complete state graph. Without a graph, there is no simulation at all."""

    def __init__(self, graph: StateGraph | None) -> None:
        self._graph, self._to_an_end = graph, {} if graph is None else steps_to_an_end(graph)
        self._following = cache(self._find_following)

    def after(self, stages: Sequence[Stage]) -> Distance:
        """Returns the fewest steps to the goal after a beginning. A beginning leads to one state at most."""
        states, state = list(self._following(None).values()), None
        for stage in stages:
            if (state := self._following(state).get(stage.relations)) is None:
                return "never"
            states = [state]
        return min(map(self._to_an_end.__getitem__, states)) if states else "never"

    def _find_following(self, state: State | None) -> dict[tuple[Value, ...], State]:
        """Returns the states that follow one, or the first states, by their stages, as far as they lead to the goal."""
        if (graph := self._graph) is None:
            return {}
        following = graph.layers[0] if state is None else graph.successors[state]
        return {graph.stage(each).relations: each for each in following if each in self._to_an_end}


class _NextStages:
    """A program that holds a beginning and one more stage.

    A stage at which a simulation can end is a successor at once. Any other needs a search for a way to go on.
    """

    def __init__(
        self, stepper: Stepper, stages: Sequence[Stage], where: Formula | None, program: Program | None
    ) -> None:
        """It grounds the stages that the program lacks. With `where`, that must be the program's first question."""
        self._stepper, self._stages, self._where, self._program = stepper, tuple(stages), where, program
        self._world = stepper.runs.scenario
        if stages:
            require_neighbourhoods(self._world)
        while program and program.stage < len(stages):
            program.extend(may_end=program.stage + 1 == len(stages))

    @property
    def program(self) -> Program:
        assert self._program is not None
        return self._program

    def listed(self, chosen: Chosen) -> Iterator[Stage]:
        """Yields the next stages with the chosen values, by their number of changes, each projection of them once."""
        if (assumed := self._assumed(chosen)) is None:
            return
        program, seen = self.program, set[tuple[int, ...]]()
        table = program.choices(program.stage)
        told = [atom for entry in program.projection.entries for atom in table[entry].values() if atom > 0]
        at_least = partial(program.engine.at_least, literals=self._changes())

        def read(model: clingo.Model) -> tuple[tuple[int, ...], Stage]:
            return tuple([atom for atom in told if model.is_true(atom)]), self._stage(model)

        for changes in count():
            program.end_here(False)
            if not has_model(program, [*assumed, enough := at_least(changes)]):
                return
            exactly = [*assumed, enough, -at_least(changes + 1)]
            program.end_here(True)
            for key, stage in () if self._world.recording else projected_models(program, told, read, exactly):
                if key not in seen:
                    seen.add(key)
                    yield stage
            program.end_here(False)
            for key in [key for key, _ in projected_models(program, told, read, exactly) if key not in seen]:
                same = [*exactly, *(atom if atom in key else -atom for atom in told)]
                every = list(program.atoms.literals([program.stage], range(len(self._world.signature.entries))))
                for stage in projected_models(program, every, self._stage, same):
                    if self._can_go_on(stage):
                        seen.add(key)
                        yield stage
                        break

    def values_left(self, chosen: Chosen) -> list[ValueSet]:
        """Returns for each entry the values that it has in some next stage with the chosen values."""
        left = [0] * len(self._world.signature.entries)
        if (assumed := self._assumed(chosen)) is None:
            return left
        program = self.program
        for entry, choices in enumerate(program.atoms.stages[program.stage]):
            for value, literal in choices.items():
                if not left[entry] >> value & 1:
                    found = self._some_stage(
                        [*assumed, *([] if literal == FACT else [literal])], {**chosen, entry: value}
                    )
                    for other, own in enumerate(found.relations if found else ()):
                        left[other] |= 1 << own
        return left

    def random_values(self, dice: random.Random) -> Chosen:
        """Returns the values of a stage at which a simulation can end, each chosen at random among those still left."""
        program, chosen = self.program, dict[EntryNumber, Value]()
        table = program.atoms.stages[program.stage]
        program.end_here(True)
        for entry in dice.sample(range(len(table)), len(table)):
            for value in dice.sample(list(table[entry]), len(table[entry])):
                if has_model(program, self._assumed(chosen | {entry: value}) or ()):
                    chosen[entry] = value
                    break
        return chosen

    def _some_stage(self, assumed: Sequence[ProgramLiteral], chosen: Chosen) -> Stage | None:
        """Returns one next stage under the assumptions, which are the literals of the chosen values, or None."""
        found: list[Stage] = []
        self.program.end_here(True)
        if not self._world.recording and has_model(
            self.program, assumed, lambda model: found.append(self._stage(model))
        ):
            return found[0]
        self.program.end_here(False)
        return next(self.listed(chosen), None) if has_model(self.program, assumed) else None

    def _assumed(self, chosen: Chosen) -> list[ProgramLiteral] | None:
        """Returns the literals of the chosen values, or None if there is plainly no such next stage."""
        if self._program is None:
            return None
        program, tables, literals = self.program, self.program.atoms.stages, []
        if self._where is not None:
            literals.append(program.holds(program.problem.questions[0], max(program.stage - 1, 0)))
        for stage, values in enumerate([*(dict(enumerate(each.relations)) for each in self._stages), chosen]):
            if any(value not in tables[stage][entry] for entry, value in values.items()):
                return None
            literals += [tables[stage][entry][value] for entry, value in values.items()]
        return [literal for literal in literals if literal != FACT]

    def _stage(self, model: clingo.Model) -> Stage:
        return Stage(self._world.signature, self.program.atoms.relations(self.program.stage, model.is_true))

    def _changes(self) -> list[ProgramLiteral]:
        """Returns an atom for each change that the last step can make."""
        program = self.program
        program.ground_changes()
        atoms = (
            atom for name in ("changed", "switched") for atom in program.control.symbolic_atoms.by_signature(name, 2)
        )
        return [atom.literal for atom in atoms if atom.symbol.arguments[1].number == program.stage and atom.literal]

    def _can_go_on(self, stage: Stage) -> bool:
        """Returns whether a search finds a simulation that goes through this next stage. It warns if unsure."""
        outcome = self._stepper.why_none_begins((*self._stages, stage), self._where)
        if outcome and outcome.verdict == "none":
            self._stepper.is_certain = False
            message = "a stage is left out, although it is not proved that no simulation goes on from it"
            self._stepper.monitor.warn_once(report("warning", message, hint="--max-steps raises the bound"))
        return outcome is None
