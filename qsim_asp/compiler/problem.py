"""A scenario in the form that the encodings need."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from ..calculi import laws
from ..language.formulas import Formula, Operator
from ..language.scenario import Constraint, Scenario, Section
from .expansion import Expander
from .graph import Domains, Graph


@dataclass(frozen=True)
class Requirement:
    """One conjunct of a constraint. A trajectory holds at stage 0, so its section is `initial`."""

    section: Section
    formula: int
    origin: Constraint


@dataclass(frozen=True)
class Problem:
    scenario: Scenario
    graph: Graph
    requirements: tuple[Requirement, ...]
    questions: tuple[int, ...]  # Formulas that are not required, but that a solver call may assume at stage 0.
    waves: tuple[Domains, ...]  # The domains at stage 0, 1, ...; the last hold from there on.
    approach: tuple[Domains, ...]  # Likewise for the last stage, the one before it, ...
    loop: bool = False
    whole: tuple[int, ...] = ()  # Each of the scenario's constraints as one formula, before any pruning.
    links: frozenset[tuple[int, int]] | None = None  # If given, a condensed table binds triples of these pairs only.
    pruned: bool = False
    earliest: int = 0  # No simulation ends before this stage.
    refutation: str | None = None  # Why no simulation of any length exists, where pruning has shown that.

    def required(self, section: Section) -> list[int]:
        return [requirement.formula for requirement in self.requirements if requirement.section is section]

    def held_fixed(self) -> list[int]:
        """The fixed entries that could otherwise change."""
        return [entry for entry in self.scenario.fixed_entries() if self.waves[-1][entry].bit_count() > 1]

    def within(self, domains: Domains) -> "Problem":
        """The problem with its formulas simplified by domains that hold at every stage."""
        count = len(self.requirements)
        graph, images = self.graph.within(domains, [*(r.formula for r in self.requirements), *self.questions])
        requirements = [Requirement(r.section, f, r.origin) for r, f in zip(self.requirements, images, strict=False)]
        return replace(
            self, graph=graph, requirements=conjuncts(graph, requirements), questions=tuple(images[count:]), whole=()
        )


def expand(scenario: Scenario, questions: Sequence[Formula] = (), loop: bool = False) -> Problem:
    signature = scenario.signature
    usable = {array.name: laws.usable(array.calculus) for array in signature.arrays}
    graph = Graph([usable[entry.array.name] for entry in signature.entries])
    expander = Expander(signature, graph)
    requirements = [
        Requirement(
            Section.INITIAL if c.section is Section.TRAJECTORY else c.section, expander.expand(c.formula, {}), c
        )
        for c in scenario.constraints
    ]
    whole = tuple(requirement.formula for requirement in requirements)
    if loop:
        requirements = _without_end(graph, requirements)
    asked = tuple(expander.expand(question, {}) for question in questions)
    return Problem(
        scenario, graph, conjuncts(graph, requirements), asked, (graph.domains,), (graph.domains,), loop, whole
    )


def _without_end(graph: Graph, requirements: list[Requirement]) -> list[Requirement]:
    """Without a last stage, transitions hold at every stage, and the whole goal holds again and again."""
    goals = [requirement for requirement in requirements if requirement.section is Section.GOAL]
    others = [
        replace(requirement, section=Section.INVARIANTS) if requirement.section is Section.TRANSITIONS else requirement
        for requirement in requirements
        if requirement.section is not Section.GOAL
    ]
    if not goals:
        return others
    recurring = graph.apply(Operator.EVENTUALLY, [graph.all_of(*(goal.formula for goal in goals))])
    return [*others, Requirement(Section.INVARIANTS, recurring, goals[0].origin)]


def conjuncts(graph: Graph, requirements: Iterable[Requirement]) -> tuple[Requirement, ...]:
    """Splits conjunctions, and drops what is true or required twice."""
    found: dict[tuple[Section, int], Requirement] = {}
    for requirement in requirements:
        for part in graph.parts(requirement.formula, Operator.AND):
            if (requirement.section, part) not in found:
                found[requirement.section, part] = Requirement(requirement.section, part, requirement.origin)
    return tuple(found.values())
