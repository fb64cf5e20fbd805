"""Writes the `explain` command that says why a search has found nothing."""

from argparse import Namespace

from ..diagnostics.errors import printable
from ..diagnostics.platform import command_line
from ..solver.options import Options
from .options import READING


def explain_command(arguments: Namespace, options: Options, why_not: str | None = None) -> str:
    """Returns a command line with every argument that has restricted the search, ready to be pasted."""
    given = vars(arguments)
    named = [("-c", f"{name}={number}") for name, number in arguments.parameters or ()]
    for name in ("observations", *READING, "after", "keep"):
        values = given.get(name)
        named += [(f"--{name}", str(v)) for v in (values if isinstance(values, list) else [values]) if v is not None]
    if why_not is not None:
        named.append(("--why-not", " ".join(why_not.split())))
    elif options.where is not None:
        named.append(("--where", " ".join(options.where.split())))
    named += _length(options, has_recording=given.get("observations") is not None)
    named += [("--with", file.path) for file in options.rules]
    named += [("--encoding", f"{name}={file.path}") for name, file in options.encodings.items()]

    scenario: str = arguments.scenario
    words = ["qsim-asp", "explain", f"./{scenario}" if scenario.startswith("-") and scenario != "-" else scenario]
    for flag, value in named:
        words += [f"{flag}={value}"] if value.startswith("-") else [flag, value]
    words += [flag for flag, is_on in (("--loop", options.loop), ("--no-repeats", options.no_repeats)) if is_on]
    return printable(command_line(words))


def _length(options: Options, has_recording: bool) -> list[tuple[str, str]]:
    """Returns the option for the length. `explain` takes no range, so it gets a bound, or else the greatest length."""
    if options.lengths and options.lengths.last is not None:
        is_a_bound = options.lengths.first == 0 and options.where is None and not has_recording
        return [("--max-steps" if is_a_bound else "--steps", str(options.lengths.last))]
    if options.steps is not None:
        return [("--steps", str(options.steps))]
    return [] if options.max_steps == Options.max_steps else [("--max-steps", str(options.max_steps))]
