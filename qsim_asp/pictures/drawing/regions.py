"""Draws scenes of boxes, which stand for regions."""

from collections.abc import Collection, Mapping
from math import dist

from ..layout.geometries import Scene
from .areas import Area, framed, hull, rim
from .figure import Figure, Moment
from .labels import FORBIDDEN, HEIGHT, Obstacle, along, beside, cheapest, inside, names, outline
from .markup import Drawing, arrow, filled, stroked, tag, towards, width_of
from .palette import MUTED, PAPER, Colour

Boxes = Mapping[str, Area]
_ARROW = 17


def draw_regions(figure: Figure, scenes: Mapping[int, Scene]) -> dict[Moment, Drawing]:
    """Returns a drawing for each moment whose stage has a scene, with a hint of where each mover was before."""
    boxes = {stage: {name: Area(*box) for name, box in scene.items()} for stage, scene in scenes.items()}
    first = next(iter(boxes.values()))
    still = {name: box for name, box in first.items() if name in figure.scenery and _stays(name, boxes)}
    # The scenery's labels keep clear of wherever a mover will ever be, so that they need not move either.
    visited = dict.fromkeys(box for scene in boxes.values() for name, box in scene.items() if name not in still)
    lasting = _labels(still, {}, [(box.grown(2), 3 / len(visited) ** 0.5) for box in visited])
    labels = {stage: _labels(scene, _uncovered(lasting, scene, still), []) for stage, scene in boxes.items()}
    frame = hull(area for areas in (*boxes.values(), *labels.values()) for area in areas.values()).grown(8)
    anchored = figure.simulation.stages[0].signature.hints.still  # They change their outlines, and do not travel.
    drawings = {}
    for moment in (moment for moment in figure.moments if moment.stage in boxes):
        scene, before = boxes[moment.stage], {} if moment.before is None else boxes.get(moment.before, {})
        largest_first = sorted(scene, key=lambda name: -scene[name].width * scene[name].height)
        movers = [name for name in largest_first if name not in still]
        moved = [name for name in movers if name in before and dist(before[name].centre, scene[name].centre) > 4]
        layers = [*(name for name in largest_first if name in still), *movers]
        taken = [*labels[moment.stage].values(), *(scene[name].grown(-2) for name in movers)]
        veiled = [name for name in movers if name not in anchored and not _surrounds(scene[name], still.values())]
        parts = [
            *(_box(figure, name, scene, layers, moves=False) for name in layers if name in still),
            tag("g", "".join(_previous_outline(before[name], figure.colours[name]) for name in moved), class_="trail"),
            *(_motion_arrow(before[a], scene[a], figure.colours[a], taken) for a in moved if a not in anchored),
            # A translucent background under each mover fades the walls that would strike its label through.
            *(filled("rect", PAPER, **scene[name].place, opacity=0.72, data_key=f"veil {name}") for name in veiled),
            *(_box(figure, name, scene, layers, moves=True) for name in movers),
            names(figure, labels[moment.stage], still),
        ]
        drawings[moment] = framed("".join(parts), frame)
    return drawings


def _stays(name: str, boxes: Mapping[int, Boxes]) -> bool:
    return len({scene.get(name) for scene in boxes.values()}) == 1


def _surrounds(box: Area, others: Collection[Area]) -> bool:
    return any(box != other and box.holds(other) for other in others)


def _uncovered(labels: Boxes, scene: Boxes, still: Boxes) -> Boxes:
    """Returns those of the scenery's labels that no mover covers in this scene."""
    movers = [box for name, box in scene.items() if name not in still]
    return {name: area for name, area in labels.items() if not any(area.covered(box) for box in movers)}


def _labels(scene: Boxes, placed: Boxes, avoided: list[Obstacle]) -> Boxes:
    """Returns the labels that are `placed` already, and an area in or beside each other box of the scene."""
    labels = dict(placed)
    for box in sorted(dict.fromkeys(scene.values()), key=lambda box: box.height):
        twins = [name for name in scene if scene[name] == box and name not in placed]  # They share one block of text.
        if not twins:
            continue
        size = max(map(width_of, twins)), HEIGHT * len(twins)
        home = box.centre
        obstacles = [(area, float(FORBIDDEN)) for area in labels.values()] + avoided
        hosts = any(box.holds(other) and other != box for other in scene.values())
        if hosts or any(area.covered(box) for area, _ in avoided):
            home = box.left, box.top  # As on a floor plan, which leaves the middle to the furniture.
        for other in scene.values():  # A label in another box would seem to be that box's.
            if other != box and (home != box.centre or other.width * other.height < 2 * box.width * box.height):
                obstacles += outline(other, 2)
                if not other.holds(box):
                    obstacles.append((other, 4))
            elif other != box:  # A small box in a large one: only a wall along the text would spoil its label.
                obstacles += outline(other, 1)[2:]
        block = cheapest([*inside(size, box, home), *beside(size, box, 11, 3 + len(scene) // 2)], obstacles)
        for row, name in enumerate(twins):
            labels[name] = block._replace(top=block.top + row * HEIGHT, bottom=block.top + (row + 1) * HEIGHT)
    return labels


def _box(figure: Figure, name: str, scene: Boxes, layers: list[str], moves: bool) -> str:
    """Returns an object's box.

    Of several equal boxes, the first in `layers` is solid, and shows between the others' dashes.
    """
    colour, twins = figure.colours[name], [other for other in layers if scene[other] == scene[name]]
    opacity = 0.2 if moves else 0.09 if colour == MUTED else 0.126
    return filled(
        "rect",
        colour,
        **scene[name].place,
        fill_opacity=opacity / len(twins),
        stroke="currentColor",
        stroke_width=2 if moves else 1.5,
        stroke_dasharray=f"6 {6 * twins.index(name)}" if twins.index(name) else None,
        data_object=name,
        data_key=f"shape {name}",
    )


def _previous_outline(box: Area, colour: Colour) -> str:
    return stroked("rect", colour, **box.place, stroke_dasharray="2 3", opacity=0.55)


def _motion_arrow(before: Area, box: Area, colour: Colour, taken: Collection[Area]) -> str:
    """Returns an arrow that ends at the back of a box, and shows from where it has come; or "" if there is no room."""
    if box.holds(before) or before.holds(box):  # It has only grown or shrunk.
        return ""
    head = rim(box.grown(2), before.centre)
    for length in (max(_ARROW, dist(box.centre, before.centre) - dist(box.centre, head)), _ARROW):
        tail = towards(box.centre, head, dist(box.centre, head) + length)
        if not any(bit.covered(area) > 0.5 for bit, _ in along(tail, head, 0) for area in taken):
            return tag("g", arrow(tail, head, colour), class_="trail")
    return ""
