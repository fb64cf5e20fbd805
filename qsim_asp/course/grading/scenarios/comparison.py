"""Grades an answer in YAML: up to some length, it must have the simulations that the reference has."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from textwrap import fill, indent

from ....analysis.search import search
from ....diagnostics.errors import ScenarioError, plural
from ....diagnostics.monitor import Monitor
from ....engine.simulations import Simulations
from ....language.formulas import Precedes, subformulas
from ....language.reader import load
from ....language.scenario import Scenario
from ....language.signature import Signature
from ....render.story import story
from ....semantics.checker import check
from ....semantics.simulation import Simulation
from ....solver.options import Options
from ...exercises.definition import Exercise
from ..marks import Mark
from .counterexamples import counterexample
from .samples import stored_samples

Extra = (
    tuple[Simulation, str] | None
)  # A simulation that the answer wrongly allows, and the task's rule that it breaks.


def grade(exercise: Exercise, file: str, warn: Callable[[str], None]) -> Mark:
    """Returns the mark of an answer, which has two checks: it allows no extra simulation, and it loses none.

    With the reference, the comparison is exact. A handout can only try the samples that it stores.
    """
    model = load(exercise.reference or exercise.bare_skeleton)
    submitted = _aligned(load(Path(file), may_include=False), model)  # As a string, it could name a shipped scenario.
    for warning in submitted.warnings:
        warn(warning)
    extra: Extra
    if exercise.reference:
        found = counterexample(submitted, model, exercise.steps)
        extra = found and (found[0], f"'{found[1].label}' at {found[1].when}")
        lost = counterexample(model, submitted, exercise.steps)
        agreement = f"the same simulations as the reference, up to {exercise.steps} steps"
    else:
        samples = stored_samples(exercise, model)
        extra = next(((each, rule) for each, rule in samples.wrong if not check(submitted, each)), None)
        extra = extra or samples.unexpected_value(submitted, exercise.steps)
        lost = next(((each, violation) for each in samples.right if (violation := check(submitted, each))), None)
        count = len(samples.right) + len(samples.wrong)
        agreement = f"it judges {count:,} stored simulations as the reference does; the lecturer's check is stricter"
    if extra:
        simulation, summary = extra[0], f"an extra simulation: it breaks {extra[1]}"
        claim, cause = "allows", f"It breaks the task's rule {extra[1]}."
    elif lost:
        simulation, summary = lost[0], f"a lost simulation: {lost[1]}"
        claim, cause = "loses", f"It keeps every rule of the task. Your file rules it out at {lost[1]}."
    else:
        return Mark(file, "passed", agreement, "", 2, 2, shown=shortest_simulation(submitted, exercise.steps))
    told = f"Your scenario {claim} this simulation of {plural(simulation.steps, 'step')}:"
    feedback = f"{told}\n\n{indent(story(simulation), '    ')}\n{fill(cause, 100)}"
    return Mark(file, "failed", summary, feedback, 0 if extra and lost else 1, 2, shown=simulation)


def shortest_simulation(scenario: Scenario, steps: int) -> Simulation | None:
    """Returns a shortest simulation, or None if there is none within so many steps."""
    found = search(scenario, Options(max_steps=steps), Monitor())
    return found.first() if isinstance(found, Simulations) else None


def _aligned(submitted: Scenario, model: Scenario) -> Scenario:
    """Returns the answer with the model's order of objects, so that their stages can be compared.

    Raises an error if the two differ in their objects, calculi or variables.
    """
    place, ours, theirs = submitted.objects_place, model.signature, submitted.signature
    if {*submitted.objects} != {*model.objects}:
        raise ScenarioError(f"the objects must be {', '.join(model.objects) or 'left out'}", place)
    if _arrays(theirs) != _arrays(ours):
        if [array.name for array in ours.arrays] == ["Q"] and ours.arrays[0].objects == ours.objects:
            raise ScenarioError(f"the task needs the line 'calculus: {ours.arrays[0].calculus.name}'")
        raise ScenarioError("the calculi must be those of the skeleton")
    if differing := sorted(name for name, *_ in _variables(theirs) ^ _variables(ours)):
        message = f"the variables must be as in the skeleton, with their values in its order; '{differing[0]}' is not"
        raise ScenarioError(message, dict(submitted.variable_places).get(differing[0]))
    if {*theirs.transient} != {*ours.transient}:
        raise ScenarioError(f"the transient objects must be {', '.join(ours.transient) or 'left out'}", place)
    parts = (part for constraint in submitted.constraints for part in subformulas(constraint.formula))
    if submitted.objects != model.objects and any(isinstance(part, Precedes) for part in parts):
        raise ScenarioError(f"to compare objects by their order, list them as {', '.join(model.objects)}", place)
    return replace(submitted, signature=ours)


def _arrays(signature: Signature) -> dict[str, object]:
    return {array.name: (array.calculus, {*array.objects}) for array in signature.arrays}


def _variables(signature: Signature) -> set[tuple[str, object, object, bool]]:
    return {(v.name, v.values, tuple(map(frozenset, v.groups)), v.ordered) for v in signature.variables}
