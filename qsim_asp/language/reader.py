"""Reads a scenario file."""

import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from ..diagnostics.errors import Mistakes, Place, ScenarioError, suggest
from ..files import shipped
from ..files.text import Source, files_read, from_file, from_text, is_file
from ..files.yaml_nodes import Scalar
from .constraints import law_of_actions, parse_property, read_changes, read_constraints, read_fixed, read_properties
from .declarations import Declarations
from .definitions import read_definitions
from .entries import Table
from .formulas import Formula
from .hints import Hints, Moves
from .includes import gather
from .objects import read_parameters, read_roster
from .parser import parse
from .ranges import NameCounter
from .recording import Tracked
from .scenario import Constraint, Motion, Origin, Scenario, Section
from .scope import Vocabulary, by_case


def load(
    path: str | Path,
    parameters: Mapping[str, int] | None = None,
    may_include: bool = True,
    tracked: Tracked | None = None,
) -> Scenario:
    """Reads a scenario from a file. A string may also be the name of a shipped scenario, or `-` for standard input.

    Without `may_include`, no other file is read: neither an included scenario nor a calculus.
    """
    with files_read() as files:
        return replace(_read(*_opened(path), parameters or {}, may_include, tracked), files=tuple(files))


def loads(text: str, parameters: Mapping[str, int] | None = None, tracked: Tracked | None = None) -> Scenario:
    with files_read() as files:
        return replace(_read(from_text(text, "<text>"), None, parameters or {}, True, tracked), files=tuple(files))


def again(scenario: Scenario, tracked: Tracked | None) -> Scenario:
    """Reads the scenario again, with these tracked objects in place of any that it had."""
    assert scenario.origin is not None
    return replace(_read(*scenario.origin, True, tracked), files=scenario.files)


def parse_formula(text: str, scenario: Scenario) -> Formula:
    """Parses a formula from outside the file. It may use the scenario's groups, parameters and definitions."""
    return parse(_as_a_node(text), _vocabulary(scenario))


def read_property(text: str, scenario: Scenario) -> Constraint:
    """Parses a property from outside the file: a formula, perhaps after `possibly`."""
    formula, is_possibly = parse_property(_as_a_node(text), _vocabulary(scenario))
    return Constraint(Section.TRAJECTORY, " ".join(text.split()), formula, Place("<formula>"), is_possibly=is_possibly)


def _as_a_node(text: str) -> Scalar:
    source = from_text(text, "<formula>")
    return Scalar(source, 0, 0, source.text)


def _vocabulary(scenario: Scenario) -> Vocabulary:
    definitions = {definition.name: definition for definition in scenario.definitions}
    actions = {action.name: action for action in scenario.actions}
    return Vocabulary(
        scenario.signature,
        dict(scenario.groups),
        dict(scenario.parameters),
        NameCounter(),
        definitions,
        by_case([*definitions, *actions]),
        {table.name: table for table in scenario.tables},
        actions,
        frozenset(name for action in scenario.actions for domain in action.domains for name in domain),
    )


@lru_cache(maxsize=1)
def _standard_input(stream: object) -> Source:
    """Returns the text of standard input. It is remembered for this stream, since a scenario may be read twice."""
    return from_file("-")


def _opened(path: str | Path) -> tuple[Source, Path | None]:
    if path == "-":
        return _standard_input(sys.stdin), None
    if isinstance(path, str) and not is_file(Path(path)):
        examples = shipped.scenarios()
        if example := examples.get(path.casefold()):
            return Source(example.name, from_file(example).text), example
        if not Path(path).suffix and len(Path(path).parts) < 2:
            nearby = [file.name for file in Path().glob("*.y*ml")]
            hint = suggest(path, [*examples, *nearby], "scenarios here")
            raise ScenarioError(f"'{path}' is neither a file nor a shipped scenario", Place(path), hint)
    return from_file(path), Path(path)


def _read(
    source: Source, path: Path | None, overrides: Mapping[str, int], may_include: bool, tracked: Tracked | None
) -> Scenario:
    mistakes = Mistakes()
    with mistakes.fatal():  # Without its objects, arrays and variables, every formula of a scenario would look wrong.
        files = gather(source, path, may_include, mistakes)
        roster = read_roster(files, read_parameters(files, overrides), mistakes, tracked)
        declarations = Declarations(files, roster)
        tables: dict[str, Table] = {}
        if files.nodes("tables"):
            from .tables import read_tables  # Most scenarios have none.

            tables = read_tables(files, declarations.signature, roster, declarations.warnings)

    signature = declarations.signature
    name = description = ""
    constraints: list[Constraint] = []
    properties: list[Constraint] = []
    motions: list[Motion] = []
    with mistakes.noted():
        name, description = files.text("name"), files.text("description")
    with mistakes.noted():
        vocabulary = read_definitions(files, signature, tables, roster, mistakes)
        constraints += law_of_actions(files, vocabulary)
        constraints += read_constraints(files, vocabulary, mistakes)
        properties += read_properties(files, vocabulary, mistakes)
    with mistakes.noted():
        motions += read_fixed(files, roster)
    with mistakes.noted():
        motions += read_changes(files, signature)
    hints = Hints()
    if files.nodes("picture"):
        from .picture import read_picture  # Most scenarios have none.

        with mistakes.noted():
            hints = read_picture(files, signature, tables, roster)
    mistakes.raise_any()
    actions = tuple(vocabulary.actions.values())
    if any(action.moves for action in actions):
        hints = hints._replace(moves={action.name: Moves(action.parameters, action.moves) for action in actions})
    return Scenario(
        name=" ".join(name.split()) or Path(source.name).stem.strip("<>"),
        description=description,
        signature=signature if hints == Hints() else replace(signature, hints=hints),
        groups=tuple(roster.groups.items()),
        parameters=tuple(roster.parameters.items()),
        definitions=tuple(vocabulary.definitions.values()),
        tables=tuple(tables.values()),
        actions=actions,
        constraints=tuple(constraints),
        properties=tuple(properties),
        motions=tuple(motions),
        objects_place=(files.nodes("objects") or [files.main.root])[-1].place(),
        variable_places=tuple(declarations.places.items()),
        origin=Origin(source, path and path.absolute(), dict(overrides)),
        warnings=(*(warning for file in files.files for warning in file.source.warnings), *declarations.warnings),
    )
