"""The simulations of a model as the answer sets of its unrolled program, which the multi-shot loop grounds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..compiler.formulas.graph import Domains
from ..compiler.pruning import fixed_length
from ..diagnostics.errors import plural
from ..semantics.simulation import Simulation
from ..semantics.stories import Move, moves
from ..solver.adapter.engine import UnfinishedCallError
from ..solver.calls import has_model, one_simulation, require_only_simulations
from ..solver.listing import enumeration
from ..solver.options import Lengths
from ..solver.program import Program
from ..solver.search import Found, NotFound, none_of, none_within, of_length, require_neighbourhoods, shortest
from ..solver.strategy import effort_to_begin
from ..solver.work import Work, finished
from .model import Model
from .simulations import Simulations, Tally

_EFFORT_PER_LISTED_SIMULATION = 80
_FEWEST_CONFLICTS_IN_A_LISTING = 2000
_CONFLICTS_FOR_A_CONTRADICTION = 300


class Unrolled(Simulations):
    """The simulations from the length that was found up to a `last` one. Each length has a program of its own."""

    def __init__(self, model: Model, found: Found, last: int) -> None:
        self.model, self.found, self.steps, self.last = model, found, found.simulation.steps, last
        self._is_checked = False  # Whether the first program is known to have only simulations.

    @property
    def _stories_may_repeat(self) -> bool:
        """Whether stories are asked for over several lengths, so that two programs may both have the same one."""
        return self.model.options.stories and self.last > self.steps

    def by_length(self) -> Iterator[Found]:
        """Yields a simulation and its program for each length that has one."""
        yield self.found
        for steps in range(self.steps + 1, self.last + 1):
            if isinstance(found := finished(search(self.model.of_length(steps))), Found):
                yield found

    def listed(self) -> Iterator[Simulation]:
        told: set[object] = set()
        for found in self.by_length():
            for simulation in enumeration.simulations(found):
                if self._stories_may_repeat:
                    if (story := enumeration.identity(found.program, simulation)) in told:
                        continue
                    told.add(story)
                yield simulation

    def to_count(self) -> Iterator[Found]:
        """Yields what `by_length` does, once it is checked that the user's rules leave only simulations to count."""
        for found in self.by_length():
            if found is not self.found or not self._is_checked:
                require_only_simulations(found.program)
                self._is_checked = True
            yield found

    def counted(self) -> Work[Tally]:
        """Counts by listing. That cannot pause between two simulations, so it starts again if it takes too long."""
        counts, told = {}, set[object]()
        for found in self.to_count():
            conflicts = _FEWEST_CONFLICTS_IN_A_LISTING
            while (count := (yield from self._listed_within(found.program, conflicts, told))) is None:
                yield found.program.statistics.effort_of_the_last_call()
                conflicts *= 4
            counts[found.simulation.steps] = count
        return Tally(len(told) or sum(counts.values()), counts)

    def _listed_within(self, program: Program, conflicts: int, told: set[object]) -> Work[int | None]:
        """Returns the number of a program's simulations, or None if that takes more conflicts.

        Where stories may repeat, each is added to those `told`.
        """
        count = 0
        read = program.atoms.simulation if self._stories_may_repeat else lambda model: None
        limit = str(conflicts) if conflicts < 2**31 else "umax"
        try:
            for count, simulation in enumerate(enumeration.each_simulation(program, read, solve_solve_limit=limit), 1):
                if simulation:
                    told.add(enumeration.identity(program, simulation))
                self.model.monitor.activity = f"counting: at least {count:,}"
                yield _EFFORT_PER_LISTED_SIMULATION
        except UnfinishedCallError:
            return None
        return count

    def sampled(self, size: int, seed: int) -> tuple[list[Simulation], int | None]:
        from ..solver.listing.sampling import sample  # Few runs need it.

        return sample(list(self.by_length()), size, seed)

    def cover(self) -> tuple[list[Simulation], bool]:
        """Finds a cover for each length in turn. After the first, it keeps the simulations that add a change."""
        from ..solver.listing.cover import cover  # Few runs need it.

        kept, shown, is_all = list[Simulation](), set[Move](), True
        for found in self.by_length():
            before, projection = len(kept), found.program.projection
            for simulation in cover(found):
                changes = moves(projection.extended(simulation), projection.entries)
                if found is self.found or not shown.issuperset(changes):
                    kept.append(simulation)
                    shown.update(changes)
            is_all = is_all and not enumeration.has_more_than(found.program, len(kept) - before)
        return kept, is_all

    def possible(self) -> Sequence[Domains]:
        return enumeration.possible_relations(self.found)


