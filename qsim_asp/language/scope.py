"""Resolves the names in a formula: those of the scenario, and those that a quantifier or a definition binds."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ..diagnostics.errors import Place, ScenarioError, misspelling_of, suggest
from ..files.yaml_nodes import matching, resolve
from . import ranges
from .entries import Table
from .formulas import Action, Definition
from .scanner import Scanner
from .signature import Signature
from .uses import Use

Item = TypeVar("Item")

NAME_ITS_VALUE = "name its value with a quantifier, as in 'exists x in G. on[a] = x and present(x)'"


class Vocabulary(NamedTuple):
    """The names that a formula may use."""

    signature: Signature
    groups: Mapping[str, tuple[str, ...]]
    parameters: ranges.Parameters
    counter: ranges.NameCounter
    definitions: Mapping[str, Definition]
    declared: Mapping[str, list[str]]  # The names of all definitions and actions, parsed or not, by their folded case.
    tables: Mapping[str, Table]
    actions: Mapping[str, Action]
    words: frozenset[str] = frozenset()  # Those that an action's head introduces, as in `go(d in {up, down})`.
    faulty: Collection[str] = ()  # The definitions and actions whose mistakes have been recorded.

    def is_a_value(self, word: str) -> bool:
        """Returns whether the word is a value of some array, variable or table, or another word of the user's."""
        if word in self.words or any(owner.find(word) is not None for owner in self.signature.owners.values()):
            return True
        return any(word in names for table in self.tables.values() for names in (table.values, *table.groups))


def by_case(names: Iterable[str]) -> dict[str, list[str]]:
    """Returns the names, grouped by their lower-case form."""
    found: dict[str, list[str]] = {}
    for name in names:
        found.setdefault(name.casefold(), []).append(name)
    return found


@dataclass
class Bound:
    """A quantifier's variable or a definition's parameter.

    Its uses are collected while the body is parsed. Each object or value that it stands for is then checked against
    them.
    """

    name: str
    is_value: bool = False  # Whether it is known to stand for something other than an object.
    uses: list[Use] = field(default_factory=list)


class Mention(NamedTuple):
    """A resolved name, and the offset and text by which the formula mentions it."""

    name: str
    offset: int
    word: str


def bound_name(index: int) -> str:
    """Returns the internal name of a bound name.

    They are numbered from the outermost in, so one that shadows another never captures it.
    """
    return f"?{index}"


