"""Formulas without variables, in negation normal form. A formula is a number, and equal formulas share one."""

from collections.abc import Container, Iterable, Sequence
from typing import NamedTuple

from ..calculi.calculus import RelationSet
from ..language.formulas import Operator
from ..language.signature import EntryNumber

FormulaNumber = int  # An index into a graph's `nodes`.
TRUE, FALSE = 0, 1

_DUALS = [
    (Operator.AND, Operator.OR),
    (Operator.NEXT, Operator.WEAK_NEXT),
    (Operator.PREVIOUS, Operator.WEAK_PREVIOUS),
    (Operator.EVENTUALLY, Operator.ALWAYS),
    (Operator.ONCE, Operator.HISTORICALLY),
]
DUAL = dict(_DUALS) | {second: first for first, second in _DUALS}
_UNBOUNDED = {Operator.UNTIL: Operator.EVENTUALLY, Operator.SINCE: Operator.ONCE}
# Whether there is another stage at all decides these, so they are no constants.
_OPEN = {(Operator.NEXT, TRUE), (Operator.PREVIOUS, TRUE), (Operator.WEAK_NEXT, FALSE), (Operator.WEAK_PREVIOUS, FALSE)}

Domains = Sequence[RelationSet]  # For each entry of the signature, the relations that it may have.


class Test(NamedTuple):
    """The entry has one of these relations."""

    entry: EntryNumber
    relations: RelationSet


class Compound(NamedTuple):
    """An operator, applied to formulas of the same graph."""

    operator: Operator
    operands: tuple[FormulaNumber, ...]


class Graph:
    """Operands always have lower numbers than their formula. Each constructor simplifies what it is given."""

    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.nodes: list[Test | Compound] = [Compound(Operator.AND, ()), Compound(Operator.OR, ())]
        self._numbers = {node: number for number, node in enumerate(self.nodes)}
        self._negations = {TRUE: FALSE, FALSE: TRUE}

    def add(self, node: Test | Compound) -> FormulaNumber:
        number = self._numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
        return number

    def test(self, entry: EntryNumber, relations: RelationSet) -> FormulaNumber:
        relations &= self.domains[entry]
        if not relations:
            return FALSE
        return TRUE if relations == self.domains[entry] else self.add(Test(entry, relations))

    def apply(self, operator: Operator, operands: Sequence[FormulaNumber]) -> FormulaNumber:
        if operator in (Operator.AND, Operator.OR):
            return self._junction(operator, operands)
        target = operands[-1]
        if target in (TRUE, FALSE) and (operator, target) not in _OPEN:
            return target
        if operator in _UNBOUNDED and operands[0] in (FALSE, target):
            return target
        if operator in _UNBOUNDED and operands[0] == TRUE:
            return self.apply(_UNBOUNDED[operator], [target])
        return self.add(Compound(operator, tuple(operands)))

    def all_of(self, *operands: FormulaNumber) -> FormulaNumber:
        return self._junction(Operator.AND, operands)

    def any_of(self, *operands: FormulaNumber) -> FormulaNumber:
        return self._junction(Operator.OR, operands)

    def _junction(self, operator: Operator, operands: Iterable[FormulaNumber]) -> FormulaNumber:
        conjunction = operator is Operator.AND
        neutral, decisive = (TRUE, FALSE) if conjunction else (FALSE, TRUE)
        parts: set[FormulaNumber] = set()
        tests: dict[EntryNumber, RelationSet] = {}
        for operand in operands:
            if operand == decisive:
                return decisive
            for part in self.parts(operand, operator):
                node = self.nodes[part]
                if isinstance(node, Test):
                    known = tests.get(node.entry, node.relations)
                    tests[node.entry] = known & node.relations if conjunction else known | node.relations
                else:
                    parts.add(part)
        parts.update([self.test(entry, relations) for entry, relations in tests.items()])
        if decisive in parts:
            return decisive
        parts.discard(neutral)
        return parts.pop() if len(parts) == 1 else self.add(Compound(operator, tuple(sorted(parts))))

    def parts(self, formula: FormulaNumber, operator: Operator) -> tuple[FormulaNumber, ...]:
        """The conjuncts, or the disjuncts, of a formula; or else the formula itself."""
        node = self.nodes[formula]
        return node.operands if isinstance(node, Compound) and node.operator is operator else (formula,)

    def negation(self, formula: FormulaNumber) -> FormulaNumber:
        if formula not in self._negations:
            node = self.nodes[formula]
            if isinstance(node, Test):
                result = self.test(node.entry, ~node.relations)
            else:
                negated = [self.negation(operand) for operand in node.operands]
                if node.operator in _UNBOUNDED:
                    # The target never comes, or the first operand gives out before it does.
                    never = self.apply(DUAL[_UNBOUNDED[node.operator]], negated[1:])
                    result = self.any_of(never, self.apply(node.operator, [negated[1], self.all_of(*negated)]))
                else:
                    result = self.apply(DUAL[node.operator], negated)
            self._negations[formula] = result
            self._negations.setdefault(result, formula)
        return self._negations[formula]

    def below(self, formulas: Iterable[FormulaNumber], known: Container[FormulaNumber] = ()) -> list[FormulaNumber]:
        """The formulas with all their subformulas, operands first, leaving out the known ones."""
        found = {formula for formula in formulas if formula not in known}
        pending = list(found)
        while pending:
            node = self.nodes[pending.pop()]
            if isinstance(node, Compound):
                new = {operand for operand in node.operands if operand not in found and operand not in known}
                found |= new
                pending += new
        return sorted(found)

    def within(self, domains: Domains, formulas: Sequence[FormulaNumber]) -> tuple["Graph", list[FormulaNumber]]:
        """The same formulas in a new graph, simplified by knowing that these domains hold at every stage."""
        graph = Graph(domains)
        image: dict[FormulaNumber, FormulaNumber] = {}
        for formula in self.below(formulas):
            node = self.nodes[formula]
            if isinstance(node, Test):
                image[formula] = graph.test(*node)
            else:
                image[formula] = graph.apply(node.operator, [image[operand] for operand in node.operands])
        return graph, [image[formula] for formula in formulas]
