"""Parses terms in their general form, with arithmetic, tables and computed indices, and the comparisons of them."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, Protocol

from ..diagnostics.errors import Place, ScenarioError, plural, suggest
from ..files.yaml_nodes import matching
from . import ranges
from .comparisons import Comparisons, hint_for_a_pair, hint_for_no_order
from .entries import BOOLEAN, Array, Owner, Table, Variable
from .formulas import (
    SHIFTS,
    TRUTH,
    Apply,
    Comparison,
    Computed,
    Conditional,
    Definition,
    Expression,
    Formula,
    Invoked,
    Operator,
    Read,
    Total,
    Typed,
    negation,
    subformulas,
)
from .scope import Mention
from .signs import ORDERS, SIGNS
from .uses import Use

_LEVELS_OF_A_TERM = 4  # Reading a term takes as much of Python's stack as so many nested formulas do.


class FormulaParser(Protocol):
    """What reads the formulas that stand within terms."""

    def formula(self, loosest: int) -> Formula: ...
    def descend(self, levels: int) -> None: ...
    def is_free(self, word: str) -> bool: ...
    def definition(self) -> Definition | None: ...


class Parsed(NamedTuple):
    """An expression, the offsets of its text, and what is known of its values, as in `Typed`."""

    expression: Expression
    start: int
    end: int
    values: Collection[str] | None = None
    source: Owner | Table | None = None
    is_bound: bool = False

    @property
    def typed(self) -> Typed:
        return Typed(self.expression, None if self.values is None else tuple(self.values), self.source, self.is_bound)

    @property
    def is_number(self) -> bool:
        return self.values is None or all(map(ranges.is_integer, self.values))


def _may_be_among(term: Parsed, names: Collection[str]) -> bool:
    return any(map(ranges.is_integer, names)) if term.is_number else not {*names}.isdisjoint(term.values or ())


def _tables_giving(expression: Expression) -> Iterator[Table]:
    """Yields each table whose cell may be the value of the expression."""
    pending, entered = [expression], set[str]()
    for each in pending:
        match each:
            case Read(Table() as table):
                yield table
            case Computed(sign, operands) if sign in SHIFTS:
                pending += operands
            case Conditional(_, consequence, alternative):
                pending += [consequence, alternative]
            case Invoked(Definition(name, term=Typed(body, is_bound=is_bound)), arguments):
                pending += [body] if name not in entered else []
                pending += arguments if is_bound else []
                entered.add(name)


def _is_shifted(term: Expression) -> bool:
    """Returns whether a `next` or a `previous` stands before the term or before one within it."""
    parts = () if isinstance(term, str) else subformulas(term)
    return any(isinstance(part, Computed) and part.sign in SHIFTS for part in parts)


def _stage_exists(term: Expression) -> Formula:
    """Returns the formula that each stage which the term reads exists. Otherwise both comparisons are false."""
    return Apply(Operator.OR, (Comparison(term, "=", term), Comparison(term, "!=", term)))


class Expressions:
    """The part of the parser that reads general terms. Each method reads one form of the grammar.

    Where a method takes `like`, the term will be compared with that array, variable or table, or assigned to it. A word
    is then first tried as one of its values.
    """

    def __init__(self, parser: FormulaParser, comparisons: Comparisons) -> None:
        self.parser, self.comparisons, self.scope = parser, comparisons, comparisons.scope
        self.scanner, self.signature = self.scope.scanner, self.scope.signature
        self.novelties = 0  # How many forms it has met that a plain comparison cannot have.

    def comparison(self) -> Formula:
        """Reads `t = u`, `t < u`, `t in A..B`, `t in {u, v}` or their like, or a boolean term alone."""
        scanner, left = self.scanner, self.term()
        if (sign := scanner.kind) in SIGNS:
            offset = scanner.start
            scanner.advance()
            return self._compared(left, sign, offset, self.term(left.source))
        if scanner.kind in ("in", "∉") or (scanner.kind == "not" and scanner.peek() == "in"):
            negated = scanner.kind != "in"
            scanner.accept("not")
            scanner.advance()
            return self._membership(left, negated)
        if left.values is not None and not left.is_bound and {*left.values} <= {*BOOLEAN}:
            return Comparison(left.expression, "=", "true")
        raise scanner.unexpected("'=', '!=', '<', 'in' or the like", "this term is no formula until it is compared")

    def unchanged(self) -> Formula:
        """Reads the term after `unchanged`. Only a term without a value differs from itself."""
        term = self._factor(None).expression
        later = Computed(Operator.NEXT, (term,))
        stays_void = Apply(Operator.AND, (Comparison(term, "!=", term), Comparison(later, "!=", later)))
        is_last = negation(Apply(Operator.NEXT, (TRUTH,)))
        return Apply(Operator.OR, (is_last, Comparison(term, "=", later), stays_void))

    def _compared(self, left: Parsed, sign: str, offset: int, right: Parsed) -> Formula:
        if all(side.source is None and side.is_number for side in (left, right)):
            self.novelties += 1
        for side, other in ((left, right), (right, left)):
            # A table of words and numbers may well be asked whether a cell is `3`.
            is_constant = isinstance(other.expression, str) or ranges.is_integer(self._text(other))
            if other.is_number and not other.is_bound and (sign in ORDERS or not is_constant):
                self._require_numbers_in_cells(side)
        if sign not in ORDERS:
            self._require_a_common_value(left, right, self.scanner.place(offset, sign))
            return Comparison(left.expression, sign, right.expression)
        for side, other in ((left, right), (right, left)):
            if isinstance(scale := side.source, Variable) and scale.ordered and not scale.is_number:
                if other.is_bound:
                    self._use(other, Use("rank", scale))
                elif other.values is None or not {*other.values} <= {*scale.values}:
                    message = f"'{self._text(other)}' has no place in the order of {scale.name}"
                    raise ScenarioError(message, self._place(other), suggest("", scale.values, "values"))
                return Comparison(left.expression, sign, right.expression, scale.values)
        for side in (left, right):
            if side.source is not None and not side.is_number:
                hint = hint_for_no_order(side.source) if isinstance(side.source, Variable) else "write 'in {r, s}'"
                raise ScenarioError(f"the values of {side.source.name} have no order", self._place(side), hint)
        formula = Comparison(self._number(left), sign, self._number(right))
        self.novelties += 1
        return formula

    def require_usable(self, argument: Parsed, uses: Sequence[Use]) -> None:
        """Raises an error if a definition can use none of the values of a term that is passed to it."""
        if any(use.needs_a_number() for use in uses):
            self._require_numbers_in_cells(argument)
        for use in () if argument.is_bound or argument.values is None else uses:
            mistakes = [use.mistake(value, self.signature) for value in argument.values or ()]
            if all(mistakes) and mistakes[0] and not (argument.is_number and use.allows_any_number()):
                message = f"no value of '{self._text(argument)}' fits here: {mistakes[0][0]}"
                raise ScenarioError(message, self._place(argument), mistakes[0][1])

    def require_assignable(self, value: Parsed, variable: Variable) -> None:
        """Raises an error if the term can have none of the variable's values."""
        if variable.is_number:
            self._require_numbers_in_cells(value)
        if isinstance(value.expression, str):
            self._use(value, Use("value", variable))
        elif not value.is_bound and not _may_be_among(value, variable.values):
            message = f"'{self._text(value)}' is never a value of {variable.name}"
            raise ScenarioError(message, self._place(value), suggest("", variable.values, "values"))

    def _require_numbers_in_cells(self, term: Parsed) -> None:
        """Raises an error at the cell if a term that must be a number takes a word from a table of numbers.

        If no cell even begins with a digit, the mistake is rather in the formula, and the caller reports it there.
        """
        for table in _tables_giving(term.expression):
            if table.words and any(value.removeprefix("-")[0].isdigit() for value in table.values):
                word, place = table.words[0]
                message = f"'{word}' is no whole number, but a cell of {table.name} is used as one"
                hint = "write digits alone, or leave the cell out if it has no value"
                raise ScenarioError(message, place, hint)

    def _require_a_common_value(self, left: Parsed, right: Parsed, place: Place) -> None:
        """Raises an error if the two can never be equal because their values are of different kinds."""
        for side, other in ((left, right), (right, left)):
            if side.is_bound and isinstance(other.source, Variable):
                self._use(side, Use("value", other.source))
            elif side.is_bound and other.values is None and not other.is_bound:
                self._number(side)
        if left.is_bound or right.is_bound or (left.is_number and right.is_number):
            return
        if left.values is None or right.values is None:
            fits = any(map(ranges.is_integer, left.values or right.values or ()))
        else:
            fits = any(self.signature.are_same(x, y) for x in left.values for y in right.values)
        if not fits:
            hint = suggest(self._text(right), left.values, "values") if left.values else None
            raise ScenarioError(f"'{self._text(left)}' and '{self._text(right)}' have no value in common", place, hint)

    def _membership(self, left: Parsed, negated: bool) -> Formula:
        """Reads the set after `in`: a range of numbers, terms and ranges in braces, or a group.

        The whole is one comparison, so it is false if any of its terms reads a stage that does not exist.
        """
        terms = [left.expression]
        if self.scanner.accept("{"):
            members = self.scope.listed(lambda: self._member(left, negated, terms), "}")
            formula: Formula = Apply(Operator.AND if negated else Operator.OR, tuple(members))
        else:
            formula = self._member(left, negated, terms)
        stages_exist = tuple(_stage_exists(term) for term in terms if _is_shifted(term))
        return Apply(Operator.AND, (*stages_exist, formula)) if stages_exist else formula

    def _member(self, left: Parsed, negated: bool, terms: list[Expression]) -> Formula:
        """Reads one item of a set, and adds the terms in it to `terms`."""
        scanner, scope, sign = self.scanner, self.scope, "!=" if negated else "="
        offset, span = scanner.start, ranges.range_at(scanner.node.value, scanner.start)
        is_group = scanner.peek() != "[" and not span and not scope.is_object_or_bound(scanner.text)
        if (is_group or not left.is_number) and (several := scope.several(scope.vocabulary.is_a_value)) is not None:
            self._require_a_common_value(left, self._since(offset, "", [m.name for m in several]), self._place(left))
            each = tuple(Comparison(left.expression, sign, member.name) for member in several)
            return Apply(Operator.AND if negated else Operator.OR, each)
        low = self.term(left.source)
        if not scanner.node.value.startswith("..", scanner.start):
            if low.source is not None:
                self.novelties += 1
            terms.append(low.expression)
            return self._compared(left, sign, offset, low)
        self.novelties += 1
        scanner.seek(scanner.start + len(".."))
        term, least, most = self._number(left), self._number(low), self._number(self.term())
        terms += [least, most]
        if not negated:
            return Apply(Operator.AND, (Comparison(term, ">=", least), Comparison(term, "<=", most)))
        lacking = (Comparison(each, "!=", each) for each in (term, least, most))
        return Apply(Operator.OR, (Comparison(term, "<", least), Comparison(term, ">", most), *lacking))

    def term(self, like: Owner | Table | None = None) -> Parsed:
        """Reads a sum, which is the loosest form of a term."""
        scanner = self.scanner
        self.parser.descend(_LEVELS_OF_A_TERM)
        parsed = self._product(like)
        if scanner.kind in ("+", "-"):
            self.novelties += 1
            summands = [self._number(parsed)]
            while (sign := scanner.kind) in ("+", "-"):
                scanner.advance()
                summand = self._number(self._product(None))
                summands.append(summand if sign == "+" else Computed("-", (summand,)))
            parsed = self._since(parsed.start, Computed("+", tuple(summands)))
        self.parser.descend(-_LEVELS_OF_A_TERM)
        return parsed

    def _product(self, like: Owner | Table | None) -> Parsed:
        scanner, parsed = self.scanner, self._factor(like)
        while (sign := scanner.kind) in ("*", "div", "mod", "/", "%"):
            self.novelties += 1
            if sign in ("/", "%"):
                hint = f"for '{sign}', write '{'div' if sign == '/' else 'mod'}'"
                raise scanner.unexpected("an operator", hint_for_a_pair(self.scope, parsed.start) or hint)
            left = self._number(parsed)
            scanner.advance()
            parsed = self._since(parsed.start, Computed(sign, (left, self._number(self._factor(None)))))
        return parsed

    def _factor(self, like: Owner | Table | None) -> Parsed:
        """Reads a term with any `-`, `next` and `previous` before it."""
        scanner, start, sign = self.scanner, self.scanner.start, self.scanner.kind
        is_negative = sign == "-" and not isinstance(like, Array)
        if not (is_negative or self.comparisons.is_shift_ahead()):
            return self._primary(like)
        scanner.advance()
        self.parser.descend(1)
        inner = self._factor(like)
        self.parser.descend(-1)
        if not is_negative:
            return inner._replace(expression=Computed(sign, (inner.expression,)), start=start)
        self.novelties += 1
        return self._since(start, Computed("-", (self._number(inner),)))

    def _primary(self, like: Owner | Table | None) -> Parsed:
        scanner, start, kind = self.scanner, self.scanner.start, self.scanner.kind
        following = scanner.peek()
        if scanner.accept("("):
            self.novelties += 1
            inner = self.term(like)
            scanner.expect(")")
            return inner._replace(start=start, end=scanner.start)
        if kind in ("count", "sum", "abs", "min", "max") and following == "(" and self.parser.is_free(kind):
            self.novelties += 1
            scanner.advance()
            scanner.advance()
            return self._since(start, self._total(kind) if kind in ("count", "sum") else self._function(kind, start))
        is_value = like is not None and scanner.text in like.values and following != "["
        if kind == "if" and not is_value:
            return self._conditional(like)
        is_table = scanner.text in self.scope.vocabulary.tables and not self.scope.is_object_or_bound(scanner.text)
        if not is_value and (self.comparisons.is_term_ahead() or is_table):
            return self.read()
        is_name = is_value or (following != "(" and self.scope.is_object_or_bound(scanner.text))
        if not is_name and (definition := self.parser.definition()) and definition.term:
            return self._invoked(definition, definition.term)
        return self._named(self.comparisons.relation(like) if isinstance(like, Array) else self._name(like))

    def _invoked(self, definition: Definition, term: Typed) -> Parsed:
        """Reads the name of a defined term, with its arguments."""
        scanner, start = self.scanner, self.scanner.start
        self.novelties += 1
        scanner.advance()
        arguments = self.scope.listed(self._index, ")") if scanner.accept("(") else []
        if len(arguments) != (wanted := len(definition.parameters)):
            message = f"'{definition.name}' takes {plural(wanted, 'argument')}, not {len(arguments)}"
            raise ScenarioError(message, scanner.place(start, definition.name))
        for argument, uses in zip(arguments, definition.uses, strict=True):
            if not isinstance(argument.expression, str):
                self.require_usable(argument, uses)
            for use in uses:
                self._use(argument, use)
        invoked = Invoked(definition, tuple(argument.expression for argument in arguments))
        return Parsed(invoked, start, scanner.start, term.values, term.source, term.is_bound)

    def _named(self, mention: Mention) -> Parsed:
        parsed = self._since(mention.offset, mention.name)
        return (
            parsed._replace(is_bound=True) if mention.name.startswith("?") else parsed._replace(values=[mention.name])
        )

    def _name(self, like: Variable | Table | None) -> Mention:
        """Reads a bound name, a number, a parameter, an object or a value. A hyphen after it is a minus."""
        scanner, scope, vocabulary = self.scanner, self.scope, self.scope.vocabulary
        if scope.binding(scanner.text) is not None:
            return scope.object()
        if mention := scope.number():
            return mention
        word, offset = scanner.name("a term")
        owners = self.signature.owners.values()
        values = [value for source in (*owners, *vocabulary.tables.values()) for value in source.values]
        kinds: list[Sequence[str]] = [like.values if like else (), self.signature.objects, values]
        for names in kinds:
            if len(fits := matching(word, dict.fromkeys(names))) == 1:
                return Mention(fits[0], offset, word)
        if vocabulary.is_a_value(word):
            return Mention(word, offset, word)
        if word.casefold() in vocabulary.declared:
            hint = f"for a number, write 'if {word} then 1 else 0'"
            raise ScenarioError(f"'{word}' is a formula, and no term", scanner.place(offset, word), hint)
        if word.casefold() == "not":
            hint = "only a boolean can be negated; choose between values by 'if f then t else u'"
            raise ScenarioError("a value is expected here, and not a formula", scanner.place(offset, word), hint)
        known = [bound.name for bound in scope.bound] + [variable.name for variable in self.signature.variables]
        known += [*vocabulary.parameters, *(like.values if like else self.signature.objects)]
        hint = suggest(word, (name for name in known if not ranges.is_integer(name)), "names here")
        raise ScenarioError(f"unknown name '{word}'", scanner.place(offset, word), hint)

    def read(self) -> Parsed:
        """Reads an array, a variable or a table, with its indices."""
        start = self.scanner.start
        if matching(self.scanner.text, self.scope.vocabulary.tables):
            self.novelties += 1
        source, indices = self.comparisons.indexed(self._index)
        for position, index in enumerate(indices):
            if Use("index", source, position).needs_a_number():
                self._require_numbers_in_cells(index)
            if isinstance(index.expression, str) or index.is_bound:
                self._use(index, Use("index", source, position))
                continue
            group = source.groups[position]
            if not _may_be_among(index, group):
                hint = suggest("", group, "indices that it takes there")
                raise ScenarioError(f"{source.name} has no entry for '{self._text(index)}'", self._place(index), hint)
        read = Read(source, tuple(index.expression for index in indices))
        return self._since(start, read, source.values)._replace(source=source)

    def _index(self) -> Parsed:
        """Reads an index or an argument. An object wins over a variable of the same name."""
        if self.scanner.peek() in (",", "]", ")") and self.scope.is_object_or_bound(self.scanner.text):
            return self._named(self.scope.object())
        if self.comparisons.is_term_ahead():
            self.novelties += 1
        return self.term()

    def _function(self, name: str, start: int) -> Expression:
        operands = tuple(map(self._number, self.scope.listed(self.term, ")")))
        if (len(operands) != 1) if name == "abs" else (len(operands) < 2):
            wanted = "1 argument" if name == "abs" else "2 arguments or more"
            message = f"'{name}' takes {wanted}, not {plural(len(operands), 'argument')}"
            raise ScenarioError(message, self.scanner.place(start, name))
        return Computed(name, operands)

    def _total(self, kind: str) -> Expression:
        def summand() -> Expression:
            return self._number(self.term()) if kind == "sum" else Conditional(self.parser.formula(0), "1", "0")

        total = Total(*self.scope.ranging(kind, summand))
        self.scanner.expect(")")
        return total

    def _conditional(self, like: Owner | Table | None) -> Parsed:
        scanner, start = self.scanner, self.scanner.start
        self.novelties += 1
        scanner.advance()
        condition = self.parser.formula(0)
        scanner.expect("then")
        first = self.term(like)
        scanner.expect("else", "a term needs a value in both cases")
        second = self.term(like or first.source)
        conditional = Conditional(condition, first.expression, second.expression)
        if first.is_bound or second.is_bound:
            return self._since(start, conditional)._replace(is_bound=True)
        if first.is_number and second.is_number:
            return self._since(start, conditional)
        values = [*(first.values or ["0"]), *(second.values or ["0"])]
        return self._since(start, conditional, values)._replace(source=first.source or second.source)

    def _number(self, parsed: Parsed) -> Expression:
        """Returns the expression, and raises an error unless all its values are numbers."""
        self._require_numbers_in_cells(parsed)
        if parsed.is_bound:
            self._use(parsed, Use("number"))
        elif not parsed.is_number:
            word = next(value for value in parsed.values or () if not ranges.is_integer(value))
            hint = "arithmetic takes whole numbers"
            if parsed.source is not None:
                hint = f"it can be '{word}'; a table can give words numbers, and 'if f then 1 else 0' a truth"
            raise ScenarioError(f"'{self._text(parsed)}' is no number", self._place(parsed), hint)
        return parsed.expression

    def _use(self, name: Parsed, use: Use) -> None:
        if isinstance(name.expression, str):
            self.scope.use(Mention(name.expression, name.start, self._text(name)), use)

    def _since(self, start: int, expression: Expression, values: Collection[str] | None = None) -> Parsed:
        return Parsed(expression, start, self.scanner.start, values)

    def _text(self, parsed: Parsed) -> str:
        return self.scanner.node.value[parsed.start : parsed.end].strip()

    def _place(self, parsed: Parsed) -> Place:
        return self.scanner.place(parsed.start, self._text(parsed))
