"""Says whether a formula holds in all, some or none of the simulations."""

from dataclasses import dataclass, field
from typing import Literal

from ..diagnostics.errors import plural, report
from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..language.formulas import negation
from ..language.reader import parse_formula
from ..language.scenario import Scenario, Section
from ..semantics.simulation import Simulation, Verdict
from ..semantics.truth import holds
from ..solver.options import Options
from ..solver.search import NotFound
from .search import annotator, search_or_prove


@dataclass(frozen=True)
class Answer:
    """`holds` is None where there is no simulation to ask about."""

    verdict: Verdict
    steps: int | None = None
    holds: Literal["all", "some", "none"] | None = None
    example: Simulation | None = field(default=None, repr=False)
    counterexample: Simulation | None = field(default=None, repr=False)
    reason: str = ""


def ask(scenario: Scenario, options: Options, monitor: Monitor, text: str) -> Answer:
    """Looks for a simulation that satisfies the formula at stage 0, and for one that does not.

    Over several lengths, each is a shortest of its kind, so the two may differ in length.
    """
    formula = parse_formula(text, scenario)
    found = search_or_prove(scenario, options, monitor, [formula])
    if isinstance(found, NotFound):
        return Answer(found.verdict, reason=found.reason)
    has_goal = any(constraint.section is Section.GOAL for constraint in scenario.constraints)
    if not (options.given_lengths or has_goal or scenario.recording):
        length = plural(found.steps, "step")
        message = f"the scenario has no goal, so this answer covers only the simulations of {length}"
        hint = "a longer one may differ; 'verify' covers every length, and --steps N asks about N steps"
        monitor.warn_once(report("warning", message, hint=hint))
    annotated = annotator(scenario)
    first = annotated(found.first())  # It is one of the two, so only the other needs a search.
    is_an_example = holds(formula, first)
    others = plan.satisfying(found, negation(formula) if is_an_example else formula)
    other = annotated(others.first()) if others else None
    if is_an_example:
        return Answer("found", found.steps, "some" if other else "all", first, other)
    return Answer("found", found.steps, "some" if other else "none", other, first)
