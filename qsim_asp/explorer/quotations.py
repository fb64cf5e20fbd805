"""Finds the lines of a scenario's files that make up a rule or an action, and the definitions that it uses."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from ..diagnostics.errors import Place
from ..files import yaml_document, yaml_nodes
from ..files.yaml_nodes import Node, Scalar
from ..language.formulas import Call, Invoked, Part, Step, subformulas
from ..language.scanner import Scanner
from .editions import Edition


class Quotation(NamedTuple):
    """The lines from `first` to `last`, which count from 1, of the edition's source with this number."""

    source: int
    first: int
    last: int


class Quotations:
    """Quotes from one edition of a scenario."""

    def __init__(self, edition: Edition) -> None:
        self._scenario, self._sources = edition.scenario, edition.sources

    def of(self, file: str | None, line: int | None) -> list[Quotation]:
        """Returns all that begins on a line, and then the definitions that it uses. No file means the main one."""
        names = list(self._sources)
        name = file or names[0]
        if line is None or name not in names:
            return []
        number = names.index(name)
        whole = self._extents.get((number, line), Quotation(number, line, line))
        parts = (part for place, part in self._written() if (place.file, place.line) == (name, line))
        used = (inner for part in parts for inner in subformulas(part) if isinstance(inner, Call | Invoked))
        return list(dict.fromkeys([whole, *(self._definitions[each.definition.name] for each in used)]))

    @cached_property
    def _roots(self) -> list[Node]:
        return [yaml_document.parse(source) for source in self._sources.values()]

    @cached_property
    def _extents(self) -> Mapping[tuple[int, int | None], Quotation]:
        """For a source and a line, the outermost thing that is known by that line."""
        found: dict[tuple[int, int | None], Quotation] = {}
        for number, root in enumerate(self._roots):
            for line, span in _spans(root, number):
                found.setdefault((number, line), span)
        return found

    @cached_property
    def _definitions(self) -> Mapping[str, Quotation]:
        found = {}
        for number, root in enumerate(self._roots):
            for section, node in yaml_nodes.entries(root, "keys"):
                if section.value.strip().casefold() == "define":
                    for key, body in yaml_nodes.entries(node, "definitions"):
                        found[Scanner(key).text] = Quotation(number, key.line + 1, _last_line(body))
        return found

    def _written(self) -> Iterator[tuple[Place, Part]]:
        """Yields each formula and term of the constraints and the actions, with each place that stands for it."""
        yield from ((c.place, c.formula) for c in self._scenario.constraints if not isinstance(c.formula, Step))
        for action in self._scenario.actions:
            name, when, then = action.places
            yield from ((name, part) for part in action.parts())
            yield from ((when, action.when), (then, action.then))


def _spans(node: Node, source: int) -> Iterator[tuple[int | None, Quotation]]:
    """Yields the line by which each key and each value is known, with all the lines that belong to it."""
    if isinstance(node, Scalar):
        yield node.place().line, Quotation(source, node.line + 1, _last_line(node))
    elif isinstance(node, yaml_nodes.Sequence):
        yield from (span for item in node.items for span in _spans(item, source))
    else:
        for key, value in node.items:
            whole = Quotation(source, key.line + 1, max(key.line + 1, _last_line(value)))
            yield whole.first, whole
            if key.value.casefold() in ("when", "then"):  # These are known by the line of their value.
                yield value.place().line, whole
            yield from _spans(value, source)


def _last_line(node: Node) -> int:
    if isinstance(node, Scalar):
        return node.place(len(node.value)).line or 0
    if not node.items:
        return node.place().line or 0
    return _last_line(node.items[-1] if isinstance(node, yaml_nodes.Sequence) else node.items[-1][1])
