"""The answers of `count`, `ask`, `explain`, `solve --possible` and `network`, as text and as JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict

from ..analysis import count as counting
from ..analysis.ask import Answer
from ..analysis.check import Conformance
from ..analysis.count import Count
from ..analysis.explain import ConflictItem, Explanation
from ..analysis.network import Decision
from ..analysis.solve import Possibilities
from ..diagnostics.errors import plural, printable
from ..language.scenario import Scenario, Section, line_in
from ..semantics.simulation import Simulation, format_for
from ..solver.options import Lengths, Options
from . import action_notes
from .columns import labelled, table, wrapped
from .headlines import as_lines, headline, length, listed, no_simulation, noun_for, rules_of
from .quoting import NO_VALUE, csv_row, json_document
from .story import frame_marks, story


def _verdict_json(scenario: Scenario, answer: Count | Answer | Explanation | Possibilities, **fields: object) -> str:
    version = format_for(scenario.signature) if isinstance(answer, Answer | Possibilities) else 1  # These hold stages.
    return json_document(
        version, scenario=scenario.name, verdict=answer.verdict, steps=answer.steps, **fields, reason=answer.reason
    )


def _these(scenario: Scenario, options: Options, noun: str, steps: int) -> str:
    """Returns words for the simulations that an answer covers, such as "shortest simulations of 3 steps (4 stages)"."""
    noun = noun.replace("simulation", noun_for(scenario))
    given = ", with the given beginning" if scenario.beginning else ""
    if rules := rules_of(options):
        given += f", under {listed(rules)}"
    if options.lengths:
        return f"{noun} of {options.lengths}{given}"
    kind = f"looping {noun}" if options.loop else noun
    return f"{'shortest ' if options.steps is None else ''}{kind} of {length(steps, options.loop)}{given}"


def count(scenario: Scenario, options: Options, answer: Count, form: str) -> str:
    """Returns the answer of `count` as text or as JSON."""
    digits, by_length = counting.digits, answer.by_length
    if form == "json":
        fields: dict[str, object] = {"count": digits(answer.count)}
        if by_length is not None:
            fields["by_length"] = {str(steps): digits(number) for steps, number in by_length.items()}
        if options.where is not None:
            fields["of"] = digits(answer.of)
        return _verdict_json(scenario, answer, **fields)

    def in_words(number: int | float | None) -> str | None:
        return "infinitely many" if number == math.inf else digits(number)

    if answer.steps is None:
        whole = f"; without it, the count is {digits(answer.of)}" if answer.of else ""
        return no_simulation(scenario.name, answer.verdict, answer.reason + whole)
    total = answer.count if answer.of is None else answer.of
    noun = _these(scenario, options, "simulation" if total == 1 else "simulations", answer.steps)
    if options.stories:
        noun = f"{'story' if total == 1 else 'stories'} in the {_these(scenario, options, 'simulations', answer.steps)}"
    if options.fewest_changes:
        noun += " with the fewest changes for their length" if options.lengths else " with the fewest changes"
    if options.project:
        are_pairs = not options.projection(scenario).signature.variables
        noun += ", told apart by the projected pairs" if are_pairs else ", told apart by the projection"
    text = f"{printable(scenario.name)}: {in_words(total)} {noun}.\n"
    if options.where is not None:
        part, formula, is_one = in_words(answer.count), printable(" ".join(options.where.split())), answer.count == 1
        if options.fewest_changes:  # These may have more changes than the others, and so are not among them.
            text += f"Of those that satisfy {formula}, {part} {'has' if is_one else 'have'} the fewest changes.\n"
        else:
            text += f"Of these, {part} {'satisfies' if is_one else 'satisfy'} {formula}.\n"
    if by_length:
        rows = [[str(steps), str(digits(number))] for steps, number in by_length.items() if number]
        text += f"\n{table([['steps', 'count'], *rows])}"
    if answer.cycle:
        text += "\nA simulation can go round this cycle any number of times, and still end:\n\n"
        text += story(answer.cycle, scenario.fixed_objects()).replace(", and round again for ever", "")
    return text


def simulation_json(simulation: Simulation | None) -> object:
    if simulation is None:
        return None
    extras = {"loop_to": simulation.loop_to, "frames": simulation.frames, "actions": simulation.actions}
    stages = [stage.as_dict() for stage in simulation.stages]
    return {"stages": stages} | {key: value for key, value in extras.items() if value is not None}


def ask(scenario: Scenario, options: Options, answer: Answer, form: str) -> str:
    shown = {"example": answer.example, "counterexample": answer.counterexample}
    if form == "json":
        return _verdict_json(scenario, answer, holds=answer.holds, **{k: simulation_json(s) for k, s in shown.items()})
    if answer.steps is None:
        return no_simulation(scenario.name, answer.verdict, answer.reason)
    simulations = _these(scenario, options, "simulations", answer.steps)
    fixed = scenario.fixed_objects()
    stories = (
        f"\n{title.capitalize()}\n{story(each, fixed, marks=frame_marks(each, scenario))}"
        for title, each in shown.items()
        if each
    )
    longer = "A longer explanation may differ; 'verify' covers them all.\n" if scenario.recording else ""
    longer = "" if options.lengths == Lengths() else longer
    head = f"{printable(scenario.name)}: the formula holds in {answer.holds} of the {simulations}.\n"
    return "".join([head, longer, *stories])


def _culprit_json(item: ConflictItem) -> object:
    return {key: value for key, value in vars(item).items() if key != "file" or value is not None}


def explain(scenario: Scenario, options: Options, answer: Explanation, form: str) -> str:
    if form == "json":
        actions = {"actions": asdict(answer.actions)} if answer.actions else {}
        return _verdict_json(scenario, answer, conflict=list(map(_culprit_json, answer.conflict)), **actions)
    if answer.verdict == "found" and answer.steps is not None:
        what = "a simulation satisfies the formula" if answer.about_formula else "a simulation exists"
        if answer.about_formula and scenario.beginning:
            what = "such a step is possible, and leads to the goal"
        return f"{printable(scenario.name)}: nothing to explain: {what}, with {length(answer.steps, options.loop)}.\n"
    head = no_simulation(scenario.name, "none" if answer.about_formula else answer.verdict, answer.reason)
    if answer.verdict == "stopped":
        return head
    if not answer.conflict:
        others = "the recording, the calculus" if scenario.recording else "the calculus"
        if scenario.beginning:
            effects = "what each action sets and moves, " if scenario.actions else ""
            others = f"the given stages, {'the formula, ' if answer.about_formula else ''}{effects}{others}"
        return f"{head}\nNo constraint is to blame: {others}, the options and any rules of yours rule it out.\n"
    claim = "given your own rules, " if options.has_own_rules else ""
    if answer.conflict[1:]:
        claim += "these constraints conflict with it" if answer.about_formula else "these constraints conflict"
        claim += ", and without any one of them the rest do not"
    else:
        claim += f"this {'law' if answer.conflict[0].section == 'law' else 'constraint'} alone is to blame"
    return f"{head}\n{claim.capitalize()}:\n\n{_culprits(answer.conflict)}{action_notes.as_text(answer.actions)}"


def _culprits(conflict: Sequence[ConflictItem]) -> str:
    return table([[f"  {_origin(c)}", c.section, printable(c.label)] for c in conflict])


def _origin(item: ConflictItem) -> str:
    if item.line:
        return printable(line_in(item.line, item.file))
    return "--where" if item.section == Section.TRAJECTORY else "built in"


def conformance(scenario: Scenario, answer: Conformance) -> str:
    assert scenario.recording is not None
    name, labels = printable(scenario.name), scenario.recording.labels
    if answer.steps is not None:
        aside = ", with the goal and the trajectory set aside" if scenario.without_goal() != scenario else ""
        return (
            f"{name}: the {plural(len(labels), 'frame')} can be explained, in {plural(answer.steps, 'step')}{aside}.\n"
        )
    claim = "cannot be reached" if answer.verdict == "impossible" else "is not reached within the bound"
    head = f"{name}: frame {printable(str(answer.frame))} {claim}: {as_lines(answer.reason)}"
    if not answer.conflict:
        return f"{head}\nNo constraint is to blame: the recording breaks the laws of the calculus, or of presence.\n"
    return f"{head}\nAt fault:\n\n{_culprits(answer.conflict)}"


def possible(scenario: Scenario, options: Options, answer: Possibilities, form: str) -> str:
    if form == "json":
        stages = [
            dict(zip(answer.relations, cells, strict=True)) for cells in zip(*answer.relations.values(), strict=True)
        ]
        return _verdict_json(scenario, answer, possible=stages)
    if form == "csv":
        rows: list[Sequence[str | None]] = [["pair", "stage", "relations"]]
        rows += [
            [key, str(stage), " ".join(name or NO_VALUE for name in names) if any(names) else None]
            for key, cells in answer.table
            for stage, names in enumerate(cells)
        ]
        return "".join(csv_row(row) + "\n" for row in rows)
    if answer.steps is None:
        return no_simulation(scenario.name, answer.verdict, answer.reason)
    subject, values = ("key", "values") if scenario.signature.variables else ("pair", "relations")
    lines = [[subject, "stages", f"possible {values}"]]
    for key, cells in answer.table:
        starts = [stage for stage, names in enumerate(cells) if not stage or names != cells[stage - 1]]
        for start, end in zip(starts, [*starts[1:], len(cells)], strict=True):
            span = f"{start}-{end - 1}" if end - start > 1 else str(start)
            words = [name or "absent" for name in cells[start]]
            listed = ", ".join(words) if len(words) > 1 else f"{words[0]} (forced)"
            lines.append(["" if start else key, span, listed])
    return f"{headline(scenario, options, answer.steps)}.\n\n{table(lines)}"


def networks(decisions: Sequence[Decision], reason: str, form: str) -> str:
    if form == "json":
        items = [
            {"name": d.name, "consistent": d.consistent} | ({"stage": d.stage.as_dict()} if d.stage is not None else {})
            for d in decisions
        ]
        return json_document(networks=items, reason=reason)
    lines = []
    for decision in decisions:
        lines.append(f"{printable(decision.name)}: {'consistent' if decision.consistent else 'inconsistent'}")
        if decision.stage:
            lines += labelled("", wrapped(f"{key} = {name}" for key, name in decision.stage.as_dict().items()))
    if reason:
        lines.append(f"Stopped after {plural(len(decisions), 'network')}: {reason}.")
    return "\n".join(lines) + "\n"
