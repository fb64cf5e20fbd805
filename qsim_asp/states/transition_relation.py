"""The transition relation of a system: one grounded step from an arbitrary state, queried under assumptions."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from clingo import Function, Model, Number

from ..compiler.formulas.graph import FormulaNumber
from ..diagnostics.monitor import Monitor
from ..solver.atoms import FACT, ProgramLiteral
from ..solver.program import auxiliary_program
from ..solver.work import Value, Work
from .transition_system import TransitionSystem

BEFORE, AFTER = 0, 1  # The stages before and after the step.
# A solver call is cut off after this many conflicts and then resumed, so that other work gets its turn.
_CONFLICTS_IN_A_CALL = 200
# A rough model of what a call costs, in the unit of work.py: a fixed part, a part for the atoms, and one for conflicts.
_EFFORT_PER_CALL = 200
_ATOMS_PER_EFFORT = 6
_EFFORT_PER_CONFLICT = 50


class Core(NamedTuple):
    """An unsatisfiable core: some of the assumptions of a solver call, which together have no model."""

    assumptions: frozenset[ProgramLiteral]


class TransitionRelation:
    """A solver whose models are the steps of a system, from stage BEFORE to stage AFTER.

    At first only stage BEFORE is grounded, so that the models are single states. `take` grounds the step. The literal
    `has_past` is false if stage BEFORE is the first stage of a simulation, and true if it is any later one.
    """

    def __init__(self, system: TransitionSystem, monitor: Monitor) -> None:
        self.system = system
        self.program = auxiliary_program(system.instance, monitor)
        self.engine, self._control = self.program.engine, self.program.control
        self.engine.configure(solve_solve_limit=str(_CONFLICTS_IN_A_CALL))
        self._truths: dict[tuple[FormulaNumber, int], ProgramLiteral] = {}
        self._effort = 0
        self.program.extend(may_end=True)
        self._false = self.program.false
        self.has_past = self.program.literal("has_past")
        self._leave_the_end_open()

    def take(self) -> "TransitionRelation":
        """Grounds one more step, and returns this object."""
        self.program.extend(may_end=True)
        self._leave_the_end_open()
        return self

    def _leave_the_end_open(self) -> None:
        """Lets the solver choose whether the simulation ends at the latest stage."""
        self._control.assign_external(Function("query", [Number(self.program.stage)]), None)
        self._effort = _EFFORT_PER_CALL + len(self._control.symbolic_atoms) // _ATOMS_PER_EFFORT

    def holds(self, formula: FormulaNumber, stage: int) -> ProgramLiteral:
        """Returns the literal which says that a formula holds at a stage."""
        if (formula, stage) not in self._truths:
            self._truths[formula, stage] = self.program.holds(formula, stage)
        return self._truths[formula, stage]

    def has_value(self, entry: int, value: int, stage: int) -> ProgramLiteral:
        """Returns the literal which says that an entry has a value at a stage."""
        literal = self.program.atoms.stages[stage][entry].get(value, self._false)
        return -self._false if literal == FACT else literal

    def is_bad(self) -> ProgramLiteral:
        """Returns the literal which says that the latest stage is a bad state of the system."""
        stage = self.program.stage
        return (
            self.program.literal(f"query({stage})") if self.system.bad is None else self.holds(self.system.bad, stage)
        )

    def example(self, assumptions: Sequence[ProgramLiteral], read: Callable[[Model], Value]) -> Work[Value | Core]:
        """Solves under the assumptions. Returns what `read` makes of a model, or a core if there is no model."""
        outcome: list[Value | Core] = []
        readers = [read]  # clingo keeps the callback in a reference cycle, which must not keep the solver alive.

        def on_model(model: Model) -> None:
            outcome.append(readers[0](model))

        def on_core(core: Sequence[ProgramLiteral]) -> None:
            outcome.append(Core(frozenset(core)))

        while self.engine.decide(assumptions, on_model, on_core) is None:
            yield self._effort + _EFFORT_PER_CONFLICT * _CONFLICTS_IN_A_CALL
        readers.clear()
        yield self._effort
        return outcome.pop()

    def rules_out(self, *assumptions: ProgramLiteral) -> Work[bool]:
        """Returns whether no model satisfies all the assumptions."""
        return isinstance((yield from self.example(assumptions, lambda model: None)), Core)
