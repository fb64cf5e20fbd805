"""The Python interface. docs/api.md describes it."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeVar, Unpack

from .analysis import asking, counting, deciding, envisioning, explaining, solving, verifying
from .calculi import catalogue
from .language import reader
from .language.networks import read_networks
from .language.scenario import Scenario as Scenario
from .render import results
from .render.formats import chosen_format
from .semantics import checker, stored
from .semantics.simulation import Result as Result
from .semantics.simulation import Simulation as Simulation
from .semantics.simulation import Stage as Stage
from .solver.adapter.monitor import Monitor
from .solver.options import Options, options_from
from .sources.drafts import protect_input, write_file
from .sources.errors import ScenarioError as ScenarioError
from .sources.errors import ScenarioWarning as ScenarioWarning
from .sources.limits import RESULT_SIZE, StoppedError
from .sources.text import from_file

Outcome = TypeVar("Outcome")


class _Engine(TypedDict, total=False):
    """The keywords of every function that calls clingo."""

    branching: Literal["tractable", "solver"]
    prune: bool
    threads: int
    time_limit: float | None


class _AnyLength(_Engine, total=False):
    """Those of a search through the lengths."""

    max_steps: int
    no_repeats: bool
    loop: bool
    translation: Literal["unfold", "array"]
    rules: Iterable[str | Path]
    encodings: Mapping[str, str | Path]


class _Search(_AnyLength, total=False):
    """Those of a question about one length."""

    steps: int | None


class _Listing(_Search, total=False):
    """Those of a question about all the simulations of that length."""

    project: Iterable[str | Iterable[str]]
    fewest_changes: bool


class _Counting(_Listing, total=False):
    """Those that say when two simulations count as one."""

    stories: bool


class _Solving(_Counting, total=False):
    """Those that choose among the simulations."""

    cover: bool


def _require(name: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds):
        hint = "; qsim_asp.load and qsim_asp.loads make one" if Scenario in kinds else ""
        raise TypeError(f"{name} must be a {kinds[0].__name__}, not {type(value).__name__}{hint}")


def _options(given: Any, allowed: type) -> Options:
    if unknown := given.keys() - allowed.__annotations__.keys():
        raise TypeError(f"unknown option '{min(unknown)}'; the options are {', '.join(allowed.__annotations__)}")
    match given.get("project"):
        case tuple((str(a), str(b))) if "," not in a + b:
            hint = f"write [({a!r}, {b!r})] for the pair, or [{a!r}, {b!r}] for all the pairs of each"
            raise ScenarioError(f"project={(a, b)} is ambiguous", hint=hint)
    return options_from(**given)


def _monitor(options: Options) -> Monitor:
    monitor = Monitor(tell=partial(_warn, UserWarning), doubt=partial(_warn, ScenarioWarning))
    monitor.limit_time(options.time_limit)
    return monitor


def _warn(category: type[Warning], *texts: str) -> None:
    """Each warning points to the caller's line, which is the first outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        level, frame = level + 1, frame.f_back
    for text in texts:
        warnings.warn(text, category, stacklevel=level)


def _answer(
    kind: Callable[..., Outcome],
    find: Callable[[Scenario, Options, Monitor], Outcome],
    scenario: Scenario,
    options: Options,
) -> Outcome:
    """What `find` says, or else a `kind` that says why it was stopped."""
    _require("scenario", scenario, Scenario)
    monitor = _monitor(options)
    try:
        return find(scenario, options, monitor)
    except StoppedError as cause:
        return kind("stopped", reason=monitor.stopped(cause))


def load(path: str | Path, *, parameters: Mapping[str, int] | None = None) -> Scenario:
    """Reads a scenario from a file, or the shipped scenario of that name. `-` is standard input."""
    _require("path", path, str, PathLike)
    _require("parameters", parameters, Mapping, type(None))
    scenario = reader.load(path, parameters)
    _warn(ScenarioWarning, *scenario.warnings)
    return scenario


def loads(text: str, *, parameters: Mapping[str, int] | None = None) -> Scenario:
    """Reads a scenario from its text. Paths in it are relative to the working directory."""
    _require("text", text, str)
    _require("parameters", parameters, Mapping, type(None))
    scenario = reader.loads(text, parameters)
    _warn(ScenarioWarning, *scenario.warnings)
    return scenario


def read_result(scenario: Scenario, path: str | Path) -> Result:
    """Reads what `solve` wrote as JSON or JSON Lines. `check` says whether its simulations are true ones."""
    _require("scenario", scenario, Scenario)
    _require("path", path, str, PathLike)
    source = from_file(path, RESULT_SIZE)
    _warn(ScenarioWarning, *source.warnings)
    return stored.read_result(source, scenario)


