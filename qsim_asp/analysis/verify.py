"""Decides properties over simulations of any length: each is proved, or refuted by a shortest counterexample."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from ..compiler.formulas.problem import expand
from ..compiler.lint.caveats import caveat
from ..compiler.lint.scenario import lint_properties
from ..diagnostics.errors import Place, ScenarioError, plural, report
from ..diagnostics.limits import STATE_GRAPH, StoppedError
from ..diagnostics.monitor import Monitor, OutOfTimeError
from ..diagnostics.suggestions import misspelling_of
from ..language.formulas import EVENTUALITIES, Apply, Fits, Formula, Operator, Quantified, negation
from ..language.reader import read_property
from ..language.scenario import Constraint, Scenario, Section
from ..proofs import exhaustive
from ..proofs.prover import Prover
from ..semantics import checker
from ..semantics.simulation import Simulation
from ..semantics.truth import holds
from ..solver import strategy
from ..solver.dispatch import search
from ..solver.listing.calm import calmed
from ..solver.options import Options
from ..solver.prepare import prepare, require_neighbourhoods
from ..solver.search import Found, NotFound
from ..states import cycles
from .lengths import explorer
from .overflow import Overflow, overflows
from .search import annotator, evidence, search_or_prove, with_evidence

_TRUE, _FALSE = Apply(Operator.AND, ()), Apply(Operator.OR, ())
_IS_LATER = Apply(Operator.PREVIOUS, (_TRUE,))
_SECONDS_OF_FIRST_TURN = 1.0
_GROWTH_OF_TURNS = 4  # Each turn is this many times as long as the one before, so that few are wasted.

NO_DEADLOCK = Constraint(Section.TRAJECTORY, "no deadlock", _TRUE, Place("--deadlock"))  # No formula can say it.


@dataclass(frozen=True)
class Finding:
    """The verdict on one property. Each formula of the `invariant` is a property that the proof rests on.

    A property that begins with `possibly` is proved by an `example`, and refuted by a proof.

    A proof about runs that never end may come with a `stuck_run`. That would be a counterexample, or an example, but
    it does not count, since it cannot go on for ever.
    """

    label: str
    verdict: Literal["proved", "refuted", "vacuous", "unknown"]
    reason: str
    counterexample: Simulation | None = field(default=None, repr=False)
    invariant: tuple[str, ...] = field(default=(), repr=False)
    example: Simulation | None = field(default=None, repr=False)
    stuck_run: Simulation | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Verification:
    """A finding for each property, in their order, and the actions that a range stops where their guard does not."""

    properties: tuple[Finding, ...]
    overflows: tuple[Overflow, ...] = field(default=(), repr=False)

    @property
    def verdict(self) -> str:
        """The worst of their verdicts."""
        verdicts = {finding.verdict for finding in self.properties}
        return next((v for v in ("refuted", "vacuous", "unknown", "proved") if v in verdicts), "unknown")


def chosen_properties(scenario: Scenario, text: str | None, deadlock: bool = False) -> list[Constraint]:
    """Returns the scenario's properties; or with a text, those of that label, or else that formula."""
    found = [each for each in scenario.properties if text in (None, each.label)]
    if not found and text is not None:
        try:
            found = [read_property(text, scenario)]
        except ScenarioError:
            if not (labels := misspelling_of(text, (each.label for each in scenario.properties))):
                raise
            raise ScenarioError(f"no property is called '{text}'", hint=f"did you mean '{labels[0]}'?") from None
    if not (found or deadlock):
        hint = "give a formula, such as 'always not collision', or list some under 'properties:'"
        raise ScenarioError(f"{scenario.name} has no properties to verify", hint=hint)
    return [*found, NO_DEADLOCK] if deadlock else found


