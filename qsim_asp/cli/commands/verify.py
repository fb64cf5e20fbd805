"""`verify`: whether properties hold in every simulation."""

from argparse import ArgumentParser

from ...analysis import verifying
from ...analysis.verifying import Finding, Verification
from ...language.scenario import Constraint
from ...render import results, verifications
from .. import options as shared
from ..session import Session, Status

_STATUS = {"proved": Status.YES, "refuted": Status.NO, "vacuous": Status.NO, "unknown": Status.STOPPED}


def declare(parser: ArgumentParser) -> None:
    parser.set_defaults(command=run)
    shared.add_scenario(parser)
    text = "evaluated at stage 0; or the label of a property. By default, all of the scenario's properties"
    parser.add_argument("formula", metavar="FORMULA", nargs="?", help=text)
    parser.add_argument("--with-goal", action="store_true", help="keep the goal and the trajectory")
    shared.add_search(parser, of_one_length=False)
    shared.add_output(parser, *results.FORMATS)


def run(session: Session) -> Status:
    output, monitor, with_goal = session.output, session.monitor, session.arguments.with_goal
    scenario, options = session.unread_scenario(), session.options()
    form = session.begin(*results.FORMATS)
    properties: list[Constraint] = []
    findings: list[Finding] = []

    def ending(verification: Verification) -> str:
        """What has not been written yet."""
        if form == "json":
            return verifications.as_json(scenario, verification, options, with_goal)
        if form == "text":
            return "".join(map(verifications.verdict, verification.properties[len(findings) :]))
        return drawn

    drawn = ""
    output.if_stopped = lambda reason: ending(verifying.cut_short(properties, findings, reason))
    scenario = session.scenario()
    properties += verifying.chosen_properties(scenario, session.arguments.formula)
    say = output.write if form == "text" else lambda text: session.tell(text.rstrip())
    if form != "json":
        say(verifications.scope(scenario, options, with_goal))
    for finding in verifying.verify(scenario, options, monitor, properties, with_goal):
        if form not in ("text", "json") and finding.counterexample:
            if drawn:
                session.note(f"the {form} format holds the first counterexample only; give a label to choose another")
            drawn = drawn or verifications.counterexample(scenario, Verification((finding,)), options, monitor, form)
        with output.lock:
            findings.append(finding)
            output.has_findings = True
            if _STATUS[finding.verdict] is Status.NO:
                session.status_if_stopped = Status.NO
            if form != "json":
                say(verifications.told(scenario, finding) if form == "text" else verifications.verdict(finding))
    verification = Verification(tuple(findings))
    if form not in ("text", "json"):
        drawn = drawn or verifications.counterexample(scenario, verification, options, monitor, form)
    output.finish(ending(verification))
    return _STATUS[verification.verdict]
