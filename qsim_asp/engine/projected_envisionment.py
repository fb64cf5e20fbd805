"""Finds the envisionment of a few pairs, without exploring the whole state graph behind it.

Ever longer simulations show which steps exist. A relaxed problem, in which any stage may come first, shows which
could exist at most. Where the two meet, the graph is exact.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from clingo import Model

from ..calculi.calculus import Relation
from ..compiler.instance import Instance
from ..diagnostics.monitor import Monitor
from ..language.formulas import PAST, Operator
from ..language.scenario import Section
from ..language.signature import EntryNumber
from ..solver.calls import projected_models
from ..solver.program import Program, auxiliary_program
from ..solver.strategy import effort_to_ground
from ..solver.work import Work

Node = tuple[Relation, ...]  # The relations of the projected entries.

_PATIENCE = 6  # Steps without a new edge, after which the relaxed problem is taken to be too generous.
_EFFORT_PER_MODEL = 100


class Sketch(NamedTuple):
    """An envisionment whose nodes have no numbers yet."""

    initial: set[Node]
    edges: set[tuple[Node, ...]]
    goals: set[Node]

    def size(self) -> int:
        return len(self.initial) + len(self.edges) + len(self.goals)


def projected_sketch(instance: Instance, monitor: Monitor, entries: list[EntryNumber]) -> Work[Sketch | None]:
    """Returns the envisionment of these entries, or None if the two bounds do not meet.

    The instance's first question must be the goal.
    """

    def seen(program: Program, stages: Sequence[int], goal: bool = False) -> Work[set[tuple[Node, ...]]]:
        assumptions = [program.holds(program.problem.questions[0], stages[0])] if goal else []

        def read(model: Model) -> tuple[Node, ...]:
            return tuple(program.atoms.relations(stage, model.is_true, entries) for stage in stages)

        found, literals = set(), list(program.atoms.literals(stages, entries))
        for nodes in projected_models(program, literals, read, assumptions):
            found.add(nodes)
            yield _EFFORT_PER_MODEL + len(literals)
        yield program.statistics.effort_of_the_last_call()
        return found

    yield from effort_to_ground(instance, 3)
    relaxed = _open_ended(_from_anywhere(instance), monitor)
    relaxed.extend(may_end=True)
    conceivable_goals = {node for (node,) in (yield from seen(relaxed, [0], goal=True))}
    relaxed.extend(may_end=False)
    conceivable_edges = yield from seen(relaxed, [0, 1])

    program = _open_ended(instance, monitor)
    program.extend(may_end=True)
    program.end_here(False)
    conceivable_starts = {node for (node,) in (yield from seen(program, [0]))}
    program.end_here(True)

    sketch, fruitful = Sketch(set(), set(), set()), 0
    while program.stage <= fruitful + _PATIENCE:
        before, monitor.activity = sketch.size(), f"bounding: {len(sketch.edges):,} steps so far"
        sketch.initial.update(node for (node,) in (yield from seen(program, [0])))
        sketch.goals.update(node for (node,) in (yield from seen(program, [program.stage], goal=True)))
        for stage in range(program.stage):
            sketch.edges.update((yield from seen(program, [stage, stage + 1])))
        nodes = sketch.initial | {target for _, target in sketch.edges}
        missing = any(a in nodes and a != b for a, b in conceivable_edges - sketch.edges)
        if not missing and sketch.initial == conceivable_starts and conceivable_goals & nodes <= sketch.goals:
            return sketch
        fruitful = program.stage if sketch.size() > before else fruitful
        yield program.extend(may_end=True)
    return None


def _open_ended(instance: Instance, monitor: Monitor) -> Program:
    """Returns a program whose models are the beginnings of simulations, of any length from 0 on."""
    return auxiliary_program(replace(instance, earliest=0), monitor)


def _from_anywhere(instance: Instance) -> Instance:
    """Returns the relaxed instance, without the constraints that depend on how the scene has reached a stage."""
    problem, graph = instance.problem, instance.problem.graph

    def forgetful(formula: int) -> bool:
        return PAST.isdisjoint(graph.operators_in([formula]))

    requirements = tuple(r for r in problem.requirements if r.section is not Section.INITIAL and forgetful(r.formula))
    goal = graph.all_of(*filter(forgetful, graph.parts(problem.questions[0], Operator.AND)))
    relaxed = replace(problem, requirements=requirements, questions=(goal,))
    return replace(instance, problem=relaxed, reachable=(graph.domains,))
