"""Finds which column of a table of tracks holds what: from the user's options, the header, or the first rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, takewhile

from ..diagnostics.errors import ScenarioError, plural
from .formats import (
    CENTRED,
    CORNERS,
    DATE_HEADINGS,
    DEEPLABCUT,
    FORMATS,
    OBSMAT,
    POINT,
    SIZED,
    TABLE,
    Coordinates,
    Format,
    cells_of,
    guessed_format,
    is_deeplabcut,
    is_obsmat,
    may_hold_ids,
    role_of,
    unpivot_deeplabcut,
    word_of,
    words_in,
)
from .numbered import is_numbered_header, numbered_columns, unpivot_numbered
from .settings import ROLES, Settings, option
from .tables import POLYGONS_HINT, Row, Table, line_of_a_polygon, refuse_polygons
from .values import is_missing, is_number, moment, plain

_SAMPLE_ROWS = 2_000  # The rows that are examined before a layout is chosen.
_MAX_FURTHER_HEADERS = 5


@dataclass(frozen=True)
class Layout:
    """The columns of one table of tracks, and how their numbers are to be understood."""

    format: Format
    columns: Mapping[str, int]  # The index for each role that is used. The role `date` goes with a time of day.
    shape: Coordinates
    y_grows: str  # Up or down.
    headers: list[list[str]]  # The header and any further rows of it. Empty if there is none.
    is_guessed: bool
    has_numbered_ids: bool
    boxes_hint: str | None = None  # For points beside a size: the options that read them as boxes.

    @property
    def headings(self) -> list[str]:
        return self.headers[0] if self.headers else []

    def name_of(self, role: str) -> str:
        """Returns what the user must write to name the role's column."""
        return _name_of(self.columns[role], self.headings)

    def __str__(self) -> str:
        kind = {POINT: "points", CENTRED: "centred boxes"}.get(self.shape, "boxes")
        names = {role: self.name_of(role) for role in self.columns}
        taken = ", ".join(role if role == name else f"{role}={name}" for role, name in names.items())
        north = f"y grows {self.y_grows}wards, so north is the {'larger' if self.y_grows == 'up' else 'smaller'} y"
        return f"{self.format.title}, with {kind} from the columns {taken}; {north}"


def _name_of(column: int, headings: list[str]) -> str:
    """Returns the column's heading, or its number if the heading would not name it in an option."""
    heading = headings[column] if column < len(headings) else ""
    is_usable = heading.isprintable() and not heading.isdigit() and not set(",=") & set(heading)
    return heading if heading and is_usable and headings.count(heading) == 1 else str(column + 1)


def is_data(cells: list[str], settings: Settings) -> bool:
    """Returns whether the row holds numbers where no header or title does."""
    numbered = [
        int(column[:9]) - 1
        for role, column in settings.columns.items()
        if role not in ("frame", "id", "class") and column.isascii() and column.isdigit()
    ]
    if numbered and all(column.isdigit() for column in settings.columns.values()):
        coordinates = [cells[column] for column in numbered if 0 <= column < len(cells)]
        if len(coordinates) == len(numbered) and all(map(is_number, coordinates)):
            return True
    if len(cells) < 4 or len(words_in(cells[1:])) > 2:
        return False
    return is_number(cells[0]) or (moment(cells[0]) is not None and any(map(is_number, cells)))


def can_begin_tracks(cells: list[str], settings: Settings) -> bool:
    """Returns whether the row is a header of tracks, or a row of tracks that need none."""
    named = {heading.casefold() for heading in settings.columns.values() if not heading.isdigit()}
    if named:
        return len(cells) > 1 and named <= {cell.casefold() for cell in cells}
    roles = {"frame" if word_of(cell) in DATE_HEADINGS else role_of(cell) for cell in cells}
    return is_data(cells, settings) or {"frame", "id"} <= roles or is_deeplabcut(cells) or is_numbered_header(cells)


