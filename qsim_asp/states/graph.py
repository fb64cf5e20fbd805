"""The state graph: the product of the stage graph with the automaton of a question's temporal formulas.

A state is a stage together with a state of the automaton. Each finite simulation is exactly one path from a first state
to a state in which it can end, and each such path is one. The infinite simulations are the fair paths.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from ..compiler.formulas.graph import FormulaNumber
from ..compiler.instance import Instance
from ..diagnostics.errors import plural
from ..diagnostics.limits import STATE_GRAPH
from ..language.entries import Value
from ..semantics.projection import Projection
from ..semantics.simulation import Stage
from ..solver.listing.packing import Code
from ..solver.work import Effort, Work
from .automaton import Automaton, Mode
from .cycles import State, Successors
from .fairness import Marks, has_fair_cycle
from .stages import StageGraph

_SIZE_OF_A_BATCH = 500  # States and steps. The work pauses, and the main thread sees Ctrl-C, between batches.
_EFFORT_PER_STATE, _EFFORT_PER_STEP = 6, 1
_EFFORT_PER_FORESEEN_STATE = 500
_FEWEST_STATES_TO_EXTRAPOLATE = 30


class StateGraph:
    """The graph as far as it has been explored, breadth first. `explore` goes on from where it has stopped."""

    def __init__(self, stages: StageGraph, instance: Instance, projection: Projection) -> None:
        """The instance may require more than the stage graph's. Its last questions are those of the projection."""
        self.monitor, self.projection = stages.monitor, projection
        self.successors: list[Sequence[State]] = []  # Of the states that have been explored.
        self.can_end = bytearray()
        self.layers: list[range] = []  # The states that are first reached after 0, 1, 2, ... steps.
        self.size = 0  # The states and steps together.
        self._stages, self._is_endless = stages, instance.problem.loop
        self._automaton = Automaton(stages.remaining(instance), len(projection.formulas), stages.packing, stages.meter)
        self._codes: list[Code] = []
        self._modes: list[Mode] = []
        self._marks: list[Sequence[Marks]] = []  # Of each step, for infinite simulations.
        self._arrivals: defaultdict[Mode, dict[Code, tuple[State, ...]]] = defaultdict(dict)
        self._most_successors = _SIZE_OF_A_BATCH  # A state with more is listed again, with a greater bound.
        self._paid_ahead: Effort = 0
        self._size_before_the_layer = 0

    def __len__(self) -> int:
        return len(self._codes)

    def __str__(self) -> str:
        return f"{plural(len(self), 'state')}, with {plural(self.size - len(self), 'step')} between them"

    @property
    def depth(self) -> int:
        """Every path of at most so many steps lies in the graph."""
        return len(self.layers) - 1

    @property
    def is_complete(self) -> bool:
        return bool(self.layers) and len(self.successors) == len(self)

    @property
    def fewest_steps(self) -> int | None:
        """The steps of a shortest simulation, once one is known."""
        return self.steps_to(self.can_end.index(True)) if True in self.can_end else None

    def steps_to(self, state: State) -> int:
        """Returns the fewest steps from a first state to this one."""
        return bisect_right(self.layers, state, key=lambda layer: layer.stop)

    def all_successors(self) -> Successors:
        """Returns the successors of every state. One that has not been explored has none."""
        return [*self.successors, *[()] * (len(self) - len(self.successors))]

    def stage(self, state: State) -> Stage:
        return self._stages.packing.stage(self._codes[state])

    def values(self, state: State) -> tuple[Value, ...]:
        """Returns the value of each entry of the projection's signature."""
        own, guesses = self.stage(state).relations, self._automaton.guesses(self._modes[state])
        truths, at = (guesses >> bit & 1 for bit in range(len(self.projection.formulas))), self.projection.first_added
        return (*own[:at], *truths, *own[at:])

    def labels(self, states: Sequence[State], is_projected: bool = False) -> list[Code]:
        """Returns a number for each state. Two share it just when their stages agree, or their projections."""
        if not is_projected:
            return [self._codes[state] for state in states]
        packing, guesses = self._stages.packing, self._automaton.guesses
        mask = packing.mask(self.projection.own_entries)
        return [self._codes[state] & mask | guesses(self._modes[state]) << packing.bits for state in states]

    def holds_at_the_end(self, formula: FormulaNumber, state: State) -> bool:
        """Returns whether one of the instance's questions holds at the last stage of a simulation that ends here."""
        return self._automaton.holds_at_the_end(formula, self._modes[state], self._codes[state])

    def has_fair_cycle(self) -> bool:
        """Returns whether the part that has been explored holds an infinite simulation."""
        return has_fair_cycle(self.all_successors(), self._marks)

    def explore(self, depth: int | None = None, later_layers: int = 0) -> Work[None]:
        """Explores until the graph is complete or holds every path of `depth` steps. Raises StoppedError at the limit.

        It pays in advance for the rest of a layer, and for so many `later_layers` like it. So a graph that grows
        fast leaves the turns to the other algorithms.
        """
        meter, most = self._stages.meter, STATE_GRAPH.value
        while not (self.is_complete or (depth is not None and self.depth >= depth)):
            self.monitor.remaining()
            self.monitor.activity = f"exploring: {self}" if self.layers else "listing the first stages"
            spent, explored, layer = meter.spent, len(self.successors), self.layers[-1] if self.layers else None
            is_listed = self._stages.run(partial(self._explore_a_batch, layer), first=layer is None)
            if self.size > most or (not is_listed and self._most_successors > most):
                raise STATE_GRAPH.reached("the state graph")
            effort, ahead = meter.spent - spent, 0
            if not is_listed:  # Each of these stages will be a state. One of many successors tends to have many too.
                crowd = self._most_successors
                ahead = crowd * (_EFFORT_PER_FORESEEN_STATE if layer is None else effort // 5)
                self._most_successors = min(8 * crowd, most + 1)
            elif layer and (waiting := layer.stop - len(self.successors)):
                ahead = (waiting + later_layers * len(layer)) * effort // (len(self.successors) - explored)
                self._require_room(len(layer) - waiting, waiting)
            due = max(0, effort + ahead - self._paid_ahead)
            self._paid_ahead += due - effort
            yield due

    def _require_room(self, explored: int, waiting: int) -> None:
        """Raises StoppedError if the states that wait in this layer would take the graph far beyond its limit."""
        expected = self.size + waiting * (self.size - self._size_before_the_layer) // explored
        if explored >= _FEWEST_STATES_TO_EXTRAPOLATE and expected > 2 * STATE_GRAPH.value:
            raise STATE_GRAPH.reached(f"the state graph has {self}, and at the rate so far it")

    def _explore_a_batch(self, layer: range | None) -> bool:
        """Explores some states of a layer, or finds the first. Returns False if there are too many stages to list."""
        stages, enough = self._stages, self.size + _SIZE_OF_A_BATCH
        if layer is None:
            if (first := stages.after(None, self._most_successors)) is None:
                return False
            for code in first:
                self._arrive(self._automaton.start, code)
            self._most_successors = _SIZE_OF_A_BATCH
        for source in range(len(self.successors), layer.stop if layer else 0):
            if self.size > enough:
                return True
            code = self._codes[source]
            if (later := stages.after(code, self._most_successors)) is None:
                return False
            targets: list[State] = []
            marks: list[Marks] = []
            for mode, own, codes in self._automaton.moves(self._modes[source], code, later):
                known = self._arrivals[mode]
                for after in codes:
                    targets += known[after] if after in known else self._arrive(mode, after)
                if self._is_endless:
                    marks += [own] * (len(targets) - len(marks))
            self.successors.append(tuple(targets))
            if self._is_endless:
                self._marks.append(marks)
            self.size += len(targets)
            stages.meter.spent += _EFFORT_PER_STATE + _EFFORT_PER_STEP * len(later)
        self.layers.append(range(layer.stop if layer else 0, len(self)))
        self._size_before_the_layer = self.size
        return True

    def _arrive(self, mode: Mode, code: Code) -> tuple[State, ...]:
        """Adds the states in which a step arrives for the first time, and returns them."""
        first = len(self._codes)
        for entered, can_end in self._automaton.entered(mode, code):
            self._codes.append(code)
            self._modes.append(entered)
            self.can_end.append(can_end)
        states = self._arrivals[mode][code] = tuple(range(first, len(self._codes)))
        self.size += len(states)
        return states
