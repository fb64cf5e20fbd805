"""Collects the times and sizes for `--stats`, and writes the lines of `--trace` on grounding and solving."""

from collections import Counter
from collections.abc import Sequence
from typing import cast

from clingo import Control, Function, Observer

from ..diagnostics.monitor import Monitor
from .adapter.engine import Part
from .work import Effort


class _RuleCounter:
    """An observer that counts the ground rules."""

    def __init__(self) -> None:
        self.count = 0

    def rule(self, *_: object) -> None:
        self.count += 1

    weight_rule = rule


class Statistics:
    """Reports to the monitor what each call to one Control has cost. The propagator counts its splits in `splits`."""

    def __init__(self, monitor: Monitor, control: Control, splits: Counter[int]) -> None:
        self._monitor, self._control, self._splits = monitor, control, splits
        self._counter = _RuleCounter()
        if monitor.trace:
            control.register_observer(cast(Observer, self._counter))

    def grounded(self, parts: Sequence[Part], started: float) -> None:
        """Records that these program parts have been grounded, in a call that began at the time `started`."""
        self._monitor.spent("grounding", started)
        if self._monitor.trace:
            names = ", ".join(str(Function(name, arguments)) for name, arguments in parts)
            atoms = len(self._control.symbolic_atoms)
            self._monitor.traced(f"ground   {names}: {self._counter.count:,} new rules, {atoms:,} atoms in all")
            self._counter.count = 0

    def effort_of_the_last_call(self) -> Effort:
        """Returns an estimate, from the conflicts and choices of the call and the size of the program."""
        statistics = self._control.statistics
        search, variables = statistics["solving"]["solvers"], statistics["problem"]["generator"]["vars"]
        new_rules = statistics["problem"]["lpStep"]["rules"]
        return int(
            1000 + 2 * new_rules + variables / 4 + search["choices"] + search["conflicts"] * (20 + variables / 100)
        )

    def solved(self, outcome: str, started: float) -> None:
        """Records the outcome, the choices and the conflicts of a solver call that began at the time `started`."""
        monitor = self._monitor
        monitor.spent("solving", started)
        if not (monitor.wants_figures or monitor.trace):
            return
        statistics = self._control.statistics
        monitor.figures["solver calls"] += 1
        monitor.figures["ground rules"] += int(statistics["problem"]["lpStep"]["rules"])
        effort = {key: int(statistics["solving"]["solvers"][key]) for key in ("choices", "conflicts")}
        effort["tractable splits"] = self._splits.total()
        self._splits.clear()
        monitor.figures.update(effort)
        monitor.traced(f"solve    {outcome} ({', '.join(f'{key}: {value:,}' for key, value in effort.items())})")
