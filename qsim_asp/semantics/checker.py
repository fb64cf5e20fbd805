"""The checker: decides in plain Python whether a sequence of stages is a simulation of a scenario."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, islice, permutations, product
from typing import TypeVar

from ..language.entries import Array
from ..language.formulas import FUTURE, ONE_STEP, Apply, Formula, Operator, Step, subformulas
from ..language.scenario import Motion, Scenario, Section
from .action_notes import ActionNotes, of_the_first_refused_step
from .frame_matching import stages_of_frames
from .simulation import Simulation, Stage, changed_objects
from .truth import Timeline

Item = TypeVar("Item")

_OPEN_ENDED = (FUTURE - ONE_STEP) | {Operator.RELEASE, Operator.WEAK_UNTIL}


@dataclass(frozen=True)
class Violation:
    """`label` is that of the constraint, with its `line`; or it names a law, such as `composition`."""

    stage: int
    label: str
    line: int | None
    message: str
    frame: str | None = None  # Of a recording: the first that cannot be reached.
    span: tuple[int, int] | None = field(default=None, repr=False, compare=False)  # The stages that show it.
    actions: ActionNotes | None = field(default=None, repr=False, compare=False)  # Only from `check_with_notes`.

    @property
    def when(self) -> str:
        first, last = self.span or (self.stage, self.stage)
        return f"stage {first}" if first == last else f"stages {first} to {last}"

    def __str__(self) -> str:
        return f"{self.when}: {self.message}"


def check(scenario: Scenario, simulation: Simulation) -> Violation | None:
    """Returns the violation at the earliest stage, or None for a true simulation. No solver is involved."""
    if any(stage.signature != scenario.signature for stage in simulation.stages):
        return Violation(0, "objects", None, "the simulation has other objects, calculi or variables than the scenario")
    candidates = [*islice(law_violations(simulation), 1), *faults_beyond_the_laws(scenario, simulation)]
    return min(candidates, key=lambda violation: violation.stage, default=None)


def check_with_notes(scenario: Scenario, simulation: Simulation) -> Violation | None:
    """Returns what `check` does. For a step that the actions do not allow, it adds what each action would do."""
    violation = check(scenario, simulation)
    law = next((rule for rule in scenario.constraints if isinstance(rule.formula, Step)), None)
    if violation and law and (violation.label, violation.line) == (law.label, None):
        return replace(violation, actions=of_the_first_refused_step(scenario, simulation))
    return violation


def faults_beyond_the_laws(scenario: Scenario, simulation: Simulation) -> Iterator[Violation]:
    """Yields what is wrong with a sequence whose stages and steps may each be possible taken alone."""
    yield from islice(_motion_violations(scenario, simulation), 1)
    yield from _second_lives(simulation)
    yield from _unexplained(scenario, simulation)
    yield from _constraint_violations(scenario, simulation)


def _unexplained(scenario: Scenario, simulation: Simulation) -> Iterator[Violation]:
    """Yields a violation if the simulation does not agree with the frames of the scenario's recording."""
    if (recording := scenario.recording) is None:
        return
    stages = stages_of_frames(simulation, recording)
    if len(stages) < len(recording.frames):
        label, where = recording.labels[len(stages)], "no stage from here on agrees" if stages else "it disagrees"
        yield Violation(stages[-1] if stages else 0, "observations", None, f"{where} with frame {label}", label)
    elif simulation.frames not in (None, tuple(stages)):
        yield Violation(0, "observations", None, "its 'frames' are not the earliest stages that agree with the frames")


def law_violations(simulation: Simulation) -> Iterator[Violation]:
    """Yields where a stage or a step, taken alone, is one that the calculi and the variables do not allow."""
    steps = simulation.transitions()
    for number in range(len(steps) + 1):
        if number < len(simulation.stages):
            for law, message in stage_faults(simulation.stages[number]):
                yield Violation(number, law, None, f"{law} fails: {message}")
        for message in jumps(*steps[number - 1]) if number > 0 else ():
            yield _in_step(simulation, number, "neighbourhood", None, f"neighbourhood fails: {message}")


