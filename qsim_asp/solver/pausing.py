"""A short cut to a simulation that is far longer than it need be: nothing happens until near its end."""

from ..semantics.simulation import Simulation
from .calls import one_simulation
from .program import Program

_FEWEST_BUSY_STEPS = 16
_EFFORT = 2000  # Conflicts. With more room, the next attempt is likely to be easier.


def after_a_pause(program: Program) -> Simulation | None:
    """A search through all the stages would go through them again after every restart."""
    busy = max(_FEWEST_BUSY_STEPS, 2 * program.instance.earliest)
    while busy < program.stage:
        with program.permitting(range(program.stage - busy + 1, program.stage + 1)):
            simulation = one_simulation(program, effort=_EFFORT)
        if simulation:
            return simulation
        busy *= 2
    return None
