"""Says which part of a goal holds at the end of a run."""

from collections.abc import Iterator

from ..language.formulas import Apply, Call, Formula, Operator
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation
from ..semantics.truth import Timeline


def alternatives_met(scenario: Scenario, run: Simulation) -> list[str]:
    """Returns the text of each true alternative of the goal, such as `collision` for the goal `merged or collision`."""
    goal = scenario.goal()
    timeline = Timeline(run, [goal])

    def within(formula: Formula) -> Iterator[str]:
        match formula:
            case Apply(Operator.AND, operands):
                yield from (text for operand in operands for text in within(operand))
            case Apply(Operator.OR, operands, texts) if texts:
                parts = zip(operands, texts, strict=True)
                yield from (text for operand, text in parts if timeline.holds(operand, run.steps, {}))
            case Call(definition, ()):
                yield from within(definition.body)

    return list(dict.fromkeys(within(goal)))
