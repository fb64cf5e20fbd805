"""Runs ganak.py, and ends it at the time limit."""

import json
import sys
from pathlib import Path

from ...solver.adapter.monitor import OUT_OF_TIME, Monitor
from ...sources.limits import StoppedError


def by_ganak(clauses: list[list[int]], projection: list[int], monitor: Monitor) -> int | None:
    """None if the counter fails."""
    import subprocess  # Here, since no other command should pay for it at start-up.

    command = [sys.executable, "-P", str(Path(__file__).with_name("ganak.py"))]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        monitor.end_child = child.kill
        try:
            answer, _ = child.communicate(json.dumps([clauses, projection]).encode(), monitor.remaining())
        except subprocess.TimeoutExpired:
            raise StoppedError(OUT_OF_TIME) from None
        finally:
            child.kill()
            monitor.end_child = None
    if child.returncode:
        monitor.tell(f"note: the model counter failed with status {child.returncode}; counting by listing instead")
        return None
    return int(answer, 16)
