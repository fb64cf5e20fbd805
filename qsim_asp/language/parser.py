"""Parses a formula by precedence climbing, and resolves its names on the way.

It is written by hand, since importing a parser generator takes longer than solving a small scenario.

KEYWORDS are reserved. The other words of the language, such as `present` and `xor`, count only where no name of the
user's could stand, so they remain free as names.
"""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from ..diagnostics.errors import ScenarioError, plural, suggest
from ..diagnostics.limits import DEPTH, EXPANSION
from ..files.yaml_nodes import Scalar, resolve
from . import ranges
from .comparisons import Comparisons
from .dialects import infix_hint, prefix_hint
from .formulas import (
    ENCODED,
    SHIFTS,
    TEMPORAL,
    TRUTH,
    Action,
    Apply,
    Bounded,
    Call,
    Counted,
    Definition,
    Fits,
    Formula,
    Let,
    Operator,
    Part,
    Present,
    Quantified,
    Unchanged,
    measure,
)
from .scanner import Scanner
from .scope import Mention, Scope, Vocabulary, bound_name
from .signs import SIGNS
from .uses import Use

if TYPE_CHECKING:
    from .expressions import Expressions, Parsed

_BINDING = {"<->": 1, "xor": 1, "->": 2, "or": 3, "and": 4} | {
    operator.value: 5 for operator, row in TEMPORAL.items() if row.operands == 2
}
_PREFIX = {operator.value for operator in (Operator.NOT, *ENCODED)} - _BINDING.keys()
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
_ARITHMETIC = ("+", "-", "*", "div", "mod", "/", "%")  # The last two only get a hint.
_FUNCTIONS = ("abs", "min", "max", "count", "sum")
_AFTER_A_TERM = (*SIGNS, *_ARITHMETIC, "in", "not", "∉")


class UnparsedError(Exception):
    """A formula calls definitions or actions whose bodies are not parsed yet. `calls` has where it calls each."""

    def __init__(self, text: Scalar, calls: dict[str, int]) -> None:
        self.text, self.calls = text, calls


class FaultyUseError(Exception):
    """A formula uses a definition or an action that has a mistake. It is not read on, as more would look wrong."""


def parse(node: Scalar, vocabulary: Vocabulary, start: int = 0) -> Formula:
    """Parses the text from the offset `start` on as one formula."""
    scanner = Scanner(node)
    scanner.seek(start)
    return Parser(Scope(scanner, vocabulary, ())).whole()


def parse_definition(name: str, parameters: Sequence[str], node: Scalar, vocabulary: Vocabulary) -> Definition:
    """Parses the body of a definition as a formula, or else as a term. If it is neither, the first error stands."""
    scope, term = Scope(Scanner(node), vocabulary, parameters), None
    try:
        body = Parser(scope).whole()
    except ScenarioError as error:
        scope = Scope(Scanner(node), vocabulary, parameters)
        parser = Parser(scope)
        try:
            term = parser.expressions.term().typed
        except ScenarioError:
            raise error from None
        if scope.scanner.kind:
            raise
        body = Let("?value", term.expression, TRUTH)
        parser.finish(body)
    names = tuple(map(bound_name, range(len(scope.bound))))
    return Definition(name, names, body, *measure(body), tuple(tuple(bound.uses) for bound in scope.bound), term)


