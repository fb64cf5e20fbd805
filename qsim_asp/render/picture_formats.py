"""The formats svg, html, graph, dot and tracks of `solve`. They say the words; pictures/ draws."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, TypeVar

from ..diagnostics.errors import plural, printable
from ..diagnostics.monitor import Monitor
from ..language.scenario import Scenario
from ..pictures.drawing.coordinates import Coordinates, coordinates, shapes_at
from ..pictures.drawing.figure import Figure, figure_of
from ..pictures.drawing.markup import Drawing
from ..pictures.drawing.page import page, section
from ..pictures.drawing.simulation_graph import (
    MOST_IN_A_GRAPH,
    NO_GRAPHVIZ,
    LabelledGraph,
    Line,
    draw_graph,
    labelled_graph,
)
from ..pictures.drawing.storyboard import storyboard, svg_file
from ..pictures.layout.arrays import EarlierLayouts
from ..pictures.layout.graphs import has_graphviz
from ..semantics.simulation import Result, Simulation
from ..solver.options import Options
from .headlines import headline, no_simulation, tally
from .listings import Listing
from .quoting import csv_row, dot_string

Picture = TypeVar("Picture", Drawing, str)


class _Whole(Listing):
    """What it looks like depends on all that is in it, so nothing is written until `finish`."""

    most: int | None = MOST_IN_A_GRAPH

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        super().__init__(scenario, options, monitor, several)
        self.simulations: list[Simulation] = []
        self._earlier = EarlierLayouts()

    def written(self, simulation: Simulation) -> str:
        self.simulations.append(self.projection.extended(simulation))
        return ""

    def figure(self, simulation: Simulation) -> Figure:
        return figure_of(simulation, self.scenario.fixed_objects(), self.told, self.scenario.recording, self._earlier)

    def labelled_graph(self) -> LabelledGraph:
        events_of = self.entries if self.options.stories else None
        return labelled_graph(self.simulations, self.figure(self.simulations[0]), events_of)

    def lines(self, result: Result) -> list[str]:
        """What stands under the scenario's name."""
        summary: str
        if self.simulations:
            summary = headline(self.scenario, self.options, self.simulations[0].steps, self.noun) + "."
        else:
            summary = no_simulation(result.scenario, result.verdict, result.reason).rstrip()
        summary = summary.removeprefix(f"{printable(self.scenario.name)}: ")
        count: str = f" {tally(self.count, result, self.options)}" if self.several and self.simulations else ""
        return [self.scenario.description, *f"{summary[:1].upper()}{summary[1:]}{count}".splitlines()]

    def graph(self, least: int = 2, clickable: bool = False) -> tuple[Drawing | None, list[str]]:
        """The graph, if there are at least so many simulations; and how to read it, or why it is missing."""
        if len(self.simulations) < least:
            return None, []
        if not has_graphviz():
            self.monitor.log("note: the graph is left out: it needs the package pygraphviz; --format dot does not")
            return None, [NO_GRAPHVIZ]
        labelled = self.labelled_graph()
        if (drawing := draw_graph(labelled, clickable)) is None:
            ways = "--project A,B" if self.options.stories or self.options.loop else "--project A,B and --stories"
            size = f"has {plural(len(labelled.lines), 'branch', 'branches')}, and is too large to read"
            self.monitor.log(f"note: the graph is left out: it {size}; try {ways}, or --format dot")
            return None, [f"Their graph {size}. Try {ways}."]
        legend = f"Each path from the top to a ring is one {self.title.lower()}. Shading marks where branches differ."
        narrowed = ["It shows only what --project names."] if self.options.project else []
        return drawing, [" ".join([legend, *narrowed])]


class Graph(_Whole):
    """One SVG file, with the graph alone."""

    def finish(self, result: Result) -> str:
        graph, remarks = self.graph(least=1)
        return svg_file(self.scenario.name, [*self.lines(result), *remarks], [], graph=graph)


