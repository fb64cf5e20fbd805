"""What every command has at hand: its arguments, its output, and the way to the user's terminal."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields
from enum import IntEnum
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..diagnostics.errors import Place, ScenarioError, printable, without_controls
from ..diagnostics.limits import RESULT_SIZE
from ..diagnostics.monitor import Monitor
from ..files.atomic_write import protect_input
from ..files.text import from_file
from ..language.reader import load
from ..language.scenario import Scenario
from ..language.signature import Signature
from ..render.formats import chosen_format
from ..render.headlines import with_restrictions
from ..semantics.simulation import Stage
from ..solver.options import Options, options_from
from .options import READING
from .output import Output
from .progress import Progress

if TYPE_CHECKING:
    from ..recordings.settings import Settings

Answer = TypeVar("Answer")


class Status(IntEnum):
    """The exit status."""

    YES = 0
    NO = 1
    BAD_INPUT = 2
    STOPPED = 3
    INTERRUPTED = 130

    @staticmethod
    def of(verdict: str) -> "Status":
        """Returns the exit status for the verdict of a search."""
        return Status.YES if verdict == "found" else Status.NO


class Session:
    """One run of one command."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments = arguments
        self.progress = Progress()
        self.output = Output(before_printing=self.progress.clear)
        self.monitor = Monitor(log=self.log, warn=self.log, wants_figures=getattr(arguments, "stats", False))
        self.monitor.trace_splits = getattr(arguments, "trace_splits", False)
        if self.monitor.trace_splits or getattr(arguments, "trace", False):
            self.monitor.trace = self.log
        self.stages: Sequence[Stage] = ()  # Those of --after, once the scenario has been read.
        self.interrupted = False
        self.status_if_stopped = Status.STOPPED  # By a limit.

    def log(self, *messages: str) -> None:
        """Prints messages on standard error, where everything but results goes."""
        for message in messages:
            self.progress.clear()
            with suppress(OSError):
                print(without_controls(message), file=sys.stderr, flush=True)

    def note(self, text: str) -> None:
        self.log(f"note: {text}")

    def conclude(self, verdict: str) -> Status:
        """Returns the exit status for the verdict of a search. If there is no simulation, it says how to ask why."""
        if verdict in ("none", "impossible"):
            self.suggest_explain()
        return Status.of(verdict)

    def suggest_explain(self, why_not: str | None = None) -> None:
        """Prints the `explain` command for the search that this command has made."""
        from .suggestion import explain_command  # Few runs need it.

        command = explain_command(self.arguments, self.options(), why_not)
        self.note(f"to see which constraints conflict, run: {command}")

    def scenario(self) -> Scenario:
        """Reads the scenario that the arguments name, with its recording if there is one, and prints its warnings."""
        given, notes = vars(self.arguments), list[str]()
        read = partial(load, self.arguments.scenario, dict(self.arguments.parameters or ()), True)
        if given.get("observations") is not None:
            from ..recordings.reading import with_recording  # Few runs need it.

            scenario, notes = with_recording(read, given["observations"], self.settings(), self.monitor)
        elif idle := [name for name in READING if given.get(name) is not None]:
            raise ScenarioError(f"--{idle[0]} says how a recording is read", hint="name one with --observations FILE")
        else:
            scenario = read()
        self.log(*notes, *scenario.warnings)
        self.stages = self._beginning(scenario)
        return scenario.after(self.stages)

    def _beginning(self, scenario: Scenario) -> Sequence[Stage]:
        """Reads the stages of --after, or those that --keep leaves of them."""
        path, keep = getattr(self.arguments, "after", None), getattr(self.arguments, "keep", None)
        if path is None:
            if keep is not None:
                raise ScenarioError("--keep says how much of a result is used", hint="name one with --after FILE")
            return ()
        from ..analysis.beginning import kept  # Few runs need these.
        from ..semantics.stored import read_simulations

        source = from_file(path, RESULT_SIZE)
        if not (stored := list(islice(read_simulations(source, scenario, self.log), 2))):
            raise ScenarioError("this result holds no simulation to begin with", Place(source.name))
        if stored[1:]:
            self.note(f"{printable(source.name)} holds several simulations; --after takes the first")
        return kept(scenario, stored[0].stages, keep, self.log)

    def settings(self) -> "Settings":
        """Returns the options that say how a recording is read."""
        from ..recordings.settings import settings_from

        return settings_from(**{name: getattr(self.arguments, name) for name in READING})

    def unread_scenario(self) -> Scenario:
        """Returns an empty scenario with the input's name, for the output of a command stopped while it reads."""
        name = "stdin" if self.arguments.scenario == "-" else Path(self.arguments.scenario).stem
        return Scenario(name, Signature((), ()), Place(name))

    def options(self) -> Options:
        """Returns the options of a search that the arguments give, with defaults for the rest."""
        given = {f.name: getattr(self.arguments, f.name, None) for f in fields(Options)}
        return options_from(**{name: value for name, value in given.items() if value is not None})

    def protect(self, source: str | Path) -> None:
        """Refuses to go on if this input is also the output file."""
        target: str | None = getattr(self.arguments, "output", None)
        if target is None or target == "-":
            return
        with suppress(OSError, ValueError):
            read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
            protect_input(target, read)

    def begin(self, *formats: str) -> str:
        """Opens the output, and returns its format: as asked for, or by the file's extension, or the first."""
        given = vars(self.arguments)
        inputs = [given.get(name) for name in ("scenario", "result", "file", "observations", "after")]
        inputs += [*(given.get("rules") or ()), *dict(given.get("encodings") or ()).values()]
        if inputs.count("-") > 1:
            raise ScenarioError("only one file can come from standard input")
        for source in filter(None, inputs):  # Own rules are read late, and by some commands not at all.
            self.protect(source)
        path: str | None = given.get("output")
        form = chosen_format(formats, given.get("format"), path, self.log)
        self.output.open(path, for_people=form == "text")
        return form

    def answer(
        self,
        kind: Callable[..., Answer],
        find: Callable[[Scenario, Options, Monitor], Answer],
        write: Callable[[Scenario, Options, Answer, str], str],
        formats: tuple[str, ...] = ("text", "json"),
    ) -> Answer:
        """Reads the scenario, computes an answer with `find`, and prints the text that `write` makes of it.

        `kind` is the class of the answer. If the command is stopped, one with the verdict `stopped` is printed instead.
        """
        scenario, options = self.unread_scenario(), self.options()
        form = self.begin(*formats)
        self.output.if_stopped = lambda reason: write(scenario, options, kind("stopped", reason=reason), form)
        scenario = self.scenario()
        answer = with_restrictions(scenario, options, find(scenario, options, self.monitor))
        self.output.finish(write(scenario, options, answer, form))
        return answer