class Scope:
    """The names that are visible at a point in a formula. Its methods read a name from the scanner and resolve it."""

    def __init__(self, scanner: Scanner, vocabulary: Vocabulary, parameters: Iterable[str]) -> None:
        self.scanner, self.vocabulary, self.signature = scanner, vocabulary, vocabulary.signature
        self.bound = [Bound(name) for name in parameters]

    def binding(self, word: str) -> int | None:
        """Returns the number of the innermost bound name that is written exactly so, or None."""
        return next((index for index in reversed(range(len(self.bound))) if self.bound[index].name == word), None)

    def is_object_or_bound(self, word: str) -> bool:
        return bool(matching(word, self.signature.position) or matching(word, [bound.name for bound in self.bound]))

    def is_value(self, mention: Mention) -> bool:
        if mention.name.startswith("?"):
            return self.bound[int(mention.name[1:])].is_value
        return mention.name not in self.signature.position

    def place(self, mention: Mention) -> Place:
        return self.scanner.place(mention.offset, mention.word)

    def use(self, mention: Mention, *uses: Use) -> str:
        """Checks that the name can be used in these ways, and returns it.

        For a bound name, it only records the uses, to be checked once it is known what the name stands for.
        """
        for use in uses:
            if mention.name.startswith("?"):
                if use not in (known := self.bound[int(mention.name[1:])].uses):
                    known.append(use)
            elif mistake := use.mistake(mention.name, self.signature):
                raise ScenarioError(mistake[0], self.place(mention), mistake[1])
        return mention.name

    def ranged_over(self, member: Mention, uses: Iterable[Use]) -> str:
        """Checks a member of a quantifier's domain as `use` does, except that a number may lie outside a range."""
        is_number = ranges.is_integer(member.name)
        return self.use(member, *(use for use in uses if not (is_number and use.allows_any_number())))

    def number(self) -> Mention | None:
        """Reads a number or a parameter, or returns None if neither stands here. Any other name wins over these."""
        word, offset = self.scanner.text, self.scanner.start
        if not self.scanner.is_name or self.is_object_or_bound(word):
            return None
        if not ranges.is_integer(name := self.number_for(word)):
            return None
        self.scanner.advance()
        return Mention(name, offset, word)

    def object(self) -> Mention:
        """Reads an object or a bound name."""
        word, offset = self.scanner.text, self.scanner.start
        objects = self.signature.position
        name = self.known("object", dict.fromkeys([*(b.name for b in self.bound), *objects]) if self.bound else objects)
        index = self.binding(name)
        return Mention(name if index is None else bound_name(index), offset, word)

    def number_for(self, word: str) -> str:
        """Returns the number of the parameter that the word names, as text.

        A value or any other word is returned as it is.
        """
        parameters = self.vocabulary.parameters
        return str(parameters[word]) if word in parameters and not self.vocabulary.is_a_value(word) else word

    def argument(self) -> Mention:
        """Reads an object, a bound name, a number, or a value of any array, variable or table."""
        scanner = self.scanner
        if scanner.kind == "-" and ranges.is_integer(negative := f"-{scanner.peek()}"):
            offset = scanner.start
            scanner.advance()
            scanner.advance()
            return Mention(negative, offset, negative)
        spelling = scanner.relation_at(scanner.start, lambda word: any(a.spells(word) for a in self.signature.arrays))
        if spelling and not self.is_object_or_bound(spelling.text):
            owners, value = self.signature.owners.values(), self.number_for(spelling.text)
            if self.vocabulary.is_a_value(value) or ranges.is_integer(value):
                scanner.seek(spelling.end)
                return Mention(value, spelling.start, spelling.text)
            if spelling.text in self.signature.owners:
                raise ScenarioError("a term cannot stand for an object or a value", scanner.place(), NAME_ITS_VALUE)
            if misspelling_of(spelling.text, self.signature.objects):
                return self.object()  # Its error suggests the object.
            others = {
                "object or value": [value for owner in owners for value in owner.values],
                "variable": [variable.name for variable in self.signature.variables],
            }
            for kind, names in others.items():
                if misspelling_of(spelling.text, names):
                    hint = suggest(spelling.text, names, "names")
                    raise ScenarioError(f"unknown {kind} '{spelling.text}'", scanner.place(), hint)
        return self.object()

    def several(self, is_single: Callable[[str], bool]) -> list[Mention] | None:
        """Reads a range or a group and returns its members, or returns None if neither stands here.

        A word for which `is_single` holds is not read as a group.
        """
        scanner, groups = self.scanner, self.vocabulary.groups
        offset = scanner.start
        if span := ranges.range_at(scanner.node.value, offset):
            scanner.seek(span.end())
            parameters, counter = self.vocabulary.parameters, self.vocabulary.counter
            names = ranges.names_in(span[0], parameters, counter, lambda: scanner.place(offset, span[0]))
            return [Mention(name, offset, span[0]) for name in names]
        if scanner.is_name and not is_single(scanner.text) and matching(scanner.text, groups):
            return self.group()
        return None

    def group(self) -> list[Mention]:
        word, offset = self.scanner.text, self.scanner.start
        groups = self.vocabulary.groups
        members = groups[self.known("group", groups)]
        self.vocabulary.counter.add(len(members), lambda: self.scanner.place(offset, word))
        return [Mention(name, offset, word) for name in members]

    def domain(self) -> list[Mention]:
        """Reads what a quantifier ranges over: a set in braces, a range or a group."""
        if self.scanner.accept("{"):
            members = [mention for some in self.listed(self._members, "}") for mention in some]
            self._require_one_spelling(members)
            return list(map(self._as_relation, members)) if any(map(self.is_value, members)) else members
        is_range = ranges.range_at(self.scanner.node.value, self.scanner.start)
        return self._members() if is_range else self.group()

    def _require_one_spelling(self, members: list[Mention]) -> None:
        """Raises an error for a set such as `{0, 00}`, whose author means two things by one number."""
        spellings: dict[str, str] = {}
        for member in members:
            first = spellings.setdefault(ranges.unpadded(member.name), member.name)
            if first != member.name and self.signature.are_same(first, member.name):
                hint = "to keep them apart, declare both as objects, or as values of one variable"
                raise ScenarioError(f"'{first}' and '{member.name}' are the same number", self.place(member), hint)

    def _as_relation(self, mention: Mention) -> Mention:
        """Returns the mention as a relation if it spells one, although it is also bound to objects.

        That is the reading in a set of values such as `{b, m, o}`.
        """
        is_relation = any(array.find(mention.word) is not None for array in self.signature.arrays)
        is_hidden = mention.name.startswith("?") and not self.is_value(mention) and is_relation
        return mention._replace(name=mention.word) if is_hidden else mention

    def _members(self) -> list[Mention]:
        several = self.several(self.is_object_or_bound)
        if several is None:
            return [self.argument()]
        for mention in several:
            if not (ranges.is_integer(mention.name) or self.vocabulary.is_a_value(mention.name)):
                self.use(mention, Use("object"))
        return several

    def ranging(self, quantifier: str, read: Callable[[], Item]) -> tuple[tuple[str, ...], tuple[str, ...], Item]:
        """Reads `x, y in G. body`, and returns the variables, the domain and the body, which `read` reads."""
        scanner = self.scanner
        example = f"{quantifier}(x in G. ...)" if quantifier in ("count", "sum") else f"{quantifier} x in G. f"
        names, domain = self.variables_in_a_domain(example.replace("G", "objects"))
        scanner.expect(".", f"a full stop ends the quantifier, as in '{example}'")
        first = len(self.bound)
        bound = [Bound(name, any(map(self.is_value, domain))) for name in names]
        self.bound += bound
        body = read()
        del self.bound[first:]
        uses = [use for each in bound for use in each.uses]
        variables = tuple(map(bound_name, range(first, first + len(names))))
        return variables, tuple(self.ranged_over(member, uses) for member in domain), body

    def variables_in_a_domain(self, example: str) -> tuple[list[str], list[Mention]]:
        """Reads `x, y in G`, and returns the names and the members of the domain."""
        scanner = self.scanner
        names = [scanner.name("a variable")[0]]
        while scanner.accept(","):
            name, offset = scanner.name("a variable")
            if name in names:
                raise ScenarioError(f"the variable '{name}' appears twice", scanner.place(offset, name))
            names.append(name)
        scanner.expect("in", f"say what the variable ranges over, as in '{example}'")
        span = ranges.range_at(scanner.node.value, scanner.start)
        for word in re.findall(r"\w+", span[0]) if span and self.bound else ():
            if self.binding(word) is not None and word not in self.vocabulary.parameters:
                hint = f"take the widest range, and add a condition such as '{names[0]} <= {word}'"
                raise ScenarioError(f"this range cannot depend on '{word}'", scanner.place(), hint)
        return names, self.domain()

    def known(self, kind: str, names: Collection[str]) -> str:
        """Reads a name, and returns the one of `names` that it matches."""
        word, offset = self.scanner.name(f"the name of {'an' if kind[0] in 'ao' else 'a'} {kind}")
        return word if word in names else resolve(word, names, kind, lambda: self.scanner.place(offset, word))

    def listed(self, item: Callable[[], Item], closing: str) -> list[Item]:
        """Reads items that are separated by commas, up to and including the closing bracket."""
        items = []
        while not self.scanner.accept(closing):
            items.append(item())
            if self.scanner.kind != closing and not self.scanner.accept(","):
                raise self.scanner.unexpected(f"',' or '{closing}'")
        return items
