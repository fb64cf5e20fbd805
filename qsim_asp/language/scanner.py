"""Splits the text of a formula into tokens, on demand.

It cannot be split in advance, since only the parser knows whether a `<` is a sign or the name of a relation.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..calculi.calculus import PLAIN_SPELLING, SPELLING
from ..diagnostics.errors import Place, ScenarioError
from ..files.yaml_document import BRACKETS_HINT
from ..files.yaml_nodes import NAME, Scalar

_SYNONYMS = {
    "∀": "forall", "∃": "exists",
    "¬": "not", "!": "not", "~": "not",
    "∧": "and", "&": "and", "&&": "and",
    "∨": "or", "|": "or", "||": "or",
    "→": "->", "=>": "->", "↔": "<->", "<=>": "<->",
    "==": "=", "≠": "!=", "∈": "in", "≤": "<=", "≥": ">=",
    "◇": "eventually", "◊": "eventually", "□": "always", "○": "next", "◯": "next",
}  # fmt: skip
_TOKEN = re.compile(rf"\s*(?:({NAME})|(<->|<=>|<=|>=|->|=>|==|!=|&&|\|\||\S)|$)")
_BRACKET = re.compile(r"[()]")
_SPACE = re.compile(r"\s*")
_OPENING_QUOTES, _CLOSING_QUOTES = tuple("\"'‘“"), tuple("\"'’”")


class Spelt(NamedTuple):
    """A relation as a formula writes it, and where."""

    text: str
    start: int
    end: int


class Scanner:
    """A cursor in the text of a formula.

    `text` is the token ahead, as written. `kind` is its standard spelling, and is empty at the end of the text.
    """

    def __init__(self, node: Scalar) -> None:
        self.node = node
        self.text = self.kind = ""
        self.start = self.end = 0
        self.is_name = False
        self.advance()

    def seek(self, offset: int) -> None:
        """Moves to the token that begins at this offset, or after the spaces there."""
        match = _TOKEN.match(self.node.value, offset)
        assert match, "the pattern matches any character, and the end"
        self.is_name = match.lastindex == 1
        self.text = match[match.lastindex] if match.lastindex else ""
        self.kind = self.text.lower() if self.is_name else _SYNONYMS.get(self.text, self.text)
        self.end = match.end()
        self.start = self.end - len(self.text)

    def advance(self) -> None:
        self.seek(self.end)

    def peek(self) -> str:
        """Returns the kind of the token after the one ahead."""
        match = _TOKEN.match(self.node.value, self.end)
        assert match, "the pattern matches any character, and the end"
        return match[1].lower() if match[1] else _SYNONYMS.get(match[2], match[2] or "")

    def skip_brackets(self) -> None:
        """Moves past the `)` that closes the `(` ahead, or to the end of the text if there is none."""
        depth = 0
        for bracket in _BRACKET.finditer(self.node.value, self.start):
            depth += 1 if bracket[0] == "(" else -1
            if depth == 0:
                self.seek(bracket.end())
                return
        self.seek(len(self.node.value))

    def accept(self, kind: str) -> bool:
        """Consumes the token ahead if it is of this kind, and returns whether it was."""
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str, hint: str | None = None) -> None:
        if not self.accept(kind):
            raise self.unexpected(f"'{kind}'", hint)

    def name(self, what: str) -> tuple[str, int]:
        """Consumes a name, and returns it with its offset."""
        if not self.is_name:
            raise self.unexpected(what)
        found = self.text, self.start
        self.advance()
        return found

    def relation_at(self, offset: int, is_known: Callable[[str], bool] = lambda word: False) -> Spelt | None:
        """Returns the spelling of a relation at this offset, or None. It consumes nothing.

        A spelling with signs in it, such as `-+`, is read only if it stands in quotes, or if `is_known` accepts all the
        text up to the next space or bracket.
        """
        text, space = self.node.value, _SPACE.match(self.node.value, offset)
        start = space.end() if space else offset
        quoted = SPELLING.match(text, start + 1) if text.startswith(_OPENING_QUOTES, start) else None
        if quoted and text.startswith(_CLOSING_QUOTES, quoted.end()):
            return Spelt(quoted[0], start, quoted.end() + 1)
        found = SPELLING.match(text, start)
        if not (found and is_known(found[0])):
            found = PLAIN_SPELLING.match(text, start)
        return found and Spelt(found[0], start, found.end())

    def text_since(self, offset: int) -> str:
        """Returns the text from this offset up to the token ahead, on one line."""
        return " ".join(self.node.value[offset : self.start].split())

    def place(self, offset: int | None = None, word: str | None = None) -> Place:
        return self.node.place(self.start if offset is None else offset, len(self.text if word is None else word))

    def unexpected(self, wanted: str, hint: str | None = None) -> ScenarioError:
        found = f"'{self.text}'" if self.text else "the end of the formula"
        if self.node.in_brackets and not self.text:
            hint = BRACKETS_HINT
        elif self.text in tuple("'\"‘’“”"):
            hint = "names take no quotes inside a formula"
        return ScenarioError(f"expected {wanted}, found {found}", self.place(), hint)
