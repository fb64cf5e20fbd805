"""What a scenario talks about: its objects, its arrays, and so the entries that a stage fills."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from ..calculi.calculus import Calculus, Relation

EntryNumber = int  # An index into a signature's `entries`.


@dataclass(frozen=True)
class Array:
    """One aspect of the objects, such as their topology or their size."""

    name: str
    calculus: Calculus


class Entry(NamedTuple):
    """A relation variable, such as Q[a, b]."""

    array: Array
    objects: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.array.name}[{','.join(self.objects)}]"


@dataclass(frozen=True)
class Signature:
    """The objects and arrays of a scenario. Stages of one signature can be compared."""

    objects: tuple[str, ...]
    arrays: tuple[Array, ...]

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        """Each pair, or triple, once per array, in the order of the objects. The other orders follow from these."""
        return tuple(
            Entry(array, objects)
            for array in self.arrays
            for objects in combinations(self.objects, array.calculus.arity)
        )

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(map(str, self.entries))

    @cached_property
    def position(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.objects)}

    def locate(self, array: Array, objects: tuple[str, ...]) -> tuple[EntryNumber | None, tuple[Relation, ...]]:
        """The entry that decides `array[objects]`, and the relation that each of the entry's relations gives.

        No entry is needed where one object is named throughout.
        """
        if (entry := self._index.get((array.name, objects))) is not None:
            return entry, array.calculus.view(tuple(range(len(objects))))
        stored = set(objects)
        if len(stored) == 1:
            return None, (array.calculus.identity,)
        if len(stored) < len(objects):
            # Any triple with both a and b tells whether they coincide, which is all that Q[a, a, b] says.
            stored.add(next(name for name in self.objects if name not in stored))
        ordered = tuple(sorted(stored, key=self.position.__getitem__))
        return self._index[array.name, ordered], array.calculus.view(tuple(map(ordered.index, objects)))

    @cached_property
    def _index(self) -> dict[tuple[str, tuple[str, ...]], EntryNumber]:
        return {(array.name, objects): index for index, (array, objects) in enumerate(self.entries)}
