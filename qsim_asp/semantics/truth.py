"""When a formula holds in a simulation: the definition of the temporal logic."""

from collections.abc import Sequence

from ..language.formulas import PAST, Apply, Call, Formula, Operator, Quantified, Related, Same, subformulas
from .simulation import Simulation

Binding = dict[str, str]


class Timeline:
    """The moments of a simulation, at which some formulas and their parts are true or false.

    A finite simulation has a moment for each stage. A looping one goes round once more for each past operator.
    After that, further rounds look all alike to the formulas, so the last moment leads back by one round.
    """

    def __init__(self, simulation: Simulation, formulas: Sequence[Formula]) -> None:
        self.stages = simulation.stages
        self.moments = list(range(len(self.stages)))
        self.back_to: int | None = None
        if simulation.loop_to is not None:
            loop = self.moments[simulation.loop_to :]
            self.moments += loop * max(map(_past_depth, formulas), default=0)
            self.back_to = len(self.moments) - len(loop)
        self._known: dict[tuple[object, ...], bool] = {}

    def future(self, now: int) -> Sequence[int]:
        """The moments after this one, in order, until they repeat."""
        later = range(now + 1, len(self.moments))
        return later if self.back_to is None else [*later, *range(self.back_to, now + 1)]

    def holds(self, formula: Formula, now: int, binding: Binding) -> bool:
        match formula:
            case Related(array, terms, relations):
                objects = tuple(binding.get(term, term) for term in terms)
                return bool(relations >> self.stages[self.moments[now]].relation(array, objects) & 1)
            case Same(left, right):
                return binding.get(left, left) == binding.get(right, right)
            case Quantified(universal, variable, domain, body):
                cases = (self.holds(body, now, binding | {variable: binding.get(term, term)}) for term in domain)
                return all(cases) if universal else any(cases)
            case Call(definition, arguments):
                objects = tuple(binding.get(term, term) for term in arguments)
                return self.holds(definition.body, now, dict(zip(definition.parameters, objects, strict=True)))
            case Apply():
                # Without this memory, nested temporal operators would take exponential time.
                key = (id(formula), now, *binding.values())
                if key not in self._known:
                    self._known[key] = self._applies(formula, now, binding)
                return self._known[key]

    def _applies(self, formula: Apply, now: int, binding: Binding) -> bool:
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
            case Operator.IF:
                return holds(operands[1 if holds(operands[0], now, binding) else 2], now, binding)

        # Each past operator is the mirror image of a future one.
        others = range(now - 1, -1, -1) if formula.operator in PAST else self.future(now)
        match formula.operator:
            case Operator.NEXT | Operator.PREVIOUS:
                return bool(others) and holds(operands[0], others[0], binding)
            case Operator.WEAK_NEXT | Operator.WEAK_PREVIOUS:
                return not others or holds(operands[0], others[0], binding)
            case Operator.EVENTUALLY | Operator.ONCE:
                return any(holds(operands[0], then, binding) for then in (now, *others))
            case Operator.ALWAYS | Operator.HISTORICALLY:
                return all(holds(operands[0], then, binding) for then in (now, *others))
            case _:
                meanwhile, target = operands
                for then in (now, *others):
                    if holds(target, then, binding):
                        return True
                    if not holds(meanwhile, then, binding):
                        break
                return False


def holds(formula: Formula, simulation: Simulation, stage: int = 0) -> bool:
    return Timeline(simulation, [formula]).holds(formula, stage, {})


def _past_depth(formula: Formula) -> int:
    """At least as many as the past operators nest. Definitions do not recurse, so no path meets one twice."""
    return sum(1 for part in subformulas(formula) if isinstance(part, Apply) and part.operator in PAST)
