"""Where a command's results go. One thread writes them, and another may end them at any moment."""

import io
import os
import re
import stat
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from ..sources.errors import ScenarioError

_DESCRIPTOR = re.compile(r"/dev/std(out|err)|/(dev|proc/self)/fd/\d+")


class Output:
    """A file is written beside its destination and renamed at the end, so a failure leaves the old one whole."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.if_stopped: Callable[[str], str] = lambda reason: ""  # What must follow to leave the output well formed.
        self.before_printing: Callable[[], None] = lambda: None
        self.name = "standard output"
        self.has_text = self.has_findings = self.reader_left = False
        self._stream: TextIO = sys.stdout
        self._rename: tuple[Path, Path] | None = None

    def open(self, path: str | None, for_people: bool) -> None:
        """Text for people follows the console's encoding, with escapes where it must. All else is UTF-8."""
        if path in (None, "-"):
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding=None if for_people else "utf-8", errors="backslashreplace")
            return
        self.name = f"'{path}'"
        target = Path(str(path))
        with self.lock:
            try:
                if str(path).endswith(("/", os.sep)):
                    raise ScenarioError(f"cannot write {self.name}: it names a folder")
                # A device or a pipe has no old content to replace. Behind a descriptor, the shell has decided that.
                if _DESCRIPTOR.fullmatch(str(target)) or (target.exists() and not target.is_file()):
                    self._stream = target.open("a", encoding="utf-8", errors="backslashreplace")
                    return
                target = target.resolve()
                draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
                self._stream = draft.open("x", encoding="utf-8", errors="backslashreplace")
                self._rename = draft, target
                if target.exists():
                    target.open("a").close()  # Renaming would get round a file's write protection.
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
            except RuntimeError:
                raise ScenarioError(f"cannot write {self.name}: its symbolic links form a loop") from None
            except OSError as error:
                raise ScenarioError(self.failure(error)) from None

    def failure(self, error: OSError) -> str:
        return f"cannot write {self.name}: {(error.strerror or str(error)).lower()}"

    def write(self, text: str) -> None:
        with self.lock:
            if self._stream is sys.stdout:
                self.before_printing()
            self.has_text |= bool(text)
            try:
                self._stream.write(text)
                self._stream.flush()
            except BrokenPipeError:
                self.reader_left = True  # As with `| head`. The command's status must still be its own.

    def finish(self, text: str) -> None:
        """Writes the last of the output."""
        with self.lock:
            self.if_stopped = lambda reason: ""
            self.write(text)

    def would_replace(self) -> bool:
        return self._rename is not None and self._rename[1].exists()

    def commit(self) -> None:
        if self._rename:
            os.fsync(self._stream.fileno())
            self._stream.close()
            self._rename[0].replace(self._rename[1])
            self._rename = None

    def discard(self) -> None:
        if self._rename:
            with suppress(OSError):
                self._stream.close()
            self._rename[0].unlink(missing_ok=True)
