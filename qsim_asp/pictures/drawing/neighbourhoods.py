"""The neighbourhood graph of a calculus. A built-in relation comes with a small example of itself."""

from itertools import combinations
from math import dist

from ...calculi.calculus import Calculus, members
from ..layout.geometries import geometry_of
from .areas import Area, around, framed, hull
from .examples import example
from .graphs import node
from .markup import Drawing, Spot, paragraph, stacked, stroked, tag, width_of
from .palette import MUTED, TEXT
from .plans import plan


def neighbourhood_graph(calculus: Calculus) -> Drawing:
    geometry, relations = geometry_of(calculus), calculus.relations
    arcs = [(r, s) for r, mask in enumerate(calculus.neighbours or ()) for s in members(mask) if r != s]
    least, height = (76, 62) if geometry else (40, 24)  # An example needs room.
    width = max(least, max(map(width_of, relations)) + 18)
    spots = plan(len(relations), arcs, geometry)
    # Stretch the plan until no two nodes touch.
    stretch = max((1 / max(abs(a[0] - b[0]), abs(a[1] - b[1])) for a, b in combinations(spots, 2)), default=1)
    nodes = [around((x * stretch * (width + 28), y * stretch * (height + 34)), width, height) for x, y in spots]
    parts = [
        tag("g", _edge(nodes[r], nodes[s], nodes), data_from=relations[r], data_to=relations[s])
        for r, s in arcs
        if r < s
    ]
    for r, area in enumerate(nodes):
        parts.append(node(relations[r], area, MUTED))
        if geometry:
            parts.append(example(geometry, geometry.words[r], area))
    body = framed("".join(parts), hull(nodes).grown(16))
    note = "In one step, a relation stays as it is or follows one edge."
    if calculus.neighbours is None:
        note = "This calculus has no neighbourhood."
    if geometry:
        third = ", the third green" if calculus.arity == 3 else ""
        note += f" In the examples, the first object is blue, the second orange{third}."
    measure = max(body.width, 420)
    return stacked([paragraph(calculus.name, measure, TEXT, 20, "bold"), paragraph(note, measure), body], 10)


def _edge(start: Area, end: Area, nodes: list[Area]) -> str:
    """Bends around other relations, since an edge that ran under one would seem to end there."""
    (x, y), (u, v) = start.centre, end.centre
    near = hull([start, end])
    others = [area.grown(5) for area in nodes if area not in (start, end) and area.covered(near.grown(150))]

    def curve(bend: int) -> list[Spot]:
        pull = bend / dist((x, y), (u, v))
        shares = [(i / 30, 4 * pull * i / 30 * (1 - i / 30)) for i in range(31)]
        return [(x + t * (u - x) + off * (v - y), y + t * (v - y) - off * (u - x)) for t, off in shares]

    def hidden(spots: list[Spot]) -> int:
        return sum(1 for a in others for p, q in spots if a.left < p < a.right and a.top < q < a.bottom)

    spots = curve(0)
    if hidden(spots):
        spots = min((curve(sign * bend) for bend in range(15, 90, 15) for sign in (1, -1)), key=hidden)
    return stroked("polyline", MUTED, points=" ".join(f"{p:.1f},{q:.1f}" for p, q in spots), stroke_width=1.5)
