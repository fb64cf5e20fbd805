"""Grades a scenario: up to some length, it must have the simulations that the reference has.

There are far too many to list. So the solver is asked for a simulation of the one scenario that breaks the other.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from textwrap import indent

from ..calculi.calculus import mask_of
from ..language.entries import Array, Entry
from ..language.formulas import Apply, Formula, Operator, Precedes, Related, negation, subformulas
from ..language.reader import load
from ..language.scenario import Constraint, Scenario, Section
from ..render.story import story
from ..semantics.checker import Violation, check
from ..semantics.simulation import Simulation
from ..solver.adapter.monitor import Monitor
from ..solver.listing.enumeration import simulations
from ..solver.options import Options
from ..solver.search import Found
from ..solver.starting import search
from ..sources.errors import ScenarioError, plural
from .exercises import ScenarioExercise
from .marks import Mark


def grade(exercise: ScenarioExercise, file: str, warn: Callable[[str], None]) -> Mark:
    reference = load(exercise.reference)
    submitted = _aligned(
        load(Path(file), may_include=False), reference
    )  # As a string, it could name a shipped scenario.
    for warning in submitted.warnings:
        warn(warning)
    extra = difference(submitted, reference, exercise.steps)
    lost = difference(reference, submitted, exercise.steps)
    if found := extra or lost:
        simulation, violation = found
        if extra:
            summary = f"an extra simulation: it breaks '{violation.label}' at stage {violation.stage}"
            claim, cause = "allows", f"It breaks the task's rule '{violation.label}' at stage {violation.stage}."
        else:
            summary = f"a lost simulation: {violation}"
            claim, cause = "loses", f"It keeps every rule of the task. Your file rules it out at {violation}."
        shown = indent(story(simulation), "    ")
        feedback = f"Your scenario {claim} this simulation of {plural(simulation.steps, 'step')}:\n\n{shown}\n{cause}"
        checks_passed = 0 if extra and lost else 1
        return Mark(file, "failed", summary, feedback, checks_passed, 2)
    return Mark(file, "passed", f"the same simulations as the reference, up to {exercise.steps} steps", "", 2, 2)


def _aligned(submitted: Scenario, reference: Scenario) -> Scenario:
    """The submission with its objects in the reference's order, so that their stages can be compared."""
    if {*submitted.objects} != {*reference.objects}:
        raise ScenarioError(f"the objects must be {', '.join(reference.objects)}", submitted.objects_place)
    ours, theirs = reference.signature, submitted.signature
    if theirs.variables or theirs.transient:
        raise ScenarioError("the task has no variables and no transient objects")
    if [(a.name, a.calculus, {*a.objects}) for a in theirs.arrays] != [
        (a.name, a.calculus, {*a.objects}) for a in ours.arrays
    ]:
        raise ScenarioError(f"the task needs the line 'calculus: {reference.signature.arrays[0].calculus.name}'")
    if submitted.objects != reference.objects and any(
        isinstance(p, Precedes) for c in submitted.constraints for p in subformulas(c.formula)
    ):
        raise ScenarioError(
            f"to compare objects by their order, list them as {', '.join(reference.objects)}", submitted.objects_place
        )
    return replace(submitted, signature=reference.signature)


def difference(first: Scenario, second: Scenario, steps: int) -> tuple[Simulation, Violation] | None:
    """Of the first's simulations that the second lacks, the one with the fewest steps, and then changes."""
    breach = _any(*map(_broken, second.constraints), *_wrong_moves(second))
    wanted = Constraint(Section.TRAJECTORY, "it differs", breach, first.objects_place)
    options = Options(max_steps=steps, fewest_changes=True)
    found = search(replace(first, constraints=(*first.constraints, wanted)), options, Monitor())
    if not isinstance(found, Found):
        return None
    simulation = next(simulations(found))
    violation = check(second, simulation)
    assert violation, "the solver and the checker agree"
    return simulation, violation


def _broken(constraint: Constraint) -> Formula:
    """Holds at stage 0 of just the simulations that break the constraint."""
    fails, goes_on = negation(constraint.formula), Apply(Operator.NEXT, (_all(),))
    match constraint.section:
        case Section.INITIAL | Section.TRAJECTORY:
            return fails
        case Section.INVARIANTS:
            return _sometime(fails)
        case Section.TRANSITIONS:
            return _sometime(fails, goes_on)
        case Section.GOAL:
            return _sometime(fails, negation(goes_on))


def _wrong_moves(scenario: Scenario) -> Iterator[Formula]:
    """Likewise for `fixed` and `changes`."""
    entries = scenario.signature.entries
    yield from (_sometime(_changes(entries[index])) for index in scenario.fixed_entries())
    rules = {motion.rule for motion in scenario.motions}
    if "one" in rules:
        yield _sometime(_any(*(_all(_changes(e), _changes(f)) for e, f in combinations(entries, 2))))
    if "continuous" in rules:
        yield _sometime(*(_any(*(_changes(entry, trend) for entry in entries)) for trend in (1, -1)))


def _changes(entry: Entry, trend: int = 0) -> Formula:
    """The entry changes in the next step. With a trend, its rank does not move against that."""
    array, objects, _ = entry
    assert isinstance(array, Array), "no exercise has variables"
    calculus = array.calculus
    ranks = calculus.ranks or [0] * len(calculus.relations)
    moves = []
    for relation, old in enumerate(ranks):
        targets = mask_of(other for other, new in enumerate(ranks) if other != relation and trend * (new - old) >= 0)
        moves.append(
            _all(Related(array, objects, 1 << relation), Apply(Operator.NEXT, (Related(array, objects, targets),)))
        )
    return _any(*moves)


def _all(*formulas: Formula) -> Formula:
    return Apply(Operator.AND, formulas)


def _any(*formulas: Formula) -> Formula:
    return Apply(Operator.OR, formulas)


def _sometime(*formulas: Formula) -> Formula:
    return Apply(Operator.EVENTUALLY, (_all(*formulas),))
