"""What all formats of `solve` share, and the format for people.

Each writes one simulation at a time, and is well formed wherever the listing ends.
"""

from collections.abc import Callable
from functools import cached_property

from ..diagnostics.errors import plural
from ..diagnostics.monitor import Monitor
from ..language.scenario import Scenario
from ..language.signature import EntryNumber
from ..semantics.projection import Projection
from ..semantics.simulation import Result, Simulation, Stage
from ..semantics.stories import Move, first_difference, moves, without_pauses
from ..solver.options import Options
from .headlines import headline, no_simulation, tally
from .story import Marks, frame_marks, story


class Listing:
    """Call `prepare` and `add` for each simulation and then `finish`, and write out what they return."""

    most: int | None = None  # How many simulations the format can hold.
    noun = "simulation"  # What a headline calls one.

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        self.scenario, self.options, self.monitor, self.several = scenario, options, monitor, several
        self.count = 0
        self._latest: dict[int, tuple[Stage, str]] = {}

    @property
    def title(self) -> str:
        """The word that stands before the number of each simulation."""
        return "Story" if self.options.stories else "Simulation"

    @cached_property
    def projection(self) -> Projection:
        return self.options.projection(self.scenario)

    @property
    def entries(self) -> list[EntryNumber]:
        """The entries that tell simulations apart, once the projection has extended these."""
        return self.projection.entries

    @cached_property
    def told(self) -> set[int] | None:
        """The entries to show, or None for all."""
        return set(self.entries) if self.options.project else None

    def prepare(self, simulation: Simulation) -> None:
        """Does the slow part of the work, during which `finish` may be called from another thread."""

    def add(self, simulation: Simulation) -> str:
        self.count += 1
        return self.written(simulation)

    def written(self, simulation: Simulation) -> str:
        raise NotImplementedError

    def finish(self, result: Result) -> str:
        return ""

    def stages(self, simulation: Simulation, write: Callable[[Stage], str]) -> list[str]:
        """Successive simulations share most of their stages, so each position remembers its last text."""
        for number, stage in enumerate(simulation.stages):
            if number not in self._latest or self._latest[number][0] is not stage:
                self._latest[number] = stage, write(stage)
        return [self._latest[number][1] for number in range(len(simulation.stages))]


class Text(Listing):
    """Each simulation by what changes. Of several, each says where it parts from the one before, or what it adds."""

    def __init__(self, scenario: Scenario, options: Options, monitor: Monitor, several: bool) -> None:
        super().__init__(scenario, options, monitor, several)
        self._previous: Simulation | None = None
        self._shown: set[Move] = set()

    def written(self, simulation: Simulation) -> str:
        options, head = self.options, ""
        if self.count == 1:
            least = f", and at best {plural(simulation.changes, 'change')}" if options.fewest_changes else ""
            if least and options.lengths:
                least = ", each with the fewest changes for its length"
            head = f"{headline(self.scenario, options, simulation.steps)}{least}.\n"
        steps = f", of {plural(simulation.steps, 'step')}" if options.lengths and not options.stories else ""
        simulation = self.projection.extended(simulation)
        if options.stories:
            simulation = without_pauses(simulation, self.entries)
        unit = "event" if options.stories else "step"
        remark, marks = self._news(simulation) if options.cover else self._parting(simulation, unit)
        seen = frame_marks(simulation, self.scenario)
        marks = {key: ", ".join(filter(None, (seen.get(key), marks.get(key)))) for key in {*seen, *marks}}
        title = f"{self.title} {self.count}{steps}{remark}\n" if self.several else ""
        return f"{head}\n{title}{story(simulation, self.scenario.fixed_objects(), self.told, unit, marks)}"

    def _news(self, simulation: Simulation) -> tuple[str, Marks]:
        new = set(moves(simulation, self.entries)) - self._shown
        marks: Marks = {
            (number, entry): "new"
            for number, (before, after) in enumerate(simulation.transitions() if self._shown else (), 1)
            for entry in self.entries
            if (entry, before.relations[entry], after.relations[entry]) in new
        }
        self._shown |= new
        return f", which {'adds' if self.count > 1 else 'shows'} {plural(len(new), 'change')}", marks

    def _parting(self, simulation: Simulation, unit: str) -> tuple[str, Marks]:
        previous, self._previous = self._previous, simulation
        if previous is None:
            return "", {}
        number = first_difference(previous, simulation, self.entries)
        if number == 0:
            return ", which begins otherwise than the one before", {}
        if number > previous.steps and simulation.loop_to is None:
            return ", which goes on where the one before ends", {}
        if number > simulation.steps:
            return ", which is the beginning of the one before", {}
        return f", which first differs from the one before in {unit} {number}", {(number, None): "first difference"}

    def finish(self, result: Result) -> str:
        if not self.count:
            return no_simulation(result.scenario, result.verdict, result.reason)
        return f"\n{tally(self.count, result, self.options)}\n" if self.several else ""
