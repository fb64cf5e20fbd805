"""The Python interface. docs/api.md describes it."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeVar, Unpack, cast

from .analysis import ask as asking
from .analysis import beginning
from .analysis import check as conforming
from .analysis import count as counting
from .analysis import envision as envisioning
from .analysis import explain as explaining
from .analysis import network as deciding
from .analysis import solve as solving
from .analysis import verify as verifying
from .analysis.successors import Stepper, Successor
from .calculi import catalogue
from .diagnostics.errors import ScenarioError as ScenarioError
from .diagnostics.errors import ScenarioWarning as ScenarioWarning
from .diagnostics.limits import RESULT_SIZE, StoppedError
from .diagnostics.monitor import Monitor
from .files.atomic_write import protect_input, write_file
from .files.text import from_file
from .language import reader
from .language.networks import read_networks
from .language.scenario import Scenario as Scenario
from .recordings.qualify import qualified
from .recordings.reading import ScenarioReader, tracks_in, with_recording
from .recordings.settings import settings_from
from .render import qualified_frames as tables
from .render import results, verifications
from .render.formats import chosen_format
from .render.headlines import with_restrictions
from .semantics import checker, stored
from .semantics.simulation import Result as Result
from .semantics.simulation import Simulation as Simulation
from .semantics.simulation import Stage as Stage
from .solver.options import Options, options_from, require_number

Outcome = TypeVar("Outcome")
Function = TypeVar("Function", bound=Callable[..., object])
Rows = str | Path | Iterable[Any]


class _Engine(TypedDict, total=False):
    """The keywords of every function that calls clingo."""

    branching: Literal["tractable", "solver"]
    prune: bool
    threads: int
    time_limit: float | None


class _Reading(TypedDict, total=False):
    """Those that say how a recording is read."""

    frames: str | tuple[float | None, float | None]
    objects: Iterable[object]
    tolerance: float | str
    layout: Literal["mot", "kitti", "eth", "table"]
    columns: Mapping[str, str | int]
    skip: str | Iterable[str] | Mapping[Any, object]
    north: Literal["up", "down"]
    axis: Literal["x", "y"]


class _Observing(_Reading, total=False):
    """With the recording itself."""

    observations: Rows | None


class _Checking(_Observing, total=False):
    """Those of the check of a recording."""

    max_steps: int
    time_limit: float | None


class _AnyLength(_Engine, _Observing, total=False):
    """Those of a search through the lengths."""

    max_steps: int
    no_repeats: bool
    loop: bool
    method: Literal["auto", "textbook", "features"]
    translation: Literal["unfold", "array"]
    rules: Iterable[str | Path]
    encodings: Mapping[str, str | Path]


class _Beginning(TypedDict, total=False):
    """Those that say how every simulation begins."""

    after: Sequence[Stage] | None
    keep: int | None


class _Stepping(_Engine, _Observing, _Beginning, total=False):
    """Those of a question about the next stage."""

    max_steps: int
    no_repeats: bool
    method: Literal["auto", "textbook", "features"]
    translation: Literal["unfold", "array"]
    rules: Iterable[str | Path]
    encodings: Mapping[str, str | Path]
    project: Iterable[str | Iterable[str]]
    where: str | None


class _Search(_AnyLength, _Beginning, total=False):
    """Those of a question about one length."""

    steps: int | range | Literal["any"] | None


class _Explaining(_Search, total=False):
    """Those of the question why there is no simulation."""

    where: str | None


class _Listing(_Search, total=False):
    """Those of a question about all the simulations of that length."""

    project: Iterable[str | Iterable[str]]
    where: str | None
    fewest_changes: bool


class _Counting(_Listing, total=False):
    """Those that say when two simulations count as one."""

    stories: bool


class _Solving(_Counting, total=False):
    """Those that choose among the simulations."""

    cover: bool
    sample: int | None
    seed: int


_OF_THE_SCENARIO = {*_Observing.__annotations__, *_Beginning.__annotations__}  # All others are options of the search.
_KEYWORDS = {
    "steps": 'Exactly so many steps, rather than the fewest. For solve, count and ask also a range, or "any".',
    "max_steps": "Give up after so many steps. The default is 200.",
    "loop": "Look for simulations that never end, as a way into a loop.",
    "no_repeats": "No stage may occur twice.",
    "after": "Only the simulations that begin with these stages. Lengths still count from stage 0.",
    "keep": "Use only the first so many steps of `after`.",
    "where": "Only what satisfies this formula at stage 0, of the length that is chosen without it. For successors, "
    "it is read at the last stage given.",
    "project": 'Tell simulations apart by these objects, pairs, variables and definitions alone: ["a", ("b", "c")].',
    "fewest_changes": "Of the simulations of a length, only those with the fewest changes.",
    "stories": "Tell simulations apart by their sequence of events alone, whatever its pauses.",
    "cover": "Give a few simulations that together show every change that any one shows.",
    "sample": "Give so many different simulations, each as likely as any other.",
    "seed": "The seed of the sample. The default is 0.",
    "rules": "Files of ASP rules to add to the encodings.",
    "encodings": 'Files that replace encodings, by the name of each: {"composition": "mine.lp"}.',
    "method": '"textbook", "features", or "auto", which chooses by size. None changes the set of simulations.',
    "translation": 'How temporal formulas are encoded: "unfold", or "array".',
    "branching": '"tractable" lets the propagator steer the search, and "solver" leaves that to clingo.',
    "prune": "With False, nothing is narrowed before grounding.",
    "threads": "How many threads search.",
    "time_limit": "Stop after so many seconds.",
    "observations": "A recording, as a path or as rows. Only simulations that explain it count.",
    "frames": 'Only these frames of the recording, as "10-20" or (10, 20).',
    "objects": "Only these objects of the recording.",
    "tolerance": "Coordinates that are this near count as equal.",
    "layout": "The layout of the tracks. By default it is recognised.",
    "columns": 'The column for each role, by its heading or number: {"id": "who", "x": 3}.',
    "skip": "Rows with these values in these columns count as hidden.",
    "north": '"up" if the larger y is further north, and "down" as in images.',
    "axis": 'The axis, "x" or "y", that intervals and points on a line are read from.',
}


def _taking(allowed: type) -> Callable[[Function], Function]:
    """Adds the keywords of a TypedDict to a function's docstring, so that `help` explains each."""

    def documented(function: Function) -> Function:
        lines = (f"    {name}: {text}" for name, text in _KEYWORDS.items() if name in allowed.__annotations__)
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Keywords:", *lines])
        return function

    return documented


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
    return options_from(**{name: value for name, value in given.items() if name not in _OF_THE_SCENARIO})


