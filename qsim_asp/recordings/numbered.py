"""Reads tracks that have a row for each frame, and numbered columns such as `X1, Y1, X2, Y2` for each object."""

import re
from collections.abc import Iterator

from ..diagnostics.errors import ScenarioError
from .formats import CORNERS, DATE_HEADINGS, POINT, SIZED, Coordinates, cells_of, role_of, word_of
from .settings import Settings
from .tables import Row, Table
from .values import is_missing, moment

_NUMBERED = re.compile(r"([a-z]+)\.?([0-9]+)|([0-9]+)\.?([a-z]+)")
_SAMPLE_ROWS = 200

Columns = dict[str, list[int]]  # For each role, the columns that have it.


def numbered_columns(headings: list[str]) -> tuple[Coordinates, dict[str, Columns]] | None:
    """Returns the shape and each object's columns if the header has no id and numbers several objects, or else None."""
    objects: dict[str, Columns] = {}
    for at, heading in enumerate(headings):
        if (found := _NUMBERED.fullmatch(word_of(heading))) and (role := role_of(found[1] or found[4])):
            objects.setdefault(found[2] or found[3], {}).setdefault(role, []).append(at)
    for shape in (SIZED, CORNERS, POINT) if "id" not in map(role_of, headings) else ():
        if sum(1 for columns in objects.values() if columns.keys() >= set(shape)) > 1:
            return shape, {name: columns for name, columns in objects.items() if not columns.keys().isdisjoint(shape)}
    return None


def is_numbered_header(cells: list[str]) -> bool:
    """Returns whether the row surely numbers objects, and is no title or header that has `x1, y1, x2, y2` for a box."""
    numbered = sum(1 for cell in cells if _NUMBERED.fullmatch(word_of(cell)))
    return bool(numbered_columns(cells)) and (numbered > len(CORNERS) or numbered == len(list(filter(None, cells))))


def unpivot_numbered(table: Table, settings: Settings) -> None:
    """Repeats each row of such a table for each object, with further columns for its id and its coordinates.

    Any other table stays as it is. So does one in which `x1, y1, x2, y2` may be the corners of a box: it has
    other columns, and none of them gives each row a frame of its own.
    """
    line, headings = table.first
    if not (numbered := numbered_columns(headings)):
        return
    shape, objects = numbered
    frames = [table.column(settings.columns["frame"], headings)] if settings.columns else []
    frames += [at for at, each in enumerate(headings) if role_of(each) == "frame" or word_of(each) in DATE_HEADINGS]
    if not is_numbered_header(headings):
        sample = [cells for _, cells in table.peek(_SAMPLE_ROWS) if cells != headings]
        if not any(len(set(cells_of(at, sample))) == len(cells_of(at, sample)) for at in frames):
            return
    for name, columns in objects.items():
        if role := next((role for role in shape if len(columns.get(role, ())) != 1), None):
            raise ScenarioError(f"the object {name} needs exactly one column for its {role}", table.place())

    def unpivoted(rows: Iterator[Row]) -> Iterator[Row]:
        for count, (line, cells) in enumerate(row for row in rows if row[1] != headings):
            if any(cells[len(headings) :]):
                raise ScenarioError(f"this row has more cells than the header's {len(headings)}", table.place(line))
            if len(cells) == 1 and not (moment(cells[0]) or is_missing(cells[0])):
                raise ScenarioError(f"this row has 1 cell, and the header has {len(headings)}", table.place(line))
            cells = (cells + [""] * len(headings))[: len(headings)] + ([] if frames else [str(count)])
            for name, columns in objects.items():
                yield line, [*cells, name, *(cells[columns[role][0]] for role in shape)]

    table.first = line, [*headings, *([] if frames else ["frame"]), "id", *shape]
    table.rest = unpivoted(table.rest)
    counted = "" if frames else ", counted from 0"
    table.note(f"each row is a frame{counted}, and the number in a heading is the id of an object")
