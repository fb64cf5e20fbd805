"""Reads tracks: a row for each object in each frame."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import NamedTuple
from unicodedata import normalize

from ..language.recording import Box
from ..solver.adapter.monitor import Monitor
from ..sources.errors import Mistakes, Place, ScenarioError, plural, report, suggest
from ..sources.nodes import NAME
from .layouts import CORNERS, POINT, Layout, layout_of
from .numbers import EXACT, is_lost, is_number, label, number
from .rows import Table
from .settings import Settings

_ROWS_BETWEEN_REPORTS = 20_000


class Snapshot(NamedTuple):
    """One frame. An object that is present and has no box is hidden."""

    label: str
    present: list[str]
    boxes: dict[str, Box]


@dataclass
class Tracks:
    """The coordinates stay text until their frame's turn, which takes a third of the memory."""

    name: str
    layout: Layout
    rows: dict[Decimal, dict[str, str]] = field(default_factory=dict)  # By frame and object: west, east, south, north.
    lives: dict[str, tuple[Decimal, Decimal]] = field(default_factory=dict)  # In ascending order of the names.
    classes: dict[str, dict[str, None]] = field(default_factory=dict)
    decimals: int = 0  # Coordinates are whole numbers once they are shifted by so many places.
    flat: Place | None = None  # The first box without a width or a height.
    notes: list[str] = field(default_factory=list)

    @property
    def objects(self) -> tuple[str, ...]:
        return tuple(self.lives)

    def scaled(self, value: Decimal) -> int:
        return int(value.scaleb(self.decimals, EXACT))

    def snapshots(self) -> Iterator[Snapshot]:
        order = {name: index for index, name in enumerate(self.lives)}
        unborn, present = sorted(self.lives, key=lambda name: self.lives[name][0], reverse=True), list[str]()
        for frame in sorted(self.rows):
            while unborn and self.lives[unborn[-1]][0] <= frame:
                present.append(unborn.pop())
            present = sorted((name for name in present if self.lives[name][1] >= frame), key=order.__getitem__)
            row, boxes = self.rows[frame], {}
            for name in filter(row.__contains__, present):
                west, east, south, north = (self.scaled(Decimal(part)) for part in row[name].split())
                boxes[name] = west, east, south, north
            yield Snapshot(label(frame), present.copy(), boxes)


def read_tracks(table: Table, settings: Settings, monitor: Monitor) -> Tracks:
    reader = _Reader(table, layout_of(table, settings))
    tracks, mistakes = reader.tracks, Mistakes()
    for count, (line, cells) in enumerate(table.rest if tracks.layout.has_header else chain([table.first], table.rest)):
        if count % _ROWS_BETWEEN_REPORTS == 0:
            monitor.activity = f"reading {table.name}: {count:,} rows"
            monitor.remaining()
        try:
            reader.take(line, cells)
        except ScenarioError as mistake:
            mistakes.add(ScenarioError(mistake.message, table.place(line), mistake.args[2]))
    mistakes.raise_any()
    if not tracks.lives:
        raise ScenarioError("the tracks have no row with an object in it", Place(table.name))
    tracks.decimals = max(tracks.decimals, -int(settings.tolerance.as_tuple().exponent))
    tracks.lives = dict(sorted(tracks.lives.items(), key=lambda item: _ascending(item[0])))
    remarks = [f"read as {tracks.layout}"]
    remarks += (f"{plural(count, 'row')} left out: {why}" for why, count in reader.left_out.items())
    remarks += (f"the id '{old}' is called {new}" for new, old in list(reader.renamed.items())[:3])
    alike: dict[str, str] = {}
    for name in tracks.lives:
        if (other := alike.setdefault(normalize("NFKC", name).casefold(), name)) != name:
            remarks.append(f"the ids '{other}' and '{name}' are taken as two objects")
    tracks.notes = [*table.notes, *(report("note", remark, Place(table.name)) for remark in remarks)]
    return _chosen(tracks, settings)


def _ascending(name: str) -> list[tuple[int, str]]:
    """car2 comes before car10."""
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if part.isdigit() else (10**9, part)
        for part in re.findall(r"\d+|\D+", name)
    ]


def _chosen(tracks: Tracks, settings: Settings) -> Tracks:
    """Whether an object is present is judged by the whole file."""
    first, last = settings.frames
    known = min(tracks.rows), max(tracks.rows)
    rows = {
        frame: row
        for frame, row in tracks.rows.items()
        if (first is None or first <= frame) and (last is None or frame <= last)
    }
    if not rows:
        hint = f"they run from {label(known[0])} to {label(known[1])}"
        raise ScenarioError("the tracks have none of the frames that were chosen", Place(tracks.name), hint)
    wanted = set(tracks.lives) if settings.objects is None else {_name(word) for word in settings.objects}
    if unknown := sorted(wanted - tracks.lives.keys()):
        raise ScenarioError(
            f"the tracks have no object '{unknown[0]}'",
            Place(tracks.name),
            suggest(unknown[0], tracks.lives, "objects"),
        )
    begin, end = min(rows), max(rows)
    tracks.rows = rows
    tracks.lives = {
        name: (born, gone)
        for name, (born, gone) in tracks.lives.items()
        if name in wanted and (settings.objects is not None or (born <= end and begin <= gone))
    }
    tracks.classes = {
        kind: {name: None for name in tracks.lives if name in its} for kind, its in tracks.classes.items()
    }
    return tracks


