"""Turns the ground program into clauses, so that a model counter sees the very rules that clingo does."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from clingo import TruthValue

_LARGEST_SUM = 100_000  # Of bound times literals in a weight rule, which is about the variables it takes.


class Completion:
    """An observer that collects the ground rules, and turns them into their completion (Clark, 1978).

    If the program is tight, which means that no atom depends positively on itself, the models of the completion are
    exactly its stable models (Fages, 1994).
    """

    def __init__(self) -> None:
        self._rules: list[tuple[bool, Sequence[int], Sequence[int]]] = []
        self._sums: list[tuple[bool, Sequence[int], int, Sequence[tuple[int, int]]]] = []
        self._externals: dict[int, TruthValue] = {}
        self._clauses: list[list[int]] = []
        self._true = self._variables = 0
        self._goes_beyond_rules = False

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._rules.append((choice, head, body))

    def weight_rule(self, choice: bool, head: Sequence[int], bound: int, body: Sequence[tuple[int, int]]) -> None:
        self._sums.append((choice, head, bound, body))

    def external(self, atom: int, value: TruthValue) -> None:
        self._externals[atom] = value

    def acyc_edge(self, *_: object) -> None:
        self._goes_beyond_rules = True

    theory_atom = theory_atom_with_guard = acyc_edge

    def clauses(self) -> list[list[int]] | None:
        """Returns the completion as clauses, or None if its models might not be the stable models or it is too large.

        None arises only with rules of the user's, such as disjunctions or positive loops.
        """
        shapes = self._rules + [(choice, head, [lit for lit, _ in body]) for choice, head, _, body in self._sums]
        is_disjunctive = any(len(head) > 1 and not choice for choice, head, _ in shapes)
        # Whether such an atom is still external depends on how far clasp has simplified its rules.
        defines_an_external = any(atom in self._externals for _, head, _ in shapes for atom in head)
        has_a_huge_sum = any(bound * len(body) > _LARGEST_SUM for _, _, bound, body in self._sums)
        if self._goes_beyond_rules or is_disjunctive or defines_an_external or has_a_huge_sum or not _is_tight(shapes):
            return None
        atoms = max([0, *self._externals, *(abs(lit) for _, head, body in shapes for lit in (*head, *body))])
        self._true = self._variables = atoms + 1
        self._clauses = [[self._true]]
        supports: dict[int, list[int]] = {atom: [] for atom in range(1, atoms + 1)}
        summed = [(choice, head, [self._at_least(bound, body)]) for choice, head, bound, body in self._sums]
        for choice, head, body in self._rules + summed:
            if not choice:
                self._clauses.append([*head, *(-literal for literal in body)])
            if head:
                support = self._all(body)
                for atom in head:
                    supports[atom].append(support)
        for atom, bodies in supports.items():
            value = self._externals.get(atom)
            if value != TruthValue.Free:
                self._clauses.append([atom] if value == TruthValue.True_ else [-atom, *bodies])
        return self._clauses

    def _all(self, literals: Sequence[int]) -> int:
        """Returns a literal that is true exactly when all of these are, and adds the clauses that define it."""
        literals = [literal for literal in literals if literal != self._true]
        if -self._true in literals:
            return -self._true
        if len(literals) < 2:
            return literals[0] if literals else self._true
        self._variables += 1
        self._clauses += [[-self._variables, literal] for literal in literals]
        self._clauses.append([self._variables, *(-literal for literal in literals)])
        return self._variables

    def _at_least(self, bound: int, body: Sequence[tuple[int, int]]) -> int:
        """Returns a literal that is true exactly when the weights of the true literals reach the bound."""
        if bound == 1 and all(weight > 0 for _, weight in body):
            return -self._all([-literal for literal, _ in body])
        false = -self._true
        reached = [self._true] + [false] * max(bound, 0)  # Whether the literals so far weigh 0, 1, ... or more.
        for literal, weight in body:
            with_it = [self._all([literal, reached[max(total - weight, 0)]]) for total in range(len(reached))]
            reached = [-self._all([-before, -now]) for before, now in zip(reached, with_it, strict=True)]
        return reached[-1]


def _is_tight(rules: list[tuple[bool, Sequence[int], Sequence[int]]]) -> bool:
    """Returns whether the positive dependency graph of the rules has no cycle."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for _, head, body in rules:
        for atom in head:
            sorter.add(atom, *(literal for literal in body if literal > 0))
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True
