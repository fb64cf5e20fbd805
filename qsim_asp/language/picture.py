"""Reads the section `picture`."""

from collections.abc import Mapping

from ..diagnostics.errors import Mistakes, ScenarioError
from ..files import yaml_nodes
from ..files.yaml_nodes import Node, Scalar
from .entries import BOOLEAN, Table, Variable
from .hints import Cell, Grid, Hints
from .includes import Files
from .objects import Roster
from .ranges import is_integer, unpadded
from .signature import Signature

_EXAMPLE = "'grid: {x: column, y: row, blocked: wall}'"


def read_picture(files: Files, signature: Signature, tables: Mapping[str, Table], roster: Roster) -> Hints:
    """Returns the hints of all the files. An including file's `still` objects come first, and its `grid` wins."""
    still: list[str] = []
    grid, mistakes = None, Mistakes()
    for node in files.nodes("picture"):
        with mistakes.noted():
            keys = yaml_nodes.sections(node, ("still", "grid"), "hints, such as 'still: [a, b]'", mistakes)
            with mistakes.noted():
                still[:0] = roster.members(yaml_nodes.words(keys.get("still"), "a group or an object"))
            if "grid" in keys and not yaml_nodes.is_empty(keys["grid"]):
                grid = _grid(keys["grid"], signature, tables)
    mistakes.raise_any()
    return Hints(tuple(dict.fromkeys(still)), grid)


def _grid(node: Node, signature: Signature, tables: Mapping[str, Table]) -> Grid:
    mistakes = Mistakes()
    keys = yaml_nodes.sections(node, ("x", "y", "blocked"), f"the variables of a grid, as in {_EXAMPLE}", mistakes)
    mistakes.raise_any()
    for axis in "xy":
        if axis not in keys:
            raise ScenarioError(f"the grid has no '{axis}'", node.place(), f"name two variables, as in {_EXAMPLE}")
    across, up = (yaml_nodes.scalar(keys[axis], "the name of a variable") for axis in "xy")
    x, y = _coordinate(across, signature, tables), _coordinate(up, signature, tables)
    if x == y:
        raise ScenarioError(f"'{y.name}' is the grid's x already", up.place(), "name another variable for y")
    if set(x.groups[0]) != set(y.groups[0]):
        message = f"'{x.name}' and '{y.name}' are not for the same objects"
        raise ScenarioError(message, up.place(), "declare both with the same group between the brackets")
    if "blocked" not in keys or yaml_nodes.is_empty(keys["blocked"]):
        return Grid(x, y)
    word = yaml_nodes.scalar(keys["blocked"], "the name of a table")
    table = _table_of_cells(word, x, y, signature, tables)
    return Grid(x, y, _true_cells(table), table.name)


def _coordinate(word: Scalar, signature: Signature, tables: Mapping[str, Table]) -> Variable:
    """Returns the variable that the word names, which must be a number for each object."""
    variables, name = {variable.name: variable for variable in signature.variables}, word.value.strip()
    hint = "a grid needs a variable such as 'column[robots]: 0..4'"
    if not yaml_nodes.matching(name, variables) and (name in tables or name in signature.owners or not variables):
        raise ScenarioError(f"'{name}' is not a variable", word.place(), hint)
    variable = variables[yaml_nodes.resolve(name, variables, "variable", word.place)]
    if len(variable.groups) != 1 or not variable.is_number:
        raise ScenarioError(f"'{variable.name}' is not a number for each object", word.place(), hint)
    return variable


def _table_of_cells(word: Scalar, x: Variable, y: Variable, signature: Signature, tables: Mapping[str, Table]) -> Table:
    """Returns the table that the word names. Its two indices must span a part of the grid, or all of it and more."""
    name = word.value.strip()
    spans = ", ".join(f"{min(map(int, axis.values))}..{max(map(int, axis.values))}" for axis in (x, y))
    hint = f"list the blocked cells under 'tables:', as in 'wall[{spans}]: [[{x.values[0]}, {y.values[0]}]]'"
    if not yaml_nodes.matching(name, tables) and (name in signature.owners or not tables):
        raise ScenarioError(f"'{name}' is not a table", word.place(), hint)
    table = tables[yaml_nodes.resolve(name, tables, "table", word.place)]
    sides = [
        ({*map(unpadded, indices)}, {*map(unpadded, axis.values)})
        for indices, axis in zip(table.groups, (x, y), strict=False)
    ]
    is_numbered = len(table.groups) == 2 and all(is_integer(index) for group in table.groups for index in group)
    if not is_numbered or not (all(own <= grid for own, grid in sides) or all(own >= grid for own, grid in sides)):
        raise ScenarioError(f"'{table.name}' is not a table over the cells of the grid", word.place(), hint)
    if table.values != BOOLEAN:
        raise ScenarioError(f"'{table.name}' has other values than true and false", word.place(), hint)
    return table


def _true_cells(table: Table) -> frozenset[Cell]:
    return frozenset((int(x), int(y)) for (x, y), value in table.cells.items() if value == "true")
