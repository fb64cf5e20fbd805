"""Decides whether a static network of qualitative constraints is consistent."""

from dataclasses import dataclass, field, replace

from ..compiler.instance import Refutation
from ..diagnostics.monitor import Monitor
from ..engine.model import compile_model
from ..language.networks import Network
from ..networks import splitting
from ..networks.algebra import algebra_of
from ..networks.chordal import chordal
from ..semantics.simulation import Stage
from ..solver.calls import one_simulation
from ..solver.options import Options
from ..solver.program import Program


@dataclass(frozen=True)
class Decision:
    """The verdict on one network. `stage` is a solution, if one was asked for and the network is consistent."""

    name: str
    consistent: bool
    stage: Stage | None = field(default=None, repr=False)


def decide(network: Network, options: Options, monitor: Monitor, with_stage: bool) -> Decision:
    """Returns whether the network is consistent, and with `with_stage` also a solution.

    It splits labels into tractable parts where the calculus and the options allow that, and otherwise grounds
    composition.
    """
    monitor.activity = f"deciding {network.name}"
    monitor.remaining()
    algebra = algebra_of(network.calculus) if options.branching == "tractable" and options.prune else None
    if algebra is None:
        return _by_grounding(network, options, monitor, with_stage)
    edges = splitting.tractable_refinement(network, algebra, monitor)
    if edges is None or not with_stage:
        return Decision(network.name, edges is not None)
    relations = splitting.scene(network.size, edges, algebra, monitor)
    return Decision(network.name, True, Stage(network.signature(), tuple(relations)))


def _by_grounding(network: Network, options: Options, monitor: Monitor, with_stage: bool) -> Decision:
    """Decides the network as a scenario of one stage. For a mere verdict, a chordal graph's triangles are enough."""
    # Lint is off, since a network may well leave an object unconstrained.
    instance = compile_model(network.as_a_scenario(), options, monitor.aside()).instance
    if isinstance(instance, Refutation):
        return Decision(network.name, False)
    if not with_stage:
        pairs = ((a, b) for a, b, label in network.edges if a != b and label != network.calculus.everything)
        links = frozenset((a, b) for a, others in enumerate(chordal(network.size, pairs)) for b in others if a < b)
        instance = replace(instance, links=links)
    program = Program(instance, options, monitor)
    program.extend(may_end=True)
    found = one_simulation(program)
    return Decision(network.name, found is not None, found.stages[0] if found and with_stage else None)
