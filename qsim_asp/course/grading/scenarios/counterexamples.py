"""Finds simulations that one scenario has and another lacks.

Scenarios have far too many simulations to list. So the solver gets the first scenario together with the negation of the
second, as in bounded equivalence checking.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from ....analysis.search import search
from ....calculi.calculus import mask_of
from ....diagnostics.monitor import Monitor
from ....engine.simulations import Simulations
from ....language.entries import Array, Entry
from ....language.formulas import Apply, Formula, Operator, Related, negation
from ....language.scenario import Constraint, Scenario, Section
from ....semantics.checker import Violation, check
from ....semantics.simulation import Simulation
from ....solver.options import Options


def counterexample(first: Scenario, second: Scenario, steps: int) -> tuple[Simulation, Violation] | None:
    """Returns the first of the `counterexamples`, or None."""
    return next(counterexamples(first, second, steps), None)


def counterexamples(first: Scenario, second: Scenario, steps: int) -> Iterator[tuple[Simulation, Violation]]:
    """Yields the simulations that only the first scenario has, each with how it violates the second.

    Of those with at most `steps` steps, they have the fewest steps, and then the fewest changes.
    """
    found = search(difference(first, second), Options(max_steps=steps, fewest_changes=True), Monitor())
    for simulation in found.listed() if isinstance(found, Simulations) else ():
        violation = check(second, simulation)
        assert violation, "the solver and the checker agree"
        yield simulation, violation


def difference(first: Scenario, second: Scenario) -> Scenario:
    """Returns a scenario that has the simulations of the first which the second lacks."""
    violated = _any(*map(_violation_of, second.constraints), *_violations_of_motion(second))
    wanted = Constraint(Section.TRAJECTORY, "it differs", violated, first.objects_place)
    return replace(first, constraints=(*first.constraints, wanted))


def _violation_of(constraint: Constraint) -> Formula:
    """Returns a formula that holds at stage 0 of just the simulations that violate the constraint."""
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
        case Section.FAIRNESS:  # An exercise compares simulations that end, and fairness binds none of those.
            return _any()


def _violations_of_motion(scenario: Scenario) -> Iterator[Formula]:
    """Yields formulas, one of which holds at stage 0 just if a simulation violates `fixed` or `changes`."""
    entries = [entry for entry in scenario.signature.entries if isinstance(entry.owner, Array)]  # These come first.
    yield from (_sometime(_changes(entries[index])) for index in scenario.fixed_entries())
    rules = {motion.rule for motion in scenario.motions}
    if "one" in rules:
        pairs = ((e, f) for e, f in combinations(entries, 2) if e.together != f.together)
        yield _sometime(_any(*(_all(_changes(e), _changes(f)) for e, f in pairs)))
    if "continuous" in rules:
        yield _sometime(*(_any(*(_changes(entry, trend) for entry in entries)) for trend in (1, -1)))


def _changes(entry: Entry, trend: int = 0) -> Formula:
    """Returns a formula which says that an entry changes in the next step.

    With a `trend` of 1, the rank of its relation does not fall in that step. With -1, it does not rise.
    """
    array, objects, _ = entry
    assert isinstance(array, Array)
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
