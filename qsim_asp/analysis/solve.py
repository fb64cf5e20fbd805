"""Finds simulations: some or all of them, a cover, a sample, or the relations that they can have."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from ..diagnostics.errors import ScenarioError, plural, report
from ..diagnostics.monitor import Monitor
from ..language.reader import parse_formula
from ..language.scenario import Scenario
from ..semantics.simulation import Change, Result, Simulation, Verdict
from ..semantics.stories import Move, moves
from ..solver.listing import enumeration
from ..solver.options import Lengths, Options, require_number
from ..solver.search import Found, FoundInTheGraph, NotFound
from .search import annotator, search_or_prove

if TYPE_CHECKING:
    from ..states.paths import Paths


class _Listing(NamedTuple):
    """The simulations that answer a question. `steps` is the least length that has one."""

    steps: int
    simulations: Iterable[Simulation]
    is_complete: Callable[[int], bool] = lambda count: True  # Whether so many listed ones are all that there are.
    is_uniform: bool | None = None  # For a sample.
    is_endless: bool = False


def simulations(scenario: Scenario, options: Options, monitor: Monitor) -> Iterator[Simulation]:
    """Yields the simulations that the options ask for, lazily."""
    if isinstance(listing := _listing(scenario, options, monitor), _Listing):
        yield from map(annotator(scenario), listing.simulations)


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
    listing = _listing(scenario, options, monitor)
    if isinstance(listing, NotFound):
        return Result(scenario.name, listing.verdict, None, True, reason=listing.reason)
    if listing.is_endless and n == 0:
        message, hint = "there are infinitely many", "'count --steps any' shows why; name the lengths, or a number"
        if not may_be_endless:
            raise ScenarioError(f"{message}, so they cannot all be returned", hint=hint)
        monitor.warn_once(report("note", f"{message}, so this listing never ends", hint=hint))
    result = Result(scenario.name, "found", listing.steps, False, uniform=listing.is_uniform)
    count, covering, annotated = 0, [], annotator(scenario)
    for count, simulation in enumerate(listing.simulations, 1):
        if count > n > 0:  # One more than was asked for shows that the listing is not complete.
            break
        receive(annotated(simulation))
        if options.cover:
            covering.append(simulation)
    else:
        cover = _changes(scenario, options, covering) if options.cover else None
        result = replace(result, complete=listing.is_complete(count), cover=cover)
    if options.stories and options.lengths is None:
        from .lengths import note_further_stories

        note_further_stories(where(scenario, options) or scenario, options, monitor, listing.steps)
    return result


def where(scenario: Scenario, options: Options) -> Scenario | None:
    """Returns the scenario with the formula of --where as one more constraint, or None without that option."""
    if options.where is None:
        return None
    return scenario.requiring(parse_formula(options.where, scenario), " ".join(options.where.split()))


def unmet(options: Options, steps: int) -> str:
    """Returns the reason why nothing is found under --where, although there are simulations of so many steps."""
    return f"no simulation of {options.lengths or plural(steps, 'step')} satisfies the formula of --where"


def under_where(scenario: Scenario, options: Options, monitor: Monitor) -> tuple[Scenario, Options] | NotFound:
    """Applies --where. The length is chosen first, without it."""
    if (condition := where(scenario, options)) is None:
        return scenario, options
    if options.steps is not None or options.lengths is not None:
        return condition, options
    found = search_or_prove(scenario, options, monitor)
    return (condition, replace(options, steps=found.simulation.steps)) if isinstance(found, Found) else found


def _listing(scenario: Scenario, options: Options, monitor: Monitor) -> _Listing | NotFound:
    """Returns a lazy listing of the simulations that the options ask for, or why there is none."""
    if isinstance(narrowed := under_where(scenario, options, monitor), NotFound):
        return narrowed
    scenario, options = narrowed
    listing = (_over_lengths if options.lengths else _of_one_length)(scenario, options, monitor)
    if isinstance(listing, NotFound) and options.where is not None:
        return NotFound("none", unmet(options, options.steps or 0))
    return listing


def _of_one_length(scenario: Scenario, options: Options, monitor: Monitor) -> _Listing | NotFound:
    """Returns a lazy listing of the simulations of the shortest or the given length, or why there is none."""
    found = None
    if options.sample is not None:
        from .lengths import paths_of  # Few runs need the state graph.

        if (steps := options.steps) is None:
            if not isinstance(found := search_or_prove(scenario, options, monitor), Found):
                return found
            steps = found.simulation.steps
        if paths := paths_of(scenario, options, monitor, Lengths(steps, steps), is_needed=True):
            return paths if isinstance(paths, NotFound) else _from_the_graph(paths, options)
    if not isinstance(found := found or search_or_prove(scenario, options, monitor), Found):
        return found
    if options.sample is not None:
        return _sampled([found], options, monitor)
    is_plain = not (options.project or options.stories or options.fewest_changes or options.cover)
    if isinstance(found, FoundInTheGraph) and is_plain:
        return _Listing(found.simulation.steps, found.listed())
    if not options.cover:
        return _Listing(found.simulation.steps, enumeration.simulations(found))
    from ..solver.listing.cover import cover  # Few runs need it.

    program = found.program
    return _Listing(found.simulation.steps, cover(found), lambda count: not enumeration.has_more_than(program, count))


def _over_lengths(scenario: Scenario, options: Options, monitor: Monitor) -> _Listing | NotFound:
    """Returns a lazy listing of the simulations of a range of lengths, or why there is none."""
    from . import lengths  # Few runs need the state graph.

    assert options.lengths is not None
    found = lengths.over_lengths(scenario, options, monitor)
    if isinstance(found, NotFound):
        return found
    if options.cover:
        return _cover_over_lengths(scenario, options, monitor, found)
    if not isinstance(found, Lengths):
        return _from_the_graph(found, options)
    if options.sample is not None:
        every = list(lengths.found_by_length(scenario, options, monitor, found))
        return _sampled(every, options, monitor) if every else lengths.none_of(options.lengths)
    listed = length_by_length(scenario, options, monitor, found)
    first = next(listed, None)
    return _Listing(first.steps, chain([first], listed)) if first else lengths.none_of(options.lengths)


def length_by_length(scenario: Scenario, options: Options, monitor: Monitor, lengths: Lengths) -> Iterator[Simulation]:
    """Yields the simulations of each length in turn, without the state graph. A story comes only once."""
    from .lengths import found_by_length

    told: set[object] = set()
    for found in found_by_length(scenario, options, monitor, lengths):
        for simulation in enumeration.simulations(found):
            if options.stories:
                if (story := enumeration.identity(found.program, simulation)) in told:
                    continue
                told.add(story)
            yield simulation


def _from_the_graph(paths: "Paths", options: Options) -> _Listing:
    """Returns a listing of the paths of the state graph, or of a uniform sample of them."""
    assert paths.least_steps is not None
    if options.sample is None:
        return _Listing(paths.least_steps, paths.listed(), is_endless=paths.cycle is not None)
    if paths.cycle:
        hint = "'count --steps any' shows a cycle; name the lengths, as in --steps 0..20"
        raise ScenarioError("there are infinitely many, so no sample can make each as likely as any other", hint=hint)
    sample = paths.sampled(options.sample, options.seed)
    return _Listing(paths.least_steps, sample, lambda count: count == paths.total, is_uniform=True)


def _sampled(every: list[Found], options: Options, monitor: Monitor) -> _Listing:
    """Returns a sample of the simulations that these searches have found, without the state graph."""
    from ..solver.listing.sampling import sample  # Few runs need it.

    assert options.sample is not None
    drawn, total = sample(every, options.sample, options.seed)
    if total is None:
        message = "these are varied, but not a uniform sample, since the state graph is too large or cannot be used"
        monitor.warn_once(report("note", message))
    return _Listing(every[0].simulation.steps, drawn, lambda count: count == total, is_uniform=total is not None)


def _cover_over_lengths(
    scenario: Scenario, options: Options, monitor: Monitor, found: "Paths | Lengths"
) -> _Listing | NotFound:
    """Returns simulations that together show every change of any of the lengths, or why there is no simulation.

    It finds a cover for each length that `found` has, the shortest first. It keeps the first simulation, and each later
    one that adds a change.
    """
    from ..solver.listing.cover import cover
    from .lengths import found_by_length, none_of

    assert options.lengths is not None
    lengths = found if isinstance(found, Lengths) else found.lengths_for_a_cover()
    projection, kept, shown = options.projection(scenario), list[Simulation](), set[Move]()
    has_others = False
    for each in found_by_length(scenario, options, monitor, lengths):
        before = len(kept)
        for simulation in cover(each):
            if not shown.issuperset(changes := moves(projection.extended(simulation), projection.entries)) or not kept:
                kept.append(simulation)
                shown.update(changes)
        has_others = has_others or enumeration.has_more_than(each.program, len(kept) - before)
    if not kept:
        return none_of(options.lengths)
    if not isinstance(found, Lengths):
        has_others = found.total > len(kept)
    return _Listing(kept[0].steps, kept, lambda count: not has_others)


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
    """Returns the values that each entry has at each stage in some simulation: clingo's brave consequences."""
    if options.stories:
        raise ScenarioError("--possible does not go with --stories", hint="it is about stages, and a story has none")
    options.require_one_length("--possible")
    narrowed = under_where(scenario, options, monitor)
    found = narrowed if isinstance(narrowed, NotFound) else search_or_prove(*narrowed, monitor)
    if not isinstance(found, Found):
        if options.where is not None and not isinstance(narrowed, NotFound):
            return Possibilities("none", reason=unmet(options, narrowed[1].steps or 0))
        return Possibilities(found.verdict, reason=found.reason)
    masks, projection = enumeration.possible_relations(found), found.program.projection
    entries = projection.signature.entries
    table = tuple(
        (str(entries[index]), tuple(tuple(entries[index].named(stage[index])) for stage in masks))
        for index in projection.entries
    )
    return Possibilities("found", found.simulation.steps, table)
