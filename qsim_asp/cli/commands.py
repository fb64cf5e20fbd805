"""The commands. Each reads its input, asks one question of the analysis, and writes the answer."""

import shlex
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ..analysis import asking, counting, deciding, envisioning, explaining, solving
from ..calculi import catalogue
from ..calculi.writer import to_yaml
from ..compiler.problem import expand
from ..compiler.slips import slips
from ..language.networks import read_networks
from ..language.reader import load
from ..language.scenario import Scenario
from ..render import answers, envisionments, listings, tables
from ..render.story import plural
from ..semantics import checker
from ..semantics.simulation import Result, Simulation
from ..semantics.stored import read_simulations
from ..solver.options import Options
from ..sources import shipped
from ..sources.errors import ScenarioError, printable, suggest
from ..sources.limits import RESULT_SIZE
from ..sources.text import from_file
from .session import Session, Status

SOLVE_FORMATS = (*listings.FORMATS, "svg", "html")

Answer = TypeVar(
    "Answer", solving.Possibilities, counting.Count, asking.Answer, explaining.Explanation, envisioning.Envisionment
)


def solve(session: Session) -> Status:
    arguments, output = session.arguments, session.output
    if arguments.possible:
        tabular = ("text", "json", "csv")
        return _status(_answer(session, solving.Possibilities, solving.possible, answers.possible, tabular).verdict)
    scenario, options = session.scenario(), session.options()
    form = session.begin(*SOLVE_FORMATS)
    formats = listings.FORMATS
    if form not in formats:
        from ..render import pictures  # The drawing code is large, and most runs can do without it.

        formats = pictures.FORMATS
    listing = formats[form](scenario, options, arguments.n != 1)
    steps = None

    def receive(simulation: Simulation) -> None:
        nonlocal steps
        listing.prepare(simulation)
        with output.lock:
            steps = simulation.steps
            output.write(listing.add(simulation))
        session.monitor.activity = f"listing: {listing.count:,} so far"

    output.if_stopped = lambda reason: listing.finish(Result(scenario.name, "stopped", steps, False, reason=reason))
    wanted = min(arguments.n or listing.most, listing.most) if listing.most else arguments.n
    result = solving.solve(scenario, options, wanted, receive)
    if wanted != arguments.n and result.verdict == "found" and not result.complete:
        session.note(f"the {form} format holds at most {wanted} simulations, and there are more")
    with output.lock:
        output.finish(listing.finish(result))
    if result.reason and (form != "text" or arguments.output or listing.count):
        session.tell(listings.no_simulation(scenario.name, result.verdict, result.reason).rstrip())
    if result.verdict in ("none", "impossible"):
        session.note(f"to see which constraints conflict, run: {_explain_command(arguments.scenario, options)}")
    return _status(result.verdict)


def _explain_command(scenario: str, options: Options) -> str:
    words = ["qsim-asp", "explain", scenario, *["--loop"] * options.loop, *["--no-repeats"] * options.no_repeats]
    if options.steps is not None:
        words += ["--steps", str(options.steps)]
    elif options.max_steps != Options.max_steps:
        words += ["--max-steps", str(options.max_steps)]
    return printable(shlex.join(words))


def _status(verdict: str) -> Status:
    return {"found": Status.YES, "stopped": Status.STOPPED}.get(verdict, Status.NO)


def _answer(
    session: Session,
    kind: type[Answer],
    find: Callable[[Scenario, Options], Answer],
    write: Callable[[Scenario, Options, Answer, str], str],
    formats: tuple[str, ...] = ("text", "json"),
) -> Answer:
    scenario, options = session.scenario(), session.options()
    form = session.begin(*formats)
    session.output.if_stopped = lambda reason: write(scenario, options, kind("stopped", reason=reason), form)
    answer = find(scenario, options)
    session.output.finish(write(scenario, options, answer, form))
    return answer


def count(session: Session) -> Status:
    def find(scenario: Scenario, options: Options) -> counting.Count:
        if not counting.has_counter():
            session.note(counting.FASTER)
        return counting.count(scenario, options)

    return _status(_answer(session, counting.Count, find, answers.count).verdict)


