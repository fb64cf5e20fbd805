"""Runs a command in a thread of its own, so that a time limit or Ctrl-C can end it even while clingo grounds."""

import signal
import time
from argparse import Namespace
from collections.abc import Sequence
from contextlib import redirect_stdout
from io import StringIO

from ..diagnostics.errors import ScenarioError, report
from ..diagnostics.limits import StoppedError
from ..diagnostics.watch import Watch, in_a_thread
from ..files.text import before_reading
from .arguments import parse
from .output import WriteError
from .session import Session, Status

_SECONDS_BETWEEN_LOOKS = 0.1  # At the limits and the progress. A user does not notice this delay.


def main(argv: Sequence[str]) -> int:
    """Runs the command that the arguments name, and returns the exit status."""
    session = Session(_parsed(argv))
    started = time.monotonic()
    session.monitor.limit_time(getattr(session.arguments, "time_limit", None))
    try:
        status = _conclude(session, _supervise(session))
    except WriteError as error:
        session.log(report("error", str(error)))
        status = Status.BAD_INPUT
    except OSError as error:
        if isinstance(error, BrokenPipeError) and session.output.reader_left:
            status = Status.YES  # The reader has all that it wants, as with `| head`.
        else:
            session.log(report("error", _system_failure(error)))
            status = Status.BAD_INPUT
    finally:
        session.output.discard()
        session.progress.clear()
    if session.monitor.wants_figures and status != Status.BAD_INPUT:
        monitor = session.monitor
        times = {**monitor.seconds, "total": time.monotonic() - started}
        rows = [f"{'method':18}{monitor.method}"] if monitor.method else []
        rows += [f"{name:18}{value:>12,}" for name, value in monitor.figures.items()]
        session.log("\n".join(rows + [f"{name:18}{value:>10.3f} s" for name, value in times.items()]))
    return status


def _system_failure(error: OSError) -> str:
    """Returns a message for a failure of the operating system that concerns neither an input nor the output."""
    cause = error.strerror.lower() if error.strerror else str(error) or type(error).__name__
    return f"the operating system reports: {cause}" + (f", for '{error.filename}'" if error.filename else "")


def _parsed(argv: Sequence[str]) -> Namespace:
    """Parses the arguments, and turns --help and --version into commands that print their text.

    That way a full disk or a closed pipe is handled for them as for any other command.
    """
    try:
        with redirect_stdout(StringIO()) as text:
            return parse(argv)
    except SystemExit as end:
        if end.code:
            raise

    def show(session: Session) -> Status:
        session.output.finish(text.getvalue())
        return Status.YES

    return Namespace(command=show)


def _supervise(session: Session) -> Status | BaseException:
    """Runs the command in a second thread, while this one shows progress and watches the limits and signals.

    Returns the command's status, or the exception that ended it. In that case the thread may still be running.
    """
    outcome: list[Status | BaseException] = []
    try:
        watch = Watch(session.monitor)
    except ScenarioError as error:
        return error

    def work() -> None:
        try:
            before_reading.set(session.protect)
            outcome.append(session.arguments.command(session))
        except BaseException as error:
            outcome.append(error)

    def interrupt(*_: object) -> None:
        session.interrupted = True
        outcome.append(KeyboardInterrupt())

    handlers = {
        number: signal.signal(number, interrupt)
        for number in (signal.SIGINT, signal.SIGTERM)
        if signal.getsignal(number) != signal.SIG_IGN
    }
    worker = in_a_thread(work)
    while not outcome:
        worker.join(_SECONDS_BETWEEN_LOOKS)
        if cause := watch.reason_to_stop():
            outcome.append(cause)
        elif not outcome:
            session.progress.show(session.monitor.activity)
    if not worker.is_alive():
        for number, handler in handlers.items():
            signal.signal(number, handler)
    return outcome[0]


def _conclude(session: Session, outcome: Status | BaseException) -> Status:
    """Reports how the command ended, completes its output, and returns the exit status.

    A command that was stopped replaces an existing file only if it has found something.
    """
    output, monitor = session.output, session.monitor
    if end_child := monitor.end_child:
        end_child()
    # The lock is never released, so the command can write no more. It is busy only while a full pipe blocks a write.
    # A slow reader gets its well-formed end, unless the user has asked us to go.
    while not (may_write := output.lock.acquire(timeout=1)) and not session.interrupted:
        pass
    if isinstance(outcome, ScenarioError):
        session.log(str(outcome))
        return Status.BAD_INPUT
    if isinstance(outcome, StoppedError | KeyboardInterrupt | MemoryError):
        cause = {KeyboardInterrupt: "interrupted", MemoryError: "the memory ran out"}.get(type(outcome), outcome)
        reason = monitor.stopped(cause)
        ending = output.if_stopped(reason) if may_write else ""
        if may_write:
            output.finish(ending)
        if not (reason in ending and output.is_terminal()):
            session.log(f"stopped: {reason}")
        outcome = Status.INTERRUPTED if isinstance(outcome, KeyboardInterrupt) else session.status_if_stopped
        if not output.has_text or (output.would_replace() and not output.has_findings):
            return outcome
    if isinstance(outcome, BaseException):
        raise outcome
    if may_write:
        output.commit()
    return outcome
