"""Expands terms with arithmetic, tables and computed indices into formulas, by case analysis on their values."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import pairwise, product
from math import prod
from typing import Protocol

from ...diagnostics.limits import EXPANSION
from ...language.entries import Owner, Table, ValueSet, name_of, no_value
from ...language.formulas import (
    SHIFTS,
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
)
from ...language.ranges import is_integer, unpadded
from ...language.signature import Signature
from ...language.signs import TURNED, calculate, names_compare
from .graph import FALSE, TRUE, Compound, FormulaNumber, Graph, Test

Binding = dict[str, str]  # What each bound name stands for.

# Each outcome of a term, with the formula under which the term has it. Exactly one of these formulas holds at a stage.
# An outcome is the name of a value, None for "no value", or NO_STAGE.
Cases = dict[str | None, FormulaNumber]
NO_STAGE = "?"  # The term reads a stage that does not exist.

_SUBFORMULAS_PER_CASE = 3
_FEWEST_WEIGHTED_SUMMANDS = 3  # With fewer, case analysis is small, and pruning can read its clauses.
_MOST_WEIGHT = 100_000


class FormulaExpander(Protocol):
    """What expands the formulas that stand within terms and actions."""

    signature: Signature
    graph: Graph

    def expand(self, formula: Formula, binding: Binding) -> FormulaNumber: ...
    def test(self, owner: Owner, objects: tuple[str, ...], values: ValueSet) -> FormulaNumber: ...
    def bindings(self, variables: tuple[str, ...], domain: tuple[str, ...], binding: Binding) -> Iterator[Binding]: ...


class TermExpander:
    """Adds comparisons of terms to a graph.

    A sum is built one summand at a time, and cases with the same partial sum are merged, so its size is polynomial in
    the number of summands. A long sum that is only compared becomes one pseudo-Boolean constraint.
    """

    def __init__(self, formulas: FormulaExpander) -> None:
        self.formulas, self.graph, self.signature = formulas, formulas.graph, formulas.signature
        self._room = EXPANSION.value
        self._entries: dict[tuple[str, tuple[str, ...]], Cases] = {}

    def cases(self, term: Expression, binding: Binding) -> Cases:
        """Returns the outcomes that the term can have. The caller must not change the result."""
        graph = self.graph
        match term:
            case str():
                return {binding.get(term, term): TRUE}
            case Read(source, indices):
                return self._read(source, [self.cases(index, binding) for index in indices])
            case Computed(sign, (operand,)) if sign in SHIFTS:
                shift = partial(graph.apply, Operator(sign))
                shifted = [(outcome, shift([case])) for outcome, case in self.cases(operand, binding).items()]
                return self._merged([*shifted, (NO_STAGE, graph.negation(shift([TRUE])))])
            case Computed("+") | Total():
                return self._sum(self._summands(term, binding))
            case Computed(sign, (operand,)):
                return self._calculated(sign, self.cases(operand, binding))
            case Computed(sign, operands):
                return reduce(partial(self._calculated, sign), (self.cases(operand, binding) for operand in operands))
            case Conditional(condition, consequence, alternative):
                holds = self.formulas.expand(condition, binding)
                branches = ((holds, consequence), (graph.negation(holds), alternative))
                return self._merged(
                    (outcome, self._both(guard, case))
                    for guard, branch in branches
                    if guard != FALSE
                    for outcome, case in self.cases(branch, binding).items()
                )
            case Invoked():
                return self._merged(self._invoked(term, binding))

    def _invoked(self, term: Invoked, binding: Binding) -> Iterator[tuple[str | None, FormulaNumber]]:
        """Yields the cases of a defined term, for each combination of values of its arguments."""
        parameters, body = term.definition.parameters, term.definition.term
        assert body is not None
        for outcomes, guard in self.combinations([self.cases(argument, binding) for argument in term.arguments]):
            if NO_STAGE in outcomes or None in outcomes:
                yield NO_STAGE if NO_STAGE in outcomes else None, guard
                continue
            self.spend(term.definition.size if guard != TRUE else 0)
            cases = self.cases(body.expression, dict(zip(parameters, map(str, outcomes), strict=True)))
            yield from ((outcome, self._both(guard, case)) for outcome, case in cases.items())

    def values(self, term: Expression, binding: Binding) -> dict[str, FormulaNumber]:
        """Returns just the cases in which the term has a value."""
        cases = self.cases(term, binding)
        self.spend(len(cases))
        return {name: case for name, case in cases.items() if name is not None and name != NO_STAGE}

    def combinations(self, operands: Sequence[Cases]) -> Iterator[tuple[tuple[str | None, ...], FormulaNumber]]:
        """Yields each combination of outcomes of the operands that is not plainly impossible, with its formula."""
        self.spend(prod(map(len, operands)))
        for way in product(*(cases.items() for cases in operands)):
            if (case := reduce(self._both, (case for _, case in way), TRUE)) != FALSE:
                yield tuple(outcome for outcome, _ in way), case

    def _read(self, source: Owner | Table, indices: list[Cases]) -> Cases:
        """Returns each value that a variable, an array or a table can have at computed indices, with its condition."""
        found: list[tuple[str | None, FormulaNumber]] = []
        for outcomes, case in self.combinations(indices):
            names = tuple(name for name in outcomes if name is not None)
            if NO_STAGE in names or len(names) < len(outcomes):
                found.append((NO_STAGE if NO_STAGE in names else None, case))
            elif isinstance(source, Table):
                found.append((source.at(names), case))
            else:
                self.spend(len(source.values))
                found += [(value, self._both(case, test)) for value, test in self._entry(source, names).items()]
        return self._merged(found)

    def _entry(self, owner: Owner, objects: tuple[str, ...]) -> Cases:
        """Returns each value that an entry can have, with the formula which says that it has that value."""
        if (owner.name, objects) not in self._entries:
            values = range(no_value(owner) + 1)
            tests = ((name_of(owner, value), self.formulas.test(owner, objects, 1 << value)) for value in values)
            self._entries[owner.name, objects] = self._merged(tests)
        return self._entries[owner.name, objects]

    def _calculated(self, sign: str, *operands: Cases) -> Cases:
        return self._merged(
            (NO_STAGE if NO_STAGE in outcomes else calculate(sign, outcomes), case)
            for outcomes, case in self.combinations(operands)
        )

    def _sum(self, summands: Sequence[Cases]) -> Cases:
        """Returns the cases of a sum. One that would exceed the limit is refused before any of it is built."""
        partial_sums, pairs = {0}, 0
        for numbers in ([int(x) for x in cases if x is not None and is_integer(x)] for cases in summands):
            pairs += len(partial_sums) * len(numbers)
            if _SUBFORMULAS_PER_CASE * pairs > self._room:
                raise EXPANSION.exceeded("the arithmetic")
            partial_sums = {total + number for total in partial_sums for number in numbers}
        zero: Cases = {"0": TRUE}
        return reduce(partial(self._calculated, "+"), summands, zero)

    def _summands(self, term: Expression, binding: Binding) -> list[Cases]:
        """Returns the cases of terms that add up to this one, and are no sums themselves."""
        match term:
            case Computed("+", operands):
                return [summand for operand in operands for summand in self._summands(operand, binding)]
            case Computed("-", (operand,)):
                return [self._calculated("-", summand) for summand in self._summands(operand, binding)]
            case Invoked(Definition(term=Typed(body)) as definition, names) if all(isinstance(x, str) for x in names):
                arguments = (binding.get(name, name) for name in map(str, names))
                return self._summands(body, dict(zip(definition.parameters, arguments, strict=True)))
            case Total(variables, domain, body):
                bindings = self.formulas.bindings(variables, domain, binding)
                return [summand for each in bindings for summand in self._summands(body, each)]
        return [self.cases(term, binding)]

    def comparison(self, formula: Comparison, binding: Binding) -> FormulaNumber:
        """Returns the ground formula for a comparison of two terms, such as `x + y < 5`."""
        sign = formula.sign
        if formula.left == formula.right and sign in ("=", "!="):  # It only asks whether the term has a value.
            cases = self.cases(formula.left, binding)
            return self._either(cases[x] for x in cases if x != NO_STAGE and (x is None) == (sign == "!="))
        sides = [self._summands(side, binding) for side in (formula.left, formula.right)]
        if sum(1 for side in sides for summand in side if len(summand) > 1) >= _FEWEST_WEIGHTED_SUMMANDS:
            difference = [*sides[0], *(self._calculated("-", summand) for summand in sides[1])]
            if (weighted := self._against_zero(difference, sign)) is not None:
                return weighted
        left, right = (side[0] if len(side) == 1 else self._sum(side) for side in sides)
        if not self._is_plain(left) or len(right) == 1:
            left, sign, right = right, TURNED[sign], left
        return self._compared(left, sign, right, formula.scale)

    def _is_plain(self, cases: Cases) -> bool:
        """Returns whether each case only tests an entry of the present stage."""
        return all(case == TRUE or isinstance(self.graph.nodes[case], Test) for case in cases.values())

    def _compared(self, left: Cases, sign: str, right: Cases, scale: Sequence[str]) -> FormulaNumber:
        """Returns `left sign right`. If the left side is plain, that is a set of clauses, which pruning can read."""
        graph = self.graph
        if sign != "=":
            self.spend(len(left) * len(right) // _SUBFORMULAS_PER_CASE)

        # Numbers that have one spelling each can be looked up.
        is_lookup = sign == "=" and not self.signature.arrays and all(x == unpadded(x) for x in (*left, *right) if x)

        def fitting(x: str | None) -> FormulaNumber:
            outcomes = () if x == NO_STAGE else (y for y in right if y != NO_STAGE)
            if is_lookup and x is not None and is_integer(x):
                return right.get(x, FALSE)
            return self._either(right[y] for y in outcomes if names_compare(self.signature, x, sign, y, scale))

        if self._is_plain(left):
            return graph.all_of(*(graph.any_of(graph.negation(case), fitting(x)) for x, case in left.items()))
        return graph.any_of(*(self._both(case, fitting(x)) for x, case in left.items()))

    def _against_zero(self, summands: list[Cases], sign: str) -> FormulaNumber | None:
        """Returns `sum of the summands sign 0` as a pseudo-Boolean constraint, or None if its weights are too large.

        This is the order encoding: a summand is its least value, plus the gap below each other value that it reaches.
        """
        graph = self.graph
        summands = [self._merged((x and unpadded(x), case) for x, case in cases.items()) for cases in summands]
        numbers = [sorted(int(x) for x in cases if x is not None and is_integer(x)) or [0] for cases in summands]
        if sum(each[-1] - each[0] for each in numbers) > _MOST_WEIGHT:
            return None
        least = sum(each[0] for each in numbers)
        units: list[FormulaNumber] = []
        for cases, each in zip(summands, numbers, strict=True):
            self.spend(len(each) ** 2 // 10 + (each[-1] - each[0]) // 10)
            for place, (lower, value) in enumerate(pairwise(each), 1):
                units += [self._either(cases[str(x)] for x in each[place:])] * (value - lower)
        not_negative, positive = graph.at_least(-least, units), graph.at_least(1 - least, units)
        holds = {
            ">=": not_negative,
            ">": positive,
            "<": graph.negation(not_negative),
            "<=": graph.negation(positive),
        }.get(sign, graph.all_of(not_negative, graph.negation(positive)))
        void = [case for cases in summands for x, case in cases.items() if x is None or not is_integer(x)]
        holds = graph.all_of(holds, *map(graph.negation, void))
        if sign != "!=":
            return holds
        return graph.all_of(graph.negation(holds), *(graph.negation(cases.get(NO_STAGE, FALSE)) for cases in summands))

    def _merged(self, cases: Iterable[tuple[str | None, FormulaNumber]]) -> Cases:
        """Returns the cases, with those of the same outcome joined and the impossible ones dropped."""
        ways: dict[str | None, list[FormulaNumber]] = {}
        for outcome, case in cases:
            if case != FALSE:
                ways.setdefault(outcome, []).append(case)
        return {outcome: self._either(each) for outcome, each in ways.items()}

    def _both(self, first: FormulaNumber, second: FormulaNumber) -> FormulaNumber:
        return second if first == TRUE else first if second == TRUE else self.graph.all_of(first, second)

    def _either(self, formulas: Iterable[FormulaNumber]) -> FormulaNumber:
        """Returns the disjunction, in which `next f or next g` is `next (f or g)`, so that tests of one entry merge."""
        graph, formulas = self.graph, list(formulas)
        if len(formulas) == 1:
            return formulas[0]
        others: list[FormulaNumber] = []
        shifted: dict[Operator, list[FormulaNumber]] = {}
        for formula in formulas:
            if isinstance(node := graph.nodes[formula], Compound) and node.operator in SHIFTS:
                shifted.setdefault(node.operator, []).append(node.operands[0])
            else:
                others.append(formula)
        return graph.any_of(*others, *(graph.apply(shift, [self._either(each)]) for shift, each in shifted.items()))

    def spend(self, cases: int) -> None:
        """Counts so many cases towards the limit, before they are made. A constant is free."""
        self._room -= _SUBFORMULAS_PER_CASE * cases if cases > 1 else 0
        if self._room < 0:
            raise EXPANSION.exceeded("the arithmetic")
