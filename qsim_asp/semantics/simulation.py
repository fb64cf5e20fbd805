"""Stages, simulations, and the result of a search."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from ..language.entries import ABSENT, Array, Owner, Value, Variable, as_declared, name_of, no_value, split_key, takes
from ..language.signature import EntryNumber, Signature
from .display import Displayable

FORMATS = (1, 2)  # Of stored results. The second adds variables, and null for "no value".

Verdict = Literal["found", "none", "impossible", "stopped"]


def format_for(signature: Signature) -> int:
    """Returns the oldest version of the JSON format that can hold every stage of this signature."""
    return 2 if signature.variables or signature.transient else 1


@dataclass(frozen=True, eq=False, repr=False)
class Stage(Mapping[str, str | None]):
    """A relation for every pair of objects, and a value for every variable. Those of an absent object are None.

    `stage["a", "b"]` reads the first array, and `stage["Size[a,b]"]` any array. The objects may come in any order.
    `stage["light"]` and `stage["peg[disc1]"]` read variables, and `stage["present(a)"]` is "true" or "false".
    """

    signature: Signature
    relations: tuple[Value, ...]  # One for each entry of the signature.

    def is_present(self, name: str) -> bool:
        entry = self.signature.presence_of.get(name)
        return entry is None or self.relations[entry] != ABSENT

    def value(self, owner: Owner, objects: tuple[str, ...]) -> Value:
        locations = self.signature.locate(owner, objects)
        if isinstance(owner, Array) and not locations:
            objects = as_declared(owner, objects)
            if takes(owner, objects) and self.is_present(objects[0]):
                return no_value(owner) if owner.calculus.identity is None else owner.calculus.identity
        for entry, view in locations:
            if self.has_value(entry):
                return view[self.relations[entry]]
        return no_value(owner)

    def has_value(self, entry: EntryNumber) -> bool:
        return self.relations[entry] != no_value(self.signature.entries[entry].owner)

    def __getitem__(self, key: str | tuple[str, ...]) -> str | None:
        signature = self.signature
        owner: Owner | None = signature.arrays[0] if signature.arrays else None
        objects = key
        if isinstance(key, str):
            name, objects = split_key(key)
            if name == signature.presence.name and objects[0] in signature.position:
                return "true" if self.is_present(objects[0]) else "false"
            owner = signature.owners.get(name)
        if owner is None or not isinstance(objects, tuple) or len(objects) != len(owner.groups):
            raise KeyError(key)
        if not all(name in group for name, group in zip(objects, owner.groups, strict=True)):
            raise KeyError(key)
        return name_of(owner, self.value(owner, objects))

    def __iter__(self) -> Iterator[str]:
        return (self.signature.keys[entry] for entry in self.signature.written)

    def __len__(self) -> int:
        return len(self.signature.written)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Stage) and other.signature is self.signature:
            return self.relations == other.relations
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self.as_dict().items()))

    def __repr__(self) -> str:
        return f"Stage({self.as_dict()})"

    def as_dict(self) -> dict[str, str | None]:
        keys, entries = self.signature.keys, self.signature.entries
        return {keys[entry]: name_of(entries[entry].owner, self.relations[entry]) for entry in self.signature.written}

    def differences(self, other: "Stage") -> list[EntryNumber]:
        """Returns the entries in which the two stages differ."""
        return [entry for entry, (r, s) in enumerate(zip(self.relations, other.relations, strict=True)) if r != s]

    def changes(self, other: "Stage") -> list[EntryNumber]:
        """Returns the entries that have a value at both stages, and a different one at each."""
        return [entry for entry in self.differences(other) if self.has_value(entry) and other.has_value(entry)]


@dataclass(frozen=True)
class Simulation(Displayable):
    """The stages from the first to the last. With `loop_to`, a further step returns to that stage, for ever.

    If the scenario has actions, `actions` names those that fit each step, as in `("pour(big,small)",)`.
    """

    stages: tuple[Stage, ...]
    loop_to: int | None = None
    frames: tuple[int, ...] | None = field(default=None, compare=False)  # The stage of each frame of a recording.
    actions: tuple[tuple[str, ...], ...] | None = field(default=None, compare=False)

    @property
    def steps(self) -> int:
        return len(self.stages) - 1 if self.loop_to is None else len(self.stages)

    @property
    def changes(self) -> int:
        """How often a pair or a variable changes, or an object comes or goes, summed over the steps."""
        return sum(len(changed_objects(*step)) + len(switched(*step)) for step in self.transitions())

    def transitions(self) -> list[tuple[Stage, Stage]]:
        """Returns the stages before and after each step, including the step back of a loop."""
        return list(pairwise(self.stages if self.loop_to is None else (*self.stages, self.stages[self.loop_to])))


def changed_objects(before: Stage, after: Stage) -> list[tuple[str, ...]]:
    """Returns the pairs and triples of objects whose relation changes in some array."""
    changed = (before.signature.entries[entry] for entry in before.changes(after))
    return list(dict.fromkeys(entry.together for entry in changed if isinstance(entry.owner, Array)))


def switched(before: Stage, after: Stage) -> list[EntryNumber]:
    """Returns the variables that change in a step. The presence of an object counts as a variable."""
    return [entry for entry in before.changes(after) if isinstance(before.signature.entries[entry].owner, Variable)]


@dataclass(frozen=True)
class Change:
    """That `key` goes from one value to another in a step, and the index of the first in a cover to show it."""

    key: str
    before: str | None
    after: str | None
    simulation: int


@dataclass(frozen=True)
class Result(Displayable):
    """`complete` is true when no further simulation of the lengths exists. `reason` says why none was found."""

    scenario: str
    verdict: Verdict
    steps: int | None
    complete: bool
    simulations: tuple[Simulation, ...] = field(default=(), repr=False)
    reason: str = ""
    cover: tuple[Change, ...] | None = field(default=None, repr=False)
    uniform: bool | None = field(default=None, repr=False)  # For a sample: whether each was as likely as any other.