def _name(word: str) -> str:
    """One that a formula can use."""
    if is_number(word) and not word.isdigit():
        word = label(number(word))
    return word if re.fullmatch(NAME, word) else "_".join(re.findall(f"{NAME}|^(?=-)", word)) or "_"


class _Reader:
    """Takes one row after another."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self.tracks, self._table, self._columns = Tracks(table.name, layout), table, layout.columns
        self.left_out: Counter[str] = Counter()
        self.renamed: dict[str, str] = {}
        self._width = len(table.first[1]) if layout.has_header else None
        self._coordinates = [layout.columns[role] for role in layout.shape]
        self._points: dict[str, int] = {}  # For each kind of decimal point, the first line with it.
        self._ids: dict[str, str] = {}
        self._name, self._frame = cache(self._find_name), cache(lambda cell: self._number(cell, "frame"))

    def take(self, line: int, cells: list[str]) -> None:
        tracks, columns = self.tracks, self._columns
        if cells == self._table.first[1] and self._width:
            self.left_out["the header again"] += 1
            return
        self._require_width(cells)
        frame, word = self._frame(cells[columns["frame"]]), cells[columns["id"]]
        row = tracks.rows.setdefault(frame, {})
        written = [cells[column] for column in self._coordinates]
        if reason := self._why_left_out(word, written, cells):
            self.left_out[reason] += 1
            return
        name = self._name(word)
        if name in row:
            hint = (
                "detections have no ids; track them first"
                if word.startswith("-1")
                else "an object has one row in a frame"
            )
            raise ScenarioError(f"the id {word} is in frame {label(frame)} already", hint=hint)
        row[name] = " ".join(map(str, self._box(line, written)))
        born, gone = tracks.lives.get(name, (frame, frame))
        tracks.lives[name] = min(born, frame), max(gone, frame)
        if "class" in columns and not is_lost(kind := cells[columns["class"]]):
            tracks.classes.setdefault(_name(kind), {})[name] = None

    def _require_width(self, cells: list[str]) -> None:
        if self._width and any(cells[self._width :]):
            hint = "with decimal commas, separate the cells by semicolons"
            raise ScenarioError(f"this row has more cells than the header's {self._width}", hint=hint)
        if len(cells) <= max(self._columns.values()):
            raise ScenarioError(
                f"this row has {plural(len(cells), 'cell')}, and needs {1 + max(self._columns.values())}"
            )

    def _why_left_out(self, word: str, written: list[str], cells: list[str]) -> str | None:
        if not word and not all(map(is_lost, written)):
            raise ScenarioError("this row has no id")
        if any(map(is_lost, written)):
            return "no coordinates, so the object is not seen there" if word else "no object"
        if "confidence" in self._columns and not is_lost(sure := cells[self._columns["confidence"]]):
            return "a confidence of 0" if self._number(sure, "confidence") == 0 else None
        is_dont_care = self.tracks.layout.title == "KITTI" and self._name(word) == _name("-1")
        return "DontCare" if is_dont_care else None

    def _find_name(self, word: str) -> str:
        name, plain = _name(word), label(number(word)) if is_number(word) and not word.isdigit() else word
        if self._ids.setdefault(name, plain) != plain:
            raise ScenarioError(f"the ids '{self._ids[name]}' and '{word}' would both be called {name}")
        if name != plain and plain != "-1":
            self.renamed[name] = word
        return name

    def _number(self, cell: str, role: str) -> Decimal:
        try:
            return number(cell)
        except ValueError:
            hint = "write it without a unit, and without a mark between the thousands"
            raise ScenarioError(f"expected a number for the {role}, found '{cell}'", hint=hint) from None

    def _box(self, line: int, written: list[str]) -> tuple[Decimal, ...]:
        tracks, shape = self.tracks, self.tracks.layout.shape
        values = [self._number(cell, role) for cell, role in zip(written, shape, strict=True)]
        self._require_one_kind_of_point(line, "".join(written))
        tracks.decimals = max(tracks.decimals, *(-int(value.as_tuple().exponent) for value in values))
        if shape == POINT:
            west, low, east, high = *values, *values
        elif shape == CORNERS:
            west, low, east, high = values
        else:
            west, top, width, height = values
            far = EXACT.add(top, height) if tracks.layout.y_grows == "down" else EXACT.subtract(top, height)
            east, (low, high) = EXACT.add(west, width), (top, far) if tracks.layout.y_grows == "down" else (far, top)
        if east < west or high < low:
            raise ScenarioError(f"this box has a negative {'width' if east < west else 'height'}")
        if shape != POINT and tracks.flat is None and (east == west or high == low):
            tracks.flat = self._table.place(line)
        return (
            (west, east, low, high)
            if tracks.layout.y_grows == "up"
            else (west, east, high.copy_negate(), low.copy_negate())
        )

    def _require_one_kind_of_point(self, line: int, written: str) -> None:
        for point in ".,":
            if point in written and point not in self._points:
                self._points[point] = line
                if len(self._points) == 2:
                    lines = " and ".join(f"line {at} has '{mark}'" for mark, at in self._points.items())
                    raise ScenarioError(
                        f"in the numbers, {lines}, so one of them may mark thousands",
                        hint="use one decimal point, and no other mark",
                    )
