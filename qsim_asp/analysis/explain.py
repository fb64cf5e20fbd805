"""Explains why there is no simulation, by a minimal unsatisfiable subset of the user's constraints."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from ..compiler.lint.caveats import caveat
from ..diagnostics.errors import Place, plural
from ..diagnostics.monitor import Monitor
from ..engine.model import compile_model
from ..engine.simulations import Simulations
from ..language.formulas import TRUTH, Action, Apply, Fits, Formula, Operator, Step, subformulas, terms_of
from ..language.reader import parse_formula
from ..language.scenario import Constraint, Motion, Scenario, Section, included_file
from ..semantics.action_notes import ActionNotes, looks_ahead, of_the_first_refused_step
from ..semantics.simulation import Simulation, Stage, Verdict
from ..semantics.truth import Timeline, holds
from ..solver.options import Options
from ..solver.search import NotFound
from . import blamed_actions
from .laws import Law, all_laws, without_laws
from .search import search, search_or_prove

_FIRST_BOUND = 16  # Steps. Most conflicts show within this length.
Item = TypeVar("Item")


@dataclass(frozen=True)
class _Order:
    """The constraint that the declaration of an ordered variable implies: it moves one place at most in a step."""

    variable: str
    label: str
    place: Place
    included_from: str | None
    section: str = "variables"


@dataclass(frozen=True)
class _Condition:
    """The `when` or the `then` of an action. Without it, the action fits more steps."""

    action: str
    key: str
    place: Place
    included_from: str | None
    section: str = "actions"

    @property
    def label(self) -> str:
        return f"the '{self.key}' of {self.action}"


Rule = Constraint | Motion | _Order | _Condition


@dataclass(frozen=True)
class ConflictItem:
    """One constraint of a conflict. It has a `file` if it stands in an included one."""

    label: str
    line: int | None
    section: str
    file: str | None = None


@dataclass(frozen=True)
class Explanation:
    """With the verdict `impossible` the conflict holds for every length; with `none`, `reason` says for which.

    With `found` there is nothing to explain, and `steps` is the length of a simulation.
    """

    verdict: Verdict
    steps: int | None = None
    conflict: tuple[ConflictItem, ...] = ()
    reason: str = ""
    about_formula: bool = field(default=False, repr=False)  # Whether the verdict is on `why_not` as well.
    actions: ActionNotes | None = field(default=None, repr=False)  # If the conflict blames actions: those that matter.


def explain(scenario: Scenario, options: Options, monitor: Monitor, why_not: str | None) -> Explanation:
    """Returns a minimal unsatisfiable subset of the constraints, if there is no simulation, or none with `why_not`.

    That formula is read at stage 0, of a shortest simulation. After a given beginning, it is about the next step.
    """
    options.require_one_length("explain")
    if options.where is not None and isinstance(found := search_or_prove(scenario, options, monitor), Simulations):
        scenario = scenario.requiring(parse_formula(options.where, scenario), " ".join(options.where.split()))
        options = replace(options, steps=found.steps)
    wish: list[Constraint] = []
    if why_not is not None:
        wish = [Constraint(Section.TRAJECTORY, why_not, parse_formula(why_not, scenario), Place("<formula>"))]
    if wish and scenario.beginning:
        return why_not_next(scenario, options, monitor, wish[0].formula)
    outcome = search_or_prove(scenario, options, monitor, [constraint.formula for constraint in wish])
    if isinstance(outcome, Simulations) and wish:
        options = replace(options, steps=outcome.steps)
        outcome = search(_part(scenario, _rules(scenario), wish), options, monitor.aside())
    else:
        wish = []  # Where there is no simulation at all, that is what needs explaining.
    if isinstance(outcome, Simulations):
        return Explanation("found", outcome.steps, about_formula=bool(wish))

    rules = _rules(scenario)
    conflict, outcome = _conflict(rules, partial(_part, scenario, wish=wish), options, monitor, _FIRST_BOUND)
    steps, reason = None if outcome.verdict == "impossible" else options.steps, outcome.reason
    if wish:
        reason = f"no simulation of {'any length' if steps is None else plural(steps, 'step')} satisfies the formula"
        if steps is None:
            reason += caveat(_part(scenario, conflict, wish))
    elif outcome.verdict == "impossible" and len(conflict) < len(rules):
        reason = f"under the conflicting constraints alone, {reason}"
    actions = _blamed_actions(scenario, conflict, [constraint.formula for constraint in wish])
    return Explanation(outcome.verdict, steps, tuple(map(as_item, conflict)), reason, bool(wish), actions)


def why_not_next(
    scenario: Scenario, options: Options, monitor: Monitor, wish: Formula, does: str = "satisfies the formula"
) -> Explanation:
    """Explains why no next step after the beginning satisfies the formula, or why none that does leads to the goal.

    `does` words the wish for the reason. The wish `true` asks for any step.
    """
    assert scenario.beginning is not None
    given, world = scenario.beginning, scenario.without_goal()
    step = given._replace(fewest_steps=len(given.stages), condition=wish)
    any_length = replace(options, steps=None, max_steps=len(given.stages) + options.max_steps, loop=False)
    compile_model(scenario, replace(options, prune=False), replace(monitor, trace=None))  # For its warnings.
    following, unit = ("next step", "step") if given.stages else ("first stage", "stage")
    refused, in_vain = f"no {following} {does}", f"such a {unit} is possible, but leads to no goal"
    if wish == TRUTH:
        refused, in_vain = f"no {following} is possible", f"no {unit} leads to the goal"
    questions = [
        (world, any_length, "no simulation begins with the stages that are given"),
        (replace(world, beginning=step), any_length, refused),
        (replace(scenario, beginning=step), options, in_vain),
    ]
    for narrowed, chosen, reason in questions:
        if isinstance(outcome := search_or_prove(narrowed, chosen, monitor.aside()), Simulations):
            continue
        bound = len(given.stages)
        conflict, outcome = _conflict(_rules(narrowed), partial(_part, narrowed, wish=[]), chosen, monitor, bound)
        laws = _laws_at_fault(_part(narrowed, conflict, []), chosen, monitor, wish)
        items = [replace(as_item(rule), section="law") if _is_law(rule) else as_item(rule) for rule in conflict]
        if given.stages and narrowed.beginning is step and not (items or laws):
            run = Simulation(tuple(Stage(scenario.signature, values) for values in given.stages))
            laws = [ConflictItem(fault, None, "law") for fault in _assignment_faults(wish, run)[:1]]
            if not looks_ahead(wish) and not holds(wish, run, run.steps):
                reason += ", which is false at the last stage given; to speak of the step, write 'next (...)'"
        if outcome.verdict == "none":
            lengths = (
                f"{plural(chosen.max_steps, 'step')} or fewer" if chosen.steps is None else plural(chosen.steps, "step")
            )
            reason += f", in a simulation of {lengths}"
        steps = None if outcome.verdict == "impossible" else chosen.steps
        actions = _blamed_actions(narrowed, conflict)
        return Explanation(outcome.verdict, steps, (*items, *laws), reason, about_formula=True, actions=actions)
    assert isinstance(outcome, Simulations)
    return Explanation("found", outcome.steps, about_formula=True)


def _assignment_faults(wish: Formula, run: Simulation) -> list[str]:
    """Returns why an action that the formula asks for cannot make its assignments, after the last stage of the run."""
    match wish:
        case Fits(arguments=arguments):
            faults = Timeline(run, [wish]).assignment_faults(wish, run.steps)
            return (
                [f"whatever its arguments, the action fails; {faults[0]}"] if faults[1:] and not arguments else faults
            )
        case Apply(Operator.AND, operands):
            return [fault for operand in operands for fault in _assignment_faults(operand, run)]
    return []


def _blamed_actions(scenario: Scenario, conflict: list[Rule], wish: Sequence[Formula] = ()) -> ActionNotes | None:
    """Returns notes on the actions that matter, if the conflict blames the need for an action, or a part of one.

    They are about a given step that no action makes, or else about the step that the beginning asks for. Failing
    both, they only say which actions set the variables of the conflict and of the wish.
    """
    if not any(isinstance(rule, _Condition) or _is_the_need_for_an_action(rule) for rule in conflict):
        return None
    if (given := scenario.beginning) and given.stages:
        run = Simulation(tuple(Stage(scenario.signature, values) for values in given.stages))
        if given.condition is not None and given.fewest_steps > run.steps and not scenario.has_a_goal():
            return blamed_actions.for_the_next_step(scenario, run, given.condition)
        if notes := of_the_first_refused_step(scenario, run):
            return notes
    others = [
        rule.formula for rule in conflict if isinstance(rule, Constraint) and not _is_the_need_for_an_action(rule)
    ]
    return blamed_actions.for_any_step(scenario, [*others, *wish])


def _laws_at_fault(scenario: Scenario, options: Options, monitor: Monitor, wish: Formula) -> list[ConflictItem]:
    """Returns a minimal set of laws of the calculi that leave the scenario without a simulation. All of them do."""
    lawless, options = without_laws(scenario), replace(options, method="auto")
    named = [term.objects for part in subformulas(wish) for term in terms_of(part)]

    def under(laws: list[Law]) -> Scenario:
        return replace(lawless, constraints=(*lawless.constraints, *(law.constraint() for law in laws)))

    def example(laws: list[Law]) -> Simulation | None:
        found = search_or_prove(under(laws), options, monitor.aside())
        if not isinstance(found, Simulations):
            return None
        first = found.first()
        return replace(first, stages=tuple(Stage(scenario.signature, each.relations) for each in first.stages))

    candidates: list[Law] = []
    while simulation := example(candidates):
        broken = [law for law in all_laws(scenario) if law.breach(simulation)]
        assert broken, "the scenario has no simulation that keeps all the laws"
        candidates += broken
    # Later ones are dropped last, so the jump of the very pair that the formula names is blamed before a triple.
    candidates.sort(key=lambda law: (not law.is_composition, any({*law.objects} == {*each} for each in named)))
    bound = scenario.beginning.fewest_steps if scenario.beginning else _FIRST_BOUND
    conflict, _ = _conflict(candidates, under, options, monitor, bound) if candidates else ([], None)
    items = []
    for law in conflict:
        simulation = example([other for other in conflict if other != law])
        assert simulation is not None, "the conflict is minimal"
        items.append(ConflictItem(law.breach(simulation, named) or "", None, "law"))
    return items


def _conflict(
    rules: list[Item], part: Callable[[list[Item]], Scenario], options: Options, monitor: Monitor, bound: int
) -> tuple[list[Item], NotFound]:
    """Returns a minimal subset of the rules whose `part` of the scenario has no simulation, and the reason for that.

    Refuting each candidate up to the full bound would take long. So it minimises under the short `bound`, and starts
    again with a longer one if the set that comes out admits a longer simulation.
    """
    monitor.activity = "looking for a conflict"

    def attempt(rules: list[Item], bound: int) -> Simulations | NotFound:
        return search(part(rules), replace(options, max_steps=min(bound, options.max_steps)), monitor.aside())

    while True:
        conflict = _minimal(rules, partial(attempt, bound=bound))
        outcome = search_or_prove(part(conflict), options, monitor.aside())
        if isinstance(outcome, NotFound):
            return conflict, outcome
        bound = 2 * outcome.steps


def _rules(scenario: Scenario) -> list[Rule]:
    """Returns all that a conflict may name, in the order in which it is read."""
    rules: list[Rule] = [*_orders(scenario), *scenario.constraints, *_conditions(scenario), *scenario.motions]
    return sorted(rules, key=_reading_order)


def _is_law(rule: Rule) -> bool:
    """Returns whether the rule is one that the user has not written: an order of values, or the need for an action."""
    return isinstance(rule, _Order) or _is_the_need_for_an_action(rule)


def _is_the_need_for_an_action(rule: Rule) -> bool:
    return isinstance(rule, Constraint) and isinstance(rule.formula, Step)


def as_item(rule: Rule) -> ConflictItem:
    section = rule.key if isinstance(rule, Constraint) else rule.section
    if _is_the_need_for_an_action(rule):  # It stands for all the actions, and so on no line.
        return ConflictItem(rule.label, None, str(section))
    return ConflictItem(rule.label, rule.place.line, str(section), rule.included_from)


def _conditions(scenario: Scenario) -> list[_Condition]:
    """Returns the `when` and the `then` of each action that has them."""
    return [
        _Condition(action.name, key, place, included_file(scenario, place))
        for action in scenario.actions
        for key, formula, place in (("when", action.when, action.places[1]), ("then", action.then, action.places[2]))
        if formula != TRUTH
    ]


def _relaxed(formula: Formula, rules: list[Rule]) -> Formula:
    """Returns the formula with only those conditions of its actions that are among the rules.

    It relaxes the law of the actions, and an action that is the formula or one of its conjuncts. Any other mention of
    an action keeps its meaning. So to drop a rule never removes a simulation.
    """
    kept = {(rule.action, rule.key) for rule in rules if isinstance(rule, _Condition)}

    def relaxed(action: Action) -> Action:
        return action._replace(
            when=action.when if (action.name, "when") in kept else TRUTH,
            then=action.then if (action.name, "then") in kept else TRUTH,
        )

    match formula:
        case Step(actions):
            return Step(tuple(map(relaxed, actions)))
        case Fits(action):
            return formula._replace(action=relaxed(action))
        case Apply(Operator.AND, operands):
            return Apply(Operator.AND, tuple(_relaxed(operand, rules) for operand in operands))
    return formula


def _orders(scenario: Scenario) -> list[_Order]:
    """Returns the constraint of each ordered variable that has values enough to jump."""
    return [
        _Order(name, f"{name} moves one place at most", place, included_file(scenario, place))
        for variable, (name, place) in zip(scenario.signature.variables, scenario.variable_places, strict=True)
        if variable.ordered and len(variable.values) > 2
    ]


def _reading_order(rule: Rule) -> tuple[bool, str, int]:
    """Returns a key that sorts rules by file and line, with those of included files first."""
    return rule.included_from is None, rule.included_from or "", rule.place.line or 0


def _part(scenario: Scenario, rules: list[Rule], wish: list[Constraint]) -> Scenario:
    """Returns the scenario with only these rules and the wish.

    A variable whose `_Order` is left out may jump. `<` keeps its meaning, since it compares the places of the values.
    """
    may_jump = {order.variable for order in _orders(scenario) if order not in rules}
    variables = tuple(replace(v, ordered=False) if v.name in may_jump else v for v in scenario.signature.variables)
    constraints = (
        replace(rule, formula=_relaxed(rule.formula, rules)) if isinstance(rule.formula, Step) else rule
        for rule in rules
        if isinstance(rule, Constraint)
    )
    if (beginning := scenario.beginning) and beginning.condition is not None:
        beginning = beginning._replace(condition=_relaxed(beginning.condition, rules))
    return replace(
        scenario,
        beginning=beginning,
        signature=replace(scenario.signature, variables=variables) if may_jump else scenario.signature,
        constraints=(*constraints, *wish),
        motions=tuple(rule for rule in rules if isinstance(rule, Motion)),
    )


def _minimal(rules: list[Item], attempt: Callable[[list[Item]], Simulations | NotFound]) -> list[Item]:
    """Drops blocks of rules, ever smaller ones, as long as the rest still conflict."""
    size = max(1, len(rules) // 4)
    while True:
        start = 0
        while start < len(rules):
            rest = rules[:start] + rules[start + size :]
            if isinstance(attempt(rest), NotFound):
                rules = rest
            else:
                start += size
        if size == 1:
            return rules
        size = max(1, size // 3)
