"""Reads a calculus from its YAML file."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..diagnostics.errors import Mistakes, Place, ScenarioError, suggest
from ..diagnostics.limits import RELATIONS
from ..files import yaml_document, yaml_nodes
from ..files.text import Source
from ..files.yaml_nodes import Node, Scalar
from .calculus import Calculus, Quartet, check_spelling, fold, mask_of, members, spelling_index, with_converses

_TABLES = ("relations", "converse", "composition")
_TERNARY = ("rotation", "repetition")
_KEYS = (
    "name",
    "description",
    "import",
    *_TABLES,
    "identity",
    *_TERNARY,
    "forbidden",
    "spellings",
    "neighbours",
    "not_neighbours",
    "ranks",
    "tractable",
    "realisable",
)

Value = TypeVar("Value")


class _Relations(NamedTuple):
    """The relations that the file declares, by which its tables are read."""

    names: tuple[str, ...]
    by_spelling: dict[str, int | None]

    def has(self, word: str) -> bool:
        return word in self.by_spelling or fold(word) in self.by_spelling

    def one(self, node: Node) -> int:
        """Returns the relation that the node names."""
        word = yaml_nodes.scalar(node, "a relation")
        relation = self.by_spelling.get(word.value if word.value in self.by_spelling else fold(word.value))
        if relation is None:
            hint = suggest(word.value, self.names, "relations")
            raise ScenarioError(f"unknown relation '{word.value}'", word.place(), hint)
        return relation

    def some(self, node: Node) -> int:
        """Returns the set of the relations that the node lists."""
        return mask_of(map(self.one, yaml_nodes.words(node, "a relation")))

    def table(self, node: Node, what: str, read: Callable[[Node], Value], default: Value | None = None) -> list[Value]:
        """Reads a mapping from relations, and returns a value for each. Without a default, none may be missing."""
        keys: dict[int, Scalar] = {}
        values: dict[int, Value] = {}
        mistakes = Mistakes()
        for key, value in yaml_nodes.entries(node, f"{what} as a mapping from relations"):
            with mistakes.noted():
                relation = self.one(key)
                if relation in keys:
                    raise yaml_nodes.repeated_key(key, keys[relation])
                keys[relation] = key
                values[relation] = read(value)
        mistakes.raise_any()
        if default is not None:
            return [values.get(relation, default) for relation in range(len(self.names))]
        if missing := [name for relation, name in enumerate(self.names) if relation not in values]:
            raise ScenarioError(
                f"{what} has no entry for {', '.join(missing)}", node.place(), "give every relation one"
            )
        return [values[relation] for relation in range(len(self.names))]


# Finds the calculus that `import` names. It also says whether that is a GQR .spec.
Importer = Callable[[Scalar], tuple[Calculus, bool]]


def read(source: Source, imported: Importer | None = None) -> Calculus:
    """Returns the calculus in a YAML file. `imported` finds the calculus that its key `import` names."""
    mistakes = Mistakes()
    root = yaml_document.parse(source, most_nodes=len(source.text))  # A table has as many nodes as its size allows.
    found = yaml_nodes.sections(root, _KEYS, "a calculus, with keys such as 'relations:'", mistakes)
    mistakes.raise_any()
    base, is_spec = _imported(found, imported) if imported and "import" in found else (_tables(source, found), False)
    spellings = _spellings(found.get("spellings"), base)
    relations = _Relations(base.relations, spelling_index(base.relations, spellings))
    if "identity" in found:
        base = replace(base, identity=_identity(found["identity"], relations, base.arity))
    return replace(
        base,
        name=yaml_nodes.free_text(found.get("name")) or Path(source.name).stem,
        description=yaml_nodes.free_text(found.get("description")),
        spellings=spellings,
        neighbours=_neighbours(found, relations, base, both_ways="import" in found and not is_spec),
        ranks=_ranks(found["ranks"], relations, base) if "ranks" in found else base.ranks,
        tractable=_tractable(found.get("tractable"), relations),
        forbidden=_forbidden(found.get("forbidden"), relations, base.arity) or base.forbidden,
        realisable=_yes_or_no(found["realisable"]) if "realisable" in found else base.realisable,
    )


def _imported(found: dict[str, Node], imported: Importer) -> tuple[Calculus, bool]:
    for key in (*_TABLES, *_TERNARY):
        if key in found:
            raise ScenarioError(f"'{key}' comes from the imported file", found[key].place(), "remove it, or 'import'")
    return imported(yaml_nodes.scalar(found["import"], "the name or path of a calculus"))


def _identity(node: Node, relations: _Relations, arity: int) -> int | None:
    is_none = isinstance(node, Scalar) and node.value in ("", "none", "null", "~") and not relations.has(node.value)
    return None if is_none and arity == 2 else relations.one(node)


def _names(node: Node) -> tuple[str, ...]:
    words = yaml_nodes.words(node, "a relation")
    if len(words) > RELATIONS.value:
        raise RELATIONS.exceeded("the calculus", node.place())
    yaml_nodes.without_duplicates([(word, word) for word in words])
    return tuple(check_spelling(word.value, word.place) for word in words)


def _spellings(node: Node | None, base: Calculus) -> tuple[tuple[str, ...], ...]:
    if node is None:
        return base.spellings
    names = base.relations
    relations = _Relations(names, spelling_index(names, [()] * len(names)))
    words: list[list[Scalar]] = relations.table(
        node, "'spellings'", lambda value: yaml_nodes.words(value, "a spelling"), []
    )
    owners = {word: name for name, others in zip(names, base.spellings, strict=True) for word in (name, *others)}
    for name, spellings in zip(names, words, strict=True):
        for word in spellings:
            if owners.setdefault(check_spelling(word.value, word.place), name) != name:
                raise ScenarioError(f"'{word.value}' already stands for {owners[word.value]}", word.place())
    return tuple(
        tuple(dict.fromkeys([*known, *(word.value for word in new)]))
        for known, new in zip(base.spellings, words, strict=True)
    )


def _tables(source: Source, found: dict[str, Node]) -> Calculus:
    """Returns a calculus with just the relations and the tables of converses and composition that the file gives."""
    is_ternary = bool(found.keys() & _TERNARY)
    needed = (*_TABLES, *_TERNARY, "identity") if is_ternary else ("relations", "converse")
    if missing := [key for key in needed if key not in found]:
        hint = "'qsim-asp calculus point --format yaml' prints a file to start from"
        raise ScenarioError(f"the calculus has no '{missing[0]}'", Place(source.name), hint)
    names = _names(found["relations"])
    bare = Calculus("", "", names, ((),) * len(names), None, (), (), None)
    relations = _Relations(names, spelling_index(names, _spellings(found.get("spellings"), bare)))

    def function(key: str) -> tuple[int, ...]:
        return tuple(relations.table(found[key], f"'{key}'", relations.one)) if key in found else ()

    def row(node: Node) -> tuple[int, ...]:
        return tuple(relations.table(node, "this row of 'composition'", cell))

    def cell(node: Node) -> int:
        if isinstance(node, Scalar) and yaml_nodes.is_empty(node):
            yaml_nodes.scalar(node, "relations, or [] for none")
        is_any = isinstance(node, Scalar) and node.value == "any" and not relations.has("any")
        return bare.everything if is_any else relations.some(node)

    def converses(node: Node) -> int:
        if mask := cell(yaml_nodes.scalar(node, "a relation") if isinstance(node, Scalar) else node):
            return mask
        raise ScenarioError("a relation needs a converse", node.place())

    table = ((bare.everything,) * len(names),) * len(names)
    if "composition" in found:
        table = tuple(relations.table(found["composition"], "'composition'", row))
    calculus = replace(bare, composition=table, rotation=function("rotation"), repetition=function("repetition"))
    if is_ternary:
        return replace(calculus, converse=function("converse"))
    return with_converses(calculus, relations.table(found["converse"], "'converse'", converses))


def _neighbours(
    found: dict[str, Node], relations: _Relations, base: Calculus, both_ways: bool
) -> tuple[int, ...] | None:
    """Returns the neighbourhood: that of the `base`, plus `neighbours`, minus `not_neighbours`.

    An edge needs to be written in one direction only. With `both_ways`, it also stands for the edge between the
    converses.
    """

    def edges(key: str) -> set[tuple[int, int]]:
        near = relations.table(found[key], f"'{key}'", relations.some, 0) if key in found else []
        listed = [(r, s) for r, others in enumerate(near) for s in members(others)]
        for r, s in listed if both_ways else ():
            turned = ((table[r], table[s]) for table in (base.converse, base.rotation) if table)
            listed += [edge for edge in turned if edge not in listed]
        return {*listed, *((s, r) for r, s in listed)}

    if "neighbours" not in found and base.neighbours is None:
        if "not_neighbours" in found:
            raise ScenarioError("there are no neighbours to take away", found["not_neighbours"].place())
        return None
    near = list(base.neighbours or [0] * len(base.relations))
    for r, s in edges("neighbours"):
        near[r] |= 1 << s
    for r, s in edges("not_neighbours"):
        near[r] &= ~(1 << s)
    return tuple(others | 1 << r for r, others in enumerate(near))


def _ranks(node: Node, relations: _Relations, base: Calculus) -> tuple[int, ...]:
    given, known = relations.table(node, "'ranks'", _rank, -1), base.ranks or [0] * len(base.relations)
    return tuple(old if new < 0 else new for new, old in zip(given, known, strict=True))


def _rank(node: Node) -> int:
    word = yaml_nodes.scalar(node, "a rank")
    if not (word.value.isascii() and word.value.isdigit() and len(word.value) < 4):
        raise ScenarioError(f"a rank is a whole number from 0 to 999, not '{word.value}'", word.place())
    return int(word.value)


def _tractable(node: Node | None, relations: _Relations) -> frozenset[int]:
    if node is None or yaml_nodes.is_empty(node):
        return frozenset()
    if not isinstance(node, yaml_nodes.Sequence):
        raise ScenarioError("expected a list of sets of relations", node.place(), "write one '- [r, s]' per line")
    return frozenset(map(relations.some, node.items))


def _forbidden(node: Node | None, relations: _Relations, arity: int) -> tuple[Quartet, ...]:
    if node is None or yaml_nodes.is_empty(node):
        return ()
    if arity != 3:
        raise ScenarioError("'forbidden' is for ternary calculi", node.place(), "leave it out of 'composition' instead")
    hint = "write one '- [r, s, u, v]' per line, for Q[a, b, c], Q[a, b, d], Q[a, c, d] and Q[b, c, d]"
    if not isinstance(node, yaml_nodes.Sequence):
        raise ScenarioError("expected a list of quartets", node.place(), hint)
    quartets = []
    for item in node.items:
        quartets.append(tuple(map(relations.one, yaml_nodes.words(item, "a relation"))))
        if len(quartets[-1]) != 4:
            raise ScenarioError("expected four relations", item.place(), hint)
    return tuple(quartets)


def _yes_or_no(node: Node | None) -> bool:
    answer = yaml_nodes.free_text(node).casefold()
    if node and answer not in ("", "true", "false", "yes", "no"):
        raise ScenarioError(f"expected true or false, found '{answer}'", node.place())
    return answer in ("true", "yes")
