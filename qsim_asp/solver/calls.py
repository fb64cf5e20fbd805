"""The solver calls on a program at its current length: whether it has a model, one simulation, or all models."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain

from clingo import Model

from ..diagnostics.errors import ScenarioError
from ..semantics.simulation import Simulation
from .adapter.engine import Value
from .atoms import ProgramLiteral
from .program import Program
from .work import Work

Assumptions = Sequence[ProgramLiteral]
_OUTCOMES = {True: "satisfiable", False: "unsatisfiable", None: "undecided"}
_FEWEST_CONFLICTS_IN_A_CALL = 1000


def has_model(
    program: Program,
    assumptions: Assumptions = (),
    on_model: Callable[[Model], None] | None = None,
    effort: int | None = None,
) -> bool | None:
    """Returns whether the program has a model under the assumptions, or None if `effort` conflicts did not tell.

    Under lazy grounding, the model may violate composition for triples of objects that are not grounded yet. Use
    `one_simulation` where that matters.
    """
    started = time.monotonic()
    with program.blaming_the_user():
        for result in program.engine.attempts(assumptions, on_model, effort):
            program.statistics.solved(_OUTCOMES[result.satisfiable], started)
            started = time.monotonic()
    return result.satisfiable


def models(
    program: Program, read: Callable[[Model], Value], assumptions: Assumptions = (), **settings: str
) -> Iterator[Value]:
    """Yields what `read` makes of each model, as the solver finds it. The `settings` configure clingo meanwhile.

    Any triples that lazy grounding has left out are grounded first, so each model is a simulation.
    """
    program.enforce_all_triples()
    started = time.monotonic()
    try:
        with program.blaming_the_user():
            yield from program.engine.models(read, assumptions, **settings)
    finally:
        program.statistics.solved("listed", started)


def projected_models(
    program: Program,
    literals: Sequence[ProgramLiteral],
    read: Callable[[Model], Value],
    assumptions: Assumptions = (),
    **settings: str,
) -> Iterator[Value]:
    """Enumerates as `models` does, but gives only one model for each assignment to these literals."""
    program.enforce_all_triples()
    program.control.replace_project([program.false, *literals])  # With no atom, clingo would not project at all.
    return models(program, read, assumptions, solve_project="project,0", **settings)


def one_simulation(program: Program, assumptions: Assumptions = (), effort: int | None = None) -> Simulation | None:
    """Returns a simulation under the assumptions, or None if there is none or a call used up `effort` conflicts."""
    return _attempt(program, assumptions, effort)[1]


def solved(program: Program) -> Work[Simulation | None]:
    """Returns a simulation, or None if there is none. A hard call is cut off, and resumed with a greater bound."""
    conflicts = _FEWEST_CONFLICTS_IN_A_CALL
    while True:
        is_decided, simulation = _attempt(program, (), conflicts)
        if simulation:
            return simulation
        yield program.statistics.effort_of_the_last_call()
        if is_decided:
            return None
        conflicts += conflicts // 2


def _attempt(program: Program, assumptions: Assumptions, effort: int | None) -> tuple[bool, Simulation | None]:
    """Returns whether `effort` conflicts in each call were enough to decide, and a simulation if there is one.

    This is the loop of lazy grounding: while a model violates triples that were left out, it grounds them and solves
    again.
    """
    found: list[Simulation | ScenarioError] = []
    atoms = program.atoms  # clingo keeps the callback in a reference cycle, which must not keep the solver alive.

    def read(model: Model) -> None:
        try:
            found.append(atoms.simulation(model))
        except ScenarioError as error:  # clingo would raise a garbled copy.
            found.append(error)

    while answer := has_model(program, assumptions, read, effort):
        if isinstance(candidate := found.pop(), ScenarioError):
            raise candidate
        if not program.enforce_violated_triples(candidate):
            return True, candidate
    return answer is False, None


def require_only_simulations(program: Program) -> None:
    """Raises ScenarioError if, with the user's rules, some answer set gives an entry no value or several.

    Such an answer set is no simulation, and would silently falsify a count or a claim about all simulations.
    """
    if program.atoms.trusted:
        return
    entries = [[literal or -program.false for literal in each.values()] for each in chain(*program.atoms.stages)]
    none = ([-literal for literal in literals] for literals in entries)
    several = [[program.engine.at_least(2, literals)] for literals in entries]
    one_simulation(program, [program.engine.atom(*none, *several)])
