"""Two arguments that no run goes on for ever and keeps all its promises. Both are Claessen and Sörensson's."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from clingo import Model

from ..compiler.graph import TRUE, FormulaNumber, Test
from ..language.formulas import Operator
from ..solver.atoms import ProgramLiteral
from .step import AFTER, BEFORE, Core, Step
from .system import System
from .work import Work


def with_rounds(system: System, rounds: int) -> System:
    """The system whose bad states end so many rounds. A round passes each condition of fairness in turn.

    An infinite simulation has any number of rounds.
    """
    graph, fairness = system.graph, system.fairness() or [TRUE]
    done = TRUE
    for turn in range(rounds):
        if turn > 0:
            done = graph.apply(Operator.PREVIOUS, [done])
        for condition in fairness:
            done = graph.apply(Operator.ONCE, [graph.all_of(condition, done)])
    return replace(system.suspecting(*fairness, done), bad=done)


class Truth(NamedTuple):
    """That a formula is true, or false, before or after a step."""

    formula: FormulaNumber
    stage: int
    value: bool


Case = tuple[Truth, ...]  # All of these at once.


class Deduction(NamedTuple):
    """No step is one of the `impossible` cases. So from some stage on, none is one of the `excluded` cases either."""

    impossible: tuple[Case, ...]
    excluded: tuple[Case, ...]


def literals(step: Step, case: Case) -> list[ProgramLiteral]:
    return [step.holds(formula, stage) * (1 if value else -1) for formula, stage, value in case]


class Settling:
    """Finds formulas whose truth settles in the end, until a promise is left that can never be kept."""

    def __init__(self, step: Step) -> None:
        """The step's system must watch its own fairness."""
        self._step, system = step, step.system
        below = system.graph.below(system.instance.problem.formulas())
        self._formulas = [*system.memory(), *(f for f in below if isinstance(system.graph.nodes[f], Test))]
        self._fairness = system.fairness() or [TRUE]
        self._deductions: list[Deduction] = []

    def refutation(self) -> Work[list[Deduction] | None]:
        """The last deduction says that some condition of fairness fails for good."""
        is_first = Truth(self._step.system.graph.apply(Operator.PREVIOUS, [TRUE]), BEFORE, False)
        # What the first step brings about, and every step keeps, holds from then on.
        yield from self._deduce(
            Deduction(((is_first, Truth(f, AFTER, not value)), _leaving(f, value)), ((Truth(f, AFTER, not value),),))
            for f in self._formulas
            for value in (True, False)
        )
        self._adopt(Deduction((), ((is_first,),)))
        moving, undecided = list(self._formulas), list[FormulaNumber]()
        while not (yield from self._deduce(Deduction(((Truth(f, BEFORE, True),),), ()) for f in self._fairness)):
            # A formula that can change one way only does so once at most.
            stable = yield from self._deduce(
                Deduction((_leaving(f, value),), (_leaving(f, not value),)) for f in moving for value in (True, False)
            )
            moving, undecided = _without(moving, stable), [*undecided, *_subjects(stable)]
            # It then has the value for good that it has again and again.
            decided = yield from self._deduce(
                Deduction(((Truth(f, BEFORE, value), Truth(fair, BEFORE, True)),), ((Truth(f, BEFORE, value),),))
                for f in undecided
                for value in (True, False)
                for fair in self._fairness
            )
            undecided = _without(undecided, decided)
            if not stable and not decided:
                return None
        return self._deductions

    def _deduce(self, candidates: Iterable[Deduction]) -> Work[list[Deduction]]:
        """Adopts those that are right, one for each formula at most. A model refutes all the cases that it is."""
        seen: list[set[Truth]] = []
        adopted: dict[FormulaNumber, Deduction] = {}
        for candidate in candidates:
            if _subject(candidate) in adopted or any(truths >= {*c} for truths in seen for c in candidate.impossible):
                continue
            for case in candidate.impossible:
                found = yield from self._step.example(literals(self._step, case), self._truths)
                if not isinstance(found, Core):
                    seen.append(found)
                    break
            else:
                adopted[_subject(candidate)] = candidate
                self._adopt(candidate)
        return list(adopted.values())

    def _adopt(self, deduction: Deduction) -> None:
        self._deductions.append(deduction)
        self._step.forbid(*(literals(self._step, case) for case in deduction.excluded))

    def _truths(self, model: Model) -> set[Truth]:
        return {
            Truth(formula, stage, model.is_true(self._step.holds(formula, stage)))
            for formula in (*self._formulas, *self._fairness)
            for stage in (BEFORE, AFTER)
        }


def _leaving(formula: FormulaNumber, value: bool) -> Case:
    return Truth(formula, BEFORE, value), Truth(formula, AFTER, not value)


def _subject(deduction: Deduction) -> FormulaNumber:
    return deduction.impossible[-1][0].formula


def _subjects(deductions: Iterable[Deduction]) -> list[FormulaNumber]:
    return list(map(_subject, deductions))


def _without(formulas: list[FormulaNumber], deductions: Iterable[Deduction]) -> list[FormulaNumber]:
    dropped = set(_subjects(deductions))
    return [formula for formula in formulas if formula not in dropped]
