"""Grades one submission. Run as a module, it is the child process that isolation.py starts."""

import json
import os
import sys
import threading
from contextlib import suppress
from dataclasses import asdict, replace

from ..sources.errors import ScenarioError
from ..sources.limits import StoppedError
from . import encodings, scenarios
from .exercises import EncodingExercise, Exercise, find
from .isolation import OUT_OF_MEMORY
from .marks import Mark

_MOST_WARNINGS = 5


def grade(exercise: Exercise, file: str) -> Mark:
    warnings: dict[str, None] = {}  # Every case repeats them.
    try:
        if isinstance(exercise, EncodingExercise):
            mark = encodings.grade(exercise, file, warnings.setdefault)
        else:
            mark = scenarios.grade(exercise, file, warnings.setdefault)
    except ScenarioError as error:
        mark = Mark(file, "error", f"line {error.line}: " * bool(error.line) + error.message, str(error))
    except StoppedError as cause:
        mark = Mark(file, "stopped", str(cause))
    return replace(mark, feedback="\n\n".join(filter(None, [*list(warnings)[:_MOST_WARNINGS], mark.feedback])))


def _end_with_the_parent() -> None:
    """The parent holds our standard input open and never writes. However it dies, the read then returns."""
    os.read(0, 1)
    os._exit(1)


def _limit_memory(megabytes: int) -> None:
    with suppress(ImportError, ValueError, OverflowError, OSError):  # Some systems have no such limit, or a lower one.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


def _main(name: str, file: str, megabytes: str) -> None:
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    exercise = find(name)
    _limit_memory(int(megabytes))
    try:
        print(json.dumps(asdict(grade(exercise, file))), flush=True)
    except MemoryError:
        os._exit(OUT_OF_MEMORY)  # Writing a mark could need more.
    os._exit(0)


if __name__ == "__main__":
    _main(*sys.argv[1:])
