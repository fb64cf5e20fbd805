"""The signature of a scenario: its objects, arrays and variables, and the entries that a stage has for them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from .entries import BOOLEAN, PRESENCE, Array, Entry, Owner, Presence, Value, Variable, as_declared, no_value, takes
from .hints import Hints
from .ranges import is_integer

EntryNumber = int  # An index into a signature's `entries`.


class Location(NamedTuple):
    """Where the value of a term is stored: in this entry. `view` has the term's value for each value of the entry.

    For example, Q[b, a] is stored in Q[a, b], and its view is the table of converses.
    """

    entry: EntryNumber
    view: tuple[Value, ...]


@dataclass(frozen=True)
class Signature:
    """The objects, arrays and variables of a scenario. Stages of one signature can be compared.

    It also carries the `hints` for drawing, since a notebook draws a simulation without its scenario.
    """

    objects: tuple[str, ...]
    arrays: tuple[Array, ...]
    variables: tuple[Variable, ...] = ()
    transient: tuple[str, ...] = ()
    hints: Hints = field(default_factory=Hints, repr=False, compare=False)

    @cached_property
    def owners(self) -> dict[str, Owner]:
        """The arrays and the user's variables, by name."""
        owners: list[Owner] = [*self.arrays, *self.variables]
        return {owner.name: owner for owner in owners}

    @cached_property
    def presence(self) -> Presence:
        return Presence(PRESENCE, BOOLEAN, (self.transient,))

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        """All entries: those of the arrays, of the variables, and of presence, in this order."""
        transient = set(self.transient)
        found = [
            Entry(owner, objects, tuple(dict.fromkeys(name for name in objects if name in transient)))
            for owner in self.owners.values()
            for objects in owner.stored()
        ]
        return (*found, *(Entry(self.presence, (name,)) for name in self.transient))

    @cached_property
    def keys(self) -> tuple[str, ...]:
        return tuple(map(str, self.entries))

    @cached_property
    def written(self) -> tuple[EntryNumber, ...]:
        """The entries that a stored result holds.

        The presence of an object is left out if another entry shows it, by having a value or none.
        """
        shown = {entry.transient[0] for entry in self.entries if len(entry.transient) == 1}
        implied = {self.presence_of[name] for name in shown}
        return tuple(number for number in range(len(self.entries)) if number not in implied)

    @cached_property
    def position(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.objects)}

    @cached_property
    def indices(self) -> dict[str, int]:
        """The position of each name that may stand between the brackets of an entry: the objects, and then numbers."""
        numbers = (name for variable in self.variables for group in variable.groups for name in group)
        return {name: index for index, name in enumerate(dict.fromkeys([*self.objects, *numbers]))}

    @cached_property
    def presence_of(self) -> dict[str, EntryNumber]:
        return dict(zip(self.transient, self.span(self.presence), strict=True))

    def span(self, owner: Owner) -> range:
        """Returns the numbers of the owner's entries, which are consecutive."""
        return self._spans[owner.name]

    def locate(self, owner: Owner, objects: tuple[str, ...]) -> tuple[Location, ...]:
        """Returns where `owner[objects]` is stored: in the first of these entries that has a value.

        It returns none for a relation of an object to itself, such as Q[a, a], and for an index outside its set.
        """
        key = owner.name, objects
        if key not in self._locations:
            self._locations[key] = tuple(self._find_locations(owner, as_declared(owner, objects)))
        return self._locations[key]

    def _find_locations(self, owner: Owner, objects: tuple[str, ...]) -> Iterable[Location]:
        if not takes(owner, objects):
            return []
        if isinstance(owner, Variable) or (owner.calculus.is_directed and objects[0] != objects[1]):
            return [Location(self._index[owner.name, objects], tuple(range(no_value(owner) + 1)))]
        named = set(objects)
        if len(named) == 1:
            return []
        stored = [named]
        if len(named) < len(objects):
            # Any triple with both a and b tells whether they coincide, which is all that Q[a, a, b] says.
            others = [name for name in owner.objects if name not in named]
            lasting = [name for name in others if name not in self.transient]
            stored = [{*named, third} for third in lasting[:1] or others]
        found = []
        for names in stored:
            ordered = tuple(sorted(names, key=self.position.__getitem__))
            view = owner.calculus.view(tuple(map(ordered.index, objects)))
            found.append(Location(self._index[owner.name, ordered], (*view, no_value(owner))))
        return found

    def are_same(self, first: str, second: str) -> bool:
        """Returns whether two names stand for one object, or are spellings of one value.

        `5` and `05` are the same number, unless both are declared as objects, or as values of one variable.
        """
        if first == second or (first in self.position and second in self.position):
            return first == second
        if is_integer(first):
            if is_integer(second) and int(first) == int(second):
                return not any(first in owner.values and second in owner.values for owner in self.owners.values())
            if not self.arrays:  # Only a relation can have a number as one of several spellings.
                return False
        return any(owner.find(first) == owner.find(second) is not None for owner in self.owners.values())

    def precedes(self, first: str, second: str) -> bool:
        """Returns whether `first < second`, for two objects by their positions, and else for two numbers."""
        if first in self.position and second in self.position:
            return self.position[first] < self.position[second]
        return is_integer(first) and is_integer(second) and int(first) < int(second)

    def distinct(self, names: Iterable[str]) -> list[str]:
        found: list[str] = []
        for name in names:
            if not any(self.are_same(name, other) for other in found):
                found.append(name)
        return found

    @cached_property
    def _spans(self) -> dict[str, range]:
        owners = [*self.owners.values(), self.presence]
        ends = list(accumulate(len(list(owner.stored())) for owner in owners))
        return {owner.name: range(start, end) for owner, start, end in zip(owners, [0, *ends], ends, strict=False)}

    @cached_property
    def _index(self) -> dict[tuple[str, tuple[str, ...]], EntryNumber]:
        return {(entry.owner.name, entry.objects): number for number, entry in enumerate(self.entries)}

    @cached_property
    def _locations(self) -> dict[tuple[str, tuple[str, ...]], tuple[Location, ...]]:
        return {}
