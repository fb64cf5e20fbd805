"""Calculi in the format of the GQR reasoner: a `.spec` that names a converse file and a composition table."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..diagnostics.errors import Mistakes, Place, ScenarioError, suggest
from ..diagnostics.limits import CALCULUS_SIZE, RELATIONS
from ..files.text import Source, from_file
from ..files.yaml_nodes import Scalar
from .calculus import Calculus, check_spelling, mask_of, with_converses

_KEYS = ("comp_table_file", "converse_file", "identity", "calculus_size", "weights")
_WORD = re.compile(r"[^\s:()]+")
_CONVERSE = re.compile(r"\s*[^\s:()]+\s*::\s*([^\s:()]+|\(\s*[^\s:()][^:()]*\))\s*")
_CELL = re.compile(r"\s*[^\s:()]+\s*:\s*[^\s:()]+\s*::\s*\([^:()]*\)\s*")


def significant_lines(source: Source) -> Iterator[tuple[int, str]]:
    """Yields each line that is neither blank nor a comment, with its number from 0."""
    for number, line in enumerate(source.lines):
        if line.strip() and not line.lstrip().startswith("#"):
            yield number, line


def read_spec(source: Source) -> Calculus:
    settings = _settings(source)

    def file(key: str) -> Source:
        path = Path(source.name).parent / settings[key].value.replace("\\", "/")
        return from_file(path, CALCULUS_SIZE, mentioned=settings[key].place())

    converses = _rows(file("converse_file"), _CONVERSE, "r :: s")
    index: dict[str, int] = {}
    for word, *_ in converses:
        if word.value in index:
            raise ScenarioError(f"'{word.value}' has a converse already", word.place())
        index[check_spelling(word.value, word.place)] = len(index)
    if len(index) > RELATIONS.value:
        raise RELATIONS.exceeded("the calculus", Place(source.name))
    if (size := settings.get("calculus_size")) and size.value != str(len(index)):
        raise ScenarioError(f"the converse file has {len(index)} relations, not {size.value}", size.place())
    calculus = Calculus(
        name=Path(source.name).stem,
        description="",
        relations=tuple(index),
        spellings=((),) * len(index),
        identity=_relation(settings["identity"], index) if "identity" in settings else None,
        converse=(),
        composition=_composition(file("comp_table_file"), index),
        neighbours=None,
    )
    return with_converses(calculus, [mask_of(_relation(word, index) for word in words) for _, *words in converses])


def _settings(source: Source) -> dict[str, Scalar]:
    settings: dict[str, Scalar] = {}
    for number, line in significant_lines(source):
        key, *rest = line.split(maxsplit=1)
        place = source.place(number, line.index(key), len(key))
        if key.casefold() not in _KEYS:
            raise ScenarioError(f"unknown key '{key}'", place, suggest(key, _KEYS, "keys"))
        if not rest or key.casefold() in settings:
            raise ScenarioError(f"'{key}' needs exactly one value", place)
        settings[key.casefold()] = Scalar(source, number, line.rindex(rest[0]), rest[0].strip())
    if missing := [key for key in _KEYS[:2] if key not in settings]:
        raise ScenarioError(f"the calculus has no '{missing[0]}'", Place(source.name))
    return settings


def _rows(source: Source, form: re.Pattern[str], example: str) -> list[list[Scalar]]:
    rows = []
    for number, line in significant_lines(source):
        if not form.fullmatch(line):
            raise ScenarioError(f"expected a line of the form '{example}'", source.place(number, 0, len(line)))
        rows.append([Scalar(source, number, match.start(), match[0]) for match in _WORD.finditer(line)])
    return rows


def _relation(word: Scalar, index: dict[str, int]) -> int:
    if word.value not in index:
        raise ScenarioError(f"unknown relation '{word.value}'", word.place(), suggest(word.value, index, "relations"))
    return index[word.value]


def _composition(source: Source, index: dict[str, int]) -> tuple[tuple[int, ...], ...]:
    cells: dict[tuple[int, int], int] = {}
    mistakes = Mistakes()
    for row in _rows(source, _CELL, "r : s :: ( t u )"):
        with mistakes.noted():
            first, second, *results = (_relation(word, index) for word in row)
            if cells.setdefault((first, second), mask_of(results)) != mask_of(results):
                raise ScenarioError(f"the cell {row[0].value} : {row[1].value} has another value above", row[0].place())
    mistakes.raise_any()
    if missing := [f"{a} : {b}" for a, r in index.items() for b, s in index.items() if (r, s) not in cells]:
        raise ScenarioError(
            f"the table has no cell {missing[0]}", Place(source.name), "give every cell, even an empty one"
        )
    return tuple(tuple(cells[r, s] for s in index.values()) for r in index.values())