def ask(session: Session) -> Status:
    answer = _answer(session, asking.Answer, partial(asking.ask, text=session.arguments.formula), answers.ask)
    return Status.YES if answer.holds == "all" else Status.NO


def explain(session: Session) -> Status:
    _answer(
        session, explaining.Explanation, partial(explaining.explain, why_not=session.arguments.why_not), answers.explain
    )
    return Status.YES


def envision(session: Session) -> Status:
    formats = ("text", "json", "dot", "facts")
    return _status(
        _answer(session, envisioning.Envisionment, envisioning.envision, envisionments.envision, formats).verdict
    )


def check(session: Session) -> Status:
    arguments = session.arguments
    if arguments.scenario == arguments.result == "-":
        raise ScenarioError("only one of the scenario and the result can come from standard input")
    scenario = session.scenario()
    for slip in slips(expand(scenario, loop=arguments.loop)):
        session.tell(slip)
    session.begin("text")
    name = printable(scenario.name)
    if arguments.result is None:
        parts = f"{plural(len(scenario.objects), 'object')} and {plural(len(scenario.constraints), 'constraint')}"
        session.output.finish(f"{name}: valid, with {parts}.\n")
        return Status.YES
    source = from_file(arguments.result, RESULT_SIZE)
    for warning in source.warnings:
        session.tell(warning)
    total = failed = 0
    for total, simulation in enumerate(read_simulations(source, scenario.signature), 1):
        session.monitor.activity = f"checking simulation {total:,}"
        if violation := checker.check(scenario, simulation):
            failed += 1
            session.output.write(printable(f"simulation {total}, {violation}") + "\n")
    summary = (
        f"{failed:,} of {plural(total, 'simulation')} failed" if failed else f"{plural(total, 'simulation')} verified"
    )
    session.output.finish(f"{name}: {summary if total else 'the result holds no simulation'}.\n")
    return Status.NO if failed or not total else Status.YES


def network(session: Session) -> Status:
    arguments, options = session.arguments, session.options()
    calculus, warnings = catalogue.find(arguments.calculus)
    source = from_file(arguments.file)
    for warning in (*warnings, *source.warnings):
        session.tell(warning)
    networks = read_networks(source, calculus)
    form = session.begin("text", "json")
    decisions: list[deciding.Decision] = []
    session.output.if_stopped = lambda reason: answers.networks(decisions, arguments.stage, reason, form)
    decisions += (deciding.decide(each, options) for each in networks)
    session.output.finish(answers.networks(decisions, arguments.stage, "", form))
    return Status.YES


def calculus(session: Session) -> Status:
    if session.arguments.calculus is None:
        session.begin("text")
        known = map(catalogue.built_in, catalogue.BUILT_IN)
        session.output.finish(
            answers.table([[c.name, plural(len(c.relations), "relation"), c.description] for c in known])
        )
        return Status.YES
    found, warnings = catalogue.find(session.arguments.calculus)
    for warning in warnings:
        session.tell(warning)
    form = session.begin("text", "yaml", "svg")
    if form == "svg":
        from ..render.pictures import neighbourhood

        session.output.finish(neighbourhood(found))
    else:
        session.output.finish(to_yaml(found) if form == "yaml" else tables.describe(found))
    return Status.YES


def examples(session: Session) -> Status:
    paths = shipped.scenarios()
    name = session.arguments.name
    if name is not None and name.casefold() not in paths:
        raise ScenarioError(f"no shipped scenario is called '{name}'", hint=suggest(name, paths, "scenarios"))
    if name is not None:
        session.begin("yaml")
        session.output.finish(from_file(paths[name.casefold()]).text)
        return Status.YES
    session.begin("text")
    scenarios = {key: load(path) for key, path in paths.items()}
    rows = [
        [key, ", ".join(a.calculus.name for a in s.signature.arrays), s.description] for key, s in scenarios.items()
    ]
    session.output.finish(answers.table(rows))
    return Status.YES
