"""`solve`: shortest simulations, as they are found."""

from argparse import ArgumentParser
from dataclasses import replace

from ...analysis import solve
from ...diagnostics.errors import ScenarioError, plural
from ...render import results
from ...render.headlines import no_simulation, with_restrictions
from ...semantics.simulation import Result, Simulation
from ...solver.options import Options
from .. import options as shared
from ..session import Session, Status

_MANY = 1000


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    how_many = parser.add_mutually_exclusive_group()
    text = "print up to N simulations; 0 means all. The default is 1, and all with --stories"
    how_many.add_argument("-n", type=shared.whole, metavar="N", help=text)
    how_many.add_argument("--all", dest="n", action="store_const", const=0, help="print all, as they are found")
    how_many.add_argument("--cover", action="store_true", help="print a few that together show every change")
    text = "print N different ones, each as likely as any other"
    how_many.add_argument("--sample", type=shared.whole, metavar="N", help=text)
    how_many.add_argument(
        "--possible", action="store_true", help="print the values that each pair or variable can have at each stage"
    )
    parser.add_argument("--seed", type=shared.whole, metavar="S", help="for --sample (default 0)")
    shared.add_selection(parser)
    shared.add_search(parser)
    shared.add_output(parser, *results.FORMATS)


def run(session: Session) -> Status:
    arguments, output = session.arguments, session.output
    if arguments.seed is not None and arguments.sample is None:
        raise ScenarioError("--seed chooses a sample", hint="add --sample N")
    if arguments.possible:
        from ...render import answers

        tabular = ("text", "json", "csv")
        return session.conclude(session.answer(solve.Possibilities, solve.possible, answers.possible, tabular).verdict)
    scenario, options = session.unread_scenario(), session.options()
    form = session.begin(*results.FORMATS)
    usual = 0 if options.stories or options.cover else 1
    n = (options.sample or usual) if arguments.n is None else arguments.n
    listing, steps = results.listing_kind(form)(scenario, options, session.monitor, n != 1), None

    def stopped(reason: str) -> str:
        if n == 0 and listing.count >= _MANY and output.is_terminal():
            _suggest_fewer(session, options)
        return listing.finish(Result(scenario.name, "stopped", steps, False, reason=reason))

    output.if_stopped = stopped
    scenario = listing.scenario = session.scenario()

    def receive(simulation: Simulation) -> None:
        nonlocal steps
        listing.prepare(simulation)
        with output.lock:
            steps = simulation.steps
            output.has_findings = True
            output.write(listing.add(simulation))
        if output.reader_left:
            raise BrokenPipeError
        session.monitor.activity = f"listing: {listing.count:,} so far"

    wanted = min(n or listing.most, listing.most) if listing.most else n
    if options.sample:
        options = replace(options, sample=wanted)  # The first few of a larger sample would favour the shorter.
    result = with_restrictions(scenario, options, solve.solve(scenario, options, session.monitor, wanted, receive))
    if wanted != n and result.verdict == "found" and not result.complete and result.cover is None:
        session.note(f"the {form} format holds at most {plural(wanted, 'simulation')}, and there are more")
    with output.lock:
        output.finish(listing.finish(result))
    if result.reason and (form != "text" or arguments.output):
        session.log(no_simulation(scenario.name, result.verdict, result.reason).rstrip())
    return session.conclude(result.verdict)


def _suggest_fewer(session: Session, options: Options) -> None:
    """Says how to get an overview, once the user has stopped a listing of very many simulations."""
    ways = ["'count' says how many there are", "--project A,B tells them apart by one pair"]
    if not (options.stories or options.loop):
        ways.append("--stories ignores their pauses")
    ways.append("--cover gives a few that show every change")
    session.note("\n  ".join(["a listing of all may run for ever", *ways]))
