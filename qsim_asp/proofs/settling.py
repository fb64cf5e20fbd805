"""A search that also tries to prove that it can stop."""

from collections.abc import Sequence

from ..compiler.caveats import caveat
from ..language.formulas import Formula
from ..language.scenario import Scenario
from ..solver.adapter.monitor import Monitor
from ..solver.options import Options
from ..solver.search import Found, NotFound, search
from .prover import Prover


def settle(
    scenario: Scenario, options: Options, monitor: Monitor, questions: Sequence[Formula] = (), observer: object = None
) -> Found | NotFound:
    outcome = search(scenario, options, monitor, questions, observer, Prover().attempt)
    if isinstance(outcome, NotFound) and options.steps is None:
        return NotFound(outcome.verdict, outcome.reason + caveat(scenario, options.loop))
    return outcome