def _motion_violations(scenario: Scenario, simulation: Simulation) -> Iterator[Violation]:
    for number, (before, after) in enumerate(simulation.transitions() if scenario.motions else (), 1):
        for motion in scenario.motions:
            if fault := _motion_fault(motion, before, after):
                yield _in_step(simulation, number, motion.label, motion.place.line, f"{motion} fails: {fault}")


def _in_step(simulation: Simulation, step: int, label: str, line: int | None, message: str) -> Violation:
    if step < len(simulation.stages):
        return Violation(step, label, line, message)
    return Violation(step - 1, label, line, f"on the step back to stage {simulation.loop_to}, {message}")


def stage_faults(stage: Stage) -> Iterator[tuple[str, str]]:
    """Yields a message for each law that a single stage breaks, such as composition.

    It tries every order of the objects, and repeats an object if the calculus has an identity.
    """
    if faults := [("presence", message) for message in _misplaced_values(stage)]:
        yield from faults
        return
    for array in stage.signature.arrays:
        calculus, objects = array.calculus, list(filter(stage.is_present, array.objects))
        if len(objects) < calculus.arity:
            continue
        tuples = permutations if calculus.identity is None else _with_repetition
        relation = {key: stage.value(array, key) for key in tuples(objects, calculus.arity)}

        def said(*key: str) -> str:
            return f"{array.name}[{', '.join(key)}] = {calculus.relations[relation[key]]}"  # noqa: B023

        for a, b, *rest in relation:
            if not calculus.converses(relation[a, b, *rest]) >> relation[b, a, *rest] & 1:
                yield "converse", f"{said(a, b, *rest)}, but {said(b, a, *rest)}"
        for origin in product(objects, repeat=calculus.arity - 2):
            table = [[relation.get((*origin, a, b), 0) for b in objects] for a in objects]
            for i, j, k in tuples(range(len(objects)), 3):
                if not calculus.composition[table[i][j]][table[j][k]] >> table[i][k] & 1:
                    first, second, third = (said(*origin, objects[x], objects[y]) for x, y in ((i, j), (j, k), (i, k)))
                    yield "composition", f"{first} and {second} rule out {third}"
        for four in permutations(objects, 4) if calculus.forbidden else ():
            trios = list(combinations(four, 3))
            if tuple(relation[trio] for trio in trios) in calculus.forbidden:
                yield "composition", f"{', '.join(said(*trio) for trio in trios[:3])} rule out {said(*trios[3])}"


def _with_repetition(items: Iterable[Item], length: int) -> Iterator[tuple[Item, ...]]:
    return product(items, repeat=length)


def _misplaced_values(stage: Stage) -> Iterator[str]:
    """Yields a message for each entry that has a value while an object of it is absent, or none while all exist."""
    for number, entry in enumerate(stage.signature.entries if stage.signature.transient else ()):
        absent = [name for name in entry.transient if not stage.is_present(name)]
        if absent and stage.has_value(number):
            yield f"{entry} has a value, although {absent[0]} is absent"
        elif not absent and not stage.has_value(number):
            yield f"{entry} has no value, although its objects are present"


def _second_lives(simulation: Simulation) -> Iterator[Violation]:
    """Yields a violation for each transient object that vanishes and then comes back."""
    numbers = list(range(len(simulation.stages)))
    if simulation.loop_to is not None:
        numbers += numbers[simulation.loop_to :]  # A second round shows whatever any later one would.
    for name in simulation.stages[0].signature.transient:
        lived = gone = False
        for moment, number in enumerate(numbers):
            is_present = simulation.stages[number].is_present(name)
            if gone and is_present:
                detail = "" if moment == number else " on a later round of the loop"
                yield Violation(number, "presence", None, f"presence fails{detail}: {name} has left, and comes back")
                break
            lived, gone = lived or is_present, lived and not is_present


def jumps(before: Stage, after: Stage) -> Iterator[str]:
    """Yields a message for each entry that changes to a value which is no neighbour of its old one."""
    for number in before.changes(after):
        entry = before.signature.entries[number]
        owner, name = entry.owner, entry.owner.values
        if not isinstance(owner, Array):
            x, y = before.relations[number], after.relations[number]
            if owner.ordered and abs(x - y) > 1:
                yield f"{entry} jumps from {name[x]} to {name[y]}"
            continue
        a, b, *rest = entry.objects
        for objects in ((a, b, *rest), (b, a, *rest)):
            r, s = before.value(owner, objects), after.value(owner, objects)
            if not (owner.calculus.neighbours and owner.calculus.neighbours[r] >> s & 1):
                yield f"{owner.name}[{', '.join(objects)}] jumps from {name[r]} to {name[s]}"


