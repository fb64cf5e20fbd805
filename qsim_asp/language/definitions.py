"""Reads the sections `define` and `actions`. Each item may use any other, in any order, but never itself."""

from collections.abc import Mapping
from contextlib import suppress

from ..diagnostics.errors import Mistakes, ScenarioError
from ..files import yaml_nodes
from ..files.yaml_nodes import Node, Scalar
from .entries import Table
from .formulas import Action, Definition
from .includes import Files
from .objects import Roster
from .parser import KEYWORDS, FaultyUseError, UnparsedError, parse_definition
from .scanner import Scanner
from .scope import Vocabulary, by_case
from .signature import Signature


def read_definitions(
    files: Files, signature: Signature, tables: Mapping[str, Table], roster: Roster, mistakes: Mistakes
) -> Vocabulary:
    """Parses all definitions and actions, and returns the vocabulary that includes them.

    One that calls another which is not parsed yet is put off, and parsed again after that one.
    """
    pending: dict[str, tuple[Scalar, list[str], Node]] = {}
    written = files.entries("define", "definitions, each as 'name: formula'")
    for key, body in written:
        with mistakes.noted():
            name, parameters = _head(key)
            if name in pending:
                hint = f"it is also on {yaml_nodes.line_of(pending[name][0], key)}"
                raise ScenarioError(f"'{name}' is defined twice", key.place(), hint)
            if any(variable.name == name for variable in signature.variables):
                raise ScenarioError(f"'{name}' is a variable", key.place(), "give the definition another name")
            pending[name] = key, parameters, body
    reader = None
    if files.nodes("actions") or files.nodes("concurrency"):
        from .actions import ActionReader  # Most scenarios have no actions.

        reader = ActionReader(files, signature, pending.keys(), mistakes)
    names = [*pending, *(reader.names if reader else ())]
    # A definition whose head could not be read is known by its first word.
    faulty = {Scanner(key).text for key, _ in written}.difference(names, signature.owners)

    definitions: dict[str, Definition] = {}
    actions: dict[str, Action] = {}
    vocabulary = Vocabulary(
        signature,
        roster.groups,
        roster.parameters,
        roster.counter,
        definitions,
        by_case([*names, *sorted(faulty)]),
        tables,
        actions,
        words=reader.words(roster) if reader else frozenset(),
        faulty=faulty,
    )

    def read(name: str) -> None:
        if reader and name not in pending:
            actions[name] = reader.read(name, vocabulary)
        else:
            _, parameters, body = pending[name]
            definitions[name] = parse_definition(name, parameters, yaml_nodes.scalar(body, "a formula"), vocabulary)

    agenda = list(reversed(names))
    waiting: dict[str, None] = {}  # The items that are put off. Each calls the next, so a repeat is a cycle.
    while agenda:
        name = agenda.pop()
        if name in definitions or name in actions or name in faulty:
            continue
        waiting[name] = None
        with mistakes.noted(), suppress(FaultyUseError):
            try:
                read(name)
            except UnparsedError as needed:
                again = next((called for called in needed.calls if called in waiting), None)
                if again is None:
                    agenda += [name, *needed.calls]
                    continue
                circle = [*list(waiting)[list(waiting).index(again) :], again]
                place = needed.text.place(needed.calls[again], len(again))
                raise ScenarioError(f"'{again}' is defined by itself", place, " uses ".join(circle)) from None
        if name not in definitions and name not in actions:
            faulty.add(name)
        del waiting[name]
    return vocabulary._replace(actions={name: actions[name] for name in names if name in actions})


def _head(key: Scalar) -> tuple[str, list[str]]:
    """Returns the name and the parameters in the key of a definition, such as `near(x, y)`."""
    scanner = Scanner(key)
    if scanner.kind in KEYWORDS:
        raise ScenarioError(f"'{scanner.text}' is a keyword", scanner.place(), "give the definition another name")
    name, _ = scanner.name("the name of a definition")
    parameters: list[str] = []
    if scanner.accept("("):
        while not scanner.accept(")"):
            if parameters:
                scanner.expect(",")
            if scanner.text in parameters:
                raise ScenarioError(f"the parameter '{scanner.text}' appears twice", scanner.place())
            parameters.append(scanner.name("a parameter")[0])
    if scanner.kind:
        raise scanner.unexpected("':'", "a definition's name has only letters, digits and _")
    return name, parameters
