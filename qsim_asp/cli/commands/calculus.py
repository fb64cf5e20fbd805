"""`calculus`: the list of calculi, or one of them."""

from argparse import ArgumentParser

from ...calculi import catalogue
from ...calculi.writer import to_yaml
from ...diagnostics.errors import plural
from ...render import tables
from ...render.columns import table
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("calculus", metavar="C", nargs="?", help="a built-in name, a YAML file or a GQR .spec")
    shared.add_output(parser, "text", "yaml", "svg")


def run(session: Session) -> Status:
    if session.arguments.calculus is None:
        session.begin("text")
        known = map(catalogue.built_in, catalogue.BUILT_IN)
        session.output.finish(table([[c.name, plural(len(c.relations), "relation"), c.description] for c in known]))
        return Status.YES
    found, warnings = catalogue.find(session.arguments.calculus)
    session.log(*warnings)
    form = session.begin("text", "yaml", "svg")
    if form == "svg":
        from ...pictures.drawing.neighbourhoods import neighbourhood_svg

        session.output.finish(neighbourhood_svg(found))
    else:
        session.output.finish(to_yaml(found) if form == "yaml" else tables.describe(found))
    return Status.YES
