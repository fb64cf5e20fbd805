"""`network`: the consistency of static networks."""

from argparse import ArgumentParser

from ...analysis import network
from ...calculi import catalogue
from ...files.text import from_file
from ...language.networks import read_networks
from ...render import answers
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="networks in GQR's .csp format; - for standard input")
    parser.add_argument("--calculus", metavar="C", required=True, help="a built-in name, a YAML file or a GQR .spec")
    parser.add_argument("--stage", action="store_true", help="print a consistent stage for each network that has one")
    shared.add_engine(parser)
    shared.add_output(parser, "text", "json")


def run(session: Session) -> Status:
    arguments, options = session.arguments, session.options()
    form = session.begin("text", "json")
    decisions: list[network.Decision] = []
    session.output.if_stopped = lambda reason: answers.networks(decisions, reason, form)
    calculus, warnings = catalogue.find(arguments.calculus)
    source = from_file(arguments.file)
    session.log(*warnings, *source.warnings)
    for each in read_networks(source, calculus):
        decisions.append(network.decide(each, options, session.monitor, arguments.stage))
        session.output.has_findings = True
    session.output.finish(answers.networks(decisions, "", form))
    return Status.YES
