"""Names what has restricted the simulations beyond the scenario's file, so that a negative answer does not mislead."""

from dataclasses import replace
from typing import Any, TypeVar, cast

from ..diagnostics.errors import plural, printable
from ..language.scenario import Scenario
from ..solver.options import Options

Answer = TypeVar("Answer")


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