def _observed(read: ScenarioReader, given: Any, monitor: Monitor | None = None) -> Scenario | None:
    """None if no recording is given."""
    settings = {name: given.get(name) for name in _Reading.__annotations__}
    if given.get("observations") is None:
        if idle := [name for name, value in settings.items() if value is not None]:
            raise ScenarioError(f"{idle[0]} says how a recording is read", hint="give one as observations=...")
        return None
    scenario, notes = with_recording(read, given["observations"], settings_from(**settings), monitor or Monitor())
    _warn(ScenarioWarning, *notes)
    return scenario


def _narrowed(scenario: Scenario, given: Any, monitor: Monitor) -> Scenario:
    """Returns the scenario with the recording and the beginning that the keywords give.

    Reading the recording counts towards the time limit.
    """
    _require("scenario", scenario, Scenario)
    scenario = _observed(partial(reader.again, scenario), given, monitor) or scenario
    return scenario.after(_beginning(scenario, given))


def _beginning(scenario: Scenario, given: Any) -> Sequence[Stage]:
    if (stages := given.get("after")) is None:
        if given.get("keep") is not None:
            raise ScenarioError("keep says how much of a beginning is used", hint="give one as after=...")
        return ()
    if not (isinstance(stages, Sequence) and all(isinstance(stage, Stage) for stage in stages)):
        raise TypeError("after must be a sequence of stages, such as the `stages` of a simulation")
    return beginning.kept(scenario, stages, given.get("keep"), partial(_warn, ScenarioWarning))


