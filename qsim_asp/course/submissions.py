"""Finds each student's answer in an archive or a folder, as learning platforms deliver them.

It only reads. No name from an archive is ever used as a path.
"""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import IO, NamedTuple

from ..sources.errors import Place, ScenarioError, plural
from ..sources.limits import ARCHIVE_FILES, ARCHIVE_SIZE, FILE_SIZE
from .attempts import is_attempted
from .exercises import Exercise

_ENDINGS = {".lp": (".lp", ".asp", ".lp.txt"), ".yaml": (".yaml", ".yml", ".yaml.txt", ".yml.txt")}
_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")
_DEEPEST = 3  # Archives in archives.
_UNREADABLE = (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error)
_UTF8 = 0x800  # The flag of a member whose name is known to be in UTF-8.


class Submission(NamedTuple):
    """It has the `content` of its file, or else a `fault`."""

    student: str
    file: str
    content: bytes = b""
    fault: str = ""


class _Item(NamedTuple):
    """A file, or else a folder or a broken archive, which cannot be read."""

    parts: tuple[str, ...]
    read: Callable[[], bytes] | None = None
    fault: str = ""


def is_a_class(path: str) -> bool:
    with suppress(OSError, ValueError):
        return Path(path).is_dir() or (path.casefold().endswith(".zip") and Path(path).is_file())
    return False


def submissions(path: str, exercise: Exercise) -> list[Submission]:
    """One for each entry at the top, below any folders that only wrap the whole."""
    walker, endings = _Walker(path), _ENDINGS[Path(exercise.file).suffix]
    try:
        found = walker.folder(Path(path), ()) if Path(path).is_dir() else walker.archive(path, (), 0)
        items = list(found)
    except _UNREADABLE as error:
        raise ScenarioError(f"cannot read '{path}': {str(error).lower()}") from None
    answers = {item.parts for item in items if item.read and item.parts[-1].casefold().endswith(endings)}
    wrapper = _wrapper(answers)
    students: dict[tuple[str, ...], list[_Item]] = {}
    for item in sorted(items, key=lambda item: [part.casefold() for part in item.parts]):
        depth = len(_common([item.parts, wrapper]))
        if depth < len(item.parts):
            students.setdefault(item.parts[: depth + 1], []).append(item)
    # Beside an answer in a flat list, a file of the same name is its receipt or its report.
    stems = {Path(top[-1]).stem for top in students if top in answers}
    for top in [top for top, its in students.items() if its[0].read and top not in answers]:
        if any(stem.startswith(f"{Path(top[-1]).stem}_") or stem == Path(top[-1]).stem for stem in stems):
            del students[top]
    if not students:
        raise ScenarioError(f"'{path}' holds no submissions")
    return [_chosen(top, its, [i for i in its if i.parts in answers], exercise) for top, its in students.items()]


def _is_clutter(name: str) -> bool:
    return name.casefold() in _CLUTTER or (name.startswith(".") and name != "..")


def _wrapper(answers: set[tuple[str, ...]]) -> tuple[str, ...]:
    """The folders that hold every answer. With a single answer, the last of them is its student's."""
    common = _common([parts[:-1] for parts in answers])
    return common if len(answers) > 1 else common[:-1]


def _common(paths: list[tuple[str, ...]]) -> tuple[str, ...]:
    return tuple(names[0] for names in takewhile(lambda names: len(set(names)) == 1, zip(*paths, strict=False)))


