"""Which of the fixed encodings a problem needs."""

from pathlib import Path

from ..compiler.problem import Problem
from ..sources import shipped
from ..sources.errors import ScenarioError, suggest
from .options import Options


def path(name: str) -> Path:
    return shipped.folder("encodings") / f"{name}.lp"


def own_files(options: Options) -> list[str | Path]:
    return [*options.encodings.values(), *options.rules]


def needed(problem: Problem, options: Options) -> list[str]:
    scenario = problem.scenario
    rules = {motion.rule for motion in scenario.motions}
    # The rounds of a loop need the exact truth of every subformula, which only unfolding gives.
    suffix = "_array" if options.translation == "array" and not problem.loop else ""
    wanted = {
        "ternary": any(array.calculus.arity == 3 for array in scenario.signature.arrays),
        "entries": "continuous" in rules or options.no_repeats or problem.loop,
        "fixed": bool(problem.held_fixed()),
        "one_change": "one" in rules,
        "continuous": "continuous" in rules,
        "no_repeats": options.no_repeats,
        "loop": problem.loop,
        "rounds": problem.loop,
    }
    names = [
        *("relations", "converse", "composition", *["condensed"] * problem.pruned, "neighbourhood"),
        *("connectives", f"past{suffix}", f"future{suffix}", "requirements"),
        *(name for name, used in wanted.items() if used),
        *("changes", "calm", "output"),
    ]
    for name in options.encodings:
        if name not in names[:-2]:
            raise ScenarioError(
                f"this search uses no encoding '{name}' to replace", hint=suggest(name, names[:-2], "encodings")
            )
    return names


def track_changes(names: list[str]) -> bool:
    """Whether some of these encodings read changes.lp at every stage. Otherwise it waits until the length is known."""
    return not {"fixed", "one_change"}.isdisjoint(names)
