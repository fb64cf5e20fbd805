"""The consistency of a static network."""

from dataclasses import dataclass, field, replace
from itertools import combinations

from ..compiler.instance import Refutation
from ..language.entries import every_value
from ..language.formulas import Related
from ..language.scenario import Scenario
from ..semantics.simulation import Stage
from ..solver.adapter.monitor import Monitor
from ..solver.calls import one_simulation
from ..solver.options import Options
from ..solver.preparing import prepare
from ..solver.program import Program


@dataclass(frozen=True)
class Decision:
    """`stage` satisfies the network, if one was asked for and the network is consistent."""

    name: str
    consistent: bool
    stage: Stage | None = field(default=None, repr=False)


def decide(network: Scenario, options: Options, monitor: Monitor, with_stage: bool) -> Decision:
    monitor.activity = f"deciding {network.name}"
    instance = prepare(network, options, monitor.aside())  # That it leaves an object free is no slip in a network.
    if isinstance(instance, Refutation):
        return Decision(network.name, False)
    if not with_stage:
        instance = replace(instance, links=_chordal(network))
    program = Program(instance, options, monitor)
    program.extend(may_end=True)
    found = one_simulation(program)
    return Decision(network.name, found is not None, found.stages[0] if found and with_stage else None)


def _chordal(network: Scenario) -> frozenset[tuple[int, int]]:
    """The network's edges, with enough others that every long cycle has a chord.

    In the built-in binary calculi, two scenes that agree on their common objects can be joined into one.
    So it is enough that the triangles of a chordal graph agree with the table.
    """
    position = network.signature.position
    adjacent: dict[int, set[int]] = {index: set() for index in position.values()}
    for constraint in network.constraints:
        assert isinstance(constraint.formula, Related)
        a, b = (position[name] for name in constraint.formula.objects)
        if a != b and constraint.formula.values != every_value(constraint.formula.owner):
            adjacent[a].add(b)
            adjacent[b].add(a)
    links: set[tuple[int, int]] = set()
    while adjacent:
        loneliest = min(adjacent, key=lambda index: len(adjacent[index]))
        clique = adjacent.pop(loneliest)
        links.update(combinations(sorted({loneliest, *clique}), 2))
        for index in clique:
            adjacent[index] = (adjacent[index] | clique) - {index, loneliest}
    return frozenset(links)
