"""Exports the shapes of a picture as bare coordinates, from which its relations can be read again."""

from collections.abc import Iterator
from typing import NamedTuple

from ...diagnostics.errors import ScenarioError
from ...diagnostics.monitor import Monitor
from ...language.entries import Array
from ..layout.arrays import Layout, boxes_in_the_plane, plane_of
from ..layout.geometries import Scene, Shape
from .figure import Figure
from .grids import cells_at
from .views import layout_of


class Coordinates(NamedTuple):
    """The shapes at each stage, as x, y or as xmin, ymin, xmax, ymax, with y growing upwards.

    `arrays` names the arrays whose relations they have. It is empty for the cells of a grid.
    """

    scenes: list[Scene]
    are_boxes: bool
    objects: tuple[str, ...]
    arrays: tuple[str, ...]


def coordinates(figure: Figure, monitor: Monitor) -> list[Coordinates]:
    """Returns the coordinates of each drawing that shows an object which no earlier one does.

    The arrays X and Y come first if they form boxes, then the other arrays, and then the grid.
    """
    signature = figure.simulation.stages[0].signature
    plane = plane_of(signature) or ()
    groups = [*([plane] if plane else []), *((array,) for array in signature.arrays if array not in plane)]
    found: list[Coordinates] = []
    shown: set[str] = set()
    refusal = ScenarioError("a scenario without a calculus has no coordinates", hint="--format csv holds its values")
    for arrays in groups:
        if shown.issuperset(arrays[0].objects):
            continue
        layouts = [layout_of(figure.of(array), array, monitor) for array in arrays]
        if layouts[0].geometry is None:
            refusal = ScenarioError(f"{arrays[0].name} has no coordinates: {layouts[0].reason}")
            continue
        found.append(_of_arrays(arrays, layouts))
        shown.update(arrays[0].objects)
    if (grid := signature.hints.grid) and not shown.issuperset(grid.x.groups[0]):
        cells: list[Scene] = [{**cells_at(stage, grid)} for stage in figure.simulation.stages]
        found.append(Coordinates(cells, False, grid.x.groups[0], ()))
    if not found:
        raise refusal
    return found


def _of_arrays(arrays: tuple[Array, ...], layouts: list[Layout]) -> Coordinates:
    """Returns the coordinates of one array, or of X and Y together. Raises an error if a stage has none."""
    for array, layout in zip(arrays, layouts, strict=True):
        if None in layout.scenes:
            raise ScenarioError(
                f"stage {layout.scenes.index(None)} has no coordinates for {array.name}: {layout.reason}"
            )
    assert layouts[0].geometry is not None
    kind, scenes = layouts[0].geometry.kind, [scene or {} for scene in layouts[0].scenes]
    if layouts[1:]:
        kind, scenes = "boxes", boxes_in_the_plane(*layouts) or scenes  # It returns none if no object is ever present.
    if kind in ("bars", "marks"):
        is_upright = arrays[0].name == "Y"
        scenes = [{name: _in_two_dimensions(shape, is_upright) for name, shape in scene.items()} for scene in scenes]
    elif kind != "points":
        scenes = [{name: (x, -low, right, -top) for name, (x, right, top, low) in each.items()} for each in scenes]
    return Coordinates(scenes, kind not in ("points", "marks"), arrays[0].objects, tuple(a.name for a in arrays))


def _in_two_dimensions(shape: Shape, is_upright: bool) -> Shape:
    """Returns an interval as a box of thickness 1, and a point on a line with 0 as its other coordinate."""
    across = (0, 1) if shape[1:] else (0,)
    xs, ys = (across, shape) if is_upright else (shape, across)
    return (xs[0], ys[0], *xs[1:], *ys[1:])


def shapes_at(drawings: list[Coordinates], stage: int) -> Iterator[tuple[str, Shape]]:
    """Yields the shapes of all the drawings at one stage, each with an id of its own.

    An object that an earlier drawing has too is called like `junction@Side`. Among boxes, a point is the centre of one.
    """
    are_boxes, earlier = any(drawing.are_boxes for drawing in drawings), set[str]()
    for drawing in drawings:
        for name, shape in drawing.scenes[stage].items():
            if are_boxes and not drawing.are_boxes:
                shape = (shape[0] - 1, shape[1] - 1, shape[0] + 1, shape[1] + 1)
            yield f"{name}@{''.join(drawing.arrays) or 'grid'}" if name in earlier else name, shape
        earlier.update(drawing.objects)