def _motion_fault(motion: Motion, before: Stage, after: Stage) -> str | None:
    """Returns how a step breaks a rule of motion (`fixed` or `changes`), or None if it does not."""
    changed = changed_objects(before, after)
    if motion.rule == "fixed":
        return next((f"{' / '.join(objects)} changes" for objects in changed if motion.objects >= {*objects}), None)
    if motion.rule == "one":
        return f"{' / '.join(changed[0])} and {' / '.join(changed[1])} both change" if changed[1:] else None
    trends: dict[str, str] = {}
    for index in before.changes(after):
        entry = before.signature.entries[index]
        if not isinstance(entry.owner, Array):
            continue
        ranks = entry.owner.calculus.ranks or ()
        rise = ranks[after.relations[index]] - ranks[before.relations[index]]
        trends.setdefault("goes up in" if rise > 0 else "goes down in" if rise < 0 else "keeps its", str(entry))
    if len(trends) > 1 or "keeps its" in trends:
        return " while ".join(f"{entry} {trend} rank" for trend, entry in trends.items())
    return None


def _constraint_violations(scenario: Scenario, simulation: Simulation) -> Iterator[Violation]:
    """Yields a violation for each constraint that is false at a stage which its section binds."""
    goals = [constraint for constraint in scenario.constraints if constraint.section is Section.GOAL]
    timeline = Timeline(simulation, [constraint.formula for constraint in scenario.constraints])
    last = len(timeline.moments) - 1
    # In a loop the whole goal must hold again and again, so at some moment of the round that repeats.
    recurring = () if timeline.back_to is None else range(timeline.back_to, last)
    goal_recurs = any(all(timeline.holds(goal.formula, now, {}) for goal in goals) for now in recurring)
    moments: dict[Section, Sequence[int]] = {
        Section.INITIAL: [0],
        Section.TRAJECTORY: [0],
        Section.INVARIANTS: range(last + 1),
        Section.TRANSITIONS: range(last if timeline.back_to is None else last + 1),
        Section.GOAL: [] if goal_recurs else [last],
        Section.FAIRNESS: [] if timeline.back_to is None else [last],
    }
    for constraint in scenario.constraints:
        is_fairness = constraint.section is Section.FAIRNESS
        if is_fairness and any(timeline.holds(constraint.formula, now, {}) for now in recurring):
            continue
        for now in moments[constraint.section]:
            if not timeline.holds(constraint.formula, now, {}):
                detail = " on a later round of the loop" if now >= len(simulation.stages) else ""
                if constraint.section is Section.GOAL and timeline.back_to is not None:
                    detail = ", and no other stage of the loop satisfies the goal again and again"
                if is_fairness:
                    detail = ", and so it does at every other stage of the loop"
                line, message = constraint.place.line, f"{constraint} fails{detail}"
                if isinstance(constraint.formula, Step):  # It stands for all the actions, and so on no line.
                    fault = timeline.step_fault(constraint.formula.actions, now)
                    line, message = None, f"'{constraint.label}' fails{detail}: {fault}"
                span = _span(constraint.formula, timeline, now)
                yield Violation(timeline.moments[now], constraint.label, line, message, span=span)
                break


def _span(formula: Formula, timeline: Timeline, now: int) -> tuple[int, int]:
    """Returns the first and the last stage that are at fault for a false formula.

    An `always` fails at one stage, but an `eventually` fails at all the remaining ones together.
    """
    match formula:
        case Apply(Operator.AND, operands):
            return _span(next(part for part in operands if not timeline.holds(part, now, {})), timeline, now)
        case Apply(Operator.ALWAYS, (operand,)):
            later = next(moment for moment in (now, *timeline.future(now)) if not timeline.holds(operand, moment, {}))
            return _span(operand, timeline, later)
    stage = timeline.moments[now]
    if any(isinstance(part, Apply) and part.operator in _OPEN_ENDED for part in subformulas(formula)):
        return stage, len(timeline.stages) - 1
    return stage, stage
