"""The Python interface. docs/api.md describes it."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from . import notebook
from .analysis import asking, counting, deciding, envisioning, explaining, solving
from .calculi import catalogue
from .language.networks import read_networks
from .language.reader import load as load
from .language.reader import loads as loads
from .language.scenario import Scenario as Scenario
from .semantics.checker import check as check
from .semantics.simulation import Result as Result
from .semantics.simulation import Simulation as Simulation
from .semantics.simulation import Stage as Stage
from .solver.monitor import Monitor
from .solver.options import Options
from .sources.errors import ScenarioError as ScenarioError
from .sources.limits import StoppedError
from .sources.text import from_file

Outcome = TypeVar("Outcome")

notebook.teach()


class _Engine(TypedDict, total=False):
    branching: Literal["tractable", "solver"]
    prune: bool
    threads: int
    time_limit: float | None


class _Search(_Engine, total=False):
    steps: int | None
    max_steps: int
    no_repeats: bool
    loop: bool
    translation: Literal["unfold", "array"]
    rules: Iterable[str | Path]
    encodings: Mapping[str, str | Path]


class _Listing(_Search, total=False):
    project: Iterable[str | Iterable[str]]
    fewest_changes: bool


def _options(given: Any, allowed: type) -> Options:
    if unknown := given.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unknown option '{min(unknown)}'; the options are {', '.join(allowed.__annotations__)}")
    return Options(**given, monitor=Monitor(tell=lambda text: warnings.warn(text, stacklevel=1)))


def _or_stopped(kind: Callable[..., Outcome], work: Callable[[Options], Outcome], options: Options) -> Outcome:
    try:
        return work(options)
    except StoppedError as cause:
        return kind("stopped", reason=options.monitor.stopped(cause))


def solve(scenario: Scenario, *, n: int = 1, **options: Unpack[_Listing]) -> Result:
    """Up to `n` shortest simulations, or all of them for 0. The first is free of needless changes."""
    found: list[Simulation] = []
    result = solving.solve(scenario, _options(options, _Listing), n, found.append)
    return replace(result, simulations=tuple(found))


def simulations(scenario: Scenario, **options: Unpack[_Listing]) -> Iterator[Simulation]:
    """Every shortest simulation, lazily. Raises TimeoutError at a limit of time or size."""
    return solving.simulations(scenario, _options(options, _Listing))


def possible(scenario: Scenario, **options: Unpack[_Listing]) -> solving.Possibilities:
    """For each pair and stage, the relations that occur in some shortest simulation."""
    return _or_stopped(solving.Possibilities, lambda o: solving.possible(scenario, o), _options(options, _Listing))


def count(scenario: Scenario, **options: Unpack[_Listing]) -> counting.Count:
    """The exact number of shortest simulations."""
    return _or_stopped(counting.Count, lambda o: counting.count(scenario, o), _options(options, _Listing))


def ask(scenario: Scenario, formula: str, **options: Unpack[_Search]) -> asking.Answer:
    """Whether the formula holds, at stage 0, in all, some or none of the shortest simulations."""
    return _or_stopped(asking.Answer, lambda o: asking.ask(scenario, o, formula), _options(options, _Search))


def explain(scenario: Scenario, *, why_not: str | None = None, **options: Unpack[_Search]) -> explaining.Explanation:
    """A minimal set of constraints that leaves no simulation, or no shortest one that satisfies `why_not`."""
    return _or_stopped(
        explaining.Explanation, lambda o: explaining.explain(scenario, o, why_not), _options(options, _Search)
    )


def envision(
    scenario: Scenario,
    *,
    project: Iterable[str | Iterable[str]] = (),
    prune: bool = True,
    time_limit: float | None = None,
) -> envisioning.Envisionment:
    """The graph of the stages that the scene can reach."""
    options = Options(project=project, prune=prune, time_limit=time_limit)
    return _or_stopped(envisioning.Envisionment, lambda o: envisioning.envision(scenario, o), options)


def network(
    path: str | Path, *, calculus: str | Path, stage: bool = False, **options: Unpack[_Engine]
) -> tuple[deciding.Decision, ...]:
    """Decides each static network of a file in GQR's format. Raises TimeoutError at a limit of time or size."""
    checked = _options(options, _Engine)
    networks = read_networks(from_file(path), catalogue.find(str(calculus))[0])
    return tuple(deciding.decide(each, checked, stage) for each in networks)
