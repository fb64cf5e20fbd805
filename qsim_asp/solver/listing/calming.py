"""Simulations without needless change."""

from collections.abc import Sequence

from ...compiler.terms import entry_terms, tuple_term
from ...semantics.simulation import Simulation, changed_objects, switched
from ..atoms import FACT, ProgramLiteral
from ..calls import one_simulation
from ..program import Program

_EFFORT = 900  # Conflicts times stages. Not seconds, so that every run gives the same answer.


def calmed(program: Program, raw: Simulation, assumptions: Sequence[ProgramLiteral] = ()) -> Simulation:
    """A simulation from which no change can be left out, given any one under the same assumptions."""
    if not raw.changes:
        return raw
    program.monitor.activity = "calming the simulation"
    program.ground_with_changes("calm")
    program.branching.active = False
    try:
        # Further threads would follow heuristics of their own, and one of them might answer first.
        with program.engine.configured(solver_heuristic="Domain", solve_parallel_mode="1"):
            # Avoiding change can make a tight problem very hard. Among the changes of the raw answer, it stays easy.
            calm = one_simulation(program, assumptions, 1 + _EFFORT // len(raw.stages))
            return calm or one_simulation(program, [*assumptions, *_no_other_changes(program, raw)]) or raw
    finally:
        program.branching.active = True


def _no_other_changes(program: Program, raw: Simulation) -> list[ProgramLiteral]:
    entries, allowed = program.problem.signature.entries, set()
    for step, stages in enumerate(raw.transitions(), 1):
        allowed |= {program.literal(f"changed({tuple_term(objects)},{step})") for objects in changed_objects(*stages)}
        allowed |= {program.literal(f"switched({entry_terms(entries[entry])},{step})") for entry in switched(*stages)}
    atoms = program.control.symbolic_atoms
    changes = (atom.literal for name in ("changed", "switched") for atom in atoms.by_signature(name, 2))
    return [-literal for literal in changes if literal != FACT and literal not in allowed]
