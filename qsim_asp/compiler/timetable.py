"""When the frames of a recording can be reached, given how far apart they are known to be."""

from collections.abc import Iterator
from typing import NamedTuple

from ..language.recording import Frame

Gap = tuple[int, int, int]  # Two frames by their numbers, and the fewest steps from the first to the second.


class Timetable(NamedTuple):
    """The frame after the last stands for the end of the simulation."""

    frames: tuple[Frame, ...]
    gaps: tuple[Gap, ...] = ()
    most_steps: int = 0  # It serves for simulations of no more than these.

    def _legs(self) -> list[Gap]:
        return [*((number, number + 1, 0) for number in range(len(self.frames))), *self.gaps]

    def earliest(self) -> list[int]:
        stages = [0] * (len(self.frames) + 1)
        for first, second, steps in sorted(self._legs()):
            stages[second] = max(stages[second], stages[first] + steps)
        return stages

    def latest(self) -> list[int]:
        stages = [self.most_steps] * (len(self.frames) + 1)
        for first, second, steps in sorted(self._legs(), reverse=True):
            stages[first] = min(stages[first], stages[second] - steps)
        return [0, *stages[1:]]

    def pinned(self) -> Iterator[tuple[int, Frame]]:
        """The frames that have just one stage to fall on, with that stage."""
        stages = zip(self.earliest(), self.latest(), self.frames, strict=False)
        return ((earliest, frame) for earliest, latest, frame in stages if earliest == latest)
