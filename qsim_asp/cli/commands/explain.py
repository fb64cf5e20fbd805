"""`explain`: why there is no simulation."""

from argparse import ArgumentParser
from functools import partial

from ...analysis import explain
from ...render import answers
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    text = "explain why no shortest simulation satisfies this; with --after, why no next step does"
    parser.add_argument("--why-not", metavar="FORMULA", help=text)
    shared.add_condition(parser)
    shared.add_search(parser)
    shared.add_output(parser, "text", "json")


def run(session: Session) -> Status:
    session.answer(explain.Explanation, partial(explain.explain, why_not=session.arguments.why_not), answers.explain)
    return Status.YES
