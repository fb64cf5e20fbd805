"""Reads the constraints: the sections that hold formulas, and the rules of motion under `fixed` and `changes`."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ..diagnostics.errors import Mistakes, ScenarioError, suggest
from ..diagnostics.limits import EXPANSION
from ..files import yaml_document, yaml_nodes
from ..files.yaml_nodes import Node, Scalar
from .formulas import Formula, Step, measure
from .includes import Files
from .objects import Roster
from .parser import KEYWORDS, FaultyUseError, parse
from .scanner import Scanner
from .scenario import Constraint, Motion, Section
from .scope import Vocabulary
from .signature import Signature

_CHANGES = ("any", "one", "continuous")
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


def read_fixed(files: Files, roster: Roster) -> list[Motion]:
    objects: set[str] = set()
    for node in files.nodes("fixed"):
        words = yaml_nodes.words(node, "a group or an object")
        # A single name means a group if there is one, since fixing one object alone would have no effect.
        group = roster.group(words[0].value) if len(words) == 1 else None
        objects.update(roster.members(words) if group is None else group)
    if not (words := files.words("fixed", "a group or an object")):
        return []
    label, place = "fixed: " + ", ".join(word.value for word in words), files.nodes("fixed")[-1].place()
    return [Motion("fixed", label, place, frozenset(objects), files.elsewhere(place))]


def read_changes(files: Files, signature: Signature) -> list[Motion]:
    given = [yaml_nodes.scalar(node, "text") for node in files.nodes("changes") if not yaml_nodes.is_empty(node)]
    if given[1:]:
        hint = f"it is also on {yaml_nodes.line_of(given[0], given[1])}"
        raise ScenarioError("'changes' appears twice", given[1].place(), hint)
    rule = given[0].value.strip().casefold() if given else "any"
    if rule == "any":
        return []
    place = given[0].place()
    if rule not in _CHANGES:
        raise ScenarioError(f"unknown rule of motion '{rule}'", place, suggest(rule, _CHANGES, "rules"))
    for array in signature.arrays:
        if rule == "continuous" and array.calculus.ranks is None:
            raise ScenarioError(f"{array.calculus.name} has no ranks", place, "add 'ranks:' to its file")
    return [Motion(rule, f"changes: {rule}", place, included_from=files.elsewhere(place))]
