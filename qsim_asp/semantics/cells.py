"""Reads one key and its value, as a result or a table of observations writes them."""

from ..diagnostics.errors import ScenarioError, plural
from ..files.yaml_nodes import resolve
from ..language.entries import PRESENCE, Array, Value, Variable, as_declared, no_value, split_key
from ..language.ranges import as_spelt_in
from ..language.signature import EntryNumber, Signature
from ..language.uses import Use, wrong_value_error


def entry_of(signature: Signature, key: str) -> EntryNumber:
    """Returns the entry that a key such as `Q[a,b]` names. Raises an error without a place if there is none."""
    ((entry, _),) = signature.locate(*_owner_and_objects(signature, key))
    return entry


def _owner_and_objects(signature: Signature, key: str) -> tuple[Array | Variable, tuple[str, ...]]:
    """Returns the array or variable and the objects that a key such as `Q[a,b]` names, or raises an error."""
    head, words = split_key(key)
    if not words and not signature.variables:
        raise ScenarioError(f"expected a key such as 'Q[a,b]', found '{key}'")
    kind = "array or variable" if signature.variables else "array"
    owners = signature.owners
    owner = signature.presence if head == PRESENCE else owners[resolve(head, owners, kind, lambda: None)]
    objects = tuple(
        resolve(as_spelt_in(signature.indices, word), signature.indices, "object", lambda: None) for word in words
    )
    if isinstance(owner, Array) and not len(objects) == len(set(objects)) == owner.calculus.arity:
        raise ScenarioError(f"{owner.name} relates {owner.calculus.arity} different objects")
    if len(objects) != len(owner.groups):
        raise ScenarioError(f"{owner.name} takes {plural(len(owner.groups), 'object')}, not {len(objects)}")
    for index, each in enumerate(objects):
        if mistake := Use("index", owner, index).mistake(each, signature):
            raise ScenarioError(mistake[0], hint=mistake[1])
    return owner, as_declared(owner, objects)


def cell(signature: Signature, key: str, name: str | None) -> tuple[EntryNumber, Value]:
    """Returns the key's entry, and the value of that name as the entry stores it. None names "no value"."""
    owner, objects = _owner_and_objects(signature, key)
    ((entry, view),) = signature.locate(owner, objects)
    if name is None and not signature.entries[entry].transient:
        raise ScenarioError(f"{key} cannot be null, or without a value: only what belongs to a transient object can")
    value = no_value(owner) if name is None else owner.find(name.strip())
    if value not in view:
        raise wrong_value_error(owner, str(name), None)
    return entry, view.index(value)
