"""Lays out a simulation that explains tracks.

An object that was seen at a stage keeps its recorded shape. Elsewhere its shape is interpolated, and then moved by a
local search until the shapes have the relations of the stage.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import product
from math import dist
from typing import cast

from ...diagnostics.monitor import Monitor
from ...language.entries import Array
from ...language.recording import Box, Recording
from ...semantics.simulation import Simulation
from .arrays import Layout
from .geometries import AXES, SPANS, Geometry, Relations, Scene, geometry_of

_EXTENT = 360  # The pixels across the whole recording.
_MAX_MOVES = 12  # The local search gives up on a stage after so many.

Outline = tuple[float, ...]  # A shape on the page.
Outlines = dict[str, Outline]  # For each object.


def recorded_layout(simulation: Simulation, array: Array, recording: Recording, monitor: Monitor) -> Layout | None:
    """Returns the shapes of the array's objects at each stage, or None if the array was not read from tracks."""
    geometry = geometry_of(array.calculus)
    if geometry is None or array.name not in recording.axes or simulation.frames is None or not any(recording.boxes):
        return None
    seen: dict[str, dict[int, Outline]] = {name: {} for name in array.objects}  # By object and stage.
    on_the_page = _scaling(recording)
    # Several frames may fall on a stage. It shows the last of those that hide least.
    shown = dict(sorted(zip(simulation.frames, recording.boxes, strict=True), key=lambda frame: len(frame[1])))
    for number, boxes in shown.items():
        for name in seen.keys() & boxes.keys():
            seen[name][number] = _shape(on_the_page(boxes[name]), geometry, recording.axes[array.name])
    scenes: list[Scene | None] = []
    for number, stage in enumerate(simulation.stages):
        monitor.remaining()
        present, relations = list(filter(stage.is_present, array.objects)), geometry.relations(array, stage)
        guess = {name: _interpolated(seen[name], number, geometry) for name in present}
        # The objects that moved furthest come first, so that the search prefers to shift them.
        unseen = [name for name in present if number not in seen[name]]
        unseen.sort(key=lambda name: -dist(guess[name], seen[name].get(number - 1, guess[name])))
        loose = [name for name in unseen if name not in stage.signature.hints.still]
        # A recorded shape moves only where a tolerance has made its relation another than its coordinates give.
        scene = cast(
            Scene | None,
            (_repaired(guess, loose, geometry, relations) if loose != unseen else None)
            or _repaired(guess, unseen, geometry, relations)
            or _repaired(guess, present, geometry, relations),
        )
        scenes.append({} if not present else scene if scene and geometry.shows(scene, relations) else None)
        for name in unseen if scene else ():
            seen[name][number] = cast(Outlines, scene)[name]  # Later stages are interpolated from here.
    return Layout(geometry, tuple(scenes), "no shapes were found that fit between the recorded ones")


def _scaling(recording: Recording) -> Callable[[Box], Outline]:
    """Returns the function that turns a box into pixels. It divides last, as a coordinate may overflow a float."""
    boxes = [box for frame in recording.boxes for box in frame.values()]
    west, south = min(box[0] for box in boxes), min(box[2] for box in boxes)
    extent = max(max(box[1] for box in boxes) - west, max(box[3] for box in boxes) - south) or 1
    origins = (west, west, south, south)
    return lambda box: tuple((side - origin) * _EXTENT / extent for side, origin in zip(box, origins, strict=True))


def _shape(box: Outline, geometry: Geometry, axis: str) -> Outline:
    """Returns the shape that the geometry draws for a box. The y of a drawn box grows downwards."""
    west, east, south, north = box
    centre = (west + east) / 2, (south + north) / 2
    along = (west, east) if axis == "x" else (south, north)
    shapes: dict[str, Outline] = {
        "boxes": (west, east, -north, -south),
        "points": centre,
        "bars": along,
        "marks": (sum(along) / 2,),
    }
    return shapes[geometry.kind]


def _interpolated(seen: Mapping[int, Outline], stage: int, geometry: Geometry) -> Outline:
    """Returns an object's shape at a stage, by linear interpolation between the stages at which it was seen."""
    if stage in seen:
        return seen[stage]
    before = max((each for each in seen if each < stage), default=None)
    after = min((each for each in seen if each > stage), default=None)
    if before is not None and after is not None:
        share = (stage - before) / (after - before)
        return tuple(a + share * (b - a) for a, b in zip(seen[before], seen[after], strict=True))
    if nearest := [seen[each] for each in (before, after) if each is not None]:
        return nearest[0]
    return tuple(40 if place - 1 in SPANS[geometry.kind] else 0 for place in range(len(AXES[geometry.kind])))


def _repaired(scene: Outlines, free: list[str], geometry: Geometry, relations: Relations) -> Outlines | None:
    """Returns the scene with the free shapes moved until it has the relations, or None if this greedy search fails.

    Each move corrects the first wrong relation. Of such moves it takes the one that leaves the fewest wrong, then the
    one that changes a size least, and then the shortest.
    """

    def wrong(candidate: Outlines, about: str | None = None) -> list[tuple[str, ...]]:
        concerned = ((objects, word) for objects, word in relations.items() if about is None or about in objects)
        return [
            objects for objects, word in concerned if geometry.relation(*(candidate[name] for name in objects)) != word
        ]

    for _ in range(_MAX_MOVES):
        if not (faults := wrong(scene)):
            return scene
        best: tuple[tuple[int, float, float], str, Outline] | None = None
        for name in (name for name in free if name in faults[0]):
            before = len(wrong(scene, name))
            for shape in _moves(scene[name], [scene[other] for other in faults[0] if other != name], geometry):
                left = wrong(scene | {name: shape}, name)
                shifts = [new - old for new, old in zip(shape, scene[name], strict=True)]
                stretch = sum(abs(shifts[low + 1] - shifts[low]) for low in SPANS[geometry.kind])
                cost = len(left) - before, round(stretch, 6), round(sum(map(abs, shifts)), 6)
                if faults[0] not in left and (best is None or cost < best[0]):
                    best = cost, name, shape
        if best is None:
            return None
        scene = scene | {best[1]: best[2]}
    return None


def _moves(shape: Outline, others: list[Outline], geometry: Geometry) -> Iterator[Outline]:
    """Yields the places to try for a shape.

    Along each axis it stays, slides or is resized, so that an end lies at or just beside an end of the other shapes.
    """
    axes = AXES[geometry.kind]
    choices = []
    for axis in sorted(set(axes)):
        own = tuple(x for x, along in zip(shape, axes, strict=True) if along == axis)
        ends = sorted({x for other in others for x, along in zip(other, axes, strict=True) if along == axis})
        nudge = min(3, (ends[-1] - ends[0]) / 4 or 3)
        marks = [end + side * nudge for end in ends for side in (0, -1, 1)]
        slid = [tuple(mark + (x - anchor) for x in own) for mark in marks for anchor in own]
        fitted = (
            [(low, high) for low in (own[0], *marks) for high in (own[-1], *marks) if low < high] if own[1:] else []
        )
        choices.append(list(dict.fromkeys([own, *slid, *fitted])))
    for parts in product(*choices):
        yield sum(parts, ())
