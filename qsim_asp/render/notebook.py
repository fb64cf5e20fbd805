"""What Jupyter shows of a simulation, or of a result: its storyboard, and the graph of several."""

from ..diagnostics.monitor import Monitor
from ..pictures.drawing.figure import figure_of
from ..pictures.drawing.markup import document
from ..pictures.drawing.simulation_graph import MOST_IN_A_GRAPH, NO_GRAPHVIZ, draw_graph, labelled_graph
from ..pictures.drawing.storyboard import storyboard, svg_file
from ..pictures.layout.graphs import has_graphviz
from ..semantics.simulation import Result, Simulation
from .headlines import length, no_simulation, tally

_MOST_SHOWN = 3


def to_svg(shown: object) -> str:
    """Returns the picture of a Simulation or of a Result."""
    if isinstance(shown, Simulation):
        title = f"A simulation of {length(shown.steps, shown.loop_to is not None)}"
        return document(storyboard(figure_of(shown), Monitor()), title)
    assert isinstance(shown, Result)
    return _of_result(shown)


def _of_result(result: Result) -> str:
    if not result.simulations:
        title, *evidence = no_simulation(result.scenario, result.verdict, result.reason).splitlines()
        return svg_file(title, evidence, [])
    first, total = result.simulations[0], len(result.simulations)
    storyboards = [storyboard(figure_of(each), Monitor()) for each in result.simulations[:_MOST_SHOWN]]
    lines = [f"{length(first.steps, first.loop_to is not None)}."]
    if total == 1:
        return svg_file(result.scenario, lines, storyboards)
    excerpt = f" These are the first {len(storyboards)}." if total > len(storyboards) else ""
    lines.append(tally(total, result) + excerpt)
    if not has_graphviz():
        return svg_file(result.scenario, [*lines, NO_GRAPHVIZ], storyboards, "Simulation")
    graph = draw_graph(labelled_graph(result.simulations, figure_of(first), None)) if total <= MOST_IN_A_GRAPH else None
    if graph is None:
        lines.append("Their graph is too large to read.")
    return svg_file(result.scenario, lines, storyboards, "Simulation", graph)
