"""Conformance checking: whether some simulation explains a recording, and if not, from which frame on and why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..diagnostics.monitor import Monitor
from ..engine.simulations import Simulations
from ..language.scenario import Scenario
from ..semantics.simulation import Verdict
from ..solver.options import Options
from ..solver.search import NotFound
from .explain import ConflictItem, explain
from .search import search_or_prove


@dataclass(frozen=True)
class Conformance:
    """The verdict on a recording. With `found`, a shortest explanation has `steps` steps.

    With `impossible` it has no explanation, and with `none` it has none within the bound on the steps.
    """

    verdict: Verdict
    steps: int | None = None
    frame: str | None = None  # The first that cannot be reached.
    conflict: tuple[ConflictItem, ...] = ()
    reason: str = ""


def conformance(scenario: Scenario, options: Options, monitor: Monitor) -> Conformance:
    """Checks the scenario's recording against its constraints, with the goal and the trajectory set aside.

    If no simulation explains it, bisection finds the first frame that cannot be reached, and `explain` finds a minimal
    set of constraints that is to blame.
    """
    world, recording = scenario.without_goal(), scenario.recording
    assert recording is not None

    def part(numbers: Sequence[int]) -> Scenario:
        return replace(world, recording=recording.only(numbers))

    def attempt(numbers: Sequence[int]) -> Simulations | NotFound:
        return search_or_prove(part(numbers), options, monitor.aside())

    outcome = search_or_prove(world, options, monitor)
    if isinstance(outcome, Simulations):
        return Conformance("found", outcome.steps)
    # The frames before `good` have an explanation, and those up to `bad` have none.
    good, bad = 0, max(outcome.frames, default=len(recording.frames) - 1)
    guess = bad - 1 if outcome.frames else bad // 2
    while good < bad:
        if isinstance(shorter := attempt(range(guess + 1)), Simulations):
            good, guess = guess + 1, (guess + 1 + bad) // 2
        else:
            outcome, bad = shorter, max(shorter.frames, default=guess)
            guess = bad - 1 if shorter.frames else (good + bad) // 2
    # The first frame and the few at fault have no explanation either, and their conflict is far quicker to find.
    why = explain(
        part(sorted({0, *outcome.frames}) if outcome.frames else range(bad + 1)), options, monitor.aside(), None
    )
    return Conformance(outcome.verdict, None, recording.labels[bad], why.conflict, outcome.reason)
