"""A file or a Python table as rows of cells. It finds the separator, and the row at which the table begins."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice
from os import PathLike, fspath
from pathlib import Path
from typing import Any, NamedTuple

from ..sources import shipped
from ..sources.errors import Place, ScenarioError, plural, report
from ..sources.limits import TRACKS_SIZE
from ..sources.text import Source, from_file, is_file
from .numbers import is_number

Row = tuple[int, list[str]]  # The number of its line, and its cells.
_SEPARATORS = (";", "\t", ",", "|", " ")  # A decimal comma must not win against a semicolon.
_MOST_TITLE_LINES = 30


class Table(NamedTuple):
    """`first` is a header, or the first row of data. `rest` can be read once."""

    name: str
    first: Row
    rest: Iterator[Row]
    notes: list[str]
    source: Source | None = None

    def place(self, line: int) -> Place:
        if self.source is None:
            return Place(self.name, line)
        text = next(islice(_lines(self.source.text), line - 1, None), "")
        return Place(self.name, line, 1, text, len(text))


def table_of(given: object, can_begin: Callable[[list[str]], bool]) -> Table:
    """`can_begin` says whether some cells are a header, or a row of data that needs none."""
    if isinstance(given, str) and not is_file(Path(given)) and (example := shipped.recordings().get(given)):
        return _from_a_file(Source(example.name, from_file(example).text), can_begin)
    if isinstance(given, str | PathLike):
        return _from_a_file(from_file(fspath(given), TRACKS_SIZE), can_begin)
    rows = ((number, cells) for number, row in enumerate(_in_python(given), 1) if any(cells := list(map(_text, row))))
    if (first := next(rows, None)) is None:
        raise ScenarioError("the table is empty", Place("<rows>"))
    return Table("<rows>", first, rows, [])


def _from_a_file(source: Source, can_begin: Callable[[list[str]], bool]) -> Table:
    head = list(
        islice(((n, line) for n, line in enumerate(_lines(source.text), 1) if line.strip(" ,;\t")), _MOST_TITLE_LINES)
    )
    if not head:
        raise ScenarioError("the file is empty", Place(source.name))
    starts = (
        (index, each) for index, (_, line) in enumerate(head) for each in _SEPARATORS if can_begin(_cells(line, each))
    )
    index, separator = next(starts, (0, max(_SEPARATORS, key=head[0][1].count)))
    # Above data without a header, a line with as many cells is a header that we do not know.
    width = len(_cells(head[index][1], separator))
    if (
        index > 0
        and len(_cells(head[index - 1][1], separator)) == width
        and is_number(_cells(head[index][1], separator)[0])
    ):
        index -= 1
    notes = list(source.warnings)
    if index > 0:
        message = f"the table begins here, after a title of {plural(index, 'line')}"
        notes.append(report("note", message, Place(source.name, head[index][0])))
    numbered = islice(enumerate(_lines(source.text), 1), head[index][0] - 1, None)
    rows = ((number, cells) for number, line in numbered if any(cells := _cells(line, separator)))
    return Table(source.name, next(rows), rows, notes, source)


def _lines(text: str) -> Iterator[str]:
    """One at a time: a list of them would take several times the memory of the text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) % (len(text) + 1)
        yield text[start:end]
        start = end + 1


def _cells(line: str, separator: str) -> list[str]:
    if separator == " " and '"' not in line:
        return line.split()
    cells = line.split(separator)
    if '"' in line:
        with suppress(csv.Error):  # A quote that is never closed.
            cells = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _in_python(given: Any) -> Iterator[Iterable[object]]:
    """The rows, the first of which may be a header. To iterate over a table of pandas gives only its headings."""
    if hasattr(given, "itertuples") and hasattr(given, "columns"):
        given = chain([given.columns], map(tuple, given.itertuples(index=False)))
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
            yield (headings := list(row))
        if extra := [key for key in row if key not in headings] if row.keys() - set(headings) else ():
            raise ScenarioError(f"a row has the key '{extra[0]}', which the first row lacks", Place("<rows>"))
        yield [row.get(heading) for heading in headings]


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).lower() if isinstance(cell, bool) else str(cell).strip()
