"""The adapter through which every job grounds and solves with clingo."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from threading import Timer
from typing import TypeVar

from clingo import Control, Model, SolveHandle, SolveResult, Symbol

from ...diagnostics.monitor import Monitor, OutOfTimeError
from .shield import is_interruptible, shielded, shielded_items

Value = TypeVar("Value")
Part = tuple[str, Sequence[Symbol]]  # The name of a `#program` part, and the values of its parameters.

_CONFLICTS_BETWEEN_LOOKS_AT_THE_CLOCK = 2000
# In clingo 5.8, the third round of equivalence preprocessing can lose answer sets. One round is just as fast.
_ONE_ROUND_OF_PREPROCESSING = "--eq=1"
_LISTING: set[Control] = set()  # The Controls that are in the middle of a listing.
_PLACE_IN_A_BLOCK = re.compile(r"<block>:(\d+)")


class UnfinishedCallError(Exception):
    """Raised by a solver call that was interrupted, or by a listing that has used up the conflicts it was given."""


class Engine:
    """A clingo Control that keeps the monitor's deadline, and lets no exception into a callback that must not raise.

    clingo's logger only collects the messages. They go to `hear` once clingo has returned, so `hear` may raise.
    """

    def __init__(
        self, monitor: Monitor, arguments: Sequence[str], hear: Callable[[str], None], threads: int = 1
    ) -> None:
        self._monitor, self._hear, self._threads = monitor, hear, threads
        self._priorities = count(0, -1)
        self._file_of_line: list[tuple[str, int]] = []
        messages: list[str] = []
        self._messages, self._is_overdue = messages, False
        arguments = [*arguments, _ONE_ROUND_OF_PREPROCESSING, f"--parallel-mode={threads}"]
        self.control = Control(arguments, lambda _, message: messages.append(message))

    def run(self, call: Callable[[], Value], hurry: Callable[[], None] = lambda: None) -> Value:
        """Makes a call to clingo, shielded from Ctrl-C, and then passes on clingo's messages. Returns the call's value.

        After an interrupt, `hurry` is called to make clingo return early.
        """
        try:
            value = shielded(call, hurry)
        except RuntimeError:
            self._pass_on_messages()
            raise
        self._pass_on_messages()
        return value

    def _pass_on_messages(self) -> None:
        while self._messages:
            self._hear(_PLACE_IN_A_BLOCK.sub(self._place_in_its_file, self._messages.pop(0)).rstrip())

    def _place_in_its_file(self, place: re.Match[str]) -> str:
        """Returns the file and line that a place of the form `<block>:LINE` stands for."""
        line = int(place[1])
        if line > len(self._file_of_line):
            return place[0]
        name, line = self._file_of_line[line - 1]
        return f"{name}:{line}"

    def add_facts(self, text: str, part: str = "base") -> None:
        """Adds program text to a part, without grounding it."""
        self.run(partial(self.control.add, part, [], text))

    def add_file(self, name: str, text: str) -> None:
        """Adds the text of an encoding, so that clingo's messages about it will name the file.

        It takes text and not a path, since on Windows clingo cannot open a path that is not ASCII. clingo calls every
        text `<block>`, so each gets blank lines in front, and the line number alone then identifies the file.
        """
        moved_down = "\n" * len(self._file_of_line) + text
        self._file_of_line += [(name, line) for line in range(1, text.count("\n") + 2)]
        self.run(partial(self.control.add, moved_down))

    def ground(self, parts: Sequence[Part]) -> None:
        """Grounds the parts, unless the deadline has passed. Grounding itself cannot be interrupted."""
        self._monitor.remaining()
        self.run(partial(self.control.ground, parts))

    def atom(self, *bodies: Iterable[int], is_chosen: bool = False) -> int:
        """Returns a new atom that holds just if one of the bodies does. With `is_chosen`, it then only may."""
        with self.control.backend() as backend:
            atom: int = backend.add_atom()
            for body in bodies:
                backend.add_rule([atom], list(body), choice=is_chosen)
            if not bodies:  # If no rule named the atom, clasp might use its number for one of its own.
                backend.add_rule([], [atom])
        return atom

    def choices(self, number: int) -> list[int]:
        """Returns so many new atoms, which the solver is free to choose."""
        with self.control.backend() as backend:
            atoms = [backend.add_atom() for _ in range(number)]
            backend.add_rule(atoms, choice=True)
        return atoms

    def at_least(self, bound: int, literals: Iterable[int]) -> int:
        """Returns a new atom that holds just if so many of the literals do. One may be given twice."""
        false = self.atom()
        with self.control.backend() as backend:
            atom: int = backend.add_atom()
            backend.add_rule([atom], [false])  # So that clasp knows the atom, whatever the bound.
            backend.add_weight_rule([atom], bound, [(literal, 1) for literal in (*literals, false)])
        return atom

    def forbid(self, *bodies: Iterable[int]) -> None:
        """Adds an integrity constraint with each of these bodies. It stays for all later calls."""
        with self.control.backend() as backend:
            for body in bodies:
                backend.add_rule([], list(body))

    def add_costs(self, costs: Iterable[Sequence[tuple[int, int]]]) -> None:
        """Adds a minimize statement for each list of weighted literals. A model has their sums in this order."""
        false = self.atom()
        with self.control.backend() as backend:
            for weights in costs:
                backend.add_minimize(next(self._priorities), [(-false, 0), *weights])

    def configure(self, **settings: str) -> dict[str, str]:
        """Sets clingo's options, and returns the values that they had. `solve_opt_mode` stands for `solve.opt_mode`."""
        before = {}
        for key, value in settings.items():
            group, _, name = key.partition("_")
            section = getattr(self.control.configuration, group)
            before[key] = getattr(section, name)
            setattr(section, name, value)
        return before

    @contextmanager
    def configured(self, **settings: str) -> Iterator[None]:
        """Sets clingo's options while the context lasts."""
        before = self.configure(**settings)
        try:
            yield
        finally:
            self.configure(**before)

    def attempts(
        self,
        assumptions: Sequence[int] = (),
        on_model: Callable[[Model], None] | None = None,
        effort: int | None = None,
    ) -> Iterator[SolveResult]:
        """Solves with at most `effort` conflicts, and yields the result of each call. The last one is the answer.

        Usually there is one call. But cancelling a call with several threads can crash clingo, so where such work may
        have to end early, it is split into calls of a few conflicts each.
        """
        may_end_early = self._threads > 1 and (self._monitor.remaining() is not None or is_interruptible())
        sliced = may_end_early and effort is None
        conflicts = _CONFLICTS_BETWEEN_LOOKS_AT_THE_CLOCK if sliced else effort
        hurry = self.control.interrupt if self._threads == 1 else lambda: None
        while True:
            with self._at_the_deadline(hurry), self.configured(solve_solve_limit=str(conflicts or "umax")):
                result = self.run(partial(self.control.solve, list(assumptions), on_model=on_model), hurry)
            if result.interrupted:
                raise self._interruption()
            yield result
            if not (sliced and result.unknown):
                return

    def _interruption(self) -> Exception:
        """Returns the exception for an interrupted call, which says whether the deadline was the cause."""
        return OutOfTimeError() if self._is_overdue else UnfinishedCallError()

    @contextmanager
    def _at_the_deadline(self, hurry: Callable[[], None]) -> Iterator[None]:
        """Calls `hurry` from a timer if the monitor's deadline passes while the context lasts."""

        def ring() -> None:
            self._is_overdue = True
            hurry()

        seconds = self._monitor.remaining()
        alarm = Timer(seconds or 0, ring)
        alarm.daemon = True
        try:
            if seconds is not None:
                alarm.start()
            yield
        finally:
            alarm.cancel()

    def run_many(self, calls: Callable[[], Value]) -> Value:
        """Runs a function that calls `solve` many times. Guarding each call alone would cost more than the call."""
        with self._at_the_deadline(self.control.interrupt):
            return self.run(calls, self.control.interrupt)

    def solve(self, assumptions: Sequence[int], on_model: Callable[[Model], bool]) -> None:
        """Passes each model to `on_model`, until that returns False. It may be called only within `run_many`."""
        if self.control.solve(assumptions, on_model=on_model).interrupted:
            raise self._interruption()

    def decide(
        self, assumptions: Sequence[int], on_model: Callable[[Model], None], on_core: Callable[[Sequence[int]], None]
    ) -> bool | None:
        """Returns whether there is a model under the assumptions, or None at the configured limit of conflicts.

        It sets no timer and changes no option, so it is cheap enough for the thousands of calls in a proof.
        """
        self._monitor.remaining()
        solve = partial(self.control.solve, assumptions, on_model=on_model, on_core=on_core)
        return self.run(solve, self.control.interrupt).satisfiable

    def models(
        self, read: Callable[[Model], Value], assumptions: Sequence[int] = (), **settings: str
    ) -> Iterator[Value]:
        """Yields what `read` makes of each model, as the solver finds it. The `settings` are those of `configured`.

        It uses one thread, since several would have to remember which models they have listed.
        """
        # The garbage collector finalises a reference cycle in any order. It must not free the Control first.
        _LISTING.add(self.control)
        try:
            yield from self._models(read, assumptions, settings)
        finally:
            _LISTING.discard(self.control)

    def _models(
        self, read: Callable[[Model], Value], assumptions: Sequence[int], settings: dict[str, str]
    ) -> Iterator[Value]:
        """Does the work of `models`, and closes clingo's handle however the listing ends."""
        interrupt = self.control.interrupt
        opened: list[SolveHandle] = []  # Filled by the shielded call itself, so that no interrupt can lose the handle.
        with self._at_the_deadline(interrupt), self.configured(solve_models="0", solve_parallel_mode="1", **settings):
            try:
                self.run(lambda: opened.append(self.control.solve(list(assumptions), yield_=True)), interrupt)
                yield from shielded_items(map(read, opened[0]), interrupt)
                result = shielded(opened[0].get)
                if result.interrupted or ("solve_solve_limit" in settings and not result.exhausted):
                    raise self._interruption()
            finally:
                for handle in opened:
                    shielded(partial(handle.__exit__, None, None, None))
