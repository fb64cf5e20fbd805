"""Parses a formula by precedence climbing, and resolves its names on the way."""

import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

from ..calculi.calculus import RelationSet
from ..sources.errors import ScenarioError, plural, suggest
from ..sources.limits import DEPTH, EXPANSION
from ..sources.nodes import Scalar, matching, resolve
from .dialects import infix_hint, prefix_hint
from .formulas import (
    FUTURE,
    PAST,
    Apply,
    Call,
    Definition,
    Formula,
    Operator,
    Quantified,
    Related,
    Same,
    measure,
    negation,
)
from .scanner import Scanner
from .signature import Array, Signature

_BINDING = {"<->": 1, "->": 2, "or": 3, "and": 4, "until": 5, "since": 5}
_PREFIX = {operator.value for operator in (Operator.NOT, *FUTURE, *PAST)} - _BINDING.keys()
KEYWORDS = (
    *sorted(_PREFIX),
    "and",
    "or",
    "until",
    "since",
    "forall",
    "exists",
    "in",
    "if",
    "then",
    "else",
    "true",
    "false",
)

Item = TypeVar("Item")


@dataclass(frozen=True)
class Vocabulary:
    """The names that a formula may use."""

    signature: Signature
    groups: Mapping[str, tuple[str, ...]]
    definitions: Mapping[str, Definition]
    declared: Mapping[str, list[str]]  # The names of all definitions, parsed or not, by their folded case.


class UnparsedError(Exception):
    """A formula calls definitions that have a name, and no body yet. Each comes with the offset of a call."""

    def __init__(self, calls: dict[str, int]) -> None:
        self.calls = calls


