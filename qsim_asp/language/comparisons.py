"""Parses plain comparisons: those of an entry with a value or another entry, and those of two names.

expressions.py reads every other comparison, such as one with arithmetic or a table.
"""

import re
from collections.abc import Callable

from ..calculi.calculus import union
from ..diagnostics.errors import ScenarioError, plural
from ..files.yaml_nodes import NAME, matching
from .entries import Array, Owner, Table, Value, ValueSet, Variable, as_declared, every_value, no_value
from .formulas import SHIFTS, TEMPORAL, Apply, Compared, Formula, Operator, Precedes, Related, Same, Term, negation
from .scope import NAME_ITS_VALUE, Item, Mention, Scope, bound_name
from .signs import ORDERS, SIGNS, TURNED, values_that
from .uses import Use, wrong_value_error

_WITH_BOUNDS = {operator for operator, row in TEMPORAL.items() if row.step and row.operands == 1}
_MOST_VALUES_SHOWN = 8


class Comparisons:
    """The part of the parser that reads terms and comparisons.

    Where a word could be read in two ways, the token after it decides.
    """

    def __init__(self, scope: Scope) -> None:
        self.scope, self.scanner, self.signature = scope, scope.scanner, scope.signature

    def is_term_ahead(self) -> bool:
        """Returns whether a term begins at the present token, without consuming it."""
        scanner, start = self.scanner, self.scanner.start
        while self.is_shift_ahead():
            scanner.advance()
        is_indexed = scanner.peek() == "[" and not self.are_bounds_ahead()
        found = scanner.is_name and (is_indexed or self.is_variable(scanner.text))
        if scanner.start != start:
            scanner.seek(start)
        return found

    def are_bounds_ahead(self) -> bool:
        """Returns whether a prefix operator with bounds begins here. An array, variable or table of that name wins."""
        scanner, names = self.scanner, [*self.signature.owners, *self.scope.vocabulary.tables]
        return scanner.kind in _WITH_BOUNDS and scanner.peek() == "[" and not matching(scanner.text, names)

    def is_shift_ahead(self) -> bool:
        return self.scanner.kind in SHIFTS and self.scanner.peek() not in ("[", *SIGNS)

    def is_variable(self, word: str) -> bool:
        """Returns whether the word names a variable here.

        A bound name wins over a variable. So does an object or a definition, if the variable matches only in another
        letter case.
        """
        variables = [variable.name for variable in self.signature.variables]
        if not variables or self.scope.binding(word) is not None:
            return False
        if word in variables:
            return not (word in self.signature.position and self.signature.owners[word].groups)
        is_taken = self.scope.is_object_or_bound(word) or word.casefold() in self.scope.vocabulary.declared
        return not is_taken and bool(matching(word, variables))

    def term(self) -> Term:
        """Reads a term, such as `Q[a, b]`, `light` or `next peg[d]`."""
        scanner, scope, shifts = self.scanner, self.scope, []
        while self.is_shift_ahead():
            shifts.append(Operator(scanner.kind))
            scanner.advance()
        owner, mentions = self.indexed(self._index)
        if isinstance(owner, Table):
            raise ScenarioError(f"{owner.name} is a table, which never changes", scanner.place())
        names = tuple(scope.use(mention, Use("index", owner, index)) for index, mention in enumerate(mentions))
        return Term(owner, as_declared(owner, names), tuple(shifts))

    def indexed(self, index: Callable[[], Item]) -> tuple[Owner | Table, list[Item]]:
        """Reads the name of an array, a variable or a table, and then its indices, each by a call of `index`."""
        scanner, scope = self.scanner, self.scope
        start, word = scanner.start, scanner.text
        sources: dict[str, Owner | Table] = {**self.signature.owners, **scope.vocabulary.tables}
        kind = "array or variable" if self.signature.variables else "array"
        kind = "name" if scope.vocabulary.tables else kind
        if word.casefold() in scope.vocabulary.declared and not matching(word, sources):
            raise ScenarioError(f"unknown {kind} '{word}'", scanner.place(), f"call a definition as '{word}(...)'")
        source = sources[scope.known(kind, sources)]
        indices = scope.listed(index, "]") if scanner.accept("[") else []
        if len(indices) != (wanted := len(source.groups)):
            verb = "relates" if isinstance(source, Array) else "takes"
            takes_objects = all(name in self.signature.position for group in source.groups for name in group)
            nouns = ("object", "objects") if takes_objects else ("index", "indices")
            message = f"{source.name} {verb} {plural(wanted, *nouns) if wanted else 'no object'}, not {len(indices)}"
            hint = f"write square brackets, as in '{source.name}[a] = ...'" if scanner.kind == "(" else None
            raise ScenarioError(message, scanner.place(start, word), hint)
        return source, indices

    def _index(self) -> Mention:
        if self.is_term_ahead() and (
            self.scanner.peek() == "[" or not self.scope.is_object_or_bound(self.scanner.text)
        ):
            raise ScenarioError("a term cannot stand for an object", self.scanner.place(), NAME_ITS_VALUE)
        return self.scope.number() or self.scope.object()

    def about_a_term(self) -> Formula:
        """Reads a comparison that begins with a term, or a boolean variable alone."""
        scanner, term = self.scanner, self.term()
        owner, offset = term.owner, scanner.start
        is_array = isinstance(owner, Array)
        if is_array and (scanner.text == "=>" or (scanner.text == "==" and not scanner.relation_at(scanner.end))):
            scanner.seek(
                scanner.start + 1
            )  # In `Q[a,b]=>` and in a final `Q[a,b]==`, the second symbol is the relation.
            return self._against(term, "=", offset)
        if scanner.kind in SIGNS:
            sign = scanner.kind
            scanner.advance()
            return self._against(term, sign, offset)
        if scanner.kind in ("in", "not", "∉"):
            return self._in_a_set(term)
        if isinstance(owner, Variable) and owner.is_boolean:
            return _has(term, 1 << owner.values.index("true"))
        raise scanner.unexpected("'=', '!=', 'in' or 'not in'")

    def _against(self, term: Term, sign: str, offset: int) -> Formula:
        """Reads the right side of a comparison with the term. `offset` is where the sign stands."""
        owner = term.owner
        self._require_order(owner, sign, offset)
        if self.is_term_ahead() and not self._is_plain_value(owner):
            return self._two_terms(term, sign, offset)
        return self._with_value(term, sign, self._value(owner))

    def relation(self, array: Array) -> Mention:
        """Reads a relation of the array or a bound name, and returns it with the relation's standard name."""
        value = self._value(array)
        if value.name.startswith("?"):
            self.scope.use(value, Use("value", array))
            return value
        return value._replace(name=array.values[self._found(array, value)])

    def _is_plain_value(self, owner: Owner) -> bool:
        """Returns whether the next word is a value of the owner. It then wins over a variable of that name."""
        scanner = self.scanner
        return scanner.kind not in SHIFTS and scanner.peek() != "[" and owner.find(scanner.text) is not None

    def _with_value(self, term: Term, sign: str, value: Mention) -> Formula:
        owner = term.owner
        if value.name.startswith("?"):
            return Compared(term, sign, self.scope.use(value, Use("rank" if sign in ORDERS else "value", owner)))
        return _has(term, values_that(owner, sign, owner, self._found(owner, value)))

    def _two_terms(self, left: Term, sign: str, offset: int) -> Formula:
        right = self.term()
        first, second = left.owner, right.owner
        self._require_order(second, sign, offset)
        if sign in ORDERS and first.values != second.values:
            message = f"{first.name} and {second.name} have different values, so there is no order between them"
            raise ScenarioError(message, self.scanner.place(offset, sign))
        if not any(values_that(first, "=", second, value) for value in range(len(second.values))):
            message = f"{first.name} and {second.name} have no value in common"
            raise ScenarioError(message, self.scanner.place(offset, sign))
        return Compared(left, sign, right)

    def _require_order(self, owner: Owner, sign: str, offset: int) -> None:
        if sign in ORDERS and not (isinstance(owner, Variable) and owner.ordered):
            hint = "write 'in {r, s}'" if isinstance(owner, Array) else hint_for_no_order(owner)
            raise ScenarioError(f"the values of {owner.name} have no order", self.scanner.place(offset, sign), hint)

    def _in_a_set(self, term: Term) -> Formula:
        """Reads `in {r, s}` or `not in {r, s}` after the term."""
        scanner, owner = self.scanner, term.owner
        negated = scanner.accept("∉")
        if not negated:
            negated = scanner.accept("not")
            if not scanner.accept("in"):
                raise scanner.unexpected("'=', '!=', 'in' or 'not in'")
        if isinstance(owner, Variable) and scanner.is_name:
            values = self.scope.domain()
        else:
            scanner.expect("{", f"write a set of {'relations' if isinstance(owner, Array) else 'values'} as {{r, s}}")
            values = [value for some in self.scope.listed(lambda: self._values(owner), "}") for value in some]
        listed = union(1 << self._found(owner, value) for value in values if not value.name.startswith("?"))
        formula = _has(term, _all_but(owner, listed) if negated else listed)
        sign, junction = ("!=", Operator.AND) if negated else ("=", Operator.OR)
        bound = [self._with_value(term, sign, value) for value in values if value.name.startswith("?")]
        return Apply(junction, (formula, *bound)) if bound else formula

    def _values(self, owner: Owner) -> list[Mention]:
        def is_single(word: str) -> bool:
            return owner.find(word) is not None or self.scope.is_object_or_bound(word)

        several = self.scope.several(is_single) if isinstance(owner, Variable) else None
        return [self._value(owner)] if several is None else several

    def _value(self, owner: Owner) -> Mention:
        """Reads a value or a bound name.

        A word that spells a relation is that relation, even if it is also bound, unless it is known to be bound to
        values.
        """
        scanner, scope = self.scanner, self.scope
        word = scanner.relation_at(scanner.start, lambda word: isinstance(owner, Array) and owner.spells(word))
        if word is None:
            what = "relation" if isinstance(owner, Array) else "value"
            raise scanner.unexpected(
                f"a {what}", f"for a set of {what}s, write 'in {{r, s}}'" if scanner.kind == "{" else None
            )
        value = scope.number_for(word.text)
        scanner.seek(word.end)
        if (index := scope.binding(word.text)) is not None:
            bound = Mention(bound_name(index), word.start, word.text)
            if not isinstance(owner, Array) or owner.find(word.text) is None or scope.is_value(bound):
                return bound
            scope.use(bound, Use("hidden", owner))
        return Mention(value, word.start, word.text)

    def _found(self, owner: Owner, value: Mention) -> Value:
        """Returns the owner's value of this name, and raises an error with a hint if there is none."""
        found = owner.find(value.name)
        if found is None and isinstance(owner, Variable):
            message, place = f"{owner.name} has no value '{value.name}'", self.scope.place(value)
            if value.name in self.scope.vocabulary.groups:
                hint = f"{value.name} is a group, which in a list of values stands for its members"
                raise ScenarioError(message, place, hint)
        if found is None and value.name == "absent":
            raise ScenarioError("'absent' is no value", self.scope.place(value), "write 'not present(x)'")
        if found is None:
            raise wrong_value_error(owner, value.name, self.scope.place(value))
        return found

    def about_a_name(self) -> Formula:
        """Reads a comparison that begins with an object, a value or a bound name."""
        scanner, scope = self.scanner, self.scope
        left = scope.argument()
        if scanner.kind not in SIGNS:
            negated = scanner.kind != "in"
            scanner.accept("not")
            scanner.advance()
            among = Apply(Operator.OR, tuple(Same(left.name, member.name) for member in scope.domain()))
            return negation(among) if negated else among
        sign, offset = scanner.kind, scanner.start
        scanner.advance()
        is_name = scope.is_object_or_bound(scanner.text) and scanner.peek() != "[" and not scope.is_value(left)
        if self.is_term_ahead() and not is_name:
            term = self.term()
            self._require_order(term.owner, sign, offset)
            return self._with_value(term, TURNED[sign], left)
        right = scope.argument()
        if sign not in ORDERS:
            if not any(side.name.startswith("?") for side in (left, right)):  # Two values alone are surely a slip.
                scope.use(left, Use("object"))
                scope.use(right, Use("object"))
            return Same(left.name, right.name) if sign == "=" else negation(Same(left.name, right.name))
        first, second = (scope.use(side, Use("ordinal")) for side in (left, right))
        if sign in ("<", ">="):
            return Precedes(first, second) if sign == "<" else negation(Precedes(first, second))
        return Precedes(second, first) if sign == ">" else negation(Precedes(second, first))


