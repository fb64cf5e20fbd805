"""Draws the grid of a scenario's `picture`: its cells, the blocked ones, and each object in its cell."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import product
from math import ceil

from ...language.entries import Variable
from ...language.hints import Cell, Grid
from ...semantics.simulation import Stage
from .areas import Area, around, rim
from .figure import Figure, Moment
from .markup import Drawing, arrow, filled, label, line, stroked, tag, text, width_of
from .palette import MUTED, PAPER, RULE

_CELL, _TOKEN, _MARGIN, _SIZE = 36, 18, 6, 12  # The least side of a cell; a token's height, margin and type.
_MOST_SHOWN_WHOLE, _MOST_SHOWN = 20, 60  # Cells along an axis.


def cells_at(stage: Stage, grid: Grid) -> dict[str, Cell]:
    """Returns the cell of each object that is present at the stage."""
    words = {name: (stage[grid.x.key((name,))], stage[grid.y.key((name,))]) for name in grid.x.groups[0]}
    return {name: (int(x), int(y)) for name, (x, y) in words.items() if x is not None and y is not None}


@dataclass(frozen=True)
class _Board:
    """The cells that are drawn, and the size of each in pixels. The rows run upwards."""

    columns: range
    rows: range
    width: int
    height: int
    left: int  # The room for the numbers of the rows.

    def area(self, cell: Cell) -> Area:
        left, top = self.left + (cell[0] - self.columns[0]) * self.width, 18 + (self.rows[-1] - cell[1]) * self.height
        return Area(left, left + self.width, top, top + self.height)


def draw_grid(figure: Figure, grid: Grid) -> dict[Moment, Drawing]:
    """Returns a drawing for each moment, with the way that each object has come; or none if the ways are too long."""
    cells = [cells_at(stage, grid) for stage in figure.simulation.stages]
    visited = {cell for scene in cells for cell in scene.values()}
    columns, rows = _shown(grid.x, {x for x, _ in visited}), _shown(grid.y, {y for _, y in visited})
    if max(columns.stop - columns.start, rows.stop - rows.start) > _MOST_SHOWN:
        return {}
    crowd = max((count for scene in cells for count in Counter(scene.values()).values()), default=1)
    widest = max(width_of(str(word), _SIZE) for word in (*grid.x.groups[0], columns[0], columns[-1]))
    width, height = max(_CELL, ceil(widest) + 6 + 2 * _MARGIN), max(_CELL, crowd * _TOKEN + _MARGIN)
    board = _Board(columns, rows, width, height, ceil(max(width_of(str(row), _SIZE) for row in rows)) + 8)
    background, tokens = _background(board, grid), [_tokens(board, scene) for scene in cells]
    drawings, past = {}, ""
    for moment in figure.moments:
        before = moment.stage if moment.before is None else moment.before
        old, new = tokens[before], tokens[moment.stage]
        moved = [name for name, cell in cells[moment.stage].items() if cells[before].get(name, cell) != cell]
        arrows = (_arrow(figure, name, old[name], new[name]) for name in moved)
        parts = [background.svg, past, tag("g", "".join(arrows), class_="trail")]
        parts += [_token(figure, name, area) for name, area in new.items()]
        drawings[moment] = background._replace(svg="".join(parts))
        for name in moved:
            past += line(old[name].centre, new[name].centre, figure.colours[name], stroke_width=1.5, opacity=0.3)
    return drawings


def _shown(variable: Variable, visited: Collection[int]) -> range:
    """Returns the numbers to draw along an axis: all of a short one, and of a long one those around the visited."""
    least, most = min(map(int, variable.values)), max(map(int, variable.values))
    if most - least < _MOST_SHOWN_WHOLE:
        return range(least, most + 1)
    return range(max(least, min(visited, default=least) - 1), min(most, max(visited, default=least) + 1) + 1)


def _background(board: _Board, grid: Grid) -> Drawing:
    """Returns the cells, with the numbers and names of the axes, and a key to the blocked cells."""
    first, last = board.area((board.columns[0], board.rows[-1])), board.area((board.columns[-1], board.rows[0]))
    parts = [
        filled("rect", MUTED, **board.area(cell).place, fill_opacity=0.45, data_blocked=f"{cell[0]} {cell[1]}")
        for cell in product(board.columns, board.rows)
        if cell in grid.blocked
    ]
    has_blocked = bool(parts)
    for x in board.columns:
        column = board.area((x, board.rows[0]))._replace(top=first.top)
        parts.append(stroked("rect", RULE, **column.place, data_column=x))
        parts.append(label(str(x), (column.centre[0], last.bottom + 10), MUTED, _SIZE))
    for y in board.rows:
        row = board.area((board.columns[0], y))._replace(right=last.right)
        parts.append(stroked("rect", RULE, **row.place, data_row=y))
        parts.append(text(str(y), first.left - 6, row.centre[1], MUTED, text_anchor="end", font_size=_SIZE))
    parts.append(text(grid.y.name, 0, 6, MUTED, font_size=_SIZE, font_style="italic"))
    parts.append(text(grid.x.name, last.right + 4, last.bottom + 10, MUTED, font_size=_SIZE, font_style="italic"))
    width = max(last.right + 6 + width_of(grid.x.name, _SIZE), width_of(grid.y.name, _SIZE))
    if has_blocked:
        left = max(width_of(grid.y.name, _SIZE) + 12, last.right - width_of(grid.blocked_by, _SIZE) - 14)
        parts.append(filled("rect", MUTED, x=left, y=2, width=10, height=10, fill_opacity=0.45))
        parts.append(text(grid.blocked_by, left + 14, 7, MUTED, font_size=_SIZE))
        width = max(width, left + 14 + width_of(grid.blocked_by, _SIZE))
    return Drawing(width, last.bottom + 20, "".join(parts))


def _tokens(board: _Board, cells: Mapping[str, Cell]) -> dict[str, Area]:
    """Returns the area of each object. Those that share a cell are one above the other in it."""
    areas = {}
    for name, cell in cells.items():
        sharing = [other for other in cells if cells[other] == cell]
        x, y = board.area(cell).centre
        y += _TOKEN * (sharing.index(name) - (len(sharing) - 1) / 2)
        areas[name] = around((x, y), board.width - 2 * _MARGIN, _TOKEN)
    return areas


def _token(figure: Figure, name: str, area: Area) -> str:
    colour = figure.colours[name]
    outline: dict[str, str | float] = {"stroke": "currentColor", "stroke_width": 1.5, "fill_opacity": 0.2}
    return (
        filled("rect", PAPER, **area.place, rx=6, data_key=f"veil {name}")
        + filled("rect", colour, **area.place, rx=6, **outline, data_object=name, data_key=f"shape {name}")
        + label(name, area.centre, colour, _SIZE, bold=True, key=f"label {name}")
    )


def _arrow(figure: Figure, name: str, before: Area, after: Area) -> str:
    """Returns an arrow from the middle of an object's last place to the edge of its new one."""
    return arrow(before.centre, rim(after.grown(1), before.centre), figure.colours[name])
