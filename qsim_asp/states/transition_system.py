"""Views a problem as a transition system, with states, initial states and bad states, as a model checker does."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

from ..compiler.formulas.graph import TRUE, Compound, FormulaNumber, Graph, Test
from ..compiler.formulas.problem import Requirement, conjuncts
from ..compiler.instance import Instance
from ..language.entries import PRESENT
from ..language.formulas import ENCODED, EVENTUALITIES, FUTURE, ONE_STEP, PAST, Operator
from ..language.scenario import Section

# past.lp makes these true at stage 0, which is wrong where stage 0 has a past. So their duals stand in for them.
_TRUE_AT_STAGE_0 = [operator for operator in PAST if ENCODED[operator].strength == "weak"]


@dataclass(frozen=True)
class TransitionSystem:
    """A transition system, whose state is a stage together with the truth values of the latches.

    A latch is a temporal subformula that carries information from one stage to the next. With the latches, a state
    alone determines what may follow it. Any two successive stages of a simulation are a model of `instance` at the
    stages 0 and 1.
    """

    instance: Instance
    bad: FormulaNumber | None = None  # Holds in the bad states. With None, those are where a simulation can end.
    candidates: tuple[FormulaNumber, ...] = ()  # Candidate invariants, negated. A proof checks each before use.

    @property
    def graph(self) -> Graph:
        return self.instance.problem.graph

    def watching(self, *formulas: FormulaNumber) -> "TransitionSystem":
        """Returns the same system with these formulas grounded too, so that a solver call can read or assume them."""
        problem = self.instance.problem
        problem = replace(problem, questions=(*problem.questions, *formulas))
        return replace(self, instance=replace(self.instance, problem=problem))

    def with_candidates(self, *formulas: FormulaNumber) -> "TransitionSystem":
        """Returns the same system, with the guess that each of these formulas holds in no reachable state."""
        return replace(self.watching(*formulas), candidates=(*self.candidates, *formulas))

    def latches(self) -> list[FormulaNumber]:
        """Returns the formulas whose truth is part of the state.

        These are the temporal formulas that the encodings read at a neighbouring stage. A formula without a temporal
        operator is never among them, since the values of the stage determine it.
        """
        temporal: set[FormulaNumber] = set()
        found: set[FormulaNumber] = set()
        for formula in self.graph.below(self.instance.problem.formulas()):
            node = self.graph.nodes[formula]
            if isinstance(node, Test):
                continue
            if node.operator in FUTURE | PAST:
                temporal.add(formula)
                found.update(node.operands)
                if node.operator in PAST or node.operator not in ONE_STEP:
                    found.add(formula)
            elif not temporal.isdisjoint(node.operands):
                temporal.add(formula)
        return sorted(found & temporal - {self.graph.apply(Operator.PREVIOUS, [TRUE])})

    def eventualities(self) -> list[FormulaNumber]:
        """Returns the formulas `eventually g` and `f until g`. Each says that its target `g` will come true."""
        nodes = ((formula, self.graph.nodes[formula]) for formula in self.graph.below(self.instance.problem.formulas()))
        return [formula for formula, node in nodes if isinstance(node, Compound) and node.operator in EVENTUALITIES]

    def fairness(self) -> list[FormulaNumber]:
        """Returns conditions that hold infinitely often in any infinite simulation, and at least one.

        There is one for each eventuality: it is false, or its target holds.
        """
        graph = self.graph
        targets = {formula: cast(Compound, graph.nodes[formula]).operands[-1] for formula in self.eventualities()}
        return [graph.any_of(graph.denial(formula), target) for formula, target in targets.items()] or [TRUE]


def system_of(instance: Instance) -> TransitionSystem:
    """Returns the transition system of an instance. Its bad states are those in which a simulation can end.

    Stage 0 of the system's instance is an arbitrary state, so the initial conditions bind it only if it has no past.
    The rule that no stage repeats is left out, which loses no simulation.
    """
    problem, everywhere = instance.problem, (instance.reachable[-1],)
    given = [*problem.requirements, *laws_with_a_memory(problem.graph, instance)]
    formulas = [each for requirement in given for each in requirement.formulas()]
    graph, image = problem.graph.within(problem.graph.domains, formulas, deny=_TRUE_AT_STAGE_0)
    written = [requirement.translated(image) for requirement in given]
    start = graph.all_of(
        *(requirement.formula for requirement in written if requirement.section is Section.INITIAL),
        *(graph.test(entry, values) for entry, values in enumerate(instance.reachable[0])),
    )
    is_later = graph.apply(Operator.PREVIOUS, [TRUE])
    requirements = [
        *(requirement for requirement in written if requirement.section is not Section.INITIAL),
        Requirement(Section.INITIAL, graph.any_of(is_later, start), None),
    ]
    problem = replace(problem, graph=graph, requirements=conjuncts(graph, requirements), questions=(), loop=False)
    goal = graph.all_of(*problem.required(Section.GOAL))
    any_stage = replace(instance, problem=problem, reachable=everywhere, timetable=None, earliest=0, any_stage=True)
    return TransitionSystem(any_stage).with_candidates(goal)


def laws_with_a_memory(graph: Graph, instance: Instance) -> Iterator[Requirement]:
    """Yields as formulas what presence.lp and frames.lp enforce with atoms that are no part of a state.

    An object that has left does not come back, and the frames of a recording occur in their order.
    """
    for presence in instance.problem.signature.presence_of.values():
        absent = graph.negation(present := graph.test(presence, 1 << PRESENT))
        is_unborn, stays_away = graph.apply(Operator.HISTORICALLY, [absent]), graph.apply(Operator.NEXT, [absent])
        yield Requirement(Section.TRANSITIONS, graph.any_of(present, is_unborn, stays_away), None)
    if instance.timetable:
        first, *later = (graph.all_of(*(graph.test(*cell) for cell in frame)) for frame in instance.timetable.frames)
        seen = TRUE
        for frame in later:
            seen = graph.apply(Operator.ONCE, [graph.all_of(seen, frame)])
        yield Requirement(Section.INITIAL, first, None)
        yield Requirement(Section.GOAL, seen, None)
