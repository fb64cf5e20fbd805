"""Runs ganak.py, and ends it at the time limit."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Thread

from ...diagnostics.monitor import Monitor

_SECONDS_BETWEEN_LOOKS = 0.05


@contextmanager
def ganak(
    clauses: list[list[int]], projection: list[int], monitor: Monitor, on_success: Callable[[], None]
) -> Iterator[Callable[[], int | None]]:
    """Starts Ganak in a child process, to count the models of the clauses projected on some variables.

    The context gives a function that waits for the count, or returns None if Ganak fails. `on_success` is called from
    another thread as soon as the count is ready. Leaving the context ends the process.
    """
    import subprocess  # Here, since no other command should pay for it at start-up.

    command = [sys.executable, "-P", str(Path(__file__).with_name("ganak.py"))]
    answers: list[bytes] = []

    def converse() -> None:
        answers.append(child.communicate(json.dumps([clauses, projection]).encode())[0])
        if child.returncode == 0:
            on_success()

    def wait() -> int | None:
        while thread.is_alive():
            thread.join(_SECONDS_BETWEEN_LOOKS)
            monitor.remaining()
        if child.returncode == 0:
            return int(answers[0], 16)
        monitor.log(f"note: the model counter failed with status {child.returncode}; counting by listing instead")
        return None

    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        thread = Thread(target=converse, daemon=True)
        monitor.end_child = child.kill
        try:
            thread.start()
            yield wait
        finally:
            child.kill()
            monitor.end_child = None
            if thread.is_alive():
                thread.join()
