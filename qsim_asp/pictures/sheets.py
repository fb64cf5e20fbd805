"""Whole SVG files."""

from collections.abc import Sequence

from ..calculi.calculus import Calculus
from .drawing.markup import Drawing, document, paragraph, stacked
from .drawing.neighbourhoods import neighbourhood_graph
from .drawing.palette import TEXT


def sheet(name: str, lines: Sequence[str], boards: Sequence[Drawing], numbered: bool) -> str:
    """Storyboards, under a name and some lines of text."""
    width = max([560, *(board.width for board in boards)])
    parts = [stacked([paragraph(name, width, TEXT, 22, "bold"), *(paragraph(s, width, size=14) for s in lines)], 2)]
    for number, board in enumerate(boards, 1):
        title = paragraph(f"Simulation {number}", width, TEXT, 17, "bold")
        parts.append(stacked([title, board], 8) if numbered else board)
    return document(stacked(parts, 16), name)


def neighbourhood(calculus: Calculus) -> str:
    return document(neighbourhood_graph(calculus), f"The neighbourhood graph of {calculus.name}")
