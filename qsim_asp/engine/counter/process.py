"""Runs the model counter Ganak in a child process, and says how to get it where it is missing."""

import json
import platform
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from ...diagnostics.monitor import Monitor
from ...solver.work import SECOND, Work

_SECONDS_BETWEEN_LOOKS = 0.001
_EFFORT_OF_A_LOOK = SECOND // 100  # More than the wait, since the child works during the other turns too.


def ganak(clauses: list[list[int]], projection: list[int], monitor: Monitor) -> Work[int | None]:
    """Returns the number of models of the clauses, projected on some variables, or None if Ganak fails.

    Ganak cannot pause, so it runs in a child process, and each turn looks whether that has finished. The clock thus
    decides which method gives a count, but not the count. Closing the work ends the process.
    """
    command = [sys.executable, "-P", str(Path(__file__).with_name("ganak.py"))]
    with tempfile.TemporaryFile("w+") as question, tempfile.TemporaryFile("w+") as answer:
        question.write(json.dumps([clauses, projection]))
        question.seek(0)
        with subprocess.Popen(command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL) as child:
            monitor.end_child = child.kill
            try:
                while child.poll() is None:
                    monitor.remaining()
                    time.sleep(_SECONDS_BETWEEN_LOOKS)
                    yield _EFFORT_OF_A_LOOK
            finally:
                child.kill()
                monitor.end_child = None
        if child.returncode != 0:
            monitor.log(f"note: the model counter failed with status {child.returncode}; counting without it")
            return None
        answer.seek(0)
        return int(answer.read(), 16)


def has_counter() -> bool:
    return find_spec("pyganak") is not None


def note_without_counter() -> str:
    """Returns what to tell a user who has no model counter: how to install it, or else where it can be had."""
    note = "counting by listing; a model counter is far faster"
    if _counter_has_a_wheel():
        return f"{note}: pip install --only-binary :all: pyganak"
    return f"{note}, but ours is ready-made only for Python up to 3.13, on recent Linux and on Macs with Apple silicon"


def _counter_has_a_wheel() -> bool:
    """Returns whether pyganak 2.9 has a wheel for this Python and this system."""
    if platform.python_implementation() != "CPython" or sys.version_info >= (3, 14):
        return False
    if platform.system() == "Darwin":
        return platform.machine() == "arm64"
    if platform.system() != "Linux" or platform.machine() not in ("x86_64", "aarch64"):
        return False
    library, version = platform.libc_ver()
    return library == "glibc" and [int(part) for part in version.split(".")[:2]] >= [2, 34]
