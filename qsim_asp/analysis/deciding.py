"""The consistency of a static network."""

from dataclasses import dataclass, field, replace

from ..language.scenario import Scenario
from ..semantics.simulation import Stage
from ..solver.options import Options
from ..solver.search import Found, search


@dataclass(frozen=True)
class Decision:
    """`stage` is one that satisfies the network, if it is consistent."""

    name: str
    consistent: bool
    stage: Stage | None = field(default=None, repr=False)


def decide(network: Scenario, options: Options) -> Decision:
    found = search(network, replace(options, steps=0))
    stage = found.simulation.stages[0] if isinstance(found, Found) else None
    return Decision(network.name, stage is not None, stage)
