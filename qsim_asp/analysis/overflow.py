"""Finds the actions that a range stops at a reachable stage, although their guard holds there."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ..diagnostics.limits import StoppedError
from ..engine import plan
from ..engine.model import Model
from ..engine.simulations import Simulations
from ..language.formulas import TRUTH, Action, Apply, Fits, Formula, Let, Operator, Quantified, negation
from ..semantics.simulation import Simulation
from ..semantics.truth import Timeline
from ..solver.search import NotFound


@dataclass(frozen=True)
class Overflow:
    """An action that a range stops. It can happen at `stage`, and `cause` says what the action would set there.

    Without a stage, it is neither shown nor ruled out that this happens.
    """

    action: str
    stage: int | None = None
    cause: str = ""


def overflows(runs: Model) -> Iterator[Overflow]:
    """Yields an item for each action, unless it is proved that no range stops it where its guard holds.

    The model is that of the scenario's finite simulations, without its goal.
    """

    def search(*actions: Action) -> Simulations | NotFound:
        somewhere = Apply(Operator.EVENTUALLY, (Apply(Operator.OR, tuple(map(_some_instance_overflows, actions))),))
        try:
            return plan.find(runs.requiring(somewhere))
        except StoppedError as cause:
            return NotFound("stopped", str(cause))

    setting = [action for action in runs.scenario.actions if action.assignments]
    if setting[1:] and isinstance(outcome := search(*setting), NotFound) and outcome.verdict == "impossible":
        return  # As a rule, this one proof serves for all.
    for action in setting:
        if isinstance(outcome := search(action), Simulations):
            yield _first_overflow(action, outcome.first())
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
