"""The tree of a YAML document, in which every value is text and knows its place in the file."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from ..diagnostics.errors import Mistakes, Place, ScenarioError, suggest
from .text import Source

# Letters of any script, digits and _. Python's \w leaves out the combining marks that many scripts spell with.
# Asking Unicode for each of them would slow every start, so the pattern admits the blocks that hold them.
LETTER = r"[\w\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u1dff\u200c\u200d\u3099\u309a\ua66f-\uabff]"
NAME = f"{LETTER}+"
# Locating a character within a value takes time in its offset. Further in than this, the value's own place must do.
_FURTHEST_LOCATED = 2000


class Scalar(NamedTuple):
    """A piece of text, with its line and column from 0."""

    source: Source
    line: int
    column: int
    value: str
    style: str = ""  # Empty for plain text; otherwise the quote or block indicator.
    in_brackets: bool = False
    written: str | None = None  # The text in the file, if the value is derived from it, as a name is from a range.

    def place(self, offset: int = 0, width: int | None = None) -> Place:
        """Returns the place in the file of the value's characters from `offset` on.

        YAML folds lines and drops quotes, so it finds them by matching the value's non-blank characters against the
        file.
        """
        if self.written is not None:
            return self.source.place(self.line, self.column, len(self.written))
        width = len(self.value.strip()) if width is None else width
        past_end = not self.value[offset:].strip()
        wanted = [c for c in self.value[: offset + 1] if not c.isspace()]
        if not past_end and self.value[offset].isspace():
            wanted.append(self.value[offset:].lstrip()[0])
        line, column = self.line, self.column
        written = self._characters()
        for character in wanted:
            found = next(((row, at) for row, at, c in written if c == character), None)
            if found is None:  # An escape sequence wrote this character.
                return self.source.place(self.line, self.column)
            line, column = found
        return self.source.place(line, column + 1 if past_end and wanted else column, width)

    def part(self, offset: int, text: str) -> "Scalar":
        """Returns a scalar for `text`, which begins at this offset of the value, with its own place in the file."""
        if offset > _FURTHEST_LOCATED:
            return Scalar(self.source, self.line, self.column, text.strip())
        place = self.place(offset, 1)
        return Scalar(self.source, (place.line or 1) - 1, place.column - 1, text.strip())

    def _characters(self) -> Iterator[tuple[int, int, str]]:
        first = self.line + 1 if self.style in (">", "|") else self.line
        for row in range(first, len(self.source.lines)):
            start = self.column if row == self.line else 0
            for at, character in enumerate(self.source.lines[row][start:], start):
                yield row, at, character


class Sequence(NamedTuple):
    """A YAML list."""

    start: Place
    items: list["Node"]

    def place(self) -> Place:
        return self.start


class Mapping(NamedTuple):
    """YAML keys with their values, in the order written."""

    start: Place
    items: list[tuple[Scalar, "Node"]]

    def place(self) -> Place:
        return self.start


Node = Scalar | Sequence | Mapping


def is_empty(node: Node) -> bool:
    if isinstance(node, Scalar):
        return not node.value.strip() or (not node.style and node.value in ("~", "null"))
    return not node.items


def scalar(node: Node, what: str) -> Scalar:
    """Returns the node if it is text and not blank. Otherwise it raises an error that says `what` was expected."""
    if not isinstance(node, Scalar):
        found = "a list" if isinstance(node, Sequence) else "a mapping"
        raise ScenarioError(f"expected {what}, found {found}", node.place(), "if it is text, put it in quotes")
    if not node.value.strip():
        hint = f"a bare {node.style} starts a block of text in YAML; write '{node.style}'"
        raise ScenarioError(f"expected {what}, found nothing", node.place(), hint if node.style in (">", "|") else None)
    return node


def free_text(node: Node | None) -> str:
    """Returns the text of an optional node, or "" if it is missing or empty."""
    return "" if node is None or is_empty(node) else scalar(node, "text").value.strip()


def entries(node: Node | None, what: str) -> list[tuple[Scalar, Node]]:
    """Returns the keys and values of a mapping, or of a list of mappings."""
    if node is None or is_empty(node):
        return []
    if isinstance(node, Scalar):
        raise ScenarioError(f"expected {what}", node.place(), "a colon and a space separate a key from its value")
    if isinstance(node, Mapping):
        return node.items
    return without_duplicates([entry for item in node.items for entry in entries(item, what)])


def without_duplicates(items: list[tuple[Scalar, Node]]) -> list[tuple[Scalar, Node]]:
    """Returns the items unchanged, and raises an error if a key occurs twice."""
    seen: dict[str, Scalar] = {}
    mistakes = Mistakes()
    for key, _ in items:
        if key.value in seen:
            mistakes.add(repeated_key(key, seen[key.value]))
        seen.setdefault(key.value, key)
    mistakes.raise_any()
    return items


def repeated_key(key: Scalar, first: Scalar) -> ScenarioError:
    hint = f"it is also on {line_of(first, key)}; merge the two, or rename one"
    return ScenarioError(f"'{key.value}' appears twice", key.place(), hint)


def line_of(node: Scalar, seen_from: Scalar) -> str:
    """Returns `line N` for the node, with the name of its file if that differs from the other node's."""
    return f"line {node.line + 1}" if node.source is seen_from.source else f"line {node.line + 1} of {node.source.name}"


