"""Counts simulations exactly: by listing a few, in the state graph, or with a model counter."""

import math
import sys
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from importlib.util import find_spec

from ..diagnostics.monitor import Monitor
from ..engine.counter.clauses import Completion
from ..engine.counter.process import ganak
from ..language.scenario import Scenario
from ..semantics.simulation import Simulation, Verdict
from ..solver import strategy
from ..solver.adapter.engine import InterruptedCallError
from ..solver.calls import require_only_simulations
from ..solver.listing import enumeration
from ..solver.options import Lengths, Options
from ..solver.program import Program
from ..solver.search import Found, NotFound
from . import lengths
from .search import annotator, search_or_prove
from .solve import length_by_length, unmet, where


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


def has_counter() -> bool:
    return find_spec("pyganak") is not None


def note_without_counter() -> str:
    """Returns what to tell a user who has no model counter: how to install it, or else where it can be had."""
    note = "counting by listing; a model counter is far faster"
    if _counter_has_a_wheel():
        return f"{note}: pip install --only-binary :all: pyganak"
    return f"{note}, but ours is ready-made only for Python up to 3.13, on recent Linux and on Macs with Apple silicon"


def _counter_has_a_wheel() -> bool:
    """Returns whether pyganak 2.9 has a wheel for this Python and this system."""
    import platform  # Here, since no other command should pay for it at start-up.

    if platform.python_implementation() != "CPython" or sys.version_info >= (3, 14):
        return False
    if platform.system() == "Darwin":
        return platform.machine() == "arm64"
    if platform.system() != "Linux" or platform.machine() not in ("x86_64", "aarch64"):
        return False
    library, version = platform.libc_ver()
    return library == "glibc" and [int(part) for part in version.split(".")[:2]] >= [2, 34]


def count(scenario: Scenario, options: Options, monitor: Monitor) -> Count:
    """Returns the number of simulations, or of stories. Under --where, `of` is the number without that condition."""
    condition = where(scenario, options)
    whole = _count(scenario, options, monitor)
    if condition is None:
        if whole.steps is not None and options.lengths is None:
            lengths.note_further_stories(scenario, options, monitor, whole.steps)
        return whole
    if whole.steps is None:
        return replace(whole, of=0)
    part = _count(condition, options if options.lengths else replace(options, steps=whole.steps), monitor)
    if part.steps is None:
        part = replace(part, verdict="none", reason=unmet(options, whole.steps))
    return replace(part, of=whole.count)


def _count(scenario: Scenario, options: Options, monitor: Monitor) -> Count:
    """Counts by the first method that suits: listing a few, the state graph, or the model counter."""
    if options.lengths is not None:
        return _over_lengths(scenario, options, monitor)
    if options.steps is not None and (counted := _in_the_graph(scenario, options, monitor, options.steps)):
        return counted
    found = search_or_prove(scenario, options, monitor)
    if not isinstance(found, Found):
        return Count(found.verdict, None, 0, found.reason)
    program, steps = found.program, found.simulation.steps
    require_only_simulations(program)
    most = None if options.fewest_changes else strategy.MOST_TO_COUNT_BY_LISTING
    if (total := _by_listing(program, most)) is not None:
        return Count("found", steps, total)
    if options.steps is None and (counted := _in_the_graph(scenario, options, monitor, steps)):
        return counted
    if has_counter():
        total = _by_the_model_counter(program)
    else:
        monitor.warn_once(f"note: {note_without_counter()}")
    while total is None:  # An interrupt that was meant for an earlier listing may end this one.
        total = _by_listing(program, None)
    return Count("found", steps, total)


def _in_the_graph(scenario: Scenario, options: Options, monitor: Monitor, steps: int) -> Count | None:
    paths = lengths.paths_of(scenario, options, monitor, Lengths(steps, steps))
    if isinstance(paths, NotFound):
        return Count(paths.verdict, None, 0, paths.reason)
    return None if paths is None else Count("found", steps, paths.total)


def _over_lengths(scenario: Scenario, options: Options, monitor: Monitor) -> Count:
    """Counts the simulations of a range of lengths, in the state graph if that fits, or else length by length."""
    assert options.lengths is not None
    found = lengths.over_lengths(scenario, options, monitor)
    by_length: Mapping[int, int] = {}
    if isinstance(found, Lengths):
        if options.stories:  # A story may have simulations of several lengths, so the counts cannot be added up.
            steps = [each.steps for each in length_by_length(scenario, options, monitor, found)]
            by_length = Counter(steps)
        else:
            counts = (_count(scenario, each, monitor) for each in lengths.each_length(found, options))
            by_length = {each.steps: int(each.count or 0) for each in counts if each.steps is not None}
        none = lengths.none_of(options.lengths)
        answer = Count("found", min(by_length), sum(by_length.values())) if by_length else _none(none)
    elif isinstance(found, NotFound):
        answer = _none(found)
    else:
        answer = Count(
            "found",
            found.least_steps,
            found.total,
            cycle=found.cycle and annotator(replace(scenario, recording=None))(found.cycle),
        )
        by_length = {} if options.stories or options.lengths.last is None else found.by_length
    if options.stories or options.lengths.last is None:
        return answer
    every_length = range(options.lengths.first, options.lengths.last + 1)
    return replace(answer, table=tuple((steps, by_length.get(steps, 0)) for steps in every_length))


def _none(outcome: NotFound) -> Count:
    return Count(outcome.verdict, None, 0, outcome.reason)


def _by_the_model_counter(program: Program) -> int | None:
    """Runs Ganak in a process of its own, and lists meanwhile, since either may be far faster.

    Returns None if the program is not one that Ganak can count, or if Ganak fails.
    """
    program.monitor.activity = "counting"
    completion = Completion()
    twin = program.again(completion, strategy.for_the_model_counter(program.instance, program.options))
    literals = enumeration.distinguishing_literals(twin)
    if not (literals and (clauses := completion.clauses())):
        return None
    program.monitor.traced(f"count    with the model counter, on the method {twin.instance.strategy.method}")
    with ganak(clauses, literals, program.monitor, on_success=program.control.interrupt) as wait:
        total = _by_listing(program, None)
        return wait() if total is None else total


def _by_listing(program: Program, most: int | None) -> int | None:
    """Counts one by one. Returns None if there are more than `most`, or if the model counter interrupts it."""
    total = 0
    try:
        for _ in enumeration.each_simulation(program, lambda model: None):
            if total == most:
                return None
            total += 1
            program.monitor.activity = f"counting: at least {total:,}"
    except InterruptedCallError:
        return None
    return total
