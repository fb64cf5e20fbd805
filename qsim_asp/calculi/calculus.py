"""A qualitative calculus as tables, and sets of its relations as bit sets."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, reduce
from operator import or_

from ..diagnostics.errors import Place, ScenarioError
from ..files.yaml_nodes import LETTER

# What a formula reads as a relation even if the calculus lacks it: a name, perhaps with hyphens, or one symbol.
PLAIN_SPELLING = re.compile(rf"(?!-)(?:-?{LETTER})+|[<=>|]")
# Any spelling of a relation. It has no character that would end it in a formula or a file, and no leading ?, which
# marks a bound name.
SPELLING = re.compile(r"""(?!\?)[^\s,:;#\\"'‘’“”(){}\[\]]+""")

Relation = int  # An index into a calculus's `relations`.
RelationSet = int  # Bit r is set when relation r is in it.
Quartet = tuple[Relation, ...]  # The relations Q[a, b, c], Q[a, b, d], Q[a, c, d] and Q[b, c, d] of four objects.


@dataclass(frozen=True)
class Calculus:
    """The relations of a calculus, with its tables of converses, composition and neighbourhood.

    In a binary calculus, `composition[R][S]` is the set of relations that Q[a, c] can be, given Q[a, b] = R and Q[b, c]
    = S. A ternary one says the same as seen from a first object o: it bounds Q[o, a, c], given Q[o, a, b] and Q[o, b,
    c].

    A calculus is directed if some relation has several possible converses.
    """

    name: str
    description: str = field(repr=False)
    relations: tuple[str, ...] = field(repr=False)
    spellings: tuple[tuple[str, ...], ...] = field(repr=False)
    identity: Relation | None = field(repr=False)  # Without one, the table binds different objects only.
    converse: tuple[Relation, ...] = field(repr=False)  # With the first two objects exchanged. Empty if directed.
    composition: tuple[tuple[RelationSet, ...], ...] = field(repr=False)
    neighbours: tuple[RelationSet, ...] | None = field(repr=False)  # Each relation is among its own neighbours.
    ranks: tuple[int, ...] | None = field(default=None, repr=False)
    tractable: frozenset[RelationSet] = field(default=frozenset(), repr=False)
    features: tuple[tuple[RelationSet, str], ...] = field(default=(), repr=False)  # With names. See features.py.
    realisable: bool = field(default=False, repr=False)  # Whether every stage is known to have a real scene.
    rotation: tuple[Relation, ...] = field(default=(), repr=False)  # Ternary only: from Q[a, b, c] to Q[b, c, a].
    repetition: tuple[Relation, ...] = field(default=(), repr=False)  # Ternary only: from Q[a, b, c] to Q[a, a, b].
    forbidden: tuple[Quartet, ...] = field(default=(), repr=False)  # Ternary only: what no four objects show.

    converse_sets: tuple[RelationSet, ...] = field(default=(), repr=False)  # Directed only: what the converse can be.

    @property
    def is_directed(self) -> bool:
        """Whether Q[a, b] may leave Q[b, a] open, so that a stage must hold both."""
        return bool(self.converse_sets)

    def converses(self, relation: Relation) -> RelationSet:
        """Returns the relations that Q[b, a] can be, given that Q[a, b] is this one."""
        return self.converse_sets[relation] if self.is_directed else 1 << self.converse[relation]

    def is_symmetric(self, relation: Relation) -> bool:
        return self.converses(relation) == 1 << relation

    @property
    def arity(self) -> int:
        return 3 if self.rotation else 2

    @property
    def everything(self) -> RelationSet:
        """The set of all its relations."""
        return (1 << len(self.relations)) - 1

    @property
    def moves(self) -> dict[tuple[int, ...], tuple[Relation, ...]]:
        """The basic tables that reorder a relation's objects, each under the order that it gives.

        For example, `(1, 0)` has the table of converses. `view` composes these to get any other order.
        """
        if self.arity == 2:
            return {} if self.is_directed else {(1, 0): self.converse}
        return {(1, 0, 2): self.converse, (1, 2, 0): self.rotation, (0, 0, 1): self.repetition}

    def names(self, mask: RelationSet) -> list[str]:
        return [self.relations[relation] for relation in members(mask)]

    def find(self, word: str) -> Relation | None:
        """Returns the relation that is spelt exactly so, or else the only one that is the same after `fold`."""
        return self._by_spelling[word] if word in self._by_spelling else self._by_spelling.get(fold(word))

    def compose(self, first: RelationSet, second: RelationSet) -> RelationSet:
        """Returns the composition of two sets of relations."""
        return union(self.composition[r][s] for r in members(first) for s in members(second))

    def conversed(self, mask: RelationSet) -> RelationSet:
        """Returns the set of the converses of these relations."""
        return mask_of(self.converse[relation] for relation in members(mask))

    def view(self, order: tuple[int, ...]) -> tuple[Relation, ...]:
        """Returns the table that turns a relation of some objects into their relation when taken in this order.

        `(1, 0)` gives the converse, and `(0, 0)` the identity.
        """
        return self._views[order]

    @cached_property
    def _views(self) -> dict[tuple[int, ...], tuple[Relation, ...]]:
        same = tuple(range(len(self.relations)))
        views = {tuple(range(self.arity)): same}
        if self.identity is not None:
            views |= {(i,) * self.arity: (self.identity,) * len(same) for i in range(self.arity)}
        orders = [tuple(range(self.arity))]
        for order in orders:
            for move, table in self.moves.items():
                if (moved := tuple(order[i] for i in move)) not in views:
                    views[moved] = tuple(table[relation] for relation in views[order])
                    orders.append(moved)
        return views

    @cached_property
    def _by_spelling(self) -> dict[str, Relation | None]:
        return spelling_index(self.relations, self.spellings)


def with_converses(calculus: Calculus, converses: Sequence[RelationSet]) -> Calculus:
    """Returns the calculus with these possible converses. It is directed unless each relation has exactly one."""
    if all(mask.bit_count() == 1 for mask in converses):
        return replace(calculus, converse=tuple(mask.bit_length() - 1 for mask in converses))
    return replace(calculus, converse=(), converse_sets=tuple(converses))


def spelling_index(relations: Iterable[str], spellings: Iterable[Iterable[str]]) -> dict[str, Relation | None]:
    """Returns the relation for each spelling, as it is written and as `fold` normalises it.

    A normalised spelling that would fit two relations maps to None.
    """
    exact = {
        word: relation
        for relation, (name, others) in enumerate(zip(relations, spellings, strict=True))
        for word in (name, *others)
    }
    folded: dict[str, Relation | None] = {}
    for word, relation in exact.items():
        folded[fold(word)] = relation if folded.get(fold(word), relation) == relation else None
    return folded | exact


def check_spelling(word: str, place: Callable[[], Place]) -> str:
    """Returns the word if it can name a relation, and raises an error otherwise."""
    if not (PLAIN_SPELLING.fullmatch(word) or (SPELLING.fullmatch(word) and word.isprintable())):
        hint = "a name has no space, quote or bracket, none of , : ; # \\, and does not begin with ?"
        raise ScenarioError(f"'{word}' cannot name a relation", place(), hint)
    return word


def fold(word: str) -> str:
    """Returns a spelling in lower case, and without `_`, `-` and spaces.

    A name that is made of signs, such as `-0` or `+_1`, keeps them all.
    """
    if re.search(r"^-|-$|--|[+~<>=]", word):
        return word.casefold()
    return word.casefold().replace("_", "").replace("-", "").replace(" ", "") or word


@lru_cache(maxsize=1 << 14)
def members(mask: RelationSet) -> tuple[Relation, ...]:
    """Returns the indices of the bits that are set, in ascending order."""
    return tuple(relation for relation in range(mask.bit_length()) if mask >> relation & 1)


def mask_of(relations: Iterable[Relation]) -> RelationSet:
    """Returns the bit set of these relations."""
    return union(1 << relation for relation in relations)


def union(masks: Iterable[RelationSet]) -> RelationSet:
    return reduce(or_, masks, 0)
