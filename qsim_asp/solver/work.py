"""Coroutines that pause now and then, so that several algorithms can take turns in one thread.

A `Work[Value]` is a generator. It yields the effort that it has spent since its last pause, and returns a Value. Before
a step that cannot pause, such as grounding, it yields an estimate in advance.
"""

from collections.abc import Generator
from typing import TypeVar, cast

Value = TypeVar("Value")
Effort = int  # About a microsecond. It is estimated from counts and not timed, so that runs are reproducible.
Work = Generator[Effort, None, Value]
SECOND: Effort = 1_000_000


class Meter:
    """Adds up the effort of functions that are called too often to be coroutines."""

    spent: Effort = 0


def finished(work: Work[Value]) -> Value:
    """Runs the work to its end, and returns its result."""
    try:
        while True:
            next(work)
    except StopIteration as end:
        return cast(Value, end.value)


def within(most: float, work: Work[Value]) -> Work[Value | None]:
    """Runs the work until it has spent `most` effort.

    Returns its result, or None if it is unfinished and can be resumed.
    """
    try:
        while most > 0:
            most -= (effort := next(work))
            yield effort
    except StopIteration as end:
        return cast(Value, end.value)
    return None
