"""Lists the simulations of the length found: each once, lazily, and in constant memory."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from clingo import Model

from ...calculi.calculus import Relation, RelationSet, mask_of
from ...language.signature import EntryNumber
from ...semantics.simulation import Simulation
from ...semantics.stories import seen, without_pauses
from ..adapter.engine import Value
from ..atoms import FACT, ProgramLiteral
from ..calls import has_model, models, one_simulation, projected_models, require_only_simulations
from ..program import Program
from ..search import Found
from .calm import calmed
from .packing import REPORT_COSTS, model_reader

# Under lazy grounding, this many are sought one by one, before the program is given all the triples that it left out.
_MOST_TO_SEEK_SINGLY = 50


def simulations(found: Found) -> Iterator[Simulation]:
    """Yields each simulation of the length found once. The first is calm, or all have the `fewest_changes`."""
    program = found.program
    if program.options.fewest_changes:
        yield from each_simulation(program, program.atoms.simulation)
        return
    # The search's own answer often differs from the calm one, and so shows without another search that there are more.
    listed = [calmed(program, found.simulation)]
    yield listed[0]
    if identity(program, found.simulation) != identity(program, listed[0]):
        listed.append(found.simulation)
        yield found.simulation
    program.monitor.activity = "listing"
    others: list[ProgramLiteral] = []
    while not (program.lazy_grounding.is_complete or program.options.stories) and len(listed) < _MOST_TO_SEEK_SINGLY:
        others += [-same_as(program, each) for each in listed[len(others) :]]
        if (another := one_simulation(program, others)) is None:
            return
        listed.append(another)
        yield another
    program.branching.active = False  # Listing visits every branch anyway.
    literals = distinguishing_literals(program)
    read = model_reader(program)
    skipped = [identity(program, simulation) for simulation in listed]
    whole = not (program.options.project or program.options.stories)
    for simulation in projected_models(program, literals, read, solve_opt_mode=REPORT_COSTS):
        if (simulation not in listed) if whole else (identity(program, simulation) not in skipped):
            yield simulation


def identity(program: Program, simulation: Simulation) -> object:
    """Returns a value that two simulations share just when the options do not tell them apart."""
    told, entries = program.projection.extended(simulation), program.projection.entries
    told = without_pauses(told, entries) if program.options.stories else told
    return told.loop_to, *(seen(stage, entries) for stage in told.stages)


def same_as(program: Program, simulation: Simulation) -> ProgramLiteral:
    """Returns a new atom, which is true of the models that agree with the simulation in all that is projected on."""
    stages = program.projection.extended(simulation).stages
    body = [
        table[entry][stage.relations[entry]]
        for table, stage in zip(map(program.choices, range(len(stages))), stages, strict=True)
        for entry in program.projection.entries
    ]
    if simulation.loop_to is not None:
        body.append(program.atoms.loop_to[simulation.loop_to])
    return program.engine.atom(literal for literal in body if literal != FACT)


def each_simulation(program: Program, read: Callable[[Model], Value], **settings: str) -> Iterator[Value]:
    """Yields what `read` makes of one model for each simulation, in the solver's order, under clingo's `settings`."""
    literals = distinguishing_literals(program)
    return _chosen(program, lambda read, **own: projected_models(program, literals, read, (), **settings, **own), read)


def _chosen(program: Program, listed: Callable[..., Iterator[Any]], read: Callable[[Model], Value]) -> Iterator[Value]:
    """Yields what `read` makes of the models that are `listed`: of all, or of those with the fewest changes."""
    return _optimal(program, listed, read) if program.options.fewest_changes else listed(read)


def distinguishing_literals(program: Program) -> list[ProgramLiteral]:
    """Returns the atoms to project on, so that each simulation, or story, is one answer."""
    if program.options.stories and can_pause(program):
        program.ground_once("stories")
        return [a.literal for a in program.control.symbolic_atoms.by_signature("story", 3) if a.literal != FACT]
    tables = map(program.choices, range(program.stage + 1))
    literals = [
        literal for table in tables for entry in program.projection.entries for literal in table[entry].values()
    ]
    atoms = dict.fromkeys([*literals, *program.atoms.loop_to.values()])
    return [atom for atom in atoms if atom > 0]


def can_pause(program: Program) -> bool:
    """Returns whether some simulation has a step without an event. If none has, each is a story of its own."""
    program.ground_once("told")
    program.ground_once("pauses")
    if program.can_pause is None:
        program.can_pause = bool(has_model(program, [program.literal_or_false("pauses")]))
    return program.can_pause


def has_more_than(program: Program, count: int) -> bool:
    """Returns whether there are more than so many simulations."""
    listed = projected_models(program, distinguishing_literals(program), lambda model: True, solve_opt_mode="ignore")
    return any(islice(listed, count, None))


def _optimal(
    program: Program, listed: Callable[..., Iterator[list[Value]]], read: Callable[[Model], Value]
) -> Iterator[Value]:
    """Yields what `read` makes of those models of `listed` that have the fewest changes."""

    def read_if_optimal(model: Model) -> list[Value]:
        is_optimal = model.optimality_proven or not model.cost  # Where nothing can change, there are no costs.
        return [read(model)] if is_optimal else []

    program.monitor.activity = "minimising the changes"
    program.ground_with_changes("fewest_changes")
    for found in listed(read_if_optimal, solve_opt_mode="optN", solver_opt_strategy="usc,oll"):
        yield from found


def possible_relations(found: Found) -> list[list[RelationSet]]:
    """Returns for each stage and entry the values that some simulation has there: clingo's brave consequences."""
    program = found.program
    program.monitor.activity = "collecting the possible relations"
    require_only_simulations(program)
    stages = program.atoms.stages[: len(found.simulation.stages)]
    possible = [[0] * len(stage) for stage in stages]
    unseen = {
        (stage, entry, relation): literal
        for stage, table in enumerate(stages)
        for entry, choices in enumerate(table)
        for relation, literal in choices.items()
    }

    def newly_seen(model: Model) -> list[tuple[int, EntryNumber, Relation]]:
        return [cell for cell, literal in list(unseen.items()) if literal == FACT or model.is_true(literal)]

    for cells in _chosen(program, partial(models, program, solve_enum_mode="brave"), newly_seen):
        for stage, entry, relation in cells:
            possible[stage][entry] |= 1 << relation
            unseen.pop((stage, entry, relation), None)
    at, definitions = program.projection.first_added, len(program.projection.formulas)
    for stage, domains in enumerate(possible):  # Brave consequences cover shown atoms only, and so no formula.
        domains[at:at] = [_truths(program, choices[1]) for choices in program.choices(stage)[at : at + definitions]]
    return possible


def _truths(program: Program, atom: ProgramLiteral) -> RelationSet:
    """Returns the truth values that an atom has in some simulation, as a set of the values 0 and 1."""
    listed = partial(projected_models, program, [atom])
    return mask_of(_chosen(program, listed, lambda model: 1 if model.is_true(atom) else 0))
