"""Lists the simulations of the length found: each once, lazily, and in constant memory."""

from collections.abc import Callable, Iterator
from functools import partial

from clingo import Model

from ..semantics.simulation import Simulation
from .atoms import FACT
from .calming import calmed
from .packing import model_reader
from .program import Program
from .search import Found


def simulations(found: Found) -> Iterator[Simulation]:
    """The first is calm. With `fewest_changes`, all have the least change."""
    program = found.program
    if program.options.fewest_changes:
        yield from (program.atoms.simulation(model.is_true) for model in models(program))
        return
    entries = program.options.projected(program.atoms.signature)

    def identity(simulation: Simulation) -> object:
        return simulation.loop_to, [[stage.relations[entry] for entry in entries] for stage in simulation.stages]

    # The raw answer often differs from the calm one, and so shows without a search that there are more.
    listed = [calmed(program, found.simulation)]
    yield listed[0]
    if identity(found.simulation) != identity(listed[0]):
        listed.append(found.simulation)
        yield found.simulation
    program.monitor.activity = "listing"
    program.branching.active = False  # Listing visits every branch anyway.
    read = model_reader(program)
    skipped = [identity(simulation) for simulation in listed]
    whole = not program.options.project
    for model in program.projected_models(distinguishing_literals(program), solve_opt_mode=f"enum,{2**31 - 1}"):
        simulation = read(model)
        if (simulation not in listed) if whole else (identity(simulation) not in skipped):
            yield simulation


def models(program: Program) -> Iterator[Model]:
    """One model for each simulation."""
    projected = partial(program.projected_models, distinguishing_literals(program))
    return _optimal(program, projected) if program.options.fewest_changes else projected()


def distinguishing_literals(program: Program) -> list[int]:
    atoms = program.atoms
    literals = atoms.literals(range(program.stage + 1), program.options.projected(atoms.signature))
    return [*literals, *(literal for literal in atoms.loop_to.values() if literal != FACT)]


def _optimal(program: Program, listed: Callable[..., Iterator[Model]]) -> Iterator[Model]:
    program.monitor.activity = "minimising the changes"
    program.ground_with_changes("fewest_changes")
    for model in listed(solve_opt_mode="optN", solver_opt_strategy="usc,oll"):
        if model.optimality_proven or not model.cost:  # Where nothing can change, there are no costs.
            yield model


def possible_relations(found: Found) -> list[list[int]]:
    """For each stage and entry, the relations that some simulation has: clingo's brave consequences."""
    program = found.program
    program.monitor.activity = "collecting the possible relations"
    stages = program.atoms.stages[: len(found.simulation.stages)]
    possible = [[0] * len(stage) for stage in stages]
    unseen = [
        (row, e, r, lit)
        for row, stage in zip(possible, stages, strict=True)
        for e, choices in enumerate(stage)
        for r, lit in choices.items()
    ]
    brave = partial(program.models, solve_enum_mode="brave")
    for model in _optimal(program, brave) if program.options.fewest_changes else brave():
        for row, entry, relation, literal in unseen:
            if literal == FACT or model.is_true(literal):
                row[entry] |= 1 << relation
        unseen = [item for item in unseen if not item[0][item[1]] >> item[2] & 1]
    return possible
