"""The multi-shot loop: one more stage per step, until the goal holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from ..compiler import corridors
from ..compiler.condensed import postponed_arrays
from ..compiler.instance import Instance, Refutation
from ..compiler.pruning import OUT_OF_REACH
from ..language.formulas import Formula
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Verdict
from ..sources.errors import plural
from .adapter.monitor import Monitor
from .calls import one_simulation
from .options import Options
from .pausing import after_a_pause
from .preparing import prepare, require_neighbourhoods
from .program import Program


@dataclass(frozen=True)
class Found:
    """The program stands at the length found, and its models are the simulations of that length."""

    program: Program
    simulation: Simulation


@dataclass(frozen=True)
class NotFound:
    """The verdict is `impossible` with a proof for every length, and otherwise `none`."""

    verdict: Verdict
    reason: str
    method: str = ""  # How it was proved, in words that do not say what was.
    invariant: tuple[str, ...] = ()  # Formulas behind the proof, true of every beginning of a simulation.
    settled: tuple[str, ...] = ()  # Formulas behind a proof about loops.
    refutation: Refutation | None = None  # If pruning has given the proof.


# Hears that each length up to the program's is ruled out, and may answer why all others are too.
ProofAttempt = Callable[[Program], NotFound | None]


def shortest(program: Program, attempt_proof: ProofAttempt | None = None) -> Found | NotFound:
    """Grows the program until it has a simulation."""
    monitor, bound = program.monitor, program.options.max_steps
    fewest_steps = program.instance.earliest
    for steps in range(bound + 1):
        monitor.activity = f"trying {plural(steps, 'step')}"
        program.extend(may_end=steps >= fewest_steps or program.options.has_own_rules)
        if steps < fewest_steps:
            continue
        if simulation := one_simulation(program):
            monitor.found = steps
            return Found(program, simulation)
        require_neighbourhoods(program.problem.scenario)
        monitor.ruled_out = steps
        if attempt_proof and (proof := attempt_proof(program)):
            return proof
    return _none(program.options)


def of_length(program: Program, steps: int) -> Found | NotFound:
    """Grounds all the stages, and solves once."""
    for stage in range(steps + 1):
        program.monitor.activity = f"trying {plural(stage, 'step')}"
        program.extend(may_end=stage == steps)
    if simulation := after_a_pause(program) or one_simulation(program):
        program.monitor.found = steps
        return Found(program, simulation)
    return _none(program.options)


def search(
    scenario: Scenario,
    options: Options,
    monitor: Monitor,
    questions: Sequence[Formula] = (),
    attempt_proof: ProofAttempt | None = None,
) -> Found | NotFound:
    """Compiles the scenario, and runs the loop unless pruning has answered already."""
    options.projected(scenario.signature)  # A misspelt object should not wait for the end of the search.
    instance = prepare(scenario, options, monitor, questions)
    if options.steps or (isinstance(instance, Refutation) and instance.reason == OUT_OF_REACH):
        require_neighbourhoods(scenario)
    if isinstance(instance, Refutation):
        return NotFound("impossible", instance.reason, refutation=instance)
    if options.steps is None:
        monitor.ruled_out = instance.earliest - 1
    last = options.max_steps if options.steps is None else options.steps
    if postponed_arrays(instance) and not (options.loop or options.has_own_rules):
        outcome = _in_corridors(instance, options, monitor, last)
        if isinstance(outcome, Found):
            return outcome
        instance = outcome
    if instance.earliest > last:
        return _none(options)
    program = Program(instance, options, monitor, lean=True)
    return shortest(program, attempt_proof) if options.steps is None else of_length(program, options.steps)


def _in_corridors(instance: Instance, options: Options, monitor: Monitor, last: int) -> Found | Instance:
    """Among many moving objects, the first few lengths each get a program of their own, which is far smaller.

    Failing that, it gives the instance with the lengths that are left.
    """
    steps = instance.earliest if options.steps is None else options.steps
    while instance.earliest <= steps <= min(last, 2 * len(instance.waves)):  # Beyond that, the middle is wide open.
        monitor.activity = f"narrowing for {plural(steps, 'step')}"
        if narrowed := corridors.of_length(instance, steps):
            if not corridors.is_narrow(narrowed):
                break
            if isinstance(found := of_length(Program(narrowed, options, monitor, lean=True), steps), Found):
                return found
        require_neighbourhoods(instance.problem.scenario)
        monitor.traced(f"narrow   no simulation has {plural(steps, 'step')}")
        if options.steps is None:
            monitor.ruled_out = steps
        steps += 1
        instance = replace(instance, earliest=steps)
    return instance


def _none(options: Options) -> NotFound:
    if options.steps is not None:
        return NotFound("none", f"no simulation has exactly {plural(options.steps, 'step')}")
    bound = plural(options.max_steps, "step")
    return NotFound("none", f"no simulation has {bound} or fewer; --max-steps raises the bound")
