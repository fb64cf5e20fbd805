"""An automaton that reads a simulation stage by stage, and remembers what the temporal formulas still need.

It is built on the fly, by formula progression: each operator is unfolded into what must hold now and what must hold
from the next stage on. For finite simulations, a state holds all the alternatives that are left. So the automaton is
deterministic, and each simulation has one run. For infinite ones it chooses an alternative, and accepts the fair runs.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple, cast

from ..compiler.formulas.graph import Compound, FormulaNumber, Graph
from ..compiler.formulas.problem import Problem
from ..language.formulas import ENCODED, EVENTUALITIES, FUTURE, ONE_STEP, PAST, Operator
from ..language.scenario import Section
from ..solver.listing.packing import Code, Packing
from ..solver.work import Meter
from .evaluation import ANY_STAGE, Evaluator, Scope, scopes
from .fairness import Marks, with_streett_pairs
from .obligations import BROKEN, MET, Condition, Obligations

Mode = int  # The number of a state of the automaton.
Letter = frozenset[FormulaNumber]  # The stage formulas and step formulas that hold at a stage.
Nodes = Mapping[FormulaNumber, Compound]  # The formulas that no single step decides, operands first.

_EFFORT_PER_FORMULA = 6


class _State(NamedTuple):
    """What the automaton knows on arrival at a stage. The conditions are on formulas that hold at this stage."""

    owed: Condition
    memory: tuple[Condition, ...]  # For each past formula: that it held at the stage before, or else its operand.
    guesses: int = 0  # Bit i says that the guessed formula i holds at this stage.


class Automaton:
    """Accepts the sequences of stages that satisfy the requirements of a problem.

    The last `guessed` of the problem's questions have their truth at each stage in the state. `holds_at_the_end`
    answers the others.
    """

    def __init__(self, problem: Problem, guessed: int, packing: Packing, meter: Meter) -> None:
        graph, self._is_endless, self._meter = problem.graph, problem.loop, meter
        required, self._pairs = with_streett_pairs(problem)
        initial = graph.all_of(*required[Section.INITIAL])
        self._of_a_step = graph.all_of(*required[Section.INVARIANTS], *required[Section.TRANSITIONS])
        self._of_the_end = graph.all_of(*required[Section.INVARIANTS], *required[Section.GOAL])
        guesses = [(graph.negation(f), f) for f in problem.questions[len(problem.questions) - guessed :]]
        owed = [initial, *(formula for pair in guesses for formula in pair)]
        self._nodes = _temporal_formulas(graph, [*owed, self._of_a_step, self._of_the_end, *problem.questions])
        self._past = [formula for formula, node in self._nodes.items() if node.operator in PAST]
        owed += [_neighbouring(formula, node) for formula, node in self._nodes.items() if node.operator in FUTURE]
        self._obligations = Obligations(graph, owed, problem.loop, meter)
        self._guesses = [list(map(self._obligations.owing, pair)) for pair in guesses]

        on_the_way = [*owed, *self._past, self._of_a_step, *(formula for pair in self._pairs for formula in pair)]
        at_the_end = [] if problem.loop else [*owed, *self._past, self._of_the_end, *problem.questions]
        self._on_the_way = Evaluator(graph, packing, _letters_in(on_the_way, self._nodes), meter)
        self._at_the_end = Evaluator(graph, packing, _letters_in(at_the_end, self._nodes), meter)
        self._states: list[_State] = []
        self._modes: dict[_State, Mode] = {}
        self._entered, self._moves = cache(self._find_entered), cache(self._find_moves)
        memory = (
            MET if ENCODED[self._nodes[formula].operator].strength == "weak" else BROKEN for formula in self._past
        )
        self.start = self._mode(_State(self._obligations.owing(initial), tuple(memory)))

    def entered(self, mode: Mode, stage: Code) -> Sequence[tuple[Mode, bool]]:
        """Returns the modes on arrival at a stage, one for each guess, and whether a simulation can end there in each.

        A mode is left out if the stage alone already breaks its obligations.
        """
        return self._entered(mode, self._on_the_way.true_at(stage, ANY_STAGE), self._at_the_end.true_at(stage))

    def moves(self, mode: Mode, stage: Code, later: Sequence[Code]) -> list[tuple[Mode, Marks, Sequence[Code]]]:
        """Returns the modes that can follow, each with the marks of the step and those `later` stages that it takes."""
        letter = self._on_the_way.true_at
        if not self._on_the_way.reads_steps:
            return [(after, marks, later) for after, marks in self._moves(mode, letter(stage))]
        return [(after, marks, (each,)) for each in later for after, marks in self._moves(mode, letter(stage, each))]

    def guesses(self, mode: Mode) -> int:
        """Returns the truth of the guessed formulas, as a bit set."""
        return self._states[mode].guesses

    def holds_at_the_end(self, formula: FormulaNumber, mode: Mode, stage: Code) -> bool:
        """Returns whether a question holds at this stage, if the simulation ends there."""
        letter = self._at_the_end.true_at(stage)
        if formula not in self._nodes:
            return formula in letter
        return bool(self._progression(self._states[mode], letter, is_last=True).of(formula))

    def _mode(self, state: _State) -> Mode:
        if state not in self._modes:
            self._modes[state] = len(self._states)
            self._states.append(state)
        return self._modes[state]

    def _progression(self, state: _State, letter: Letter, is_last: bool) -> "_Progression":
        before = dict(zip(self._past, state.memory, strict=True))
        return _Progression(self._nodes, self._obligations, self._meter, before, letter, is_last)

    def _find_entered(self, mode: Mode, at_best: Letter, at_the_end: Letter) -> list[tuple[Mode, bool]]:
        def can_end(state: _State) -> bool:
            if self._is_endless:
                return False
            progression = self._progression(state, at_the_end, is_last=True)
            return bool(progression.of(self._of_the_end) and progression.met(state.owed))

        def is_viable(state: _State) -> bool:
            return bool(self._moves(self._mode(state), at_best)) or can_end(state)

        states = list(filter(is_viable, [self._states[mode]]))
        for number, cases in enumerate(self._guesses):
            guessed = (
                _State(self._obligations.all_of([state.owed, case]), state.memory, state.guesses | truth << number)
                for state in states
                for truth, case in enumerate(cases)
            )
            states = list(filter(is_viable, guessed))
        return [(self._mode(state), can_end(state)) for state in states]

    def _find_moves(self, mode: Mode, letter: Letter) -> list[tuple[Mode, Marks]]:
        state, everything = self._states[mode], self._obligations.everything
        progression = self._progression(state, letter, is_last=False)
        if not (owed := self._obligations.all_of([progression.met(state.owed), progression.of(self._of_a_step)])):
            return []
        kept = (progression.of(_neighbouring(formula, self._nodes[formula])) for formula in self._past)
        memory = tuple(frozenset(term & everything for term in condition) for condition in kept)
        if not self._is_endless:
            return [(self._mode(_State(owed, memory)), Marks())]
        # The low bits of the marks belong to the obligations, and those above them to the pairs.
        count, moves = everything.bit_length(), []
        requests = sum(1 << bit for bit, pair in enumerate(self._pairs, count) if pair.lasting not in letter)
        grants = sum(1 << bit for bit, pair in enumerate(self._pairs, count) if pair.recurring in letter)
        for term in sorted(owed):
            put_off, after = term >> count, _State(frozenset({term & everything}), memory)
            moves.append((self._mode(after), Marks(requests | put_off, grants | everything & ~put_off)))
        return moves


def _neighbouring(formula: FormulaNumber, node: Compound) -> FormulaNumber:
    """Returns the formula that a temporal one reads at the stage before or after: its operand, or itself."""
    return node.operands[0] if node.operator in ONE_STEP else formula


def _temporal_formulas(graph: Graph, formulas: Sequence[FormulaNumber]) -> Nodes:
    """Returns the subformulas that no single step decides.

    In a conjunction or a disjunction, the other operands are joined into one, so that there are few letters.
    """
    found: dict[FormulaNumber, Compound] = {}
    for formula in (formula for formula, scope in scopes(graph, formulas).items() if scope is Scope.RUN):
        node = cast(Compound, graph.nodes[formula])
        if node.operator in (Operator.AND, Operator.OR):
            plain = graph.apply(node.operator, [each for each in node.operands if each not in found])
            node = Compound(node.operator, (plain, *(each for each in node.operands if each in found)))
        found[formula] = node
    return found


def _letters_in(formulas: Iterable[FormulaNumber], nodes: Nodes) -> set[FormulaNumber]:
    """Returns the largest subformulas that one step decides."""
    found = set(formulas)
    for formula in reversed(list(nodes)):
        if formula in found:
            found.update(nodes[formula].operands)
    return found - nodes.keys()


class _Progression:
    """Works out, at one stage, on what condition about the next stage each formula holds."""

    def __init__(
        self,
        nodes: Nodes,
        obligations: Obligations,
        meter: Meter,
        before: Mapping[FormulaNumber, Condition],
        letter: Letter,
        is_last: bool,
    ) -> None:
        """`before` is the memory of each past formula."""
        self._nodes, self._obligations, self._meter = nodes, obligations, meter
        self._before, self._letter, self._is_last = before, letter, is_last
        self._known: dict[FormulaNumber, Condition] = {}
        meter.spent += 4 * _EFFORT_PER_FORMULA
        for formula in before:  # Operands come first, so a long chain of these does not recurse deeply.
            self.of(formula)

    def met(self, owed: Condition) -> Condition:
        """Returns the condition on which obligations for this stage are met."""
        obligations = self._obligations
        return obligations.any_of(obligations.all_of(map(self.of, obligations.named_in(term))) for term in sorted(owed))

    def of(self, formula: FormulaNumber) -> Condition:
        """Returns the condition on which a formula holds at this stage."""
        if formula not in self._nodes:
            return MET if formula in self._letter else BROKEN
        if formula not in self._known:
            self._meter.spent += _EFFORT_PER_FORMULA
            self._known[formula] = self._unfolded(formula, self._nodes[formula])
        return self._known[formula]

    def _unfolded(self, formula: FormulaNumber, node: Compound) -> Condition:
        """Applies the expansion law of the formula's operator."""
        all_of, any_of, operands = self._obligations.all_of, self._obligations.any_of, map(self.of, node.operands)
        match node.operator:
            case Operator.AND:
                return all_of(operands)
            case Operator.OR:
                return any_of(operands)
            case Operator.AT_LEAST:
                counts = [MET] + [BROKEN] * node.bound  # That at least so many of the operands so far hold.
                for operand in operands:
                    counts[1:] = [any_of([enough, all_of([fewer, operand])]) for fewer, enough in pairwise(counts)]
                return counts[-1]
        elsewhere = self._elsewhere(formula, node)
        match ENCODED[node.operator].stages:
            case "adjacent":
                return elsewhere
            case "every":
                return all_of([*operands, elsewhere])
            case "some":
                *meanwhile, target = operands
                return any_of([target, all_of([*meanwhile, elsewhere])])

    def _elsewhere(self, formula: FormulaNumber, node: Compound) -> Condition:
        """Returns the condition on which the stage before or after gives a temporal formula what it reads there."""
        if node.operator in PAST:
            return self.met(self._before[formula])
        if self._is_last:
            return MET if ENCODED[node.operator].strength == "weak" else BROKEN
        return self._obligations.owing(_neighbouring(formula, node), is_put_off=node.operator in EVENTUALITIES)
