"""Answers the page's questions, in the form of JSON. Each is a thin layer over a function of analysis/ or pictures/.

Only the fields called `html` hold markup. It comes from pictures/, which escapes whatever a user wrote.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal

from ..analysis import verify
from ..analysis.explain import ConflictItem, Rule, as_item, why_not_next
from ..analysis.successors import Distance, Stepper
from ..compiler.formulas.problem import expand
from ..compiler.lint.scenario import lint
from ..diagnostics.errors import ScenarioError
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..engine.simulations import Simulations
from ..language.entries import Presence, Value
from ..language.formulas import (
    EVENTUALITIES,
    Apply,
    Formula,
    Operator,
    Present,
    Related,
    negation,
    operators_in,
    subformulas,
)
from ..language.reader import parse_formula
from ..language.scenario import GOAL_SECTIONS, Beginning, Constraint, Scenario, Section
from ..language.signature import EntryNumber
from ..pictures.drawing import page
from ..pictures.drawing.captions import captions
from ..pictures.subjects import Subject, action_phrase
from ..render import results
from ..render.verifications import warnings as warnings_of
from ..semantics import checker
from ..semantics.action_notes import ActionNotes, StepsByActions, looks_ahead
from ..semantics.actions import ActionNames
from ..semantics.simulation import Result, Simulation, Stage
from ..semantics.truth import Timeline
from ..solver.options import Options
from ..solver.search import NotFound
from . import goals, verifications
from .appearance import Appearance
from .editions import Edition
from .questions import Question, run_json
from .quotations import Quotations

Json = Mapping[str, object]

_MOST_STEPS_TO_LIST = 5000
# Without a state graph, each distance takes a search. One answer holds as many as are found in a moment.
_SECONDS_FOR_AN_ANSWER, _SECONDS_FOR_A_DISTANCE = 0.3, 5


class Answers:
    """Answers the questions about one edition of a scenario. It keeps nothing of a run."""

    def __init__(self, edition: Edition, options: Options) -> None:
        self._scenario, self._sources, self._options = edition.scenario, edition.sources, options
        self._stepper = Stepper(self._scenario, options, Monitor(), with_distances=False)
        self._named, self._quotations = ActionNames(self._scenario), Quotations(edition)

    def to(self, fields: Mapping[str, object]) -> Json:
        """Returns the answer to a question, from the method that its field `kind` names."""
        question = Question(fields, self._scenario.signature)
        methods: list[Callable[[Question], Json]] = [
            *(self.outline, self.validity, self.run, self.pictures, self.truth, self.save),
            *(self.steps, self.step, self.distances, self.choices, self.random, self.finish),
            *(self.why_not, self.why_allowed, self.verify),
        ]
        kind = question.get("kind", str)
        if method := next((method for method in methods if method.__name__ == kind), None):
            return method(question)
        raise ScenarioError(f"there is no question of the kind '{kind}'")

    @cached_property
    def _appearance(self) -> Appearance:
        return Appearance(self._scenario)

    def outline(self, _: Question) -> Json:
        """Returns what the page shows of the scenario itself."""
        scenario = self._scenario
        return {
            "name": scenario.name,
            "description": scenario.description,
            "hasGoal": scenario.has_a_goal(),
            "goal": [each.label for each in scenario.constraints if each.section in GOAL_SECTIONS],
            "example": self._example_formula(),
            "parameters": scenario.parameters,
            "properties": list(dict.fromkeys(each.label for each in scenario.properties)),
            "sources": [{"name": Path(name).name, "lines": source.lines} for name, source in self._sources.items()],
            "warnings": [*scenario.warnings, *lint(expand(scenario))],
        }

    def _example_formula(self) -> str:
        """Returns a formula about the scenario, such as `Q[piano, study] = disjoint`, to show how one is written."""
        subjects = (each for each in self._appearance.subjects.values() if not isinstance(each.owner, Presence))
        if (subject := next(subjects, None)) is None:
            return "true"
        indices = f"[{', '.join(subject.objects)}]" if subject.objects else ""
        return f"{subject.owner.name}{indices} = {subject.owner.values[0]}"

    def validity(self, question: Question) -> Json:
        """Returns how many of the stages can be read, and how many of those some simulation begins with."""
        stages, fault = question.readable_stages()
        return {"readable": len(stages), "fault": fault, "valid": self._stepper.valid_stages(stages)}

    def run(self, question: Question) -> Json:
        """Returns the captions and the timeline of a run, and for a loop what `check` says of it."""
        run = self._named(question.run())
        figure = self._appearance.figure(run)
        return {
            "captions": [{"html": page.caption(moment, lines)} for moment, lines in captions(figure).items()],
            "timeline": {"html": page.timeline(figure)},
            "actions": [", ".join(map(action_phrase, labels)) for labels in run.actions or ()],
            **(self._violations(run) if run.loop_to is not None else {}),
        }

    def _violations(self, run: Simulation) -> Json:
        """Returns what `check` says of the run, with the goal and without."""
        return {
            "violation": str(checker.check(self._scenario, run) or ""),
            "violationWithoutGoal": str(checker.check(self._scenario.without_goal(), run) or ""),
        }

    def pictures(self, question: Question) -> Json:
        """Returns a picture of the stage `now`, and of some around it. `first` is the number of the first of them."""
        run = self._named(question.run())
        shown = self._appearance.drawn_together(question.number("now", 0, len(run.stages) - 1), len(run.stages))
        first, actions = shown.start, run.actions and run.actions[shown.start : shown.stop - 1]
        figure = self._appearance.figure(Simulation(run.stages[first : shown.stop], actions=actions))
        titles = [f"Stage {first + moment.stage}" for moment in figure.moments]
        return {"first": first, "pictures": [{"html": image} for image in page.images(figure, titles, Monitor())]}

    def truth(self, question: Question) -> Json:
        """Returns the truth of a formula at each stage, and for a loop also after its step back."""
        formula, run = parse_formula(question.get("formula", str), self._scenario), question.run()
        timeline = Timeline(run, [formula])
        moments = [*range(len(run.stages)), *timeline.future(len(run.stages) - 1)[:1]]
        return {"truth": [timeline.holds(formula, now, {}) for now in moments]}

    def save(self, question: Question) -> Json:
        """Returns the run as the text of a result, and what `check` will say of it."""
        run = self._named(question.run())
        result = Result(self._scenario.name, "found", run.steps, False, (run,))
        return {"text": results.written(self._scenario, result, "json"), **self._violations(run)}

    def steps(self, question: Question) -> Json:
        """Returns the `most` next stages with the fewest changes, among those with the chosen values.

        It also says how the last of the `stages` stands: which alternatives of the goal it meets, and whether it is a
        deadlock.
        """
        stages, most = question.stages(), question.number("most", 1, _MOST_STEPS_TO_LIST)
        self._stepper.is_certain = True
        found = list(islice(self._stepper.successors(stages, chosen=question.chosen()), most + 1))
        # The solver's order among steps with equally many changes depends on the questions that it has had before.
        found.sort(key=lambda each: (Simulation((*stages[-1:], each.stage)).changes, each.stage.relations))
        if stages:
            told = [self._appearance.step(stages[-1], each.stage, each.actions) for each in found[:most]]
        else:
            differing = {entry for each in found for entry in each.stage.differences(found[0].stage)}
            told = [self._appearance.first_stage(each.stage, differing) for each in found[:most]]
        stays = stages and not question.chosen() and all(each.stage == stages[-1] for each in found)
        return {
            "steps": [self._step(stages, each.stage, html) for each, html in zip(found, told, strict=False)],
            "goalsMet": goals.alternatives_met(self._scenario, Simulation(stages)) if stages else [],
            "isDeadlock": bool(stays) and self._stepper.is_certain and self._is_deadlock(stages, bool(found)),
            "hasMore": len(found) > most,
            "isCertain": self._stepper.is_certain,
        }

    def step(self, question: Question) -> Json:
        """Returns the last step of the run, as `steps` would list it."""
        run = self._named(question.run())
        *stages, last = run.stages
        if not stages:
            return self._step((), last, self._appearance.first_stage(last, ()))
        return self._step(stages, last, self._appearance.step(stages[-1], last, run.actions[-1] if run.actions else ()))

    def _step(self, stages: Sequence[Stage], stage: Stage, html: str) -> Json:
        met = goals.alternatives_met(self._scenario, Simulation((*stages, stage)))
        return {"stage": stage.as_dict(), "html": html, "goalsMet": met}

    def _is_deadlock(self, stages: Sequence[Stage], can_wait: bool) -> bool:
        """Returns whether a run that no other stage follows at once misses the goal, and cannot go on by waiting."""
        scenario = self._scenario
        if scenario.has_a_goal() and checker.check(scenario, Simulation(tuple(stages))) is None:
            return False
        if not can_wait:
            return True
        same = Apply(Operator.AND, tuple(self._has(entry, value) for entry, value in enumerate(stages[-1].relations)))
        outcome = self._quick_search(
            scenario.without_goal().after(stages, Apply(Operator.EVENTUALLY, (negation(same),)))
        )
        return isinstance(outcome, NotFound) and outcome.verdict == "impossible"

    def distances(self, question: Question) -> Json:
        """Returns the distances to the goal of the first few `candidates` for the next stage, and of one at least.

        The distance is "loop" where only a run that never ends reaches the goal.
        """
        stages, stepper, began = question.stages(), self._stepper, time.monotonic()
        found: list[Distance | Literal["loop"]] = []
        for candidate in question.stages("candidates"):
            run = (*stages, candidate)
            distance = stepper.to_goal(run)
            needs_a_search = distance is None or (distance == "never" and self._may_need_a_loop)
            if needs_a_search and found and time.monotonic() - began > _SECONDS_FOR_AN_ANSWER:
                break
            distance = self._searched_distance(run) if distance is None else distance
            if distance == "never" and self._may_need_a_loop:
                distance = self._searched_distance(run, loop=True)
                found.append("loop" if isinstance(distance, int) else distance)
            else:
                found.append(distance)
        return {"distances": found}

    @cached_property
    def _may_need_a_loop(self) -> bool:
        """Whether a run that never ends may reach the goal where no finite one does.

        A loop that meets the goal could end there, unless a constraint still asks for a later stage. Most transitions
        look just one step ahead, so they count only if they speak of an eventuality, or if no simulation ends at all.
        """

        def asks_for_more(rule: Constraint) -> bool:
            if rule.section is not Section.TRANSITIONS:
                return looks_ahead(rule.formula)
            return any(not EVENTUALITIES.isdisjoint(operators_in(part)) for part in subformulas(rule.formula))

        return any(map(asks_for_more, self._scenario.constraints)) or self._stepper.to_goal(()) == "never"

    def _searched_distance(self, stages: Sequence[Stage], loop: bool = False) -> Distance:
        outcome = self._quick_search(self._scenario.after(stages), loop)
        if isinstance(outcome, Simulations):
            return outcome.steps - (len(stages) - 1)
        return "never" if outcome and outcome.verdict == "impossible" else None

    def _quick_search(self, scenario: Scenario, loop: bool = False) -> Simulations | NotFound | None:
        """Returns the outcome of a search, or None if it takes more than a few seconds."""
        monitor = Monitor()
        monitor.limit_time(_SECONDS_FOR_A_DISTANCE)
        try:
            return Stepper(self._scenario, self._options, monitor).searched(scenario, loop)
        except StoppedError:
            return None

    def choices(self, question: Question) -> Json:
        """Returns each entry with its values, and which of them some next stage has along with the other choices."""
        stages, signature = question.stages(), self._scenario.signature
        chosen = question.chosen()
        left = self._stepper.values_left(stages, chosen)
        for entry in chosen:  # Another value would take the place of the chosen one.
            others = {other: value for other, value in chosen.items() if other != entry}
            left[entry] = self._stepper.values_left(stages, others)[entry]
        # Without a stage, any one serves to find the colours.
        present = stages[-1] if stages else Stage(signature, (0,) * len(left))

        def values(entry: EntryNumber, subject: Subject) -> list[Json]:
            ((_, view),) = signature.locate(subject.owner, subject.objects)
            words = ("absent", "present") if isinstance(subject.owner, Presence) else subject.owner.values
            return [
                {
                    "name": name,
                    "word": word,
                    "isLeft": bool(left[entry] >> view.index(value) & 1),
                    "isPresent": bool(stages) and view[present.relations[entry]] == value,
                }
                for value, (name, word) in enumerate(zip(subject.owner.values, words, strict=True))
                if value in view
            ]

        colour = self._appearance.figure(Simulation((present,))).colour
        return {
            "entries": [
                {"key": s.owner.key(s.objects), "subject": str(s), "colour": colour(s).name, "values": values(entry, s)}
                for entry, s in self._appearance.subjects.items()
            ]
        }

    def random(self, question: Question) -> Json:
        """Returns some next stage, or None if there is none."""
        found = self._stepper.random_successor(question.stages(), question.get("seed", int))
        return {"stage": found and found.stage.as_dict()}

    def finish(self, question: Question) -> Json:
        """Returns a shortest simulation that begins so, with `loop` a looping one; or why there is none."""
        found = self._stepper.finished(question.stages(), loop=question.get("loop", bool, False))
        if isinstance(found, NotFound):
            return {"run": None, "verdict": found.verdict, "reason": verifications.with_controls(found.reason)}
        return {"run": run_json(found)}

    def why_not(self, question: Question) -> Json:
        """Explains why no next stage has the chosen values and satisfies the `formula`, or none leads to the goal."""
        stages, text = question.stages(), question.get("formula", str, "")
        wanted = [self._has(entry, value) for entry, value in question.chosen().items()]
        wishes = [Apply(Operator.NEXT, (each,)) for each in wanted] if stages else wanted
        wish = Apply(Operator.AND, (*wishes, *([parse_formula(text, self._scenario)] if text else [])))
        beginning = self._scenario.after(stages).beginning or Beginning((), 0, None, 0)
        does = "satisfies the formula" if text else "does that"
        found = why_not_next(replace(self._scenario, beginning=beginning), self._options, Monitor(), wish, does)
        may_loop = found.verdict != "found" and self._scenario.has_a_goal() and self._may_need_a_loop
        looping = self._scenario.after(stages, wish, needs_a_step=True)
        return {
            "verdict": found.verdict,
            "reason": found.reason,
            "steps": found.steps,
            "conflict": list(map(self._with_its_lines, found.conflict)),
            "actions": found.actions and self._actions_with_their_lines(found.actions),
            "hasLoop": may_loop and isinstance(self._quick_search(looping, loop=True), Simulations),
        }

    def why_allowed(self, question: Question) -> Json:
        """Returns the actions that fit the step to the moment `now` of the run, and the rules that every step keeps."""
        scenario, run = self._scenario, question.run()
        rules: list[Rule] = [c for c in scenario.constraints if c.key in (Section.INVARIANTS, Section.TRANSITIONS)]
        rules += scenario.motions
        before = question.number("now", 1, run.steps) - 1
        taken = StepsByActions(scenario, run).taken(before) if scenario.actions else None
        return {
            "rules": [self._with_its_lines(as_item(rule)) for rule in rules],
            "actions": taken and self._actions_with_their_lines(taken),
        }

    def _has(self, number: EntryNumber, value: Value) -> Formula:
        """Returns the formula which says that an entry has a value. A law is then worded as the page has the pair."""
        owner, objects, _ = self._appearance.subjects[number]
        if isinstance(owner, Presence):
            return Present(objects[0]) if value else negation(Present(objects[0]))
        ((_, view),) = self._scenario.signature.locate(owner, objects)
        return Related(owner, objects, 1 << view[value])

    def _with_its_lines(self, item: ConflictItem) -> Json:
        """Returns a constraint with its own lines, and then those of the definitions that it uses."""
        quotations = [each._asdict() for each in self._quotations.of(item.file, item.line)]
        return {"label": item.label, "section": item.section, "line": item.line, "quotations": quotations}

    def _actions_with_their_lines(self, actions: ActionNotes) -> Json:
        """Returns the notes by their actions, each of which comes as a constraint does."""
        declared = {action.name: action.places[0] for action in self._scenario.actions}
        named = []
        for name in dict.fromkeys(note.action for note in actions.notes):
            item = ConflictItem(name, declared[name].line, "actions", declared[name].file)
            notes = [{"instances": each.instances, "text": each.text} for each in actions.notes if each.action == name]
            named.append({**self._with_its_lines(item), "notes": notes})
        return {"heading": actions.heading, "named": named, "omitted": actions.omitted}

    def verify(self, question: Question) -> Json:
        """Verifies the `property`, which is a label or a formula; or without one, that there is no deadlock."""
        text, warnings = question.get("property", str, ""), list[str]()
        agenda = verify.Agenda(verify.chosen_properties(self._scenario, text) if text else [verify.NO_DEADLOCK])
        options = replace(self._options, loop=question.get("loop", bool, False))
        list(verify.verify(self._scenario, options, Monitor(warn=warnings.append), agenda, with_goal=False))
        verification = agenda.verification()
        warnings[:0] = warnings_of(self._scenario, verification, options, with_goal=False)
        findings = [
            {
                "label": finding.label,
                "verdict": finding.verdict,
                "reason": verifications.with_controls(finding.reason),
                "run": run_json(run) if (run := finding.counterexample or finding.example) else None,
                "stuckRun": finding.stuck_run and run_json(finding.stuck_run),
            }
            for finding in verification.properties
        ]
        return {
            "findings": findings,
            "scope": verifications.scope(self._scenario, options.loop, is_deadlock=not text),
            "warnings": list(map(verifications.with_controls, warnings)),
        }
