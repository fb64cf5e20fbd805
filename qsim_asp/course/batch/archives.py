"""Shows a folder or a zip archive as one tree of files, which is read lazily and within limits.

Nothing is written, and no name from an archive is ever used as a path. Whatever goes wrong with a file, its
compression or its size raises UnreadableError, so that one student's upload cannot end the grading of a class.
"""

import copy
import io
import stat
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, cast

from ...diagnostics.limits import ARCHIVE_FILES, ARCHIVE_SIZE, Limit

_DEEPEST_FOLDER = 40
_CHUNK = 4096  # zipfile unpacks at least this many compressed bytes at once. As LZMA, they give under 40 MB.
_ENCRYPTED, _UTF8 = 0x1, 0x800  # Flags of a member of an archive.
_UNICODE_PATH = 0x7075  # The extra field of a member in which Info-ZIP and others write its name in UTF-8.
_MEMBER_RECORD = b"PK\x01\x02"  # Begins each record in an archive's list of members.
_LINK = "a link is not followed"  # It could lead to the reference.


class UnreadableError(Exception):
    """A file or an archive cannot be read. The message says why."""


@dataclass(eq=False)
class Entry:
    """A file, which has an `open` function; or a folder with its `children`; or something that has a `fault`."""

    name: str
    parent: "Entry | None" = field(default=None, repr=False)
    open: Callable[[], IO[bytes]] | None = None
    packed_size: int = 0
    children: list["Entry"] = field(default_factory=list)
    fault: str = ""

    @property
    def is_folder(self) -> bool:
        return self.open is None and not self.fault

    @property
    def is_archive(self) -> bool:
        return self.open is not None and self.name.casefold().endswith(".zip")

    @property
    def path(self) -> str:
        """The path below the root of the tree."""
        if self.parent is None:
            return ""
        return f"{self.parent.path}/{self.name}" if self.parent.parent else self.name


class Budget:
    """Counts the files and bytes that are unpacked for one student."""

    def __init__(self) -> None:
        self._left = {limit: limit.value for limit in (ARCHIVE_FILES, ARCHIVE_SIZE)}

    def spend(self, limit: Limit, amount: int) -> None:
        self._left[limit] -= amount
        if self._left[limit] < 0:
            raise UnreadableError(f"{limit.exceeded('the upload').message}, which {limit.variable} sets")


def tree(path: Path) -> Entry:
    """Returns the root of a folder or an archive on the disk. The archives within it are not opened yet."""
    root, budget = Entry(path.resolve().name), Budget()
    with _reading():
        if path.is_dir():
            _add_folder(root, path, 0)
        else:
            _add_members(root, zipfile.ZipFile(path), budget)  # It stays open for as long as its entries live.
    return root


def unpacked(archive: Entry, budget: Budget) -> Entry:
    """Returns an archive within the tree as a folder of the same name."""
    data, folder = content(archive, budget), Entry(archive.name, archive.parent)
    # zipfile would build its whole list of members before we could count them.
    budget.spend(ARCHIVE_FILES, data.count(_MEMBER_RECORD))
    with _reading():
        members = zipfile.ZipFile(io.BytesIO(data))
        budget.spend(ARCHIVE_FILES, -len(members.infolist()))  # They are counted again as they are added.
        _add_members(folder, members, budget)
    return folder


def content(file: Entry, budget: Budget, most: int | None = None) -> bytes:
    """Returns the bytes of a file, or its beginning if it has more than `most`. Declared sizes are not trusted."""
    assert file.open is not None
    data = io.BytesIO()
    budget.spend(ARCHIVE_SIZE, file.packed_size)  # Even a member that unpacks to nothing takes time to read.
    with _reading(), file.open() as stream:
        while (most is None or data.tell() <= most) and (chunk := stream.read(_CHUNK)):
            data.write(chunk)
            if data.tell() > file.packed_size:
                budget.spend(ARCHIVE_SIZE, min(len(chunk), data.tell() - file.packed_size))
    return data.getvalue()


@contextmanager
def _reading() -> Iterator[None]:
    """Turns any failure into UnreadableError. Damaged archives make zipfile and its codecs raise a dozen kinds."""
    try:
        yield
    except UnreadableError:
        raise
    except Exception as error:
        cause = (isinstance(error, OSError) and error.strerror) or str(error) or "it is damaged"
        raise UnreadableError(cause[0].lower() + cause[1:]) from None


def _add_folder(folder: Entry, path: Path, depth: int) -> None:
    for child in sorted(path.iterdir()):
        entry = Entry(child.name, folder)
        folder.children.append(entry)
        try:
            with _reading():
                if child.is_symlink():
                    entry.fault = _LINK
                elif child.is_file():
                    entry.open = partial(io.FileIO, child)
                elif not child.is_dir():
                    entry.fault = "it is neither a file nor a folder"
                elif depth < _DEEPEST_FOLDER:
                    _add_folder(entry, child, depth + 1)
                else:
                    entry.fault = "too many folders lie in one another"
        except UnreadableError as error:
            entry.fault = str(error)


def _add_members(root: Entry, archive: zipfile.ZipFile, budget: Budget) -> None:
    folders: dict[tuple[Entry, str], Entry] = {}

    def added(name: str, parent: Entry) -> Entry:
        budget.spend(ARCHIVE_FILES, 1)
        parent.children.append(Entry(name, parent))
        return parent.children[-1]

    for member in archive.infolist():
        path = _name(member).replace("\\", "/")
        *names, file_name = path.split("/", _DEEPEST_FOLDER)  # The name of a folder ends with a slash.
        folder = root
        for name in names:
            if name not in ("", "."):
                if (folder, name) not in folders:
                    folders[folder, name] = added(name, folder)
                folder = folders[folder, name]
        if file_name:
            file = added(file_name, folder)
            if stat.S_ISLNK(member.external_attr >> 16):
                file.fault = _LINK
            else:
                file.open, file.packed_size = partial(_open_member, archive, member), member.compress_size


def _name(member: zipfile.ZipInfo) -> str:
    """Returns the name of a member. Many programs write it in UTF-8 in an extra field, or without saying so."""
    if not member.flag_bits & _UTF8:
        written = member.orig_filename.encode("cp437")
        for name in (*_unicode_paths(member.extra, written), written):
            with suppress(UnicodeError):
                return name.decode().partition("\0")[0]
    return member.filename


def _unicode_paths(extra: bytes, written: bytes) -> Iterator[bytes]:
    """Yields the name in each Unicode Path field. A field whose checksum is that of another name is out of date."""
    version_and_checksum, start = struct.pack("<BI", 1, zlib.crc32(written)), 0
    while start + 4 <= len(extra):
        kind, size = struct.unpack_from("<HH", extra, start)
        data, start = extra[start + 4 : start + 4 + size], start + 4 + size
        if kind == _UNICODE_PATH and data.startswith(version_and_checksum) and data != version_and_checksum:
            yield data.removeprefix(version_and_checksum)


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & _ENCRYPTED:
        raise UnreadableError("it is protected by a password")
    if member.compress_type != zipfile.ZIP_BZIP2:
        return archive.open(member)
    # One chunk of bzip2 can hold gigabytes, and zipfile would unpack it whole. The module bz2 stops when asked to.
    import bz2  # Some builds of Python lack it.

    raw = copy.copy(member)
    raw.compress_type, raw.file_size = zipfile.ZIP_STORED, member.compress_size
    del raw.CRC  # It is that of the unpacked bytes, and bzip2 has a checksum of its own.
    return cast(IO[bytes], bz2.open(archive.open(raw)))