def by_case(names: Iterable[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name in names:
        found.setdefault(name.casefold(), []).append(name)
    return found


def parse(node: Scalar, vocabulary: Vocabulary, parameters: Iterable[str] = ()) -> Formula:
    parser = _Parser(Scanner(node), vocabulary, list(parameters))
    formula = parser.formula(0)
    if parser.scanner.kind:
        word = parser.scanner.text
        hint = suggest(word, _BINDING, "connectives") if word != ")" else "this bracket was never opened"
        raise parser.scanner.unexpected("a connective or the end of the formula", hint)
    if parser.unparsed:
        raise UnparsedError(parser.unparsed)
    size, depth = measure(formula)
    if depth > parser.deepest:
        raise DEPTH.exceeded("this formula", node.place())
    if size > EXPANSION.value:
        raise EXPANSION.exceeded("this formula", node.place())
    return formula


class _Parser:
    """Has one method for each form of the grammar. Each reads that form from the scanner."""

    def __init__(self, scanner: Scanner, vocabulary: Vocabulary, variables: list[str]) -> None:
        self.scanner, self.vocabulary, self.variables = scanner, vocabulary, variables
        self.unparsed: dict[str, int] = {}
        self.depth, self.deepest = 0, DEPTH.value
        if self.deepest > DEPTH.default:  # Python's usual stack holds the default depth in every later phase.
            sys.setrecursionlimit(max(sys.getrecursionlimit(), min(8 * self.deepest, 1_000_000)))

    def formula(self, loosest: int) -> Formula:
        """Reads as far as the connectives bind at least as tightly as `loosest`."""
        scanner = self.scanner
        self.depth += 1
        if self.depth > self.deepest * 3 // 2:  # Brackets nest here, and leave no trace in the formula.
            raise DEPTH.exceeded("this formula", scanner.place())
        left = self.operand()
        while (binding := _BINDING.get(scanner.kind, -1)) >= loosest:
            operator, operands = Operator(scanner.kind), [left]
            if operator in (Operator.AND, Operator.OR):
                while scanner.accept(operator):
                    operands.append(self.formula(binding + 1))
            else:
                scanner.advance()
                operands.append(self.formula(binding))
            left = Apply(operator, tuple(operands))
        if hint := infix_hint(scanner.text):
            raise scanner.unexpected("a connective", hint)
        self.depth -= 1
        return left

    def operand(self) -> Formula:
        scanner = self.scanner
        kind = scanner.kind
        if scanner.is_name:
            # What follows decides, so an object or array may be called like a keyword.
            following = scanner.peek()
            if following == "[":
                return self.related()
            if following in ("=", "!="):
                return self.same()
        if kind in _PREFIX:
            scanner.advance()
            return Apply(Operator(kind), (self.formula(max(_BINDING.values()) + 1),))
        if kind in ("forall", "exists"):
            return self.quantified()
        if scanner.accept("("):
            inner = self.formula(0)
            scanner.expect(")")
            return inner
        if scanner.accept("if"):
            condition = self.formula(0)
            scanner.expect("then")
            consequence = self.formula(0)
            scanner.expect("else", "without an else, write 'f -> g'")
            return Apply(Operator.IF, (condition, consequence, self.formula(0)))
        if kind in ("true", "false"):
            scanner.advance()
            return Apply(Operator.AND if kind == "true" else Operator.OR, ())
        if not scanner.is_name or kind in KEYWORDS:
            raise scanner.unexpected("a formula")
        return self.call()

    def quantified(self) -> Formula:
        scanner = self.scanner
        universal = scanner.kind == "forall"
        scanner.advance()
        names = [scanner.name("a variable")[0]]
        while scanner.accept(","):
            name, offset = scanner.name("a variable")
            if name in names:
                raise ScenarioError(f"the variable '{name}' appears twice", scanner.place(offset, name))
            names.append(name)
        scanner.expect("in", "say what the variable ranges over, as in 'forall x in objects. f'")
        if scanner.accept("{"):
            domain = tuple(self.listed(self.term, "}"))
        else:
            domain = self.vocabulary.groups[self.known("group", self.vocabulary.groups)]
        scanner.expect(".", "a full stop ends the quantifier, as in 'forall x in G. f'")
        first = len(self.variables)
        self.variables += names
        body = self.formula(0)
        for index in reversed(range(first, len(self.variables))):
            body = Quantified(universal, variable(index), domain, body)
        del self.variables[first:]
        return body

    def same(self) -> Formula:
        left = self.term()
        equal = self.scanner.kind == "="
        self.scanner.advance()
        formula = Same(left, self.term())
        return formula if equal else negation(formula)

    def related(self) -> Formula:
        scanner = self.scanner
        arrays = {array.name: array for array in self.vocabulary.signature.arrays}
        start = scanner.start
        array = arrays[self.known("array", arrays)]
        scanner.expect("[")
        terms = tuple(self.listed(self.term, "]"))
        if len(terms) != array.calculus.arity:
            message = f"{array.name} relates {array.calculus.arity} objects, not {len(terms)}"
            raise ScenarioError(message, scanner.place(start, array.name))
        return Related(array, terms, self.comparison(array))

    def comparison(self, array: Array) -> RelationSet:
        """The relations that `= r`, `!= r`, `in {...}` or `not in {...}` allow."""
        scanner = self.scanner
        if scanner.kind in ("=", "!=") or scanner.text == "=>":
            negated = scanner.kind == "!="
            # In `Q[a,b]=>` and in a final `Q[a,b]==`, the second symbol is the relation.
            split = scanner.text == "=>" or (scanner.text == "==" and not scanner.relation_at(scanner.end))
            scanner.seek(scanner.end - 1 if split else scanner.end)
            relations = self.relation(array)
        else:
            negated = scanner.accept("∉")
            if not negated:
                negated = scanner.accept("not")
                if not scanner.accept("in"):
                    raise scanner.unexpected("'=', '!=', 'in' or 'not in'")
            scanner.expect("{", "write a set of relations as {r, s}")
            relations = sum(set(self.listed(lambda: self.relation(array), "}")))
        return array.calculus.everything & ~relations if negated else relations

    def relation(self, array: Array) -> RelationSet:
        scanner, calculus = self.scanner, array.calculus
        word = scanner.relation_at(scanner.start)
        if word is None:
            raise scanner.unexpected(
                "a relation", "for a set of relations, write 'in {r, s}'" if scanner.kind == "{" else None
            )
        relation = calculus.find(word[0])
        if relation is None:
            place, hint = scanner.place(word.start(), word[0]), suggest(word[0], calculus.relations, "relations")
            raise ScenarioError(f"{calculus.name} has no relation '{word[0]}'", place, hint)
        scanner.seek(word.end())
        return 1 << relation

    def call(self) -> Formula:
        scanner, definitions = self.scanner, self.vocabulary.definitions
        word, start = scanner.text, scanner.start
        names = self.vocabulary.declared.get(word.casefold())
        if not names:
            hint = suggest(word, [*chain(*self.vocabulary.declared.values()), *KEYWORDS], "definitions and keywords")
            is_object = matching(word, [*self.variables, *self.vocabulary.signature.objects])
            if not is_object and (foreign := prefix_hint(word)):
                hint = foreign
            elif is_object or "?" not in hint:
                array = self.vocabulary.signature.arrays[0]
                example = f"{array.name}[{', '.join('abc'[: array.calculus.arity])}] = {array.calculus.relations[0]}"
                hint = f"state a relation as in '{example}'"
                if not is_object:
                    hint += f", or define '{word}' under 'define:'"
            raise ScenarioError(f"unknown definition or keyword '{word}'", scanner.place(), hint)
        name = self.known("definition", names)
        # `G f` is no call of a definition g, although the letter case alone would allow that.
        takes_none = name in definitions and not definitions[name].parameters
        has_operand = scanner.is_name and scanner.kind not in (*_BINDING, "then", "else")
        has_operand |= takes_none and scanner.kind == "(" and scanner.peek() != ")"
        if name != word and has_operand and (foreign := prefix_hint(word)):
            raise ScenarioError(f"unknown definition or keyword '{word}'", scanner.place(start, word), foreign)
        arguments = tuple(self.listed(self.term, ")")) if scanner.accept("(") else ()
        if name not in definitions:
            self.unparsed.setdefault(name, start)
            return Apply(Operator.AND, ())
        if len(arguments) != (wanted := len(definitions[name].parameters)):
            message = f"'{name}' takes {plural(wanted, 'argument')}, not {len(arguments)}"
            raise ScenarioError(message, scanner.place(start, word))
        return Call(definitions[name], arguments)

    def term(self) -> str:
        objects = self.vocabulary.signature.position
        name = self.known("object", dict.fromkeys([*self.variables, *objects]) if self.variables else objects)
        if name in self.variables:
            return variable(len(self.variables) - 1 - self.variables[::-1].index(name))
        return name

    def known(self, kind: str, names: Collection[str]) -> str:
        word, offset = self.scanner.name(f"the name of {'an' if kind[0] in 'ao' else 'a'} {kind}")
        return word if word in names else resolve(word, names, kind, lambda: self.scanner.place(offset, word))

    def listed(self, item: Callable[[], Item], closing: str) -> list[Item]:
        items = []
        while not self.scanner.accept(closing):
            items.append(item())
            if self.scanner.kind != closing and not self.scanner.accept(","):
                raise self.scanner.unexpected(f"',' or '{closing}'")
        return items


def variable(index: int) -> str:
    """Variables are numbered from the outermost in, so that one which shadows another never captures it."""
    return f"?{index}"
