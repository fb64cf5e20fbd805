"""Finds the fixed encodings, and says which of them a problem needs. Each reaches clingo exactly as it is written."""

from collections.abc import Container
from functools import cache
from pathlib import Path

from ..compiler.instance import Instance
from ..diagnostics.errors import ScenarioError, suggest
from ..files import shipped
from ..language.formulas import FUTURE, PAST, Operator
from .options import Options


def path(name: str) -> Path:
    """Returns the file of an encoding, which goes by the name of that file, in whichever folder it is."""
    return _paths()[name]


@cache
def _paths() -> dict[str, Path]:
    return {file.stem: file for file in shipped.folder("encodings").rglob("*.lp")}


def text(name: str) -> str:
    return path(name).read_text("utf-8")


def needed(instance: Instance, options: Options) -> list[str]:
    """Returns the names of the encodings to load. Raises an error if --encoding names one that is not among them."""
    problem, scenario, signature = instance.problem, instance.problem.scenario, instance.problem.signature
    rules = {motion.rule for motion in scenario.motions}
    operators = problem.graph.operators_in(problem.formulas())
    features = any(map(instance.has_features, signature.arrays))
    by_cell = bool(signature.arrays) and not features
    # The rounds of a loop, and a projection on a definition, need exact truth values, which only unfolding gives.
    may_claim = options.translation == "array" and not (problem.loop or options.projection(scenario).formulas)
    suffix = "_array" if may_claim else ""
    by_lookup = instance.strategy.method == "features" and not suffix
    every_operator = problem.loop or not instance.pruned
    wanted = {
        "relations": by_cell,
        "converse": by_cell or (features and (instance.for_own_rules or not instance.pruned)),
        "composition": by_cell,
        "neighbourhood": by_cell,
        "features": features,
        "formulas": by_lookup,
        "connectives": not by_lookup,
        f"past{suffix}": not by_lookup and (every_operator or not operators.isdisjoint(PAST)),
        f"future{suffix}": not by_lookup and (every_operator or not operators.isdisjoint(FUTURE)),
        "requirements": True,
        "directed": any(array.calculus.is_directed for array in signature.arrays),
        "ternary": any(array.calculus.arity == 3 for array in signature.arrays),
        "variables": bool(signature.variables or signature.transient),
        "presence": bool(signature.transient),
        "actions": problem.actions() is not None,
        "counting": Operator.AT_LEAST in operators,
        "entries": "continuous" in rules
        or options.no_repeats
        or problem.loop
        or bool(signature.transient or instance.timetable),
        "frames": instance.timetable is not None,
        "fixed": bool(instance.held_fixed()),
        "one_change": "one" in rules,
        "continuous": "continuous" in rules,
        "no_repeats": options.no_repeats,
        "loop": problem.loop,
        "rounds": problem.loop,
        "any_stage": instance.any_stage,
    }
    replaceable = [*(name for name, is_wanted in wanted.items() if is_wanted), "changes"]
    for name in options.encodings:
        if name not in replaceable:
            hint = suggest(name, replaceable, "encodings")
            raise ScenarioError(f"this search uses no encoding '{name}' to replace", hint=hint)
    surveys = [name for name, is_wanted in (("stories", options.stories), ("cover", options.cover)) if is_wanted]
    return [*replaceable, "calm", "output", *(["told", *surveys] if surveys else [])]


def track_changes(names: list[str], own_parts: Container[str]) -> bool:
    """Returns whether the part `changes` must be grounded with every step, and not only once the length is known."""
    return not {"fixed", "one_change", "actions"}.isdisjoint(names) or "changes" in own_parts
