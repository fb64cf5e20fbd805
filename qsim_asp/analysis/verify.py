"""Decides properties over simulations of any length: each is proved, or refuted by a shortest counterexample."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

from ..compiler.instance import Refutation
from ..compiler.lint.caveats import caveat
from ..compiler.lint.scenario import lint_properties
from ..diagnostics.errors import Place, ScenarioError, misspelling_of, plural, report
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor, OutOfTimeError
from ..engine import in_graph, plan
from ..engine.model import Model, compile_model
from ..engine.rows import obstacle_to_paths
from ..engine.simulations import Simulations
from ..language.formulas import EVENTUALITIES, TRUTH, Apply, Fits, Formula, Operator, negation
from ..language.reader import read_property
from ..language.scenario import Constraint, Scenario, Section
from ..semantics import checker
from ..semantics.simulation import Simulation
from ..semantics.truth import holds
from ..solver.options import Options
from ..solver.search import NotFound, require_neighbourhoods
from ..solver.work import SECOND, Work, finished, within
from ..states import dead_ends
from .overflow import Overflow, overflows
from .search import annotator, evidence, with_evidence, with_remarks

NO_DEADLOCK = Constraint(Section.TRAJECTORY, "no deadlock", TRUTH, Place("--deadlock"))  # No formula can say it.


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
    if len(claims) < len(agenda.properties) and (obstacle := obstacle_to_paths(replace(options, loop=False))):
        raise ScenarioError(f"--deadlock needs the state graph, which cannot be used, since {obstacle}")
    model = runs = compile_model(scenario, options, monitor, without_goal=not with_goal)
    if model.scenario.has_a_goal():
        runs = compile_model(scenario.without_goal(), options, monitor.aside())
    runs = runs.with_options(loop=False)  # All finite runs, wherever they lead.
    for warning in lint_properties(scenario, claims, options.loop):
        monitor.warn_once(warning)
    if not options.loop and claims and any(each.section is Section.FAIRNESS for each in scenario.constraints):
        monitor.warn_once(report("note", "'fairness' binds only runs that never end, and so only under --loop"))
    anything = finished(plan.search(model, "fully", needs_one=False)) if claims else None
    if isinstance(anything, NotFound):
        anything = with_remarks(anything, model)
    elif claims:
        for warning in _limits_of_the_verdicts(runs.quietly() if options.loop else model, anything, options.loop):
            monitor.warn_once(warning)

    def decide(claim: Constraint) -> Work[Finding]:
        if claim is NO_DEADLOCK:
            return (yield from _deadlock(runs, scenario))
        if isinstance(anything, NotFound):
            return _without_simulations(claim.label, anything)
        return (yield from _finding(model, claim))

    yield from _in_turns(agenda, monitor, [decide(claim) for claim in agenda.properties])
    monitor.ruled_out, monitor.found = -1, None  # What the last search had found out is in its verdict.
    for index, claim in enumerate(agenda.properties):
        finding = agenda.findings[index]
        has_a_proof = finding.verdict == ("refuted" if claim.is_possibly else "proved")
        if options.loop and has_a_proof and claim is not NO_DEADLOCK:
            with suppress(StoppedError):
                agenda.findings[index] = replace(finding, stuck_run=_stuck_run(runs.quietly(), claim))
    agenda.overflows.extend(overflows(runs.quietly().with_options(no_repeats=False)))


def _sought(claim: Constraint) -> Formula:
    """Returns the formula that a counterexample to a property satisfies, or under `possibly` an example."""
    return claim.formula if claim.is_possibly else negation(claim.formula)


def _stuck_run(runs: Model, claim: Constraint) -> Simulation | None:
    """Returns a finite run that contradicts what is proved of the runs that never end, and so cannot go on for ever.

    If the claim asks for something in the future, a run could break it just by ending. It must then end where no
    action is enabled.
    """
    breaking, actions = runs.requiring(_sought(claim)), runs.scenario.actions
    if _may_end_too_soon(runs, claim):
        if not actions:
            return None
        is_stuck = Apply(Operator.AND, tuple(negation(Fits(action, None, only_enabled=True)) for action in actions))
        breaking = breaking.requiring(is_stuck, Section.GOAL)
    found = plan.find(breaking)
    return annotator(runs.scenario)(found.first()) if isinstance(found, Simulations) else None


def _limits_of_the_verdicts(runs: Model, anything: Simulations | None, loop: bool) -> Iterator[str]:
    """Yields warnings where the simulations are fewer than the user may think, so that a proof says little."""
    if not loop and not (anything and anything.steps):
        moving = runs.quietly().requiring(Apply(Operator.NEXT, (TRUTH,))).with_options(max_steps=1)
        outcome = finished(plan.search(moving, needs_one=False))
        if isinstance(outcome, NotFound) and outcome.verdict == "impossible":
            yield report("warning", "no simulation takes a step, so the verdicts cover stage 0 only")
    graph = plan.complete_graph(runs, plan.EFFORT_OF_A_REMARK) if loop else None
    if graph and (run := dead_ends.run_that_gets_stuck(graph)):
        message = (
            f"some runs get stuck, and so do not count; one cannot go on for ever after {plural(run.steps, 'step')}"
        )
        yield report("warning", message, hint="without --loop, the verdicts cover them; --deadlock looks for one")


def _in_turns(agenda: Agenda, monitor: Monitor, works: Sequence[Work[Finding]]) -> Iterator[Finding]:
    """Lets the open properties take turns of equal effort, so that none starves the others."""
    waiting = deque(enumerate(works))
    while waiting:
        index, work = waiting.popleft()
        claim = agenda.properties[index]
        agenda.current, monitor.ruled_out, monitor.found = index, agenda.ruled_out.get(index, -1), None
        monitor.sought = "deadlock" if claim is NO_DEADLOCK else "example" if claim.is_possibly else "counterexample"
        try:
            finding = finished(within(SECOND if waiting else math.inf, work))
        except OutOfTimeError:
            raise
        except StoppedError as cause:  # A limit of size concerns this property alone.
            finding = Finding(claim.label, "unknown", monitor.stopped(cause))
        if finding is None:
            agenda.ruled_out[index] = monitor.ruled_out
            waiting.append((index, work))
        else:
            agenda.findings[index] = finding
            yield finding


def _without_simulations(label: str, outcome: NotFound) -> Finding:
    if outcome.verdict == "impossible":
        reason, *formulas = outcome.reason.split("\n")
        reason = f"there is no simulation at all: {reason}; 'explain' says why"
        return Finding(label, "vacuous", "\n".join([reason, *formulas]))
    return Finding(label, "unknown", f"there may be no simulation at all: {outcome.reason}")


def _finding(model: Model, claim: Constraint) -> Work[Finding]:
    """Searches for a counterexample, or under `possibly` for an example, and tries to prove that there is none."""
    world, options, noun = model.scenario, model.options, "example" if claim.is_possibly else "counterexample"
    breaking = model.requiring(_sought(claim))
    outcome = yield from plan.search(breaking, "fully")
    if isinstance(outcome, Simulations):
        simulation = annotator(world)(outcome.first())
        is_sound = checker.check(world, simulation) is None and holds(_sought(claim), simulation)
        assert is_sound or options.has_own_rules, f"the checker rejects the {noun}"
        reason = f"a shortest {noun} has {plural(simulation.steps, 'step')}"
        if simulation.frames and (forecast := simulation.steps - simulation.frames[-1]):
            reason += f", and needs a forecast of {forecast} beyond the last frame, which the recording does not show"
        elif not (options.loop or world.recording) and _may_end_too_soon(model, claim):
            reason += "; it may merely end too soon, and --loop asks about runs that never end"
        if claim.is_possibly:
            return Finding(claim.label, "proved", reason, example=simulation)
        return Finding(claim.label, "refuted", reason, simulation)
    assert outcome is not None
    if outcome.verdict == "none":
        bound = model.monitor.ruled_out if world.recording else options.max_steps  # The frames add their own steps.
        searched = f"no {noun} has {plural(bound, 'step')} or fewer, and --max-steps raises that"
        why_not = outcome.why_no_proof.replace("counterexample", noun)
        return Finding(claim.label, "unknown", f"{searched}; there is no proof, since {why_not}")
    outcome = with_evidence(outcome, breaking)
    verb = "satisfy" if claim.is_possibly else "break"
    method = outcome.method or f"no run that would {verb} it is a simulation"
    if isinstance(breaking.instance, Refutation):
        method = f"nothing that could {verb} it is within reach{' of a run that never ends' if options.loop else ''}"
    elif claim.is_possibly and outcome.method:
        method += ", no simulation satisfies it"
    reason = method + caveat(breaking.scenario) + evidence(outcome, world, options.loop)
    return Finding(claim.label, "refuted" if claim.is_possibly else "proved", reason, invariant=outcome.invariant)


def _deadlock(runs: Model, scenario: Scenario) -> Work[Finding]:
    """Looks in the state graph for a simulation that can never go on to another stage, and does not end in the goal."""
    label, has_goal = NO_DEADLOCK.label, any(each.section is Section.GOAL for each in scenario.constraints)
    require_neighbourhoods(scenario)
    runs = replace(runs, watched=(scenario.goal() if has_goal else negation(TRUTH),))
    if isinstance(runs.instance, Refutation):
        return _without_simulations(label, NotFound("impossible", runs.instance.reason))
    graph = yield from in_graph.explored(runs)
    if graph.fewest_steps is None:
        return _without_simulations(label, in_graph.impossible(runs))
    if run := dead_ends.deadlock(graph, runs.instance.problem.questions[0]):
        simulation = annotator(scenario)(run)
        assert checker.check(runs.scenario, simulation) is None, "the checker rejects the deadlock"
        reason = f"a shortest deadlock has {plural(simulation.steps, 'step')}; no other stage can follow its last"
        return Finding(label, "refuted", reason + (", where the goal does not hold" if has_goal else ""), simulation)
    claim = "every simulation can go on to another stage" + (", or ends in the goal" if has_goal else "")
    return Finding(label, "proved", f"{in_graph.checked_method(runs)}, {claim}")


def _may_end_too_soon(model: Model, claim: Constraint) -> bool:
    """Returns whether what is denied asks for something in the future, so that a simulation can break it by ending."""
    graph, formula = model.compiled.expander.graph, model.compiled.number(claim.formula)
    denied = graph.negation(formula) if claim.is_possibly else formula
    return not graph.operators_in([denied]).isdisjoint({Operator.NEXT, *EVENTUALITIES})
