"""The multi-shot loop: one more stage per step, until the goal holds."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from clingo import Model

from ..compiler.caveats import caveat
from ..compiler.problem import Problem, expand
from ..compiler.pruning import OUT_OF_REACH, prune
from ..compiler.slips import slips
from ..language.formulas import Formula
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Verdict
from ..sources.errors import ScenarioError, plural
from .options import Options
from .program import Program
from .proofs import Prover


@dataclass(frozen=True)
class Found:
    """The program stands at the length found, and its models are the simulations of that length."""

    program: Program
    simulation: Simulation


@dataclass(frozen=True)
class NotFound:
    verdict: Verdict
    reason: str


def compile_problem(scenario: Scenario, options: Options, questions: Sequence[Formula] = ()) -> Problem:
    started = time.monotonic()
    problem = expand(scenario, questions, options.loop)
    if options.monitor.wants_slips:
        options.monitor.wants_slips = False
        for slip in (*slips(problem), *_slips_in_rules(problem, options)):
            options.monitor.doubt(slip)
    # Pruning assumes that the encodings mean what ours mean, and leaves out atoms that other rules may read.
    if options.prune and not options.has_own_rules:
        problem = prune(problem)
        options.monitor.traced(
            f"prune    {problem.refutation or f'no simulation has fewer than {problem.earliest} steps'}"
        )
    options.monitor.spent("compiling", started)
    return problem


def _slips_in_rules(problem: Problem, options: Options) -> Iterator[str]:
    if options.has_own_rules:
        from .rules.taken_names import taken_names  # clingo's syntax trees are slow to import.

        yield from taken_names(problem, options, options.own_sources())


def search(
    scenario: Scenario, options: Options, questions: Sequence[Formula] = (), observer: object = None, prove: bool = True
) -> Found | NotFound:
    outcome = _search(scenario, options, questions, observer, prove)
    if prove and isinstance(outcome, NotFound) and options.steps is None:
        return NotFound(outcome.verdict, outcome.reason + caveat(scenario, options.loop))
    return outcome


def _search(
    scenario: Scenario, options: Options, questions: Sequence[Formula], observer: object, prove: bool
) -> Found | NotFound:
    options.projected(scenario.signature)  # A misspelt object should not wait for the end of the search.
    problem, monitor = compile_problem(scenario, options, questions), options.monitor
    if options.steps:
        require_neighbourhoods(scenario)
    if problem.refutation:
        if problem.refutation == OUT_OF_REACH:
            require_neighbourhoods(scenario)
        return NotFound("impossible", problem.refutation)
    exact = options.steps is not None
    bound = options.max_steps if options.steps is None else options.steps
    first = max(problem.earliest, options.loop, bound if exact else 0)
    if not exact:
        monitor.ruled_out = first - 1
    if first <= bound:
        program, prover = Program(problem, options, observer), Prover(problem, options)
        for steps in range(bound + 1):
            monitor.activity = f"trying {plural(steps, 'step')}"
            program.extend(may_end=steps >= first)
            if steps < first:
                continue
            if simulation := one_simulation(program):
                monitor.found = simulation.steps
                return Found(program, simulation)
            if not exact:
                require_neighbourhoods(scenario)
                monitor.ruled_out = steps
                if prove and (proof := prover.attempt(program, final=steps == bound)):
                    return NotFound("impossible", proof)
    if exact:
        return NotFound("none", f"no simulation has exactly {plural(bound, 'step')}")
    return NotFound("none", f"no simulation has {plural(bound, 'step')} or fewer; --max-steps raises the bound")


def one_simulation(program: Program, assumptions: Sequence[int] = (), effort: int | None = None) -> Simulation | None:
    found: list[Simulation | ScenarioError] = []
    atoms = program.atoms  # clingo keeps the callback in a reference cycle, which must not keep the solver alive.

    def read(model: Model) -> None:
        try:
            found.append(atoms.simulation(model.is_true))
        except ScenarioError as error:  # clingo would raise a garbled copy.
            found.append(error)

    program.solve(assumptions, read, effort)
    outcome = found.pop() if found else None
    if isinstance(outcome, ScenarioError):
        raise outcome
    return outcome


def require_only_simulations(program: Program) -> None:
    """Own rules may give an entry no relation, or two. A question about all answer sets must not pass over that."""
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


def require_neighbourhoods(scenario: Scenario) -> None:
    """Without a neighbourhood nothing could ever change, and "impossible" would mislead."""
    for array in scenario.signature.arrays:
        if array.calculus.neighbours is None:
            hint = "write a calculus file with 'neighbours:', and 'import:' the .spec there; see docs/calculi.md"
            raise ScenarioError(f"{array.calculus.name} has no neighbourhood, so it cannot take a step", hint=hint)
