"""The answer of `verify`."""

from collections.abc import Iterator
from dataclasses import replace

from ..analysis.verify import Finding, Verification
from ..diagnostics.errors import plural, printable, report
from ..diagnostics.monitor import Monitor
from ..language.scenario import Scenario, Section
from ..semantics.simulation import Result, format_for
from ..solver.options import Options
from .answers import simulation_json
from .data_formats import parameters_json
from .headlines import as_lines, given, listed, rules_of
from .listings import Listing
from .quoting import json_document
from .results import listing_kind
from .story import frame_marks, story


def as_json(scenario: Scenario, verification: Verification, options: Options, with_goal: bool) -> str:
    findings = [
        vars(finding)
        | {key: simulation_json(getattr(finding, key)) for key in ("counterexample", "example", "stuck_run")}
        for finding in with_restrictions(scenario, options, verification).properties
    ]
    return json_document(
        format_for(scenario.signature),
        scenario=scenario.name,
        **parameters_json(scenario),
        loop=options.loop,
        with_goal=with_goal,
        properties=findings,
        **({"warnings": texts} if (texts := warnings(scenario, verification, options, with_goal)) else {}),
    )


def with_restrictions(scenario: Scenario, options: Options, verification: Verification) -> Verification:
    """Returns the verification with the restrictions named in each negative finding that has no counterexample.

    Text does not need this, since its opening line names them.
    """
    findings = (
        finding
        if finding.verdict == "proved" or finding.counterexample
        else replace(finding, reason=given(scenario, options, finding.reason))
        for finding in verification.properties
    )
    return replace(verification, properties=tuple(findings))


def warnings(scenario: Scenario, verification: Verification, options: Options, with_goal: bool) -> list[str]:
    """Returns a warning for each run that gets stuck and contradicts a verdict, and each action that a range stops."""
    return [*_of_stuck_runs(scenario, verification, options, with_goal), *_of_overflows(scenario, verification)]


def _of_stuck_runs(scenario: Scenario, verification: Verification, options: Options, with_goal: bool) -> Iterator[str]:
    demands = ["the fairness"] if any(each.section is Section.FAIRNESS for each in scenario.constraints) else []
    demands += ["the goal and the trajectory"] if with_goal and scenario.has_a_goal() else []
    demands += rules_of(options)
    fate = f"gets stuck, or cannot go on for ever under {listed(demands)}," if demands else "gets stuck"
    for finding in verification.properties:
        if finding.stuck_run:
            verb = "breaks" if finding.verdict == "proved" else "satisfies"
            message = f"a run that {fate} {verb} '{finding.label}' in {plural(finding.stuck_run.steps, 'step')}"
            yield report("warning", message, hint="such a run counts only without --loop")


def _of_overflows(scenario: Scenario, verification: Verification) -> Iterator[str]:
    places = {action.name: action.places[0] for action in scenario.actions}
    hint = "the verdicts leave such steps out; widen the range, or say with a guard under 'when' that this is meant"
    for overflow in verification.overflows:
        if overflow.stage is None:
            message = f"a range may stop {overflow.action} where its guard does not; that could not be decided"
        else:
            message = (
                f"a range stops {overflow.action} where its guard does not: at stage {overflow.stage}, {overflow.cause}"
            )
        yield report("warning", message, places[overflow.action], hint)


def scope(scenario: Scenario, options: Options, with_goal: bool) -> str:
    """Returns the opening line, which says what the verdicts cover."""
    covered = (
        "every simulation that never ends (a run that gets stuck is none)"
        if options.loop
        else "every simulation, of any length"
    )
    if scenario.recording:
        covered = f"every explanation of {printable(scenario.recording.name)}, of any length"
    limits = {
        " that repeats no stage": options.no_repeats,
        ", under its fairness": options.loop and any(c.section is Section.FAIRNESS for c in scenario.constraints),
        ", under your own rules": options.has_own_rules,
        ", with the goal and the trajectory set aside (--with-goal keeps them)": (
            not with_goal and scenario.without_goal() != scenario
        ),
    }
    caveats = "".join(words for words, is_so in limits.items() if is_so)
    return f"{printable(scenario.name)}: verifying over {covered}{caveats}.\n"


def verdict(finding: Finding) -> str:
    reason = finding.reason[0].upper() + finding.reason[1:]
    return f"\n{finding.verdict}: {printable(finding.label)}\n{as_lines(reason)}"


def told(scenario: Scenario, finding: Finding) -> str:
    """Returns the verdict as text, with its counterexample or example."""
    if (simulation := finding.counterexample or finding.example) is None:
        return verdict(finding)
    marks = frame_marks(simulation, scenario)
    return f"{verdict(finding)}\n{story(simulation, scenario.fixed_objects(), marks=marks)}"


def counterexample(
    scenario: Scenario, verification: Verification, options: Options, monitor: Monitor, form: str
) -> str:
    """Returns the first counterexample, or else the first example, in a format of `solve`."""
    listing: Listing = listing_kind(form)(scenario, options, monitor, several=False)
    for finding in sorted(verification.properties, key=lambda finding: finding.counterexample is None):
        if simulation := finding.counterexample or finding.example:
            listing.noun = f"{'example of' if finding.example else 'counterexample to'} '{printable(finding.label)}'"
            return listing.add(simulation) + listing.finish(Result(scenario.name, "found", simulation.steps, False))
    reason = f"no counterexample was found, and the verdict is '{verification.verdict}'"
    return listing.finish(Result(scenario.name, "none", None, False, reason=reason))
