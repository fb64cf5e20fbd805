"""Makes and reads the samples by which a handout grades a scenario without holding the reference's formulas.

The samples are some right simulations, and near misses: simulations that break just one rule of the reference.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ....analysis.search import search
from ....diagnostics.monitor import Monitor
from ....engine.simulations import Simulations
from ....language.entries import ValueSet
from ....language.formulas import Apply, Formula, Operator, Present, Quantified, Related, negation
from ....language.reader import load
from ....language.scenario import Constraint, Scenario, Section
from ....semantics.cells import cell
from ....semantics.simulation import Simulation
from ....solver.options import Options
from ...exercises.definition import Exercise
from ...exercises.stored_results import Results
from .counterexamples import counterexample, counterexamples

_SAMPLES_EACH = 20  # The simulations that are stored for each length, and for each way to break a rule.
_MOST_CONJUNCTS = 12  # The conjuncts of one constraint that get near misses of their own.
_IS_FIRST, _IS_LAST = (Apply(weak, (Apply(Operator.OR, ()),)) for weak in (Operator.WEAK_PREVIOUS, Operator.WEAK_NEXT))


class Samples(NamedTuple):
    """The stored samples.

    `wrong` has each near miss with the rule that it breaks. `values` has, for each entry, all the values that it takes
    in any right simulation.
    """

    right: list[Simulation]
    wrong: list[tuple[Simulation, str]]
    values: list[ValueSet]

    def unexpected_value(self, submitted: Scenario, steps: int) -> tuple[Simulation, str] | None:
        """Returns a simulation of the answer in which an entry has a value outside `values`, and says which."""
        signature, limits = submitted.signature, []
        for entry, values in zip(signature.entries, self.values, strict=True):
            for value, name in enumerate(entry.names):
                if not values >> value & 1:
                    has: Formula = Related(entry.owner, entry.objects, 1 << value)
                    if entry.owner is signature.presence:
                        has = Present(entry.objects[0]) if value else negation(Present(entry.objects[0]))
                    label = f"that {entry} is never {name or 'without a value'}"
                    limits.append(Constraint(Section.INVARIANTS, label, negation(has), submitted.objects_place))
        found = counterexample(submitted, replace(submitted, constraints=tuple(limits), motions=()), steps)
        return found and (found[0], f"{found[1].label}, at {found[1].when}")


def stored_samples(exercise: Exercise, model: Scenario) -> Samples:
    """Returns the samples in a handout. `model` is a scenario with the right objects and variables."""
    with Results.opened(exercise) as (results, stored):
        values = [0] * len(model.signature.entries)
        for entry, value in (cell(model.signature, key, name) for key, name in stored["values"]):
            values[entry] |= 1 << value
        right = [results.simulation(each, model.signature) for each in stored["right"]]
        wrong = [(results.simulation(each, model.signature), str(rule)) for each, rule in stored["wrong"]]
        return Samples(right, wrong, values)


def as_results(exercise: Exercise, monitor: Monitor) -> str:
    """Draws samples from the reference, and returns the text of a handout's results file."""
    assert exercise.reference is not None
    reference, results = load(exercise.reference), Results()
    right: list[Simulation] = []
    values: dict[tuple[str, str | None], None] = {}
    for steps in range(exercise.steps + 1):
        monitor.activity = f"storing simulations of {steps} steps"
        if isinstance(found := search(reference, Options(steps=steps), Monitor()), Simulations):
            for stage in found.possible():
                cells = zip(reference.signature.entries, stage, strict=True)
                values |= {(str(entry), name): None for entry, domain in cells for name in entry.named(domain)}
            right += islice(found.listed(), _SAMPLES_EACH)
    if isinstance(found := search(reference, Options(steps=right[-1].steps, cover=True), Monitor()), Simulations):
        right += found.cover()[0]
    wrong: dict[Simulation, str] = {}
    for others, rule in _ways_to_break(reference):
        monitor.activity = f"storing near misses: {len(wrong)} so far"
        for simulation, violation in islice(counterexamples(others, rule, exercise.steps), _SAMPLES_EACH):
            wrong[simulation] = f"'{violation.label}' at {violation.when}"
    shortest_first = sorted(wrong, key=lambda simulation: (simulation.steps, simulation.changes))
    misses = [[results.numbers(simulation), wrong[simulation]] for simulation in shortest_first]
    return results.text(exercise, right=list(map(results.numbers, right)), wrong=misses, values=list(values))


def _ways_to_break(reference: Scenario) -> Iterator[tuple[Scenario, Scenario]]:
    """Yields pairs of scenarios: the reference without one rule, and a part of that rule alone.

    A simulation of the first that the second lacks is a near miss.
    """
    blank = replace(reference, constraints=(), motions=())
    for constraint in reference.constraints:
        others = replace(reference, constraints=tuple(each for each in reference.constraints if each is not constraint))
        for part in islice(_conjuncts(constraint.formula), _MOST_CONJUNCTS):
            yield others, replace(blank, constraints=(replace(constraint, formula=part),))
        if constraint.section in (Section.INVARIANTS, Section.TRANSITIONS):  # It is easy to leave the first stage out.
            is_last = [_IS_LAST] if constraint.section is Section.TRANSITIONS else []
            at_first = replace(
                constraint, section=Section.INITIAL, formula=Apply(Operator.OR, (constraint.formula, *is_last))
            )
            later = replace(constraint, formula=Apply(Operator.OR, (constraint.formula, _IS_FIRST)))
            yield replace(others, constraints=(*others.constraints, later)), replace(blank, constraints=(at_first,))
    for motion in reference.motions:
        others = replace(reference, motions=tuple(each for each in reference.motions if each is not motion))
        yield others, replace(blank, motions=(motion,))


def _conjuncts(formula: Formula) -> Iterator[Formula]:
    """Yields formulas whose conjunction means the same as this one."""
    match formula:
        case Apply(Operator.AND, operands):
            yield from (part for operand in operands for part in _conjuncts(operand))
        case Quantified(True, variable, domain, body):
            yield from (Quantified(True, variable, (name,), part) for name in domain for part in _conjuncts(body))
        case _:
            yield formula
