"""The process that isolation.py starts. It grades one submission, and prints the mark as JSON."""

import json
import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

from .exercises import read
from .grading import grade
from .isolation import OUT_OF_MEMORY


def _end_with_the_parent() -> None:
    """The parent holds our standard input open and never writes. However it dies, the read then returns."""
    os.read(0, 1)
    os._exit(1)


def _limit_memory(megabytes: int) -> None:
    with suppress(ImportError, ValueError, OverflowError, OSError):  # Some systems have no such limit, or a lower one.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


def _main(folder: str, file: str, megabytes: str, draws: str = "") -> None:
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    exercise = read(Path(folder))
    _limit_memory(int(megabytes))
    try:
        mark = grade(exercise, file)
        picture = mark.shown._repr_svg_() if draws and mark.shown else ""
        print(json.dumps(mark.public() | {"picture": picture}), flush=True)
    except MemoryError:
        os._exit(OUT_OF_MEMORY)  # Writing a mark could need more.
    os._exit(0)


if __name__ == "__main__":
    _main(*sys.argv[1:])
