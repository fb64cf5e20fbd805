"""Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) by multi-shot solving.

The loop grounds one more stage and solves again, until there is a simulation. So the first one found is a shortest.
"""

from dataclasses import dataclass

from ..compiler.formulas.graph import Domains
from ..diagnostics.errors import ScenarioError, plural
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Verdict
from .calls import one_simulation, solved
from .options import Lengths
from .program import Program
from .work import Work


@dataclass
class Found:
    """A simulation, with the program that gave it. The models of that program are the simulations of its length."""

    program: Program
    simulation: Simulation


@dataclass(frozen=True)
class NotFound:
    """The outcome of a search without a simulation.

    The verdict is `impossible` if there is a proof for every length, and `none` if only some lengths were ruled out.
    """

    verdict: Verdict
    reason: str
    method: str = ""  # The technique of the proof, in words for the user.
    invariant: tuple[str, ...] = ()  # The proof's inductive invariant, as formulas of the scenario's language.
    settled: tuple[str, ...] = ()  # The stabilising constraints of a proof about loops, likewise.
    reach: Domains | None = None  # If pruning has given the proof, by showing that no run leaves these domains.
    why_no_proof: str = ""  # For the verdict `none`, if a proof was tried.
    frames: tuple[int, ...] = ()  # Frames of a recording that are enough for the verdict, if that is known.


def shortest(program: Program, most_steps: int) -> Work[Found | None]:
    """Grows the program one stage at a time, and returns a shortest simulation, if one has at most so many steps.

    Lengths below the lower bound from pruning are grounded, but not solved. It yields its effort as it goes, so that
    other algorithms can take turns with it.
    """
    monitor, fewest_steps = program.monitor, program.instance.earliest
    for steps in range(most_steps + 1):
        monitor.activity = f"trying {plural(steps, 'step')}"
        yield program.extend(may_end=steps >= fewest_steps or program.options.has_own_rules)
        if steps < fewest_steps:
            continue
        if simulation := (yield from solved(program)):
            return Found(program, simulation)
        require_neighbourhoods(program.problem.scenario)
        monitor.ruled_out = steps
    return None


def of_length(program: Program, steps: int) -> Work[Found | None]:
    """Grounds all the stages, and returns a simulation of exactly so many steps, if there is one."""
    for stage in range(steps + 1):
        program.monitor.activity = f"trying {plural(stage, 'step')}"
        yield program.extend(may_end=stage == steps)
    simulation = (yield from after_a_pause(program)) or (yield from solved(program))
    return Found(program, simulation) if simulation else None


def none_of(lengths: Lengths) -> NotFound:
    """Returns the verdict that no simulation has any of these lengths."""
    return NotFound("none", f"no simulation has {'exactly ' if lengths.first == lengths.last else ''}{lengths}")


def none_within(most_steps: int) -> NotFound:
    """Returns the verdict of a search for a shortest simulation that has reached its bound."""
    return NotFound("none", f"no simulation has {plural(most_steps, 'step')} or fewer; --max-steps raises the bound")


def require_neighbourhoods(scenario: Scenario) -> None:
    """Raises ScenarioError for a calculus without a neighbourhood. Otherwise "impossible" would mislead."""
    for array in scenario.signature.arrays:
        if array.calculus.neighbours is None:
            hint = "write a calculus file with 'neighbours:', and 'import:' the .spec there; see docs/calculi.md"
            raise ScenarioError(f"{array.calculus.name} has no neighbourhood, so it cannot take a step", hint=hint)


# The first attempt lets this many steps change something, which is enough for most scenarios.
_FEWEST_BUSY_STEPS = 16
# An attempt is given up after this many conflicts, since the next one has more steps and is likely to be easier.
_CONFLICTS_PER_ATTEMPT = 2000


def after_a_pause(program: Program) -> Work[Simulation | None]:
    """Looks for a long simulation that stutters at first, and changes only in its last steps.

    The number of steps that may change something doubles with each attempt. None means only that this shortcut failed.
    It pays where far more steps are asked for than are needed, since an unrestricted search would assign all the stages
    again after every restart.
    """
    busy = max(_FEWEST_BUSY_STEPS, 2 * program.instance.earliest)
    while busy < program.stage:
        with program.permitting(range(program.stage - busy + 1, program.stage + 1)):
            simulation = one_simulation(program, effort=_CONFLICTS_PER_ATTEMPT)
        if simulation:
            return simulation
        yield program.statistics.effort_of_the_last_call()
        busy *= 2
    return None
