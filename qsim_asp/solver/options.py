"""The options of a search, checked."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..language.signature import Signature
from ..sources.errors import ScenarioError, suggest
from ..sources.nodes import resolve
from ..sources.text import Source, from_file, from_text
from .monitor import Monitor

TRANSLATIONS = ("unfold", "array")
BRANCHINGS = ("tractable", "solver")
_EXAMPLES = {"rules": '["mine.lp"]', "encodings": '{"composition": "mine.lp"}', "project": '["a", ("b", "c")]'}


@dataclass(frozen=True)
class Options:
    steps: int | None = None
    max_steps: int = 200
    project: Iterable[str | Iterable[str]] = ()
    fewest_changes: bool = False
    no_repeats: bool = False
    loop: bool = False
    translation: str = "unfold"
    branching: str = "tractable"
    prune: bool = True
    threads: int = 1
    time_limit: float | None = None
    rules: Iterable[str | Path] = ()  # Files to add to the encodings.
    encodings: Mapping[str, str | Path] = field(default_factory=dict)  # Files to replace some of them with.
    monitor: Monitor = field(default_factory=Monitor, compare=False)
    _sources: dict[str | Path, Source] = field(default_factory=dict, compare=False)  # Copies share these.

    def __post_init__(self) -> None:
        require_number("max_steps", self.max_steps)
        require_number("threads", self.threads, 1, 64)
        if self.steps is not None:
            require_number("steps", self.steps)
        for name in ("fewest_changes", "no_repeats", "loop", "prune"):
            if (value := getattr(self, name)) not in (True, False):
                raise ScenarioError(f"{name} must be True or False, not {value!r}")
        for name, known in (("translation", TRANSLATIONS), ("branching", BRANCHINGS)):
            if (value := getattr(self, name)) not in known:
                raise ScenarioError(f"unknown {name} '{value}'", hint=suggest(str(value), known, "choices"))
        if self.time_limit is not None and not (isinstance(self.time_limit, int | float) and self.time_limit >= 0):
            raise ScenarioError(f"the time limit must be a number of seconds, not {self.time_limit!r}")
        self.monitor.limit_time(self.time_limit)
        for name, normalised in (("rules", _files), ("encodings", _files_by_name), ("project", _selections)):
            try:
                object.__setattr__(self, name, normalised(getattr(self, name)))
            except (TypeError, ValueError):
                message = f"{name} cannot be {getattr(self, name)!r}"
                raise ScenarioError(message, hint=f"write it like {_EXAMPLES[name]}") from None

    @property
    def has_own_rules(self) -> bool:
        return bool(self.rules or self.encodings)

    def source(self, path: str | Path) -> Source:
        """Reads each file of rules once: a search may need it many times, and a pipe would then be empty."""
        if path not in self._sources:
            self._sources[path] = from_file(path)
        return self._sources[path]

    def own_sources(self) -> list[Source]:
        return [self.source(path) for path in (*self.encodings.values(), *self.rules)]

    def projected(self, signature: Signature) -> list[int]:
        """The entries that tell simulations apart."""
        selections = []
        for part in self.project:
            if "[" in str(part):
                raise ScenarioError(f"cannot project on '{part}'", hint="name only the objects, as in a,b")
            words = from_text(str(part), "--project").text.split(",")
            names = {resolve(word.strip(), signature.position, "object", lambda: None) for word in words}
            if len(names) < len(words) or not any(names <= {*entry.objects} for entry in signature.entries):
                hint = "name one object, or two different ones; repeat the option for more"
                raise ScenarioError(f"cannot project on '{part}': no relation holds between just these", hint=hint)
            selections.append(names)
        return [
            index
            for index, entry in enumerate(signature.entries)
            if not selections or any(names <= {*entry.objects} for names in selections)
        ]


def _files(paths: Iterable[str | Path]) -> tuple[str, ...]:
    return tuple(os.fspath(path) for path in ([paths] if isinstance(paths, str | Path) else paths))


def _files_by_name(paths: Mapping[str, str | Path]) -> dict[str, str]:
    return {name: os.fspath(path) for name, path in dict(paths).items()}


def _selections(parts: Iterable[str | Iterable[str]]) -> tuple[str, ...]:
    return (parts,) if isinstance(parts, str) else tuple(p if isinstance(p, str) else ",".join(p) for p in parts)


def require_number(name: str, value: object, least: int = 0, most: int | None = 10**9) -> None:
    if not isinstance(value, int) or isinstance(value, bool) or value < least or (most is not None and value > most):
        bounds = f"from {least} " + ("up" if most is None else f"to {most:,}")
        raise ScenarioError(f"{name} must be a whole number {bounds}, not {value!r}")
