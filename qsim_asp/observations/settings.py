"""How a recording is to be read, checked."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any

from ..sources.errors import ScenarioError, suggest
from .numbers import number

LAYOUTS = ("mot", "kitti", "eth", "table")
NORTHS = ("up", "down")
AXES = ("x", "y")
ROLES = ("frame", "id", "class", "x", "y", "left", "top", "width", "height", "xmin", "ymin", "xmax", "ymax")


@dataclass(frozen=True)
class Settings:
    """docs/recordings.md says what each means."""

    layout: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # For a role, the column's heading or its number from 1.
    north: str | None = None  # The way in which y grows.
    axis: str = "x"
    tolerance: Decimal = Decimal(0)
    frames: tuple[Decimal | None, Decimal | None] = (None, None)
    objects: tuple[str, ...] | None = None


NAMES = tuple(each.name for each in fields(Settings))


def settings_from(**given: Any) -> Settings:
    """Takes each as the command line or Python may give it. None stands for the default."""
    given = {name: value for name, value in given.items() if value is not None}
    for name, known in (("layout", LAYOUTS), ("north", NORTHS), ("axis", AXES)):
        if name in given and given[name] not in known:
            raise ScenarioError(f"unknown {name} '{given[name]}'", hint=suggest(str(given[name]), known, "choices"))
    for name, read, example in (
        ("columns", _columns, "frame=t,id=who,x=3,y=4"),
        ("tolerance", _tolerance, "0.5"),
        ("frames", _range, "10-50, or 10- or -50"),
        ("objects", _names, "1,2,van"),
    ):
        try:
            if name in given:
                given[name] = read(given[name])
        except (TypeError, ValueError):
            raise ScenarioError(f"{name} cannot be {given[name]!r}", hint=f"write it like {example}") from None
    return Settings(**given)


def _columns(given: str | Mapping[str, object]) -> dict[str, str]:
    pairs = dict(part.split("=", 1) for part in given.split(",")) if isinstance(given, str) else dict(given)
    columns = {str(role).strip().casefold(): str(column).strip() for role, column in pairs.items()}
    if unknown := [role for role in columns if role not in ROLES]:
        raise ScenarioError(f"a column cannot be the '{unknown[0]}'", hint=suggest(unknown[0], ROLES, "roles"))
    return columns


def _tolerance(given: object) -> Decimal:
    if (tolerance := number(str(given))) < 0:
        raise ValueError
    return tolerance


def _range(given: str | Iterable[object]) -> tuple[Decimal | None, Decimal | None]:
    if isinstance(given, str):
        match = re.fullmatch(r"\s*([\d.]*?)\s*(?:(-|–|\.\.)\s*([\d.]*))?\s*", given)
        if not match or not (match[1] or match[3]):
            raise ValueError
        given = (match[1] or None, match[3] or None if match[2] else match[1])
    first, last = (None if end is None else number(str(end)) for end in given)
    return first, last


def _names(given: str | Iterable[object]) -> tuple[str, ...]:
    return tuple(str(name).strip() for name in (given.split(",") if isinstance(given, str) else given))
