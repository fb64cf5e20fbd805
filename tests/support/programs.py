"""Exported programs, and what plain clingo makes of them."""

import clingo

from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine.model import compile_model
from qsim_asp.solver.options import options_from


def answer_sets(program, told_apart_by=None):
    """How many there are. Given the name and arity of a predicate, those that differ in it."""
    control = clingo.Control(["0", "--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    if told_apart_by:
        control.configuration.solve.project = "project"
        control.replace_project([a.literal for a in control.symbolic_atoms.by_signature(*told_apart_by) if a.literal])
    with control.solve(yield_=True) as handle:
        return sum(1 for _ in handle)


def exported(write, scenario, steps, **settings):
    options = options_from(steps=steps, **settings)
    instance = compile_model(scenario, options, Monitor()).to_ground()
    written = write(instance, options, Monitor(), steps)
    return written if isinstance(written, str) else "\n".join(written)