class Dot(_Whole):
    """The graph for Graphviz, whatever its size."""

    def finish(self, result: Result) -> str:
        title = dot_string(self.scenario.name, *filter(None, self.lines(result)))
        lines = [f"digraph {dot_string(self.scenario.name)} {{", f"  label={title}; labelloc=t;"]
        lines.append('  node [shape=circle, label="", width=0.15];  // A double circle is an end.')
        if self.simulations:
            labelled = self.labelled_graph()
            lines += [f"  {end} [shape=doublecircle];" for end in sorted(labelled.graph.ends)]
            for branch, told in zip(labelled.graph.branches, labelled.lines, strict=True):
                lines.append(f"  {branch.source} -> {branch.target} [label={_label(told)}];")
        return "\n".join([*lines, "}"]) + "\n"


def _label(lines: Sequence[Line]) -> str:
    texts = (f" {label or ' '}  {r.subject}  {r.before}{r.after}".rstrip() for label, r, _ in lines)
    return dot_string(*texts, "", joint="\\l")


class _Pictures(_Whole, Generic[Picture]):
    """Each simulation is drawn as it comes, so that `finish` is quick."""

    most = 40
    draw: Callable[[Figure, Monitor], Picture]

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        super().__init__(scenario, options, monitor, several)
        self.pictures: list[Picture] = []
        self._prepared: tuple[Simulation, Picture] | None = None

    def prepare(self, simulation: Simulation) -> None:
        self.monitor.activity = f"drawing simulation {self.count + 1}"
        self._prepared = simulation, self.draw(self.figure(self.projection.extended(simulation)), self.monitor)

    def written(self, simulation: Simulation) -> str:
        if self._prepared is None or self._prepared[0] is not simulation:
            self.prepare(simulation)
        assert self._prepared
        self.pictures.append(self._prepared[1])
        return super().written(simulation)


class Storyboards(_Pictures[Drawing]):
    """One SVG file, with a grid of panels for each simulation."""

    draw = staticmethod(storyboard)

    def finish(self, result: Result) -> str:
        graph, remarks = self.graph()
        title = self.title if self.several else ""
        return svg_file(self.scenario.name, [*self.lines(result), *remarks], self.pictures, title, graph)


class Page(_Pictures[str]):
    """One web page that plays each simulation."""

    draw = staticmethod(section)

    def finish(self, result: Result) -> str:
        graph, remarks = self.graph(clickable=True)
        return page(self.scenario.name, [*self.lines(result), *remarks], self.pictures, self.title, graph)


class Tracks(_Whole):
    """The coordinates of the picture, with a frame for each stage. y grows upwards.

    Where several simulations are asked for, a first column has the number of each.
    """

    most = None

    def written(self, simulation: Simulation) -> str:
        drawings, lines = coordinates(self.figure(self.projection.extended(simulation)), self.monitor), []
        columns = "xmin,ymin,xmax,ymax" if any(drawing.are_boxes for drawing in drawings) else "x,y"
        if self.count == 1:
            lines.append(f"{'simulation,' if self.several else ''}frame,id,{columns}")
            for note in self._notes(drawings):
                self.monitor.log(f"note: {note}")
        number = f"{self.count}," if self.several else ""
        no_object = [""] * (1 + len(columns.split(",")))
        for frame in range(len(simulation.stages)):
            rows = [[csv_row([name]), *(repr(x or 0) for x in shape)] for name, shape in shapes_at(drawings, frame)]
            lines += [f"{number}{frame},{','.join(row)}" for row in rows or [no_object]]
        return "\n".join(lines) + "\n"

    def _notes(self, drawings: list[Coordinates]) -> Iterator[str]:
        """Yields what the coordinates do not say."""
        if arrays := [name for drawing in drawings for name in drawing.arrays]:
            recorded = self.scenario.recording and self.scenario.recording.boxes
            yield (
                f"the coordinates{' that were not recorded' if recorded else ''} only illustrate the relations of "
                f"{' and '.join(arrays)}; distances mean nothing, and sizes may change from frame to frame"
            )
        if drawings[1:]:
            names = " and ".join("/".join(drawing.arrays) or "the grid" for drawing in drawings)
            yield f"{names} are laid out separately, so compare only shapes that come from the same one"
        shown = {name for drawing in drawings for name in drawing.objects}
        if missing := [name for name in self.scenario.objects if name not in shown]:
            yield f"these objects have no shape, and are left out: {', '.join(missing)}"


FORMATS: dict[str, type[Listing]] = {"svg": Storyboards, "html": Page, "graph": Graph, "dot": Dot, "tracks": Tracks}
