"""The envisionment: every stage that a scene can reach, and the steps between them.

A stage or step counts when some simulation has it, once the goal and the trajectory are set aside.
"""

from dataclasses import dataclass, field

from ..diagnostics.errors import ScenarioError
from ..diagnostics.limits import ENVISIONMENT
from ..diagnostics.monitor import Monitor
from ..engine.projected_envisionment import Node, Sketch, projected_sketch
from ..language.scenario import Scenario
from ..semantics.simulation import Verdict
from ..solver.options import Options
from ..solver.prepare import require_neighbourhoods
from ..solver.search import NotFound
from ..states.cycles import steps_to_an_end
from .lengths import Explorer, explorer


@dataclass(frozen=True)
class Envisionment:
    """A node is an index into `stages`. Each stage maps the keys, or the projected ones, to their values."""

    verdict: Verdict
    keys: tuple[str, ...] = field(default=(), repr=False)
    rows: tuple[tuple[str | None, ...], ...] = field(default=(), repr=False)
    edges: tuple[tuple[int, int], ...] = field(default=(), repr=False)
    initial: tuple[int, ...] = field(default=(), repr=False)
    goals: tuple[int, ...] = field(default=(), repr=False)
    reason: str = ""

    @property
    def stages(self) -> tuple[dict[str, str | None], ...]:
        return tuple(dict(zip(self.keys, row, strict=True)) for row in self.rows)

    @property
    def dead_ends(self) -> Node:
        """The stages from which no step leads to another."""
        sources = {source for source, _ in self.edges}
        return tuple(node for node in range(len(self.rows)) if node not in sources)


def envision(scenario: Scenario, options: Options, monitor: Monitor) -> Envisionment:
    """Returns the graph of the stages that simulations have, and of their steps, as far as they are projected on."""
    if scenario.recording:
        raise ScenarioError("an envisionment has no order of stages, so it cannot follow a recording")
    require_neighbourhoods(scenario)
    projection = options.projection(scenario)
    signature, entries = projection.signature, projection.entries
    found = explorer(scenario.without_goal(), options, monitor.aside(), [scenario.goal()])
    if isinstance(found, NotFound):
        return Envisionment("impossible", reason=found.reason)

    monitor.activity = "exploring"
    most, sketch = ENVISIONMENT.value, None
    if not projection.formulas and len(entries) < len(signature.written):
        sketch = projected_sketch(found.instance, monitor, entries, most)
    sketch = sketch or _from_the_graph(found, most)
    if not sketch.initial:
        return Envisionment("impossible", reason="no simulation exists, even without the goal and the trajectory")

    order = _breadth_first(sketch)
    names = [signature.entries[entry].names for entry in entries]
    return Envisionment(
        "found",
        keys=tuple(signature.keys[entry] for entry in entries),
        rows=tuple(tuple(own[value] for own, value in zip(names, node, strict=True)) for node in order),
        edges=tuple(sorted((order[source], order[target]) for source, target in sketch.edges if source != target)),
        initial=tuple(sorted(order[node] for node in sketch.initial)),
        goals=tuple(sorted(order[node] for node in sketch.goals)),
    )


def _from_the_graph(found: Explorer, most: int) -> Sketch:
    """Reads the envisionment off the state graph, which it explores up to `most` states and steps."""
    if not found.explore(most):
        raise ENVISIONMENT.reached("the envisionment", "keep to a few pairs with --project A,B, or ")
    graph, fields, goal = found.graph, found.projected_fields(), [found.question(0)]
    node = {state: graph.values(state, fields) for state in steps_to_an_end(graph)}  # The others are in no simulation.
    return Sketch(
        initial={node[state] for state in graph.first_states if state in node},
        edges={(node[state], node[after]) for state in node for after in graph.successors[state] if after in node},
        goals={node[state] for state in node if graph.can_end[state] and graph.values(state, goal) == (1,)},
    )


def _breadth_first(sketch: Sketch) -> dict[Node, int]:
    """Numbers the nodes by their distance from the start, the same on every run."""
    successors: dict[Node, list[Node]] = {}
    for source, target in sorted(sketch.edges):
        successors.setdefault(source, []).append(target)
    queue = sorted(sketch.initial)
    order = {node: number for number, node in enumerate(queue)}
    for node in queue:
        for target in successors.get(node, ()):
            if target not in order:
                order[target] = len(queue)
                queue.append(target)
    return order
