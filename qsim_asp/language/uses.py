"""What a formula does with a name, and so what the name must stand for."""

from dataclasses import dataclass
from typing import Literal

from ..sources.errors import Place, ScenarioError, suggest
from .entries import Array, Owner
from .signature import Signature


@dataclass(frozen=True)
class Use:
    """A name may be used as any `object`; as an `index` of an owner; as a `value` of it; or as a `rank` in its order.

    A parameter is `hidden` where it is spelt like one of the owner's relations, since the relation wins.
    """

    role: Literal["object", "index", "value", "rank", "hidden"]
    owner: Owner | None = None
    index: int = 0

    def mistake(self, name: str, signature: Signature) -> tuple[str, str] | None:
        """A message and a hint, if the name cannot be used so."""
        owner, is_object = self.owner, name in signature.position
        if owner is None or self.role == "index":
            if not is_object:
                return f"unknown object '{name}'", suggest(name, signature.objects, "objects")
            if owner is not None and name not in owner.groups[self.index]:
                hint = suggest("", owner.groups[self.index], "objects that it takes there")
                return f"{owner.name} has no entry for '{name}'", hint
            return None
        if self.role == "hidden":
            hint = f"the parameter is spelt like a relation of {owner.name}, which wins; rename the parameter"
            return None if is_object else (f"the definition never uses the value '{name}'", hint)
        # `forall x in objects. on[b] = x` may well try objects that b is never on.
        among_objects = is_object and self.role == "value" and not isinstance(owner, Array)
        if owner.find(name) is None and not (among_objects and any(v in signature.position for v in owner.values)):
            return wrong_value(owner, name)
        return None


def wrong_value(owner: Owner, word: str) -> tuple[str, str]:
    if isinstance(owner, Array):
        return f"{owner.calculus.name} has no relation '{word}'", suggest(word, owner.values, "relations")
    return f"{owner.name} has no value '{word}'", suggest(word, owner.values, "values")


def wrong_value_error(owner: Owner, word: str, place: Place | None) -> ScenarioError:
    message, hint = wrong_value(owner, word)
    return ScenarioError(message, place, hint)
