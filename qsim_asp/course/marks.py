"""What grading says of one submission."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Mark:
    """`error` is for a file that cannot be run, and `stopped` for one that reached a limit. Neither has `checks`."""

    file: str
    verdict: Literal["passed", "failed", "error", "stopped"]
    summary: str  # One line.
    feedback: str = ""
    passed: int | None = None  # How many of the checks.
    checks: int | None = None
