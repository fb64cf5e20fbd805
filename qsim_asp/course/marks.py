"""What grading says of one submission."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Mark:
    """`error` is for a file that cannot be run, and `stopped` for one that reached a limit. Neither has `checks`.

    The fields are also those of the JSON report, so their names are public.
    """

    file: str
    verdict: Literal["passed", "failed", "error", "stopped"]
    summary: str  # One line.
    feedback: str = ""
    checks_passed: int | None = None
    checks: int | None = None
