"""The options of a search, with the checks of their values."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..diagnostics.errors import ScenarioError, plural, suggest
from ..files.text import Source, from_file
from ..language.formulas import past_depth
from ..language.scenario import Scenario
from ..semantics.projection import Projection

METHODS = ("auto", "textbook", "features")
TRANSLATIONS = ("unfold", "array")
BRANCHINGS = ("tractable", "solver")
_MOST_STEPS_IN_A_RANGE = 100_000  # A count lists each of them.
_EXAMPLES = {"rules": '["mine.lp"]', "encodings": '{"composition": "mine.lp"}', "project": '["a", ("b", "c")]'}


@dataclass(frozen=True)
class RuleFile:
    """A file of the user's rules. It is read once: a search may need it many times, and a pipe would then be empty."""

    path: str

    @cached_property
    def source(self) -> Source:
        return from_file(self.path)


class Lengths(NamedTuple):
    """The numbers of steps from `first` to `last`. Without a last one, they are all numbers of steps."""

    first: int = 0
    last: int | None = None

    def __str__(self) -> str:
        if self.last is None:
            return "any length"
        return (
            plural(self.last, "step") if self.first == self.last else f"{self.first:,} to {plural(self.last, 'step')}"
        )


ANY_LENGTH = Lengths()


@dataclass(frozen=True)
class Options:
    """What the user has chosen. docs/commands.md says what each option means."""

    steps: int | None = None
    lengths: Lengths | None = None  # In place of `steps`, for several lengths.
    max_steps: int = 200
    where: str | None = None
    sample: int | None = None
    seed: int = 0
    project: tuple[str, ...] = ()  # Each as after --project.
    fewest_changes: bool = False
    stories: bool = False
    cover: bool = False
    no_repeats: bool = False
    loop: bool = False
    method: str = "auto"
    translation: str = "unfold"
    branching: str = "tractable"
    prune: bool = True
    threads: int = 1
    time_limit: float | None = None
    rules: tuple[RuleFile, ...] = ()  # To add to the encodings.
    encodings: Mapping[str, RuleFile] = field(default_factory=dict)  # To replace some of them with.

    def __post_init__(self) -> None:
        require_number("max_steps", self.max_steps)
        require_number("threads", self.threads, 1, 64)
        if self.steps is not None:
            require_number("steps", self.steps)
        require_number("seed", self.seed, most=None)
        if self.sample is not None:
            require_number("sample", self.sample, 1)
        if not isinstance(self.where, str | None):
            raise ScenarioError(f"where must be the text of a formula, not {self.where!r}")
        for name in ("fewest_changes", "stories", "cover", "no_repeats", "loop", "prune"):
            if (value := getattr(self, name)) not in (True, False):
                raise ScenarioError(f"{name} must be True or False, not {value!r}")
        for name, known in (("method", METHODS), ("translation", TRANSLATIONS), ("branching", BRANCHINGS)):
            if (value := getattr(self, name)) not in known:
                raise ScenarioError(f"unknown {name} '{value}'", hint=suggest(str(value), known, "choices"))
        if self.time_limit is not None and not (isinstance(self.time_limit, int | float) and self.time_limit >= 0):
            raise ScenarioError(f"the time limit must be a number of seconds, not {self.time_limit!r}")
        if self.stories and self.loop:
            hint = "a simulation that never ends has no last event; tell loops apart with --project, or use --cover"
            raise ScenarioError("--stories does not go with --loop", hint=hint)
        if self.lengths and self.loop:
            hint = "a loop can be unrolled to any greater length, and stays the same run; give one length, or none"
            raise ScenarioError("several lengths do not go with --loop", hint=hint)
        if self.sample is not None and self.cover:
            raise ScenarioError("--sample does not go with --cover", hint="each chooses the simulations in its own way")

    @property
    def given_lengths(self) -> Lengths | None:
        """The one length or the several that are asked for. None asks for the shortest."""
        return self.lengths if self.steps is None else Lengths(self.steps, self.steps)

    def require_one_length(self, what: str) -> None:
        """Raises ScenarioError if several lengths are asked for. `what` is the command or option that takes one."""
        if self.lengths:
            raise ScenarioError(f"{what} is about one length", hint="give --steps N, or leave --steps out")

    @property
    def has_own_rules(self) -> bool:
        return bool(self.rules or self.encodings)

    def own_sources(self) -> list[Source]:
        return [file.source for file in (*self.encodings.values(), *self.rules)]

    def projection(self, scenario: Scenario) -> Projection:
        """Returns what tells simulations apart: what --project names, or else all the entries."""
        projection = Projection(scenario, map(str, self.project))
        if self.loop and any(map(past_depth, projection.formulas)):
            hint = "its truth at a stage can differ from one round of the loop to the next"
            raise ScenarioError("--loop does not go with --project on a definition about the past", hint=hint)
        return projection


def options_from(**given: Any) -> Options:
    """Returns checked options. Paths and projections may come in any of the forms that the Python interface takes."""
    file_at = cache(RuleFile)  # A file that is named twice is still read once.

    def files(paths: Iterable[str | Path]) -> tuple[RuleFile, ...]:
        return tuple(file_at(os.fspath(path)) for path in ([paths] if isinstance(paths, str | Path) else paths))

    def files_by_name(paths: Mapping[str, str | Path]) -> dict[str, RuleFile]:
        return {name: file_at(os.fspath(path)) for name, path in dict(paths).items()}

    for name, normalised in (("rules", files), ("encodings", files_by_name), ("project", _selections)):
        try:
            given[name] = normalised(given.get(name, ()))
        except (TypeError, ValueError):
            raise ScenarioError(f"{name} cannot be {given[name]!r}", hint=f"write it like {_EXAMPLES[name]}") from None
    if isinstance(steps := given.get("steps"), range | str):
        given |= {"steps": None, "lengths": _lengths(steps)}
    return Options(**given)


def _lengths(steps: range | str) -> Lengths:
    """Returns the lengths that a range or "any" stands for, and raises an error for anything else."""
    if steps == "any":
        return ANY_LENGTH
    if not isinstance(steps, range) or steps.step != 1 or not 0 <= steps.start < steps.stop:
        raise ScenarioError(f'steps must be a whole number, a range such as range(3, 8), or "any", not {steps!r}')
    if steps.stop > _MOST_STEPS_IN_A_RANGE + 1:
        hint = "--steps any covers every length"
        raise ScenarioError(f"a range of lengths must end by {_MOST_STEPS_IN_A_RANGE:,} steps", hint=hint)
    return Lengths(steps.start, steps.stop - 1)


def _selections(parts: Iterable[str | Iterable[str]]) -> tuple[str, ...]:
    return (parts,) if isinstance(parts, str) else tuple(p if isinstance(p, str) else ",".join(p) for p in parts)


def require_number(name: str, value: object, least: int = 0, most: int | None = 10**9) -> None:
    if not isinstance(value, int) or isinstance(value, bool) or value < least or (most is not None and value > most):
        bounds = f"from {least} " + ("up" if most is None else f"to {most:,}")
        raise ScenarioError(f"{name} must be a whole number {bounds}, not {value!r}")