def search(model: Model) -> Work[Found | NotFound]:
    """Returns a shortest simulation within the bound, or one of the length that the options give, or why there is none.

    This runs the multi-shot loop. Only a recording, and the first lengths of a large scene, get programs of their own.
    """
    options, monitor, instance = model.options, model.monitor, model.to_ground()
    none = none_within(model.most_steps) if options.steps is None else none_of(Lengths(options.steps, options.steps))
    if instance.timetable:
        from ..recordings.explanation import explanation  # Few runs need it.

        return (yield from explanation(instance, instance.timetable, options, monitor)) or none
    first, last = (instance.earliest, options.max_steps) if options.steps is None else (options.steps, options.steps)
    if options.steps is None:
        monitor.ruled_out = first - 1
    if instance.earliest > last:
        return none
    yield effort_to_begin(instance)
    # A program for one length is narrowed from the goal too, and so far smaller. In a long one, the middle stays open.
    while instance.strategy.per_length and first <= min(last, 2 * len(instance.reachable)):
        monitor.activity = f"narrowing for {plural(first, 'step')}"
        if narrowed := fixed_length.of_length(instance, first):
            if not fixed_length.is_narrow(narrowed):
                break
            if found := (yield from of_length(Program(narrowed, options, monitor, lazy=True), first)):
                return found
        require_neighbourhoods(model.scenario)
        monitor.traced(f"narrow   no simulation has {plural(first, 'step')}")
        if options.steps is None:
            monitor.ruled_out = first
        first += 1
        instance = replace(instance, earliest=first)
    if first > last:
        return none
    program = Program(instance, options, monitor, lazy=True)
    if options.steps is not None:
        return (yield from of_length(program, last)) or none
    return (yield from shortest(program, last)) or _contradiction(program) or none


def _contradiction(program: Program) -> NotFound | None:
    """Returns a proof if the user's rules let no simulation even begin with as many steps as the program has.

    The other proofs leave those rules out. This one holds under any, unless a later step can define an external.
    """
    if program.rules is None or program.rules.has_externals:
        return None
    program.end_here(False)
    if has_model(program, effort=_CONFLICTS_FOR_A_CONTRADICTION) is False:
        return NotFound("impossible", "every beginning of a simulation runs into a contradiction, whatever follows it")
    return None


def within_domains(model: Model, domains: Sequence[Domains]) -> Found:
    """Returns a simulation from a program that has a stage for each of the domains, and allows only their values there.

    The domains must be those of some simulations. They make the solver's calls easy.
    """
    steps = len(domains) - 1
    instance = model.of_length(steps).to_ground()
    timetable = instance.timetable and instance.timetable._replace(most_steps=steps)
    program = Program(replace(instance, earliest=steps, timetable=timetable), model.options, model.monitor, lazy=True)
    for stage in range(steps + 1):
        program.extend(may_end=stage == steps)
    for stage, allowed in enumerate(domains):
        for choices, domain in zip(program.choices(stage), allowed, strict=True):
            program.engine.forbid(*([literal] for value, literal in choices.items() if not domain >> value & 1))
    simulation = one_simulation(program)
    assert simulation is not None, "a path of the state graph is a simulation"
    return Found(program, simulation)
