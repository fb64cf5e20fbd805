"""Chooses what a panel shows of each array and variable.

An array is drawn as shapes if possible, and else as a graph.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...diagnostics.monitor import Monitor
from ...language.entries import Array, Owner
from ..layout.arrays import Layout, boxes_in_the_plane, lay_out, plane_of
from ..layout.from_tracks import recorded_layout
from .figure import Figure, Moment
from .grids import draw_grid
from .markup import Drawing, paragraph, stacked, tag, width_of
from .number_lines import draw_on_a_line
from .points import draw_points, whole_track
from .regions import draw_regions
from .relation_graphs import relation_graph
from .variables import draw_variable


@dataclass(frozen=True)
class View:
    """The drawings, at every moment, of an array, a variable, a grid, or the arrays X and Y that form boxes."""

    drawings: Mapping[Moment, Drawing]
    is_constant: bool
    track: Drawing | None = None  # For compass points that move: all stages on one map.


def views(figure: Figure, monitor: Monitor) -> list[View]:
    """Returns the views of all arrays and variables, in the order in which a panel stacks them."""
    signature = figure.simulation.stages[0].signature
    layouts = {array.name: layout_of(figure.of(array), array, monitor) for array in signature.arrays}
    found, apart = [], list(signature.arrays)
    if (plane := plane_of(signature)) and (boxes := boxes_in_the_plane(*(layouts[array.name] for array in plane))):
        shapes = draw_regions(figure.of(plane[0]), dict(enumerate(boxes)))
        found.append(_view(figure, plane, shapes, class_="scene", data_array="X Y"))
        apart = [array for array in apart if array not in plane]
    found += [_array_view(figure.of(array), array, layouts[array.name], monitor, len(layouts) > 1) for array in apart]
    variables = list(signature.variables)
    if (grid := signature.hints.grid) and (cells := draw_grid(figure, grid)):
        found.append(_view(figure, [grid.x, grid.y], cells, class_="grid", data_array="grid"))
        variables = [variable for variable in variables if variable not in (grid.x, grid.y)]
    for variable in variables:
        boards = draw_variable(figure, variable)
        found.append(_view(figure, [variable], boards, class_="board", data_variable=variable.name))
    return found


def layout_of(figure: Figure, array: Array, monitor: Monitor) -> Layout:
    """Returns the shapes of an array: the recorded ones if it was read from tracks, and else computed ones."""
    if figure.recording and (recorded := recorded_layout(figure.simulation, array, figure.recording, monitor)):
        return recorded
    widths = {name: width_of(name) for name in figure.objects}
    return lay_out(figure.simulation, array, figure.scenery, widths, monitor, figure.earlier)


def _is_constant(figure: Figure, owners: Sequence[Owner]) -> bool:
    """Returns whether these arrays or variables, and the presence of their objects, are the same at every stage."""
    first = figure.simulation.stages[0]
    signature = first.signature
    shown = {entry for owner in owners for entry in signature.span(owner)}
    objects = {name for owner in owners for group in owner.groups for name in group}
    shown |= {entry for name, entry in signature.presence_of.items() if name in objects}
    return all(shown.isdisjoint(stage.differences(first)) for stage in figure.simulation.stages)


def _marked(drawing: Drawing, **marks: str | int) -> Drawing:
    """Returns the drawing in a group whose attributes say what it shows, so that a program can find it in the SVG."""
    return drawing._replace(svg=tag("g", drawing.svg, **marks))


def _view(figure: Figure, owners: Sequence[Owner], drawings: Mapping[Moment, Drawing], **marks: str) -> View:
    marked = {moment: _marked(drawing, **marks, data_stage=moment.stage) for moment, drawing in drawings.items()}
    return View(marked, _is_constant(figure, owners))


def _array_view(figure: Figure, array: Array, found: Layout, monitor: Monitor, named: bool) -> View:
    scenes = {stage: scene for stage, scene in enumerate(found.scenes) if scene is not None}
    heading = paragraph(f"{array.name} ({array.calculus.name})" if named else "", 400, size=12)
    shapes: Mapping[Moment, Drawing] = {}
    track = None
    if not figure.objects:
        shapes = dict.fromkeys(figure.moments, paragraph("No object is present.", 400, size=12))
    elif found.geometry and any(scenes.values()):
        compass = found.geometry.name == "cardinal"
        match found.geometry.kind:
            case "boxes":
                shapes = draw_regions(figure, scenes)
            case "points":
                shapes = draw_points(figure, scenes, compass)
            case "bars" | "marks":
                shapes = draw_on_a_line(figure, scenes, found.geometry.kind == "bars")
        if compass and figure.movers and len(scenes) == len(found.scenes):
            track = _marked(whole_track(figure, scenes), class_="track", data_array=array.name)
            track = stacked([heading, track], 0, centred=True)
    drawings = {}
    for moment in figure.moments:
        monitor.remaining()
        drawing = shapes.get(moment) or relation_graph(figure, array, moment, found.reason)
        kind = "scene" if moment in shapes else "graph"
        drawing = _marked(drawing, class_=kind, data_array=array.name, data_stage=moment.stage)
        drawings[moment] = stacked([heading, drawing], 0, centred=True)
    return View(drawings, _is_constant(figure, [array]), track)
