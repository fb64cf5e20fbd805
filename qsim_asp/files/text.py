"""Decodes files into text, whichever encoding and line endings an editor has used. Every reader goes through it."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..diagnostics.errors import Place, ScenarioError, report
from ..diagnostics.limits import FILE_SIZE, Limit

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LINE_BREAK = re.compile("\r{1,2}\n|\r|[\x85\u2028\u2029]")
_ODD_SPACE = "[\xa0\u2000-\u200a\u202f\u205f\u3000]"  # These two are compiled only for text that is not ASCII.
_INVISIBLE = "[\ufeff\u200b\u2060]"

# Is called with the path of each file before it is read. The command line uses it to keep the output off its inputs.
before_reading: ContextVar[Callable[[str | Path], None]] = ContextVar("before_reading", default=lambda path: None)


@contextmanager
def files_read() -> Iterator[list[Path]]:
    """Yields a list, which collects the paths of the files that are read within the block."""
    files: list[Path] = []
    listener = before_reading.get()

    def note(path: str | Path) -> None:
        listener(path)
        if path != "-":
            files.append(Path(path).absolute())

    token = before_reading.set(note)
    try:
        yield files
    finally:
        before_reading.reset(token)


@dataclass(frozen=True)
class Source:
    """Normalised text, and the name by which messages call it."""

    name: str
    text: str
    warnings: tuple[str, ...] = ()

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def place(self, line: int, column: int = 0, width: int = 1) -> Place:
        """Returns the place at a line and a column that both count from 0."""
        if line >= len(self.lines):
            line, column = len(self.lines) - 1, len(self.lines[-1])
        return Place(self.name, line + 1, column + 1, self.lines[line], width)

    def place_at(self, offset: int) -> Place:
        return self.place(self.text.count("\n", 0, offset), offset - self.text.rfind("\n", 0, offset) - 1)


def from_text(text: str, name: str, limit: Limit = FILE_SIZE, warnings: tuple[str, ...] = ()) -> Source:
    """Returns the text as a source, with line feeds, plain spaces and composed accents."""
    if len(text) > limit.value:
        raise limit.exceeded("the text", Place(name))
    text = _LINE_BREAK.sub("\n", text.removesuffix("\x1a"))  # DOS tools end a file with Ctrl-Z.
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub(_INVISIBLE, "", re.sub(_ODD_SPACE, " ", text)))
    return Source(name, text, warnings)


def from_file(path: str | Path, limit: Limit = FILE_SIZE, mentioned: Place | None = None) -> Source:
    """Reads a file, or standard input for the string `-`. `mentioned` is where another file names it."""
    before_reading.get()(path)
    name = "<stdin>" if path == "-" else str(path)
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit.value + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit.value + 1)
    except (OSError, ValueError) as error:
        cause = (isinstance(error, OSError) and error.strerror) or str(error)
        raise ScenarioError(f"cannot read '{name}': {cause.lower()}", mentioned or Place(name)) from None
    return from_bytes(data, name, limit)


def from_bytes(data: bytes, name: str, limit: Limit = FILE_SIZE) -> Source:
    """Decodes the content of a file that has been read already."""
    if len(data) > limit.value:
        raise limit.exceeded("the file", Place(name))
    text, warnings = _decode(data, name)
    return from_text(text, name, limit, warnings)


def is_file(path: Path) -> bool:
    """Returns whether the path exists and is no folder. For a name that no file could have, it returns False."""
    try:
        return path.exists() and not path.is_dir()
    except (OSError, ValueError):
        return False


def _decode(data: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    """Returns the text, and a warning if its encoding had to be guessed."""
    marked = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)
    if marked is None and b"\0" in data[:2]:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(marked or "utf-8"), ()
    except UnicodeDecodeError as error:
        place = Place(name, data.count(b"\n", 0, error.start) + 1, error.start - data.rfind(b"\n", 0, error.start))
    # Valid UTF-8 beside the bad bytes means two encodings in one file, and either reading would garble a name.
    if marked is None and data.decode("utf-8", "ignore").isascii():
        try:
            message = "the file is not UTF-8, so it was read as Windows-1252"
            return data.decode("cp1252"), (
                report("warning", message, place, "if a name looks wrong, save it as UTF-8"),
            )
        except UnicodeDecodeError:
            pass
    raise ScenarioError(f"this is not {(marked or 'utf-8').upper()} text", place, "save the file as UTF-8")
