"""`envision`: the graph of the reachable stages."""

from argparse import ArgumentParser

from ...analysis import envision
from ...render import envisionments
from .. import options as shared
from ..session import Session, Status

_FORMATS = ("text", "json", "dot", "facts")


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    shared.add_projection(parser)
    shared.add_method(parser)
    shared.add_pruning(parser)
    shared.add_statistics(parser)
    parser.add_argument("--trace", action="store_true", help="show which algorithms take turns, and which one answers")
    shared.add_output(parser, *_FORMATS)


def run(session: Session) -> Status:
    return Status.of(session.answer(envision.Envisionment, envision.envision, envisionments.envision, _FORMATS).verdict)
