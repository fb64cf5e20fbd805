"""Finds the simulations that a command is about, and words the reason if there are none."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from ..compiler.formulas.graph import Test
from ..compiler.lint.caveats import caveat
from ..diagnostics.errors import plural
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..engine.model import Model, compile_model
from ..engine.simulations import Simulations
from ..language.formulas import TRUTH, Action, Formula, Step
from ..language.reader import parse_formula
from ..language.scenario import Scenario, Section
from ..semantics.frame_matching import with_frames
from ..semantics.simulation import Simulation
from ..solver.options import Options
from ..solver.search import NotFound
from ..solver.work import finished, within

_MOST_FORMULAS = 20  # In a reason.
# Pruning's proof is complete without an invariant, so finding one to show must be cheap.
_MOST_ENTRIES_TO_SHOW, _MOST_EFFORT_TO_SHOW = 120, 400_000


def search_or_prove(
    scenario: Scenario, options: Options, monitor: Monitor, asked: Sequence[Formula] = ()
) -> Simulations | NotFound:
    """Returns the simulations that the options ask for, without regard to --where. Nearly every command begins here.

    The formula that is `asked` about is only checked for likely mistakes.
    """
    model = compile_model(scenario, options, monitor, asked)
    found = plan.find(model)
    return found if isinstance(found, Simulations) else with_remarks(found, model)


def search(scenario: Scenario, options: Options, monitor: Monitor) -> Simulations | NotFound:
    """Returns the simulations within the bound that the options give. It tries no proof about longer ones."""
    return plan.find(compile_model(scenario, options, monitor), "never")


def under_where(
    scenario: Scenario, options: Options, monitor: Monitor
) -> tuple[Simulations | NotFound, Simulations | NotFound]:
    """Returns the simulations without the formula of --where, and then those of them that satisfy it."""
    condition = [] if options.where is None else [parse_formula(options.where, scenario)]
    whole = search_or_prove(scenario, options, monitor, condition)
    if not condition or isinstance(whole, NotFound):
        return whole, whole
    reason = f"no simulation of {options.lengths or plural(whole.steps, 'step')} satisfies the formula of --where"
    return whole, plan.satisfying(whole, *condition) or NotFound("none", reason)


def with_remarks(outcome: NotFound, model: Model) -> NotFound:
    """Adds to the outcome's reason where the runs get stuck, any caveat, and the formulas of its proof."""
    scenario, options = model.scenario, model.options
    if options.loop and (stuck := _why_every_run_is_stuck(model)):
        outcome = NotFound("impossible", f"{outcome.reason}; {stuck}")  # That says more than the formulas of a proof.
    if options.given_lengths:
        return outcome
    outcome = with_evidence(outcome, model)
    return replace(outcome, reason=outcome.reason + caveat(scenario) + evidence(outcome, scenario, options.loop))


def _why_every_run_is_stuck(model: Model) -> str:
    """Returns the reason why no simulation loops, if the state graph quickly shows that all runs get stuck. Else ""."""

    def longest_run(runs: Model) -> float | None:
        from ..states.dead_ends import most_steps  # Few runs need it.

        graph = plan.complete_graph(runs, plan.EFFORT_OF_A_REMARK)
        return most_steps(graph) if graph else None

    runs = model.quietly().with_options(loop=False, no_repeats=False, steps=None, project=())
    if model.scenario.has_a_goal():
        runs = compile_model(model.scenario.without_goal(), runs.options, runs.monitor)
    if (steps := longest_run(runs)) in (None, math.inf):
        return ""
    reason, world = f"every run gets stuck, at stage {steps} at the latest", runs.scenario
    if world.actions and longest_run(compile_model(_with_waiting(world), runs.options, runs.monitor)) == math.inf:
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


def with_evidence(outcome: NotFound, model: Model) -> NotFound:
    """Returns the outcome with just those formulas behind its proof that can be shown to the user.

    With a recording there are none, since they hold only of the stretch between some frames. Where pruning gave the
    proof, IC3 finds out which of its bounds on the entries matter.
    """
    if model.scenario.recording:
        return replace(outcome, invariant=(), settled=())
    if outcome.reach is None or len(outcome.reach) > _MOST_ENTRIES_TO_SHOW or model.options.loop:
        return outcome
    from ..proofs.symbolic import by_ic3  # Few runs need it.

    instance = replace(model.to_prove(), pruned=True)
    beyond = [Test(entry, domain & ~outcome.reach[entry]) for entry, domain in enumerate(instance.reachable[0])]
    work = by_ic3(instance, model.monitor, [test for test in beyond if test.values])
    with suppress(StoppedError):
        if proof := finished(within(_MOST_EFFORT_TO_SHOW, work)):
            return replace(outcome, invariant=proof.invariant)
    model.monitor.remaining()  # Only a limit of size may cost the invariant, so that the clock changes no answer.
    return outcome
