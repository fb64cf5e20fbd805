"""What the grader asks clingo: a submission's answer sets, which need not be simulations, and the rules to blame."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from clingo import Model, ast

from ..solver.adapter.monitor import Monitor
from ..solver.atoms import ProgramLiteral
from ..solver.calls import has_model, projected_models
from ..solver.options import Options, RuleFile, options_from
from ..solver.program import Program
from ..solver.rules.reading import Statement, statements_of
from .exercises import DATA, Exercise
from .runs import Run

AnswerSet = frozenset[str]  # Its atoms of rel/5 and value/3, as clingo writes them.
# More than any run may have of one length. So whoever reaches this many has an extra one among them.
MOST_ANSWER_SETS = 1000


def options_for(exercise: Exercise, file: str) -> Options:
    """The submission replaces an encoding, or is the last of the added rules."""
    if exercise.encoding:
        return options_from(encodings={exercise.encoding: file}, rules=[DATA / "given.lp"], branching="solver")
    return options_from(rules=[DATA / "given.lp", file], branching="solver")


def submission(options: Options) -> RuleFile:
    return next(iter(options.encodings.values()), options.rules[-1])


def answer_sets(run: Run, options: Options, monitor: Monitor, lengths: range) -> Iterator[set[AnswerSet]]:
    """For each of the lengths. One program grows through them all, as in a search."""
    program = Program(run.instance, options, monitor)
    for _ in _grown(program, run, lengths):
        literals = _literals(program, run)
        models = projected_models(program, list(literals.values()), partial(_true_atoms, literals))
        found = set(islice(models, MOST_ANSWER_SETS))
        del models  # Ends the solver call.
        yield found


def _grown(program: Program, run: Run, lengths: range, facts: str = "") -> Iterator[None]:
    """Stops at each of the lengths."""
    program.engine.add_facts(facts + "".join(f"standing_still({stage})." for stage in run.paused), "run")
    program.ground([("run", [])])
    for stage in range(lengths.stop + run.pause):
        program.extend(may_end=stage - run.pause in lengths)
        if stage - run.pause in lengths:
            yield


def _literals(program: Program, run: Run) -> dict[str, ProgramLiteral]:
    """The grounder also lists atoms that it has found underivable. They have no literal."""
    literals = {}
    for predicate in (("rel", 5), ("value", 3)):
        for atom in program.control.symbolic_atoms.by_signature(*predicate):
            head, _, stage = str(atom.symbol)[:-1].rpartition(",")
            if (kept := run.without_pause(int(stage)) if stage.isdigit() else stage) is not None and atom.literal:
                literals[f"{head},{kept})"] = atom.literal
    return literals


def _true_atoms(literals: dict[str, ProgramLiteral], model: Model) -> AnswerSet:
    return frozenset(atom for atom, literal in literals.items() if model.is_true(literal))


class Blame(NamedTuple):
    """Why an answer set is lost. Each line is that of a statement without which it comes back."""

    constraints: tuple[int, ...] = ()
    derives_too_little: bool = False
    rules: tuple[int, ...] = ()  # These derive too much.


def blame(run: Run, options: Options, lengths: range, lost: AnswerSet) -> Blame:
    statements = statements_of(submission(options).source)
    nothing, generous = RuleFile(os.devnull), RuleFile(str(DATA / "generous.lp"))
    bare = replace(options, rules=options.rules[:1], encodings=dict.fromkeys(options.encodings, nothing))
    helped = replace(bare, rules=(*bare.rules, generous))

    def culprits(options: Options, are_constraints: bool) -> tuple[int, ...]:
        rules = (each for each in statements if each.syntax.ast_type == ast.ASTType.Rule)
        return tuple(
            suspect.place.line or 0
            for suspect in rules
            if (str(suspect.syntax.head) == "#false") == are_constraints
            and _admits(run, options, [each for each in statements if each is not suspect], lengths, lost)
        )

    if constraints := culprits(bare, are_constraints=True):
        return Blame(constraints)
    if options.encodings and _admits(run, helped, statements, lengths, lost):
        return Blame(derives_too_little=True)
    return Blame(rules=culprits(helped, are_constraints=False))


def _admits(run: Run, options: Options, statements: list[Statement], lengths: range, wanted: AnswerSet) -> bool:
    program = Program(run.instance, options, Monitor())
    with ast.ProgramBuilder(program.control) as builder:
        for syntax in (statement.syntax for statement in statements):
            is_base = syntax.ast_type == ast.ASTType.Program and syntax.name == "base"
            builder.add(syntax.update(name="submitted") if is_base else syntax)  # Our base is grounded already.
    program.ground([("submitted", [])])
    stages = list(enumerate(map(str, run.with_pause(range(lengths.stop)))))
    relations = [atom[len("rel(") : -1].rpartition(",") for atom in wanted if atom.startswith("rel(")]
    facts = "".join(f"lost_atom({head},{t})." for head, _, kept in relations for t, same in stages if same == kept)
    for _ in _grown(program, run, lengths, facts):
        pass
    literals = _literals(program, run)
    assumptions = [literal if atom in wanted else -literal for atom, literal in literals.items()]
    return wanted <= literals.keys() and bool(has_model(program, assumptions))
