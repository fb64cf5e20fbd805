"""Evaluates ground formulas on one stage, or on one step, without a solver.

A **stage formula** has no temporal operator. A **step formula** may also apply `next` or `weak_next` to stage formulas.
"""

from collections.abc import Collection, Iterable
from enum import IntEnum
from functools import cache, lru_cache

from ..calculi.calculus import members, union
from ..compiler.formulas.graph import TRUE, Compound, FormulaNumber, Graph, Test
from ..language.formulas import FUTURE, PAST, Operator
from ..solver.listing.packing import Code, Packing
from ..solver.work import Meter

# In place of the stage after a step: there is none, or it is unknown and so may satisfy any `next`.
NO_STAGE, ANY_STAGE = -1, -2
NEXTS = (Operator.NEXT, Operator.WEAK_NEXT)

_MOST_BITS_OF_A_TABLE = 12
# Formulas that read few bits of a stage meet the same ones again and again. For others, a large cache would only
# burden the garbage collector.
_MOST_BITS_TO_CACHE, _CACHED_STAGES, _RECENT_STAGES = 20, 4096, 32


class Scope(IntEnum):
    """How much of a simulation it takes to know whether a formula holds."""

    STAGE = 0
    STEP = 1
    RUN = 2


def scopes(graph: Graph, formulas: Iterable[FormulaNumber]) -> dict[FormulaNumber, Scope]:
    """Returns the scope of each of the formulas, and of each of their subformulas, operands first."""
    found: dict[FormulaNumber, Scope] = {}
    temporal = FUTURE | PAST
    for formula in graph.below(formulas):
        node, scope = graph.nodes[formula], Scope.STAGE
        if isinstance(node, Compound):
            scope = max(map(found.__getitem__, node.operands), default=Scope.STAGE)
            if node.operator in temporal:
                scope = Scope.STEP if node.operator in NEXTS and scope is Scope.STAGE else Scope.RUN
        found[formula] = scope
    return found


def _small_formulas(graph: Graph, packing: Packing, formulas: Iterable[FormulaNumber]) -> dict[FormulaNumber, Code]:
    """Returns the stage formulas that read at least one bit of a stage and only a few, each with those bits."""
    found: dict[FormulaNumber, Code] = {}
    for formula in graph.below(formulas):
        match graph.nodes[formula]:
            case Test(entry):
                found[formula] = packing.mask([entry])
            case Compound(operator, operands) if operator not in NEXTS and all(each in found for each in operands):
                if 0 < (bits := union(map(found.__getitem__, operands))).bit_count() <= _MOST_BITS_OF_A_TABLE:
                    found[formula] = bits
    return found


class Evaluator:
    """Finds out which of some stage formulas and step formulas hold.

    Formulas are in negation normal form, so truth only spreads upwards from the tests that a stage passes. A connective
    is true once enough of its operands are. The work thus follows the true subformulas, and of the thousands of cases
    into which arithmetic expands, few are true. A subformula that reads only a few entries is looked up in a table.
    """

    def __init__(
        self, graph: Graph, packing: Packing, formulas: Collection[FormulaNumber], meter: Meter, has_tables: bool = True
    ) -> None:
        self._wanted, self._meter = frozenset(formulas), meter
        self._needed: dict[FormulaNumber, int] = {}  # How many true operands make each connective true.
        self._parents: dict[FormulaNumber, list[FormulaNumber]] = {}
        self._nexts: dict[FormulaNumber, list[FormulaNumber]] = {}  # By their operand.
        self._weak_nexts: list[FormulaNumber] = []
        passed: dict[int, list[list[FormulaNumber]]] = {}  # For each entry and value, the tests that it passes.
        small = _small_formulas(graph, packing, formulas) if has_tables else {}
        by_bits: dict[Code, list[FormulaNumber]] = {}
        pending = list(seen := set(formulas))
        for formula in pending:
            match graph.nodes[formula]:
                case Test(entry, values):
                    if entry not in passed:
                        passed[entry] = [[] for _ in packing.signature.entries[entry].names]
                    for value in members(values):
                        passed[entry][value].append(formula)
                case Compound() if formula in small:
                    by_bits.setdefault(small[formula], []).append(formula)
                case Compound(operator, (operand,)) if operator in NEXTS:
                    self._nexts.setdefault(operand, []).append(formula)
                    if operator is Operator.WEAK_NEXT:
                        self._weak_nexts.append(formula)
                case Compound(operator, operands, bound):
                    self._needed[formula] = len(operands) if operator is Operator.AND else bound or 1
                    for operand in operands:
                        self._parents.setdefault(operand, []).append(formula)
                        if operand not in seen:
                            seen.add(operand)
                            pending.append(operand)
        self._tests = [(*packing.places[entry], tests) for entry, tests in passed.items()]
        self._tables = [
            (bits, cache(Evaluator(graph, packing, own, meter, False).true_at)) for bits, own in by_bits.items()
        ]
        self._read = packing.mask(passed) | union(by_bits)
        self._later = Evaluator(graph, packing, self._nexts, meter) if self._nexts else None
        is_small = self._read.bit_count() <= _MOST_BITS_TO_CACHE
        self._remembered = lru_cache(_CACHED_STAGES if is_small else _RECENT_STAGES)(self._evaluate)

    @property
    def reads_steps(self) -> bool:
        """Whether some formula speaks of the next stage."""
        return self._later is not None

    def true_at(self, stage: Code, after: Code = NO_STAGE) -> frozenset[FormulaNumber]:
        """Returns the formulas that hold at a stage which is followed by `after`."""
        if self._later is None or after == NO_STAGE:
            return self._remembered(stage & self._read, None)
        later = frozenset(self._nexts) if after == ANY_STAGE else self._later.true_at(after)
        return self._remembered(stage & self._read, later)

    def _evaluate(self, stage: Code, later: frozenset[FormulaNumber] | None) -> frozenset[FormulaNumber]:
        """Does the work of `true_at`, given the operands of `next` that hold at the next stage, if there is one."""
        true = [TRUE, *self._weak_nexts] if later is None else [TRUE, *(f for g in later for f in self._nexts[g])]
        for shift, mask, tests in self._tests:
            true += tests[stage >> shift & mask]
        for bits, table in self._tables:
            true += table(stage & bits)
        counts: dict[FormulaNumber, int] = {}
        needed, parents = self._needed, self._parents
        for formula in true:
            if formula in parents:
                for parent in parents[formula]:
                    counts[parent] = count = counts.get(parent, 0) + 1
                    if count == needed[parent]:
                        true.append(parent)
        self._meter.spent += 3 + (len(true) + 2 * len(counts) + len(self._tables)) // 5
        return self._wanted.intersection(true)
