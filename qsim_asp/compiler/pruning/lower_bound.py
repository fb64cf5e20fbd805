"""A lower bound on the length of a simulation, so that the solver is not asked while the goal is out of reach."""

from collections.abc import Iterable, Sequence

from ...language.formulas import EVENTUALITIES, Operator
from ...language.scenario import Section
from ..formulas.graph import Compound, Domains, FormulaNumber, Graph
from ..formulas.problem import Problem
from .implication import implied
from .narrowing import Narrower

_MOST_WAYPOINTS = 200  # Each costs a few rounds of path consistency, and a weaker bound is still right.


def fewest_steps(problem: Problem, narrower: Narrower, reachable: Sequence[Domains]) -> int | None:
    """Returns a lower bound on the steps of a simulation, or None if no number of steps is enough."""
    goal = problem.graph.all_of(*problem.required(Section.GOAL))
    to_goal = next(
        (steps for steps, domains in enumerate(reachable) if narrower.narrow(domains, goal) is not None), None
    )
    at_start = problem.graph.all_of(*problem.required(Section.INITIAL), *problem.required(Section.INVARIANTS))
    course = _Landmarks(narrower, problem.loop).steps(at_start, reachable)
    return None if to_goal is None or course is None else max(to_goal, course)


def promised(graph: Graph, formula: FormulaNumber) -> list[FormulaNumber]:
    """Returns the formulas that the conjuncts of this one promise, under `eventually` or `until`."""
    parts = (graph.nodes[part] for part in graph.parts(formula, Operator.AND))
    return [node.operands[-1] for node in parts if isinstance(node, Compound) and node.operator in EVENTUALITIES]


class _Landmarks:
    """Bounds the length by landmarks, which are formulas that every simulation must make true at some stage.

    In `eventually (f and eventually g)`, the steps to `f` and the steps from there to `g` add up.
    """

    def __init__(self, narrower: Narrower, loop: bool) -> None:
        self.narrower, self.graph, self.loop = narrower, narrower.graph, loop
        self._onward: dict[FormulaNumber, int | None] = {}

    def steps(self, formula: FormulaNumber, reachable: Iterable[Domains]) -> int | None:
        """Returns a lower bound on the steps after a stage at which the formula holds, or None if none suffice.

        `reachable` has the domains within 0, 1, 2, ... steps of that stage.
        """
        waiting, longest = promised(self.graph, formula), 0
        for steps, domains in enumerate(reachable if waiting else ()):
            for target in [target for target in waiting if implied(self.graph, target, domains) is not None]:
                if (onward := self.onward(target)) is None:
                    return None
                waiting.remove(target)
                longest = max(longest, steps + onward)
            if not waiting:
                break
        return None if waiting else longest

    def onward(self, waypoint: FormulaNumber) -> int | None:
        """Returns a lower bound on the steps that follow any stage at which the waypoint holds, as `steps` does."""
        if waypoint not in self._onward:
            # A loop may take the later legs on later rounds, without growing any longer.
            if self.loop or not promised(self.graph, waypoint) or len(self._onward) > _MOST_WAYPOINTS:
                return 0
            self._onward[waypoint] = 0
            there = self.narrower.narrow(self.graph.domains, waypoint)
            self._onward[waypoint] = (
                None if there is None else self.steps(waypoint, self.narrower.reachable_domains(there))
            )
        return self._onward[waypoint]
