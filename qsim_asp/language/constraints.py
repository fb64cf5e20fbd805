"""Reads the sections that hold formulas, each with its label."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ..diagnostics.errors import Mistakes, ScenarioError
from ..diagnostics.limits import EXPANSION
from ..files import yaml_document, yaml_nodes
from ..files.yaml_nodes import Node, Scalar
from .formulas import Formula, Step, measure
from .includes import Files
from .parser import KEYWORDS, FaultyUseError, parse
from .scanner import Scanner
from .scenario import Constraint, Section
from .scope import Vocabulary

_POSSIBLY = re.compile(r"\s*possibly\b", re.IGNORECASE)
_CUT_QUANTIFIER = re.compile(
    r"(\bforall\s|\bexists\s|[∀∃])\s*\w+(\s*,\s*\w+)*\s*(\bin\b|∈)\s*(\w+|\{.*\})$", re.IGNORECASE
)


def read_constraints(files: Files, vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    return _read(files, {str(section): section for section in Section}, vocabulary, mistakes)


def law_of_actions(files: Files, vocabulary: Vocabulary) -> list[Constraint]:
    """Returns the transition which says that each step is one that the actions allow, if there are any actions."""
    if not vocabulary.actions:
        return []
    law = Step(tuple(vocabulary.actions.values()))
    place = law.actions[0].places[0]
    if measure(law)[0] > EXPANSION.value:
        raise EXPANSION.exceeded("the list of actions", place)
    return [
        Constraint(Section.TRANSITIONS, "every step and change needs an action", law, place, files.elsewhere(place))
    ]


def read_properties(files: Files, vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    """Yields the properties. They get the section `trajectory`, since both are evaluated at stage 0."""
    return _read(files, {"properties": Section.TRAJECTORY}, vocabulary, mistakes)


def parse_property(text: Scalar, vocabulary: Vocabulary) -> tuple[Formula, bool]:
    """Returns the formula of a property, and whether `possibly` stands before it.

    If the user has given something the name `possibly`, and the text can be read so, it is.
    """
    try:
        return parse(text, vocabulary), False
    except ScenarioError:
        if (word := _POSSIBLY.match(text.value)) is None:
            raise
    return parse(text, vocabulary, start=word.end()), True


def _read(files: Files, keys: dict[str, Section], vocabulary: Vocabulary, mistakes: Mistakes) -> Iterator[Constraint]:
    size, most = 0, EXPANSION.value
    labels: dict[str, Scalar] = {}
    for key, section in keys.items():
        for label, node in (each for written in files.nodes(key) for each in _labelled(written)):
            with mistakes.noted(), suppress(FaultyUseError):
                if label and labels.setdefault(label.value, label).source is not label.source:
                    raise yaml_nodes.repeated_key(label, labels[label.value])
                if label and _CUT_QUANTIFIER.search(label.value) and not label.style:
                    raise ScenarioError("this quantifier was read as a label", label.place(), yaml_document.COLON_HINT)
                if label and not label.style and _ends_in_operator(label):
                    hint = "an operator takes no colon; if you do mean a label, put it in quotes"
                    raise ScenarioError(f"'{label.value}' was read as a label", label.place(), hint)
                text = yaml_nodes.scalar(node, "a formula")
                formula, is_possibly = (
                    parse_property(text, vocabulary) if key == "properties" else (parse(text, vocabulary), False)
                )
                size += measure(formula)[0]
                title, place = " ".join((label or text).value.split()), (label or text).place()
                yield Constraint(section, title, formula, place, files.elsewhere(place), is_possibly)
            if size > most:
                raise EXPANSION.exceeded("the scenario", node.place())


def _ends_in_operator(label: Scalar) -> bool:
    """Returns whether a label is really the beginning of a formula, which YAML has split at a stray colon.

    Examples are `eventually: f` and `Q[a, b] = r ->: f`. Taking those for labels would change the meaning.
    """
    scanner, kinds = Scanner(label), []
    while scanner.kind:
        kinds.append(scanner.kind)
        scanner.advance()
    operators = {*KEYWORDS, "->", "<->"}
    return bool(kinds) and kinds[-1] in operators and ("[" in kinds or operators.issuperset(kinds))


def _labelled(node: Node, label: Scalar | None = None) -> Iterator[tuple[Scalar | None, Node]]:
    """Yields each formula of a section with its label, or with None.

    The label of a list goes to every formula in it.
    """
    if isinstance(node, yaml_nodes.Sequence):
        for item in node.items:
            yield from _labelled(item, label)
    elif isinstance(node, yaml_nodes.Mapping) and label is None:
        for key, value in node.items:
            yield from _labelled(value, key)
    elif label or not yaml_nodes.is_empty(node):
        yield label, node
