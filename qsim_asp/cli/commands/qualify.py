"""`qualify`: turns the coordinates of tracks into relations."""

from argparse import ArgumentParser

from ...calculi import catalogue
from ...diagnostics.errors import ScenarioError
from ...recordings.qualify import qualified
from ...recordings.reading import tracks_in
from ...render.qualified_frames import Writer
from .. import options as shared
from ..session import Session, Status

_FORMATS = ("text", "csv", "json")


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="TRACKS", help="a row for each object in each frame; - for standard input")
    parser.add_argument("--calculus", metavar="C", required=True, help=", ".join(catalogue.BUILT_IN))
    parser.add_argument("--long", action="store_true", help="CSV with a row for each pair that is present in a frame")
    shared.add_reading(parser)
    shared.add_output(parser, *_FORMATS)


def run(session: Session) -> Status:
    arguments, output, settings = session.arguments, session.output, session.settings()
    form = session.begin(*(("csv", "text", "json") if arguments.long else _FORMATS))
    if arguments.long and form != "csv":
        raise ScenarioError(
            "--long is a form of CSV", hint=f"the {form} format has only the pairs that are present anyway"
        )
    calculus, _ = catalogue.find(arguments.calculus)  # Its warnings concern simulations, not observed frames.
    tracks = tracks_in(arguments.file, settings, session.monitor)
    session.log(*tracks.notes)
    writer = Writer(tracks, calculus, form, arguments.long)
    for number, piece in enumerate(writer.pieces(qualified(tracks, calculus, settings))):
        session.monitor.activity = f"qualifying frame {number:,} of {len(tracks.rows):,}"
        with output.lock:
            output.if_stopped = writer.ending
            if piece:
                output.write(piece)
        if output.reader_left:
            raise BrokenPipeError
    output.finish(writer.ending(""))
    return Status.YES