@dataclass
class Agenda:
    """The properties to verify, and what is known of each so far. Another thread may read it meanwhile."""

    properties: Sequence[Constraint]
    findings: dict[int, Finding] = field(default_factory=dict)  # By the index of the property.
    ruled_out: dict[int, int] = field(default_factory=dict)  # No counterexample has this many steps, or fewer.
    current: int = 0
    overflows: list[Overflow] = field(default_factory=list)

    def verification(self, reason: str = "") -> Verification:
        """Returns the findings. If the work was stopped, `reason` says why, and how far the current search had come."""

        def undecided(index: int) -> str:
            if index == self.current:
                return reason
            if (steps := self.ruled_out.get(index, -1)) >= 0:
                return f"the work was stopped; it is not decided by any simulation of {plural(steps, 'step')} or fewer"
            return "the work was stopped before anything was known of it"

        return Verification(
            tuple(
                self.findings.get(index) or Finding(each.label, "unknown", undecided(index))
                for index, each in enumerate(self.properties)
            ),
            tuple(self.overflows),
        )


def verify(
    scenario: Scenario, options: Options, monitor: Monitor, agenda: Agenda, with_goal: bool
) -> Iterator[Finding]:
    """Decides the properties, and yields each finding once it is in the agenda. An easy one may overtake a hard one.

    After the last one, it adds to the agenda what may make a verdict mislead: stuck runs and overflows.
    """
    claims = [each for each in agenda.properties if each is not NO_DEADLOCK]
    if len(claims) < len(agenda.properties) and (
        obstacle := strategy.obstacle_to_state_graph(replace(options, loop=False))
    ):
        raise ScenarioError(f"--deadlock needs the state graph, which cannot be used, since {obstacle}")
    warn = monitor.warn or (lambda text: None)
    prepare(scenario, replace(options, prune=False), replace(monitor, trace=None))  # For its warnings.
    for warning in lint_properties(scenario, claims, options.loop):
        warn(warning)
    if not options.loop and claims and any(each.section is Section.FAIRNESS for each in scenario.constraints):
        warn(report("note", "'fairness' binds only runs that never end, and so only under --loop"))
    monitor.warn = None  # The scenarios below are of our making.
    world = scenario if with_goal else scenario.without_goal()
    anything = search_or_prove(world, options, monitor) if claims else None
    if isinstance(anything, Found):
        for warning in _limits_of_the_verdicts(world, options, monitor, anything.simulation.steps):
            warn(warning)

    def decide(claim: Constraint) -> Finding:
        if claim is NO_DEADLOCK:
            return _deadlock(scenario, replace(options, loop=False), monitor)
        if isinstance(anything, NotFound):
            return _without_simulations(claim.label, anything)
        return _finding(world, claim, options, monitor)

    yield from _in_turns(agenda, monitor, decide)
    monitor.ruled_out, monitor.found = -1, None  # What the last search had found out is in its verdict.
    aside = replace(monitor, trace=None)
    for index, claim in enumerate(agenda.properties):
        finding = agenda.findings[index]
        if (
            options.loop
            and claim is not NO_DEADLOCK
            and finding.verdict == ("refuted" if claim.is_possibly else "proved")
        ):
            with suppress(StoppedError):
                agenda.findings[index] = replace(finding, stuck_run=_stuck_run(world, claim, options, aside))
    agenda.overflows.extend(overflows(scenario, options, aside))


def _stuck_run(world: Scenario, claim: Constraint, options: Options, monitor: Monitor) -> Simulation | None:
    """Returns a finite run that contradicts what is proved of the runs that never end, and so cannot go on for ever.

    If the claim asks for something in the future, a run could break it just by ending. It must then end where no
    action is enabled.
    """
    denied = negation(claim.formula) if claim.is_possibly else claim.formula
    goal = [_has_failed(denied)]
    if _has_eventualities(world, denied):
        if not world.actions:
            return None
        goal += [negation(Fits(action, None, only_enabled=True)) for action in world.actions]
    breaking = _aiming_at(world.without_goal(), Apply(Operator.AND, tuple(goal)))
    found = search_or_prove(breaking, replace(options, loop=False), monitor)
    return annotator(world)(calmed(found.program, found.simulation)) if isinstance(found, Found) else None


