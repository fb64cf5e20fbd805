"""Packs a stage into one number, and reads such numbers from a model with one call to clingo.

Asking clingo for each atom would take hundreds of calls. So minimize statements are added whose costs have the values
of the entries as their digits. clingo reports the costs of each model, and is told not to optimise them.
"""

from collections.abc import Callable, Iterable, Sequence

from clingo import Model

from ...language.entries import Value
from ...language.signature import EntryNumber, Signature
from ...semantics.simulation import Simulation, Stage
from ..atoms import ProgramLiteral
from ..program import Program

Code = int  # The values of a stage's entries, packed into the bits of one number.

REPORT_COSTS = f"enum,{2**31 - 1}"  # The value of clingo's --opt-mode that lists every model with its costs.
_BITS_PER_COST = 24  # Leaves room for clasp to add up weights in 32 bits.


class Packing:
    """Says where each entry of a signature lies in a code. Its value is `code >> shift & mask`."""

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.places: list[tuple[int, int]] = []  # The shift and the mask of each entry.
        self.bits = 0
        for entry in signature.entries:
            width = (len(entry.names) - 1).bit_length()
            if width > (room := _BITS_PER_COST - self.bits % _BITS_PER_COST):  # An entry lies within a single cost.
                self.bits += room
            self.places.append((self.bits, (1 << width) - 1))
            self.bits += width
        self.costs_per_stage = self.bits // _BITS_PER_COST + 1

    def code(self, values: Iterable[Value]) -> Code:
        return sum(value << shift for value, (shift, _) in zip(values, self.places, strict=True))

    def stage(self, code: Code) -> Stage:
        return Stage(self.signature, tuple([code >> shift & mask for shift, mask in self.places]))

    def mask(self, entries: Iterable[EntryNumber]) -> Code:
        """Returns the bits of a code that hold these entries."""
        return sum(self.places[entry][1] << self.places[entry][0] for entry in set(entries))

    def add_costs(self, program: Program, stages: Iterable[int]) -> None:
        """Makes the costs of each model spell these stages, and then the stage to which a loop returns, if any."""
        costs: list[list[tuple[ProgramLiteral, int]]] = []
        for stage in stages:
            own: list[list[tuple[ProgramLiteral, int]]] = [[] for _ in range(self.costs_per_stage)]
            for (shift, _), choices in zip(self.places, program.atoms.stages[stage], strict=True):
                level, place = divmod(shift, _BITS_PER_COST)
                own[level] += [(literal, value << place) for value, literal in choices.items() if value]
            costs += reversed(own)
        if loop_to := program.atoms.loop_to:
            costs.append([(literal, stage) for stage, literal in loop_to.items()])
        program.engine.add_costs([[(literal or -program.false, weight) for literal, weight in own] for own in costs])


def code_from(costs: Sequence[int]) -> Code:
    """Returns the code that the costs of one stage spell."""
    code = 0
    for cost in costs:
        code = code << _BITS_PER_COST | cost
    return code


def model_reader(program: Program) -> Callable[[Model], Simulation]:
    """Returns a fast function from a model to its simulation. The program must be solved with REPORT_COSTS."""
    atoms = program.atoms
    if not atoms.trusted:
        return atoms.simulation
    packing, loops = Packing(atoms.signature), bool(atoms.loop_to)
    packing.add_costs(program, range(atoms.length))
    width = packing.costs_per_stage
    latest: list[tuple[list[int], Stage] | None] = [None] * atoms.length

    def read(model: Model) -> Simulation:
        costs, found = model.cost, []
        for number, known in enumerate(latest):
            own = costs[number * width : (number + 1) * width]
            if known is None or known[0] != own:  # Successive models share most of their stages.
                known = latest[number] = (own, packing.stage(code_from(own)))
            found.append(known[1])
        return Simulation(tuple(found), costs[-1] if loops else None)

    return read
