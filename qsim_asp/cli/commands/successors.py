"""The command `successors`, which lists the stages that can come next."""

from argparse import ArgumentParser

from ...analysis.successors import Stepper
from ...language.reader import parse_formula
from ...render.successors import SuccessorListing
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    shared.add_beginning(parser)
    parser.add_argument("-n", type=shared.whole, default=0, metavar="N", help="list at most N; the default 0 means all")
    text = "only the steps that satisfy this, read at the last stage given; 'next ...' speaks of the step"
    parser.add_argument("--where", metavar="FORMULA", help=text)
    shared.add_projection(parser)
    text = "how far to look for a way to go on from a stage (default 200)"
    parser.add_argument("--max-steps", type=shared.whole, metavar="N", help=text)
    shared.add_observations(parser)
    shared.add_program(parser, with_loop=False)
    shared.add_engine(parser)
    parser.add_argument("--trace", action="store_true", help="show the method and the solver calls")
    shared.add_output(parser, "text", "json")


def run(session: Session) -> Status:
    output, options = session.output, session.options()
    listing = SuccessorListing(session.unread_scenario(), options, session.begin("text", "json"))
    output.if_stopped = lambda reason: listing.finish(False, reason)
    scenario = listing.scenario = session.scenario()
    stages = listing.stages = session.stages
    where = None if options.where is None else parse_formula(options.where, scenario)
    stepper, is_all = Stepper(scenario, options, session.monitor), True
    for successor in stepper.successors(stages, where):
        if listing.count == session.arguments.n > 0:
            is_all = False
            break
        with output.lock:
            output.has_findings = True
            output.write(listing.add(successor))
        if output.reader_left:
            raise BrokenPipeError
        session.monitor.activity = f"listing: {listing.count:,} so far"
    output.finish(listing.finish(is_all and stepper.is_certain))
    if listing.count == 0 and stages:
        session.suggest_explain(why_not=options.where or "next true")
    return Status.YES if listing.count else Status.NO
