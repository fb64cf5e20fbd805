"""Draws scenes along one axis: points as marks on a line, and intervals as bars above it."""

from collections import Counter
from collections.abc import Mapping

from ..layout.geometries import Scene, Shape
from .figure import Figure, Moment
from .markup import Drawing, arrow, filled, line, stroked, tag, text, width_of
from .palette import MUTED, RULE
from .points import dot

_ROW, _BAR, _OVERHANG = 24, 14, 20


def draw_on_a_line(figure: Figure, scenes: Mapping[int, Scene], bars: bool) -> dict[Moment, Drawing]:
    """Returns a drawing for each moment whose stage has a scene.

    Each object has a row of its own, with its name at the left, so that no two names can collide.
    """
    ends = [x for scene in scenes.values() for shape in scene.values() for x in shape]
    gutter = round(max(map(width_of, figure.objects))) + 10
    shift = gutter + _OVERHANG - min(ends)
    right, axis = max(ends) + shift + _OVERHANG, _ROW * len(figure.objects) + 10
    moved = {t: {name: tuple(x + shift for x in s) for name, s in scene.items()} for t, scene in scenes.items()}
    drawings = {}
    for moment in (moment for moment in figure.moments if moment.stage in scenes):
        scene = moved[moment.stage]
        before = scene if moment.before is None else moved.get(moment.before, scene)
        shared = [x for x, count in Counter(x for shape in scene.values() for x in shape).items() if count > 1]
        ties = "".join(line((x, 2), (x, axis), MUTED, stroke_dasharray="3 3") for x in shared if bars)
        parts = [arrow((gutter, axis), (right, axis), MUTED, 1.2), tag("g", ties, class_="trail")]
        for row, name in enumerate(figure.objects):
            if name not in scene:
                continue
            y, colour, weight = _ROW * (row + 0.5), figure.colours[name], None if name in figure.scenery else "bold"
            parts.append(text(name, gutter - 8, y, colour, text_anchor="end", font_weight=weight))
            if bars:
                parts += [
                    line((gutter, y), (right, y), RULE, opacity=0.6),
                    _bar(figure, name, before.get(name, scene[name]), scene[name], y),
                ]
            else:
                (x,) = scene[name]
                parts += [
                    line((gutter, y), (x, y), colour, stroke_width=3, opacity=0.45, data_key=f"level {name}"),
                    line((x, y), (x, axis), colour, stroke_width=1.5, data_key=f"stalk {name}"),
                    dot(figure, name, {other: (shape[0], axis) for other, shape in scene.items()}),
                ]
            parts.append(_motion(figure, name, before.get(name, scene[name]), scene[name], y))
        drawings[moment] = Drawing(right + 4, axis + 16, "".join(parts))
    return drawings


def _bar(figure: Figure, name: str, before: Shape, bar: Shape, y: float) -> str:
    """Returns an object's bar, with a dotted outline of where it was before."""
    colour, place = figure.colours[name], {"y": y - _BAR / 2, "height": _BAR}
    previous = stroked(
        "rect", colour, x=before[0], width=before[1] - before[0], **place, stroke_dasharray="2 3", opacity=0.55
    )
    style: dict[str, str | float] = {"fill_opacity": 0.3, "stroke": "currentColor", "stroke_width": 1.5}
    data = {"data_object": name, "data_key": f"shape {name}"}
    present = filled("rect", colour, x=bar[0], width=bar[1] - bar[0], **place, **style, **data)
    return tag("g", previous if before != bar else "", class_="trail") + present


def _motion(figure: Figure, name: str, before: Shape, shape: Shape, y: float) -> str:
    """Returns a small arrow beside a shape that has moved as a whole, and else ""."""
    if all(new > old + 2 for old, new in zip(before, shape, strict=True)):
        start, end = shape[-1] + 4, shape[-1] + 17
    elif all(new < old - 2 for old, new in zip(before, shape, strict=True)):
        # To the left of a mark runs the line from its name.
        start, end = (shape[0] - 4, shape[0] - 17) if len(shape) > 1 else (shape[0] + 17, shape[0] + 4)
    else:
        return ""
    return tag("g", arrow((start, y), (end, y), figure.colours[name], 1.5), class_="trail")
