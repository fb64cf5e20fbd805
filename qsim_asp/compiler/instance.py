"""The input of the solver: a problem, what pruning has found out about it, and how it will be solved."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..language.entries import Array, Value
from ..language.recording import Frame
from ..language.signature import EntryNumber
from .formulas.graph import Domains
from .formulas.problem import Problem

Gap = tuple[int, int, int]  # Two frames by their numbers, and the fewest steps from the first to the second.


class Timetable(NamedTuple):
    """The frames of a recording, with lower bounds on the steps between them.

    The frame after the last stands for the end of the simulation.
    """

    frames: tuple[Frame, ...]
    gaps: tuple[Gap, ...] = ()
    most_steps: int = 0  # The timetable serves for simulations of no more than these.

    def _all_gaps(self) -> list[Gap]:
        return [*((number, number + 1, 0) for number in range(len(self.frames))), *self.gaps]

    def earliest(self) -> list[int]:
        """Returns the earliest stage on which each frame can fall."""
        stages = [0] * (len(self.frames) + 1)
        for first, second, steps in sorted(self._all_gaps()):
            stages[second] = max(stages[second], stages[first] + steps)
        return stages

    def latest(self) -> list[int]:
        """Returns the latest stage on which each frame can fall, in a simulation of at most `most_steps`."""
        stages = [self.most_steps] * (len(self.frames) + 1)
        for first, second, steps in sorted(self._all_gaps(), reverse=True):
            stages[first] = min(stages[first], stages[second] - steps)
        return [0, *stages[1:]]

    def pinned(self) -> Iterator[tuple[int, Frame]]:
        """Yields the frames that have just one stage to fall on, each after that stage."""
        stages = zip(self.earliest(), self.latest(), self.frames, strict=False)
        return ((earliest, frame) for earliest, latest, frame in stages if earliest == latest)


@dataclass(frozen=True)
class Strategy:
    """What will run on an instance, and why. solver/strategy.py chooses it."""

    method: Literal["textbook", "features"] = "textbook"
    reason: str = "nothing else was chosen"
    propagator: bool = False  # Whether the propagator for tractable-subclass branching steers the search.
    lazy: tuple[str, ...] = ()  # The arrays whose composition table is grounded lazily.
    per_length: bool = False  # Whether each of the first lengths gets a narrowed program of its own.


@dataclass(frozen=True)
class Instance:
    """A problem, with the domain of each entry at each stage: the values that pruning has not ruled out there."""

    problem: Problem
    reachable: tuple[
        Domains, ...
    ]  # The domains at stage 0, 1 and so on. They only grow, and the last hold from there on.
    for_length: tuple[Domains, ...] | None = None  # If the length is known: narrower domains, for each of its stages.
    timetable: Timetable | None = None  # For a recording.
    earliest: int = 0  # No simulation ends before this stage.
    pruned: bool = False
    strategy: Strategy = field(default_factory=Strategy)
    for_own_rules: bool = False  # The user's rules may read every stable predicate, so none may be left out.
    any_stage: bool = False  # For proofs: stage 0 stands for any stage, with any past.
    links: frozenset[tuple[int, int]] | None = None  # If given, only the triples of these pairs need obey the table.

    def has_features(self, array: Array) -> bool:
        """Returns whether features.lp states the laws of this array."""
        return self.strategy.method == "features" and array.calculus.arity == 2

    def constants(self) -> dict[EntryNumber, Value]:
        """Returns the pairs to which pruning has left a single relation, each with that relation."""
        if not self.pruned:
            return {}
        entries = self.problem.signature.entries
        return {
            number: domain.bit_length() - 1
            for number, (entry, domain) in enumerate(zip(entries, self.reachable[-1], strict=True))
            if domain.bit_count() == 1
            and domain != entry.void
            and isinstance(entry.owner, Array)
            and len(entry.objects) == 2
        }

    def held_fixed(self) -> list[EntryNumber]:
        """Returns the entries under `fixed` that still have a choice of values, and so need a rule to hold them."""
        return [entry for entry in self.problem.scenario.fixed_entries() if self.reachable[-1][entry].bit_count() > 1]


@dataclass(frozen=True)
class Refutation:
    """Pruning has shown that the problem has no simulation of any length."""

    reason: str
    reach: Domains | None = None  # If the reason is that no number of steps leaves these domains.


def unpruned(problem: Problem) -> Instance:
    """Returns the instance in which every entry may have every value at every stage."""
    beginning = problem.scenario.beginning
    fewest_steps = 1 if problem.loop else beginning.fewest_steps if beginning else 0  # A loop needs its step back.
    return Instance(problem, (problem.graph.domains,), earliest=fewest_steps)
