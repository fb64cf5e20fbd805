"""Finds the simulations that cannot go on, in a complete state graph of finite simulations without guesses."""

import math

from ..compiler.formulas.graph import FormulaNumber
from ..semantics.simulation import Simulation
from ..solver.options import Lengths
from .cycles import State, components, distances, predecessors
from .graph import StateGraph
from .paths import Paths, steps_to_an_end


def deadlock(graph: StateGraph, goal: FormulaNumber) -> Simulation | None:
    """Returns a shortest simulation that can never go on to another stage, and that ends with the `goal` false."""
    alive, stages = steps_to_an_end(graph), graph.labels(range(len(graph)))
    staying = [[after for after in targets if stages[after] == stages[s]] for s, targets in enumerate(graph.successors)]
    leaving = (s for s in alive if any(after in alive and stages[after] != stages[s] for after in graph.successors[s]))
    can_move = distances(leaving, predecessors(staying))
    stuck = (state for state in alive if graph.can_end[state] and state not in can_move)
    return _shortest_to(graph, [state for state in stuck if not graph.holds_at_the_end(goal, state)])


def run_that_gets_stuck(graph: StateGraph) -> Simulation | None:
    """Returns a shortest simulation that cannot go on for ever."""
    cycles = (each for each in components(graph.successors) if each[1:] or each[0] in graph.successors[each[0]])
    endless = distances((state for cycle in cycles for state in cycle), predecessors(graph.successors))
    return _shortest_to(graph, [state for state, ends in enumerate(graph.can_end) if ends and state not in endless])


def most_steps(graph: StateGraph) -> float:
    """Returns the steps of a longest path, or `math.inf` if the graph has a cycle."""
    ahead: dict[State, int] = {}
    for state, *others in reversed(components(graph.successors)):
        if others or state in graph.successors[state]:
            return math.inf
        ahead[state] = max((ahead[after] + 1 for after in graph.successors[state]), default=0)
    return max(ahead.values())


def _shortest_to(graph: StateGraph, sought: list[State]) -> Simulation | None:
    """Returns a shortest path to one of these states, and of those one with the fewest changes."""
    if not sought:
        return None
    steps = graph.steps_to(min(sought))
    return next(Paths(graph, Lengths(steps, steps), ends=sought).listed())
