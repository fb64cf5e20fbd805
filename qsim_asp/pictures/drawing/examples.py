"""A small example of each built-in relation."""

from itertools import combinations, product

from ..layout.geometries import Geometry, Shape
from .areas import Area
from .markup import filled, line, tag
from .palette import HUES, MUTED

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


def example(geometry: Geometry, word: str, area: Area) -> str:
    shapes = next(shapes for shapes in _EXAMPLES[geometry.name] if geometry.relation(*shapes) == word)
    dots = geometry.kind in ("points", "marks")
    across = [x for shape in shapes for x in shape[:2]]
    middle = 0 if dots else (min(across) + max(across)) / 2
    x, y = round(area.centre[0] - middle), round(area.top) + 22
    parts = []
    if dots:
        parts.append(line((x - 28, y), (x + 28, y), MUTED, opacity=0.4))
    if geometry.name == "cardinal":
        parts.append(line((x, y - 16), (x, y + 16), MUTED, opacity=0.4))
    first_is_smaller = word in ("inside", "coveredby")  # The smaller box goes on top.
    for turn, shape in sorted(enumerate(shapes), reverse=first_is_smaller):
        ink, twins = HUES[turn], shapes[:turn].count(shape)
        style: dict[str, str | float] = {"stroke": "currentColor", "stroke_width": 1.5, "data_object": "abc"[turn]}
        if dots:
            north = shape[1] if geometry.kind == "points" else 0
            place = {"cx": x + shape[0], "cy": y - north, "r": 3 + 3 * twins}
            parts.append(filled("circle", ink, **place, fill_opacity=0 if twins else 1, **style))
        else:
            top, bottom = shape[2:] if geometry.kind == "boxes" else (12 * turn - 10, 12 * turn - 2)
            box = Area(x + shape[0], x + shape[1], y + top, y + bottom)
            dashes = "4 4" if twins and geometry.kind == "boxes" else None
            parts.append(filled("rect", ink, **box.place, fill_opacity=0.22, stroke_dasharray=dashes, **style))
    return tag("g", "".join(parts), class_="example", data_relation=word)
