"""Reads the section `tables`."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import product
from math import prod

from ..diagnostics.errors import Mistakes, ScenarioError, plural, report, suggest
from ..files import yaml_nodes
from ..files.yaml_nodes import NAME, Node, Scalar, matching
from . import ranges
from .declarations import head_of, value_name
from .entries import BOOLEAN, Table
from .includes import Files
from .objects import Roster, with_ranges
from .signature import Signature

Indices = tuple[str, ...]


def read_tables(files: Files, signature: Signature, roster: Roster, warnings: list[str]) -> dict[str, Table]:
    """Returns the tables of all the files, by their names, and adds to the `warnings`."""
    tables: dict[str, Table] = {}
    mistakes = Mistakes()
    for key, node in files.entries("tables", "tables, each as 'name[group]: contents'"):
        with mistakes.noted():
            name, words = head_of(key, "a table", "'capacity[jugs]'")
            if not words:
                hint = f"write '{name.value}[group]', or put a single number under 'parameters:'"
                raise ScenarioError("a table needs an index", key.place(), hint)
            if name.value in tables or name.value in signature.owners:
                raise ScenarioError(f"the name '{name.value}' is taken", name.place(), "give the table another name")
            reader = _TableReader(name.value, words, signature, roster)
            tables[name.value] = reader.table(node)
            warnings += reader.likely_misspellings(files)
    mistakes.raise_any()
    return tables


class _TableReader:
    """Reads the contents of one table."""

    def __init__(self, name: str, words: list[Scalar], signature: Signature, roster: Roster) -> None:
        self.name, self.signature, self.roster = name, signature, roster
        self.groups = tuple(map(self._index_set, words))
        self._declared: Collection[str] = ()  # The objects or the values, if some cell holds one of them.
        self._other_words: list[Scalar] = []

    def likely_misspellings(self, files: Files) -> Iterator[str]:
        """Yields a warning for each word that stands among objects or values, and occurs nowhere else."""
        if self._declared and self._other_words:
            uses = Counter(word for file in files.files for word in re.findall(NAME, file.source.text))
            for word in (word for word in self._other_words if uses[word.value] == 1):
                message = f"'{word.value}' is neither an object nor a value of a variable, and occurs only here"
                yield report("warning", message, word.place(), suggest(word.value, self._declared, "names here"))

    def _index_set(self, word: Scalar) -> tuple[str, ...]:
        """Returns the members of a group or a range, the values of a variable, or the words between braces."""
        if word.value.startswith("{") and word.value.endswith("}"):
            items = yaml_nodes.words(word.part(1, word.value[1:-1]), "an index")
            names = map(value_name, with_ranges(items, self.roster.parameters, self.roster.counter))
            return tuple(dict.fromkeys((matching(name, self.signature.objects) or [name])[0] for name in names))
        variable = next((each for each in self.signature.variables if each.name == word.value), None)
        is_group = self.roster.group(word.value) is not None
        return variable.values if variable and not is_group else self.roster.indices(word)

    def table(self, node: Node) -> Table:
        is_set = isinstance(node, yaml_nodes.Mapping) and all(yaml_nodes.is_empty(value) for _, value in node.items)
        if is_set or not isinstance(node, yaml_nodes.Mapping):
            rows = node.items if isinstance(node, yaml_nodes.Sequence) else yaml_nodes.words(node, "a tuple")
            true = {indices: "true" for row in rows for indices in self._tuples(row)}
            return Table(self.name, self.groups, BOOLEAN, true, default="false")
        cells: dict[Indices, str] = {}
        first_cells: dict[str, Scalar] = {}
        for indices, word in self._cells(node, ()):
            if indices in cells:
                raise ScenarioError(f"{self.name}[{', '.join(indices)}] is given twice", word.place())
            cells[indices] = self._value(word)
            first_cells.setdefault(cells[indices], word)
        values = tuple(first_cells)
        words = tuple((value, cell.place()) for value, cell in first_cells.items() if not ranges.is_integer(value))
        return Table(self.name, self.groups, BOOLEAN if {*values} <= {*BOOLEAN} else values, cells, words=words)

    def _tuples(self, row: Node) -> Iterator[Indices]:
        words = yaml_nodes.words(row, "an index")
        if len(words) != len(self.groups):
            message = f"{self.name} takes {plural(len(self.groups), 'index', 'indices')}, not {len(words)}"
            raise ScenarioError(message, row.place(), "list the tuples as [[a, b], [b, c]], or give values as {a: 1}")
        members = [self._members(word, position) for position, word in enumerate(words)]
        self.roster.counter.add(prod(map(len, members)), row.place)
        return product(*members)

    def _cells(self, node: Node, indices: Indices) -> Iterator[tuple[Indices, Scalar]]:
        """Yields the cells that nested mappings give, below the indices that the outer ones have given."""
        self.roster.counter.add(1, node.place)
        if len(indices) == len(self.groups):
            yield indices, yaml_nodes.scalar(node, "a value")
            return
        if not isinstance(node, yaml_nodes.Mapping):
            message = f"{self.name} takes {len(self.groups)} indices, so a mapping must stand here"
            raise ScenarioError(message, node.place(), "nest them, as in {a: {b: 1, c: 2}}")
        for key, inner in node.items:
            for index in self._members(key, len(indices)):
                yield from self._cells(inner, (*indices, index))

    def _members(self, word: Scalar, position: int) -> list[str]:
        """Returns the indices that a word stands for: itself, or the members of a range or a group."""
        allowed, roster = self.groups[position], self.roster
        names = [each.value for each in with_ranges([word], roster.parameters, roster.counter)]
        if not matching(word.value, allowed):
            names = list(roster.group(word.value) or [str(roster.parameters.get(name, name)) for name in names])
        names = [ranges.as_spelt_in(allowed, name) for name in names]
        for name in names:
            if len(matching(name, allowed)) != 1:
                hint = suggest(name, allowed, "indices that it takes there")
                raise ScenarioError(f"{self.name} has no entry for '{name}'", word.place(), hint)
        return [matching(name, allowed)[0] for name in names]

    def _value(self, word: Scalar) -> str:
        """Returns the name of a value: an object, a value of a variable, a number, or any other word."""
        text, parameters = word.value.strip(), self.roster.parameters
        values = dict.fromkeys(value for variable in self.signature.variables for value in variable.values)
        for names in (self.signature.objects, values, BOOLEAN):
            if len(fits := matching(text, names)) == 1 and (text in names or text not in parameters):
                if names is not BOOLEAN and not ranges.is_integer(fits[0]):
                    self._declared = names
                return fits[0]
        if text in parameters or re.fullmatch(r"-?\w+( *[-+*] *\w+)+", text):
            return str(ranges.constant(text, parameters, word.place))
        if not ranges.is_integer(text):
            self._other_words.append(word)
        return value_name(word)
