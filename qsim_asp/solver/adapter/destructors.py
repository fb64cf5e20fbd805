"""Sends a Ctrl-C again if Python has dropped it in a destructor.

Python raises KeyboardInterrupt in whatever code the main thread runs next. Freeing a Control takes long, so that code
is often clingo's `__del__`. No exception can leave a destructor: Python hands it to `sys.unraisablehook`, and goes on.

A Control may be freed after our function has returned, for instance with an iterator that the caller drops. So our
hook stays in place. It passes everything else on to the hook that was there before.
"""

import signal
import sys
import threading
import time
from _thread import interrupt_main, start_new_thread
from collections.abc import Callable
from functools import cache, partial
from traceback import walk_stack, walk_tb
from types import TracebackType

_OUR_PACKAGES = ("qsim_asp", "clingo")
_SECONDS_BETWEEN_LOOKS = 0.001

Hook = Callable[["sys.UnraisableHookArgs"], object]


@cache
def resend_dropped_interrupts() -> None:
    """Installs the hook. Only the first call has an effect."""
    sys.unraisablehook = partial(_hook, sys.unraisablehook)


def _hook(earlier_hook: Hook, dropped: "sys.UnraisableHookArgs") -> None:
    """Sends an interrupt again if Python dropped it in one of our destructors, and passes all else on."""
    is_half_made = isinstance(dropped.exc_value, AttributeError) and dropped.exc_value.name == "_rep"
    if is_half_made and _is_ours(dropped.exc_traceback):
        return  # An interrupt has struck while clingo made an object, whose destructor now finds nothing to free.
    is_interrupt = isinstance(dropped.exc_value, KeyboardInterrupt) and callable(signal.getsignal(signal.SIGINT))
    if is_interrupt and threading.current_thread() is threading.main_thread() and _is_ours(dropped.exc_traceback):
        try:
            start_new_thread(_interrupt_after_the_hook, (threading.get_ident(),))
            return
        except RuntimeError:  # Python is shutting down, or the system has no thread to spare.
            pass
    earlier_hook(dropped)


def _is_ours(traceback: TracebackType | None) -> bool:
    """Returns whether the destructor, or code that was running when it began, belongs to us or to clingo."""
    running = walk_stack(sys._getframe())
    modules = {frame.f_globals.get("__name__") or "" for frame, _ in (*walk_tb(traceback), *running)} - {__name__}
    return any(module.partition(".")[0] in _OUR_PACKAGES for module in modules)


def _interrupt_after_the_hook(main_thread: int) -> None:
    """Interrupts the main thread once it has left the hook, which can no more raise than a destructor can."""
    while (frame := sys._current_frames().get(main_thread)) and frame.f_code is _hook.__code__:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    if sys.platform == "win32":
        interrupt_main()
    else:
        signal.pthread_kill(main_thread, signal.SIGINT)  # A real signal also ends a wait, as for input.
