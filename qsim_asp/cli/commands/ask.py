"""`ask`: whether a formula holds in the shortest simulations."""

from argparse import ArgumentParser
from functools import partial

from ...analysis import ask
from ...render import answers
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    text = "evaluated at stage 0; may use the scenario's groups and definitions"
    parser.add_argument("formula", metavar="FORMULA", help=text)
    shared.add_search(parser)
    shared.add_output(parser, "text", "json")


def run(session: Session) -> Status:
    answer = session.answer(ask.Answer, partial(ask.ask, text=session.arguments.formula), answers.ask)
    if answer.holds is None:
        return session.conclude(answer.verdict)
    return Status.YES if answer.holds == "all" else Status.NO
