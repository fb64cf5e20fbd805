"""Defines the parts of a stage.

An entry is one thing that a stage gives a value, such as Q[a, b] or peg[disc1]. Its owner is the array or the variable
that it belongs to, here Q or peg.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise, permutations, product
from operator import contains
from typing import NamedTuple

from ..calculi import laws
from ..calculi.calculus import Calculus, Relation, RelationSet, mask_of, members
from ..diagnostics.errors import Place
from .ranges import as_spelt_in, is_integer, unpadded

# A value is an index into its owner's `values`, as a relation is. The index after the last means no value.
Value = Relation
ValueSet = RelationSet

BOOLEAN = ("false", "true")
ABSENT, PRESENT = 0, 1  # The values of a presence.
PRESENCE = "present()"  # The name of the variable for presence. No variable of the user's can have it.

_KEY = re.compile(r"([^\[\]\s]+)\s*\[([^\[\]]*)\]|present\s*\(([^(),]*)\)")


@dataclass(frozen=True)
class Array:
    """One aspect of some objects, such as their topology or their size. Its values are the relations of a calculus."""

    name: str
    calculus: Calculus
    objects: tuple[str, ...]

    @property
    def values(self) -> tuple[str, ...]:
        return self.calculus.relations

    @property
    def groups(self) -> tuple[tuple[str, ...], ...]:
        """For each place between the brackets, the objects that may stand there."""
        return (self.objects,) * self.calculus.arity

    @cached_property
    def neighbours(self) -> tuple[ValueSet, ...]:
        """For each relation, those that it may turn into in one step."""
        return laws.gradual(self.calculus)

    @cached_property
    def usable(self) -> ValueSet:
        """The relations that a stage can hold at all."""
        return laws.usable(self.calculus)

    def find(self, word: str) -> Value | None:
        return self.calculus.find(word)

    def spells(self, word: str) -> bool:
        """Returns whether the word spells one of its relations. Only the letter case may differ."""
        found = self.calculus.find(word)
        spellings = () if found is None else (self.values[found], *self.calculus.spellings[found])
        return word.casefold() in map(str.casefold, spellings)

    def stored(self) -> Iterator[tuple[str, ...]]:
        """Yields the objects of each entry: every pair, or triple, in one order.

        The other orders follow from that one. A directed calculus has an entry for both orders.
        """
        return (permutations if self.calculus.is_directed else combinations)(self.objects, self.calculus.arity)

    def key(self, objects: tuple[str, ...]) -> str:
        return f"{self.name}[{','.join(objects)}]"


@dataclass(frozen=True)
class Variable:
    """A state variable. It has one entry, or with `groups` one for each combination of their objects."""

    name: str
    values: tuple[str, ...]
    groups: tuple[tuple[str, ...], ...] = ()  # For each index, the objects or numbers that may stand there.
    ordered: bool = False  # Whether it moves one place at most in a step.

    @property
    def is_boolean(self) -> bool:
        return sorted(self.values) == sorted(BOOLEAN)

    @cached_property
    def is_number(self) -> bool:
        """Whether its values are numbers. Codes with an order of their own, as in `00 < 01 < 11 < 10`, are not."""
        if not all(map(is_integer, self.values)):
            return False
        is_padded = any(name != unpadded(name) for name in self.values)
        return not (self.ordered and is_padded) or all(int(x) < int(y) for x, y in pairwise(self.values))

    @cached_property
    def neighbours(self) -> tuple[ValueSet, ...]:
        """For each value, those that may follow it: the same and the adjacent ones if it is ordered, and else all."""
        places = range(len(self.values))
        if not self.ordered:
            return (self.usable,) * len(places)
        return tuple(mask_of(other for other in places if abs(other - place) <= 1) for place in places)

    @property
    def usable(self) -> ValueSet:
        return every_value(self)

    def find(self, word: str) -> Value | None:
        """Returns the value that is written exactly so, or else the only one that differs in case or leading zeros."""
        return self._by_name[word] if word in self._by_name else self._by_folded_name.get(unpadded(word).casefold())

    @cached_property
    def _by_name(self) -> dict[str, Value]:
        return {name: value for value, name in enumerate(self.values)}

    @cached_property
    def _by_folded_name(self) -> dict[str, Value | None]:
        found: dict[str, Value | None] = {}
        for value, name in enumerate(unpadded(name).casefold() for name in self.values):
            found[name] = None if name in found else value
        return found

    def stored(self) -> Iterator[tuple[str, ...]]:
        return product(*self.groups)

    def key(self, objects: tuple[str, ...]) -> str:
        return f"{self.name}[{','.join(objects)}]" if objects else self.name


class Presence(Variable):
    """The boolean that says of each transient object whether it exists."""

    def key(self, objects: tuple[str, ...]) -> str:
        return f"present({objects[0]})"


Owner = Array | Variable


class Table(NamedTuple):
    """A constant table. A formula reads it as it reads a variable, but it is no part of a stage."""

    name: str
    groups: tuple[tuple[str, ...], ...]
    values: tuple[str, ...]
    cells: Mapping[tuple[str, ...], str]
    default: str | None = None  # The value of a cell that is not given: `false` in a table of tuples.
    words: tuple[tuple[str, Place], ...] = ()  # Each value that is no number, with the first cell that holds it.

    def __hash__(self) -> int:
        return hash(self.name)

    def at(self, indices: tuple[str, ...]) -> str | None:
        """Returns the value of a cell, or None if it has none."""
        indices = as_declared(self, indices)
        return self.cells.get(indices, self.default) if takes(self, indices) else None


def as_declared(source: Owner | Table, indices: tuple[str, ...]) -> tuple[str, ...]:
    """Returns the indices, with each number spelt as in its set, where it may have other leading zeros."""
    return indices if takes(source, indices) else tuple(map(as_spelt_in, source.groups, indices))


def takes(source: Owner | Table, indices: tuple[str, ...]) -> bool:
    """Returns whether each index lies in its set."""
    return all(map(contains, source.groups, indices))


def no_value(owner: Owner) -> Value:
    """Returns the value that stands for "no value", which an entry has while one of its objects is absent."""
    return len(owner.values)


def every_value(owner: Owner) -> ValueSet:
    return (1 << len(owner.values)) - 1


def name_of(owner: Owner, value: Value) -> str | None:
    return None if value == no_value(owner) else owner.values[value]


def split_key(key: str) -> tuple[str, tuple[str, ...]]:
    """Returns the name of the owner, and the objects, in a key such as `Q[a,b]`, `light` or `present(a)`."""
    match = _KEY.fullmatch(key.strip())
    if match is None:
        return key.strip(), ()
    if match[1] is None:
        return PRESENCE, (match[3].strip(),)
    return match[1], tuple(word.strip() for word in match[2].split(","))


class Entry(NamedTuple):
    """One thing that a stage gives a value, such as Q[a, b], peg[disc1] or present(a)."""

    owner: Owner
    objects: tuple[str, ...]
    transient: tuple[str, ...] = ()  # Those of its objects without which it has no value.

    @property
    def names(self) -> tuple[str | None, ...]:
        """The name of each value that it can have."""
        return (*self.owner.values, None) if self.transient else self.owner.values

    @property
    def void(self) -> ValueSet:
        """The set that holds just "no value", or nothing if the entry always has one."""
        return 1 << no_value(self.owner) if self.transient else 0

    @property
    def together(self) -> tuple[str, ...]:
        """Its objects, in the scenario's order. Both directions of a directed pair have the same."""
        if isinstance(self.owner, Array) and self.owner.calculus.is_directed:
            return tuple(sorted(self.objects, key=self.owner.objects.index))
        return self.objects

    def named(self, values: ValueSet) -> list[str | None]:
        return [name_of(self.owner, value) for value in members(values)]

    def __str__(self) -> str:
        return self.owner.key(self.objects)
