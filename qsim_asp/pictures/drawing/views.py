"""Each array of a simulation as drawings: of shapes where there are true ones, and else of a graph."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...language.signature import Array
from ...solver.adapter.monitor import Monitor
from ..layout.films import film
from .cast import Cast, Moment
from .graphs import graph
from .lines import lines
from .maps import points, whole_track
from .markup import Drawing, paragraph, stacked, tag, width_of
from .regions import regions


@dataclass(frozen=True)
class View:
    """One array, drawn at every moment."""

    array: Array
    drawings: Mapping[Moment, Drawing]
    track: Drawing | None  # For compass points that move: all stages on one map.


def views(cast: Cast, monitor: Monitor) -> list[View]:
    arrays = cast.simulation.stages[0].signature.arrays
    return [_view(cast, array, monitor, named=len(arrays) > 1) for array in arrays]


def _view(cast: Cast, array: Array, monitor: Monitor, named: bool) -> View:
    found = film(cast.simulation, array, cast.scenery, {name: width_of(name) for name in cast.objects}, monitor)
    scenes = {stage: scene for stage, scene in enumerate(found.scenes) if scene}
    heading = paragraph(f"{array.name} ({array.calculus.name})" if named else "", 400, size=12)
    shapes: Mapping[Moment, Drawing] = {}
    track = None
    if found.geometry and scenes:
        compass = found.geometry.name == "cardinal"
        match found.geometry.kind:
            case "boxes":
                shapes = regions(cast, scenes)
            case "points":
                shapes = points(cast, scenes, compass)
            case "bars" | "marks":
                shapes = lines(cast, scenes, found.geometry.kind == "bars")
        if compass and cast.movers and len(scenes) == len(found.scenes):
            whole = whole_track(cast, scenes)
            track = whole._replace(svg=tag("g", whole.svg, class_="track", data_array=array.name))
            track = stacked([heading, track], 0, centred=True)
    drawings = {}
    for moment in cast.moments:
        monitor.remaining()
        drawing = shapes.get(moment) or graph(cast, array, moment, found.reason)
        kind = "scene" if moment in shapes else "graph"
        drawing = drawing._replace(
            svg=tag("g", drawing.svg, class_=kind, data_array=array.name, data_stage=moment.stage)
        )
        drawings[moment] = stacked([heading, drawing], 0, centred=True)
    return View(array, drawings, track)
