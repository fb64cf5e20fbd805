"""What was observed of a scene, frame by frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..sources.errors import Place
from .entries import ValueSet
from .signature import EntryNumber

Frame = tuple[tuple[EntryNumber, ValueSet], ...]  # The entries that it tells of, each with the values that it allows.
Box = tuple[int, int, int, int]  # West, east, south and north. A point is a box without a size.


@dataclass(frozen=True)
class Recording:
    """With tracks, it also has each frame's `boxes`, and the axis along which each array was read from them."""

    name: str
    labels: tuple[str, ...]  # What the file calls each frame.
    frames: tuple[Frame, ...] = field(repr=False)
    boxes: tuple[Mapping[str, Box], ...] = field(default=(), repr=False, compare=False)
    axes: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)

    def only(self, numbers: Sequence[int]) -> "Recording":
        labels, frames = (tuple(self.labels[n] for n in numbers), tuple(self.frames[n] for n in numbers))
        return replace(self, labels=labels, frames=frames, boxes=tuple(self.boxes[n] for n in numbers if self.boxes))


class Tracked(NamedTuple):
    """What tracks add to a scenario: transient objects, and a group for each class."""

    objects: tuple[str, ...]
    groups: Mapping[str, tuple[str, ...]]
    place: Place