def _options_and_monitor(given: Any, allowed: type) -> tuple[Options, Monitor]:
    """Checks the keywords of a search, and starts the clock of its time limit."""
    options = _options(given, allowed)
    monitor = Monitor(log=partial(_warn, UserWarning), warn=partial(_warn, ScenarioWarning))
    monitor.limit_time(options.time_limit)
    return options, monitor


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
    given: Any,
    allowed: type,
) -> Outcome:
    """What `find` says, or else a `kind` that says why it was stopped."""
    options, monitor = _options_and_monitor(given, allowed)
    try:
        scenario = _narrowed(scenario, given, monitor)
        return with_restrictions(scenario, options, find(scenario, options, monitor))
    except StoppedError as cause:
        return kind("stopped", reason=monitor.stopped(cause))


@_taking(_Observing)
def load(path: str | Path, *, parameters: Mapping[str, int] | None = None, **options: Unpack[_Observing]) -> Scenario:
    """Reads a scenario from a file, or the shipped scenario of that name. `-` is standard input.

    `parameters` gives some of the scenario's parameters other values, as in {"n": 5}.
    """
    _require("path", path, str, PathLike)
    _require("parameters", parameters, Mapping, type(None))
    _options(options, _Observing)
    scenario = _observed(partial(reader.load, path, parameters, True), options) or reader.load(path, parameters)
    _warn(ScenarioWarning, *scenario.warnings)
    return scenario


@_taking(_Observing)
def loads(text: str, *, parameters: Mapping[str, int] | None = None, **options: Unpack[_Observing]) -> Scenario:
    """Reads a scenario from its text. Paths in it start at the working directory. `parameters` is as for `load`."""
    _require("text", text, str)
    _require("parameters", parameters, Mapping, type(None))
    _options(options, _Observing)
    scenario = _observed(partial(reader.loads, text, parameters), options) or reader.loads(text, parameters)
    _warn(ScenarioWarning, *scenario.warnings)
    return scenario


def read_result(scenario: Scenario, path: str | Path) -> Result:
    """Reads what `solve` wrote as JSON or JSON Lines. `check` says whether its simulations are true ones."""
    _require("scenario", scenario, Scenario)
    _require("path", path, str, PathLike)
    source = from_file(path, RESULT_SIZE)
    _warn(ScenarioWarning, *source.warnings)
    return stored.read_result(source, scenario, partial(_warn, ScenarioWarning))


def write_result(scenario: Scenario, result: Result, path: str | Path, *, format: str | None = None) -> None:
    """Writes a result in any `format` of the command `solve`: by default, that of the file's extension."""
    _require("scenario", scenario, Scenario)
    _require("result", result, Result)
    _require("path", path, str, PathLike)
    for read in scenario.files:
        with suppress(OSError):
            protect_input(path, read.stat())
    form = chosen_format(results.FORMATS, format, path, partial(_warn, UserWarning))
    write_file(path, results.written(scenario, result, form, partial(_warn, UserWarning)))


@_taking(_Checking)
def check(
    scenario: Scenario,
    simulation: Simulation | None = None,
    *,
    without_goal: bool = False,
    **options: Unpack[_Checking],
) -> checker.Violation | None:
    """Returns the violation at the earliest stage, or None for a true simulation. No solver is involved in that.

    With `without_goal`, the goal and the trajectory are set aside.

    Without a simulation it checks the recording, and raises TimeoutError at a limit of time or size.
    """
    checked, monitor = _options_and_monitor(options, _Checking)
    scenario = _narrowed(scenario, options, monitor)
    if simulation is not None or scenario.recording is None:
        _require("simulation", simulation, Simulation)
        scenario = scenario.without_goal() if without_goal else scenario
        return checker.check_with_notes(scenario, cast(Simulation, simulation))
    answer = conforming.conformance(scenario, checked, monitor)
    if answer.frame is None:
        return None
    label = " and ".join(item.label for item in answer.conflict) or "observations"
    line = answer.conflict[0].line if answer.conflict else None
    return checker.Violation(scenario.recording.labels.index(answer.frame), label, line, answer.reason, answer.frame)