def layout_of(table: Table, settings: Settings) -> Layout:
    """Returns the layout, and leaves in `table.rest` exactly the rows of data."""
    first = table.first[1]
    if is_deeplabcut(first) and unpivot_deeplabcut(table):
        if settings.layout or settings.columns:
            hint = "leave out --layout and --columns; --objects chooses among the body parts"
            raise ScenarioError("this is DeepLabCut's table, which has columns for each body part", table.place(), hint)
        known, headers = DEEPLABCUT, [list(DEEPLABCUT.columns)]
        y_grows = settings.north or known.y_grows
        return Layout(known, known.columns, POINT, y_grows, headers, is_guessed=False, has_numbered_ids=False)
    if settings.layout in (None, "table") and settings.columns.keys() <= {"frame"}:
        unpivot_numbered(table, settings)
        first = table.first[1]
    headings = [] if is_data(first, settings) else first
    if not headings:
        table.rest = chain([table.first], table.rest)
    sample = [cells for _, cells in table.peek(_SAMPLE_ROWS)]
    is_guessed = not (headings or settings.layout or settings.columns)
    if is_guessed:
        refuse_polygons(table)
    known = guessed_format(table, sample) if is_guessed else FORMATS[settings.layout or "table"]
    if known is FORMATS["eth"] and is_obsmat(sample):
        known = OBSMAT

    chosen = {role: table.column(wanted, headings) for role, wanted in settings.columns.items()}
    if known is TABLE:
        candidates = _candidates(headings)
    else:
        candidates = {role: [at] for role, at in known.columns.items() if role != "confidence" or at < len(first)}
    free = {role: [at for at in columns if at not in chosen.values()] for role, columns in candidates.items()}
    candidates = {role: columns for role, columns in free.items() if columns} | {r: [at] for r, at in chosen.items()}
    shape = _shape(table, headings, candidates, settings)
    columns = {
        role: _best_column(table, role, candidates[role], sample, settings)
        for role in ("frame", "id", "class", *shape, "confidence")
        if role in candidates
    }
    further = _pass_further_headers(table, columns, shape) if headings else []
    sample = sample[len(further) :]
    if headings and "id" not in chosen:
        _warn_of_other_ids(table, columns, sample, settings)
    if shape != POINT and (line := line_of_a_polygon(table)):
        table.note("the boxes are read, and the polygons are not", line, POLYGONS_HINT, "warning")
    dates = [at for at, heading in enumerate(headings) if word_of(heading) == "date" and at != columns["frame"]]
    times = [moment(cell) for cell in cells_of(columns["frame"], sample[:1])]
    if dates and any(time and time.kind == "time of day" for time in times):
        columns = {"date": dates[0]} | columns
    return Layout(
        known,
        columns,
        shape,
        settings.north or known.y_grows or ("down" if shape == SIZED else "up"),
        [headings, *further] if headings else [],
        is_guessed,
        all(is_number(cell) or is_missing(cell) for cell in cells_of(columns["id"], sample)),
        _boxes_hint(headings, candidates, settings) if shape == POINT else None,
    )


def _candidates(headings: list[str]) -> dict[str, list[int]]:
    """Returns, for each role, the columns whose headings fit it."""
    found = {role: [at for at, heading in enumerate(headings) if role_of(heading) == role] for role in ROLES}
    for word in DATE_HEADINGS:
        found["frame"] = found["frame"] or [at for at, heading in enumerate(headings) if word_of(heading) == word]
    return found


def _shape(table: Table, headings: list[str], candidates: Mapping[str, list[int]], settings: Settings) -> Coordinates:
    """Returns the shape for which there are columns. Of several, it is the one of which the user named most."""
    chosen = settings.columns.keys()
    shapes = [shape for shape in (SIZED, CORNERS, POINT) if candidates.keys() >= set(shape)]
    names_a_size = not chosen.isdisjoint(("width", "height"))
    if "x" in chosen and names_a_size and candidates.keys() >= set(CENTRED):
        shapes.append(CENTRED)
    missing = [role for role in ("frame", "id") if role not in candidates]
    if not shapes:
        refuse_polygons(table)
        nearest = max((POINT, SIZED, CORNERS), key=lambda each: (len(chosen & each), len(candidates.keys() & each)))
        missing += [role for role in nearest if role not in candidates]
    if missing:
        template = option("columns", {**settings.columns, **dict.fromkeys(missing, "COLUMN")})
        hint = f"write {template}, with a heading or a number for each COLUMN"
        if not shapes:
            hint += "; the coordinates are x,y or left,top,width,height or xmin,ymin,xmax,ymax"
        if "id" in missing:
            hint += "; tracks have a row for each object in each frame"
        if numbered_columns(headings) and "frame" in missing:
            hint += "; if instead each number is an object, add a column 'frame', or write --columns frame=COLUMN"
        raise ScenarioError(f"no column holds {' or '.join(map(repr, missing))}", table.place(), hint)
    shape = max(shapes, key=lambda each: len(chosen & each))
    if shape == POINT and "x" not in chosen and not candidates.keys().isdisjoint(("width", "height")):
        points = {role: _name_of(candidates[role][0], headings) for role in POINT}
        others = {role: column for role, column in settings.columns.items() if role not in CENTRED}
        hints = [_boxes_hint(headings, candidates, settings), f"for points, {option('columns', others | points)}"]
        message = "beside a width or a height, x and y could be a corner or the centre"
        raise ScenarioError(message, table.place(), "; ".join(filter(None, hints)))
    return shape


