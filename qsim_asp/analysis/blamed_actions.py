"""Chooses the actions to name with a conflict that blames the need for an action, or a part of one."""

from collections.abc import Iterator, Sequence

from ..calculi.calculus import members
from ..language.entries import ABSENT, PRESENT, Value, every_value
from ..language.formulas import Apply, Fits, Formula, Operator, Present, Read, Related, subformulas, terms_of
from ..language.scenario import Scenario
from ..language.signature import EntryNumber, Signature
from ..semantics.action_notes import ActionNotes, StepsByActions, note_on
from ..semantics.actions import ActionNames
from ..semantics.simulation import Simulation, Stage


def for_the_next_step(scenario: Scenario, run: Simulation, wish: Formula) -> ActionNotes:
    """Returns notes on the actions that the wish names, or else on those that set what it needs to change."""
    signature, last, now = scenario.signature, run.stages[-1], run.steps
    parts = list(_conjuncts(wish))
    wanted = dict(pair for part in parts for pair in _next_values(signature, part))
    idle = StepsByActions(scenario, Simulation((*run.stages, last)))
    unmet = [part for part in parts if not idle.holds(part, now, {})]
    entries = [entry for part in unmet for entry in idle.entries_read(part, now, {}, at=now + 1)]
    stages = run.stages
    if len(wanted) == len(signature.entries) and ActionNames(scenario).is_local:  # So a `then` can be decided.
        stages += (Stage(signature, tuple(value for _, value in sorted(wanted.items()))),)
    asked = [part for part in parts if isinstance(part, Fits)]
    timeline = StepsByActions(scenario, Simulation(stages))
    if timeline.future(now):
        entries = timeline.unexplained_changes(now) or entries
    return timeline.refusal(now, [] if asked else entries, wanted, asked)


def for_any_step(scenario: Scenario, formulas: Sequence[Formula]) -> ActionNotes | None:
    """Returns which actions set the variables of the formulas, at whatever stage, or None if none does."""
    parts = [part for formula in formulas for part in subformulas(formula)]
    read = {term.owner.name for part in parts for term in terms_of(part)}
    read |= {part.source.name for part in parts if isinstance(part, Read)}
    notes = []
    for action in scenario.actions:
        if names := dict.fromkeys(each.variable.name for each in action.assignments if each.variable.name in read):
            notes.append(note_on(scenario, action, action.name, f"sets {', '.join(names)}", action.places[0]))
    return ActionNotes("The actions that set the variables in question", tuple(notes)) if notes else None


def _conjuncts(formula: Formula) -> Iterator[Formula]:
    """Yields the conjuncts of a formula. It splits `next (f and g)` into `next f` and `next g`."""
    match formula:
        case Apply(Operator.AND, operands):
            yield from (part for operand in operands for part in _conjuncts(operand))
        case Apply(Operator.NEXT, (body,)):
            yield from (Apply(Operator.NEXT, (part,)) for part in _conjuncts(body))
        case _:
            yield formula


def _next_values(signature: Signature, formula: Formula) -> Iterator[tuple[EntryNumber, Value]]:
    """Yields the entry and its next value, if the formula says just that."""
    match formula:
        case Apply(Operator.NEXT, (Present(name),)) if name in signature.presence_of:
            yield signature.presence_of[name], PRESENT
            return
        case Apply(Operator.NEXT, (Apply(Operator.NOT, (Present(name),)),)) if name in signature.presence_of:
            yield signature.presence_of[name], ABSENT
            return
        case Apply(Operator.NEXT, (Related(owner, objects, values),)):
            pass
        case Apply(Operator.NEXT, (Apply(Operator.NOT, (Related(owner, objects, excluded),)),)):
            values = every_value(owner) & ~excluded
        case _:
            return
    for entry, view in signature.locate(owner, objects)[:1]:
        if len(stored := [number for number, value in enumerate(view) if value in members(values)]) == 1:
            yield entry, stored[0]