@_taking(_Reading)
def qualify(
    tracks: Rows, *, calculus: str | Path, long: bool = False, **options: Unpack[_Reading]
) -> Iterator[dict[str, str]]:
    """Turns tracks into relations of a `calculus`, and yields the rows of that table, each as a mapping.

    There is one row for each frame, or with `long` for each frame and pair.
    """
    _options(options, _Reading)
    settings, (found, _) = settings_from(**options), catalogue.find(str(calculus))
    read = tracks_in(tracks, settings, Monitor())
    _warn(ScenarioWarning, *read.notes)
    frames, names = qualified(read, found, settings), list(found.relations)
    if long:
        rows = (row for frame in frames for row in tables.long_rows(found, frame, names))
        return (dict(zip(tables.LONG_HEADINGS, row, strict=True)) for row in rows)
    headings = tables.wide_headings(read, found)
    return (dict(zip(headings, row, strict=True)) for row in tables.wide_rows(read, found, frames, names))


@_taking(_Solving)
def solve(scenario: Scenario, *, n: int = 1, **options: Unpack[_Solving]) -> Result:
    """Returns up to `n` shortest simulations of the scenario, or all of them for 0. The first has no needless change.

    The result's `verdict` is "found"; "none", within the steps searched; "impossible", with a proof; or "stopped".
    """
    found: list[Simulation] = []
    checked, monitor = _options_and_monitor(options, _Solving)
    if checked.cover and n not in (0, 1):
        raise ScenarioError("n does not go with cover=True", hint="a cover has as many simulations as it needs")
    if checked.sample and n not in (0, 1):
        raise ScenarioError("n does not go with sample", hint="sample=N gives N simulations")
    wanted = 0 if checked.cover or checked.sample else n
    try:
        scenario = _narrowed(scenario, options, monitor)
        result = solving.solve(scenario, checked, monitor, wanted, found.append, may_be_endless=False)
    except StoppedError as cause:
        steps = found[0].steps if found else None
        result = Result(scenario.name, "stopped", steps, False, reason=monitor.stopped(cause))
    return replace(with_restrictions(scenario, checked, result), simulations=tuple(found))


@_taking(_Solving)
def simulations(scenario: Scenario, **options: Unpack[_Solving]) -> Iterator[Simulation]:
    """Yields every shortest simulation, lazily. Raises TimeoutError at a limit of time or size."""
    checked, monitor = _options_and_monitor(options, _Solving)
    return solving.simulations(_narrowed(scenario, options, monitor), checked, monitor)


@_taking(_Listing)
def possible(scenario: Scenario, **options: Unpack[_Listing]) -> solving.Possibilities:
    """Returns for each pair or variable, and each stage, the values that occur in some shortest simulation."""
    return _answer(solving.Possibilities, solving.possible, scenario, options, _Listing)


@_taking(_Counting)
def count(scenario: Scenario, **options: Unpack[_Counting]) -> counting.Count:
    """Returns the exact number of shortest simulations, or of those of the `steps` given. It may be `math.inf`."""
    return _answer(counting.Count, counting.count, scenario, options, _Counting)


@_taking(_Search)
def ask(scenario: Scenario, formula: str, **options: Unpack[_Search]) -> asking.Answer:
    """Returns whether the formula holds, at stage 0, in all, some or none of the shortest simulations."""
    _require("formula", formula, str)
    return _answer(asking.Answer, partial(asking.ask, text=formula), scenario, options, _Search)


@_taking(_AnyLength)
def verify(
    scenario: Scenario,
    formula: str | None = None,
    *,
    with_goal: bool = False,
    deadlock: bool = False,
    **options: Unpack[_AnyLength],
) -> verifying.Verification:
    """Proves or refutes that the formula, or each property of the scenario, holds of every simulation of any length.

    The `formula` is evaluated at stage 0. It may be the label of a property, or begin with `possibly` to ask whether
    some simulation satisfies it. The goal and the trajectory are set aside unless `with_goal` is true. With `deadlock`,
    one more property says that no simulation gets stuck before the goal.
    """
    _require("scenario", scenario, Scenario)
    _require("formula", formula, str, type(None))
    _require("with_goal", with_goal, bool)
    _require("deadlock", deadlock, bool)
    checked, monitor = _options_and_monitor(options, _AnyLength)
    try:
        scenario = _narrowed(scenario, options, monitor)
    except StoppedError as cause:  # The formula cannot be parsed yet, since it may name objects of the tracks.
        labels = [formula] if formula else [each.label for each in scenario.properties]
        labels += [verifying.NO_DEADLOCK.label] if deadlock else []
        return verifying.Verification(tuple(verifying.Finding(label, "unknown", str(cause)) for label in labels))
    agenda = verifying.Agenda(verifying.chosen_properties(scenario, formula, deadlock))
    try:
        list(verifying.verify(scenario, checked, monitor, agenda, with_goal))
        verification = agenda.verification()
    except StoppedError as cause:
        verification = agenda.verification(monitor.stopped(cause))
    _warn(ScenarioWarning, *verifications.warnings(scenario, verification, checked, with_goal))
    return verifications.with_restrictions(scenario, checked, verification)


