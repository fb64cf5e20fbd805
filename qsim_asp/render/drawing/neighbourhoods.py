"""The neighbourhood graph of a calculus. A built-in relation comes with a small example of itself."""

from itertools import combinations, product
from math import cos, dist, pi, sin

from ...analysis.layout.geometries import Geometry, Shape, geometry_of
from ...calculi.calculus import Calculus, members
from .graphs import node
from .labels import Area, around, hull, rim
from .markup import Drawing, Spot, arrow, filled, line, paragraph, stacked, stroked, tag, towards, width_of
from .palette import HUES, MUTED, TEXT
from .regions import framed

# Where the literature puts the relations, as rows of a grid.
_PLANS = {
    "rcc8": [". . . coveredby inside", "disjoint meet overlap . .", ". . . covers contains"],
    "rcc5": [". . inside .", "disjoint overlap . equal", ". . contains ."],
    "cardinal": ["NW N NE", "W EQ E", "SW S SE"],
    "point": ["less equal greater"],
    "allen": [
        ". . . starts during finishes . . .",
        "before meets overlaps . equals . overlappedby metby after",
        ". . . finishedby contains startedby . . .",
    ],
}
_EQUAL_REGIONS = (3.5, 1.0)  # Between the columns, so that no edge runs through another relation.

# Examples are taken from these shapes. The first that fits a relation is the plainest.
_BOX = (-14, 14, -12, 12)
_SMALL = [(x, x + 14, -6, 6) for x in (-34, -21, -7, -14, -28)]
_BOXES = [(_BOX, _BOX), *((a, _BOX) for a in _SMALL), *((_BOX, b) for b in _SMALL)]
_BARS = list(combinations(range(0, 56, 14), 2))
_EXAMPLES: dict[str, list[tuple[Shape, ...]]] = {
    "rcc8": [*_BOXES],
    "rcc5": [*_BOXES],
    "cardinal": [(a, (0, 0)) for a in product((-12, 0, 12), repeat=2)],
    "point": [((x,), (0,)) for x in (-20, 0, 20)],
    "allen": [*product(_BARS, repeat=2)],
    "flipflop": [((-10, 0), b, c) for b in ((10, 0), (-10, 0)) for c in product((0, -24, -10, 10, 24), (0, 11, -11))],
}


def neighbourhood_graph(calculus: Calculus) -> Drawing:
    geometry, relations = geometry_of(calculus), calculus.relations
    arcs = [(r, s) for r, mask in enumerate(calculus.neighbours or ()) for s in members(mask) if r != s]
    width, height = max(76 if geometry else 40, max(map(width_of, relations)) + 18), 62 if geometry else 24
    spots = _planned(geometry, arcs) or _balanced(len(relations), arcs)
    # Stretch the plan until no two nodes touch.
    stretch = max((1 / max(abs(a[0] - b[0]), abs(a[1] - b[1])) for a, b in combinations(spots, 2)), default=1)
    nodes = [around((x * stretch * (width + 28), y * stretch * (height + 34)), width, height) for x, y in spots]
    known = set(arcs)
    parts = [
        tag("g", _arc(nodes[r], nodes[s], nodes, (s, r) not in known), data_from=relations[r], data_to=relations[s])
        for r, s in arcs
        if r < s or (s, r) not in known
    ]
    for r, area in enumerate(nodes):
        parts += [node(relations[r], area, MUTED), _example(geometry, geometry.words[r], area) if geometry else ""]
    body = framed("".join(parts), hull(nodes).grown(16))
    note = "In one step, a relation stays as it is or follows one edge."
    if calculus.neighbours is None:
        note = "This calculus has no neighbourhood."
    if geometry:
        third = ", the third green" * (calculus.arity == 3)
        note += f" In the examples, the first object is blue, the second orange{third}."
    measure = max(body.width, 420)
    return stacked([paragraph(calculus.name, measure, TEXT, 20, "bold"), paragraph(note, measure), body], 10)


def _arc(start: Area, end: Area, nodes: list[Area], directed: bool) -> str:
    """Bends around other relations, since an edge that ran under one would seem to end there."""
    (x, y), (u, v) = start.centre, end.centre
    near = hull([start, end])
    others = [area.grown(5) for area in nodes if area not in (start, end) and area.covered(near.grown(150))]

    def curve(bend: int) -> list[Spot]:
        pull = bend / dist((x, y), (u, v))
        shares = [(i / 30, 4 * pull * i / 30 * (1 - i / 30)) for i in range(31)]
        return [(x + t * (u - x) + off * (v - y), y + t * (v - y) - off * (u - x)) for t, off in shares]

    def hidden(spots: list[Spot]) -> int:
        return sum(a.left < p < a.right and a.top < q < a.bottom for a in others for p, q in spots)

    spots = curve(0)
    if hidden(spots):
        spots = min((curve(sign * bend) for bend in range(15, 90, 15) for sign in (1, -1)), key=hidden)
    svg = stroked("polyline", MUTED, points=" ".join(f"{p:.1f},{q:.1f}" for p, q in spots), stroke_width=1.5)
    last = [spot for spot in spots if not end.holds(around(spot, 0, 0))][-1]
    tip = rim(end.grown(1), last)
    return svg + arrow(towards(end.centre, tip, dist(end.centre, tip) + 10), tip, MUTED, 2.5) * directed