def _chosen(top: tuple[str, ...], items: list[_Item], answers: list[_Item], exercise: Exercise) -> Submission:
    is_a_file = items[0].read is not None and items[0].parts == top
    student = Path(top[-1]).stem if is_a_file or top[-1].casefold().endswith(".zip") else top[-1]
    student = student.partition("_assignsubmission")[0]  # Moodle's suffix. The number before it tells namesakes apart.
    if not answers:
        faults = [f"{item.parts[-1]}: {item.fault}" for item in items if item.fault]
        others = _listed([item.parts[-1] for item in items if item.read])
        fault = (
            faults[0] if faults else f"no {Path(exercise.file).suffix} file" + (f", only {others}" if others else "")
        )
        return Submission(student, "/".join(top), fault=f"missing: {fault}")
    try:
        contents = {item.parts: item.read() for item in answers if item.read}
    except _UNREADABLE as error:
        return Submission(student, "/".join(answers[0].parts), fault=f"cannot read it: {str(error).lower()}")
    texts = {parts: content.decode("utf-8-sig", "replace") for parts, content in contents.items()}
    named = [parts for parts in texts if exercise.name.casefold() in parts[-1].casefold()]
    attempts = [parts for parts, text in texts.items() if is_attempted(text, exercise)]
    chosen = [parts for parts in named if parts in attempts] or attempts or named[:1] or list(texts)[:1]
    if len({tuple(texts[parts].split()) for parts in chosen}) > 1:
        names = _listed(["/".join(parts[len(top) :]) or parts[-1] for parts in chosen])
        return Submission(student, "/".join(top), fault=f"ambiguous: {plural(len(chosen), 'file')} differ: {names}")
    return Submission(student, "/".join(chosen[0]), contents[chosen[0]])


def _listed(names: list[str]) -> str:
    return ", ".join(names[:4]) + (", ..." if names[4:] else "")


class _Walker:
    """Lists what a folder or an archive holds, with the archives in it, and keeps the limits."""

    def __init__(self, name: str) -> None:
        self._place, self._bytes, self._files = Place(name), 0, 0

    def _count(self, files: int, size: int) -> None:
        self._files, self._bytes = self._files + files, self._bytes + size
        if self._files > ARCHIVE_FILES.value:
            raise ARCHIVE_FILES.exceeded("its content", self._place)
        if self._bytes > ARCHIVE_SIZE.value:
            raise ARCHIVE_SIZE.exceeded("its content", self._place)

    def folder(self, folder: Path, parts: tuple[str, ...]) -> Iterator[_Item]:
        for path in sorted(each for each in folder.iterdir() if not _is_clutter(each.name)):
            self._count(1, 0)
            here = (*parts, path.name)
            if path.is_symlink():  # It could lead to the reference.
                yield _Item(here, fault="a link is not followed")
            elif path.is_dir():
                yield _Item(here)
                yield from self.folder(path, here)
            elif path.is_file() and path.suffix.casefold() == ".zip":
                yield from self._inner(partial(str, path), here, 1)
            elif path.is_file():
                yield _Item(here, partial(_beginning, partial(io.FileIO, path)))

    def archive(self, file: str | io.BytesIO, parts: tuple[str, ...], depth: int) -> Iterator[_Item]:
        archive = zipfile.ZipFile(file)  # It stays open for as long as its items do.
        members = archive.infolist()
        self._count(
            len(members), sum(member.file_size for member in members)
        )  # No member yields more than it declares.
        for member in members:
            here = (*parts, *(part for part in _name(member).replace("\\", "/").split("/") if part not in ("", ".")))
            tidy = tuple(takewhile(lambda name: not _is_clutter(name), here))
            if member.is_dir() or tidy != here or here == parts:
                yield _Item(tidy)  # A student whose folder holds only clutter still gets a row.
            elif here[-1].casefold().endswith(".zip"):
                yield from self._inner(partial(_unpacked, archive, member), here, depth + 1)
            else:
                yield _Item(here, partial(_beginning, partial(archive.open, member)))

    def _inner(self, opened: Callable[[], str | io.BytesIO], parts: tuple[str, ...], depth: int) -> list[_Item]:
        if depth > _DEEPEST:
            return [_Item(parts, fault="too many archives lie in one another")]
        try:
            return [_Item(parts), *self.archive(opened(), parts, depth)]
        except _UNREADABLE as error:
            return [_Item(parts, fault=str(error).lower())]


def _name(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so."""
    if not member.flag_bits & _UTF8:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> io.BytesIO:
    return io.BytesIO(archive.read(member))


def _beginning(opened: Callable[[], IO[bytes]]) -> bytes:
    """Enough to show that a file is too large."""
    with opened() as file:
        return file.read(FILE_SIZE.value + 1)
