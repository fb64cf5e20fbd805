"""Reads YAML into nodes, and explains the ways in which YAML mistakes a formula.

The tree is built from the parser's events. PyYAML's own loaders would turn `no` into False, drop a repeated key,
swallow a leading `!` as a tag, and recurse without bound.
"""

import re
from typing import Any, NamedTuple

import yaml

from ..diagnostics.errors import Place, ScenarioError
from ..diagnostics.limits import YAML_NODES
from .text import Source
from .yaml_nodes import Mapping, Node, Scalar, Sequence, is_empty, without_duplicates

COLON_HINT = "YAML reads ': ' as the end of a key; after a quantifier write a full stop, as in 'forall x in G. f'"
BRACKETS_HINT = "inside [ ] or { }, YAML splits a formula; quote it, or give it a line of its own after '- '"
_NEGATION_HINT = "YAML reads a leading ! as a tag; write 'not', or put the formula in quotes"

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST = 20  # Levels of lists and mappings. No valid file nests nearly so deep.
_CURLY_QUOTED = "[“„](.*)[”“]|[‘‚](.*)[’‘]"
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class _Open(NamedTuple):
    """A list or mapping whose end has not been read yet."""

    event: Any
    nodes_before: int
    items: list[Node]


def parse(source: Source, most_nodes: int = 0) -> Node:
    """Returns the root of the one YAML document in the source. `most_nodes` can raise the limit on its nodes."""
    if bad := _UNPRINTABLE.search(source.text):
        place = source.place_at(bad.start())
        raise ScenarioError(
            f"the character U+{ord(bad[0]):04X} is not text", place, "remove it; save the file as UTF-8"
        )
    try:
        documents = [node for node in _documents(source, most_nodes) if not is_empty(node)]
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(source, error) from None
    except (yaml.YAMLError, ValueError) as error:
        raise ScenarioError(f"this is not YAML: {error}", Place(source.name)) from None
    if not documents:
        raise ScenarioError("the file is empty", Place(source.name))
    if documents[1:]:
        raise ScenarioError("a second document begins here", documents[1].place(), "remove the '---' above it")
    return documents[0]


def _without_tabs(text: str) -> str:
    """Returns the text with a space for each tab, since YAML forbids indenting with tabs.

    If some lines are indented with spaces as well, the width of a tab would be a guess, and the text stays as it is.
    """
    if "\t" not in text:
        return text
    indents = "".join(re.findall(r"^[ \t]+(?=[^\s#])", text, re.MULTILINE))
    if " " in indents and "\t" in indents:
        return text
    return text.replace("\t", " ")


def _documents(source: Source, most_nodes: int) -> list[Node]:
    """Returns the root of each document. An alias counts towards the limit with the size of what it stands for."""
    stack = [_Open(None, 0, [])]
    anchors: dict[str, tuple[Node, int]] = {}
    nodes, most = 0, max(most_nodes, YAML_NODES.value)
    event: Any
    for event in yaml.parse(_without_tabs(source.text), Loader=_LOADER):
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            raise ScenarioError("unexpected '!'", _place(source, event), _NEGATION_HINT)
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node, size = _scalar(source, event, stack[-1]), 1 + len(event.value) // 100
            nodes += size
        elif isinstance(event, yaml.CollectionStartEvent):
            if len(stack) > _DEEPEST:
                raise ScenarioError("lists and mappings nest too deeply here", _place(source, event))
            stack.append(_Open(event, nodes, []))
            nodes += 1
            continue
        elif isinstance(event, yaml.CollectionEndEvent):
            closed = stack.pop()
            node, size, event = _collection(source, closed), nodes - closed.nodes_before, closed.event
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise ScenarioError(f"no anchor '&{event.anchor}' is complete before this", _place(source, event))
            node, size = anchors[event.anchor]
            nodes += size
        else:
            continue
        if nodes > most:
            raise YAML_NODES.exceeded("the file", _place(source, event))
        if event.anchor:
            anchors[event.anchor] = node, size
        stack[-1].items.append(node)
    return stack[0].items


