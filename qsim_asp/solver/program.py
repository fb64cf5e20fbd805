"""One clingo Control that grows by a stage at a time."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING, cast

from clingo import Function, Model, Number, Observer, Propagator, Symbol, parse_term

from ..compiler.facts import facts
from ..compiler.problem import Problem
from ..compiler.size import GroundSize
from . import encodings
from .atoms import Atoms
from .branching import TractableBranching
from .engine import Engine, Value
from .options import Options

if TYPE_CHECKING:
    from .rules.reading import Rules

# Phase saving lets a solver call start from the almost right assignment of the call before.
_ARGUMENTS = ("--save-progress=1", "--sign-def=pos")


class _RuleCounter:
    def __init__(self) -> None:
        self.count = 0

    def rule(self, *_: object) -> None:
        self.count += 1

    weight_rule = rule


class Program:
    def __init__(self, problem: Problem, options: Options, observer: object = None) -> None:
        self.problem, self.options, self.monitor = problem, options, options.monitor
        self.stage = -1  # The latest that is grounded.
        self.atoms = Atoms(problem.scenario.signature, trusted=not options.has_own_rules)
        self.encodings = encodings.needed(problem, options)
        self.branching = TractableBranching(self.atoms, self.monitor.trace if self.monitor.trace_splits else None)
        self._size = GroundSize(problem.earliest if options.steps is None else options.steps)
        self._changes_known = 0  # The stages for which changes.lp is grounded.
        self._parts: set[str] = set()
        self._query: Symbol | None = None

        started = time.monotonic()
        text = facts(problem, self._size)
        self.monitor.spent("compiling", started)
        self.rules: Rules | None = None
        hear = self.monitor.tell
        if options.has_own_rules:
            from .rules import reading

            self.rules = reading.Rules(options.own_sources(), cache(self.monitor.tell))
            hear = self.rules.messages.hear
        self._tracks_changes = encodings.track_changes(self.encodings, self.rules.parts if self.rules else ())
        self.engine = Engine(self.monitor, _ARGUMENTS, hear, options.threads)
        self.control = self.engine.control
        self._counter = _RuleCounter() if self.monitor.trace else None
        self.control.enable_cleanup = False  # It would sweep all earlier stages after every call, and gain little.
        for watcher in filter(None, (self.atoms, observer, self._counter)):
            self.control.register_observer(cast(Observer, watcher))
        if options.branching == "tractable":
            self.control.register_propagator(cast(Propagator, self.branching))
        self.engine.add_facts(text)
        encodings.load(self.engine, problem, (name for name in self.encodings if name not in options.encodings))
        self.monitor.traced(f"load     the facts, and {', '.join(self.encodings)}")
        if self.rules:
            with self._blaming_the_user():
                self.engine.run(partial(self.rules.add_to, self.control))
        self.ground([("base", [])])

    def ground(self, parts: Sequence[tuple[str, Sequence[Symbol]]]) -> None:
        started = time.monotonic()
        with self._blaming_the_user():
            self.engine.ground(parts)
        self.atoms.require_in_their_own_stage()
        self.monitor.spent("grounding", started)
        if self._counter:
            names = ", ".join(str(Function(name, arguments)) for name, arguments in parts)
            rules, self._counter.count = self._counter.count, 0
            self.monitor.traced(
                f"ground   {names}: {rules:,} new rules, {len(self.control.symbolic_atoms):,} atoms in all"
            )

    @contextmanager
    def _blaming_the_user(self) -> Iterator[None]:
        """With the user's rules in the program, an error of clingo's is bad input."""
        try:
            yield
        except RuntimeError as error:
            if self.rules is None:
                raise
            raise self.rules.messages.failure(error) from None

    def extend(self, may_end: bool) -> None:
        """Grounds the next stage. If it may be the last, solver calls ask for a simulation that ends there."""
        if self._query is not None:
            self.control.release_external(self._query)
            self.monitor.traced(f"release  {self._query}")
        if self.options.no_repeats:  # Every later stage is compared with this one.
            self._size.add(1 + sum(domain.bit_count() for domain in self.problem.waves[-1]), self.stage + 2)
        self._size.require(self.stage + 1)
        self.stage += 1
        self.atoms.add_stage()
        names = ["step", *["check"] * may_end]
        if self._tracks_changes:
            names.append("changes")
            self._changes_known += 1
        self.ground([(name, [Number(self.stage)]) for name in names])
        self._query = Function("query", [Number(self.stage)]) if may_end else None
        self.end_here(True)

    def end_here(self, value: bool) -> None:
        if self._query is not None:
            self.control.assign_external(self._query, value)
            self.monitor.traced(f"assign   {self._query} = {str(value).lower()}")

    def ground_with_changes(self, part: str) -> None:
        """Grounds a part of calm.lp, after the changes that it reads."""
        if stages := range(self._changes_known, self.stage + 1):
            self.ground([("changes", [Number(stage)]) for stage in stages])
        self._changes_known = self.stage + 1
        if part not in self._parts:
            self._parts.add(part)
            self.ground([(part, [])])

    def literal(self, text: str) -> int | None:
        """None for an atom that no rule can derive."""
        atom = self.control.symbolic_atoms[parse_term(text)]
        return None if atom is None else atom.literal or None

    def holds(self, formula: int, stage: int) -> int | None:
        return self.literal(f"holds({formula},{stage})")

    def solve(
        self,
        assumptions: Sequence[int] = (),
        on_model: Callable[[Model], None] | None = None,
        effort: int | None = None,
    ) -> bool | None:
        """Whether there is a model. None if `effort` conflicts did not settle that."""
        started = time.monotonic()
        with self._blaming_the_user():
            for result in self.engine.attempts(assumptions, on_model, effort):
                outcome = {True: "satisfiable", False: "unsatisfiable", None: "undecided"}[result.satisfiable]
                self._account(started, outcome)
                started = time.monotonic()
        return result.satisfiable

    def models(
        self, read: Callable[[Model], Value], assumptions: Sequence[int] = (), **settings: str
    ) -> Iterator[Value]:
        """Reads each model, lazily."""
        started = time.monotonic()
        try:
            with self._blaming_the_user():
                yield from self.engine.models(read, assumptions, **settings)
        finally:
            self._account(started, "listed")

    def projected_models(
        self, literals: Sequence[int], read: Callable[[Model], Value], assumptions: Sequence[int] = (), **settings: str
    ) -> Iterator[Value]:
        """One model for each combination of values that these literals can have."""
        with self.control.backend() as backend:
            nothing = backend.add_atom()  # With no atom to project on, clingo would not project at all.
        self.control.replace_project([nothing, *literals])
        return self.models(read, assumptions, solve_project="project,0", **settings)

    def _account(self, started: float, outcome: str) -> None:
        self.monitor.spent("solving", started)
        if not (self.monitor.wants_figures or self.monitor.trace):
            return
        statistics, figures = self.control.statistics, self.monitor.figures
        figures["solver calls"] += 1
        figures["ground rules"] += int(statistics["problem"]["lpStep"]["rules"])
        effort = {key: int(statistics["solving"]["solvers"][key]) for key in ("choices", "conflicts")}
        effort["tractable splits"] = self.branching.splits.total()
        self.branching.splits.clear()
        figures.update(effort)
        self.monitor.traced(f"solve    {outcome} ({', '.join(f'{key}: {value:,}' for key, value in effort.items())})")
