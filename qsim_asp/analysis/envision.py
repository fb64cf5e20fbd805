"""The envisionment: every stage that a scene can reach, and the steps between them.

A stage or step counts when some simulation has it, once the goal and the trajectory are set aside.
"""

from dataclasses import dataclass, field, replace

from ..compiler.instance import Refutation
from ..diagnostics.errors import ScenarioError
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..engine import plan
from ..engine.model import compile_model
from ..engine.projected_envisionment import Node, Sketch
from ..language.scenario import Scenario
from ..semantics.simulation import Verdict
from ..solver.options import Options
from ..solver.search import require_neighbourhoods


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
    model = replace(compile_model(scenario.without_goal(), options, monitor.aside()), watched=(scenario.goal(),))
    if isinstance(model.instance, Refutation):
        return Envisionment("impossible", reason=model.instance.reason)
    try:
        sketch = plan.envision(model)
    except StoppedError as cause:
        monitor.remaining()
        raise StoppedError(f"{cause}; or keep to a few pairs with --project A,B") from None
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
