"""Defines what a scenario says about how its simulations are to be drawn. None of it bears on an answer."""

from collections.abc import Mapping
from typing import NamedTuple

from .entries import Variable

Cell = tuple[int, int]


class Grid(NamedTuple):
    """Two variables that give each object a cell. The `blocked` cells are those of the table named `blocked_by`."""

    x: Variable
    y: Variable
    blocked: frozenset[Cell] = frozenset()
    blocked_by: str = ""


class Moves(NamedTuple):
    """The parameters of an action, and the objects and parameters under its `moves`."""

    parameters: tuple[str, ...]
    moved: tuple[str, ...]


class Hints(NamedTuple):
    """The contents of `picture`, and what each action moves. `moves` is empty unless some action moves something."""

    still: tuple[str, ...] = ()
    grid: Grid | None = None
    moves: Mapping[str, Moves] = {}  # By the name of the action.
