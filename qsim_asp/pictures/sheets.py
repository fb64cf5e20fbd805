"""Whole SVG files."""

from collections.abc import Sequence

from ..calculi.calculus import Calculus
from .drawing.markup import Drawing, document, paragraph, stacked
from .drawing.neighbourhoods import neighbourhood_graph
from .drawing.palette import TEXT


def sheet(
    name: str, lines: Sequence[str], boards: Sequence[Drawing], title: str = "", graph: Drawing | None = None
) -> str:
    """A graph and storyboards, under a name and some lines of text. With a `title`, the boards are numbered."""
    width = max([560, *(board.width for board in boards), graph.width if graph else 0])
    parts = [stacked([paragraph(name, width, TEXT, 22, "bold"), *(paragraph(s, width, size=14) for s in lines)], 2)]
    if graph:
        parts.append(graph.centred(width, graph.height))
    for number, board in enumerate(boards, 1):
        heading = paragraph(f"{title} {number}", width, TEXT, 17, "bold")
        parts.append(stacked([heading, board], 8) if title else board)
    return document(stacked(parts, 16), name)


def neighbourhood(calculus: Calculus) -> str:
    return document(neighbourhood_graph(calculus), f"The neighbourhood graph of {calculus.name}")
