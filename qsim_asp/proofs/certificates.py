"""Checks a proof in a fresh solver. It takes nothing from the search for the proof but the claim itself."""

from collections.abc import Sequence
from typing import NamedTuple

from ..compiler.graph import FormulaNumber
from ..solver.adapter.monitor import Monitor
from .recurrence import Deduction, literals
from .step import AFTER, BEFORE, Step
from .system import System
from .work import finished


class Check(NamedTuple):
    """Whether an invariant proves what it should; and whether it holds at the first stage too, which it need not."""

    is_proof: bool
    holds_at_first: bool


def check_invariant(system: System, invariant: FormulaNumber, monitor: Monitor) -> Check:
    """Induction: a step from a first stage, or from one with the invariant, keeps it and leads to no bad state."""
    step = Step(system.watching(invariant), monitor)
    is_first, held = -step.midway, step.holds(invariant, BEFORE)
    ends_at_once = system.bad is None and not finished(step.rules_out(is_first, step.is_bad()))
    holds_at_first = finished(step.rules_out(is_first, -held))
    step.take()
    failures = (-step.holds(invariant, AFTER), step.is_bad())
    is_kept = all(finished(step.rules_out(start, failure)) for start in (is_first, held) for failure in failures)
    return Check(is_kept and not ends_at_once, holds_at_first)


def check_deductions(system: System, deductions: Sequence[Deduction], monitor: Monitor) -> bool:
    step = Step(system, monitor).take()
    for deduction in deductions:
        if not all(finished(step.rules_out(*literals(step, case))) for case in deduction.impossible):
            return False
        step.forbid(*(literals(step, case) for case in deduction.excluded))
    return True
