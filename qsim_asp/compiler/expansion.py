"""Expands quantifiers, definitions and the derived connectives."""

from ..calculi.calculus import RelationSet
from ..language.formulas import Apply, Call, Formula, Operator, Quantified, Related, Same
from ..language.signature import Signature
from .graph import FALSE, TRUE, FormulaNumber, Graph


class Expander:
    """Adds formulas to a graph. A binding says which object each variable stands for."""

    def __init__(self, signature: Signature, graph: Graph) -> None:
        self.signature, self.graph = signature, graph
        self._tests: dict[tuple[str, tuple[str, ...], RelationSet], FormulaNumber] = {}

    def expand(self, formula: Formula, binding: dict[str, str]) -> FormulaNumber:
        graph = self.graph
        match formula:
            case Related(terms=terms):
                return self._test(formula, tuple([binding.get(term, term) for term in terms]))
            case Apply(Operator.IMPLIES, (condition, consequence)):
                excuse = graph.negation(self.expand(condition, binding))
                return TRUE if excuse == TRUE else graph.any_of(excuse, self.expand(consequence, binding))
            case Apply(operator, operands):
                return self._apply(operator, [self.expand(operand, binding) for operand in operands])
            case Same(left, right):
                return TRUE if binding.get(left, left) == binding.get(right, right) else FALSE
            case Quantified(universal, variable, domain, body):
                cases = [self.expand(body, binding | {variable: binding.get(term, term)}) for term in domain]
                return graph.apply(Operator.AND if universal else Operator.OR, cases)
            case Call(definition, arguments):
                objects = [binding.get(term, term) for term in arguments]
                return self.expand(definition.body, dict(zip(definition.parameters, objects, strict=True)))

    def _apply(self, operator: Operator, operands: list[FormulaNumber]) -> FormulaNumber:
        graph = self.graph
        if operator is Operator.NOT:
            return graph.negation(operands[0])
        if operator is Operator.IFF:
            operator, operands = Operator.IF, [*operands, graph.negation(operands[1])]
        if operator is Operator.IF:
            condition, consequence, alternative = operands
            return graph.all_of(
                graph.any_of(graph.negation(condition), consequence), graph.any_of(condition, alternative)
            )
        return graph.apply(operator, operands)

    def _test(self, formula: Related, objects: tuple[str, ...]) -> FormulaNumber:
        key = (formula.array.name, objects, formula.relations)
        if key not in self._tests:
            entry, view = self.signature.locate(formula.array, objects)
            stored = sum(1 << relation for relation, seen in enumerate(view) if formula.relations >> seen & 1)
            self._tests[key] = (TRUE if stored else FALSE) if entry is None else self.graph.test(entry, stored)
        return self._tests[key]
