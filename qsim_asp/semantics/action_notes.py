"""Says what the actions do at one stage, or what stops them, so that a step can be explained by its actions.

An instance is an action with its arguments, such as `pour(big, small)`.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..diagnostics.errors import Place
from ..language.entries import Array, Owner, Value, name_of, no_value
from ..language.formulas import LOOKING_AHEAD, Action, Apply, Fits, Formula, Step, Unchanged, operators_in, subformulas
from ..language.scenario import Scenario, Section, included_file
from ..language.signature import EntryNumber
from .simulation import Simulation, Stage
from .truth import Arguments, Binding, Timeline, all_instances

Values = Mapping[EntryNumber, Value]

_MOST_NOTES = 12
_MOST_NAMED = 4  # Of the instances or the entries in one phrase.


@dataclass(frozen=True)
class ActionNote:
    """A statement about some instances of one action. `line` is that of its guard if that fails, or else of its name.

    It has a `file` if the action stands in an included one.
    """

    action: str
    instances: str
    text: str
    line: int | None
    file: str | None = None


@dataclass(frozen=True)
class ActionNotes:
    """The actions that matter to a question, those that come closest first. `omitted` counts further notes."""

    heading: str
    notes: tuple[ActionNote, ...]
    omitted: int = 0


class _Finding(NamedTuple):
    """A statement about one instance. The lower its `rank`, the closer the instance comes to the wanted step."""

    rank: tuple[int, ...]
    action: Action
    arguments: Arguments
    text: str
    place: Place


@dataclass(frozen=True, eq=False, repr=False)
class _WatchedStage(Stage):
    """A stage that records which of its entries are read."""

    read: dict[EntryNumber, None] = field(default_factory=dict)

    def value(self, owner: Owner, objects: tuple[str, ...]) -> Value:
        self.read.update((entry, None) for entry, _ in self.signature.locate(owner, objects))
        return super().value(owner, objects)


def note_on(scenario: Scenario, action: Action, instances: str, text: str, place: Place) -> ActionNote:
    return ActionNote(action.name, instances, text, place.line, included_file(scenario, place))


def of_the_first_refused_step(scenario: Scenario, run: Simulation) -> ActionNotes | None:
    """Returns why no action makes the first step that the actions do not allow, or None if they allow all."""
    timeline = StepsByActions(scenario, run)
    for now in range(len(timeline.moments) if scenario.actions else 0):
        if (later := timeline.future(now)) and timeline.step_fault(scenario.actions, now):
            after = timeline.stage(later[0])
            return timeline.refusal(now, timeline.unexplained_changes(now), dict(enumerate(after.relations)))
    return None


def looks_ahead(formula: Formula) -> bool:
    """Returns whether the formula may speak of a later stage, or of an action."""
    parts = subformulas(formula)
    return any(isinstance(part, Fits | Unchanged) or not LOOKING_AHEAD.isdisjoint(operators_in(part)) for part in parts)


class StepsByActions(Timeline):
    """The timeline of a run, which also words what the actions of a scenario do at each of its moments."""

    def __init__(self, scenario: Scenario, run: Simulation) -> None:
        super().__init__(run, [Step(scenario.actions)])
        self._scenario = scenario
        self._all_instances = all_instances(scenario.actions)
        self.stages = self._watched = tuple(_WatchedStage(stage.signature, stage.relations) for stage in run.stages)

    def entries_read(self, formula: Formula, now: int, binding: Binding, at: int | None) -> list[EntryNumber]:
        """Returns the entries that decide the truth of a formula now. They are those of the moment `at`, or of any."""
        self._known.clear()
        for stage in self._watched:
            stage.read.clear()
        self.holds(formula, now, binding)
        stages = self._watched if at is None else [self._watched[self.moments[at]]]
        return [entry for stage in stages for entry in stage.read]

    def unexplained_changes(self, now: int) -> list[EntryNumber]:
        """Returns the controlled changes of the step from this moment, except those that a fitting action makes."""
        each = (self._unaccounted(action, arguments, now) for action, arguments in self._all_instances)
        fitting = [others for others in each if others is not None]
        changes = self._controlled_changes(self._scenario.actions[0], now)
        return [entry for entry in changes if all(entry in others for others in fitting)]

    def taken(self, now: int) -> ActionNotes:
        """Returns the instances that fit the step from this moment, each with its guard and its effects."""
        findings = []
        for action, arguments in self._all_instances:
            if self.fits(action, arguments, now):
                guard = " and ".join(f"'{text}'" for text in action.when.texts)
                allowed = f"its guard {guard} holds" if guard else "has no guard"
                deeds = self._deeds(action, dict(zip(action.parameters, arguments, strict=True)), now, (), {})
                text = f"{allowed}, and it {', and '.join(deeds)}"
                findings.append(_Finding((), action, arguments, text, action.places[0]))
        return self._grouped("The actions that fit this step" if findings[1:] else "The action taken", findings)

    def refusal(
        self, now: int, entries: Collection[EntryNumber], wanted: Values, asked: Sequence[Fits] = ()
    ) -> ActionNotes:
        """Returns a note on each instance that sets one of the `entries`, for a step that has the `wanted` values.

        If the question has `asked` for actions, it is about those instead. Without either, it is about all.
        """
        frame = self._scenario.actions[0].frame
        owners = [entry.owner for entry in self.signature.entries]
        wanted = {
            entry: value
            for entry, value in wanted.items()
            if frame.controls(owners[entry]) and self.stage(now).has_value(entry) and value != no_value(owners[entry])
        }
        entries = [entry for entry in dict.fromkeys(entries) if frame.controls(owners[entry])]
        named = [(each.action, way) for each in asked for way in self._instances(each.action, each.arguments, {})]
        findings = []
        for action, arguments in named or self._all_instances:
            touched = self._touched(action, dict(zip(action.parameters, arguments, strict=True)), now)
            if named or not entries or not touched.isdisjoint(entries):
                findings.append(self._finding(action, arguments, now, touched, entries, wanted))
        subject = _listed([self._key(entry) for entry in entries], "or")
        which = " asked for" if named else f" that can change {subject}" if entries else ""
        when = f"after stage {self.moments[now]}"
        heading = f"The actions{which}, {when}" if findings else f"No action can change {subject} {when}"
        return self._grouped(heading, findings)

    def _touched(self, action: Action, binding: Binding, now: int) -> set[EntryNumber]:
        """Returns the variables that the instance assigns to, even if it cannot, and the relations that it moves."""
        touched: set[EntryNumber] = set()
        for variable, indices, _ in action.assignments:
            if (names := self._names(indices, now, binding)) is not None:
                touched.update(entry for entry, _ in self.signature.locate(variable, tuple(n or "" for n in names)))
        moved = {binding.get(name, name) for name in action.moves}
        for number, entry in enumerate(self.signature.entries if moved else ()):
            if isinstance(entry.owner, Array) and not moved.isdisjoint(entry.objects):
                touched.add(number)
        return touched

    def _finding(
        self,
        action: Action,
        arguments: Arguments,
        now: int,
        touched: Collection[EntryNumber],
        entries: Collection[EntryNumber],
        wanted: Values,
    ) -> _Finding:
        """Returns what the instance does now, or the first thing that stops it."""
        binding, before = dict(zip(action.parameters, arguments, strict=True)), self.stage(now).relations
        effects = self._effects(action, binding, now)
        values = {} if isinstance(effects, str) else effects
        kept = [] if action.frame.concurrent else [entry for entry in entries if entry not in touched]
        misses = sum(1 for entry, value in values.items() if wanted.get(entry, value) != value)
        misses += sum(1 for entry in kept if wanted.get(entry) != before[entry])
        misses += 1 if isinstance(effects, str) else 0

        def found(text: str, place: Place, is_hopeless: bool = False) -> _Finding:
            return _Finding((misses, is_hopeless, len(kept)), action, arguments, text, place)

        false = [(part, text) for part, text in _conjuncts(action.when) if not self.holds(part, now, binding)]
        # A conjunct that reads no stage is false at every stage, so it is the deeper cause.
        if constant := next((text for part, text in false if not self.entries_read(part, now, binding, None)), None):
            return found(f"its guard '{constant}' is false for these arguments", action.places[1], is_hopeless=True)
        if false:
            part, text = false[0]
            read = [f"{self._key(e)} is {self._word(e, before[e])}" for e in self.entries_read(part, now, binding, now)]
            cause = f", where {_listed(read, 'and')}" if read else ""
            return found(f"its guard '{text}' is false{cause}", action.places[1])
        if isinstance(effects, str):
            return found(effects, action.places[0])
        text = ", and ".join(self._deeds(action, binding, now, kept, wanted))
        if not misses and (obstacle := self._obstacle(action, binding, now, effects)):
            text += f", but {obstacle}"
        return found(text, action.places[0])

    def _deeds(
        self, action: Action, binding: Binding, now: int, kept: Collection[EntryNumber], wanted: Values
    ) -> list[str]:
        """Returns phrases for what an enabled instance sets and moves, and for the entries that it leaves alone."""
        effects, before = self._effects(action, binding, now), self.stage(now).relations
        assert not isinstance(effects, str)

        def said(entry: EntryNumber, preposition: str, value: Value) -> str:
            other = wanted.get(entry, value)
            contrast = "" if other == value else f" (not {self._word(entry, other)})"
            return f"{self._key(entry)} {preposition} {self._word(entry, value)}{contrast}"

        wrong_first = sorted(effects, key=lambda entry: wanted.get(entry, effects[entry]) == effects[entry])
        phrases = {
            "sets {}": [said(entry, "to", effects[entry]) for entry in wrong_first],
            "lets {} move": [binding.get(name, name) for name in action.moves],
            "leaves {}": [said(entry, "at", before[entry]) for entry in kept],
        }
        return [form.format(_listed(items, "and")) for form, items in phrases.items() if items] or ["changes nothing"]

    def _obstacle(self, action: Action, binding: Binding, now: int, effects: Values) -> str | None:
        """Returns what forbids the effects of an enabled instance: an order, its `then`, or an invariant."""
        entries, before = self.signature.entries, self.stage(now).relations
        for entry, value in effects.items():
            if self.stage(now).has_value(entry) and not entries[entry].owner.neighbours[before[entry]] >> value & 1:
                return f"{self._key(entry)} moves one place at most"
        for part, text in _conjuncts(action.then):
            if looks_ahead(part) and not self.future(now):
                return f"only if its 'then' holds: {' and '.join(action.then.texts)}"
            if not self.holds(part, now, binding):
                return f"its 'then' '{text}' is false"
        frame = action.frame
        if frame.concurrent or action.moves or not all(frame.controls(entry.owner) for entry in entries):
            return None  # The effects do not determine the next stage.
        after = Stage(self.signature, tuple(effects.get(entry, value) for entry, value in enumerate(before)))
        outcome = Timeline(Simulation((*map(self.stage, range(now + 1)), after)), [])
        for rule in self._scenario.constraints:
            is_decided = rule.section is Section.INVARIANTS and not looks_ahead(rule.formula)
            if is_decided and not outcome.holds(rule.formula, now + 1, {}):
                return f"that breaks '{rule.label}'"
        return None

    def _key(self, entry: EntryNumber) -> str:
        return self.signature.keys[entry].replace(",", ", ")

    def _word(self, entry: EntryNumber, value: Value) -> str:
        return name_of(self.signature.entries[entry].owner, value) or "absent"

    def _grouped(self, heading: str, findings: list[_Finding]) -> ActionNotes:
        """Returns the findings by their rank, with one note for all instances of which the same is said."""
        groups: dict[tuple[str, str], list[_Finding]] = {}
        for finding in sorted(findings, key=lambda finding: finding.rank):
            groups.setdefault((finding.action.name, finding.text), []).append(finding)
        notes = []
        for group in groups.values():
            instances = _listed([each.action.label(each.arguments).replace(",", ", ") for each in group], "and")
            notes.append(note_on(self._scenario, group[0].action, instances, group[0].text, group[0].place))
        return ActionNotes(heading, tuple(notes[:_MOST_NOTES]), len(notes[_MOST_NOTES:]))


def _conjuncts(formula: Apply) -> Iterator[tuple[Formula, str]]:
    """Yields the items of a `when` or a `then`, split at their `and`s, with their texts."""
    for part, text in zip(formula.operands, formula.texts, strict=True):
        if isinstance(part, Apply) and part.operator is formula.operator and part.texts:
            yield from _conjuncts(part)
        else:
            yield part, text


def _listed(items: Sequence[str], joint: str) -> str:
    """Returns a phrase such as `a, b and c`. Of a long list it names the first few."""
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if items[1:] else "".join(items)
