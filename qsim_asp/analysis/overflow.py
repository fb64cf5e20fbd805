"""Finds the actions that a range stops at a reachable stage, although their guard holds there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..language.formulas import TRUTH, Action, Apply, Fits, Formula, Let, Operator, Quantified, negation
from ..language.scenario import Scenario, Section
from ..semantics.simulation import Simulation
from ..semantics.truth import Timeline
from ..solver.options import Options
from ..solver.search import Found, NotFound
from .search import search_or_prove


@dataclass(frozen=True)
class Overflow:
    """An action that a range stops. It can happen at `stage`, and `cause` says what the action would set there.

    Without a stage, it is neither shown nor ruled out that this happens.
    """

    action: str
    stage: int | None = None
    cause: str = ""


def overflows(scenario: Scenario, options: Options, monitor: Monitor) -> Iterator[Overflow]:
    """Yields an item for each action, unless it is proved that no range stops it where its guard holds."""
    world, finite = scenario.without_goal(), replace(options, loop=False, no_repeats=False)

    def search(*actions: Action) -> Found | NotFound:
        goal = Apply(Operator.ONCE, (Apply(Operator.OR, tuple(map(_some_instance_overflows, actions))),))
        try:
            return search_or_prove(world.requiring(goal, "a range stops an action", Section.GOAL), finite, monitor)
        except StoppedError as cause:
            return NotFound("stopped", str(cause))

    setting = [action for action in scenario.actions if action.assignments]
    if setting[1:] and isinstance(outcome := search(*setting), NotFound) and outcome.verdict == "impossible":
        return  # As a rule, this one proof serves for all.
    for action in setting:
        if isinstance(outcome := search(action), Found):
            yield _first_overflow(action, outcome.simulation)
        elif outcome.verdict != "impossible":
            yield Overflow(action.name)


def _overflows(action: Action) -> Formula:
    """Returns the formula that the guard holds, and that an assignment has a value or an index outside its range."""
    cases = []
    for assignment in action.assignments:
        alone = action._replace(when=TRUTH, assignments=(assignment,))
        have_values = (Let("?value", term, TRUTH) for term in (*assignment.indices, assignment.value))
        cases.append(Apply(Operator.AND, (*have_values, negation(Fits(alone, action.parameters, only_enabled=True)))))
    return Apply(Operator.AND, (action.when, Apply(Operator.OR, tuple(cases))))


def _some_instance_overflows(action: Action) -> Formula:
    formula = _overflows(action)
    for parameter, domain in zip(action.parameters, action.domains, strict=True):
        formula = Quantified(False, parameter, domain, formula)
    return formula


def _first_overflow(action: Action, run: Simulation) -> Overflow:
    """Returns the first time that a range stops the action in this run."""
    formula = _overflows(action)
    timeline = Timeline(run, [formula])
    for stage, arguments in product(range(len(run.stages)), product(*action.domains)):
        if timeline.holds(formula, stage, dict(zip(action.parameters, arguments, strict=True))):
            return Overflow(action.name, stage, timeline.assignment_faults(Fits(action, arguments), stage)[0])
    return Overflow(action.name)  # The user's own encodings may disagree with the checker.
