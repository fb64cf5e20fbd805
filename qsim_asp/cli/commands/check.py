"""`check`: validates a scenario, and checks stored simulations or a recording against it."""

from argparse import ArgumentParser

from ...compiler.formulas.problem import expand
from ...compiler.lint.scenario import lint, lint_properties
from ...diagnostics.errors import plural, printable
from ...diagnostics.limits import RESULT_SIZE
from ...files.text import from_file
from ...language.scenario import Scenario
from ...render import action_notes
from ...semantics import checker
from ...semantics.stored import read_simulations
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    parser.add_argument(
        "result", metavar="RESULT", nargs="?", help="JSON or JSON Lines from solve; - for standard input"
    )
    parser.add_argument("--loop", action="store_true", help="leave out the warnings that concern a last stage")
    text = "set the goal and the trajectory aside, as for a counterexample of verify"
    parser.add_argument("--without-goal", action="store_true", help=text)
    shared.add_observations(parser)
    text = "for a recording: give up N steps beyond the fewest that its frames need (default 200)"
    parser.add_argument("--max-steps", type=shared.whole, metavar="N", help=text)
    shared.add_output(parser)


def run(session: Session) -> Status:
    arguments = session.arguments
    session.begin("text")
    scenario = session.scenario()
    if scenario.recording and arguments.result is None:
        return _check_the_recording(session, scenario)
    problem = expand(scenario, loop=arguments.loop)
    session.log(*lint(problem), *lint_properties(scenario, scenario.properties, arguments.loop))
    name = printable(scenario.name)
    if arguments.result is None:
        parts = plural(len(scenario.objects), "object")
        if variables := scenario.signature.variables:
            parts += f", {plural(len(variables), 'variable')}"
        if scenario.actions:
            parts += f", {plural(len(scenario.actions), 'action')}"
        written = [constraint for constraint in scenario.constraints if constraint.key != "actions"]
        parts += f" and {plural(len(written), 'constraint')}"
        session.output.finish(f"{name}: valid, with {parts}.\n")
        return Status.YES
    source = from_file(arguments.result, RESULT_SIZE)
    session.log(*source.warnings)
    scenario = scenario.without_goal() if arguments.without_goal else scenario
    total = failed = 0
    for total, simulation in enumerate(read_simulations(source, scenario, session.log), 1):
        session.monitor.activity = f"checking simulation {total:,}"
        if violation := checker.check_with_notes(scenario, simulation):
            failed += 1
            session.output.write(printable(f"simulation {total}, {violation}") + "\n")
            if violation.actions:
                session.output.write(action_notes.as_text(violation.actions) + "\n")
    summary = (
        f"{failed:,} of {plural(total, 'simulation')} failed" if failed else f"{plural(total, 'simulation')} verified"
    )
    session.output.finish(f"{name}: {summary if total else 'the result holds no simulation'}.\n")
    return Status.NO if failed or not total else Status.YES


def _check_the_recording(session: Session, scenario: Scenario) -> Status:
    from ...analysis.check import conformance  # Nothing else here needs the solver.
    from ...render import answers

    answer = conformance(scenario, session.options(), session.monitor)
    session.output.finish(answers.conformance(scenario, answer))
    return Status.of(answer.verdict)