class Parser:
    """Has one method for each form of the grammar. Each reads that form from the scanner."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.scanner, self.vocabulary = scope, scope.scanner, scope.vocabulary
        self.comparisons = Comparisons(scope)
        self.unparsed: dict[str, int] = {}
        self.depth, self.deepest = 0, DEPTH.value
        if self.deepest > DEPTH.default:  # Python's usual stack holds the default depth in every later phase.
            sys.setrecursionlimit(max(sys.getrecursionlimit(), min(8 * self.deepest, 1_000_000)))

    @cached_property
    def expressions(self) -> "Expressions":
        from .expressions import Expressions  # Most scenarios have only plain comparisons.

        return Expressions(self, self.comparisons)

    def whole(self) -> Formula:
        """Reads all the text as one formula."""
        formula = self.formula(0)
        if word := self.scanner.text:
            hint = suggest(word, _BINDING, "connectives") if word != ")" else "this bracket was never opened"
            if self.scanner.kind in SIGNS:
                hint = "comparisons do not chain; write 'a < x and x < b', or 'x in A..B'"
            raise self.scanner.unexpected("a connective or the end of the formula", hint)
        self.finish(formula)
        return formula

    def finish(self, part: Part) -> None:
        """Checks what has been read against the limits on depth and size, or raises UnparsedError."""
        if self.unparsed:
            raise UnparsedError(self.scanner.node, self.unparsed)
        size, depth = measure(part)
        if depth > self.deepest:
            raise DEPTH.exceeded("this formula", self.scanner.node.place())
        if size > EXPANSION.value:
            raise EXPANSION.exceeded("this formula", self.scanner.node.place())

    def descend(self, levels: int) -> None:
        """Counts levels of nesting, or takes them back if negative, so that no text can exhaust Python's stack."""
        self.depth += levels
        if self.depth > self.deepest * 3 // 2:  # Brackets count here, though not in the tree, so allow more.
            raise DEPTH.exceeded("this formula", self.scanner.place())

    def formula(self, loosest: int) -> Formula:
        """Reads a formula, as far as its connectives bind at least as tightly as `loosest`."""
        scanner, start = self.scanner, self.scanner.start
        self.descend(1)
        try:
            left = self.operand()
        except RecursionError:  # Some forms take several frames of Python's stack for each level.
            raise DEPTH.exceeded("this formula", scanner.place()) from None
        while (binding := _BINDING.get(scanner.kind, -1)) >= loosest:
            operator, operands = Operator(scanner.kind), [left]
            bounds, texts = None, []
            if operator in (Operator.AND, Operator.OR):
                texts.append(scanner.text_since(start))
                while scanner.accept(operator):
                    offset = scanner.start
                    operands.append(self.formula(binding + 1))
                    texts.append(scanner.text_since(offset))
            else:
                scanner.advance()
                bounds = self.bounds(operator) if scanner.kind == "[" else None
                operands.append(self.formula(binding))
            parts = tuple(operands)
            left = Bounded(operator, *bounds, parts) if bounds else Apply(operator, parts, tuple(texts))
        if hint := infix_hint(scanner.text):
            raise scanner.unexpected("a connective", hint)
        self.descend(-1)
        return left

    def operand(self) -> Formula:
        """Reads a formula that has no infix connective at its top."""
        scanner = self.scanner
        kind = scanner.kind
        if self.comparisons.are_bounds_ahead():
            scanner.advance()
            return Bounded(Operator(kind), *self.bounds(Operator(kind)), (self.formula(max(_BINDING.values()) + 1),))
        if self.is_arithmetic_ahead():
            return self.expressions.comparison()
        if scanner.is_name:
            # What follows decides, so an object or array may be called like a keyword.
            following = scanner.peek()
            if (kind == "at" and following in ("most", "least")) or (kind == "exactly" and following.isdigit()):
                return self.counted()
            if self.comparisons.is_term_ahead():
                return self.comparison(self.comparisons.about_a_term)
            if following in SIGNS or (following in ("in", "not", "∉") and self.is_membership_ahead()):
                return self.comparison(self.comparisons.about_a_name)
            if kind == "exactly" and self.is_free(kind):
                return self.counted()
            if kind == "unchanged" and (unchanged := self.unchanged()):
                return unchanged
            if kind == "present" and self.is_free(kind):
                return self.present()
            if kind == "enabled" and following == "(" and self.is_free(kind):
                return self.enabled()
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

    def bounds(self, operator: Operator) -> tuple[int, int]:
        """Reads `[a..b]` after a temporal operator."""
        scanner = self.scanner
        if operator not in TEMPORAL or not TEMPORAL[operator].step:
            raise ScenarioError(f"'{operator}' takes no bounds", scanner.place(), "'until' and 'since' do")
        scanner.expect("[")
        if not (span := ranges.range_at(scanner.node.value, scanner.start)):
            raise scanner.unexpected("a range of steps", f"write '{operator}[0..5]', with numbers or parameters")
        place = scanner.place(None, span[0])
        low, high = (ranges.constant(bound, self.vocabulary.parameters, lambda: place) for bound in span.groups())
        if not 0 <= low <= high:
            raise ScenarioError(
                f"the bounds {low}..{high} hold no number of steps", place, "they must rise from 0 or more"
            )
        scanner.seek(span.end())
        scanner.expect("]")
        return low, high

    def is_arithmetic_ahead(self) -> bool:
        """Returns whether a comparison begins here with a function, a sign, a number or a term in brackets."""
        scanner, start = self.scanner, self.scanner.start
        while self.comparisons.is_shift_ahead():
            scanner.advance()
        word, kind, following = scanner.text, scanner.kind, scanner.peek()
        if kind == "(":
            scanner.skip_brackets()
            found = scanner.kind in _AFTER_A_TERM and (scanner.kind != "not" or scanner.peek() == "in")
        elif self.defines_a_term(word) and not self.comparisons.is_variable(word):
            found = following != "[" and not self.scope.is_object_or_bound(word)
        elif kind in _FUNCTIONS and following == "(":
            found = self.is_free(kind)
        elif kind in (*KEYWORDS, "exactly", "unchanged") or self.comparisons.is_variable(word):
            found = False
        elif self.scope.is_object_or_bound(word):
            found = following in _ARITHMETIC
        else:
            is_number = ranges.is_number(word) or word in self.vocabulary.parameters
            found = kind == "-" or (is_number and following in _AFTER_A_TERM and following not in SIGNS)
        if scanner.start != start:
            scanner.seek(start)
        return found

    def comparison(self, plain: Callable[[], Formula], general: Callable[[], Formula] | None = None) -> Formula:
        """Reads a comparison by `plain` if it can, and else by the general grammar of terms.

        The plain reading comes first because it settles which of the user's names and which relations win. Its error
        stands unless the general reading meets something that the plain one does not know, such as a sum.
        """
        scanner, start = self.scanner, self.scanner.start
        uses = [bound.uses.copy() for bound in self.scope.bound]

        def rewind() -> None:
            scanner.seek(start)
            for bound, earlier in zip(self.scope.bound, uses, strict=False):
                bound.uses = earlier.copy()

        with suppress(ScenarioError):
            formula = plain()
            if scanner.kind not in (*_ARITHMETIC, "("):
                return formula
        rewind()
        known = self.expressions.novelties
        try:
            formula = (general or self.expressions.comparison)()
        except ScenarioError:
            if self.expressions.novelties > known:
                raise
        if self.expressions.novelties > known:
            return formula
        rewind()
        return plain()

    def defines_a_term(self, word: str) -> bool:
        definition = self.vocabulary.definitions.get(word)
        return definition is not None and definition.term is not None

    def definition(self) -> Definition | None:
        """Returns the definition that the word ahead names, or None. Raises UnparsedError if it is not parsed yet."""
        word, vocabulary = self.scanner.text, self.vocabulary
        if word not in vocabulary.declared.get(word.casefold(), ()) or word in vocabulary.actions:
            return None
        if word in vocabulary.faulty:
            raise FaultyUseError
        if word not in vocabulary.definitions:
            raise UnparsedError(self.scanner.node, {word: self.scanner.start})
        return vocabulary.definitions[word]

    def is_free(self, word: str) -> bool:
        """Returns whether the user has no definition or action of this name."""
        return word not in self.vocabulary.declared

    def is_membership_ahead(self) -> bool:
        """Returns whether `x in G` or `x not in G` begins here.

        A keyword does not count as `x`, so `not not f` keeps its meaning even if an object is called `not`.
        """
        return self.scanner.kind not in KEYWORDS and self.scope.is_object_or_bound(self.scanner.text)

    def unchanged(self) -> Formula | None:
        """Reads `unchanged t`. Returns None, and consumes nothing, if this is a call of the user's own definition."""
        scanner, start = self.scanner, self.scanner.start
        scanner.advance()
        if not self.is_free("unchanged") and not self.comparisons.is_term_ahead():
            scanner.seek(start)
            return None
        return self.comparison(self.plain_unchanged, lambda: self.expressions.unchanged())

    def plain_unchanged(self) -> Formula:
        scanner = self.scanner
        in_brackets = scanner.accept("(")
        if not self.comparisons.is_term_ahead():
            raise scanner.unexpected("a term", "write 'unchanged Q[a, b]', or name a variable")
        term = self.comparisons.term()
        if in_brackets:
            scanner.expect(")")
        return Unchanged(term)

    def present(self) -> Formula:
        self.scanner.advance()
        self.scanner.expect("(", "write 'present(x)'")
        name = self.scope.use(self.scope.object(), Use("object"))
        self.scanner.expect(")")
        return Present(name)

    def quantified(self) -> Formula:
        universal = self.scanner.kind == "forall"
        self.scanner.advance()
        variables, domain, body = self.scope.ranging("forall", lambda: self.formula(0))
        for variable in reversed(variables):
            body = Quantified(universal, variable, domain, body)
        return body

    def counted(self) -> Formula:
        scanner = self.scanner
        scanner.accept("at")
        kind = scanner.kind
        scanner.advance()
        word, offset = scanner.name("a number")
        while scanner.kind in ("+", "-", "*"):
            scanner.advance()
            scanner.name("a number")
            word = scanner.node.value[offset : scanner.start].strip()
        number = ranges.constant(word, self.vocabulary.parameters, lambda: scanner.place(offset, word))
        if hint := infix_hint(scanner.text) if not scanner.is_name else None:
            raise scanner.unexpected("a variable", hint)
        least, most = {"least": (number, None), "most": (0, number), "exactly": (number, number)}[kind]
        quantifier = f"exactly {word}" if kind == "exactly" else f"at {kind} {word}"
        return Counted(least, most, *self.scope.ranging(quantifier, lambda: self.formula(0)))

    def enabled(self) -> Formula:
        scanner = self.scanner
        scanner.advance()
        scanner.expect("(")
        names = [name for name in chain(*self.vocabulary.declared.values()) if name not in self.vocabulary.definitions]
        resolve(scanner.text, names, "action", scanner.place)
        formula = self.call(only_enabled=True)
        scanner.expect(")")
        return formula

    def call(self, only_enabled: bool = False) -> Formula:
        """Reads the name of a definition or an action, with its arguments."""
        scanner, scope, definitions = self.scanner, self.scope, self.vocabulary.definitions
        word, start = scanner.text, scanner.start
        names = self.vocabulary.declared.get(word.casefold())
        if not names:
            raise ScenarioError(f"unknown definition or keyword '{word}'", scanner.place(), self.hint_for(word))
        name = scope.known("definition", names)
        if name in self.vocabulary.faulty:
            raise FaultyUseError
        # `G f` is no call of a definition g, although the letter case alone would allow that.
        takes_none = name in definitions and not definitions[name].parameters
        has_operand = scanner.is_name and scanner.kind not in (*_BINDING, "then", "else")
        has_operand |= takes_none and scanner.kind == "(" and scanner.peek() != ")"
        if name != word and has_operand and (foreign := prefix_hint(word)):
            raise ScenarioError(f"unknown definition or keyword '{word}'", scanner.place(start, word), foreign)
        terms: dict[str, Parsed] = {}
        arguments = scope.listed(lambda: self.argument(terms), ")") if scanner.accept("(") else []
        if (called := definitions.get(name) or self.vocabulary.actions.get(name)) is None:
            self.unparsed.setdefault(name, start)
            if scanner.kind in _AFTER_A_TERM:  # It must be a term, and the rest cannot be read without it.
                raise UnparsedError(scanner.node, self.unparsed)
            return TRUTH
        if self.defines_a_term(name):
            raise ScenarioError(
                f"'{name}' is a term, and no formula", scanner.place(start, word), "match its letter case"
            )
        if isinstance(called, Action) and called.parameters and not arguments:
            return Fits(called, None, only_enabled)
        if len(arguments) != (wanted := len(called.parameters)):
            message = f"'{name}' takes {plural(wanted, 'argument')}, not {len(arguments)}"
            raise ScenarioError(message, scanner.place(start, word))
        formula: Formula
        if isinstance(called, Action):
            for argument, domain in zip(arguments, called.domains, strict=True):
                self.require_in_domain(argument, name, domain)
            formula = Fits(called, tuple(argument.name for argument in arguments), only_enabled)
        else:
            for argument, uses in zip(arguments, called.uses, strict=True):
                if argument.name in terms:
                    self.expressions.require_usable(terms[argument.name], uses)
                else:
                    scope.use(argument, *uses)
            formula = Call(called, tuple(argument.name for argument in arguments))
        for variable, term in terms.items():
            formula = Let(variable, term.expression, formula)
        return formula

    def argument(self, terms: dict[str, "Parsed"]) -> Mention:
        """Reads an argument. One that is no mere name is added to `terms`, and a bound name is returned for it."""
        scanner, start = self.scanner, self.scanner.start
        with suppress(ScenarioError):
            mention = self.scope.argument()
            if scanner.kind not in (*_ARITHMETIC, "(", "[") and not (scanner.is_name and mention.word in SHIFTS):
                return mention
        scanner.seek(start)
        variable = f"?term{len(terms)}"
        terms[variable] = self.expressions.term()
        return Mention(variable, start, "")

    def require_in_domain(self, argument: Mention, action: str, domain: tuple[str, ...]) -> None:
        are_same = self.vocabulary.signature.are_same
        if not argument.name.startswith("?") and not any(are_same(argument.name, member) for member in domain):
            hint = suggest(argument.name, domain, "arguments that it takes there")
            raise ScenarioError(f"'{action}' does not take '{argument.name}'", self.scope.place(argument), hint)

    def hint_for(self, word: str) -> str:
        """Returns a hint for an unknown word at the beginning of a formula."""
        signature = self.vocabulary.signature
        if ranges.is_number(word):
            return "a formula must stand here, such as 'true' or 'x = 1'; a term that begins with 'if' needs brackets"
        if word == Operator.WEAK_EVENTUALLY:
            return "it needs bounds, as in 'weak_eventually[0..5] f'"
        is_object = self.scope.is_object_or_bound(word)
        if not is_object and (foreign := prefix_hint(word)):
            return foreign
        variables = (variable.name for variable in signature.variables)
        known = [*chain(*self.vocabulary.declared.values()), *variables, *KEYWORDS, "unchanged", "present", "exactly"]
        if not is_object and "?" in (hint := suggest(word, known, "definitions and keywords")):
            return hint
        owner = next(iter(signature.owners.values()))
        example = f"{owner.key(tuple('abcdefgh'[: len(owner.groups)])).replace(',', ', ')} = {owner.values[0]}"
        hint = f"state a {'relation' if signature.arrays else 'value'} as in '{example}'"
        return hint if is_object else f"{hint}, or define '{word}' under 'define:'"
