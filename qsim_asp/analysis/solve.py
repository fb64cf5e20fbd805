"""Finds simulations: some or all of them, a cover, a sample, or the relations that they can have."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..diagnostics.errors import ScenarioError, report
from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..engine.simulations import Simulations
from ..language.scenario import Scenario
from ..semantics.simulation import Change, Result, Simulation, Verdict
from ..semantics.stories import Move, moves
from ..solver.options import Lengths, Options, require_number
from ..solver.search import NotFound
from .search import annotator, under_where


class _Listing(NamedTuple):
    """The simulations to give. Unless it `is_all`, there are others."""

    simulations: Iterable[Simulation]
    is_all: bool = True
    is_uniform: bool | None = None  # For a sample.


def simulations(scenario: Scenario, options: Options, monitor: Monitor) -> Iterator[Simulation]:
    """Yields the simulations that the options ask for, lazily."""
    _, found = under_where(scenario, options, monitor)
    if isinstance(found, Simulations):
        yield from map(annotator(scenario), _listing(found).simulations)


def solve(
    scenario: Scenario,
    options: Options,
    monitor: Monitor,
    n: int,
    receive: Callable[[Simulation], None],
    may_be_endless: bool = True,
) -> Result:
    """Passes up to `n` simulations to `receive` as they are found, or all for 0. The result itself holds none."""
    require_number("n", n, most=None)
    _, found = under_where(scenario, options, monitor)
    if isinstance(found, NotFound):
        return Result(scenario.name, found.verdict, None, True, reason=found.reason)
    listing = _listing(found)
    if found.is_infinite and n == 0 and not options.cover:
        message, hint = "there are infinitely many", "'count --steps any' shows why; name the lengths, or a number"
        if not may_be_endless:
            raise ScenarioError(f"{message}, so they cannot all be returned", hint=hint)
        monitor.warn_once(report("note", f"{message}, so this listing never ends", hint=hint))
    result, annotated = (
        Result(scenario.name, "found", found.steps, False, uniform=listing.is_uniform),
        annotator(scenario),
    )
    for count, simulation in enumerate(listing.simulations, 1):
        if count > n > 0:  # One more than was asked for shows that the listing is not complete.
            break
        receive(annotated(simulation))
    else:
        cover = _changes(scenario, options, listing.simulations) if options.cover else None
        result = replace(result, complete=listing.is_all, cover=cover)
    note_further_stories(found)
    return result


def _listing(found: Simulations) -> _Listing:
    """Returns a cover of the simulations, a sample, or a lazy listing of all."""
    options = found.model.options
    if options.cover:
        return _Listing(*found.cover())
    if options.stories or options.sample:  # The solver is slow to tell stories apart, and cannot sample uniformly.
        effort = math.inf if options.sample else plan.EFFORT_OF_A_REMARK
        found = plan.as_paths(found.model, options.lengths or Lengths(found.steps, found.steps), effort) or found
    if options.sample is None:
        return _Listing(found.listed())
    drawn, total = found.sampled(options.sample, options.seed)
    if total is None:
        message = "these are varied, but not a uniform sample, since the state graph is too large or cannot be used"
        found.model.monitor.warn_once(report("note", message))
    return _Listing(drawn, len(drawn) == total, is_uniform=total is not None)


def note_further_stories(found: Simulations) -> None:
    """Tells the user if longer simulations have further stories than those of one length, where that is quick."""
    model, monitor = found.model, found.model.monitor
    if not model.options.stories or model.options.lengths or monitor.warn is None:
        return
    quiet = model.quietly()
    every, so_far = (plan.as_paths(quiet, Lengths(0, last), plan.EFFORT_OF_A_REMARK) for last in (None, found.steps))
    if every and so_far and (total := plan.count(every).total) > plan.count(so_far).total:
        amount = "infinitely many" if total == math.inf else f"{total:,}"
        message = f"longer simulations have further stories: there are {amount} over all lengths"
        message += "" if model.options.where is None else " that satisfy the formula of --where"
        monitor.warn(report("note", message, hint="--steps any covers every length, and --steps A..B several"))


def _changes(scenario: Scenario, options: Options, simulations: Iterable[Simulation]) -> tuple[Change, ...]:
    """Returns each change that a cover shows, with the first of its simulations to show it."""
    projection = options.projection(scenario)
    signature = projection.signature
    first_shown: dict[Move, int] = {}
    for index, simulation in enumerate(simulations):
        for move in moves(projection.extended(simulation), projection.entries):
            first_shown.setdefault(move, index)
    return tuple(
        Change(signature.keys[entry], signature.entries[entry].names[old], signature.entries[entry].names[new], index)
        for (entry, old, new), index in first_shown.items()
    )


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
    """Returns the values that each entry has at each stage in some simulation."""
    if options.stories:
        raise ScenarioError("--possible does not go with --stories", hint="it is about stages, and a story has none")
    options.require_one_length("--possible")
    _, found = under_where(scenario, options, monitor)
    if isinstance(found, NotFound):
        return Possibilities(found.verdict, reason=found.reason)
    masks, projection = found.possible(), options.projection(scenario)
    entries = projection.signature.entries
    table = tuple(
        (str(entries[index]), tuple(tuple(entries[index].named(stage[index])) for stage in masks))
        for index in projection.entries
    )
    return Possibilities("found", found.steps, table)