def hint_for_a_pair(scope: Scope, start: int) -> str | None:
    """Returns a hint if objects stand at this offset as the output writes them, `a / b`, and else None.

    Of the arrays that relate them, it names the first that has the relation which follows.
    """
    pattern = rf"(?:(?:next|previous)\s+)*({NAME}(?:\s*/\s*{NAME})+)(?:\s+not\b)?(?:\s+in\b)?\W*({NAME})?"
    found = re.compile(pattern).match(scope.scanner.node.value, start)
    names = re.findall(NAME, found[1]) if found else []

    def is_in(array: Array, name: str) -> bool:
        index = scope.binding(name)
        return bool(matching(name, array.objects)) if index is None else not scope.bound[index].is_value

    arrays = [a for a in scope.signature.arrays if a.calculus.arity == len(names) and all(is_in(a, n) for n in names)]
    if not (found and arrays):
        return None
    array = next((each for each in arrays if found[2] and each.spells(found[2])), arrays[0])
    return f"for the relation of these objects, write '{array.name}[{', '.join(names)}]'"


def hint_for_no_order(variable: Variable) -> str:
    """Returns the two ways to mend `<` on a variable without an order. Declaring one also restricts its steps."""
    values = variable.values
    order = " < ".join(values if len(values) <= _MOST_VALUES_SHOWN else [*values[:2], "...", values[-1]])
    if len(values) <= 2:
        return f"write '=' or '!=', or declare them as '{order}'"
    return (
        f"list those that you mean, with 'in {{...}}'; or declare them as '{order}', "
        f"which also lets {variable.name} move only one place in a step"
    )


def _all_but(owner: Owner, values: ValueSet) -> ValueSet:
    """Returns the complement of the values. It includes "no value", since `!=` is true of an absent object."""
    return (every_value(owner) | 1 << no_value(owner)) & ~values


def _has(term: Term, values: ValueSet) -> Formula:
    """Returns the formula that the term has one of these values. `next t = r` becomes `next (t = r)`."""
    formula: Formula = Related(term.owner, term.objects, values)
    for shift in reversed(term.shifts):
        formula = Apply(shift, (formula,))
    return formula
