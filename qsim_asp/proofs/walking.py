"""A proof for `--no-repeats`, which no invariant of single states can give: there are too few stages to go on."""

from dataclasses import replace

from ..compiler.instance import Instance
from ..solver.adapter.monitor import Monitor
from .exploration import Exploration
from .work import Work

_EFFORT_OF_A_STATE = 500


def reachable_stages(instance: Instance, monitor: Monitor) -> Work[int]:
    exploration = Exploration(replace(instance, problem=replace(instance.problem, questions=())), monitor)
    seen, known = exploration.seen, -1
    while len(seen) > known:
        known = len(seen)
        exploration.extend()
        exploration.rule_out_seen()
        for state in exploration.states():
            seen.add(state)
            yield _EFFORT_OF_A_STATE + 10 * len(state.relations)
    return len({state.relations for state in seen})
