"""Expands quantifiers, definitions, comparisons, bounds and the derived operators into a graph of ground formulas."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING

from ...calculi.calculus import mask_of
from ...language.entries import PRESENT, Array, Owner, ValueSet, as_declared, no_value, takes
from ...language.formulas import (
    TEMPORAL,
    Apply,
    Bounded,
    Call,
    Compared,
    Comparison,
    Counted,
    Fits,
    Formula,
    Let,
    Operator,
    Precedes,
    Present,
    Quantified,
    Related,
    Same,
    Step,
    Term,
    Unchanged,
    dual,
)
from ...language.ranges import as_spelt_in
from ...language.signature import Signature
from ...language.signs import TURNED, values_against, values_that
from .graph import FALSE, TRUE, FormulaNumber, Graph

if TYPE_CHECKING:
    from .actions import ActionExpander
    from .terms import TermExpander

Binding = dict[str, str]  # What each bound name stands for.

_ANYTHING: ValueSet = -1


class Expander:
    """Adds formulas to a graph."""

    def __init__(self, signature: Signature, graph: Graph) -> None:
        self.signature, self.graph = signature, graph
        self._tests: dict[tuple[str, tuple[str, ...], ValueSet], FormulaNumber] = {}

    @cached_property
    def terms(self) -> "TermExpander":
        from .terms import TermExpander  # Most scenarios have no arithmetic.

        return TermExpander(self)

    @cached_property
    def actions(self) -> "ActionExpander":
        from .actions import ActionExpander  # Most scenarios have no actions.

        return ActionExpander(self.terms)

    def expand(self, formula: Formula, binding: Binding) -> FormulaNumber:
        """Adds the formula to the graph, with each bound name replaced as the binding says, and returns its number."""
        graph, signature = self.graph, self.signature
        match formula:
            case Related(owner, objects, values):
                return self.test(owner, _meant(objects, binding), values)
            case Apply(Operator.IMPLIES, (condition, consequence)):
                excuse = graph.negation(self.expand(condition, binding))
                return TRUE if excuse == TRUE else graph.any_of(excuse, self.expand(consequence, binding))
            case Apply(operator, operands):
                return self._apply(operator, [self.expand(operand, binding) for operand in operands])
            case Same(left, right):
                return TRUE if signature.are_same(*_meant((left, right), binding)) else FALSE
            case Precedes(left, right):
                return TRUE if signature.precedes(*_meant((left, right), binding)) else FALSE
            case Quantified(universal, variable, domain, body):
                cases = [self.expand(body, binding | {variable: name}) for name in _meant(domain, binding)]
                return graph.apply(Operator.AND if universal else Operator.OR, cases)
            case Counted(least, most, variables, domain, body):
                cases = [self.expand(body, each) for each in self.bindings(variables, domain, binding)]
                too_many = FALSE if most is None else graph.at_least(most + 1, cases)
                return graph.all_of(graph.at_least(least, cases), graph.negation(too_many))
            case Call(definition, arguments):
                bound = dict(zip(definition.parameters, _meant(arguments, binding), strict=True))
                return self.expand(definition.body, bound)
            case Compared(left, sign, Term() as right):
                return self._compared(_bound(left, binding), sign, _bound(right, binding))
            case Compared(left, sign, name):
                return self._has(_bound(left, binding), values_against(left.owner, sign, binding[str(name)]))
            case Unchanged(term):
                return self._unchanged(_bound(term, binding))
            case Present(name):
                return self._present(as_spelt_in(signature.position, binding.get(name, name)))
            case Bounded(operands=operands):
                return self._bounded(formula, [self.expand(operand, binding) for operand in operands])
            case Comparison():
                return self.terms.comparison(formula, binding)
            case Let(variable, term, body):
                ways = self.terms.values(term, binding).items()
                return graph.any_of(*(graph.all_of(f, self.expand(body, binding | {variable: x})) for x, f in ways))
            case Fits():
                return self.actions.atom(formula, binding)
            case Step(actions):
                return self.actions.step(actions)

    def bindings(self, variables: tuple[str, ...], domain: tuple[str, ...], binding: Binding) -> Iterator[Binding]:
        """Yields the binding, extended by each way to give the variables members of the domain."""
        for way in product(self.signature.distinct(_meant(domain, binding)), repeat=len(variables)):
            yield binding | dict(zip(variables, way, strict=True))

    def _bounded(self, formula: Bounded, operands: list[FormulaNumber]) -> FormulaNumber:
        """Unrolls an operator with bounds from its furthest stage inwards, with a few subformulas for each step.

        For example, `eventually[1..2] f` becomes `next (f or next f)`.
        """
        graph, (*meanwhile, target) = self.graph, operands
        row = TEMPORAL[formula.operator]
        assert row.step, "the parser allows no bounds on another operator"
        join = graph.all_of if row.stages == "every" else graph.any_of
        result = target
        for distance in reversed(range(formula.high)):
            result = graph.all_of(*meanwhile, graph.apply(row.step, [result]))
            if distance >= formula.low:
                result = join(target, result)
        return result

    def _apply(self, operator: Operator, operands: list[FormulaNumber]) -> FormulaNumber:
        """Returns the operator applied to the operands. One that the encodings lack is rewritten by the others."""
        graph = self.graph
        match operator, operands:
            case Operator.NOT, [body]:
                return graph.negation(body)
            case Operator.IF, [condition, consequence, alternative]:
                unless = graph.negation(condition)
                return graph.all_of(graph.any_of(unless, consequence), graph.any_of(condition, alternative))
            case Operator.IFF, [left, right]:
                return self._apply(Operator.IF, [left, right, graph.negation(right)])
            case Operator.XOR, [left, right]:
                return self._apply(Operator.IF, [left, graph.negation(right), right])
            case Operator.WEAK_UNTIL, [meanwhile, _]:
                return graph.any_of(graph.apply(Operator.ALWAYS, [meanwhile]), graph.apply(Operator.UNTIL, operands))
            case Operator.RELEASE | Operator.TRIGGER, _:
                return graph.negation(graph.apply(dual(operator), [graph.negation(operand) for operand in operands]))
        return graph.apply(operator, operands)

    def _compared(self, left: Term, sign: str, right: Term) -> FormulaNumber:
        """Expands a comparison of two terms into one clause for each value of the first: then the second fits it.

        Pruning can read clauses of this form.
        """
        if len(right.shifts) < len(left.shifts):
            left, sign, right = right, TURNED[sign], left
        graph, cases = self.graph, []
        for value in range(no_value(left.owner) + 1):
            if (premise := self._has(left, 1 << value)) != FALSE:
                fitting = values_that(right.owner, TURNED[sign], left.owner, value)
                cases.append(graph.any_of(graph.negation(premise), self._has(right, fitting)))
        its_stage_exists = self._has(left, _ANYTHING)
        return graph.all_of(its_stage_exists, *cases)

    def _unchanged(self, term: Term) -> FormulaNumber:
        """Expands `t = next t or not next true`, where having no value counts as one more value."""
        graph, cases = self.graph, []
        for value in range(no_value(term.owner) + 1):
            has_it = self._has(term, 1 << value)
            cases.append(graph.any_of(graph.negation(has_it), graph.apply(Operator.WEAK_NEXT, [has_it])))
        if term.shifts:  # The stage that the term reads must exist, as in any comparison.
            cases.append(graph.any_of(self._has(term, _ANYTHING), graph.apply(Operator.WEAK_NEXT, [FALSE])))
        return graph.all_of(*cases)

    def _has(self, term: Term, values: ValueSet) -> FormulaNumber:
        """Returns the formula that the term has one of the values, at the stage to which it is shifted."""
        formula = self.test(term.owner, term.objects, values)
        for shift in reversed(term.shifts):
            formula = self.graph.apply(shift, [formula])
        return formula

    def _present(self, name: str) -> FormulaNumber:
        entry = self.signature.presence_of.get(name)
        return TRUE if entry is None else self.graph.test(entry, 1 << PRESENT)

    def test(self, owner: Owner, objects: tuple[str, ...], values: ValueSet) -> FormulaNumber:
        """Returns the formula that `owner[objects]` has one of the values, in whichever entry it is stored."""
        key = owner.name, objects, values
        if key not in self._tests:
            self._tests[key] = self._new_test(owner, as_declared(owner, objects), values)
        return self._tests[key]

    def _new_test(self, owner: Owner, objects: tuple[str, ...], values: ValueSet) -> FormulaNumber:
        """Returns the formula which says that the array or variable has one of the values at these objects."""
        graph, void = self.graph, 1 << no_value(owner)
        stored = {
            entry: mask_of(value for value, seen in enumerate(view) if values >> seen & 1)
            for entry, view in self.signature.locate(owner, objects)
        }
        if len(stored) == 1:
            return graph.test(*stored.popitem())
        if isinstance(owner, Array) and not stored and takes(owner, objects):  # An object with itself.
            identity = owner.calculus.identity
            exists = FALSE if identity is None else self._present(objects[0])
            fits = exists if identity is not None and values >> identity & 1 else FALSE
        else:
            exists = graph.any_of(*(graph.test(entry, ~void) for entry in stored))
            fits = graph.any_of(*(graph.test(entry, own & ~void) for entry, own in stored.items()))
        if not values & void:
            return fits
        return TRUE if fits == exists else graph.any_of(fits, graph.negation(exists))


def _meant(names: tuple[str, ...], binding: Binding) -> tuple[str, ...]:
    return tuple([binding.get(name, name) for name in names])


def _bound(term: Term, binding: Binding) -> Term:
    return Term(term.owner, _meant(term.objects, binding), term.shifts)
