"""Narrows the domains of one stage by constraint propagation, and works out the domains of later stages."""

from collections.abc import Iterator

from ...calculi import laws
from ...language.entries import ABSENT, PRESENT, Array, ValueSet
from ...language.scenario import Section
from ..formulas.graph import Domains, FormulaNumber
from ..formulas.problem import Problem
from .implication import domains_where
from .path_consistency import path_consistent
from .reach import Reach


class Narrower:
    """Narrows the domains of a stage by the invariants, the composition tables and the presence of objects."""

    def __init__(self, problem: Problem) -> None:
        self.signature, self.graph = problem.signature, problem.graph
        self.invariant = self.graph.all_of(*problem.required(Section.INVARIANTS))
        self._closed = [
            array
            for array in self.signature.arrays
            if array.calculus.arity == 2 and not array.calculus.is_directed and laws.has_a_table(array.calculus)
        ]
        self.reach = Reach(problem)

    def narrow(self, domains: Domains, *formulas: FormulaNumber) -> list[ValueSet] | None:
        """Returns the domains of a stage at which the formulas hold, or None if there is no such stage."""
        domains = list(domains)
        consistent = None
        while all(domains):
            if (narrowed := domains_where(self.graph, domains, *formulas, self.invariant)) is None:
                return None
            before, domains = domains, narrowed
            self._link_to_presence(domains)
            if domains != before:
                continue  # Path consistency costs more, so it waits until the formulas have nothing to add.
            if domains == consistent:
                return domains
            if not all(self._close(array, domains) for array in self._closed):
                return None
            if domains == before:
                return domains
            consistent = domains.copy()
        return None

    def _link_to_presence(self, domains: list[ValueSet]) -> None:
        """Narrows the domains in place, by the rule that an entry has a value just when all its objects are present."""
        signature = self.signature
        for number, entry in enumerate(signature.entries if signature.transient else ()):
            presences = [signature.presence_of[name] for name in entry.transient]
            doubtful = [presence for presence in presences if domains[presence] >> ABSENT & 1]
            if not doubtful:
                domains[number] &= ~entry.void
            elif any(domains[presence] == 1 << ABSENT for presence in doubtful):
                domains[number] &= entry.void
            elif not domains[number] & entry.void:
                for presence in doubtful:
                    domains[presence] = 1 << PRESENT
            elif domains[number] == entry.void and len(doubtful) == 1:
                domains[doubtful[0]] = 1 << ABSENT

    def _close(self, array: Array, domains: list[ValueSet]) -> bool:
        """Makes the objects that are surely present path consistent. False where they cannot be."""
        signature = self.signature
        unsure = {name for name, entry in signature.presence_of.items() if domains[entry] >> ABSENT & 1}
        pairs = [entry for entry in signature.span(array) if unsure.isdisjoint(signature.entries[entry].transient)]
        closed = path_consistent(array.calculus, len(set(array.objects) - unsure), [domains[entry] for entry in pairs])
        if closed is None:
            return False
        for entry, domain in zip(pairs, closed, strict=True):
            domains[entry] = domain
        return True

    def reachable_domains(self, start: list[ValueSet]) -> Iterator[list[ValueSet]]:
        """Yields the domains within 0, 1, 2, ... steps after the start, until they stop growing."""
        current: list[ValueSet] | None = start
        previous = None
        while current is not None and current != previous:
            yield current
            grown = self.reach.after(current, start)
            previous, current = current, grown if grown in (current, self.graph.domains) else self.narrow(grown)
