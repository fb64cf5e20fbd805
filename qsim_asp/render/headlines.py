"""The sentences that open and close an answer."""

from ..diagnostics.errors import plural, printable
from ..language.scenario import Scenario
from ..semantics.simulation import Result
from ..solver.options import Options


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
