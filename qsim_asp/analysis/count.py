"""Counts simulations exactly."""

import math
from dataclasses import dataclass, field, replace

from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..engine.simulations import Simulations, Tally
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Verdict
from ..solver.options import Options
from ..solver.search import NotFound
from .search import annotator, under_where
from .solve import note_further_stories


@dataclass(frozen=True)
class Count:
    """`count` is a whole number, or `math.inf`. It is None only when a limit stopped the work.

    Under `where`, `of` is the count without that condition. If the count is infinite, `cycle` is a way into a cycle
    that a simulation can go round any number of times.
    """

    verdict: Verdict
    steps: int | None = None
    count: int | float | None = None
    reason: str = ""
    of: int | float | None = None
    table: tuple[tuple[int, int], ...] | None = None
    cycle: Simulation | None = field(default=None, compare=False)

    @property
    def by_length(self) -> dict[int, int] | None:
        """The count for each of a range of lengths. It is None for one length, for any length and for stories."""
        return None if self.table is None else dict(self.table)

    def __repr__(self) -> str:
        fields = f"verdict={self.verdict!r}, steps={self.steps}, count={digits(self.count)}, reason={self.reason!r}"
        return f"Count({fields})" if self.of is None else f"Count({fields}, of={digits(self.of)})"


def digits(number: int | float | None) -> str | None:
    """Returns a count in decimal, or "infinite". Python's `str` refuses an integer of more than 4,300 digits."""
    from decimal import Decimal

    return None if number is None else "infinite" if number == math.inf else str(Decimal(number))


def count(scenario: Scenario, options: Options, monitor: Monitor) -> Count:
    """Returns the number of simulations, or of stories. Under --where, `of` is the number without that condition."""
    whole, part = under_where(scenario, options, monitor)
    tally, table = _tally(part), None
    if options.lengths and options.lengths.last is not None and not options.stories:
        lengths = range(options.lengths.first, options.lengths.last + 1)
        table = tuple((steps, tally.by_length.get(steps, 0)) for steps in lengths)
    of = None if options.where is None else _tally(whole).total
    if isinstance(part, NotFound):
        return Count(part.verdict, None, 0, part.reason, of, table)
    note_further_stories(part)
    cycle = tally.cycle and annotator(replace(scenario, recording=None))(tally.cycle)
    return Count("found", part.steps, tally.total, "", of, table, cycle)


def _tally(found: Simulations | NotFound) -> Tally:
    return Tally(0, {}) if isinstance(found, NotFound) else plan.count(found)