@_taking(_Explaining)
def explain(
    scenario: Scenario, *, why_not: str | None = None, **options: Unpack[_Explaining]
) -> explaining.Explanation:
    """Returns a minimal set of constraints that leaves no simulation, or no shortest one that satisfies `why_not`.

    With `after`, that formula is read at the last stage given, and the conflict says why no next step satisfies it.
    """
    _require("why_not", why_not, str, type(None))
    find = partial(explaining.explain, why_not=why_not)
    return _answer(explaining.Explanation, find, scenario, options, _Explaining)


@_taking(_Stepping)
def successors(scenario: Scenario, *, n: int = 0, **options: Unpack[_Stepping]) -> Iterator[Successor]:
    """Yields each stage that can follow those of `after`, by its number of changes. Without `after`, each first stage.

    Each item has `stage`, `actions`, and `to_goal`: the fewest further steps to the goal, "never", or None if unknown.
    It yields at most `n`, or all for 0. Raises TimeoutError at a limit of time or size.
    """
    require_number("n", n, most=None)
    checked, monitor = _options_and_monitor(options, _Stepping)
    scenario = _narrowed(scenario, {**options, "after": None, "keep": None}, monitor)
    where = None if checked.where is None else reader.parse_formula(checked.where, scenario)
    return islice(Stepper(scenario, checked, monitor).successors(_beginning(scenario, options), where), n or None)


def explore(
    scenario: Scenario,
    result: Result | Simulation | None = None,
    *,
    port: int = 0,
    browser: bool = True,
    max_steps: int = Options.max_steps,
) -> None:
    """Serves a page for stepping through the scenario, prints its address, and returns on a KeyboardInterrupt.

    The page opens the simulations of `result`, and follows the scenario's files. It is served on the loopback address,
    at `port` or at any free one, and with `browser` it is opened. A search looks `max_steps` beyond the run.
    """
    from .explorer.server import Server  # Nothing else needs a web server.

    _require("scenario", scenario, Scenario)
    _require("result", result, Result, Simulation, type(None))
    _require("browser", browser, bool)
    opened = result.simulations if isinstance(result, Result) else [result] if result else []
    if result and not opened:
        raise ScenarioError("this result holds no simulation to open")
    with Server(scenario, opened, Options(max_steps=max_steps), port) as server, suppress(KeyboardInterrupt):
        server.serve(partial(print, flush=True), browser)


def envision(
    scenario: Scenario,
    *,
    project: Iterable[str | Iterable[str]] = (),
    prune: bool = True,
    time_limit: float | None = None,
    method: Literal["auto", "textbook", "features"] = "auto",
) -> envisioning.Envisionment:
    """Returns the graph of the stages that the scene can reach, once its goal and trajectory are set aside.

    `project`, `prune`, `time_limit` and `method` mean what they do for `solve`.
    """
    options = {"project": project, "prune": prune, "time_limit": time_limit, "method": method}
    return _answer(envisioning.Envisionment, envisioning.envision, scenario, options, _Listing)


@_taking(_Engine)
def network(
    path: str | Path, *, calculus: str | Path, stage: bool = False, **options: Unpack[_Engine]
) -> tuple[deciding.Decision, ...]:
    """Decides each static network of a file in GQR's format. Raises TimeoutError at a limit of time or size.

    The `calculus` is a name or a path. With `stage`, each consistent network comes with a stage that satisfies it.
    """
    checked, monitor = _options_and_monitor(options, _Engine)
    source, (found, doubts) = from_file(path), catalogue.find(str(calculus))
    _warn(ScenarioWarning, *doubts, *source.warnings)
    networks = read_networks(source, found)
    return tuple(deciding.decide(each, checked, monitor, stage) for each in networks)
