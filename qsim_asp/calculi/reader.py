"""Reads a calculus from its YAML file."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from ..sources import document, nodes
from ..sources.errors import Mistakes, Place, ScenarioError, suggest
from ..sources.limits import RELATIONS
from ..sources.nodes import Node, Scalar
from ..sources.text import Source, from_file
from .calculus import Calculus, Quartet, check_spelling, fold, mask_of, spelling_index

_REQUIRED = ("relations", "identity", "converse", "composition")
_TERNARY = ("rotation", "repetition")
_KEYS = (
    "name",
    "description",
    "import",
    *_REQUIRED,
    *_TERNARY,
    "forbidden",
    "spellings",
    "neighbours",
    "ranks",
    "tractable",
    "realisable",
)

Value = TypeVar("Value")


@dataclass(frozen=True)
class _Relations:
    """The relations that the file declares, by which its tables are read."""

    names: tuple[str, ...]
    index: dict[str, int | None]

    def one(self, node: Node) -> int:
        word = nodes.scalar(node, "a relation")
        relation = self.index.get(word.value, self.index.get(fold(word.value)))
        if relation is None:
            hint = suggest(word.value, self.names, "relations")
            raise ScenarioError(f"unknown relation '{word.value}'", word.place(), hint)
        return relation

    def some(self, node: Node) -> int:
        return mask_of(map(self.one, nodes.words(node, "a relation")))

    def table(self, node: Node, what: str, read: Callable[[Node], Value], default: Value | None = None) -> list[Value]:
        """One value for each relation. Without a default, none may be missing."""
        keys: dict[int, Scalar] = {}
        values: dict[int, Value] = {}
        mistakes = Mistakes()
        for key, value in nodes.entries(node, f"{what} as a mapping from relations"):
            with mistakes.noted():
                relation = self.one(key)
                if relation in keys:
                    raise nodes.repeated_key(key, keys[relation])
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


def read(source: Source) -> Calculus:
    mistakes = Mistakes()
    found = nodes.sections(document.parse(source), _KEYS, "a calculus, with keys such as 'relations:'", mistakes)
    mistakes.raise_any()
    if "import" in found:
        imported = _imported(found, Path(source.name).parent)
        names = imported.relations
    else:
        needed = _REQUIRED + (_TERNARY if found.keys() & _TERNARY else ())
        if missing := [key for key in needed if key not in found]:
            hint = "'qsim-asp calculus point --format yaml' prints a file to start from"
            raise ScenarioError(f"the calculus has no '{missing[0]}'", Place(source.name), hint)
        names = _names(found["relations"])
    spellings = _spellings(found.get("spellings"), names)
    relations = _Relations(names, spelling_index(names, spellings))
    calculus = imported if "import" in found else _tables(found, relations)
    return replace(
        calculus,
        name=nodes.free_text(found.get("name")) or Path(source.name).stem,
        description=nodes.free_text(found.get("description")),
        spellings=spellings,
        neighbours=_neighbours(found["neighbours"], relations) if "neighbours" in found else None,
        ranks=tuple(relations.table(found["ranks"], "'ranks'", _rank, 0)) if "ranks" in found else None,
        tractable=_tractable(found.get("tractable"), relations),
        forbidden=_forbidden(found.get("forbidden"), relations, calculus.arity),
        realisable=_yes_or_no(found.get("realisable")),
    )


def _imported(found: dict[str, Node], folder: Path) -> Calculus:
    for key in (*_REQUIRED, *_TERNARY):
        if key in found:
            raise ScenarioError(f"'{key}' comes from the imported file", found[key].place(), "remove it, or 'import'")
    path = nodes.scalar(found["import"], "the path of a .spec file")
    return read_spec(from_file(folder / path.value.strip(), mentioned=path.place()))


def _names(node: Node) -> tuple[str, ...]:
    words = nodes.words(node, "a relation")
    if len(words) > RELATIONS.value:
        raise RELATIONS.exceeded("the calculus", node.place())
    nodes.without_duplicates([(word, word) for word in words])
    return tuple(check_spelling(word.value, word.place) for word in words)


def _spellings(node: Node | None, names: tuple[str, ...]) -> tuple[tuple[str, ...], ...]:
    if node is None:
        return ((),) * len(names)
    relations = _Relations(names, spelling_index(names, [()] * len(names)))
    words: list[list[Scalar]] = relations.table(node, "'spellings'", lambda value: nodes.words(value, "a spelling"), [])
    owners = dict(zip(names, names, strict=True))
    for name, spellings in zip(names, words, strict=True):
        for word in spellings:
            if owners.setdefault(check_spelling(word.value, word.place), name) != name:
                raise ScenarioError(f"'{word.value}' already stands for {owners[word.value]}", word.place())
    return tuple(tuple(word.value for word in spellings) for spellings in words)


def _tables(found: dict[str, Node], relations: _Relations) -> Calculus:
    def function(key: str) -> tuple[int, ...]:
        return tuple(relations.table(found[key], f"'{key}'", relations.one)) if key in found else ()

    def row(node: Node) -> tuple[int, ...]:
        return tuple(relations.table(node, "this row of 'composition'", cell))

    def cell(node: Node) -> int:
        if isinstance(node, Scalar) and nodes.is_empty(node):
            nodes.scalar(node, "relations, or [] for none")
        return relations.some(node)

    return Calculus(
        name="",
        description="",
        relations=relations.names,
        spellings=(),
        identity=relations.one(found["identity"]),
        converse=function("converse"),
        composition=tuple(relations.table(found["composition"], "'composition'", row)),
        neighbours=None,
        rotation=function("rotation"),
        repetition=function("repetition"),
    )


def _neighbours(node: Node, relations: _Relations) -> tuple[int, ...]:
    """An edge needs to be written in one direction only."""
    near = relations.table(node, "'neighbours'", relations.some, 0)
    return tuple(
        near[r] | 1 << r | mask_of(s for s, back in enumerate(near) if back >> r & 1) for r in range(len(near))
    )


def _rank(node: Node) -> int:
    word = nodes.scalar(node, "a rank")
    if not (word.value.isascii() and word.value.isdigit() and len(word.value) < 4):
        raise ScenarioError(f"a rank is a whole number from 0 to 999, not '{word.value}'", word.place())
    return int(word.value)


def _tractable(node: Node | None, relations: _Relations) -> frozenset[int]:
    if node is None or nodes.is_empty(node):
        return frozenset()
    if not isinstance(node, nodes.Sequence):
        raise ScenarioError("expected a list of sets of relations", node.place(), "write one '- [r, s]' per line")
    return frozenset(map(relations.some, node.items))


def _forbidden(node: Node | None, relations: _Relations, arity: int) -> tuple[Quartet, ...]:
    if node is None or nodes.is_empty(node):
        return ()
    if arity != 3:
        raise ScenarioError("'forbidden' is for ternary calculi", node.place(), "leave it out of 'composition' instead")
    hint = "write one '- [r, s, u, v]' per line, for Q[a, b, c], Q[a, b, d], Q[a, c, d] and Q[b, c, d]"
    if not isinstance(node, nodes.Sequence):
        raise ScenarioError("expected a list of quartets", node.place(), hint)
    quartets = []
    for item in node.items:
        quartets.append(tuple(map(relations.one, nodes.words(item, "a relation"))))
        if len(quartets[-1]) != 4:
            raise ScenarioError("expected four relations", item.place(), hint)
    return tuple(quartets)


def _yes_or_no(node: Node | None) -> bool:
    answer = nodes.free_text(node).casefold()
    if node and answer not in ("", "true", "false", "yes", "no"):
        raise ScenarioError(f"expected true or false, found '{answer}'", node.place())
    return answer in ("true", "yes")


def read_spec(source: Source) -> Calculus:
    from . import gqr  # Few runs need it.

    return gqr.read_spec(source)
