"""Splits a file or a Python table into rows of cells. It finds the separator, and the row at which the table begins."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, islice
from numbers import Integral, Real
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ..diagnostics.errors import Place, ScenarioError, plural, report, suggest
from ..diagnostics.limits import TRACKS_SIZE
from ..diagnostics.monitor import Monitor
from ..files import shipped
from ..files.text import Source, from_file, is_file
from .values import is_number, moment, plain

Row = tuple[int, list[str]]  # The number of its first line, and its cells.
RowTest = Callable[[list[str]], bool]

_SEPARATORS = (";", "\t", ",", "|", " ")  # A decimal comma must not win against a semicolon.
_MAX_TITLE_ROWS = 30
_ROWS_BETWEEN_REPORTS = 20_000
_PYTHON_ROWS = "<rows>"
_MAY_HAVE_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# A polygon as well-known text (WKT), or as a geometry of GeoJSON.
_POLYGON = re.compile(r"""polygon *(z|m|zm)? *\(|["'](multi)?polygon["']""", re.IGNORECASE)
_POLYGON_SAMPLE = 20  # Rows.
_GEOJSON = re.compile(r'\s*[\[{].*?"type"\s*:\s*"(Feature|FeatureCollection|Polygon|MultiPolygon)"', re.DOTALL)
_NO_GEOJSON = "GeoJSON and its polygons are not read"
POLYGONS_HINT = (
    "bounding boxes may overlap where their polygons do not; "
    "the recipe 'Regions that are polygons' in docs/recipes.md makes a table of frames with shapely"
)


@dataclass
class Table:
    """Rows of cells. `first` is a header, or the first row of data. `rest` can be read only once."""

    name: str
    first: Row
    rest: Iterator[Row]
    notes: list[str] = field(default_factory=list)
    source: Source | None = None
    separator: str | None = None

    def peek(self, count: int) -> list[Row]:
        """Returns the next rows of `rest`, and leaves them in it."""
        rows = list(islice(self.rest, count))
        self.rest = chain(rows, self.rest)
        return rows

    def place(self, line: int | None = None, cell: str = "") -> Place:
        """Returns the place of a line, by default the header's. A cell that occurs once in it is underlined."""
        line = line or self.first[0]
        if self.source is None:
            return Place(self.name, line)
        text = next(islice(_lines(self.source.text), line - 1, None), "").removesuffix("\n")
        if cell and text.count(cell) == 1:
            return Place(self.name, line, text.index(cell) + 1, text, len(cell))
        return Place(self.name, line, 1, text, len(text))

    def note(self, message: str, line: int | None = None, hint: str | None = None, severity: str = "note") -> None:
        self.notes.append(report(severity, message, Place(self.name, line), hint))

    def column(self, wanted: str, headings: list[str]) -> int:
        """Returns the index of the column that the user has named by its heading, or by its number from 1."""
        width = max(len(headings), len(self.first[1]))
        if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted[:9]) <= width:
            return int(wanted) - 1
        if wanted in headings:
            return headings.index(wanted)
        folded = [heading.casefold() for heading in headings]
        if wanted.casefold() in folded:
            return folded.index(wanted.casefold())
        hint = suggest(wanted, headings, "columns") if headings else f"it has no header, so give a number up to {width}"
        raise ScenarioError(f"the table has no column '{wanted}'", self.place(), hint)


class RowsToSkip:
    """Recognises the rows that `--skip COLUMN=VALUE` hides. Letter case does not matter, and 1.0 is 1."""

    def __init__(self, table: Table, skip: Iterable[tuple[str, str]], column_of: Callable[[str], int]) -> None:
        self._table = table
        self._conditions = {f"{name}={value}": (column_of(name), plain(value).casefold()) for name, value in skip}
        self._unused = dict.fromkeys(self._conditions)
        self.columns = {column for column, _ in self._conditions.values()}

    def reason(self, cells: list[str]) -> str | None:
        """Returns a condition that the row meets, as the user wrote it, or None."""
        found = None
        for written, (column, value) in self._conditions.items():
            if plain(cells[column] if column < len(cells) else "").casefold() == value:
                self._unused.pop(written, None)
                found = found or written
        return found

    def warn_of_unused(self) -> None:
        for written in self._unused:
            self._table.note(f"no row has {written}, so none is skipped for that", severity="warning")


class DecimalMarks:
    """Watches the points and commas in numbers, because either may also stand between thousands."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._first_lines: dict[str, int] = {}  # For the point and for the comma.
        # A mark stops being doubted at the first number in which it can only be the decimal mark.
        self._doubted = {",", "."} if table.separator == ";" else {","}
        self._example: tuple[int, str] | None = None
        self._has_unmarked = False

    def see(self, line: int, cells: list[str], may_mix: bool = False) -> None:
        """Takes note of some numbers. Unless they `may_mix`, it raises an error once both marks have occurred."""
        written = "".join(cells)
        self._has_unmarked = self._has_unmarked or any(map(str.isdigit, cells))
        for mark in ".,":
            if mark not in written:
                continue
            if mark in self._doubted:
                marked = [cell for cell in cells if mark in cell]
                if all(map(_MAY_HAVE_THOUSANDS.fullmatch, marked)):
                    self._example = self._example or (line, marked[0])
                else:
                    self._doubted, self._example = set(), None
            if mark not in self._first_lines and not may_mix:
                self._first_lines[mark] = line
                if len(self._first_lines) == 2:
                    lines = " and ".join(f"line {at} has '{each}'" for each, at in self._first_lines.items())
                    message = f"in the numbers, {lines}, so one of them may mark thousands"
                    raise ScenarioError(message, hint="use one decimal point, and no other mark")

    def warn_of_thousands(self) -> None:
        """Warns if there are whole numbers, and all others look like 1,234."""
        if self._example and self._has_unmarked:
            line, cell = self._example
            hint = f"if it means {re.sub('[.,]', '', cell)}, save the file without marks between the thousands"
            self._table.note(f"'{cell}' is read as a number with three decimals", line, hint, "warning")


def line_of_a_polygon(table: Table) -> int | None:
    """Returns the line of the first polygon among the next rows of the table, or None."""
    return next((line for line, cells in table.peek(_POLYGON_SAMPLE) if any(map(_POLYGON.search, cells))), None)


def refuse_polygons(table: Table) -> None:
    """Raises an error if the table has polygons. Their bounding boxes would have other relations than they have."""
    if line := line_of_a_polygon(table):
        raise ScenarioError("polygons are not read", table.place(line), POLYGONS_HINT)


def table_of(given: object, monitor: Monitor, *can_begin: RowTest) -> Table:
    """Opens a path, the name of a shipped recording, or an iterable of rows.

    Each of `can_begin` says whether some cells are a header, or a row of data that needs none. What comes before such
    a row in a file is a title. A later test is tried only if no row passes the earlier ones.
    """
    if isinstance(given, str) and not is_file(Path(given)) and (example := shipped.recordings().get(given)):
        return _table_in(Source(example.name, from_file(example).text), monitor, can_begin)
    if isinstance(given, str | PathLike):
        return _table_in(from_file(fspath(given), TRACKS_SIZE), monitor, can_begin)
    numbered = ((number, list(map(_text, row))) for number, row in enumerate(_python_rows(given), 1))
    rows = _monitored(numbered, _PYTHON_ROWS, monitor)
    if (first := next(rows, None)) is None:
        raise ScenarioError("the table is empty", Place(_PYTHON_ROWS))
    return Table(_PYTHON_ROWS, first, rows)


def _monitored(rows: Iterable[Row], name: str, monitor: Monitor) -> Iterator[Row]:
    """Yields the rows that are not empty, reports the progress, and stops at the time limit."""
    for count, row in enumerate(rows):
        monitor.remaining()
        if count % _ROWS_BETWEEN_REPORTS == 0:
            monitor.activity = f"reading {name}: {count:,} rows"
        if any(row[1]):
            yield row


def _table_in(source: Source, monitor: Monitor, can_begin: Iterable[RowTest]) -> Table:
    if _GEOJSON.match(source.text):
        raise ScenarioError(_NO_GEOJSON, Place(source.name), POLYGONS_HINT)
    filled = (number for number, line in enumerate(_lines(source.text), 1) if re.search(r'[^\s,;|"]', line))
    if not (first_lines := list(islice(filled, _MAX_TITLE_ROWS))):
        raise ScenarioError("the file is empty", Place(source.name))
    heads = {
        separator: list(
            islice(_monitored(_split(source, separator, first_lines[0], []), source.name, monitor), _MAX_TITLE_ROWS)
        )
        for separator in _SEPARATORS
    }
    line, separator = _beginning(heads, can_begin)
    notes = list(source.warnings)
    if title := [number for number in first_lines if number < line]:
        message = f"the table begins here, after a title of {plural(len(title), 'line')}"
        notes.append(report("note", message, Place(source.name, line)))
    rows = _monitored(_split(source, separator, line, notes), source.name, monitor)
    return Table(source.name, next(rows), rows, notes, source, separator)


def _beginning(heads: Mapping[str, list[Row]], can_begin: Iterable[RowTest]) -> tuple[int, str]:
    """Returns the line at which the table begins, and its separator. `heads` has the first rows for each separator."""
    for test in can_begin:
        found = [(line, separator) for separator, rows in heads.items() for line, cells in rows if test(cells)]
        if found:
            line, separator = min(found, key=lambda each: each[0])
            return _header_above([row for row in heads[separator] if row[0] <= line]), separator
    widths = {separator: len(rows[0][1]) for separator, rows in heads.items() if rows}
    # Headings often hold spaces, so a space separates only where nothing else does.
    separator = max(widths, key=lambda each: (each != " " and widths[each] > 1, widths[each]))
    return heads[separator][0][0], separator


def _header_above(rows: list[Row]) -> int:
    """Returns the line of the last row or, if that holds numbers, of a header above it whose words we do not know.

    Such a header has as many cells as the data. Of several, it is the first of the fullest, because rows of units
    follow a header, and a spreadsheet pads a title with empty cells.
    """
    line, cells = rows[-1]
    if not moment(cells[0]) and sum(map(is_number, cells)) < 2:
        return line
    fullest = 2
    for line_above, cells_above in reversed(rows[:-1]):
        if len(cells_above) > len(cells) or any(cells[len(cells_above) :]):
            break
        if (filled := len(list(filter(None, cells_above)))) >= fullest:
            line, fullest = line_above, filled
    return line


def _split(source: Source, separator: str, line: int, notes: list[str]) -> Iterator[Row]:
    """Yields the rows from a line on, as RFC 4180 defines them: a cell in quotes may hold line breaks.

    A row that breaks the rules of quoting ends with its line, so that a stray quote cannot swallow the rows after it.
    """
    text, said = source.text, set[str]()

    def note_once(message: str) -> None:
        if message not in said:
            said.add(message)
            notes.append(report("note", message, Place(source.name, line)))

    def lines_from(offset: int) -> Iterator[str]:
        lines = _lines(text, offset)
        return (" ".join(each.split()) + "\n" for each in lines) if separator == " " else lines

    offset = sum(map(len, islice(_lines(text), line - 1)))
    while True:
        start = line
        reader = csv.reader(lines_from(offset), delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in reader:
                if start + reader.line_num > line + 1:
                    note_once("a cell in quotes holds a line break, so this row goes on in the next line")
                yield line, list(map(str.strip, cells))
                line = start + reader.line_num
            return
        except csv.Error:
            offset += sum(map(len, islice(_lines(text, offset), line - start)))
        faulty = next(lines_from(offset))
        if faulty.count('"') % 2:
            note_once("a quote is not closed, so this row is taken to end with its line")
        try:
            cells = next(csv.reader([faulty], delimiter=separator, skipinitialspace=True))
        except csv.Error:  # A cell is longer than the module allows.
            cells = faulty.split(separator)
        yield line, list(map(str.strip, cells))
        offset, line = offset + len(next(_lines(text, offset))), line + 1


def _lines(text: str, start: int = 0) -> Iterator[str]:
    """Yields the lines with their line breaks. A list of them would take several times the memory of the text."""
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _python_rows(given: Any) -> Iterator[Iterable[object]]:
    """Yields the cells of each row of a Python table. Mappings and pandas tables first give their headings."""
    if hasattr(given, "itertuples") and hasattr(given, "columns"):
        given = _pandas_rows(given)
    if isinstance(given, Mapping) and "features" in given:
        raise ScenarioError(_NO_GEOJSON, Place(_PYTHON_ROWS), POLYGONS_HINT)
    if not isinstance(given, Iterable) or isinstance(given, bytes | Mapping):
        raise TypeError(f"observations must be a path or an iterable of rows, not {type(given).__name__}")
    headings: list[object] = []
    for row in given:
        row = row._asdict() if hasattr(row, "_asdict") else row
        if isinstance(row, str) or not isinstance(row, Iterable):
            raise TypeError(f"a row must be a mapping or a sequence of cells, not {type(row).__name__}")
        if not isinstance(row, Mapping):
            yield row
            continue
        if not headings:
            headings = list(row)
            if not _are_positions(headings):
                yield headings
        if extra := [key for key in row if key not in headings] if row.keys() - set(headings) else ():
            raise ScenarioError(f"a row has the key '{extra[0]}', which the first row lacks", Place(_PYTHON_ROWS))
        yield [row.get(heading) for heading in headings]


def _are_positions(labels: Iterable[object]) -> bool:
    """Returns whether the labels of some columns are mere numbers, as pandas gives them to rows without a header."""
    return all(isinstance(label, Integral) for label in labels)


def _pandas_rows(frame: Any) -> Iterator[Iterable[object]]:
    """Yields the headings of a DataFrame, if it has any, and then its rows.

    Each named level of its index is a column too. Those come last, so that the other columns keep their numbers,
    except where the layout depends on the order: in rows without a header, and in `frame, key, value`.
    """
    own, has_header = list(frame.columns), not _are_positions(frame.columns)
    levels = [name for name in frame.index.names if name is not None and name not in own]
    columns = [(label, frame.iloc[:, at]) for at, label in enumerate(own)]
    index = [(name, frame.index.get_level_values(name)) for name in levels]
    columns = index + columns if own == ["key", "value"] else columns + index
    if has_header:
        yield [label for label, _ in columns]
    elif levels and _are_positions(levels):
        columns.sort(key=lambda column: column[0])
    yield from zip(*(cells for _, cells in columns), strict=True)


def _text(cell: object) -> str:
    """Returns a cell as a file would hold it. None, NaN, and pandas' NA and NaT are empty."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType") or (isinstance(cell, Real) and cell != cell):
        return ""
    return str(cell).lower() if isinstance(cell, bool) else str(cell).strip()
