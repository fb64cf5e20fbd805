"""Two ways to prove that no infinite simulation exists: stabilising constraints, and k-liveness.

Both are from Claessen and Sörensson, "A Liveness Checking Algorithm that Counts" (2012). An infinite simulation
fulfils each of its eventualities, so each fairness condition of the system holds at infinitely many stages.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from clingo import Model

from ..compiler.formulas.graph import TRUE, FormulaNumber, Test
from ..language.formulas import Operator
from ..solver.atoms import ProgramLiteral
from ..solver.work import Work
from ..states.transition_relation import AFTER, BEFORE, Core, TransitionRelation
from ..states.transition_system import TransitionSystem
from .certificates import Lemma

Case = tuple[ProgramLiteral, ...]  # The steps in which all these literals are true.


def with_rounds(system: TransitionSystem, rounds: int) -> TransitionSystem:
    """Returns the system for k-liveness, whose bad states complete so many rounds.

    A round passes each fairness condition in turn. An infinite simulation completes any number of rounds, so there is
    none if the bad states cannot be reached.
    """
    graph, fairness = system.graph, system.fairness()
    done = TRUE
    for turn in range(rounds):
        if turn > 0:
            done = graph.apply(Operator.PREVIOUS, [done])
        for condition in fairness:
            done = graph.apply(Operator.ONCE, [graph.all_of(condition, done)])
    return replace(system.with_candidates(*fairness, done), bad=done)


class _Candidate(NamedTuple):
    """A lemma holds if no step is one of the `impossible` cases. In the end, no step is then the `excluded` case."""

    lemma: Lemma
    impossible: tuple[Case, ...]
    excluded: Case


class Stabilisation:
    """Finds formulas that stop changing in every infinite simulation, until some fairness condition cannot hold."""

    def __init__(self, step: TransitionRelation) -> None:
        """The step's system must watch its own fairness conditions."""
        self._step, system = step, step.system
        below = system.graph.below(system.instance.problem.formulas())
        self._formulas = [*system.latches(), *(f for f in below if isinstance(system.graph.nodes[f], Test))]
        self._fairness = [step.holds(condition, BEFORE) for condition in system.fairness()]
        truths = (step.holds(formula, stage) for formula in self._formulas for stage in (BEFORE, AFTER))
        self._literals = [step.has_past, *self._fairness, *truths]
        self._lemmas: list[Lemma] = []

    def refutation(self) -> Work[list[Lemma] | None]:
        """Returns lemmas that leave no infinite simulation, or None if it finds no such lemmas."""
        values = (True, False)
        yield from self._adopt(self._invariant(formula, value) for formula in self._formulas for value in values)
        self._step.engine.forbid([-self._step.has_past])
        changing, monotone = list(self._formulas), list[FormulaNumber]()
        while not (yield from self._is_unfair()):
            stable = yield from self._adopt(self._monotone(f, value) for f in changing for value in values)
            changing = [formula for formula in changing if formula not in stable]
            monotone += stable
            settled = yield from self._adopt(
                self._settled(f, value, fair) for f in monotone for value in values[::-1] for fair in self._fairness
            )
            monotone = [formula for formula in monotone if formula not in settled]
            if not stable and not settled:
                return None
        return self._lemmas

    def _has_value(self, formula: FormulaNumber, value: bool) -> tuple[ProgramLiteral, ProgramLiteral]:
        """Returns the literals which say that the formula has this value before the step, and after it."""
        before, after = self._step.holds(formula, BEFORE), self._step.holds(formula, AFTER)
        return (before, after) if value else (-before, -after)

    def _invariant(self, formula: FormulaNumber, value: bool) -> _Candidate:
        before, after = self._has_value(formula, value)
        return _Candidate(
            Lemma("invariant", formula, value), ((-self._step.has_past, -after), (before, -after)), (-after,)
        )

    def _monotone(self, formula: FormulaNumber, value: bool) -> _Candidate:
        before, after = self._has_value(formula, value)
        return _Candidate(Lemma("monotone", formula, value), ((before, -after),), (-before, after))

    def _settled(self, formula: FormulaNumber, value: bool, fair: ProgramLiteral) -> _Candidate:
        before, _ = self._has_value(formula, value)
        return _Candidate(Lemma("settled", formula, value), ((-before, fair),), (-before,))

    def _is_unfair(self) -> Work[bool]:
        for fair in self._fairness:
            if (yield from self._step.rules_out(fair)):
                return True
        return False

    def _adopt(self, candidates: Iterable[_Candidate]) -> Work[dict[FormulaNumber, Lemma]]:
        """Adopts the candidates that hold, at most one for each formula, and returns those.

        A model that refutes one candidate is kept, since it often refutes many others without a solver call.
        """
        models: list[set[ProgramLiteral]] = []
        adopted: dict[FormulaNumber, Lemma] = {}
        for lemma, impossible, excluded in candidates:
            if lemma.formula in adopted or any(model.issuperset(case) for model in models for case in impossible):
                continue
            for case in impossible:
                found = yield from self._step.example(case, self._true_literals)
                if not isinstance(found, Core):
                    models.append(found)
                    break
            else:
                adopted[lemma.formula] = lemma
                self._lemmas.append(lemma)
                self._step.engine.forbid(excluded)
        return adopted

    def _true_literals(self, model: Model) -> set[ProgramLiteral]:
        return {literal if model.is_true(literal) else -literal for literal in self._literals}