def write_result(scenario: Scenario, result: Result, path: str | Path, *, format: str | None = None) -> None:
    """Writes a result in any format of the command `solve`: by default, that of the file's extension."""
    _require("scenario", scenario, Scenario)
    _require("result", result, Result)
    _require("path", path, str, PathLike)
    for read in scenario.files:
        with suppress(OSError):
            protect_input(path, read.stat())
    write_file(path, results.written(scenario, result, chosen_format(results.FORMATS, format, path)))


def check(scenario: Scenario, simulation: Simulation, *, without_goal: bool = False) -> checker.Violation | None:
    """The violation at the earliest stage, or None for a true simulation. No solver is involved."""
    _require("scenario", scenario, Scenario)
    _require("simulation", simulation, Simulation)
    return checker.check(scenario.without_goal() if without_goal else scenario, simulation)


def solve(scenario: Scenario, *, n: int = 1, **options: Unpack[_Solving]) -> Result:
    """Up to `n` shortest simulations, or all of them for 0. The first is free of needless changes."""
    _require("scenario", scenario, Scenario)
    found: list[Simulation] = []
    checked = _options(options, _Solving)
    if checked.cover and n not in (0, 1):
        raise ScenarioError("n does not go with cover=True", hint="a cover has as many simulations as it needs")
    monitor = _monitor(checked)
    try:
        result = solving.solve(scenario, checked, monitor, 0 if checked.cover else n, found.append)
    except StoppedError as cause:
        steps = found[0].steps if found else None
        result = Result(scenario.name, "stopped", steps, False, reason=monitor.stopped(cause))
    return replace(result, simulations=tuple(found))


def simulations(scenario: Scenario, **options: Unpack[_Solving]) -> Iterator[Simulation]:
    """Every shortest simulation, lazily. Raises TimeoutError at a limit of time or size."""
    _require("scenario", scenario, Scenario)
    checked = _options(options, _Solving)
    return solving.simulations(scenario, checked, _monitor(checked))


def possible(scenario: Scenario, **options: Unpack[_Listing]) -> solving.Possibilities:
    """For each pair or variable, and each stage, the values that occur in some shortest simulation."""
    return _answer(solving.Possibilities, solving.possible, scenario, _options(options, _Listing))


def count(scenario: Scenario, **options: Unpack[_Counting]) -> counting.Count:
    """The exact number of shortest simulations."""
    return _answer(counting.Count, counting.count, scenario, _options(options, _Counting))


def ask(scenario: Scenario, formula: str, **options: Unpack[_Search]) -> asking.Answer:
    """Whether the formula holds, at stage 0, in all, some or none of the shortest simulations."""
    _require("formula", formula, str)
    return _answer(asking.Answer, partial(asking.ask, text=formula), scenario, _options(options, _Search))


def verify(
    scenario: Scenario, formula: str | None = None, *, with_goal: bool = False, **options: Unpack[_AnyLength]
) -> verifying.Verification:
    """Whether the formula, or each of the scenario's properties, holds at stage 0 of every simulation of any length."""
    _require("scenario", scenario, Scenario)
    _require("formula", formula, str, type(None))
    _require("with_goal", with_goal, bool)
    checked = _options(options, _AnyLength)
    properties, monitor = verifying.chosen_properties(scenario, formula), _monitor(checked)
    findings: list[verifying.Finding] = []
    try:
        findings += verifying.verify(scenario, checked, monitor, properties, with_goal)  # Those before a stop stay.
    except StoppedError as cause:
        return verifying.cut_short(properties, findings, monitor.stopped(cause))
    return verifying.Verification(tuple(findings))


def explain(scenario: Scenario, *, why_not: str | None = None, **options: Unpack[_Search]) -> explaining.Explanation:
    """A minimal set of constraints that leaves no simulation, or no shortest one that satisfies `why_not`."""
    _require("why_not", why_not, str, type(None))
    find = partial(explaining.explain, why_not=why_not)
    return _answer(explaining.Explanation, find, scenario, _options(options, _Search))


def envision(
    scenario: Scenario,
    *,
    project: Iterable[str | Iterable[str]] = (),
    prune: bool = True,
    time_limit: float | None = None,
) -> envisioning.Envisionment:
    """The graph of the stages that the scene can reach."""
    options = _options({"project": project, "prune": prune, "time_limit": time_limit}, _Listing)
    return _answer(envisioning.Envisionment, envisioning.envision, scenario, options)


def network(
    path: str | Path, *, calculus: str | Path, stage: bool = False, **options: Unpack[_Engine]
) -> tuple[deciding.Decision, ...]:
    """Decides each static network of a file in GQR's format. Raises TimeoutError at a limit of time or size."""
    checked = _options(options, _Engine)
    monitor = _monitor(checked)
    source, (found, doubts) = from_file(path), catalogue.find(str(calculus))
    _warn(ScenarioWarning, *doubts, *source.warnings)
    networks = read_networks(source, found)
    return tuple(deciding.decide(each, checked, monitor, stage) for each in networks)
