"""Words errors and warnings about the input, each with its place in the file and a hint."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_SHOWN_COLUMNS = 100
_MOST_MISTAKES = 20
_MOST_CANDIDATES = 3  # If more names are equally close to a word, none is suggested.
_LONGEST_COMPARED = 100  # Characters of a word. The edit distance takes quadratic time.
_JOINERS = "\u200c\u200d"  # Invisible, but part of the spelling in some scripts.
# The control characters except tab and line feed, and those that change the direction of the text after them.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Place:
    """A stretch of one line of a file. Lines and columns count from 1."""

    file: str
    line: int | None = None
    column: int = 1
    text: str = ""
    width: int = 1

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}:{self.column}"

    def excerpt(self) -> list[str]:
        """Returns the line, and below it a line that underlines the stretch. Of a long line it shows only a part."""
        if not self.text.strip():
            return []
        start = self.column - 1
        left = start - _SHOWN_COLUMNS // 2 if start > _SHOWN_COLUMNS else 0
        right = start + _SHOWN_COLUMNS
        before = ("..." if left else "") + printable(self.text[left:start])
        rest = printable(self.text[start:right])
        line = before + rest + ("..." if self.text[right:] else "")
        return [line, " " * columns(before) + "^" * max(1, columns(rest[: self.width]))]


class ScenarioError(Exception):
    """Bad input. `file`, `line` and `column` locate the first mistake; `str()` shows them all."""

    def __init__(self, message: str, place: Place | None = None, hint: str | None = None) -> None:
        super().__init__(message, place, hint)
        self.message = message
        self.file = place.file if place else None
        self.line = place.line if place else None
        self.column = place.column if place and place.line else None
        self._reports = [report("error", message, place, hint)]
        self._is_fatal = False

    def __str__(self) -> str:
        return "\n".join(self._reports)


class ScenarioWarning(Warning):
    """The input is valid, but may not say what was meant."""


class Mistakes:
    """Collects the mistakes in independent parts of a file, so that one run reports them together."""

    def __init__(self) -> None:
        self._found: dict[str, ScenarioError] = {}

    @contextmanager
    def noted(self) -> Iterator[None]:
        """Records an error that the block raises, and goes on after the block."""
        try:
            yield
        except ScenarioError as error:
            self.add(error)

    @contextmanager
    def fatal(self) -> Iterator[None]:
        """Raises an error from the block together with the earlier ones. Use it where the rest depends on the block."""
        try:
            yield
        except ScenarioError as error:
            self.add(error)
            self.raise_any()

    def add(self, error: ScenarioError) -> None:
        self._found.setdefault(str(error), error)
        if error._is_fatal or len(self._found) >= _MOST_MISTAKES:
            self.raise_any()

    def raise_any(self) -> None:
        """Raises one error that reports all the recorded ones, if there are any."""
        if self._found:
            raise together(self._found.values()) from None


def together(errors: Iterable[ScenarioError]) -> ScenarioError:
    """Returns the error that comes first in the file, changed so that its text reports them all."""
    ordered = sorted(errors, key=lambda error: (error.file or "", error.line or 0, error.column or 0))
    ordered[0]._reports = list(dict.fromkeys(text for error in ordered for text in error._reports))
    ordered[0]._is_fatal = any(error._is_fatal for error in ordered)
    return ordered[0]


def as_fatal(error: ScenarioError) -> ScenarioError:
    """Returns the error, marked so that `Mistakes` raises it at once and does not look for further ones."""
    error._is_fatal = True
    return error


def report(severity: str, message: str, place: Place | None = None, hint: str | None = None) -> str:
    """Returns a message as a compiler prints it: the place and the severity, the line underlined, and the hint."""
    head = printable(f"{place}: {severity}: {message}" if place else f"{severity}: {message}")
    details = [*(place.excerpt() if place else []), *([printable(hint)] if hint else [])]
    return "\n  ".join([head, *details])


def suggest(word: str, known: Iterable[str], kind: str) -> str:
    """Returns a hint for an unknown word: the known name that it misspells, or else a list of the known names."""
    names = list(dict.fromkeys(known))
    if meant := misspelling_of(word, names):
        return f"did you mean {' or '.join(map(repr, meant))}?"
    if not names:
        return f"there are no {kind}"
    return f"the {kind} are {', '.join(names[:24])}{', ...' if names[24:] else ''}"


def misspelling_of(word: str, names: Iterable[str]) -> list[str]:
    """Returns the names at the least small edit distance from the word, or else the only one that begins with it.

    A word that merely looks alike, as `outside` does `inside`, is no typo.
    """
    word = word.casefold()[:_LONGEST_COMPARED]
    folded = {name: name.casefold() for name in names}
    allowed = 0 if len(word) < 3 else 1 if len(word) < 8 else 2
    distances = {
        name: _edit_distance(word, text) for name, text in folded.items() if abs(len(text) - len(word)) <= allowed
    }
    fewest = min(distances.values(), default=allowed + 1)
    if fewest <= allowed:
        closest = [name for name, count in distances.items() if count == fewest]
        return closest if len(closest) <= _MOST_CANDIDATES else []
    abbreviated = [name for name, text in folded.items() if len(word) >= 4 and text.startswith(word)]
    return abbreviated if len(abbreviated) == 1 else []


def _edit_distance(typed: str, meant: str) -> int:
    """Returns the edit distance: how many letters must be added, dropped, replaced, or exchanged with the next."""
    table = [[i + j for j in range(len(meant) + 1)] for i in range(len(typed) + 1)]
    for i in range(1, len(typed) + 1):
        for j in range(1, len(meant) + 1):
            replacing = 0 if typed[i - 1] == meant[j - 1] else 1
            table[i][j] = min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + replacing)
            if i > 1 and j > 1 and typed[i - 2 : i] == meant[j - 2 : j][::-1]:
                table[i][j] = min(table[i][j], table[i - 2][j - 2] + 1)
    return table[-1][-1]


def plural(count: int, noun: str, nouns: str = "") -> str:
    """Returns the count with the noun in its right number, as in `1 step` and `2 steps`."""
    return f"1 {noun}" if count == 1 else f"{count:,} {nouns or noun + 's'}"


def printable(text: str) -> str:
    """Returns the text with a space for each character that could end the line or steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c in _JOINERS else " " for c in text)


def without_controls(text: str) -> str:
    """Returns text of several lines with a space for each character that could steer a terminal."""
    return _CONTROLS.sub(" ", text)


def with_escaped_controls(quoted: str) -> str:
    """Returns JSON or a quoted string of YAML with an escape for each character that could steer a terminal."""
    return quoted if quoted.isprintable() else _CONTROLS.sub(lambda match: f"\\u{ord(match[0]):04x}", quoted)


def columns(text: str) -> int:
    """Returns how many columns the text takes in a terminal."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
