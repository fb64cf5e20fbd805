"""Checks that a name fits the way in which a formula uses it."""

from typing import Literal, NamedTuple

from ..diagnostics.errors import Place, ScenarioError, suggest
from .entries import Array, Owner, Table, Variable
from .ranges import as_spelt_in, is_integer
from .signature import Signature


class Use(NamedTuple):
    """One way in which a formula uses a name.

    The roles are `object`, for any object; `index`, for the object at that index between the owner's brackets; `value`,
    for a value of the owner; `rank`, for a value that is compared by `<`; `number`, for an operand of arithmetic; and
    `ordinal`, for an object or a number that is compared with another by `<`.

    `hidden` records that a definition's parameter is spelt like one of the owner's relations, so that the body reads
    the relation and ignores the parameter.
    """

    role: Literal["object", "index", "value", "rank", "number", "ordinal", "hidden"]
    owner: Owner | Table | None = None
    at: int = 0  # For `index`: which one, from 0.

    def allows_any_number(self) -> bool:
        """Returns whether a quantifier may try any number here, as in `forall i in 0..n. i < n -> lit[i]`."""
        if self.owner is None or isinstance(self.owner, Array):
            return False
        return any(map(is_integer, self.owner.groups[self.at] if self.role == "index" else self.owner.values))

    def needs_a_number(self) -> bool:
        """Returns whether no word can ever be used in this way."""
        if self.owner is None or isinstance(self.owner, Array):
            return self.role == "number"
        return all(map(is_integer, self.owner.groups[self.at] if self.role == "index" else self.owner.values))

    def mistake(self, name: str, signature: Signature) -> tuple[str, str] | None:
        """Returns a message and a hint if the name cannot be used so, and else None."""
        owner, is_object = self.owner, name in signature.position
        if self.role == "number":
            return None if is_integer(name) else (f"'{name}' is no number", "arithmetic takes whole numbers")
        if self.role == "ordinal" and is_integer(name):
            return None
        if owner is None:
            return None if is_object else _unknown_object(name, signature)
        if self.role == "index" or isinstance(owner, Table):
            group = owner.groups[self.at]
            if as_spelt_in(group, name) in group:
                return None
            takes_objects = all(member in signature.position for member in group)
            if takes_objects and not is_object:
                return _unknown_object(name, signature)
            hint = suggest("", group, f"{'objects' if takes_objects else 'indices'} that it takes there")
            return f"{owner.name} has no entry for '{name}'", hint
        if self.role == "rank" and isinstance(owner, Variable) and owner.is_number and is_integer(name):
            return None
        if self.role == "hidden":
            hint = f"the parameter is spelt like a relation of {owner.name}, which wins; rename the parameter"
            return None if is_object else (f"the definition never uses the value '{name}'", hint)
        # `forall x in objects. on[b] = x` may well try objects that b is never on.
        among_objects = is_object and self.role == "value" and not isinstance(owner, Array)
        if owner.find(name) is None and not (among_objects and any(v in signature.position for v in owner.values)):
            return wrong_value(owner, name)
        return None


def _unknown_object(name: str, signature: Signature) -> tuple[str, str]:
    return f"unknown object '{name}'", suggest(name, signature.objects, "objects")


def wrong_value(owner: Owner, word: str) -> tuple[str, str]:
    if isinstance(owner, Array):
        return f"{owner.calculus.name} has no relation '{word}'", suggest(word, owner.values, "relations")
    return f"{owner.name} has no value '{word}'", suggest(word, owner.values, "values")


def wrong_value_error(owner: Owner, word: str, place: Place | None) -> ScenarioError:
    message, hint = wrong_value(owner, word)
    return ScenarioError(message, place, hint)
