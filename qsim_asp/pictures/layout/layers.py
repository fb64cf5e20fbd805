"""Places the boxes of a graph without cycles from top to bottom. Graphviz does the work."""

from collections.abc import Sequence
from typing import NamedTuple

Spot = tuple[float, float]
_POINTS_IN_AN_INCH = 72


class Layers(NamedTuple):
    """The centre of each box, and the control points of each edge's cubic curves."""

    width: float
    height: float
    centres: list[Spot]
    curves: list[list[Spot]]


def layers(sizes: Sequence[tuple[float, float]], edges: Sequence[tuple[int, int]]) -> Layers:
    from pygraphviz import AGraph  # It is slow to import, and one simulation needs no graph.

    graph = AGraph(directed=True, ranksep=0.35, nodesep=0.2)
    for node, (width, height) in enumerate(sizes):
        inches = {"width": width / _POINTS_IN_AN_INCH, "height": height / _POINTS_IN_AN_INCH}
        graph.add_node(node, shape="box", fixedsize=True, label="", **inches)
    graph.add_edges_from(edges, dir="none")
    graph.layout("dot")
    *_, width, height = map(float, graph.graph_attr["bb"].split(","))

    def spots(item: object) -> list[Spot]:
        pairs = (point.split(",") for point in item.attr["pos"].split())  # type: ignore[attr-defined]
        return [(float(x), height - float(y)) for x, y in pairs]

    centres = [spots(graph.get_node(node))[0] for node in range(len(sizes))]
    return Layers(width, height, centres, [spots(graph.get_edge(*edge)) for edge in edges])
