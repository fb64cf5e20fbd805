"""The exact number of simulations."""

from dataclasses import dataclass
from importlib.util import find_spec

from ..language.scenario import Scenario
from ..proofs.settling import settle
from ..semantics.simulation import Verdict
from ..solver.adapter.monitor import Monitor
from ..solver.calls import require_only_simulations
from ..solver.listing import enumeration
from ..solver.options import Options
from ..solver.search import Found
from .counter.clauses import Completion
from .counter.process import by_ganak

FASTER = "counting by listing; a model counter is far faster: pip install --only-binary :all: pyganak"


@dataclass(frozen=True)
class Count:
    """`count` is None only when a limit stopped the work."""

    verdict: Verdict
    steps: int | None = None
    count: int | None = None
    reason: str = ""

    def __repr__(self) -> str:
        return (
            f"Count(verdict={self.verdict!r}, steps={self.steps}, count={digits(self.count)}, reason={self.reason!r})"
        )


def digits(number: int | None) -> str | None:
    """Python refuses to print an integer of more than 4,300 digits, but not a Decimal."""
    from decimal import Decimal

    return None if number is None else str(Decimal(number))


def has_counter() -> bool:
    return find_spec("pyganak") is not None


def count(scenario: Scenario, options: Options, monitor: Monitor) -> Count:
    completion = Completion() if has_counter() and not options.fewest_changes else None
    found = settle(scenario, options, monitor, observer=completion)
    if not isinstance(found, Found):
        return Count(found.verdict, None, 0, found.reason)
    total = None
    literals = enumeration.distinguishing_literals(found.program)  # This may ground more.
    clauses = completion.clauses() if completion else None
    require_only_simulations(found.program)
    if clauses:
        monitor.activity = "counting"
        total = by_ganak(clauses, literals, monitor) if literals else 1
    if total is None:
        total = 0
        for _ in enumeration.each_simulation(found.program, lambda model: None):
            total += 1
            monitor.activity = f"counting by listing: {total:,}"
    return Count("found", found.simulation.steps, total)
