"""Lists the simulations of the length found: each once, lazily, and in constant memory."""

from collections.abc import Callable, Iterator
from functools import partial

from clingo import Model

from ..semantics.simulation import Simulation, Stage
from .atoms import FACT
from .calming import calmed
from .program import Program
from .search import Found

_BITS_PER_COST = 24  # Leaves room for clasp to add up weights in 32 bits.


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
    read = _fast_reader(program)
    skipped = [identity(simulation) for simulation in listed]
    whole = not program.options.project
    for model in program.projected_models(distinguishing_literals(program), solve_opt_mode=f"enum,{2**31 - 1}"):
        simulation = read(model)
        if simulation not in listed if whole else identity(simulation) not in skipped:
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


def _fast_reader(program: Program) -> Callable[[Model], Simulation]:
    """Reads a model in one call to clingo, where asking for each atom would take hundreds.

    The relations are packed into the digits of costs, which clingo reports but is not asked to minimise.
    """
    atoms = program.atoms
    if not atoms.trusted:
        return lambda model: atoms.simulation(model.is_true)
    signature = atoms.signature
    bits = max(len(array.calculus.relations) - 1 for array in signature.arrays).bit_length() or 1
    digits, mask = _BITS_PER_COST // bits, (1 << bits) - 1
    width = -(-len(signature.entries) // digits)
    stages = atoms.stages[: len(atoms.stages) - bool(atoms.loop_to)]
    costs = [
        [
            (literal, r << place * bits)
            for place, choices in enumerate(stage[at : at + digits])
            for r, literal in choices.items()
        ]
        for stage in stages
        for at in range(0, len(stage), digits)
    ]
    costs.append([(literal, stage) for stage, literal in atoms.loop_to.items()])
    with program.control.backend() as backend:
        true = backend.add_atom()
        backend.add_rule([true])
        for index, weights in enumerate(costs):
            backend.add_minimize(-index, [(true, 0), *((literal or true, weight) for literal, weight in weights)])

    places = [(entry // digits, entry % digits * bits) for entry in range(len(signature.entries))]
    latest: list[tuple[list[int], Stage] | None] = [None] * len(stages)

    def read(model: Model) -> Simulation:
        cost, found = model.cost, []
        for number, known in enumerate(latest):
            packed = cost[number * width : (number + 1) * width]
            if known is None or known[0] != packed:  # Successive models share most of their stages.
                known = latest[number] = (
                    packed,
                    Stage(signature, tuple([packed[i] >> shift & mask for i, shift in places])),
                )
            found.append(known[1])
        return Simulation(tuple(found), cost[-1] if atoms.loop_to else None)

    return read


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