def sections(node: Node, keys: Collection[str], what: str, mistakes: Mistakes) -> dict[str, Node]:
    """Returns the values of a mapping by their keys in lower case, and records unknown or repeated keys as mistakes."""
    found: dict[str, tuple[Scalar, Node]] = {}
    for key, value in entries(node, what):
        name = key.value.strip().casefold()
        if name not in keys:
            mistakes.add(ScenarioError(f"unknown key '{key.value}'", key.place(), suggest(name, keys, "keys")))
        elif name in found:
            mistakes.add(repeated_key(key, found[name][0]))
        else:
            found[name] = key, value
    return {name: value for name, (_, value) in found.items()}


def words(node: Node | None, what: str) -> list[Scalar]:
    """Returns the items of a list, which may be written as a YAML list, as `a, b, c` or as `{a, b}`."""
    if node is None or (isinstance(node, Scalar) and node.style not in (">", "|") and is_empty(node)):
        return []
    if isinstance(node, Sequence):
        blank = [isinstance(item, Scalar) and not item.value and not item.style for item in node.items]
        return [scalar(item, what) for item, skip in zip(node.items, blank, strict=True) if not skip]
    if isinstance(node, Mapping):
        if all(is_empty(value) for _, value in node.items):
            return [key for key, _ in node.items]  # {a, b} is a set in our formulas, and a mapping to YAML.
        raise ScenarioError("expected a list, found a mapping", node.place(), "write the names as [a, b, c]")
    found = re.finditer(r"[^,\s](?:[^,\n]*[^,\s])?", scalar(node, what).value)
    return [node.part(match.start(), match[0]) for match in found]


def name(node: Scalar, kind: str) -> str:
    """Returns the text if it is a valid name, and raises an error otherwise."""
    if re.fullmatch(NAME, node.value):
        return node.value
    mended = "_".join(re.findall(NAME, node.value)) or "a"
    hint = f"a name has only letters, digits and _, such as '{mended}'; commas separate the names in a list"
    raise ScenarioError(f"'{node.value}' cannot name {kind}", node.place(), hint)


def resolve(word: str, names: Collection[str], kind: str, place: Callable[[], Place | None]) -> str:
    """Returns the one name that the word matches, and raises an error if there is none or there are several."""
    fits = matching(word, names)
    if not fits:
        raise ScenarioError(
            f"unknown {kind} '{word}'", place(), suggest(word, names, f"{kind.replace(' or ', 's and ')}s")
        )
    if fits[1:]:
        raise ScenarioError(f"'{word}' could be {' or '.join(map(repr, fits))}", place(), "match the letter case")
    return fits[0]


def matching(word: str, names: Collection[str]) -> list[str]:
    """Returns the name that is written exactly so, or else all that differ from the word only in letter case."""
    return [word] if word in names else [name for name in names if name.casefold() == word.casefold()]
