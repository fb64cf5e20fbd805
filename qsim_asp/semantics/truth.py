"""When a formula holds in a simulation: the definition of the temporal logic."""

from collections.abc import Iterator, Sequence
from itertools import product

from ..language.entries import Array, Table, Value, name_of
from ..language.formulas import (
    LOOKING_BACK,
    SHIFTS,
    Action,
    Apply,
    Bounded,
    Call,
    Compared,
    Comparison,
    Computed,
    Conditional,
    Counted,
    Expression,
    Fits,
    Formula,
    Invoked,
    Let,
    Operator,
    Precedes,
    Present,
    Quantified,
    Read,
    Related,
    Same,
    Step,
    Term,
    Total,
    Unchanged,
    past_depth,
)
from ..language.ranges import as_spelt_in
from ..language.signature import EntryNumber
from ..language.signs import calculate, compares, names_compare, values_against
from .simulation import Simulation, Stage

Binding = dict[str, str]
Arguments = tuple[str, ...]


class _NoStageError(Exception):
    """A term reads a stage that does not exist."""


class Timeline:
    """The moments of a simulation, at which some formulas and their parts are true or false.

    A finite simulation has a moment for each stage. A looping one goes round once more for each past operator.
    After that, further rounds look all alike to the formulas, so the last moment leads back by one round.
    """

    def __init__(self, simulation: Simulation, formulas: Sequence[Formula]) -> None:
        self.stages, self.signature = simulation.stages, simulation.stages[0].signature
        self.moments = list(range(len(self.stages)))
        self.back_to: int | None = None
        if simulation.loop_to is not None:
            loop = self.moments[simulation.loop_to :]
            self.moments += loop * max(map(past_depth, formulas), default=0)
            self.back_to = len(self.moments) - len(loop)
        self._known: dict[tuple[object, ...], bool] = {}

    def stage(self, now: int) -> Stage:
        return self.stages[self.moments[now]]

    def future(self, now: int) -> Sequence[int]:
        """Returns the moments after this one, in order, until they repeat."""
        later = range(now + 1, len(self.moments))
        return later if self.back_to is None else [*later, *range(self.back_to, now + 1)]

    def others(self, operator: Operator, now: int) -> Sequence[int]:
        """Returns the moments that a temporal operator looks at, from the nearest on."""
        return range(now - 1, -1, -1) if operator in LOOKING_BACK else self.future(now)

    def value(self, term: Term, now: int, binding: Binding) -> Value | None:
        """Returns the value of a plain term, or None if it is shifted to a stage that does not exist."""
        for shift in term.shifts:
            if not (others := self.others(shift, now)):
                return None
            now = others[0]
        return self.stage(now).value(term.owner, _meant(term.objects, binding))

    def holds(self, formula: Formula, now: int, binding: Binding) -> bool:
        """Returns whether the formula is true at this moment. The binding says what each bound name stands for."""
        signature, stage = self.signature, self.stage(now)
        match formula:
            case Related(owner, objects, values):
                return bool(values >> stage.value(owner, _meant(objects, binding)) & 1)
            case Compared(left, sign, Term() as right):
                x, y = self.value(left, now, binding), self.value(right, now, binding)
                return x is not None and y is not None and compares(left.owner, x, sign, right.owner, y)
            case Compared(left, sign, name):
                x = self.value(left, now, binding)
                return x is not None and bool(values_against(left.owner, sign, binding[str(name)]) >> x & 1)
            case Comparison(left, sign, right, scale):
                names = self._names((left, right), now, binding)
                return names is not None and names_compare(signature, names[0], sign, names[1], scale)
            case Let(variable, term, body):
                (argument,) = self._names((term,), now, binding) or [None]
                return argument is not None and self.holds(body, now, binding | {variable: argument})
            case Fits(action, arguments, only_enabled):
                test = self.is_enabled if only_enabled else self.fits
                return any(test(action, each, now) for each in self._instances(action, arguments, binding))
            case Step(actions):
                return self.step_fault(actions, now) is None
            case Unchanged(term):
                if not (later := self.future(now)):
                    return True
                x, y = self.value(term, now, binding), self.value(term, later[0], binding)
                return x is not None and x == y
            case Present(name):
                return stage.is_present(as_spelt_in(signature.position, binding.get(name, name)))
            case Same(left, right):
                return signature.are_same(*_meant((left, right), binding))
            case Precedes(left, right):
                return signature.precedes(*_meant((left, right), binding))
            case Quantified(universal, variable, domain, body):
                cases = (self.holds(body, now, binding | {variable: name}) for name in _meant(domain, binding))
                return all(cases) if universal else any(cases)
            case Counted(least, most, variables, domain, body):
                count = sum(1 for each in self._bindings(variables, domain, binding) if self.holds(body, now, each))
                return least <= count and (most is None or count <= most)
            case Call(definition, arguments):
                bound = dict(zip(definition.parameters, _meant(arguments, binding), strict=True))
                return self.holds(definition.body, now, bound)
            case Apply() | Bounded():
                # Without this memory, nested temporal operators would take exponential time.
                key = (id(formula), now, *binding.values())
                if key not in self._known:
                    self._known[key] = (
                        self._applies(formula, now, binding)
                        if isinstance(formula, Apply)
                        else self._holds_within_bounds(formula, now, binding)
                    )
                return self._known[key]

    def _bindings(self, variables: tuple[str, ...], domain: tuple[str, ...], binding: Binding) -> Iterator[Binding]:
        """Yields the binding, extended by each way to give the variables members of the domain."""
        for way in product(self.signature.distinct(_meant(domain, binding)), repeat=len(variables)):
            yield binding | dict(zip(variables, way, strict=True))

    def _names(self, terms: Sequence[Expression], now: int, binding: Binding) -> list[str | None] | None:
        """Returns the value of each term, or None if one of them reads a stage that does not exist."""
        try:
            return [self._evaluate(term, now, binding) for term in terms]
        except _NoStageError:
            return None

    def _evaluate(self, term: Expression, now: int, binding: Binding) -> str | None:
        """Returns the name of the term's value, or None if it has none."""
        match term:
            case str():
                return binding.get(term, term)
            case Read(source, indices):
                found = [self._evaluate(index, now, binding) for index in indices]
                names = tuple(name for name in found if name is not None)
                if len(names) < len(indices):
                    return None
                stage = self.stage(now)
                return source.at(names) if isinstance(source, Table) else name_of(source, stage.value(source, names))
            case Computed(sign, (operand,)) if sign in SHIFTS:
                if not (others := self.others(Operator(sign), now)):
                    raise _NoStageError
                return self._evaluate(operand, others[0], binding)
            case Computed(sign, operands):
                return calculate(sign, [self._evaluate(operand, now, binding) for operand in operands])
            case Conditional(condition, consequence, alternative):
                return self._evaluate(consequence if self.holds(condition, now, binding) else alternative, now, binding)
            case Invoked(definition, arguments):
                assert definition.term is not None
                given = zip(
                    definition.parameters, [self._evaluate(each, now, binding) for each in arguments], strict=True
                )
                bound = {parameter: name for parameter, name in given if name is not None}
                return self._evaluate(definition.term.expression, now, bound) if len(bound) == len(arguments) else None
            case Total(variables, domain, body):
                bindings = self._bindings(variables, domain, binding)
                return calculate("+", [self._evaluate(body, now, each) for each in bindings])

    def _holds_within_bounds(self, formula: Bounded, now: int, binding: Binding) -> bool:
        """Returns whether a temporal operator with bounds, such as `eventually[2..5] f`, holds at this moment."""
        operator, (*meanwhile, target) = formula.operator, formula.operands
        is_universal = operator in (Operator.ALWAYS, Operator.HISTORICALLY)
        for distance in range(formula.high + 1):
            if distance >= formula.low and self.holds(target, now, binding) != is_universal:
                return not is_universal
            if distance == formula.high or not all(self.holds(each, now, binding) for each in meanwhile):
                break
            if not (others := self.others(operator, now)):
                return is_universal or operator is Operator.WEAK_EVENTUALLY
            now = others[0]
        return is_universal

    def _applies(self, formula: Apply, now: int, binding: Binding) -> bool:
        """Returns whether a connective or a temporal operator, applied to its operands, holds at this moment."""
        holds, operands = self.holds, formula.operands
        match formula.operator:
            case Operator.NOT:
                return not holds(operands[0], now, binding)
            case Operator.AND:
                return all(holds(operand, now, binding) for operand in operands)
            case Operator.OR:
                return any(holds(operand, now, binding) for operand in operands)
            case Operator.IMPLIES:
                return not holds(operands[0], now, binding) or holds(operands[1], now, binding)
            case Operator.IFF:
                return holds(operands[0], now, binding) == holds(operands[1], now, binding)
            case Operator.XOR:
                return holds(operands[0], now, binding) != holds(operands[1], now, binding)
            case Operator.IF:
                return holds(operands[1 if holds(operands[0], now, binding) else 2], now, binding)

        # Each past operator is the mirror image of a future one.
        others = self.others(formula.operator, now)
        match formula.operator:
            case Operator.NEXT | Operator.PREVIOUS:
                return bool(others) and holds(operands[0], others[0], binding)
            case Operator.WEAK_NEXT | Operator.WEAK_PREVIOUS:
                return not others or holds(operands[0], others[0], binding)
            case Operator.EVENTUALLY | Operator.ONCE:
                return any(holds(operands[0], then, binding) for then in (now, *others))
            case Operator.ALWAYS | Operator.HISTORICALLY:
                return all(holds(operands[0], then, binding) for then in (now, *others))
            case Operator.RELEASE | Operator.TRIGGER:
                freeing, held = operands
                for then in (now, *others):
                    if not holds(held, then, binding):
                        return False
                    if holds(freeing, then, binding):
                        break
                return True
            case _:
                meanwhile, target = operands
                for then in (now, *others):
                    if holds(target, then, binding):
                        return True
                    if not holds(meanwhile, then, binding):
                        return False
                return formula.operator is Operator.WEAK_UNTIL

    def _instances(self, action: Action, arguments: Arguments | None, binding: Binding) -> Iterator[Arguments]:
        """Yields the arguments if they lie in the action's domains, or every choice of them if none are given."""
        if arguments is None:
            return product(*action.domains)
        given = zip(_meant(arguments, binding), action.domains, strict=True)
        return product(*([each for each in domain if self.signature.are_same(name, each)] for name, domain in given))

    def _effects(self, action: Action, binding: Binding, now: int) -> dict[EntryNumber, Value] | str:
        """Returns what the action sets, or else why it cannot: a value is missing or out of range, or one of two."""
        effects: dict[EntryNumber, Value] = {}
        for variable, indices, term in action.assignments:
            names = [name for name in self._names((*indices, term), now, binding) or () if name is not None]
            if len(names) <= len(indices):
                return f"sets {variable.name} with a term that has no value"
            if not (locations := self.signature.locate(variable, tuple(names[:-1]))):
                return f"sets {variable.name}[{', '.join(names[:-1])}], which does not exist"
            entry, value = locations[0].entry, variable.find(names[-1])
            if value is None:
                return f"would set {self.signature.keys[entry]} to {names[-1]}, which is not one of its values"
            if effects.setdefault(entry, value) != value:
                return f"would set {self.signature.keys[entry]} to two different values"
        return effects

    def assignment_faults(self, formula: Fits, now: int) -> list[str]:
        """Returns why the assignments of each instance of the action cannot be made now, or [] if those of one can."""
        action, faults = formula.action, []
        for arguments in self._instances(action, formula.arguments, {}):
            effects = self._effects(action, dict(zip(action.parameters, arguments, strict=True)), now)
            if isinstance(effects, dict):
                return []
            faults.append(f"{action.label(arguments)} {effects}")
        return faults

    def is_enabled(self, action: Action, arguments: Arguments, now: int) -> bool:
        """Returns whether the action's `when` holds, and each variable that it sets gets one value within its range."""
        binding = dict(zip(action.parameters, arguments, strict=True))
        return self.holds(action.when, now, binding) and isinstance(self._effects(action, binding, now), dict)

    def fits(self, action: Action, arguments: Arguments, now: int) -> bool:
        """Returns whether the action fits the step from this moment."""
        return self._unaccounted(action, arguments, now) is not None

    def _unaccounted(self, action: Action, arguments: Arguments, now: int) -> set[EntryNumber] | None:
        """Returns the controlled changes of the step that the action does not account for, or None unless it fits."""
        binding = dict(zip(action.parameters, arguments, strict=True))
        if not (later := self.future(now)) or not self.holds(action.when, now, binding):
            return None
        effects, after = self._effects(action, binding, now), self.stage(later[0])
        if isinstance(effects, str) or any(after.relations[entry] != value for entry, value in effects.items()):
            return None
        moved, entries = set(_meant(action.moves, binding)), self.signature.entries
        others = {
            entry
            for entry in self._controlled_changes(action, now)
            if (
                moved.isdisjoint(entries[entry].objects)
                if isinstance(entries[entry].owner, Array)
                else entry not in effects
            )
        }
        return others if (action.frame.concurrent or not others) and self.holds(action.then, now, binding) else None

    def _controlled_changes(self, action: Action, now: int) -> list[EntryNumber]:
        before, after = self.stage(now), self.stage(self.future(now)[0])
        return [entry for entry in before.changes(after) if action.frame.controls(self.signature.entries[entry].owner)]

    def step_fault(self, actions: Sequence[Action], now: int) -> str | None:
        """Returns why the actions do not allow the step from this moment, or None if they do."""
        each = (self._unaccounted(action, arguments, now) for action, arguments in all_instances(actions))
        if not (fitting := [others for others in each if others is not None]):
            return "no action fits the step from here"
        unexplained = set.intersection(*fitting)
        return f"no action accounts for the change of {self.signature.keys[min(unexplained)]}" if unexplained else None


def all_instances(actions: Sequence[Action]) -> list[tuple[Action, Arguments]]:
    """Returns each action with each choice of its arguments."""
    return [(action, arguments) for action in actions for arguments in product(*action.domains)]


def _meant(names: tuple[str, ...], binding: Binding) -> tuple[str, ...]:
    return tuple(binding.get(name, name) for name in names)


def holds(formula: Formula, simulation: Simulation, stage: int = 0) -> bool:
    return Timeline(simulation, [formula]).holds(formula, stage, {})
