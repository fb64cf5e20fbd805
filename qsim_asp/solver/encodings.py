"""Which of the fixed encodings a problem needs."""

from pathlib import Path

from ..compiler.condensed import is_condensed
from ..compiler.graph import Compound
from ..compiler.problem import Problem
from ..language.formulas import FUTURE, PAST
from ..sources import shipped
from ..sources.errors import ScenarioError, suggest
from .options import Options


def path(name: str) -> Path:
    return shipped.folder("encodings") / f"{name}.lp"


def needed(problem: Problem, options: Options) -> list[str]:
    scenario = problem.scenario
    rules = {motion.rule for motion in scenario.motions}
    # The rounds of a loop need the exact truth of every subformula, which only unfolding gives.
    suffix = "_array" if options.translation == "array" and not problem.loop else ""
    # Even a rule that never fires costs time at every step, so pruning also leaves out the encodings that idle.
    formulas = problem.graph.below([*(r.formula for r in problem.requirements), *problem.questions])
    used = {node.operator for formula in formulas if isinstance(node := problem.graph.nodes[formula], Compound)}
    every = not problem.pruned or problem.loop
    by_cell = any(not is_condensed(problem, array) for array in scenario.signature.arrays)
    wanted = {
        "relations": True,
        "converse": by_cell,
        "composition": by_cell,
        "condensed": any(is_condensed(problem, array) for array in scenario.signature.arrays),
        "neighbourhood": True,
        "connectives": True,
        f"past{suffix}": every or bool(used & PAST),
        f"future{suffix}": every or bool(used & FUTURE),
        "requirements": True,
        "ternary": any(array.calculus.arity == 3 for array in scenario.signature.arrays),
        "entries": "continuous" in rules or options.no_repeats or problem.loop,
        "fixed": bool(problem.held_fixed()),
        "one_change": "one" in rules,
        "continuous": "continuous" in rules,
        "no_repeats": options.no_repeats,
        "loop": problem.loop,
        "rounds": problem.loop,
    }
    names = [*(name for name, is_wanted in wanted.items() if is_wanted), "changes", "calm", "output"]
    for name in options.encodings:
        if name not in names[:-2]:
            raise ScenarioError(
                f"this search uses no encoding '{name}' to replace", hint=suggest(name, names[:-2], "encodings")
            )
    return names


def track_changes(names: list[str]) -> bool:
    """Whether some of these encodings read changes.lp at every stage. Otherwise it waits until the length is known."""
    return not {"fixed", "one_change"}.isdisjoint(names)
