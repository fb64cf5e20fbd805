"""Draws scenes of points in the plane, and one map with their whole tracks."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations
from math import dist

from ..layout.geometries import Scene
from .areas import Area, around, framed, hull
from .figure import Figure, Moment
from .labels import FORBIDDEN, HEIGHT, Obstacle, along, beside, cheapest, names
from .markup import Drawing, Spot, arrow, filled, label, line, tag, text, towards, width_of
from .palette import MUTED, PAPER, RULE, TEXT

Spots = Mapping[str, Spot]
Move = tuple[str, Spot, Spot]  # A mover, and where one step takes it from and to.

RADIUS = 5.5


def draw_points(figure: Figure, scenes: Mapping[int, Scene], compass: bool) -> dict[Moment, Drawing]:
    """Returns a drawing for each moment whose stage has a scene, with the way that each mover has come.

    With `compass`, the guide lines run north and east, and else through each two points of the scenery.
    """
    spots = _on_paper(scenes, _zoom(scenes))
    moves = {moment: _moves(figure, spots, moment) for moment in figure.moments if moment.stage in spots}
    lasting, track = _scenery_labels(figure, spots, [move for some in moves.values() for move in some], RADIUS)
    labels = {}
    for stage, scene in spots.items():
        obstacles = [(around(spot, 14, 14), 50.0) for spot in scene.values()] + track
        labels[stage] = _labels(
            {name: scene[name] for name in figure.movers if name in scene}, lasting, obstacles, RADIUS
        )
    frame = _frame(spots, [area for areas in labels.values() for area in areas.values()])
    drawings, past = {}, ""
    for moment, latest in moves.items():
        scene = spots[moment.stage]
        arrows = (arrow(start, towards(end, start, RADIUS + 2), figure.colours[name]) for name, start, end in latest)
        parts = [
            _guides(figure, scene, frame, compass),
            past,
            tag("g", "".join(arrows), class_="trail"),
            *(dot(figure, name, scene) for name in figure.objects if name in scene),
            names(figure, labels[moment.stage], figure.scenery),
        ]
        drawings[moment] = framed("".join(parts), frame)
        past += "".join(line(a, b, figure.colours[name], stroke_width=1.5, opacity=0.35) for name, a, b in latest)
    return drawings


def whole_track(figure: Figure, scenes: Mapping[int, Scene]) -> Drawing:
    """Returns one map of all the stages. Each place of a mover bears the numbers of the stages that it spends there."""
    spots, radius = _on_paper(scenes, _zoom(scenes) + 1), 10
    moves = {moment: _moves(figure, spots, moment) for moment in figure.moments}
    lasting, obstacles = _scenery_labels(figure, spots, [move for some in moves.values() for move in some], radius)
    visits: dict[Spot, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for stage, scene in spots.items():
        for name in filter(scene.__contains__, figure.movers):
            visits[scene[name]][name].append(stage)
    obstacles += [(around(spot, 2 * radius, 2 * radius), 50.0) for spot in visits]
    starts = {name: next(scene[name] for scene in spots.values() if name in scene) for name in figure.movers}
    labels = _labels(starts, lasting, obstacles, radius)
    taken, stops = list(labels.values()), []
    for spot, visitors in visits.items():
        for turn, (name, stages) in enumerate(visitors.items()):
            colour, shared = figure.colours[name], turn > 0 or spot in (spots[0][other] for other in figure.scenery)
            data = {"data_object": name, "data_stages": " ".join(map(str, stages))}
            stops.append(
                filled("circle", colour, cx=spot[0], cy=spot[1], r=radius + 3 * turn, **data, **_hollow(shared))
            )
            if not shared:
                stops.append(text(str(stages[0]), *spot, PAPER, text_anchor="middle", font_weight="bold", font_size=12))
            if others := _runs(stages if shared else stages[1:]):
                others = others if shared else f"and {others}"
                places = beside((width_of(others), HEIGHT), around(spot, 2 * radius, 2 * radius))
                taken.append(cheapest(places, [*((area, FORBIDDEN) for area in taken), *obstacles]))
                stops.append(label(others, taken[-1].centre, colour))
    frame = _frame(spots, taken).grown(12)
    landmarks = {name: spots[0][name] for name in figure.objects if name in figure.scenery}
    parts = [
        _guides(figure, landmarks, frame, True),
        *(
            arrow(
                a, towards(b, a, radius + 1), figure.colours[name], stroke_dasharray="4 4" if moment.returns else None
            )
            for moment, some in moves.items()
            for name, a, b in some
        ),
        *(dot(figure, name, landmarks) for name in landmarks),
        *stops,
        names(figure, labels, figure.scenery),
        arrow((frame.right + 14, frame.top + 48), (frame.right + 14, frame.top + 18), MUTED, 1.5),
        label("N", (frame.right + 14, frame.top + 8), MUTED),
    ]
    return framed("".join(parts), frame._replace(right=frame.right + 28))


def _zoom(scenes: Mapping[int, Scene]) -> int:
    """Returns the factor by which to enlarge the scenes. Small ones are spread out, to make room for their labels."""
    extent = hull(around((x, y), 0, 0) for scene in scenes.values() for x, y in scene.values())
    return 2 if max(extent.width, extent.height) < 100 else 1


def _on_paper(scenes: Mapping[int, Scene], zoom: int) -> dict[int, Spots]:
    """Returns the points in the coordinates of SVG, with north at the top."""
    return {stage: {name: (zoom * x, -zoom * y) for name, (x, y) in scene.items()} for stage, scene in scenes.items()}


def _moves(figure: Figure, spots: Mapping[int, Spots], moment: Moment) -> list[Move]:
    """Returns the moves of the step that led to this moment, except those too short for an arrow."""
    if moment.before is None or moment.before not in spots:
        return []
    before, after = spots[moment.before], spots[moment.stage]
    staying = (name for name in figure.movers if name in before and name in after)
    return [(name, before[name], after[name]) for name in staying if dist(before[name], after[name]) > 14]


def _scenery_labels(
    figure: Figure, spots: Mapping[int, Spots], moves: list[Move], radius: float
) -> tuple[dict[str, Area], list[Obstacle]]:
    """Returns the areas for the scenery's labels, and the tracks and guide lines as obstacles for further labels."""
    track = [obstacle for _, start, end in moves[:40] for obstacle in along(start, end, 0.5)]
    visited = {spot for scene in spots.values() for spot in scene.values()}
    first = next(iter(spots.values()))
    still = {name: first[name] for name in figure.objects if name in figure.scenery}
    obstacles = [(around(spot, 2 * radius, 2 * radius), 50.0) for spot in sorted(visited - {*still.values()})]
    obstacles += [(around(spot, 2 * RADIUS, 2 * RADIUS), 50.0) for spot in still.values()]
    track += [(around(spot, *size), 0.2) for spot in still.values() for size in ((1, 999), (999, 1))]  # The guides.
    return _labels(still, {}, obstacles + track, RADIUS), track