def _boxes_hint(headings: list[str], candidates: Mapping[str, list[int]], settings: Settings) -> str | None:
    """Returns the options that make boxes of x, y and a size, or None if the table has no size."""
    words = list(map(word_of, headings))
    found = {role: candidates[role][0] for role in CENTRED if role in candidates}
    if "height" not in found and "width" in found and "length" in words:  # A vehicle's length lies along x.
        found |= {"width": words.index("length"), "height": found["width"]}
    elif found.keys().isdisjoint(("width", "height")) and "w" in words and "h" in words:
        found |= {"width": words.index("w"), "height": words.index("h")}
    if len(found) < len(CENTRED):
        return None
    names = [_name_of(found[role], headings) for role in CENTRED]
    others = {role: column for role, column in settings.columns.items() if role not in CENTRED}
    centre, corner = (option("columns", others | dict(zip(each, names, strict=True))) for each in (CENTRED, SIZED))
    return f"for boxes around a centre, write {centre}; for boxes from a corner, {corner}"


def _best_column(table: Table, role: str, columns: list[int], sample: list[list[str]], settings: Settings) -> int:
    """Returns the one of a role's columns that is to be read, or raises an error that asks the user to choose.

    A role's own name goes before another heading for it, as `frame` does before `time`. But an id must recur, so an
    `ID` that merely numbers the rows loses against a `TRACK_ID`.
    """
    if len(columns) == 1:
        return columns[0]
    headings = table.first[1]

    def choice(column: int) -> str:
        return option("columns", {**settings.columns, role: _name_of(column, headings)})

    if role == "id":
        # TrackMate's further header rows repeat their words, and are no evidence.
        data = [cells for cells in sample if any(map(is_number, cells))]
        ids = {at: [cell for cell in cells_of(at, data) if not is_missing(cell)] for at in columns}
        columns = [at for at in columns if len(set(ids[at])) < len(ids[at])] or columns
    best = [at for at in columns if headings[at].casefold() == role] or columns
    if len(best) > 1:
        both = " and ".join(f"'{headings[at]}' (column {at + 1})" for at in best[:2])
        hint = f"choose one with {choice(best[0])} or {choice(best[1])}"
        raise ScenarioError(f"both {both} could hold the {role}", table.place(), hint)
    return best[0]


def _warn_of_other_ids(table: Table, columns: Mapping[str, int], sample: list[list[str]], settings: Settings) -> None:
    """Names the other columns that could hold the id, by their headings and their contents.

    Some tools number the detections within each frame under `id`, and write the identity under `track`. It is a warning
    if another column would group the rows differently, and otherwise a note.
    """
    headings, others, differs = table.first[1], [], False
    for at, heading in enumerate(headings):
        if at in columns.values() or not may_hold_ids(heading):
            continue
        wanted = (columns["frame"], columns["id"], at)
        rows = [[cells[column] for column in wanted] for cells in sample if len(cells) > max(wanted)]
        rows = [row for row in rows if not is_missing(row[2]) and plain(row[2]) != "-1"]
        names = {other for _, _, other in rows}
        # An id recurs, but hardly ever within one frame.
        if len(names) < len(rows) and len({(frame, other) for frame, _, other in rows}) > 0.9 * len(rows):
            others.append(at)
            pairs = {(own, other) for _, own, other in rows}
            differs |= not len(pairs) == len(names) == len({own for own, _ in pairs})
    if others:
        message = f"{' and '.join(repr(headings[at]) for at in others)} could hold the id as well"
        if differs:
            message += f", and would give other tracks than '{headings[columns['id']]}' does"
        choices = (
            option("columns", {**settings.columns, "id": _name_of(at, headings)}) for at in [*others, columns["id"]]
        )
        table.note(message, hint=f"choose with {' or '.join(choices)}", severity="warning" if differs else "note")


def _pass_further_headers(table: Table, columns: Mapping[str, int], shape: Coordinates) -> list[list[str]]:
    """Removes the rows of names or units under the header from the table, and returns them.

    Such a row has no number for the frame or for any coordinate.
    """
    numeric = [columns[role] for role in ("frame", *shape)]

    def is_header(row: Row) -> bool:
        return not any(re.match(r"[-+.]*\d", row[1][at]) for at in numeric if at < len(row[1]))

    further = list(takewhile(is_header, table.peek(_MAX_FURTHER_HEADERS)))
    if further:
        table.note(f"{plural(len(further), 'further row')} of the header passed over", further[0][0])
    return [next(table.rest)[1] for _ in further]
