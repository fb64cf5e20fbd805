"""Stages, simulations, and the result of a search."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..calculi.calculus import Relation
from ..language.signature import Array, EntryNumber, Signature

FORMAT = 1  # Of stored results.

Verdict = Literal["found", "none", "impossible", "stopped"]


@dataclass(frozen=True, eq=False, repr=False)
class Stage(Mapping[str, str]):
    """A relation for every pair of objects.

    `stage["a", "b"]` reads the first array, and `stage["Size[a,b]"]` any array. The objects may come in any order.
    """

    signature: Signature
    relations: tuple[Relation, ...]  # One for each entry of the signature.

    def relation(self, array: Array, objects: tuple[str, ...]) -> Relation:
        entry, view = self.signature.locate(array, objects)
        return view[0 if entry is None else self.relations[entry]]

    def __getitem__(self, key: str | tuple[str, ...]) -> str:
        array, objects = self.signature.arrays[0], key
        if isinstance(key, str):
            name, _, rest = key.partition("[")
            named = [array for array in self.signature.arrays if array.name == name.strip()]
            if not named or not rest.endswith("]"):
                raise KeyError(key)
            array, objects = named[0], tuple(word.strip() for word in rest[:-1].split(","))
        if not isinstance(objects, tuple):
            raise KeyError(key)
        if len(objects) != array.calculus.arity or not all(name in self.signature.position for name in objects):
            raise KeyError(key)
        return array.calculus.relations[self.relation(array, objects)]

    def __iter__(self) -> Iterator[str]:
        return iter(self.signature.keys)

    def __len__(self) -> int:
        return len(self.relations)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Stage) and other.signature is self.signature:
            return self.relations == other.relations
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self.as_dict().items()))

    def __repr__(self) -> str:
        return f"Stage({self.as_dict()})"

    def as_dict(self) -> dict[str, str]:
        signature = self.signature
        return {
            key: entry.array.calculus.relations[relation]
            for key, entry, relation in zip(signature.keys, signature.entries, self.relations, strict=True)
        }

    def differences(self, other: "Stage") -> list[EntryNumber]:
        """The entries in which the two stages differ."""
        return [entry for entry, (r, s) in enumerate(zip(self.relations, other.relations, strict=True)) if r != s]


@dataclass(frozen=True)
class Simulation:
    """The stages from the first to the last. With `loop_to`, a further step returns to that stage, for ever."""

    stages: tuple[Stage, ...]
    loop_to: int | None = None

    @property
    def steps(self) -> int:
        return len(self.stages) - 1 if self.loop_to is None else len(self.stages)

    @property
    def changes(self) -> int:
        """How often a pair changes, summed over the steps."""
        return sum(len(changed_objects(before, after)) for before, after in self.transitions())

    def transitions(self) -> list[tuple[Stage, Stage]]:
        """The stages before and after each step."""
        return list(pairwise(self.stages if self.loop_to is None else (*self.stages, self.stages[self.loop_to])))

    def _repr_svg_(self) -> str:
        """Jupyter calls this. Nothing else here depends on drawing, so it is imported only now."""
        from ..notebook import of_simulation

        return of_simulation(self)


def changed_objects(before: Stage, after: Stage) -> list[tuple[str, ...]]:
    """The pairs, or triples, that change in some array."""
    return list(dict.fromkeys(before.signature.entries[entry].objects for entry in before.differences(after)))


@dataclass(frozen=True)
class Result:
    """`complete` is true when no further simulation of that length exists. `reason` says why none was found."""

    scenario: str
    verdict: Verdict
    steps: int | None
    complete: bool
    simulations: tuple[Simulation, ...] = field(default=(), repr=False)
    reason: str = ""

    def _repr_svg_(self) -> str:
        from ..notebook import of_result

        return of_result(self)
