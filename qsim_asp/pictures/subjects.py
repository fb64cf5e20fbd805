"""How an entry is told of, in a caption or in text."""

from collections.abc import Collection
from typing import NamedTuple

from ..language.signature import Array
from ..semantics.simulation import Stage


class Subject(NamedTuple):
    """An entry as the story tells it: a pair has its moving object first."""

    array: Array
    objects: tuple[str, ...]
    prefix: str  # Names the array, where there are several.

    def relation(self, stage: Stage) -> str:
        return self.array.calculus.relations[stage.relation(self.array, self.objects)]

    def state(self, stage: Stage) -> str:
        if len(self.objects) == 2:
            return f"{self.prefix}{self.objects[0]} {self.relation(stage)} {self.objects[1]}"
        return f"{self} = {self.relation(stage)}"

    def __str__(self) -> str:
        if len(self.objects) == 2:
            return self.prefix + " / ".join(self.objects)
        return f"{self.array.name}[{', '.join(self.objects)}]"


def mover_first(objects: tuple[str, ...], still: Collection[str]) -> tuple[str, ...]:
    """Turns a pair round if need be. Three objects keep their order."""
    return tuple(sorted(objects, key=lambda name: name in still)) if len(objects) == 2 else objects
