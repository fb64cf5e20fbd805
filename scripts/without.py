"""Runs qsim-asp with one optimisation switched off, so that the benchmark can measure what that one gains.

    without.py "lazy grounding" solve crowd.yaml

The product has no such switches, since nobody else needs them. So each is a patch of one name in the package.
"""

import sys
from dataclasses import replace

from qsim_asp.__main__ import run
from qsim_asp.compiler.pruning import lower_bound
from qsim_asp.solver import program, search, strategy
from qsim_asp.solver.listing import enumeration
from qsim_asp.states import evaluation, stages

_features = strategy._features

# For each optimisation, a module, one of its names, and what replaces that.
PATCHES: dict[str, tuple[object, str, object]] = {
    "landmarks": (lower_bound, "_MOST_WAYPOINTS", -1),
    "lazy grounding": (strategy, "_features", lambda *given: replace(_features(*given), lazy=())),
    "narrowing for a length": (strategy, "_features", lambda *given: replace(_features(*given), per_length=False)),
    "phase saving": (program, "_ARGUMENTS", ()),
    "stuttering first": (search, "after_a_pause", lambda _: None),
    "lazy listing": (enumeration, "_MOST_TO_SEEK_SINGLY", 0),
    "models read as costs": (enumeration, "model_reader", lambda program: program.atoms.simulation),
    "actions without a solver": (stages.StageGraph, "has_only_actions", False),
    "tables of small formulas": (evaluation, "_MOST_BITS_OF_A_TABLE", 0),
    "features for counting": (strategy, "for_the_model_counter", lambda instance, _: instance.strategy),
}

if __name__ == "__main__":
    if (optimisation := sys.argv.pop(1)) != "nothing":
        module, name, replacement = PATCHES[optimisation]
        assert hasattr(module, name), f"{module} has lost {name}"
        setattr(module, name, replacement)
    run()
