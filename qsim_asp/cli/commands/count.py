"""The command `count`, which gives the exact number of simulations."""

from argparse import ArgumentParser

from ...analysis import count
from ...render import answers
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    shared.add_selection(parser)
    shared.add_search(parser)
    shared.add_output(parser, "text", "json")


def run(session: Session) -> Status:
    return session.conclude(session.answer(count.Count, count.count, answers.count).verdict)
