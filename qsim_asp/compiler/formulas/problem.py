"""Expands a scenario into a `Problem`: ground formulas, each with the stages at which it must hold."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...diagnostics.errors import ScenarioError
from ...language.formulas import PAST, Formula, Operator, Step
from ...language.scenario import GOAL_SECTIONS, Beginning, Constraint, Scenario, Section
from ...language.signature import Signature
from .expansion import Expander
from .graph import FALSE, Domains, FormulaNumber, Graph

if TYPE_CHECKING:
    from .theory import ActionTheory


@dataclass(frozen=True)
class Requirement:
    """One conjunct of a constraint. A trajectory holds at stage 0, so its section is `initial`.

    A requirement with `actions` is the whole law of the actions. The solver then gets those, for actions.lp, in place
    of the formula, which says the same.
    """

    section: Section
    formula: FormulaNumber
    origin: Constraint | None  # None for what a recording, a given beginning or a proof adds.
    actions: "ActionTheory | None" = None

    @property
    def is_a_goal(self) -> bool:
        """Whether it comes from the scenario's goal or trajectory."""
        return self.origin is not None and self.origin.section in GOAL_SECTIONS

    def grounded(self) -> list[FormulaNumber]:
        """Returns the formulas whose truth the encodings read."""
        return [self.formula] if self.actions is None else self.actions.formulas()

    def formulas(self) -> list[FormulaNumber]:
        """Returns all its formulas. `translated` needs an image of each."""
        return [self.formula, *self.grounded()]

    def translated(self, image: Mapping[FormulaNumber, FormulaNumber]) -> "Requirement":
        """Returns the requirement in another graph, given the image that each of its formulas has there."""
        return replace(self, formula=image[self.formula], actions=self.actions and self.actions.translated(image))


@dataclass(frozen=True)
class Problem:
    """What a scenario requires, as formulas without variables."""

    scenario: Scenario
    graph: Graph
    requirements: tuple[Requirement, ...]
    questions: tuple[FormulaNumber, ...]  # Not required, but a solver call may assume one at stage 0.
    loop: bool = False
    whole: tuple[FormulaNumber, ...] = ()  # Each of the scenario's constraints as one formula, as it was written.

    @property
    def signature(self) -> Signature:
        return self.scenario.signature

    def required(self, section: Section) -> list[FormulaNumber]:
        return [requirement.formula for requirement in self.requirements if requirement.section is section]

    def formulas(self) -> list[FormulaNumber]:
        """Returns the formulas that are grounded: those of the requirements, and then the questions."""
        return [*(formula for requirement in self.requirements for formula in requirement.grounded()), *self.questions]

    def actions(self) -> "ActionTheory | None":
        """Returns the ground actions, if actions.lp is to impose them."""
        return next((requirement.actions for requirement in self.requirements if requirement.actions), None)

    def without_goal(self) -> "Problem":
        """Returns the problem without the scenario's goal and trajectory. It must not be pruned, nor loop."""
        kept = tuple(each for each in self.requirements if not each.is_a_goal)
        return Problem(self.scenario.without_goal(), self.graph, kept, self.questions)

    def within(self, domains: Domains) -> "Problem":
        """Returns the problem with its formulas simplified by domains that hold at every stage."""
        formulas = [*(f for requirement in self.requirements for f in requirement.formulas()), *self.formulas()]
        graph, image = self.graph.within(domains, formulas)
        requirements = [requirement.translated(image) for requirement in self.requirements]
        questions = tuple(image[question] for question in self.questions)
        return Problem(self.scenario, graph, conjuncts(graph, requirements), questions, self.loop)


def expand(scenario: Scenario, questions: Sequence[Formula] = (), loop: bool = False) -> Problem:
    """Returns the problem of a scenario, with its quantifiers, definitions and arithmetic expanded.

    The `questions` are expanded too, but not required to hold. With `loop`, the simulations never end.
    """
    signature = scenario.signature
    graph = Graph([entry.owner.usable | entry.void for entry in signature.entries])
    expander = Expander(signature, graph)
    requirements = [requirement_of(constraint, expander) for constraint in scenario.constraints]
    whole = tuple(requirement.formula for requirement in requirements)
    if scenario.recording:  # That the first frame is stage 0 is all that pruning gets to know of it.
        first = (graph.test(entry, values) for entry, values in scenario.recording.frames[0])
        requirements.append(Requirement(Section.INITIAL, graph.all_of(*first), None))
    if scenario.beginning:
        requirements += begins_so(scenario.beginning, expander)
    requirements = [each for each in requirements if each.section is not Section.FAIRNESS]  # It binds only loops.
    asked = tuple(expander.expand(question, {}) for question in questions)
    problem = Problem(scenario, graph, conjuncts(graph, requirements), asked, whole=whole)
    return without_end(problem, expander) if loop else problem


