"""What can be asked of a set of simulations, whichever algorithm has found it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..compiler.formulas.graph import Domains
from ..semantics.simulation import Simulation
from ..solver.options import Options
from ..solver.work import Work
from .model import Model


class Tally(NamedTuple):
    """A count, which may be `math.inf`. Then `cycle` is a way into a cycle that can be taken any number of times."""

    total: int | float
    by_length: Mapping[int, int]  # Only for finitely many lengths, and not for stories.
    cycle: Simulation | None = None


class Undecided(NamedTuple):
    """The outcome of an algorithm that has no answer. It may still know that there is some simulation."""

    why: str = ""
    has_a_simulation: bool = False

    @staticmethod
    def by_a_run(options: Options) -> "Undecided":
        """Returns the outcome of a proof that has come upon a run. It ignores own rules and --no-repeats."""
        if options.rules or options.no_repeats:
            return Undecided("a proof must hold without your rules" if options.rules else "")
        return Undecided("the attempt at one came upon a longer counterexample", has_a_simulation=True)


class Simulations(ABC):
    """The simulations of a model that its options ask for. There is at least one.

    They have the least length, or the lengths that the options give. Two count as one if the options do not tell them
    apart, as under --project and --stories. For the subset that satisfies a formula, see `plan.satisfying`.
    """

    model: Model
    steps: int  # The least length among them.
    is_infinite: bool = False

    def first(self) -> Simulation:
        """Returns a calm one of the least length."""
        return next(self.listed())

    @abstractmethod
    def listed(self) -> Iterator[Simulation]:
        """Yields each once, lazily, the shorter first. The very first is calm."""

    @abstractmethod
    def counted(self) -> Work[Tally]:
        """Counts them in this set's own way. `plan.count` lets other ways take turns with it."""

    @abstractmethod
    def sampled(self, size: int, seed: int) -> tuple[list[Simulation], int | None]:
        """Returns so many different ones, and how many there are. That is None if the sample is not uniform."""

    @abstractmethod
    def cover(self) -> tuple[list[Simulation], bool]:
        """Returns a few that together show every change that any one shows, and whether there are no others."""

    @abstractmethod
    def possible(self) -> Sequence[Domains]:
        """Returns for each stage the values that each entry has in some of them. They must be of one length."""
