"""Words the sentences that open and close an answer.

A negative answer names what has restricted the simulations beyond the scenario's file, so that it does not mislead.
"""

from dataclasses import replace
from typing import Any, TypeVar, cast

from ..diagnostics.errors import plural, printable
from ..language.scenario import Scenario
from ..semantics.simulation import Result
from ..solver.options import Options

Answer = TypeVar("Answer")


def length(steps: int, looping: bool = False) -> str:
    stages = steps if looping else steps + 1
    return f"{plural(steps, 'step')} ({plural(stages, 'stage')})"


def noun_for(scenario: Scenario) -> str:
    return "explanation" if scenario.recording else "simulation"


def headline(scenario: Scenario, options: Options, steps: int, noun: str = "simulation") -> str:
    noun = noun_for(scenario) if noun == "simulation" else noun
    kind = f"looping {noun}" if options.loop else noun
    condition = f", where {printable(' '.join(options.where.split()))}" if options.where else ""
    if scenario.beginning:
        condition = f", with the given {plural(len(scenario.beginning.stages), 'stage')} first{condition}"
    if options.lengths:
        first = "" if options.sample or options.stories else f"; the shortest has {length(steps)}"
        return f"{printable(scenario.name)}: {kind}s of {options.lengths}{condition}{first}"
    claim = f"a shortest {kind} has" if options.steps is None else f"{'an' if kind[0] == 'e' else 'a'} {kind} of"
    return f"{printable(scenario.name)}: {claim} {length(steps, options.loop)}{condition}"


def no_simulation(name: str, verdict: str, reason: str) -> str:
    preface = {"impossible": "impossible, at any length: ", "stopped": "stopped: "}.get(verdict, "")
    return f"{printable(name)}: {preface}{as_lines(reason)}"


def as_lines(reason: str) -> str:
    """A reason is a sentence without its full stop. Lines of evidence may follow it."""
    sentence, _, evidence = reason.partition("\n")
    return f"{sentence}.\n{evidence}\n" if evidence else f"{sentence}.\n"


def tally(shown: int, result: Result, options: Options | None = None) -> str:
    stories = options is not None and options.stories
    counted = plural(shown, "story", "stories") if stories else plural(shown, "simulation")
    if result.cover is not None:
        if not result.cover:
            return "No change can occur, so any one will do."
        changes = f"all {len(result.cover):,} changes" if result.cover[1:] else "the one change"
        return f"{counted} {'shows' if shown == 1 else 'show'} {changes} that can occur."
    if result.uniform is not None and not result.complete:
        how = "each was as likely as any other" if result.uniform else "not uniformly"
        return f"{counted}, drawn at random; {how}."
    ending = "; stopped early" if result.verdict == "stopped" else " in all" if result.complete else "; there are more"
    if options is not None and options.cover:
        ending += ", and the cover is not finished"
    return f"{counted}{ending}."


def restrictions(scenario: Scenario, options: Options) -> list[str]:
    """Returns a phrase for each restriction. The lengths and --where are not among them, since a reason names those."""
    phrases = []
    if scenario.beginning:
        phrases.append(f"the {plural(len(scenario.beginning.stages), 'stage')} of --after")
    if scenario.recording:
        phrases.append(f"the {plural(len(scenario.recording.frames), 'frame')} of {printable(scenario.recording.name)}")
    if options.loop:
        phrases.append("--loop")
    return phrases + rules_of(options)


def rules_of(options: Options) -> list[str]:
    """Returns a phrase for --no-repeats, and for each file of the user's own rules."""
    paths = dict.fromkeys(file.path for file in (*options.encodings.values(), *options.rules))
    own = [f"the rules of {printable(path)}" for path in paths]
    return ["--no-repeats", *own] if options.no_repeats else own


def listed(phrases: list[str]) -> str:
    """Returns the phrases as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def given(scenario: Scenario, options: Options, reason: str, *others: str) -> str:
    """Returns the reason for a negative answer, with the restrictions and any `others` in front."""
    phrases = [*restrictions(scenario, options), *others]
    return f"given {listed(phrases)}, {reason}" if phrases else reason


def with_restrictions(scenario: Scenario, options: Options, answer: Answer) -> Answer:
    """Returns the answer of a search. If it is negative, its `reason` now names the restrictions."""
    fields = cast(Any, answer)
    if fields.verdict in ("none", "impossible"):
        where = ["--where"] if options.where is not None and hasattr(answer, "conflict") else []  # That of `explain`.
        fields = replace(fields, reason=given(scenario, options, fields.reason, *where))
    elif getattr(answer, "holds", None) == "none" and restrictions(scenario, options):
        fields = replace(fields, reason=given(scenario, options, "no simulation that was asked about satisfies it"))
    return cast(Answer, fields)
