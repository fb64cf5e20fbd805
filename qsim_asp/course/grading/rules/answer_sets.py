"""Lists the answer sets of a student's rules, and finds the lines that are to blame for a lost one.

The answer sets need not be simulations: a wrong rule may give a pair two relations, or none. This is the only module of
the course that grounds and solves a program itself.
"""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from clingo import Function, Model, Number, ast

from ....diagnostics.monitor import Monitor
from ....solver.calls import has_model, projected_models
from ....solver.listing.packing import REPORT_COSTS
from ....solver.options import Options, RuleFile, options_from
from ....solver.program import Program
from ....solver.rules.reading import Statement, statements_of
from ...exercises.definition import Exercise
from .runs import Run

AnswerSet = frozenset[str]  # The atoms of rel/5 and value/3 in an answer set, as clingo writes them.
# Listing stops here. A reference must have fewer of each length, so an answer with this many has an extra one.
MOST_ANSWER_SETS = 1000
_PAUSE, _RELAXATION = Path(__file__).with_name("pause.lp"), Path(__file__).with_name("relaxation.lp")
_BITS_PER_COST = 28  # Leaves room for clasp to add up weights in 32 bits.


def options_for(exercise: Exercise, file: str) -> Options:
    """Returns options under which the file replaces the exercise's encoding, or is added to the encodings."""
    if exercise.encoding:
        return options_from(encodings={exercise.encoding: file}, rules=[_PAUSE], branching="solver")
    return options_from(rules=[_PAUSE, file], branching="solver")


def answer_file(options: Options) -> RuleFile:
    """Returns the file that `options_for` was given."""
    return next(iter(options.encodings.values()), options.rules[-1])


def answer_sets(run: Run, options: Options, monitor: Monitor, lengths: range) -> Iterator[set[AnswerSet]]:
    """Yields the answer sets of each of the lengths. One program grows through them all, as in a search."""
    solver = _Solver(run, options, monitor)
    for steps in lengths:
        solver.grow(run, range(lengths.start, steps + 1))
        yield solver.answer_sets(run)


def delayed_answer_sets(runs: Sequence[Run], options: Options, monitor: Monitor) -> Iterator[set[AnswerSet]]:
    """Yields the answer sets of each delayed run of one check. Each is a step longer than the last, in one program."""
    if runs:
        solver = _Solver(runs[0], options, monitor)
        for run in runs:
            solver.grow(run, run.lengths)
            yield solver.answer_sets(run)


class _Atom(NamedTuple):
    """An atom of rel/5 or value/3. `opening` is its text up to the last argument, which is the `stage`."""

    opening: str
    stage: str
    literal: int

    def name_in(self, run: Run) -> str | None:
        """Returns the atom's text with the stage numbered as if there were no pause, or None within the pause."""
        stage = run.without_pause(int(self.stage)) if self.stage.isdigit() else self.stage
        return None if stage is None else f"{self.opening},{stage})"


