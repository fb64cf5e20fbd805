"""The search for a simulation, together with the attempt to prove that there is none."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import replace

from ..compiler.formulas.graph import Test
from ..compiler.instance import Refutation, unpruned
from ..compiler.lint.caveats import caveat
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..language.formulas import TRUTH, Action, Bounded, Formula, Operator, Step
from ..language.scenario import Scenario, Section
from ..proofs.prover import Prover
from ..semantics.recording import with_frames
from ..semantics.simulation import Simulation
from ..solver.dispatch import search
from ..solver.options import Options
from ..solver.search import Found, NotFound
from ..solver.work import finished, within

_MOST_FORMULAS = 20  # In a reason.
_LATEST_STAGE_TO_NAME = 16  # Of the stages at which runs get stuck.
# Pruning's proof is complete without an invariant, so finding one to show must be cheap.
_MOST_ENTRIES_TO_SHOW, _MOST_EFFORT_TO_SHOW = 120, 400_000


def search_or_prove(
    scenario: Scenario, options: Options, monitor: Monitor, questions: Sequence[Formula] = ()
) -> Found | NotFound:
    """Searches for a simulation, and takes turns with a proof that there is none. Nearly every command begins here.

    Without a simulation, the reason includes the formulas behind the proof, and any caveat.
    """
    with closing(Prover()) as prover:
        outcome = search(scenario, options, monitor, questions, prover.attempt)
    if isinstance(outcome, NotFound) and options.loop and outcome.verdict == "impossible":
        stuck = _why_every_run_is_stuck(scenario, options, replace(monitor, warn=None, trace=None))
        outcome = replace(outcome, reason=f"{outcome.reason}; {stuck}") if stuck else outcome
    if isinstance(outcome, NotFound) and options.steps is None:
        outcome = with_evidence(outcome, scenario, monitor)
        remarks = caveat(scenario, options.loop) + evidence(outcome, scenario, options.loop)
        return replace(outcome, reason=outcome.reason + remarks)
    return outcome


def _why_every_run_is_stuck(scenario: Scenario, options: Options, monitor: Monitor) -> str:
    """Returns the reason why no simulation loops, if it is that all runs get stuck at an early stage. Otherwise ""."""
    if options.has_own_rules:  # They may be written for loops alone.
        return ""
    unbound = tuple(each for each in scenario.without_goal().constraints if each.section is not Section.FAIRNESS)
    world, too_late = replace(scenario, constraints=unbound), _LATEST_STAGE_TO_NAME + 1
    plain = replace(options, no_repeats=False, steps=None, max_steps=too_late)

    def verdict(asked: Scenario, loop: bool) -> str:
        with closing(Prover()) as prover:
            outcome = search(asked, replace(plain, loop=loop), monitor, attempt_proof=prover.attempt)
        return outcome.verdict if isinstance(outcome, NotFound) else "found"

    def reaching(asked: Scenario, stage: int) -> str:
        is_that_late = Bounded(Operator.ONCE, stage, stage, (TRUTH,))
        return verdict(asked.requiring(is_that_late, "the run is long enough", Section.GOAL), loop=False)

    if reaching(world, too_late) != "impossible" or verdict(world, loop=True) != "impossible":
        return ""
    stages = bisect_left(range(too_late), True, key=lambda stage: reaching(world, stage) == "impossible")
    if not stages:
        return ""
    reason = f"every run gets stuck, at stage {stages - 1} at the latest"
    if world.actions and reaching(_with_waiting(world), too_late) == "found":
        return f"{reason}; an action 'wait: {{}}' would let time pass"
    return reason


def _with_waiting(scenario: Scenario) -> Scenario:
    """Returns the scenario with one more action, which is always allowed and does nothing."""
    like = scenario.actions[0]
    actions = (*scenario.actions, Action("(wait)", (), (), TRUTH, (), (), TRUTH, like.frame, like.places))
    constraints = (
        replace(c, formula=Step(actions)) if isinstance(c.formula, Step) else c for c in scenario.constraints
    )
    return replace(scenario, actions=actions, constraints=tuple(constraints))


def annotator(scenario: Scenario) -> Callable[[Simulation], Simulation]:
    """Returns a function that adds to a simulation what the user sees with it: its frames, and its actions."""
    if not scenario.actions:
        return lambda simulation: with_frames(simulation, scenario.recording)
    from ..semantics.actions import ActionNames  # Most scenarios have no actions.

    named = ActionNames(scenario)
    return lambda simulation: named(with_frames(simulation, scenario.recording))


def evidence(outcome: NotFound, scenario: Scenario, loop: bool) -> str:
    """Returns the formulas behind a proof as lines of text, or "" if there are none to show.

    The heading names the sections that they rest on: the trajectory, and with `loop` also the goal and fairness.
    """
    formulas = outcome.invariant or outcome.settled
    # Without a loop, a goal binds the last stage only, and so no beginning of a simulation.
    binding = (Section.TRAJECTORY, Section.GOAL, Section.FAIRNESS) if loop else (Section.TRAJECTORY,)
    given = " and ".join(f"the {s}" for s in binding if any(each.section is s for each in scenario.constraints))
    title = "The proof rests on this invariant" if outcome.invariant else "These follow one from another"
    lines = [f"  - {formula}" for formula in formulas[:_MOST_FORMULAS]]
    if formulas[_MOST_FORMULAS:]:
        lines.append(f"  # and {len(formulas) - _MOST_FORMULAS:,} more")
    return "\n".join(["", f"{title}, given {given}:" if given else f"{title}:", *lines]) if lines else ""


def with_evidence(outcome: NotFound, scenario: Scenario, monitor: Monitor) -> NotFound:
    """Returns the outcome with just those formulas behind its proof that can be shown to the user.

    With a recording there are none, since they hold only of the stretch between some frames. Where pruning gave the
    proof, IC3 finds out which of its bounds on the entries matter.
    """
    if scenario.recording:
        return replace(outcome, invariant=(), settled=())
    match outcome.refutation:
        case Refutation(problem, _, [*reach]) if len(reach) <= _MOST_ENTRIES_TO_SHOW and not problem.loop:
            from ..proofs.symbolic import by_ic3

            beyond = [Test(entry, domain & ~reach[entry]) for entry, domain in enumerate(problem.graph.domains)]
            work = by_ic3(replace(unpruned(problem), pruned=True), monitor, [t for t in beyond if t.values])
            with suppress(StoppedError):
                if isinstance(proof := finished(within(_MOST_EFFORT_TO_SHOW, work)), NotFound):
                    return replace(outcome, invariant=proof.invariant)
            monitor.remaining()  # Only a limit of size may cost the invariant, so that the clock changes no answer.
    return outcome