def requirement_of(constraint: Constraint, expander: Expander) -> Requirement:
    """Returns what one constraint of the scenario requires, as a ground formula and the section that it binds in."""
    section = Section.INITIAL if constraint.section is Section.TRAJECTORY else constraint.section
    try:
        requirement = Requirement(section, expander.expand(constraint.formula, {}), constraint)
    except ScenarioError as error:  # Arithmetic has grown too large, and does not know where it stands.
        raise ScenarioError(error.message, constraint.place, error.args[2]) from None
    if isinstance(constraint.formula, Step) and section is Section.TRANSITIONS:
        return replace(requirement, actions=expander.actions.theory(constraint.formula.actions))
    return requirement


def begins_so(beginning: Beginning, expander: Expander) -> Iterator[Requirement]:
    """Yields requirements which say that a simulation has the given beginning. Past operators tell the stages apart."""
    graph = expander.graph
    is_stage = [graph.apply(Operator.WEAK_PREVIOUS, [FALSE])]
    for _ in range(beginning.fewest_steps):
        graph.negation(is_stage[-1])  # Negating one after another keeps the recursion shallow.
        is_stage.append(graph.apply(Operator.PREVIOUS, [is_stage[-1]]))

    def at(stage: int, formula: FormulaNumber) -> Requirement:
        if stage == 0:
            return Requirement(Section.INITIAL, formula, None)
        return Requirement(Section.INVARIANTS, graph.any_of(graph.negation(is_stage[stage]), formula), None)

    for stage, values in enumerate(beginning.stages):
        yield at(stage, graph.all_of(*(graph.test(entry, 1 << value) for entry, value in enumerate(values))))
    if beginning.condition is not None:
        yield at(beginning.at, expander.expand(beginning.condition, {}))
    if beginning.fewest_steps:
        yield Requirement(Section.GOAL, graph.apply(Operator.ONCE, [is_stage[-1]]), None)


def without_end(problem: Problem, expander: Expander) -> Problem:
    """Returns the problem of the simulations that never end. The expander must belong to the problem's graph.

    Without a last stage, transitions hold at every stage, and the goal and fairness hold again and again.
    """
    graph, lasting = problem.graph, []
    for each in problem.requirements:
        # A guard that looks back may differ from round to round, and only formulas have a copy for each round.
        if each.actions and not PAST.isdisjoint(graph.operators_in([each.formula])):
            each = replace(each, actions=None)
        if each.section is not Section.GOAL:
            lasting.append(replace(each, section=Section.INVARIANTS) if each.section is Section.TRANSITIONS else each)
    recurring = [requirement_of(c, expander) for c in problem.scenario.constraints if c.section is Section.FAIRNESS]
    # A goal without an origin only says that a given beginning is over.
    if goals := [each for each in problem.requirements if each.section is Section.GOAL and each.origin]:
        recurring.append(replace(goals[0], formula=graph.all_of(*(goal.formula for goal in goals))))
    for each in recurring:
        lasting.append(Requirement(Section.INVARIANTS, graph.apply(Operator.EVENTUALLY, [each.formula]), each.origin))
    return replace(problem, requirements=conjuncts(graph, lasting), loop=True)


def conjuncts(graph: Graph, requirements: Iterable[Requirement]) -> tuple[Requirement, ...]:
    """Splits conjunctions, and drops what is true or required twice."""
    found: dict[tuple[Section, FormulaNumber], Requirement] = {}
    for requirement in requirements:
        if requirement.actions:
            found[requirement.section, requirement.formula] = requirement
            continue
        for part in graph.parts(requirement.formula, Operator.AND):
            known = found.get((requirement.section, part))
            if known is None or (known.is_a_goal and not requirement.is_a_goal):  # It must outlast `without_goal`.
                found[requirement.section, part] = Requirement(requirement.section, part, requirement.origin)
    return tuple(found.values())
