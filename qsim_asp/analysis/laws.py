"""The laws of a calculus as ordinary constraints, so that a conflict can name them.

A scenario `without_laws` lets every pair jump, and every triple ignore the composition table. Each law is then put back
as a formula, and only if some simulation has broken it, since there are very many.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import NamedTuple

from ..calculi import laws
from ..diagnostics.errors import Place
from ..language.entries import Array, no_value
from ..language.formulas import Apply, Operator, Related, negation
from ..language.scenario import Constraint, Scenario, Section
from ..semantics.simulation import Simulation, Stage


class Law(NamedTuple):
    """The neighbourhood of one pair, or of three objects in a ternary array; or the composition of one triple."""

    array: Array
    objects: tuple[str, ...]

    @property
    def is_composition(self) -> bool:
        return len(self.objects) > self.array.calculus.arity

    def constraint(self) -> Constraint:
        """Returns the law as an invariant for composition, or as a transition for neighbourhood."""
        array, cases = self.array, []
        if self.is_composition:
            (a, b, c), table = self.objects, array.calculus.composition
            for r, s in product(range(len(array.values)), repeat=2):
                if table[r][s] != array.calculus.everything:
                    first, second = Related(array, (a, b), 1 << r), Related(array, (b, c), 1 << s)
                    third = Related(array, (a, c), table[r][s])
                    cases.append(Apply(Operator.OR, (negation(first), negation(second), third)))
        else:
            for r, near in enumerate(array.neighbours):
                before = Related(array, self.objects, 1 << r)
                after = Related(array, self.objects, near | 1 << no_value(array))
                cases.append(Apply(Operator.OR, (negation(before), Apply(Operator.NEXT, (after,)))))
        section = Section.INVARIANTS if self.is_composition else Section.TRANSITIONS
        return Constraint(section, "", Apply(Operator.AND, tuple(cases)), Place("<law>"))

    def breach(self, simulation: Simulation, preferred: Sequence[tuple[str, ...]] = ()) -> str | None:
        """Returns a sentence about the first place where the simulation breaks the law, or None if it does not.

        A pair is named in the order of one among the `preferred`.
        """
        array, names = self.array, self.array.values
        prefix = f"{array.name}: " if simulation.stages[0].signature.arrays[1:] else ""

        def values(stage: Stage, *tuples: tuple[str, ...]) -> list[int] | None:
            found = [stage.value(array, objects) for objects in tuples]
            return None if no_value(array) in found else found

        if self.is_composition:
            a, b, c = self.objects
            for r, s, u in filter(None, (values(stage, (a, b), (b, c), (a, c)) for stage in simulation.stages)):
                if not array.calculus.composition[r][s] >> u & 1:
                    return f"{prefix}{a} {names[r]} {b} and {b} {names[s]} {c} rule out {a} {names[u]} {c}"
            return None
        can_turn = len(self.objects) == 2 and not array.calculus.is_directed
        shown = self.objects[::-1] if can_turn and self.objects[::-1] in preferred else self.objects
        for before, after in simulation.transitions():
            old, new = values(before, self.objects, shown), values(after, self.objects, shown)
            if old and new and not array.neighbours[old[0]] >> new[0] & 1:
                return f"{prefix}{' / '.join(shown)} cannot jump from {names[old[1]]} to {names[new[1]]}"
        return None


def without_laws(scenario: Scenario) -> Scenario:
    """Returns the scenario under calculi that lack the laws of `all_laws`, and so allow every step and triple."""

    def lawless(array: Array) -> Array:
        calculus = array.calculus
        anything = (calculus.everything,) * len(calculus.relations)
        table = (anything,) * len(anything) if _has_plain_triples(array) else calculus.composition
        relaxed = replace(calculus, neighbours=anything, composition=table, features=(), tractable=frozenset())
        return replace(array, calculus=relaxed)

    return replace(
        scenario, signature=replace(scenario.signature, arrays=tuple(map(lawless, scenario.signature.arrays)))
    )


def all_laws(scenario: Scenario) -> Iterator[Law]:
    """Yields the laws that `without_laws` leaves out."""
    for array in scenario.signature.arrays:
        yield from (Law(array, objects) for objects in array.stored())
        if _has_plain_triples(array):
            yield from (Law(array, objects) for objects in combinations(array.objects, 3))


def _has_plain_triples(array: Array) -> bool:
    """Returns whether the table binds just three different objects, and in one order. Any other table always stays."""
    return array.calculus.arity == 2 and laws.is_regular(array.calculus) and not array.calculus.is_directed
