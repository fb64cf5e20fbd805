"""The solver calls on a program at its current length: whether it has a model, one simulation, or all models."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Literal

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
    return _simulation_or_answer(program, assumptions, effort) or None


def solved(program: Program) -> Work[Simulation | None]:
    """Returns a simulation, or None if there is none. A hard call is cut off, and resumed with a greater bound."""
    conflicts = _FEWEST_CONFLICTS_IN_A_CALL
    while True:
        outcome = _simulation_or_answer(program, (), conflicts)
        if outcome:
            return outcome
        yield program.statistics.effort_of_the_last_call()
        if outcome is False:
            return None
        conflicts += conflicts // 2


def _simulation_or_answer(
    program: Program, assumptions: Assumptions, effort: int | None
) -> Simulation | Literal[False] | None:
    """Returns a simulation, False if there is none, or None if a call used up `effort` conflicts.

    This is the loop of lazy grounding: while a model violates triples that were left out, it grounds them and solves
    again.
    """
    while (candidate := _one_candidate(program, assumptions, effort)) and program.enforce_violated_triples(candidate):
        pass
    return candidate


def _one_candidate(
    program: Program, assumptions: Assumptions, effort: int | None
) -> Simulation | Literal[False] | None:
    """Answers likewise, but does not check a model against the triples that lazy grounding has left out."""
    found: list[Simulation | ScenarioError] = []
    atoms = program.atoms  # clingo keeps the callback in a reference cycle, which must not keep the solver alive.

    def read(model: Model) -> None:
        try:
            found.append(atoms.simulation(model))
        except ScenarioError as error:  # clingo would raise a garbled copy.
            found.append(error)

    answer = has_model(program, assumptions, read, effort)
    if not found:
        return None if answer is None else False
    if isinstance(outcome := found.pop(), ScenarioError):
        raise outcome
    return outcome


def require_only_simulations(program: Program) -> None:
    """Raises ScenarioError if, with the user's rules, some answer set gives an entry no value or several.

    Such an answer set is no simulation, and would silently falsify a count or a claim about all simulations.
    """
    if program.atoms.trusted:
        return
    with program.control.backend() as backend:
        true, defective = backend.add_atom(), backend.add_atom()
        backend.add_rule([true])
        for choices in chain.from_iterable(program.atoms.stages):
            literals = [literal or true for literal in choices.values()]
            backend.add_rule([defective], [-literal for literal in literals])
            backend.add_weight_rule([defective], 2, [(literal, 1) for literal in literals])
    one_simulation(program, [defective])
