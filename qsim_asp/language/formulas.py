"""The formulas of the scenario language, with every name resolved.

A term is the name of an object, or `?` and the number of a variable.
"""

from dataclasses import dataclass
from enum import StrEnum

from ..calculi.calculus import RelationSet
from .signature import Array


class Operator(StrEnum):
    """The connectives and temporal operators, by their keywords."""

    NOT = "not"
    AND = "and"
    OR = "or"
    IMPLIES = "->"
    IFF = "<->"
    IF = "if"
    NEXT = "next"
    WEAK_NEXT = "weak_next"
    EVENTUALLY = "eventually"
    ALWAYS = "always"
    UNTIL = "until"
    PREVIOUS = "previous"
    WEAK_PREVIOUS = "weak_previous"
    ONCE = "once"
    HISTORICALLY = "historically"
    SINCE = "since"


FUTURE = frozenset({Operator.NEXT, Operator.WEAK_NEXT, Operator.EVENTUALLY, Operator.ALWAYS, Operator.UNTIL})
PAST = frozenset({Operator.PREVIOUS, Operator.WEAK_PREVIOUS, Operator.ONCE, Operator.HISTORICALLY, Operator.SINCE})


@dataclass(frozen=True)
class Related:
    """`Q[a, b] in {r, s}`"""

    array: Array
    terms: tuple[str, ...]
    relations: RelationSet


@dataclass(frozen=True)
class Same:
    """`x = y`"""

    left: str
    right: str


@dataclass(frozen=True)
class Apply:
    """An operator and its operands. `true` is the conjunction of nothing, and `false` the disjunction."""

    operator: Operator
    operands: tuple["Formula", ...]


@dataclass(frozen=True)
class Quantified:
    """`forall x in {a, b}. body`, or `exists`"""

    universal: bool
    variable: str
    domain: tuple[str, ...]
    body: "Formula"


@dataclass(frozen=True)
class Definition:
    """`name(x, y): body`, with the `measure` of its body."""

    name: str
    parameters: tuple[str, ...]
    body: "Formula"
    size: int
    depth: int


@dataclass(frozen=True)
class Call:
    """`name(a, b)`"""

    definition: Definition
    arguments: tuple[str, ...]


Formula = Related | Same | Apply | Quantified | Call


def negation(formula: Formula) -> Formula:
    return Apply(Operator.NOT, (formula,))


def measure(formula: Formula) -> tuple[int, int]:
    """The number of subformulas, and their depth, once quantifiers and definitions are expanded."""
    size = deepest = 0
    pending = [(formula, 1, 1)]
    while pending:
        part, copies, depth = pending.pop()
        size, deepest = size + copies, max(deepest, depth)
        match part:
            case Apply(_, operands):
                pending += [(operand, copies, depth + 1) for operand in operands]
            case Quantified(_, _, domain, body):
                pending.append((body, copies * len(domain), depth + 1))
            case Call(definition):
                size, deepest = size + copies * definition.size, max(deepest, depth + definition.depth)
    return size, deepest


def subformulas(formula: Formula) -> list[Formula]:
    """The formula and all its parts, with the body of each definition that it uses once."""
    found = [formula]
    entered: set[str] = set()
    for part in found:
        match part:
            case Apply(_, operands):
                found += operands
            case Quantified(body=body):
                found.append(body)
            case Call(definition) if definition.name not in entered:
                entered.add(definition.name)
                found.append(definition.body)
    return found
