"""`verify`: whether properties hold in every simulation."""

from argparse import ArgumentParser

from ...analysis import verify
from ...analysis.verify import Verification
from ...render import results, verifications
from .. import options as shared
from ..session import Session, Status

_STATUS = {"proved": Status.YES, "refuted": Status.NO, "vacuous": Status.NO, "unknown": Status.STOPPED}


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    text = "evaluated at stage 0; or the label of a property. By default, all of the scenario's properties"
    parser.add_argument("formula", metavar="FORMULA", nargs="?", help=text)
    parser.add_argument("--with-goal", action="store_true", help="keep the goal and the trajectory")
    parser.add_argument("--deadlock", action="store_true", help="also verify that no simulation gets stuck")
    shared.add_search(parser, of_one_length=False)
    shared.add_output(parser, *results.FORMATS)


def run(session: Session) -> Status:
    output, monitor, with_goal = session.output, session.monitor, session.arguments.with_goal
    scenario, options = session.unread_scenario(), session.options()
    form = session.begin(*results.FORMATS)
    agenda = verify.Agenda(())
    shown = 0  # The findings are shown in the order of the properties, whichever is decided first.
    drawn = ""

    def ending(verification: Verification) -> str:
        """Returns what has not been written yet, and prints the warnings."""
        for warning in verifications.warnings(scenario, verification, options, with_goal):
            session.log(warning)
        if form == "json":
            return verifications.as_json(scenario, verification, options, with_goal)
        if form == "text":
            return "".join(verifications.told(scenario, finding) for finding in verification.properties[shown:])
        for finding in verification.properties[shown:]:
            say(verifications.verdict(finding))
        return drawn

    say = output.write if form == "text" else lambda text: session.log(text.rstrip())
    output.if_stopped = lambda reason: ending(agenda.verification(reason))
    scenario = session.scenario()
    agenda.properties = verify.chosen_properties(scenario, session.arguments.formula, session.arguments.deadlock)
    if form != "json":
        say(verifications.scope(scenario, options, with_goal))
    is_drawing = form not in ("text", "json")
    for finding in verify.verify(scenario, options, monitor, agenda, with_goal):
        if is_drawing and (finding.counterexample or finding.example):
            drawn = verifications.counterexample(scenario, agenda.verification(), options, monitor, form)
        with output.lock:
            output.has_findings = True
            if _STATUS[finding.verdict] is Status.NO:
                session.status_if_stopped = Status.NO
            elif len(agenda.findings) == len(agenda.properties):  # What remains can only add warnings.
                session.status_if_stopped = _STATUS[agenda.verification().verdict]
            while form != "json" and (due := agenda.findings.get(shown)):
                say(verifications.verdict(due) if is_drawing else verifications.told(scenario, due))
                shown += 1
    verification = agenda.verification()
    if is_drawing:
        if sum(1 for finding in verification.properties if finding.counterexample) > 1:
            session.note(f"the {form} format holds the first counterexample only; give a label to choose another")
        drawn = drawn or verifications.counterexample(scenario, verification, options, monitor, form)
    output.finish(ending(verification))
    if any(finding.verdict == "vacuous" for finding in verification.properties):
        session.suggest_explain()
    return _STATUS[verification.verdict]
