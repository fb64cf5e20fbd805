"""Names the steps of a simulation by the actions that fit them."""

from dataclasses import replace
from functools import lru_cache

from ..language.formulas import (
    TEMPORAL,
    Bounded,
    Fits,
    Operator,
    Part,
    Step,
    Unchanged,
    operators_in,
    subformulas,
    terms_of,
)
from ..language.scenario import Scenario
from .simulation import Simulation, Stage
from .truth import Timeline, all_instances

StepNames = tuple[tuple[str, ...], ...]  # For each step, the actions that fit it.

_MOST_STEPS_REMEMBERED = 100_000


def fitting_actions(scenario: Scenario, simulation: Simulation) -> StepNames:
    """Returns the actions that fit each step, in the scenario's order, as in `("pour(big,small)",)`.

    The stages need not satisfy the scenario, so they may be just the beginning of a simulation. A `then` that looks
    beyond the last of them finds no stage there.
    """
    timeline = Timeline(simulation, [Step(scenario.actions)])
    instances = all_instances(scenario.actions)
    return tuple(
        tuple(action.label(arguments) for action, arguments in instances if timeline.fits(action, arguments, now))
        for now in range(simulation.steps)
    )


class ActionNames:
    """Fills in the `actions` of one scenario's simulations.

    The simulations of a listing share most of their steps. So where a step alone decides which actions fit it, the
    answer is remembered. `is_local` says whether that is so.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.is_local = _depend_on_the_step_alone(scenario)
        self._of_step = lru_cache(_MOST_STEPS_REMEMBERED)(self._find)

    def __call__(self, simulation: Simulation) -> Simulation:
        if not self._scenario.actions:
            return simulation
        if not self.is_local:
            return replace(simulation, actions=fitting_actions(self._scenario, simulation))
        steps = simulation.transitions()
        return replace(simulation, actions=tuple(self._of_step(old.relations, new.relations) for old, new in steps))

    def _find(self, *step: tuple[int, ...]) -> tuple[str, ...]:
        stages = tuple(Stage(self._scenario.signature, relations) for relations in step)
        return fitting_actions(self._scenario, Simulation(stages))[0]


def _depend_on_the_step_alone(scenario: Scenario) -> bool:
    """Returns whether the actions surely read no stage but the two of their step: no `next` has another within it."""

    def looks_away(part: Part) -> bool:
        return isinstance(part, Unchanged | Fits | Bounded) or any(each in TEMPORAL for each in operators_in(part))

    for part in filter(looks_away, subformulas(Step(scenario.actions))):
        shifts = [term.shifts for term in terms_of(part)] or [tuple(operators_in(part))]
        allowed = [()] if isinstance(part, Unchanged) else [(), (Operator.NEXT,)]
        if any(each not in allowed for each in shifts) or any(map(looks_away, subformulas(part)[1:])):
            return False
    return True