def _labels(scene: Spots, placed: Mapping[str, Area], obstacles: list[Obstacle], radius: float) -> dict[str, Area]:
    """Returns the labels that are `placed` already, and an area beside each point of the scene."""
    labels = dict(placed)
    for name, spot in scene.items():
        size = 2 * radius + 6 * min(3, [*scene.values()].count(spot))  # Leaves room for rings.
        places = beside((width_of(name), HEIGHT), around(spot, size, size), rings=3 + len(scene) // 2)
        labels[name] = cheapest(places, [*((area, FORBIDDEN) for area in labels.values()), *obstacles])
    return labels


def _frame(spots: Mapping[int, Spots], labels: Iterable[Area]) -> Area:
    return hull([*(around(spot, 24, 24) for scene in spots.values() for spot in scene.values()), *labels]).grown(4)


def _guides(figure: Figure, scene: Spots, frame: Area, compass: bool) -> str:
    """Returns the guide lines: those on which a relation changes when a mover crosses them."""
    landmarks = [spot for name, spot in scene.items() if name in figure.scenery]
    ends: list[tuple[Spot, Spot]] = []
    if compass:
        ends += [((x, frame.top), (x, frame.bottom)) for x, _ in landmarks]
        ends += [((frame.left, y), (frame.right, y)) for _, y in landmarks]
        movers = [spot for name, spot in scene.items() if name not in figure.scenery]
        ends += [(a, b) for a, b in combinations(movers, 2) if a[0] == b[0] or a[1] == b[1]]
    else:
        ends += [(_edge(a, b, frame), _edge(b, a, frame)) for a, b in combinations(landmarks, 2) if a != b]
    return "".join(line(start, end, RULE, stroke_width=1.2) for start, end in dict.fromkeys(ends))


def _edge(start: Spot, through: Spot, frame: Area) -> Spot:
    """Returns the spot at which the ray from `start` through another spot leaves the frame."""
    dx, dy = through[0] - start[0], through[1] - start[1]
    reaches = (
        ((frame.right if dx > 0 else frame.left) - start[0], dx),
        ((frame.bottom if dy > 0 else frame.top) - start[1], dy),
    )
    share = min(room / speed for room, speed in reaches if speed)
    return start[0] + share * dx, start[1] + share * dy


def _runs(stages: list[int]) -> str:
    """Returns ascending numbers as text with ranges, such as `3–5, 9`."""
    firsts = [stage for stage in stages if stage - 1 not in stages]
    lasts = [stage for stage in stages if stage + 1 not in stages]
    return ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))


def dot(figure: Figure, name: str, scene: Mapping[str, Spot]) -> str:
    """Returns the dot for an object. Where several are in one place, the later ones are rings around the first."""
    x, y = scene[name]
    turn = [other for other in scene if scene[other] == (x, y)].index(name)
    colour = TEXT if figure.colours[name] == MUTED else figure.colours[name]
    radius = RADIUS + 3 * min(turn, 3)
    return filled(
        "circle", colour, cx=x, cy=y, r=radius, **_hollow(turn > 0), data_object=name, data_key=f"shape {name}"
    )


def _hollow(wanted: bool) -> dict[str, str | float]:
    """Returns the attributes that make a dot a ring, so that another in the same place shows through."""
    return {"fill_opacity": 0, "stroke": "currentColor", "stroke_width": 2} if wanted else {}
