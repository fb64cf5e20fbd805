"""The runs of a check. Besides the plain one, two are for rules that rely on the objects' names, or on being early."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from ..compiler.instance import Instance, unpruned
from ..compiler.problem import expand
from ..language.scenario import Scenario
from .exercises import Check

Item = TypeVar("Item")
_PAUSE = 30  # Stored results rely on it.


@dataclass(frozen=True)
class Run:
    """It gives the simulations of each of the `lengths`. In a long run, they stand still for a `pause` in the middle.

    Those further steps add no simulations. So outside the solver they are left out, and the later stages move up.
    """

    check: Check
    lengths: range
    is_reversed: bool = False
    pause: int = 0

    @cached_property
    def scenario(self) -> Scenario:
        scenario, signature = self.check.scenario, self.check.scenario.signature
        if not self.is_reversed:
            return scenario
        arrays = tuple(replace(array, objects=array.objects[::-1]) for array in signature.arrays)
        return replace(scenario, signature=replace(signature, objects=signature.objects[::-1], arrays=arrays))

    @cached_property
    def instance(self) -> Instance:
        return unpruned(expand(self.scenario))

    @property
    def paused(self) -> range:
        """The stages that repeat the one before."""
        return range(self.check.steps // 2 + 1, self.check.steps // 2 + 1 + self.pause)

    def with_pause(self, stages: Sequence[Item]) -> tuple[Item, ...]:
        start = self.paused.start
        return (*stages[:start], *list(stages[start - 1 : start]) * self.pause, *stages[start:])

    def without_pause(self, stage: int) -> int | None:
        return None if stage in self.paused else stage if stage < self.paused.start else stage - self.pause


def runs_of(check: Check) -> list[Run]:
    last = range(check.steps, check.steps + 1)
    runs = [Run(check, range(check.steps + 1))]
    if check.scenario.signature.arrays and check.scenario.objects[1:]:
        runs.append(Run(check, last, is_reversed=True))
    if check.steps:
        runs.append(Run(check, last, pause=_PAUSE))
    return runs
