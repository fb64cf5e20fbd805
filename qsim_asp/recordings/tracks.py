"""Reads tracks, which have a row for each object in each frame."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from ..diagnostics.errors import Mistakes, Place, ScenarioError, plural, suggest
from ..files.yaml_nodes import NAME
from ..language.recording import Box
from .formats import CENTRED, CORNERS, POINT
from .layouts import Layout, layout_of
from .settings import Settings, option
from .tables import DecimalMarks, Row, RowsToSkip, Table
from .values import EXACT, SECONDS_PER_DAY, UNKNOWN, Moment, is_missing, is_number, moment, number, plain, shortest

_NO_TRACK = "-1"
_NO_CONFIDENCE = "a confidence of 0"
# How spreadsheets and their users label a row that sums up others, as in `Total:`, `Grand Total` or `car Average`.
_SUMMARY = re.compile(
    r"(?:.* )?(?:(?:sub-?)?tota+l[es]?|sum(?:me|a)?|somme|gesamt|(?:gesamt)?ergebnis|average|mean)(?: .*| ?:)?", re.I
)


class Snapshot(NamedTuple):
    """One frame of the tracks. An object that is present and has no box is hidden."""

    label: str
    present: list[str]
    boxes: dict[str, Box]


@dataclass
class Tracks:
    """The boxes of all objects in all frames. They are kept as text, which takes a third of the memory."""

    name: str
    layout: Layout
    rows: dict[Decimal, dict[str, str]] = field(default_factory=dict)  # By frame and object: west, east, south, north.
    labels: dict[Decimal, str] = field(default_factory=dict)  # Only for frames that are dates or times.
    lives: dict[str, tuple[Decimal, Decimal]] = field(default_factory=dict)  # Each object's first and last frame.
    classes: dict[str, dict[str, None]] = field(default_factory=dict)
    decimals: int = 0  # Coordinates are whole numbers once they are shifted by so many places.
    flat: Place | None = None  # The first box without a width or a height.
    notes: list[str] = field(default_factory=list)

    @property
    def objects(self) -> tuple[str, ...]:
        return tuple(self.lives)

    def label(self, frame: Decimal) -> str:
        return self.labels.get(frame) or shortest(frame)

    def scaled(self, value: Decimal) -> int:
        """Returns a coordinate or a distance as a whole number, in the unit that all boxes share."""
        return int(value.scaleb(self.decimals, EXACT))

    def snapshots(self) -> Iterator[Snapshot]:
        """Yields the frames in the order of time, with whole numbers as coordinates."""
        order = {name: index for index, name in enumerate(self.lives)}
        to_come, present = sorted(self.lives, key=lambda name: self.lives[name][0], reverse=True), list[str]()
        for frame in sorted(self.rows):
            while to_come and self.lives[to_come[-1]][0] <= frame:
                present.append(to_come.pop())
            present = sorted((name for name in present if self.lives[name][1] >= frame), key=order.__getitem__)
            row, boxes = self.rows[frame], {}
            for name in filter(row.__contains__, present):
                west, east, south, north = (self.scaled(Decimal(part)) for part in row[name].split())
                boxes[name] = west, east, south, north
            yield Snapshot(self.label(frame), present.copy(), boxes)


def read_tracks(table: Table, settings: Settings) -> Tracks:
    """Reads the frames and objects that the settings choose. The notes of the result say how, and what was left out."""
    layout = layout_of(table, settings)
    reader, mistakes = _Reader(table, layout, settings), Mistakes()
    for line, cells in _without_summaries(table, layout.columns["frame"]):
        try:
            reader.take(line, cells)
        except ScenarioError as mistake:
            guess = f"the file has no header, and was taken for {layout}" if layout.is_guessed else None
            hint = "; ".join(filter(None, [mistake.args[2], guess]))
            mistakes.add(ScenarioError(mistake.message, table.place(line), hint))
    mistakes.raise_any()
    tracks = reader.finish()
    tracks.decimals = max(tracks.decimals, -int(settings.tolerance.as_tuple().exponent))
    return tracks


def _without_summaries(table: Table, frame_column: int) -> Iterator[Row]:
    """Yields the rows of data, and notes each row that is left out because it begins with a label such as `Total`.

    A label that begins several lines may as well name an object. Those rows are kept, with a warning.
    """
    labelled: dict[str, list[Row]] = {}
    for line, cells in table.rest:
        label = next(filter(None, cells), "")
        if _SUMMARY.fullmatch(label) and cells.index(label) != frame_column:  # There it is refused, as no frame.
            labelled.setdefault(label, []).append((line, cells))
        else:
            yield line, cells
    for label, rows in labelled.items():
        first, last = rows[0][0], rows[-1][0]
        if first == last:
            table.note(f"the row '{label}' is left out, as a summary of other rows", first)
        else:
            message = f"the rows that begin with '{label}' are read as tracks"
            table.note(message, first, "if they are summaries of other rows, remove them", "warning")
            yield from rows


def _natural_order(name: str) -> list[tuple[int, str]]:
    """Returns a key for sorting by which car2 comes before car10."""
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if part.isdigit() else (10**9, part)
        for part in re.findall(r"\d+|\D+", name)
    ]


def _plain_id(word: str) -> str:
    """Returns 1 for 1.0. Leading zeros stay, since 007 is a name."""
    return word if word.isdigit() else plain(word)


def _name(word: str) -> str:
    """Returns a name for an id or a class that a formula can use."""
    word = _plain_id(word)
    return word if re.fullmatch(NAME, word) else "_".join(re.findall(f"{NAME}|^(?=-)", word)) or "_"


class _Reader:
    """Builds `Tracks` from one row after another."""

    def __init__(self, table: Table, layout: Layout, settings: Settings) -> None:
        self._table, self._layout, self._columns, self._settings = table, layout, layout.columns, settings
        self._tracks = Tracks(table.name, layout, notes=table.notes)
        self._coordinates = [layout.columns[role] for role in layout.shape]
        self._needed_cells = 1 + max(layout.columns.values())
        self._skip = RowsToSkip(table, settings.skip, self._column_to_skip_by)
        self._left_out: Counter[str] = Counter()  # The number of rows for each reason.
        self._why_unseen: dict[str, str] = {}  # For each id, why one of its rows was left out.
        self._hidden: dict[str, tuple[Decimal, Decimal]] = {}  # The first and last frame in which a row hides an id.
        self._ids: dict[str, str] = {}  # The id for each name.
        self._first_frame: Moment | None = None
        self._line = 0
        self._coordinate_marks, self._frame_marks = DecimalMarks(table), DecimalMarks(table)
        self._name, self._frame = cache(self._new_name), cache(self._new_frame)

    def _column_to_skip_by(self, name: str) -> int:
        """Returns the column that `--skip` names by its heading, its number or its role."""
        is_heading = name.casefold() in map(str.casefold, self._layout.headings)
        if not is_heading and name.casefold() in self._columns:
            return self._columns[name.casefold()]
        return self._table.column(name, self._layout.headings)

    def _skip_option(self, role: str, value: str) -> str:
        return option("skip", {self._layout.name_of(role): value})

    def take(self, line: int, cells: list[str]) -> None:
        """Adds one row. Raises an error without a place if the row is faulty."""
        tracks, columns, self._line = self._tracks, self._columns, line
        if cells in self._layout.headers:
            self._left_out["the header again"] += 1
            return
        if self._settings.skip and (reason := self._skip.reason(cells)):
            self._left_out[reason] += 1
            if len(cells) >= self._needed_cells and moment(self._frame_cell(cells)):
                self._hide(cells[columns["id"]], self._frame(self._frame_cell(cells)), reason)
            return
        self._require_width(cells)
        frame, word = self._frame(self._frame_cell(cells)), cells[columns["id"]]
        row = tracks.rows.setdefault(frame, {})
        written = [cells[column] for column in self._coordinates]
        if reason := self._why_left_out(word, written, cells):
            self._left_out[reason] += 1
            self._why_unseen[word] = reason
            if UNKNOWN in written:
                self._hide(word, frame, reason)
            return
        name = self._name(word)
        if name in row:
            hint = "an object has one row in a frame"
            if plain(word) == _NO_TRACK or is_missing(word):
                hint = f"if it marks rows without a track, leave them out with {self._skip_option('id', word)}"
            if "simulation" in map(str.casefold, self._layout.headings):
                hint = "a recording is one simulation; copy the header and the rows of one into a file of their own"
            raise ScenarioError(f"the id {word} is in frame {tracks.label(frame)} already", hint=hint)
        row[name] = " ".join(map(str, self._box(written)))
        first, last = tracks.lives.get(name, (frame, frame))
        tracks.lives[name] = min(first, frame), max(last, frame)
        if "class" in columns and not is_missing(kind := cells[columns["class"]]):
            tracks.classes.setdefault(_name(kind), {})[name] = None

    def _hide(self, word: str, frame: Decimal, reason: str) -> None:
        """Notes that the object with this id is present in the frame, although its position is not known."""
        self._tracks.rows.setdefault(frame, {})
        first, last = self._hidden.get(word, (frame, frame))
        self._hidden[word], self._why_unseen[word] = (min(first, frame), max(last, frame)), reason

    def _require_width(self, cells: list[str]) -> None:
        width = len(self._layout.headings)
        if width and any(cells[width:]):
            hint = "with decimal commas, separate the cells by semicolons" if self._table.separator == "," else None
            raise ScenarioError(f"this row has more cells than the header's {width}", hint=hint)
        if len(cells) < self._needed_cells:
            hint = f"if it is no row of the tracks, leave it out with {option('skip', {'1': cells[0]})}"
            message = f"this row has {plural(len(cells), 'cell')}, and needs {self._needed_cells}"
            raise ScenarioError(message, hint=None if is_number(cells[0]) else hint)

    def _why_left_out(self, word: str, written: list[str], cells: list[str]) -> str | None:
        if not word or (self._layout.has_numbered_ids and is_missing(word)):
            return "no id"
        if any(map(is_missing, written)):
            return "no coordinates, so the object is not seen there"
        if self._layout.format.untracked and word.startswith("-") and plain(word) == _NO_TRACK:
            return self._layout.format.untracked
        if "confidence" in self._columns and not is_missing(confidence := cells[self._columns["confidence"]]):
            return _NO_CONFIDENCE if self._number(confidence, "confidence") == 0 else None
        return None

    def _new_name(self, word: str) -> str:
        """Returns the name of the object with this id. It is called once for each spelling of an id."""
        name = _name(word)
        if self._ids.setdefault(name, _plain_id(word)) != _plain_id(word):
            raise ScenarioError(f"the ids '{self._ids[name]}' and '{word}' would both be called {name}")
        return name

    def _frame_cell(self, cells: list[str]) -> str:
        cell = cells[self._columns["frame"]]
        return f"{cells[self._columns['date']]} {cell}" if "date" in self._columns else cell

    def _new_frame(self, cell: str) -> Decimal:
        """Returns the value by which a frame is ordered. It is called once for each spelling of a frame."""
        if (frame := moment(cell)) is None:
            hint = self._how_to_mend(cell, "frame")
            if re.match(r"\d+[-/.]\w+[-/.]\d|\d+:\d|\w+ \w+,? \d{4}", cell):
                hint = (
                    "write a date with the year first and a clock of 24 hours, as in 2024-05-31 or 2024-05-31 14:30:00"
                )
            raise ScenarioError(f"expected a number or a date for the frame, found '{cell}'", hint=hint)
        first = self._first_frame = self._first_frame or frame
        if (frame.kind, frame.has_zone) != (first.kind, first.has_zone):
            difference = f"is a {first.kind}" if frame.kind != first.kind else "has a time zone"
            message = f"of the frames '{first.label}' and '{cell}', only one {difference}"
            raise ScenarioError(message, hint="write all frames in the same way")
        if frame.kind == "number":
            self._frame_marks.see(self._line, [cell], may_mix=True)
        else:
            self._tracks.labels.setdefault(frame.value, frame.label)
        return frame.value

    def _number(self, cell: str, role: str) -> Decimal:
        try:
            return number(cell)
        except ValueError:
            message = f"expected a number for the {role}, found '{cell}'"
            raise ScenarioError(message, hint=self._how_to_mend(cell, role)) from None

    def _how_to_mend(self, cell: str, role: str) -> str | None:
        """Returns a hint for a cell that should hold a number."""
        if re.fullmatch(r"[-+]?[0-9]+(?:[.,][0-9]*)?(?:[eE][-+]?[0-9]+)?", cell):
            return "a number can have 60 digits on each side of the point, and an exponent of two digits"
        if re.match(r"\W{0,2}\d", cell):
            return "write it like -1234.5, without a unit and without a mark between the thousands"
        if role == "frame" and "date" in self._columns:
            return None
        return f"to leave out such rows, add {self._skip_option(role, cell)}"

    def _box(self, written: list[str]) -> tuple[Decimal, ...]:
        """Returns the west, east, south and north side."""
        tracks, shape = self._tracks, self._layout.shape
        values = [self._number(cell, role) for cell, role in zip(written, shape, strict=True)]
        self._coordinate_marks.see(self._line, written)
        if shape == POINT:
            west, low, east, high = *values, *values
        elif shape == CORNERS:
            west, low, east, high = values
        elif shape == CENTRED:
            values[2:] = (EXACT.divide(size, 2) for size in values[2:])
            x, y, half_width, half_height = values
            west, east = EXACT.subtract(x, half_width), EXACT.add(x, half_width)
            low, high = EXACT.subtract(y, half_height), EXACT.add(y, half_height)
        else:
            west, top, width, height = values
            east = EXACT.add(west, width)
            if self._layout.y_grows == "down":
                low, high = top, EXACT.add(top, height)
            else:
                low, high = EXACT.subtract(top, height), top
        tracks.decimals = max(tracks.decimals, *(-int(value.as_tuple().exponent) for value in values))
        if east < west or high < low:
            raise ScenarioError(f"this box has a negative {'width' if east < west else 'height'}")
        if shape != POINT and tracks.flat is None and (east == west or high == low):
            tracks.flat = self._table.place(self._line)
        if self._layout.y_grows == "up":
            return west, east, low, high
        return west, east, high.copy_negate(), low.copy_negate()

    def finish(self) -> Tracks:
        """Returns the chosen part of the tracks. Whether an object is present is judged by the whole file."""
        tracks = self._tracks
        if not tracks.lives:
            message = "; ".join(["the tracks have no row with an object in it", *self._rows_left_out()])
            raise ScenarioError(message, Place(tracks.name), self._how_to_keep(next(iter(self._left_out), "")))
        self._note_how_it_was_read()
        self._warn_of_unlikely_columns()
        for word, (first, last) in self._hidden.items():
            if self._ids.get(name := _name(word)) == _plain_id(word):
                tracks.lives[name] = min(first, tracks.lives[name][0]), max(last, tracks.lives[name][1])
        self._keep_chosen_frames()
        self._keep_chosen_objects()
        return tracks

    def _rows_left_out(self) -> list[str]:
        return [f"{plural(count, 'row')} left out: {why}" for why, count in self._left_out.items()]

    def _how_to_keep(self, reason: str) -> str | None:
        """Returns a hint for rows that a well-known format leaves out, and that the user may want."""
        if reason not in (_NO_CONFIDENCE, self._layout.format.untracked):
            return None
        if reason != _NO_CONFIDENCE:
            return "detections have no ids, so run a tracker on them first"
        columns = option("columns", {role: at + 1 for role, at in self._columns.items() if role != "confidence"})
        return f"to keep such rows, write {columns}" + (" in place of --layout" if self._settings.layout else "")

    def _note_how_it_was_read(self) -> None:
        note = self._table.note
        note(f"read as {self._layout}")
        for remark in self._rows_left_out():
            note(remark)
        for name, word in [(name, word) for name, word in self._ids.items() if name != word][:3]:
            hint = f"if it marks rows without a track, leave them out with {self._skip_option('id', word)}"
            note(f"the id '{word}' is called {name}", hint=hint if word == _NO_TRACK else None)
        alike: dict[str, str] = {}
        for name in sorted(self._tracks.lives, key=_natural_order):
            spelling = re.sub(r"(?<!\d)0+(?=\d)", "", normalize("NFKC", name).casefold())
            if (other := alike.setdefault(spelling, name)) != name:
                note(f"the ids '{other}' and '{name}' are taken as two objects")
        self._skip.warn_of_unused()
        self._coordinate_marks.warn_of_thousands()
        self._frame_marks.warn_of_thousands()

    def _warn_of_unlikely_columns(self) -> None:
        """Warns if the ids and frames do not behave as those of tracks do, which means that a column may be wrong."""
        tracks, doubt = self._tracks, None
        filled = [row for row in tracks.rows.values() if row]
        if len(filled) > 1 and all(first == last for first, last in tracks.lives.values()):
            doubt = "no id occurs twice"
        elif len(filled) > 1 and self._layout.is_guessed and all(len(row) == 1 for row in filled):
            doubt = "no frame has two objects"
        if doubt:
            message = f"{doubt}, so the column {self._layout.name_of('id')} may not hold the ids of tracks"
            self._table.note(message, hint="--columns names other columns", severity="warning")
        elif len(filled) > 1 and len(filled[-1]) == 1 and all(filled[-1].keys().isdisjoint(row) for row in filled[:-1]):
            message = f"the object {next(iter(filled[-1]))} has just one row, in a frame of its own"
            self._table.note(message, hint="if that row sums up the others, remove it", severity="warning")
        by_the_clock = self._first_frame is not None and self._first_frame.kind == "time of day"
        if by_the_clock and max(tracks.rows) - min(tracks.rows) > SECONDS_PER_DAY / 2:
            hint = "if the tracks pass midnight, add a column 'date'"
            self._table.note("the times are taken to be of a single day", hint=hint, severity="warning")

    def _keep_chosen_frames(self) -> None:
        tracks = self._tracks
        if self._settings.frames and (some := self._first_frame):
            ends = (some._replace(value=at, label=tracks.label(at)) for at in (min(tracks.rows), max(tracks.rows)))
            chosen = self._settings.frames.chosen(tracks.rows, next(ends), next(ends), Place(tracks.name))
            tracks.rows = {frame: tracks.rows[frame] for frame in chosen}

    def _keep_chosen_objects(self) -> None:
        """Keeps the objects that the user named, or else those present in a chosen frame, in ascending order."""
        tracks = self._tracks
        if self._settings.objects is None:
            begin, end = min(tracks.rows), max(tracks.rows)
            wanted = {name for name, (first, last) in tracks.lives.items() if first <= end and begin <= last}
        else:
            wanted = set(map(_name, self._settings.objects))
        for name in sorted(wanted - tracks.lives.keys()):
            for word, reason in self._why_unseen.items():
                if _name(word) == name:
                    message = f"every row of the object '{name}' is left out: {reason}"
                    raise ScenarioError(message, Place(tracks.name), self._how_to_keep(reason))
            hint = suggest(name, sorted(tracks.lives, key=_natural_order), "objects")
            raise ScenarioError(f"the tracks have no object '{name}'", Place(tracks.name), hint)
        tracks.lives = {name: tracks.lives[name] for name in sorted(tracks.lives, key=_natural_order) if name in wanted}
        tracks.classes = {
            kind: {name: None for name in tracks.lives if name in members} for kind, members in tracks.classes.items()
        }
