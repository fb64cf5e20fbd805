"""Formulas without variables, in negation normal form. A formula is a number, and equal formulas share one."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from ...language.entries import ValueSet
from ...language.formulas import ENCODED, Operator, Temporal, dual
from ...language.signature import EntryNumber

FormulaNumber = int  # An index into a graph's `nodes`.
TRUE, FALSE = 0, 1

Domains = Sequence[ValueSet]  # For each entry of the signature, the values that it may have.


class Test(NamedTuple):
    """The entry has one of these values."""

    entry: EntryNumber
    values: ValueSet


class Compound(NamedTuple):
    """An operator, applied to formulas of the same graph."""

    operator: Operator
    operands: tuple[FormulaNumber, ...]
    bound: int = 0  # For `at_least`: how many of the operands must hold. There, one may be given twice.


class Graph:
    """A store of formulas that share their subformulas, as a directed acyclic graph.

    Operands always have lower numbers than their formula. Each method that builds a formula also simplifies it.
    """

    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.nodes: list[Test | Compound] = [Compound(Operator.AND, ()), Compound(Operator.OR, ())]
        self._numbers = {node: number for number, node in enumerate(self.nodes)}
        self._negations = {TRUE: FALSE, FALSE: TRUE}

    def add(self, node: Test | Compound) -> FormulaNumber:
        """Returns the number of a node, and stores the node first if it is new."""
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def test(self, entry: EntryNumber, values: ValueSet) -> FormulaNumber:
        """Returns the formula which says that the entry has one of the values."""
        values &= self.domains[entry]
        if not values:
            return FALSE
        return TRUE if values == self.domains[entry] else self.add(Test(entry, values))

    def apply(self, operator: Operator, operands: Sequence[FormulaNumber]) -> FormulaNumber:
        """Returns the operator applied to the operands, simplified where an operand is true or false.

        Raises ValueError unless it is `and`, `or`, `not`, or a temporal operator that the encodings have.
        """
        if operator in (Operator.AND, Operator.OR):
            return self._junction(operator, operands)
        if operator is Operator.NOT:
            return self.denial(*operands)
        row, target = _row(operator), operands[-1]
        # `next true` and `weak_next false` are no constants, since they say whether there is another stage at all.
        is_open = row.stages == "adjacent" and target == (TRUE if row.strength == "strong" else FALSE)
        if target in (TRUE, FALSE) and not is_open:
            return target
        if row.unary and operands[0] in (FALSE, target):
            return target
        if row.unary and operands[0] == TRUE:
            return self.apply(row.unary, [target])
        return self.add(Compound(operator, tuple(operands)))

    def all_of(self, *operands: FormulaNumber) -> FormulaNumber:
        return self._junction(Operator.AND, operands)

    def any_of(self, *operands: FormulaNumber) -> FormulaNumber:
        return self._junction(Operator.OR, operands)

    def at_least(self, bound: int, operands: Sequence[FormulaNumber]) -> FormulaNumber:
        """Returns the formula which says that at least `bound` of the operands hold."""
        bound -= operands.count(TRUE)
        undecided = sorted(operand for operand in operands if operand not in (TRUE, FALSE))
        if not 0 < bound <= len(undecided):
            return TRUE if bound <= 0 else FALSE
        if bound in (1, len(undecided)):
            return self.any_of(*undecided) if bound == 1 else self.all_of(*undecided)
        return self.add(Compound(Operator.AT_LEAST, tuple(undecided), bound))

    def _junction(self, operator: Operator, operands: Iterable[FormulaNumber]) -> FormulaNumber:
        """Returns a conjunction or a disjunction. It flattens nested ones, and merges the tests of each entry."""
        conjunction = operator is Operator.AND
        neutral, decisive = (TRUE, FALSE) if conjunction else (FALSE, TRUE)
        parts: set[FormulaNumber] = set()
        tests: dict[EntryNumber, ValueSet] = {}
        for operand in operands:
            if operand == decisive:
                return decisive
            for part in self.parts(operand, operator):
                node = self.nodes[part]
                if isinstance(node, Test):
                    known = tests.get(node.entry, node.values)
                    tests[node.entry] = known & node.values if conjunction else known | node.values
                else:
                    parts.add(part)
        parts.update([self.test(entry, values) for entry, values in tests.items()])
        if decisive in parts:
            return decisive
        parts.discard(neutral)
        return parts.pop() if len(parts) == 1 else self.add(Compound(operator, tuple(sorted(parts))))

    def parts(self, formula: FormulaNumber, operator: Operator) -> tuple[FormulaNumber, ...]:
        """Returns the operands of the formula if it has this operator, and otherwise the formula alone."""
        node = self.nodes[formula]
        return node.operands if isinstance(node, Compound) and node.operator is operator else (formula,)

    def negation(self, formula: FormulaNumber) -> FormulaNumber:
        """Returns the negation of a formula, in negation normal form.

        It keeps a stack of its own, since an operator with large bounds nests deeper than Python can recurse.
        """
        pending = [formula]
        while formula not in self._negations:
            part = pending[-1]
            node = self.nodes[part]
            operands = node.operands if isinstance(node, Compound) else ()
            if missing := [operand for operand in reversed(operands) if operand not in self._negations]:
                pending += missing
            elif pending.pop() not in self._negations:
                self._negations[part] = self._negated(node)
                self._negations.setdefault(self._negations[part], part)
        return self._negations[formula]

    def _negated(self, node: Test | Compound) -> FormulaNumber:
        """Returns the negation of a node in negation normal form. Those of its operands must be known already.

        A test gets the other values, `until` and `since` are rewritten, and "at least k of n" becomes "at least n - k +
        1 of the negations". Any other operator becomes its dual.
        """
        if isinstance(node, Test):
            return self.test(node.entry, ~node.values)
        negated = [self._negations[operand] for operand in node.operands]
        if node.operator is Operator.AT_LEAST:
            return self.at_least(len(negated) - node.bound + 1, negated)
        if node.operator in (Operator.AND, Operator.OR):
            return self.any_of(*negated) if node.operator is Operator.AND else self.all_of(*negated)
        if unary := _row(node.operator).unary:
            # The target never comes, or the first operand gives out before it does.
            never = self.apply(dual(unary), negated[1:])
            return self.any_of(never, self.apply(node.operator, [negated[1], self.all_of(*negated)]))
        return self.apply(dual(node.operator), negated)

    def denial(self, formula: FormulaNumber) -> FormulaNumber:
        """Returns the negation of a formula with the `not` kept in front, and not pushed inwards.

        Only proofs use it. They guess the truth of temporal formulas, and one guess must decide both the formula and
        its negation.
        """
        node = self.nodes[formula]
        if isinstance(node, Test) or formula in (TRUE, FALSE):
            return self.negation(formula)
        return node.operands[0] if node.operator is Operator.NOT else self.add(Compound(Operator.NOT, (formula,)))

    def below(self, formulas: Iterable[FormulaNumber], known: Container[FormulaNumber] = ()) -> list[FormulaNumber]:
        """Returns the formulas and all their subformulas, operands first. It does not descend into the `known` ones."""
        found = {formula for formula in formulas if formula not in known}
        pending = list(found)
        while pending:
            node = self.nodes[pending.pop()]
            if isinstance(node, Compound):
                new = {operand for operand in node.operands if operand not in found and operand not in known}
                found |= new
                pending += new
        return sorted(found)

    def operators_in(self, formulas: Iterable[FormulaNumber]) -> set[Operator]:
        """Returns the operators that occur anywhere in the formulas."""
        return {node.operator for part in self.below(formulas) if isinstance(node := self.nodes[part], Compound)}

    def within(
        self, domains: Domains, formulas: Iterable[FormulaNumber], deny: Container[Operator] = ()
    ) -> tuple["Graph", dict[FormulaNumber, FormulaNumber]]:
        """Copies the formulas into a new graph, simplified by knowing that these domains hold at every stage.

        Returns that graph, and the number that each formula has in it. The operators to `deny`, which must be unary,
        become the denial of their dual.
        """
        graph = Graph(domains)
        image: dict[FormulaNumber, FormulaNumber] = {}
        for formula in self.below(formulas):
            match self.nodes[formula]:
                case Test(entry, values):
                    image[formula] = graph.test(entry, values)
                case Compound(Operator.AT_LEAST, operands, bound):
                    image[formula] = graph.at_least(bound, [image[operand] for operand in operands])
                case Compound(operator, (body,)) if operator in deny and (dual := _row(operator).dual):
                    image[formula] = graph.denial(graph.apply(dual, [graph.denial(image[body])]))
                case Compound(operator, operands):
                    image[formula] = graph.apply(operator, [image[operand] for operand in operands])
        return graph, image


def _row(operator: Operator) -> Temporal:
    """Returns the table's row for a temporal operator. Simplifying any other as if it had one could falsify it."""
    if operator not in ENCODED:
        raise ValueError(f"the graph of formulas does not know the operator '{operator}'")
    return ENCODED[operator]