def _place(source: Source, event: Any) -> Place:
    return source.place(event.start_mark.line, event.start_mark.column)


def _scalar(source: Source, event: Any, parent: _Open) -> Scalar:
    value, style = event.value, event.style or ""
    if not (style or value.isascii()) and (quoted := re.fullmatch(_CURLY_QUOTED, value, re.DOTALL)):
        value, style = quoted[1] or quoted[2] or "", '"'
    in_brackets = not style and bool(parent.event and parent.event.flow_style)
    return Scalar(source, event.start_mark.line, event.start_mark.column, value, style, in_brackets)


def _collection(source: Source, closed: _Open) -> Node:
    start = _place(source, closed.event)
    if isinstance(closed.event, yaml.SequenceStartEvent):
        return Sequence(start, closed.items)
    is_set = all(map(is_empty, closed.items[1::2]))  # As in {a, b}.
    own: list[tuple[Scalar, Node]] = []
    merged: list[tuple[Scalar, Node]] = []
    for key, value in zip(closed.items[::2], closed.items[1::2], strict=True):
        if not isinstance(key, Scalar):
            raise ScenarioError("a key must be plain text", key.place(), "put it in quotes")
        if closed.event.flow_style and not is_set and is_empty(value) and not _has_colon(key):
            hint = "inside { }, a comma starts a new key; put a list in [ ], and a formula in quotes"
            raise ScenarioError(f"'{key.value}' was read as a key without a value", key.place(), hint)
        if key.value != "<<" or key.style:
            own.append((key, value))
            continue
        for part in value.items if isinstance(value, Sequence) else [value]:
            if not isinstance(part, Mapping):
                raise ScenarioError("'<<' merges mappings only", key.place())
            merged += part.items
    # As YAML defines merging, a mapping's own key wins, and then the earliest merged one.
    items: dict[str, tuple[Scalar, Node]] = {}
    for key, value in without_duplicates(own) + merged:
        items.setdefault(key.value, (key, value))
    return Mapping(start, list(items.values()))


def _has_colon(key: Scalar) -> bool:
    """Returns whether a colon follows the key in the file."""
    quotes = 2 if key.style else 0
    end = key.column + len(key.value) + quotes
    return key.source.lines[key.line][end : end + 20].lstrip().startswith(":")


def _syntax_error(source: Source, error: Any) -> ScenarioError:
    mark = error.problem_mark or error.context_mark
    if "simple key" in (error.context or "") or "quoted scalar" in (error.context or ""):
        mark = error.context_mark
    place = source.place(mark.line, mark.column)
    problem = " ".join(filter(None, [error.problem, error.context]))
    return ScenarioError(f"this is not valid YAML: {problem}", place, _syntax_hint(place.text, problem))


def _syntax_hint(line: str, problem: str) -> str:
    if re.match(r" *\t", line):
        return "this line is indented with a tab and others with spaces; use spaces throughout"
    if re.search(r"(^|[-:]\s)\s*!", line):
        return _NEGATION_HINT
    if "mapping values" in problem:
        if re.search(r"forall|exists|[∀∃]", line, re.IGNORECASE):
            return COLON_HINT
        return "put text that contains ': ' in quotes, and indent the keys of one mapping alike"
    if "flow" in problem and re.search(r"\{[^{}\[]*\w\[", line):
        return "YAML allows no [ in plain text between braces; give each key a line of its own, or put it in quotes"
    if "flow" in problem:
        return f"close every bracket; {BRACKETS_HINT}"
    if "quoted scalar" in problem:
        return "close the quotes; inside double quotes, a backslash starts an escape"
    if "simple key" in problem:
        return "a key needs a colon and a space after it, and an item of a list needs '- ' before it"
    return "check the indentation, and put text that begins with a symbol in quotes"
