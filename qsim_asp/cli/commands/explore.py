"""The command `explore`, which serves a page for stepping through a scenario."""

from argparse import ArgumentParser
from itertools import islice

from ...diagnostics.errors import Place, ScenarioError
from ...diagnostics.limits import RESULT_SIZE
from ...explorer.server import MOST_RUNS_TO_OPEN, Server
from ...files.text import from_file
from ...semantics.stored import read_simulations
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    text = "JSON or JSON Lines from solve or verify, or a saved run, to open; - for standard input"
    parser.add_argument("result", metavar="RESULT", nargs="?", help=text)
    parser.add_argument("--port", type=shared.whole, default=0, metavar="N", help="by default, any free one")
    parser.add_argument("--no-browser", dest="browser", action="store_false", help="only print the address")
    text = "how far a search looks beyond the run (default 200)"
    parser.add_argument("--max-steps", type=shared.whole, metavar="N", help=text)


def run(session: Session) -> Status:
    arguments = session.arguments
    session.begin("text")
    scenario, opened = session.scenario(), []
    if arguments.result is not None:
        source = from_file(arguments.result, RESULT_SIZE)
        if not (opened := list(islice(read_simulations(source, scenario, session.log), MOST_RUNS_TO_OPEN + 1))):
            raise ScenarioError("this result holds no simulation to open", Place(source.name))
    with Server(scenario, opened, session.options(), arguments.port) as server:
        session.monitor.end_child = server.server_close
        session.monitor.activity = "serving the page; Ctrl-C ends that"
        server.serve(lambda address: session.output.write(f"{address}\n"), arguments.browser)
    return Status.YES
