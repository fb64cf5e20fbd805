"""`examples`: the shipped scenarios."""

from argparse import ArgumentParser

from ...diagnostics.errors import ScenarioError, suggest
from ...files import shipped
from ...files.atomic_write import protect_work
from ...files.text import from_file
from ...language.reader import load
from ...language.signature import Signature
from ...render.columns import table
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="print this scenario's file, to start your own from")
    shared.add_output(parser)


def run(session: Session) -> Status:
    name, target = session.arguments.name, session.arguments.output
    if name is None:
        session.begin("text")
        scenarios = {key: load(path) for key, path in shipped.scenarios().items()}
        session.output.finish(table([[key, _made_of(s.signature), s.description] for key, s in scenarios.items()]))
        return Status.YES
    paths = shipped.scenarios() | shipped.recordings()
    if name.casefold() not in paths:
        raise ScenarioError(f"no shipped scenario is called '{name}'", hint=suggest(name, paths, "scenarios"))
    text = from_file(paths[name.casefold()]).text
    if target not in (None, "-"):
        protect_work(target, text)
    session.begin("yaml")
    session.output.finish(text)
    return Status.YES


def _made_of(signature: Signature) -> str:
    calculi = dict.fromkeys(array.calculus.name for array in signature.arrays)
    return ", ".join([*calculi, "variables"] if signature.variables else calculi)
