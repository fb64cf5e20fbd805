"""The state of a run that changes as it goes: the time that is left, the progress, and the listeners for messages."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from .errors import plural
from .limits import StoppedError

_FOR_EVER = 2e6  # Seconds; about three weeks. The system's timers overflow a little above this.

Listener = Callable[[str], None]


class OutOfTimeError(StoppedError):
    """A deadline has passed."""

    def __str__(self) -> str:
        return "the time limit was reached"


@dataclass
class Monitor:
    """Holds the deadline of a run, and receives its progress, statistics and messages.

    Nearly every function that may take long is given one. Another thread may read it meanwhile.
    """

    deadline: float | None = None
    sought: str = "simulation"  # What the search is for.
    ruled_out: int = -1  # No simulation has this many steps, or fewer.
    found: int | None = None  # The steps of a simulation, once there is one.
    end_child: Callable[[], None] | None = None  # Kills the process that works for us at the moment.
    method: str = ""  # The method that runs, and why. For --stats.
    warned: set[str] = field(default_factory=set)
    figures: Counter[str] = field(default_factory=Counter)
    seconds: dict[str, float] = field(default_factory=dict)
    _activities: dict[str, str] = field(default_factory=lambda: {"": "compiling"})  # By algorithm. Copies share it.
    _in_turn: list[str] = field(default_factory=lambda: [""])  # The algorithm whose turn it is, if any, comes last.

    log: Listener = lambda text: None  # Hears notes, and clingo's warnings.
    warn: Listener | None = None  # Hears that the input may not say what was meant.
    trace: Listener | None = None  # Hears the lines of --trace.
    trace_splits: bool = False
    wants_figures: bool = False  # Whether to fetch clingo's statistics, which is slower than a small solver call.

    @property
    def activity(self) -> str:
        """What the work is doing at the moment, for the progress line. Algorithms in turns each have their say."""
        return "; ".join(list(self._activities.values()))

    @activity.setter
    def activity(self, text: str) -> None:
        if algorithm := self._in_turn[-1]:
            self._activities.pop("", None)
        else:
            self._activities.clear()
        self._activities[algorithm] = text

    @contextmanager
    def turn_of(self, algorithm: str) -> Iterator[None]:
        """Takes the activity for that of this algorithm, while the context lasts."""
        self._in_turn.append(algorithm)
        try:
            yield
        finally:
            self._in_turn.pop()

    def aside(self) -> "Monitor":
        """Returns a copy for an auxiliary search, which gives no lint warnings and keeps its lengths to itself.

        The lengths that such a search finds or rules out say nothing about the user's scenario.
        """
        return replace(self, warn=None)

    def limit_time(self, seconds: float | None) -> None:
        """Sets the deadline to so many seconds from now, unless one is set. As in clingo, 0 means no limit."""
        if seconds and seconds < _FOR_EVER and self.deadline is None:
            self.deadline = time.monotonic() + seconds

    def is_past_the_limit(self) -> bool:
        """Returns whether the user's time limit has been reached."""
        return self.deadline is not None and time.monotonic() >= self.deadline

    def remaining(self) -> float | None:
        """Returns the seconds left, or None without a limit. Raises StoppedError when there are none."""
        if self.deadline is None:
            return None
        if (left := self.deadline - time.monotonic()) <= 0:
            raise OutOfTimeError
        return left

    def warn_once(self, text: str) -> None:
        """Passes a warning on, unless that has been done."""
        if self.warn and text not in self.warned:
            self.warned.add(text)
            self.warn(text)

    def traced(self, line: str) -> None:
        """Passes a line to the listener of --trace, if there is one."""
        if self.trace:
            self.trace(line)

    def spent(self, phase: str, since: float) -> None:
        """Adds the time from `since` until now to the total of a phase, such as "grounding"."""
        self.seconds[phase] = self.seconds.get(phase, 0.0) + time.monotonic() - since

    def stopped(self, cause: object) -> str:
        """Returns a message that says why the work ended early, and which lengths it had decided by then."""
        parts, subject = [str(cause)], f"a {self.sought}"
        if self.ruled_out >= 0:
            parts.append(f"no {self.sought} has {plural(self.ruled_out, 'step')} or fewer")
            subject = "one"
        if self.found is not None:
            parts.append(f"{subject} has {plural(self.found, 'step')}")
        return "; ".join(parts)
