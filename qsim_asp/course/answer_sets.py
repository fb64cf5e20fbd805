"""What the grader asks clingo: a submission's answer sets, which need not be simulations, and the rules to blame."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from clingo import Model, Symbol, SymbolicAtom, ast

from ..compiler.instance import Instance
from ..solver.adapter.monitor import Monitor
from ..solver.calls import has_model, projected_models
from ..solver.options import Options, RuleFile
from ..solver.program import Program
from ..solver.rules.reading import statements_of

AnswerSet = frozenset[str]  # Its atoms of rel/5, as clingo writes them.


def answer_sets(
    instance: Instance, options: Options, monitor: Monitor, lengths: range, most: int
) -> Iterator[set[AnswerSet]]:
    """Up to `most` for each of the lengths. One program grows through them all, as in a search."""
    program = Program(instance, options, monitor)
    for steps in range(lengths.stop):
        program.extend(may_end=steps in lengths)
        if steps in lengths:
            atoms = {atom.symbol: (str(atom.symbol), atom.literal) for atom in _relations(program)}
            models = projected_models(program, [literal for _, literal in atoms.values()], partial(_true_atoms, atoms))
            found = set(islice(models, most))
            del models  # Ends the solver call.
            yield found


def _true_atoms(atoms: dict[Symbol, tuple[str, int]], model: Model) -> AnswerSet:
    """A `#show` can print a term that looks like an atom, so the model must confirm each."""
    shown = filter(None, map(atoms.get, model.symbols(shown=True)))
    return frozenset(text for text, literal in shown if model.is_true(literal))


def blamed_lines(instance: Instance, options: Options, lengths: range, lost: AnswerSet) -> list[int]:
    """The lines of the integrity constraints, in the one replaced encoding, that alone keep out this answer set."""
    ((name, file),) = options.encodings.items()
    statements = statements_of(file.source)
    without_it = replace(options, encodings={name: RuleFile(os.devnull)})
    return [
        suspect.place.line
        for suspect in statements
        if suspect.place.line
        and suspect.syntax.ast_type == ast.ASTType.Rule
        and str(suspect.syntax.head) == "#false"
        and _admits(
            Program(instance, without_it, Monitor()), [s.syntax for s in statements if s is not suspect], lengths, lost
        )
    ]


def _admits(program: Program, statements: list[ast.AST], lengths: range, wanted: AnswerSet) -> bool:
    with ast.ProgramBuilder(program.control) as builder:
        for statement in statements:
            is_base = statement.ast_type == ast.ASTType.Program and statement.name == "base"
            builder.add(statement.update(name="submitted") if is_base else statement)  # Our base is grounded already.
    program.ground([("submitted", [])])
    for steps in range(lengths.stop):
        program.extend(may_end=steps in lengths)
    literals = {str(atom.symbol): atom.literal for atom in _relations(program)}
    assumptions = [literal if atom in wanted else -literal for atom, literal in literals.items()]
    return wanted <= literals.keys() and bool(has_model(program, assumptions))


def _relations(program: Program) -> list[SymbolicAtom]:
    """The grounder also lists atoms that it has found underivable. They have no literal."""
    return [atom for atom in program.control.symbolic_atoms.by_signature("rel", 5) if atom.literal]
