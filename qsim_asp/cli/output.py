"""Where a command's results go. One thread writes them, and another may end them at any moment."""

import errno
import io
import sys
import threading
from collections.abc import Callable

from ..diagnostics.errors import without_controls
from ..diagnostics.platform import is_windows
from ..files.atomic_write import Draft, write_failure


class WriteError(Exception):
    """The output cannot be written, as on a full disk. The message names the output and the cause."""


class Output:
    """Standard output, or the file after `-o`."""

    def __init__(self, before_printing: Callable[[], None]) -> None:
        self.lock = threading.RLock()
        self.if_stopped: Callable[[str], str] = lambda reason: ""  # What must follow to leave the output well formed.
        self._before_printing = before_printing
        self.name = "standard output"
        self.has_text = self.has_findings = self.reader_left = False
        self._draft: Draft | None = None
        self._is_for_people = False

    def open(self, path: str | None, for_people: bool) -> None:
        """Directs the output to a file, or to standard output if the path is None or `-`.

        On standard output, text for people follows the console's encoding, with escapes where it must. All else is
        UTF-8.
        """
        self._is_for_people = for_people
        if path is None or path == "-":
            if isinstance(sys.stdout, io.TextIOWrapper):
                sys.stdout.reconfigure(encoding=None if for_people else "utf-8", errors="backslashreplace")
            return
        self.name = f"'{path}'"
        with self.lock:
            self._draft = Draft(path)

    def write(self, text: str) -> None:
        """Writes and flushes the text.

        Raises WriteError if that fails, unless the reader has merely closed the pipe.
        """
        with self.lock:
            if self._draft is None:
                self._before_printing()
            stream = self._draft.stream if self._draft else sys.stdout
            self.has_text |= bool(text)
            try:
                stream.write(without_controls(text) if self._is_for_people or self.is_terminal() else text)
                stream.flush()
            except OSError as error:
                if not _is_closed_pipe(error):
                    raise WriteError(write_failure(self.name, error)) from None
                self.reader_left = True  # As with `| head`. The command's status must still be its own.

    def finish(self, text: str) -> None:
        """Writes the last of the output."""
        with self.lock:
            self.if_stopped = lambda reason: ""
            self.write(text)

    def is_terminal(self) -> bool:
        return self._draft is None and sys.stdout.isatty()

    def would_replace(self) -> bool:
        """Returns whether `commit` would overwrite an existing file."""
        return self._draft is not None and self._draft.would_replace()

    def commit(self) -> None:
        """Gives the output file its name. Until then, the text is in a temporary file."""
        if self._draft and not self.reader_left:
            try:
                self._draft.commit()
            except OSError as error:
                raise WriteError(write_failure(self.name, error)) from None

    def discard(self) -> None:
        """Removes the temporary file, unless it has been committed."""
        if self._draft:
            self._draft.discard()


def _is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (is_windows() and error.errno == errno.EINVAL)