def _limits_of_the_verdicts(world: Scenario, options: Options, monitor: Monitor, fewest_steps: int) -> Iterator[str]:
    """Yields warnings where the simulations are fewer than the user may think, so that a proof says little."""
    if fewest_steps == 0:
        moving = search_or_prove(_aiming_at(world, _IS_LATER), replace(options, max_steps=1), monitor)
        if isinstance(moving, NotFound) and moving.verdict == "impossible":
            yield report("warning", "no simulation takes a step, so the verdicts cover stage 0 only")
    if not options.loop or options.has_own_rules:
        return
    found = explorer(world.without_goal(), replace(options, loop=False), replace(monitor, trace=None))
    if isinstance(found, NotFound) or not (most := strategy.size_of_graph_for_a_note(found.instance)):
        return
    if found.explore(most) and (run := cycles.run_that_gets_stuck(found.graph)):
        steps = plural(len(run) - 1, "step")
        message = f"some runs get stuck, and so do not count; one cannot go on for ever after {steps}"
        yield report("warning", message, hint="without --loop, the verdicts cover them; --deadlock looks for one")


def _in_turns(agenda: Agenda, monitor: Monitor, decide: Callable[[Constraint], Finding]) -> Iterator[Finding]:
    """Gives each open property a turn of limited time, and then longer turns, so that none starves the others.

    A search starts afresh in each turn, so the clock never changes a verdict. The last open property has no limit.
    """
    waiting = deque((index, _SECONDS_OF_FIRST_TURN) for index in range(len(agenda.properties)))
    while waiting:
        index, seconds = waiting.popleft()
        agenda.current, monitor.ruled_out, monitor.found = index, -1, None
        fair_share = (monitor.remaining() or math.inf) / (1 + len(waiting))
        monitor.end_of_turn = time.monotonic() + min(seconds, fair_share) if waiting else None
        try:
            agenda.findings[index] = decide(agenda.properties[index])
        except OutOfTimeError:
            if monitor.is_past_the_limit():
                raise
            agenda.ruled_out[index] = max(monitor.ruled_out, agenda.ruled_out.get(index, -1))
            waiting.append((index, _GROWTH_OF_TURNS * seconds))
            continue
        except StoppedError as cause:  # A limit of size concerns this property alone.
            agenda.findings[index] = Finding(agenda.properties[index].label, "unknown", monitor.stopped(cause))
        finally:
            monitor.end_of_turn = None
        yield agenda.findings[index]


def _without_simulations(label: str, outcome: NotFound) -> Finding:
    if outcome.verdict == "impossible":
        return Finding(label, "vacuous", f"there is no simulation at all: {outcome.reason}; 'explain' says why")
    return Finding(label, "unknown", f"there may be no simulation at all: {outcome.reason}")


def _finding(world: Scenario, claim: Constraint, options: Options, monitor: Monitor) -> Finding:
    """Searches for a counterexample, or under `possibly` for an example, and tries to prove that there is none."""
    denied = negation(claim.formula) if claim.is_possibly else claim.formula
    noun = monitor.sought = "example" if claim.is_possibly else "counterexample"
    breaking = _aiming_at(world, _has_failed(denied))
    with closing(Prover(is_verifying=True)) as prover:
        outcome = search(breaking, options, monitor, attempt_proof=prover.attempt)
    if isinstance(outcome, Found):
        simulation = annotator(world)(calmed(outcome.program, outcome.simulation))
        is_sound = checker.check(world, simulation) is None and not holds(denied, simulation)
        assert is_sound or options.has_own_rules, f"the checker rejects the {noun}"
        reason = f"a shortest {noun} has {plural(simulation.steps, 'step')}"
        if simulation.frames and (forecast := simulation.steps - simulation.frames[-1]):
            reason += f", and needs a forecast of {forecast} beyond the last frame, which the recording does not show"
        elif not (options.loop or world.recording) and _has_eventualities(world, denied):
            reason += "; it may merely end too soon, and --loop asks about runs that never end"
        if claim.is_possibly:
            return Finding(claim.label, "proved", reason, example=simulation)
        return Finding(claim.label, "refuted", reason, simulation)
    if outcome.verdict == "none":
        bound = monitor.ruled_out if world.recording else options.max_steps  # The frames add their own steps.
        searched = f"no {noun} has {plural(bound, 'step')} or fewer, and --max-steps raises that"
        why_not = prover.why_not.replace("counterexample", noun)
        return Finding(claim.label, "unknown", f"{searched}; there is no proof, since {why_not}")
    outcome = with_evidence(outcome, world, monitor)
    verb = "satisfy" if claim.is_possibly else "break"
    method = outcome.method or f"no run that would {verb} it is a simulation"
    if outcome.refutation:
        method = f"nothing that could {verb} it is within reach{' of a run that never ends' if options.loop else ''}"
    elif claim.is_possibly and outcome.method:
        method += ", no simulation satisfies it"
    reason = method + caveat(breaking, options.loop) + evidence(outcome, world, options.loop)
    return Finding(claim.label, "refuted" if claim.is_possibly else "proved", reason, invariant=outcome.invariant)


