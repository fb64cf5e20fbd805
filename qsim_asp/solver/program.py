"""The ground program of the multi-shot loop, which grows by a stage at a time."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import count
from typing import TYPE_CHECKING, cast

from clingo import Function, Number, Observer, Propagator, Symbol, parse_term

from ..compiler.facts.size import GroundSize
from ..compiler.facts.writer import facts, told_facts
from ..compiler.formulas.graph import FormulaNumber
from ..compiler.instance import Instance, Strategy
from ..diagnostics.monitor import Monitor
from ..semantics.projection import Projection
from ..semantics.simulation import Simulation
from . import encodings
from .adapter.engine import Engine, Part
from .atoms import Atoms, Choices, ProgramLiteral
from .branching import TractableBranching
from .lazy_grounding import LazyGrounding
from .options import Options
from .statistics import Statistics
from .work import Effort

if TYPE_CHECKING:
    from .rules.reading import Rules

# Phase saving lets a solver call start from the almost right assignment of the call before. On the families of the
# benchmark, clasp's presets and its other heuristics gain nothing.
_ARGUMENTS = ("--save-progress=1", "--sign-def=pos")
_EFFORT_PER_STAGE, _EFFORT_PER_ATOM = 1000, 15


class Program:
    """One clingo Control, with the facts, the encodings and the user's rules. It begins with the base part grounded."""

    def __init__(
        self, instance: Instance, options: Options, monitor: Monitor, observer: object = None, lazy: bool = False
    ) -> None:
        """A `lazy` program leaves out the triples that its strategy grounds lazily. The `observer` sees every rule."""
        self.instance, self.problem, self.options, self.monitor = instance, instance.problem, options, monitor
        self.stage = -1  # The latest that is grounded.
        signature, names = self.problem.signature, encodings.needed(instance, options)
        self.atoms = Atoms(signature, not options.has_own_rules)
        self.branching = TractableBranching(self.atoms, monitor.trace if monitor.trace_splits else None)
        self._size = GroundSize(instance.earliest if options.steps is None else options.steps)
        self._changes_known = 0  # The stages for which changes.lp is grounded.
        self._parts_grounded: set[str] = set()
        self._numbers = count(1)
        self._endings: list[bool] = []  # Whether each stage was grounded as one that may be the last.
        self.can_pause: bool | None = None  # Whether some simulation has a step without an event, once that is known.
        self._query: Symbol | None = None

        started = time.monotonic()
        lazy_arrays = [array for array in signature.arrays if lazy and array.name in instance.strategy.lazy]
        self.lazy_grounding = LazyGrounding(instance, lazy_arrays, self._size)
        names += ["lazy_composition"] if lazy_arrays else []
        text = facts(instance, self._size, lazy_arrays)
        if "told" in names:
            text += told_facts(self.projection, self._projected_formulas)
        monitor.spent("compiling", started)
        self.rules = _own_rules(options, monitor)
        self._tracks_changes = encodings.track_changes(names, self.rules.parts if self.rules else ())

        hear = self.rules.messages.hear if self.rules else monitor.log
        self.engine = Engine(monitor, _ARGUMENTS, hear, options.threads)
        self.control = self.engine.control
        self.control.enable_cleanup = False  # It would sweep all earlier stages after every call, and gain little.
        self.statistics = Statistics(monitor, self.control, self.branching.splits)
        self.control.register_observer(cast(Observer, self.atoms))
        if observer is not None:
            self.control.register_observer(cast(Observer, observer))
        if instance.strategy.propagator:
            self.control.register_propagator(cast(Propagator, self.branching))

        self.engine.add_facts(text)
        for name in names:
            if name not in options.encodings:
                self.engine.add_file(f"{name}.lp", encodings.text(name))
        monitor.traced(f"load     the facts, and {', '.join(names)}")
        if self.rules:
            with self.blaming_the_user():
                self.engine.run(partial(self.rules.add_to, self.control))
        self.ground([("base", [])])

    def extend(self, may_end: bool) -> Effort:
        """Grounds the next stage, and returns the effort of that.

        If the stage may be the last, solver calls then ask for a simulation that ends there.
        """
        atoms_before = len(self.control.symbolic_atoms)
        if self._query is not None:
            self.control.release_external(self._query)
            self.monitor.traced(f"release  {self._query}")
        if self.options.no_repeats:  # Every later stage is compared with this one.
            self._size.add(1 + sum(domain.bit_count() for domain in self.instance.reachable[-1]), self.stage + 2)
        self._size.require(self.stage + 1)
        self.stage += 1
        self._endings.append(may_end)
        self.atoms.add_stage()
        parts = ["step", "check"] if may_end else ["step"]
        if self._tracks_changes:
            parts.append("changes")
            self._changes_known += 1
        self.ground([(name, [Number(self.stage)]) for name in parts])
        self._query = Function("query", [Number(self.stage)]) if may_end else None
        self.end_here(True)
        return _EFFORT_PER_STAGE + _EFFORT_PER_ATOM * (len(self.control.symbolic_atoms) - atoms_before)

    def again(self, observer: object, strategy: Strategy) -> "Program":
        """Returns a new program with the same stages and with all triples, grounded under the eyes of an observer.

        Observing the first time would slow every search down.
        """
        quiet = replace(self.monitor, trace=None, log=lambda text: None)
        twin = Program(replace(self.instance, strategy=strategy), self.options, quiet, observer)
        twin.can_pause = self.can_pause
        for may_end in self._endings:
            twin.extend(may_end)
        return twin

    def end_here(self, value: bool) -> None:
        """Says whether solver calls ask for simulations that end at the latest stage, or for their beginnings."""
        if self._query is not None:
            self.control.assign_external(self._query, value)
            self.monitor.traced(f"assign   {self._query} = {str(value).lower()}")

    def ground(self, parts: Sequence[Part]) -> None:
        """Grounds these `#program` parts, and records the time and the size."""
        started = time.monotonic()
        with self.blaming_the_user():
            self.engine.ground(parts)
        if not self.atoms.trusted:
            self.atoms.catch_up()
        self.statistics.grounded(parts, started)

    def enforce_violated_triples(self, candidate: Simulation) -> bool:
        """Grounds the triples that were left out and that a model violates. Returns whether there were any."""
        facts = "" if self.lazy_grounding.is_complete else self.lazy_grounding.facts_for_violated_triples(candidate)
        self._enforce(facts)
        return bool(facts)

    def enforce_all_triples(self) -> None:
        """Grounds all the triples that were left out, so that every model is a simulation."""
        if not self.lazy_grounding.is_complete:
            self._enforce(self.lazy_grounding.facts_for_all_triples())

    def _enforce(self, facts: str) -> None:
        if facts:
            self._size.require(self.stage)
            self._ground_with_facts("enforce", self.lazy_grounding.round, facts)

    def ground_changes(self) -> None:
        """Grounds changes.lp for all the stages that lack it."""
        if stages := range(self._changes_known, self.stage + 1):
            self.ground([("changes", [Number(stage)]) for stage in stages])
        self._changes_known = self.stage + 1

    @contextmanager
    def permitting(self, changes: Iterable[object]) -> Iterator[None]:
        """Rules out all but these changes while the context lasts. calm.lp says how a change is named."""
        self.ground_changes()
        number = next(self._numbers)
        self._ground_with_facts("only", number, "".join(f"permitted({number},{change})." for change in changes))
        switch = Function("only", [Number(number)])
        self.control.assign_external(switch, True)
        yield
        self.control.release_external(switch)

    def _ground_with_facts(self, part: str, number: int, facts: str) -> None:
        self.engine.add_facts(facts, f"{part}_facts_{number}")
        self.ground([(f"{part}_facts_{number}", []), (part, [Number(number)])])

    def ground_with_changes(self, part: str) -> None:
        """Grounds a part of calm.lp, after the changes that it reads."""
        self.ground_changes()
        self.ground_once(part)

    def ground_once(self, part: str) -> None:
        """Grounds a part without parameters, unless that has been done. Call it once the length is known."""
        if part not in self._parts_grounded:
            self._parts_grounded.add(part)
            self.ground([(part, [])])

    @cached_property
    def projection(self) -> Projection:
        return self.options.projection(self.problem.scenario)

    @property
    def _projected_formulas(self) -> Sequence[FormulaNumber]:
        return self.problem.questions[len(self.problem.questions) - len(self.projection.formulas) :]

    def choices(self, stage: int) -> list[Choices]:
        """Returns the literal for each value of each entry of the projection's signature, at a stage."""
        table, at = self.atoms.stages[stage], self.projection.first_added
        truths = (self.holds(formula, stage) for formula in self._projected_formulas)
        return [*table[:at], *({0: -holds, 1: holds} for holds in truths), *table[at:]]

    @cached_property
    def false(self) -> ProgramLiteral:
        """A literal that is false in every model."""
        return self.engine.atom()

    def literal(self, atom: str) -> ProgramLiteral:
        """Returns the literal of an atom that must have been grounded, and raises LookupError if it has not."""
        found = self.control.symbolic_atoms[parse_term(atom)]
        if found is not None and found.literal:
            return found.literal
        if self.control.is_conflicting:  # clingo grounds nothing more once it knows that there is no model.
            return self.false
        raise LookupError(f"{atom} has not been grounded")

    def literal_or_false(self, atom: str) -> ProgramLiteral:
        """Returns the literal of an atom whose rules have been grounded, or `false` if none of them can derive it."""
        found = self.control.symbolic_atoms[parse_term(atom)]
        return self.false if found is None or not found.literal else found.literal

    def holds(self, formula: FormulaNumber, stage: int) -> ProgramLiteral:
        """Returns the literal which says that a formula holds at a stage.

        The grounder drops the atom of a formula that cannot hold. It has no atom for a formula that it was never given
        either, and to read that as false would be wrong. So asking for such a formula raises LookupError.
        """
        if formula not in self._grounded_formulas or not 0 <= stage <= self.stage:
            raise LookupError(f"formula {formula} has not been grounded at stage {stage}")
        return self.literal_or_false(f"holds({formula},{stage})")

    @cached_property
    def _grounded_formulas(self) -> set[FormulaNumber]:
        return set(self.problem.graph.below(self.problem.formulas()))

    @contextmanager
    def blaming_the_user(self) -> Iterator[None]:
        """Turns an error of clingo's into a ScenarioError that names the user's file, if the user has given rules."""
        try:
            yield
        except RuntimeError as error:
            if self.rules is None:
                raise
            raise self.rules.messages.failure(error) from None


def auxiliary_program(instance: Instance, monitor: Monitor) -> Program:
    """Returns a program for questions of our own, as in a proof: without the user's options, propagator or trace."""
    plain = replace(instance, strategy=replace(instance.strategy, propagator=False))
    return Program(plain, Options(), replace(monitor, trace=None))


def _own_rules(options: Options, monitor: Monitor) -> "Rules | None":
    """Reads the user's rules and replacements for encodings. Returns None if there are none."""
    if not options.has_own_rules:
        return None
    from .rules.reading import Rules  # clingo's syntax trees are slow to import.

    return Rules(options.own_sources(), cache(monitor.log))
