"""Shortest simulations: some, all, or the relations that they can have."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ..language.scenario import Scenario
from ..proofs.settling import settle
from ..semantics.simulation import Result, Simulation, Verdict
from ..solver.adapter.monitor import Monitor
from ..solver.listing import enumeration
from ..solver.options import Options, require_number
from ..solver.search import Found


def simulations(scenario: Scenario, options: Options, monitor: Monitor) -> Iterator[Simulation]:
    if isinstance(found := settle(scenario, options, monitor), Found):
        yield from enumeration.simulations(found)


def solve(
    scenario: Scenario, options: Options, monitor: Monitor, n: int, receive: Callable[[Simulation], None]
) -> Result:
    """Hands over up to `n` simulations as they are found, or all for 0. The result itself holds none."""
    require_number("n", n, most=None)
    found = settle(scenario, options, monitor)
    if not isinstance(found, Found):
        return Result(scenario.name, found.verdict, None, True, reason=found.reason)
    for count, simulation in enumerate(enumeration.simulations(found)):
        if count == n > 0:  # One more than was asked for shows that the listing is not complete.
            return Result(scenario.name, "found", found.simulation.steps, False)
        receive(simulation)
    return Result(scenario.name, "found", found.simulation.steps, True)


@dataclass(frozen=True)
class Possibilities:
    """`relations["Q[a,b]"][stage]` holds the relations that the pair has there in some simulation."""

    verdict: Verdict
    steps: int | None = None
    table: tuple[tuple[str, tuple[tuple[str | None, ...], ...]], ...] = field(default=(), repr=False)
    reason: str = ""

    @property
    def relations(self) -> dict[str, tuple[tuple[str | None, ...], ...]]:
        return dict(self.table)


def possible(scenario: Scenario, options: Options, monitor: Monitor) -> Possibilities:
    found = settle(scenario, options, monitor)
    if not isinstance(found, Found):
        return Possibilities(found.verdict, reason=found.reason)
    masks, entries = enumeration.possible_relations(found), scenario.signature.entries
    table = tuple(
        (str(entries[index]), tuple(tuple(entries[index].named(stage[index])) for stage in masks))
        for index in options.projected(scenario.signature)
    )
    return Possibilities("found", found.simulation.steps, table)
