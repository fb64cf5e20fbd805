"""Writes a problem as ASP facts. What they mean is said in the encodings alone."""

import re
from collections.abc import Iterator
from itertools import groupby
from math import comb

from ..calculi import laws
from ..calculi.calculus import members
from ..language.formulas import PAST, Operator
from ..language.scenario import Section
from ..language.signature import Array
from .condensed import is_condensed
from .graph import Compound, Test
from .problem import Problem
from .size import GroundSize
from .terms import comment, entry_terms, term
from .triples import triple_facts

_RULES_PER_RELATION = 6  # The choice, neighbourhood, and the sets that the relation belongs to.
_EMPTY_SECTION = re.compile(r"\n% .*\n(?=\n|\Z)")
_REQUIREMENTS = {
    Section.INITIAL: "initial",
    Section.INVARIANTS: "invariant",
    Section.TRANSITIONS: "transition",
    Section.GOAL: "goal",
}


def facts(problem: Problem, size: GroundSize) -> str:
    """Adds to `size` the ground rules that these facts will cause."""
    scenario = problem.scenario
    lines = [comment(scenario.name)]
    if problem.pruned:
        lines.append("% Pruned: what `possible` and `constant` say is left out of the formulas. Compare --no-prune.")
    lines += ["", " ".join(f"object({term(name)})." for name in scenario.objects)]
    for array in scenario.signature.arrays:
        lines += _calculus(problem, array)
    lines += _domains(problem)
    size.add(_RULES_PER_RELATION * sum(domain.bit_count() for domain in problem.waves[-1]))
    formulas = _Formulas(problem)
    lines += formulas.lines()
    size.add(sum(formulas.rules(formula) for formula in formulas.depths))
    for array in scenario.signature.arrays:
        if array.calculus.arity == 2:
            lines += triple_facts(problem, array, size)
        else:
            size.add(4 * comb(len(scenario.objects), 4) * len(array.calculus.relations) ** 2)
    return _EMPTY_SECTION.sub("", "\n".join(lines) + "\n")


def _calculus(problem: Problem, array: Array) -> Iterator[str]:
    calculus, q = array.calculus, term(array.name)
    name = [term(relation) for relation in calculus.relations]

    def table(predicate: str, values: list[str]) -> str:
        return " ".join(f"{predicate}({q},{r},{value})." for r, value in zip(name, values, strict=True))

    yield from ("", comment(f"The calculus of {array.name}: {calculus.name}"))
    yield " ".join(f"relation({q},{r})." for r in name)
    yield f"identity({q},{name[calculus.identity]})."
    yield table("converse", [name[s] for s in calculus.converse])
    if calculus.rotation:
        yield table("rotation", [name[s] for s in calculus.rotation])
        for quartet in sorted(laws.forbidden_in_any_order(calculus)):
            yield f"forbidden({q},{','.join(name[r] for r in quartet)})."
    if calculus.ranks:
        yield table("rank", list(map(str, calculus.ranks)))
    for r, near in zip(name, laws.gradual(calculus), strict=True):
        yield " ".join(f"neighbour({q},{r},{name[s]})." for s in members(near))
    if not is_condensed(problem, array):
        for _, cell in groupby(laws.triples(calculus), lambda triple: triple[:2]):
            yield " ".join(f"composition({q},{name[r]},{name[s]},{name[u]})." for r, s, u in cell)


def _domains(problem: Problem) -> Iterator[str]:
    entries = problem.scenario.signature.entries
    names = {array.name: list(map(term, array.calculus.relations)) for array in problem.scenario.signature.arrays}
    yield from ("", "% The relations that are possible, and from which stage on")
    for entry, *history in zip(entries, *problem.waves, strict=True):
        key, relations, binary = entry_terms(entry), names[entry.array.name], len(entry.objects) == 2
        if binary and problem.pruned and history[-1].bit_count() == 1:
            yield f"constant({key},{relations[history[-1].bit_length() - 1]})."
            continue
        line = [f"pair({key})." if binary else f"trio({key})."]
        for stage, (before, domain) in enumerate(zip([0, *history], history, strict=False)):
            line += [f"possible({key},{relations[r]},{stage})." for r in members(domain & ~before)]
        yield " ".join(line)
    if fixed := dict.fromkeys(entries[index].objects for index in problem.held_fixed()):
        yield from ("", "% The objects whose relations never change")
        yield from (f"fixed(({','.join(map(term, objects))}))." for objects in fixed)


class _Formulas:
    """Defines each formula once, under the first constraint that needs it. It keeps its number in the graph."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.depths: dict[int, int] = {}  # For each formula defined so far, how deep its past operators nest.

    def lines(self) -> Iterator[str]:
        for origin, requirements in groupby(self.problem.requirements, lambda requirement: requirement.origin):
            yield from ("", comment(str(origin)))
            for requirement in requirements:
                yield from self._define(requirement.formula)
                yield f"{_REQUIREMENTS[requirement.section]}({requirement.formula})."
        if self.problem.questions:
            yield from ("", "% Formulas that are asked about")
            for formula in self.problem.questions:
                yield from self._define(formula)
        if self.problem.loop:
            yield from ("", "% How deep the past operators nest")
            yield " ".join(f"depth({formula},{depth})." for formula, depth in self.depths.items())

    def rules(self, formula: int) -> int:
        node = self.problem.graph.nodes[formula]
        copies = 1 + self.depths[formula] * self.problem.loop
        return node.relations.bit_count() if isinstance(node, Test) else (1 + len(node.operands)) * copies

    def _define(self, root: int) -> Iterator[str]:
        for formula in self.problem.graph.below([root], known=self.depths):
            node = self.problem.graph.nodes[formula]
            if isinstance(node, Test):
                yield from self._test(formula, node)
            else:
                deepest = max((self.depths[operand] for operand in node.operands), default=0)
                self.depths[formula] = deepest + (node.operator in PAST)
                yield _compound(formula, node)

    def _test(self, formula: int, node: Test) -> Iterator[str]:
        if formula in self.depths:
            return
        self.depths[formula] = 0
        graph = self.problem.graph
        others = graph.domains[node.entry] & ~node.relations
        if others.bit_count() < node.relations.bit_count():
            opposite = graph.negation(formula)
            yield from self._test(opposite, Test(node.entry, others))
            yield f"negation({formula},{opposite})."
        else:
            entry = self.problem.scenario.signature.entries[node.entry]
            names = entry.array.calculus.names(node.relations)
            yield " ".join(f"test({formula},{entry_terms(entry)},{term(relation)})." for relation in names)


def _compound(formula: int, node: Compound) -> str:
    if node.operator is Operator.AND:
        return " ".join([f"conjunction({formula}).", *(f"conjunct({formula},{part})." for part in node.operands)])
    if node.operator is Operator.OR:
        return " ".join(f"disjunct({formula},{part})." for part in node.operands) or f"% {formula} is false."
    return f"{node.operator}({formula},{','.join(map(str, node.operands))})."
