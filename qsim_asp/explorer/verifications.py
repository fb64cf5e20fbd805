"""Words a verification for the page, which has controls where the command line has options."""

import re

from ..language.scenario import Scenario, Section

_CONTROLS = {
    "under --loop": "with “Runs that never end” ticked",
    "without --loop": "with “Runs that never end” unticked",
    "--loop": "the box “Runs that never end”",
    "--deadlock": "“no deadlock”",
    "--max-steps": "the option --max-steps of 'explore'",
    "'explain'": "the command 'explain'",
}
_MENTION = re.compile("|".join(map(re.escape, _CONTROLS)))


def with_controls(message: str) -> str:
    """Returns a message of `verify`, with the page's control in place of each option."""
    return _MENTION.sub(lambda found: _CONTROLS[found[0]], message)


def scope(scenario: Scenario, loop: bool, is_deadlock: bool) -> str:
    """Returns sentences that say which runs a verdict covers."""
    if is_deadlock:
        return "This covers every run, of any length, whether or not “Runs that never end” is ticked."
    if loop:
        is_fair = any(constraint.section is Section.FAIRNESS for constraint in scenario.constraints)
        covered = f"only the runs that never end{', under the fairness' if is_fair else ''}"
        others = "A run that gets stuck does not count: untick “Runs that never end” to cover it."
    else:
        covered, others = "every finite run, of any length", "Tick “Runs that never end” to ask about those."
    aside = ", whether or not a run reaches the goal" if scenario.has_a_goal() else ""
    return f"This covers {covered}{aside}. {others}"