def _planned(geometry: Geometry | None, arcs: list[tuple[int, int]]) -> list[Spot]:
    """Nothing where an edge would run through a relation, as it may with a user's own neighbourhood."""
    if geometry is None or geometry.name not in _PLANS:
        return []
    rows = _PLANS[geometry.name]
    places: dict[str, Spot] = {word: (x, y) for y, row in enumerate(rows) for x, word in enumerate(row.split())}
    spots = [places.get(word, _EQUAL_REGIONS) for word in geometry.words]
    return [] if _faults(spots, arcs)[0] else spots


def _faults(spots: list[Spot], arcs: list[tuple[int, int]]) -> tuple[int, float]:
    """How often an edge passes through a node, and how long the edges are."""
    through = sum(
        dist(spots[r], spot) + dist(spot, spots[s]) < dist(spots[r], spots[s]) + 0.06
        for r, s in arcs
        for u, spot in enumerate(spots)
        if u not in (r, s)
    )
    return through, sum(dist(spots[r], spots[s]) for r, s in arcs)


def _balanced(count: int, arcs: list[tuple[int, int]]) -> list[Spot]:
    """Stress majorisation: distances on paper come close to distances in the graph. The best of a few starts."""
    hops = [[0 if r == s else count for s in range(count)] for r in range(count)]
    for r, s in arcs:
        hops[r][s] = hops[s][r] = 1
    for via, r, s in product(range(count), repeat=3):
        hops[r][s] = min(hops[r][s], hops[r][via] + hops[via][s])
    far = 1 + max((hop for row in hops for hop in row if hop < count), default=0)
    ring = [(cos(2 * pi * r / count) * count / 6, sin(2 * pi * r / count) * count / 6) for r in range(count)]
    tries = []
    for turn in range(1, 2 + 120 // count):
        spots = [(cos(2.4 * turn * r) * (1 + r) ** 0.5, sin(2.4 * turn * r) * (1 + r) ** 0.5) for r in range(count)]
        for _, r in product(range(40 * (count > 1)), range(count)):
            x = y = total = 0.0
            for s, (u, v) in enumerate(spots):
                if s != r:
                    wanted = min(hops[r][s], far)
                    push = wanted / (dist(spots[r], (u, v)) or 1)
                    x += (u + push * (spots[r][0] - u)) / wanted**2
                    y += (v + push * (spots[r][1] - v)) / wanted**2
                    total += 1 / wanted**2
            spots[r] = x / total, y / total
        if all(dist(a, b) > 0.15 for a, b in combinations(spots, 2)):
            tries.append(spots)
    return min(tries, key=lambda spots: _faults(spots, arcs), default=ring)


def _example(geometry: Geometry, word: str, area: Area) -> str:
    shapes = next(shapes for shapes in _EXAMPLES[geometry.name] if geometry.relation(*shapes) == word)
    across = [x for shape in shapes for x in shape[: 1 if geometry.kind in ("points", "marks") else 2]]
    middle = 0 if geometry.kind in ("points", "marks") else (min(across) + max(across)) / 2
    x, y = round(area.centre[0] - middle), round(area.top) + 22
    parts = [line((x - 28, y), (x + 28, y), MUTED, opacity=0.4)] * (geometry.kind in ("points", "marks"))
    parts += [line((x, y - 16), (x, y + 16), MUTED, opacity=0.4)] * (geometry.name == "cardinal")
    covering = word in ("inside", "coveredby")  # The smaller box goes on top.
    for turn, shape in sorted(enumerate(shapes), reverse=covering):
        ink, twins = HUES[turn], shapes[:turn].count(shape)
        style: dict[str, str | float] = {"stroke": "currentColor", "stroke_width": 1.5, "data_object": "abc"[turn]}
        if geometry.kind in ("points", "marks"):
            place = {"cx": x + shape[0], "cy": y - (*shape, 0)[1], "r": 3 + 3 * twins}
            parts.append(filled("circle", ink, **place, fill_opacity=0 if twins else 1, **style))
        else:
            top, bottom = shape[2:] or (12 * turn - 10, 12 * turn - 2)
            place = {"x": x + shape[0], "y": y + top, "width": shape[1] - shape[0], "height": bottom - top}
            dashes = "4 4" if twins and geometry.kind == "boxes" else None
            parts.append(filled("rect", ink, **place, fill_opacity=0.22, stroke_dasharray=dashes, **style))
    return tag("g", "".join(parts), class_="example", data_relation=word)
