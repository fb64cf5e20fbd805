"""Where Windows differs from the other systems."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path


def is_windows() -> bool:
    return sys.platform == "win32"


def command_line(words: Sequence[str]) -> str:
    """A command to copy into this system's shell."""
    import shlex
    import subprocess  # Few runs need these two, and every run would wait for them.

    return subprocess.list2cmdline(words) if is_windows() else shlex.join(words)


def expanded(arguments: Iterable[str]) -> list[str]:
    """The shells of Windows pass a pattern such as class/*.lp on as it is."""
    import glob

    files = []
    for argument in arguments:
        is_pattern = is_windows() and not Path(argument).exists()
        matches = sorted(glob.glob(argument)) if is_pattern else []  # noqa: PTH207
        files += matches or [argument]
    return files
