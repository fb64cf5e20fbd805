"""Reads the sections that hold formulas, each with its label."""

import re
from collections.abc import Iterator

from ..sources import document, nodes
from ..sources.errors import Mistakes, ScenarioError
from ..sources.limits import EXPANSION
from ..sources.nodes import Node, Scalar
from .formulas import measure
from .includes import Files
from .parser import KEYWORDS, parse
from .scanner import Scanner
from .scenario import Constraint, Section
from .scope import Vocabulary

_CUT_QUANTIFIER = re.compile(
    r"(\bforall\s|\bexists\s|[∀∃])\s*\w+(\s*,\s*\w+)*\s*(\bin\b|∈)\s*(\w+|\{.*\})$", re.IGNORECASE
)


def read_constraints(files: Files, vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    return _read(files, {str(section): section for section in Section}, vocabulary, mistakes)


def read_properties(files: Files, vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    """Like a trajectory, a property is evaluated at stage 0."""
    return _read(files, {"properties": Section.TRAJECTORY}, vocabulary, mistakes)


def _read(files: Files, keys: dict[str, Section], vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    size, most = 0, EXPANSION.value
    labels: dict[str, Scalar] = {}
    for key, section in keys.items():
        for label, node in (each for written in files.nodes(key) for each in _labelled(written)):
            with mistakes.noted():
                if label and labels.setdefault(label.value, label).source is not label.source:
                    raise nodes.repeated_key(label, labels[label.value])
                if label and _CUT_QUANTIFIER.search(label.value) and not label.style:
                    raise ScenarioError("this quantifier was read as a label", label.place(), document.COLON_HINT)
                if label and not label.style and _ends_in_operator(label):
                    hint = "an operator takes no colon; if you do mean a label, put it in quotes"
                    raise ScenarioError(f"'{label.value}' was read as a label", label.place(), hint)
                text = nodes.scalar(node, "a formula")
                formula = parse(text, vocabulary)
                size += measure(formula)[0]
                title, place = " ".join((label or text).value.split()), (label or text).place()
                yield Constraint(section, title, formula, place, files.elsewhere(place))
            if size > most:
                raise EXPANSION.exceeded("the scenario", node.place())


def _ends_in_operator(label: Scalar) -> bool:
    """As in `eventually: f` or `Q[a, b] = r ->: f`, where ignoring the label would change the meaning."""
    scanner, kinds = Scanner(label), []
    while scanner.kind:
        kinds.append(scanner.kind)
        scanner.advance()
    operators = {*KEYWORDS, "->", "<->"}
    return bool(kinds) and kinds[-1] in operators and ("[" in kinds or operators.issuperset(kinds))


def _labelled(node: Node, label: Scalar | None = None) -> Iterator[tuple[Scalar | None, Node]]:
    """The formulas of a section. Each one of a labelled list carries the label."""
    if isinstance(node, nodes.Sequence):
        for item in node.items:
            yield from _labelled(item, label)
    elif isinstance(node, nodes.Mapping) and label is None:
        for key, value in node.items:
            yield from _labelled(value, key)
    elif label or not nodes.is_empty(node):
        yield label, node
