"""The process behind `qsim-asp` and `python -m qsim_asp`."""

import gc
import os
import sys
from pathlib import Path
from typing import NoReturn


def run() -> NoReturn:
    gc.set_threshold(100_000)  # Importing and compiling make many objects and few cycles.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # The caller has closed it.
            setattr(sys, name, Path(os.devnull).open(mode, encoding="utf-8"))  # noqa: SIM115
    try:
        from .cli.main import main

        status = main(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    # Leaving at once ends a thread that is still grounding, and skips freeing a large program piece by piece.
    os._exit(status)


if __name__ == "__main__":
    run()
