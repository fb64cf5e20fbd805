"""Which column of a table of tracks holds what."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..sources.errors import ScenarioError, suggest
from .numbers import is_lost, is_number
from .rows import Table
from .settings import ROLES, Settings

_OTHER_HEADINGS = {
    **dict.fromkeys(("time", "stage", "frameid"), "frame"),
    **dict.fromkeys(("object", "trackid", "objectid"), "id"),
    "bbleft": "left",
    "bbtop": "top",
    "bbwidth": "width",
    "bbheight": "height",
}
SIZED, CORNERS, POINT = ("left", "top", "width", "height"), ("xmin", "ymin", "xmax", "ymax"), ("x", "y")
_FIXED = {
    "mot": (
        "MOTChallenge",
        "down",
        {"frame": 0, "id": 1, "left": 2, "top": 3, "width": 4, "height": 5, "confidence": 6},
    ),
    "kitti": ("KITTI", "down", {"frame": 0, "id": 1, "class": 2, "xmin": 6, "ymin": 7, "xmax": 8, "ymax": 9}),
    "eth": ("ETH", "up", {"frame": 0, "id": 1, "x": 2, "y": 3}),
}
_HINT = (
    "a header needs 'frame' and 'id', and then x,y or left,top,width,height or xmin,ymin,xmax,ymax; "
    "--columns frame=t,id=who,x=3,y=4 names others, and --layout names a format without one"
)


class Layout(NamedTuple):
    """`shape` holds the roles of the coordinates, and `y_grows` is up or down."""

    title: str
    columns: Mapping[str, int]
    shape: tuple[str, ...]
    y_grows: str
    has_header: bool

    def __str__(self) -> str:
        kind, north = "points" if self.shape == POINT else "boxes", "larger" if self.y_grows == "up" else "smaller"
        direction = f"y grows {self.y_grows}wards, so north is the {north} y"
        return f"{self.title}, with {kind} as {', '.join(self.shape)}; {direction}"


def role_of(heading: str) -> str | None:
    word = re.sub(r"[\s_\-#]|\(.*\)|\[.*\]", "", heading.casefold())
    return word if word in ROLES else _OTHER_HEADINGS.get(word)


def is_data(cells: list[str]) -> bool:
    """Whether a row is mostly numbers, as no header or title is."""
    return len(cells) >= 4 and is_number(cells[0]) and sum(not (is_number(c) or is_lost(c)) for c in cells) <= 2


def can_begin_tracks(cells: list[str], settings: Settings) -> bool:
    named = {heading.casefold() for heading in settings.columns.values() if not heading.isdigit()}
    if named:
        return len(cells) > 1 and named <= {cell.casefold() for cell in cells}
    return is_data(cells) or {"frame", "id"} <= set(map(role_of, cells))


def layout_of(table: Table, settings: Settings) -> Layout:
    line, cells = table.first
    has_header = not is_data(cells)
    name = settings.layout or (_guessed(cells) if not (has_header or settings.columns) else "table")
    if name is None:
        raise ScenarioError(
            f"{len(cells)} columns without a header could be laid out in several ways", table.place(line), _HINT
        )
    if name == "table":
        title, y_grows, columns = "a table", "", _by_heading(table) if has_header else {}
    else:
        title, y_grows, fixed = _FIXED[name]
        columns = {role: column for role, column in fixed.items() if role != "confidence" or len(cells) > column}
    chosen = {role: _column(table, heading) for role, heading in settings.columns.items()}
    columns = {role: column for role, column in columns.items() if column not in chosen.values()} | chosen
    shapes = [shape for shape in (SIZED, CORNERS, POINT) if columns.keys() >= set(shape)]
    shapes = [shape for shape in shapes if not chosen.keys().isdisjoint(shape)] or shapes
    if missing := [role for role in ("frame", "id") if role not in columns] or ([] if shapes else ["the coordinates"]):
        raise ScenarioError(
            f"no column holds {missing[0] if ' ' in missing[0] else repr(missing[0])}", table.place(line), _HINT
        )
    if shapes == [POINT] and not columns.keys().isdisjoint(("width", "height")) and "x" not in chosen:
        hint = "for a corner, write --columns left=x,top=y; to read points, --columns x=x,y=y"
        raise ScenarioError(
            "beside a width or a height, x and y could be a corner or the centre", table.place(line), hint
        )
    used = {role: columns[role] for role in ("frame", "id", "class", "confidence", *shapes[0]) if role in columns}
    y_grows = settings.north or y_grows or ("down" if shapes[0] == SIZED else "up")
    return Layout(title, used, shapes[0], y_grows, has_header)


def _guessed(cells: list[str]) -> str | None:
    while not cells[-1]:
        cells = cells[:-1]
    words = [index for index, cell in enumerate(cells) if not (is_number(cell) or is_lost(cell))]
    if words == [2] and len(cells) in (17, 18):
        return "kitti"
    return None if words else {4: "eth", 7: "mot", 9: "mot", 10: "mot"}.get(len(cells))


def _by_heading(table: Table) -> dict[str, int]:
    """A role's own name goes before another heading for it, as `frame` does before `time`."""
    line, cells = table.first
    columns: dict[str, int] = {}
    for role in ROLES:
        fits = [index for index, cell in enumerate(cells) if role_of(cell) == role]
        fits = [index for index in fits if cells[index].casefold() == role] or fits
        if fits[1:]:
            both = " and ".join(f"'{cells[index]}'" for index in fits[:2])
            raise ScenarioError(f"both {both} could hold the {role}", table.place(line), "rename one of them")
        if fits:
            columns[role] = fits[0]
    return columns


def _column(table: Table, heading: str) -> int:
    line, cells = table.first
    folded = [cell.casefold() for cell in cells]
    if heading.isascii() and heading.isdigit() and 1 <= int(heading[:9]) <= len(cells):
        return int(heading) - 1
    if heading.casefold() not in folded:
        raise ScenarioError(
            f"the table has no column '{heading}'", table.place(line), suggest(heading, cells, "columns")
        )
    return folded.index(heading.casefold())
