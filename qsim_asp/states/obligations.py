"""Conditions on the rest of a simulation, in disjunctive normal form over its **obligations**.

An obligation is a formula that must hold at some stage, as a rule the next. Conditions are kept small by dropping what
is implied. Of several deadlines for one event only the earliest stays, so a deadline of b steps has b + 2 conditions.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from ..calculi.calculus import members, union
from ..compiler.formulas.graph import FALSE, TRUE, Compound, FormulaNumber, Graph, Test
from ..diagnostics.limits import ALTERNATIVES
from ..language.formulas import EVENTUALITIES, Operator
from ..solver.work import Meter
from .evaluation import NEXTS

Term = int  # A conjunction. Bit i stands for obligation i. Above those, a bit says that this obligation is put off.
Condition = frozenset[Term]  # A disjunction of terms, which are its alternatives.

MET: Condition = frozenset({0})
BROKEN: Condition = frozenset()


class Obligations:
    """Numbers the formulas that can be owed, and combines conditions over them."""

    def __init__(self, graph: Graph, formulas: Iterable[FormulaNumber], is_endless: bool, meter: Meter) -> None:
        self.formulas = sorted(set(formulas))
        self.everything: Term = (1 << len(self.formulas)) - 1
        self._is_endless, self._meter, self._most = is_endless, meter, ALTERNATIVES.value
        self._bit = {formula: 1 << index for index, formula in enumerate(self.formulas)}
        self._implied = list(_implications(graph, self._bit, is_endless).values())
        self._closure = cache(lambda term: term | union(self._implied[i] for i in members(term & self.everything)))

    def owing(self, formula: FormulaNumber, is_put_off: bool = False) -> Condition:
        """Returns the condition that one formula holds. Only an infinite simulation can put it off for too long."""
        if formula in (TRUE, FALSE):
            return MET if formula == TRUE else BROKEN
        bit = self._bit[formula]
        return frozenset({bit | bit << len(self.formulas) if is_put_off and self._is_endless else bit})

    def named_in(self, term: Term) -> Sequence[FormulaNumber]:
        return [self.formulas[index] for index in members(term & self.everything)]

    def all_of(self, conditions: Iterable[Condition]) -> Condition:
        found = MET
        for condition in conditions:
            if len(found) * len(condition) > self._most:
                raise ALTERNATIVES.reached("what the temporal formulas leave open at one stage")
            if MET in (found, condition):
                found = condition if found == MET else found
            else:
                found = self._weakest({self._strongest(one | other) for one in found for other in condition})
            if not found:
                break
        return found

    def any_of(self, conditions: Iterable[Condition]) -> Condition:
        found = BROKEN
        for condition in conditions:
            found = self._weakest(found | condition) if found and condition else found or condition
            if found == MET:
                break
        return found

    def _strongest(self, term: Term) -> Term:
        """Returns a conjunction without the obligations that others in it imply."""
        for index in members(term & self.everything):
            if term >> index & 1:
                term &= ~self._implied[index] | 1 << index
        return term

    def _weakest(self, terms: Iterable[Term]) -> Condition:
        """Returns a disjunction without the alternatives that imply another."""
        kept: list[Term] = []
        for term in sorted(terms, key=lambda term: (self._closure(term).bit_count(), term)):
            closure = self._closure(term)
            if all(other & ~closure for other in kept):
                kept.append(term)
            self._meter.spent += 3 + len(kept) // 10
        return frozenset(kept)


def _implications(graph: Graph, bits: dict[FormulaNumber, Term], is_endless: bool) -> dict[FormulaNumber, Term]:
    """Returns for each obligation some others that it implies. `bits` has the obligations, operands first.

    Each is compared with the obligations directly within it, which finds the links of a deadline and of a nested
    `eventually`. In an infinite simulation, formulas with an eventuality are left out: fairness must see each of them.
    """
    implies, promising = _Implies(graph), set[FormulaNumber]()
    for formula in graph.below(bits) if is_endless else ():
        node = graph.nodes[formula]
        if isinstance(node, Compound) and (node.operator in EVENTUALITIES or not promising.isdisjoint(node.operands)):
            promising.add(formula)
    pairs = [(outer, inner) for outer in bits if outer not in promising for inner in _within(graph, outer, bits)]
    implied = dict.fromkeys(bits, 0)
    downwards = [(outer, inner) for outer, inner in pairs if implies(outer, inner)]
    upwards = [(inner, outer) for outer, inner in pairs if implies(inner, outer)]
    for strong, weak in (*downwards, *reversed(upwards)):  # In this order, one pass gives the closure along a chain.
        implied[strong] |= bits[weak] | implied[weak]
    return implied


def _within(graph: Graph, outer: FormulaNumber, obligations: dict[FormulaNumber, Term]) -> list[FormulaNumber]:
    """Returns the largest obligations among the proper subformulas of one."""

    def operands(formula: FormulaNumber) -> Sequence[FormulaNumber]:
        return node.operands if isinstance(node := graph.nodes[formula], Compound) else ()

    between = [outer, *graph.below(operands(outer), known=obligations)]
    return sorted({each for formula in between for each in operands(formula) if each in obligations})


class _Implies:
    """Says whether the forms of two formulas show that the first implies the second. It may miss an implication."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._known = graph, cache(self._by_form)

    def __call__(self, first: FormulaNumber, second: FormulaNumber) -> bool:
        return first == second or self._known(first, second)

    def _by_form(self, first: FormulaNumber, second: FormulaNumber) -> bool:
        match self._graph.nodes[first], self._graph.nodes[second]:
            case Test(entry, values), Test(other, allowed):
                return entry == other and not values & ~allowed
            case _, Compound(Operator.AND, parts):
                return all(self(first, part) for part in parts)
            case Compound(Operator.OR, parts), _:
                return all(self(part, second) for part in parts)
            case _, Compound(Operator.OR, parts) if first in parts or any(self(first, part) for part in parts):
                return True
            case Compound(Operator.AND, parts), _:
                return second in parts or any(self(part, second) for part in parts)
            case Compound(operator, (body,)), Compound(other, (weaker,)) if operator in NEXTS and other in NEXTS:
                return other in (operator, Operator.WEAK_NEXT) and self(body, weaker)
            case Compound(Operator.EVENTUALLY, (body,)), Compound(Operator.EVENTUALLY):
                return self(body, second)
        return False