def _deadlock(scenario: Scenario, options: Options, monitor: Monitor) -> Finding:
    """Looks in the state graph for a simulation that can never go on to another stage, and does not end in the goal."""
    label, monitor.sought = NO_DEADLOCK.label, "deadlock"
    has_goal = any(each.section is Section.GOAL for each in scenario.constraints)
    world = scenario.without_goal()
    require_neighbourhoods(world)
    found = explorer(world, options, monitor, [scenario.goal() if has_goal else _FALSE])
    if isinstance(found, NotFound):
        return _without_simulations(label, found)
    if not found.explore(STATE_GRAPH.value):
        raise STATE_GRAPH.reached("the state graph")
    graph, goal = found.graph, found.question(0)
    if nothing := exhaustive.no_simulation(found.instance, graph, found.system):
        return _without_simulations(label, nothing)
    if run := cycles.deadlock(graph, goal):
        simulation = annotator(world)(Simulation(tuple(map(graph.stage, run))))
        assert checker.check(world, simulation) is None, "the checker rejects the deadlock"
        reason = f"a shortest deadlock has {plural(simulation.steps, 'step')}; no other stage can follow its last"
        return Finding(label, "refuted", reason + (", where the goal does not hold" if has_goal else ""), simulation)
    exhaustive.confirm(found.instance, graph, found.system, lambda again, _: not cycles.deadlock(again, goal))
    claim = "every simulation can go on to another stage" + (", or ends in the goal" if has_goal else "")
    return Finding(label, "proved", f"{exhaustive.method(graph)}, {claim}")


def _aiming_at(world: Scenario, goal: Formula) -> Scenario:
    return world.requiring(goal, "the property fails", Section.GOAL)


def _has_failed(claim: Formula) -> Formula:
    """Returns a goal that just the counterexamples to a claim meet.

    `not claim` as a trajectory would do that too. But a goal rules out no beginning of a simulation, so whatever a
    proof finds to be invariant is so in the user's own scenario.
    """
    match claim:
        case Apply(Operator.ALWAYS, (body,)):
            return Apply(Operator.ONCE, (negation(body),))
        case Apply(Operator.NOT, (Apply(Operator.EVENTUALLY, body),)):
            return Apply(Operator.ONCE, body)
        case Apply(Operator.NOT, (Apply(Operator.NOT, (body,)),)):
            return _has_failed(body)
        case Apply(Operator.AND, parts):
            return Apply(Operator.OR, tuple(map(_has_failed, parts)))
        case Quantified(True, variable, domain, body):
            return Quantified(False, variable, domain, _has_failed(body))
    return Apply(Operator.ONCE, (Apply(Operator.AND, (negation(claim), negation(_IS_LATER))),))


def _has_eventualities(world: Scenario, claim: Formula) -> bool:
    """Returns whether the claim asks for something in the future, so that a simulation can break it just by ending."""
    problem = expand(replace(world, constraints=()), [claim])
    operators = {
        getattr(problem.graph.nodes[part], "operator", None) for part in problem.graph.below(problem.questions)
    }
    return not operators.isdisjoint({Operator.NEXT, *EVENTUALITIES})
