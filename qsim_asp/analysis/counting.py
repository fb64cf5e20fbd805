"""The exact number of simulations."""

import json
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from ..language.scenario import Scenario
from ..semantics.simulation import Verdict
from ..solver import listing
from ..solver.clauses import Completion
from ..solver.monitor import OUT_OF_TIME, Monitor
from ..solver.options import Options
from ..solver.search import Found, require_only_simulations, search
from ..sources.limits import StoppedError

FASTER = "counting by listing; a model counter is far faster: pip install --only-binary :all: pyganak"


@dataclass(frozen=True)
class Count:
    """`count` is None only when a limit stopped the work."""

    verdict: Verdict
    steps: int | None = None
    count: int | None = None
    reason: str = ""

    def __repr__(self) -> str:
        return (
            f"Count(verdict={self.verdict!r}, steps={self.steps}, count={digits(self.count)}, reason={self.reason!r})"
        )


def digits(number: int | None) -> str | None:
    """Python refuses to print an integer of more than 4,300 digits, but not a Decimal."""
    from decimal import Decimal

    return None if number is None else str(Decimal(number))


def has_counter() -> bool:
    return find_spec("pyganak") is not None


def count(scenario: Scenario, options: Options) -> Count:
    completion = Completion() if has_counter() and not options.fewest_changes else None
    found = search(scenario, options, observer=completion)
    if not isinstance(found, Found):
        return Count(found.verdict, None, 0, found.reason)
    monitor, total = options.monitor, None
    clauses = completion.clauses() if completion else None
    require_only_simulations(found.program)
    if clauses:
        monitor.activity = "counting"
        literals = listing.distinguishing_literals(found.program)
        total = _by_ganak(clauses, literals, monitor) if literals else 1
    if total is None:
        total = 0
        for _ in listing.models(found.program, lambda model: None):
            total += 1
            monitor.activity = f"counting by listing: {total:,}"
    return Count("found", found.simulation.steps, total)


def _by_ganak(clauses: list[list[int]], projection: list[int], monitor: Monitor) -> int | None:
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