class _Solver:
    """The ground program of a check, which grows by a stage at a time."""

    def __init__(self, run: Run, options: Options, monitor: Monitor) -> None:
        self.program = Program(run.instance, options, monitor)
        self._known: dict[str, set[int]] = {"rel": set(), "value": set()}  # Positions in clingo's list of atoms.
        self._groups: list[list[_Atom]] = []  # The atoms that each cost of a model stands for.

    def grow(self, run: Run, lengths: range) -> None:
        """Grounds the stages up to the last of the lengths, with check(t) for those at which a simulation may end."""
        # The delayed runs share a program, so the shorter ones have ended in it before.
        first_end = lengths.start + (1 if run.is_delayed else run.pause)
        for stage in range(self.program.stage + 1, lengths.stop + run.pause):
            self.program.extend(may_end=stage >= first_end)
        for stage in run.paused:
            self.program.control.assign_external(Function("standing_still", [Number(stage)]), True)

    def new_atoms(self) -> Iterator[_Atom]:
        """Yields the atoms that have become derivable since the last call."""
        for predicate, arity in (("rel", 5), ("value", 3)):
            known = self._known[predicate]
            for position, atom in enumerate(self.program.control.symbolic_atoms.by_signature(predicate, arity)):
                # The grounder also lists atoms that it has found underivable. They have no literal.
                if position not in known and atom.literal:
                    known.add(position)
                    opening, _, stage = str(atom.symbol)[:-1].rpartition(",")
                    yield _Atom(opening, stage, atom.literal)

    def answer_sets(self, run: Run) -> set[AnswerSet]:
        """Returns the answer sets of the present length, but no more than MOST_ANSWER_SETS."""
        self._add_costs()
        wanted = {number: group for number, group in enumerate(self._groups) if group[0].name_in(run)}

        @cache
        def true_atoms(number: int, cost: int) -> list[str]:
            return [str(atom.name_in(run)) for bit, atom in enumerate(wanted[number]) if cost >> bit & 1]

        def read(model: Model) -> AnswerSet:
            costs = model.cost
            return frozenset().union(*(true_atoms(number, costs[number]) for number in wanted))

        literals = [atom.literal for group in wanted.values() for atom in group]
        models = projected_models(self.program, literals, read, solve_opt_mode=REPORT_COSTS)
        return set(islice(models, MOST_ANSWER_SETS))  # Returning frees `models`, which ends the solver call.

    def _add_costs(self) -> None:
        """Makes each new atom one bit of a cost, which clingo reports but is not asked to minimise.

        One call then reads a whole model, where asking for each atom would take a hundred.
        """
        by_stage: dict[str, list[_Atom]] = {}
        for atom in self.new_atoms():
            by_stage.setdefault(atom.stage, []).append(atom)
        groups = [
            atoms[start : start + _BITS_PER_COST]
            for atoms in by_stage.values()
            for start in range(0, len(atoms), _BITS_PER_COST)
        ]
        costs = ([(atom.literal, 1 << bit) for bit, atom in enumerate(group)] for group in groups)
        self.program.engine.add_costs(costs)
        self._groups += groups


class Blame(NamedTuple):
    """Why an answer set is lost. `constraints` has the line of each constraint without which it comes back."""

    constraints: tuple[int, ...] = ()
    derives_too_little: bool = False
    rules: tuple[int, ...] = ()  # The lines of rules that derive too much.


def blame(run: Run, options: Options, lengths: range, lost: AnswerSet) -> Blame:
    """Returns why an answer set is lost, by leaving out one statement of the answer at a time.

    It tries the constraints first, then whether further atoms would bring the answer set back, and then the rules.
    """
    statements = statements_of(answer_file(options).source)
    nothing, relaxation = RuleFile(os.devnull), RuleFile(str(_RELAXATION))
    bare = replace(options, rules=options.rules[:1], encodings=dict.fromkeys(options.encodings, nothing))
    relaxed = replace(bare, rules=(*bare.rules, relaxation))

    def lines_to_blame(options: Options, are_constraints: bool) -> tuple[int, ...]:
        rules = (each for each in statements if each.syntax.ast_type == ast.ASTType.Rule)
        return tuple(
            rule.place.line or 0
            for rule in rules
            if (str(rule.syntax.head) == "#false") == are_constraints
            and _admits(run, options, [each for each in statements if each is not rule], lengths, lost)
        )

    if constraints := lines_to_blame(bare, are_constraints=True):
        return Blame(constraints)
    if options.encodings and _admits(run, relaxed, statements, lengths, lost):
        return Blame(derives_too_little=True)
    return Blame(rules=lines_to_blame(relaxed, are_constraints=False))


def _admits(run: Run, options: Options, statements: list[Statement], lengths: range, wanted: AnswerSet) -> bool:
    """Returns whether these statements, in place of the student's file, have the wanted answer set."""
    solver = _Solver(run, options, Monitor())
    program = solver.program
    with ast.ProgramBuilder(program.control) as builder:
        for syntax in (statement.syntax for statement in statements):
            is_base = syntax.ast_type == ast.ASTType.Program and syntax.name == "base"
            builder.add(syntax.update(name="submitted") if is_base else syntax)  # `base` is grounded already.
    program.ground([("submitted", [])])
    stages = list(enumerate(map(str, run.with_pause(range(lengths.stop)))))
    relations = [atom[len("rel(") : -1].rpartition(",") for atom in wanted if atom.startswith("rel(")]
    facts = "".join(f"lost_atom({head},{t})." for head, _, kept in relations for t, same in stages if same == kept)
    program.engine.add_facts(facts, "lost")
    program.ground([("lost", [])])
    solver.grow(run, lengths)
    literals = {name: atom.literal for atom in solver.new_atoms() if (name := atom.name_in(run))}
    assumptions = [literal if atom in wanted else -literal for atom, literal in literals.items()]
    return wanted <= literals.keys() and bool(has_model(program, assumptions))
