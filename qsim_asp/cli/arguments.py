"""The list of commands. Each lives in a module of `commands`, which is imported only when it is asked for."""

import argparse
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from .. import __version__

_COMMANDS = {
    "solve": "print a shortest simulation, or all of them",
    "check": "validate a scenario, and verify a result or a recording",
    "count": "count the shortest simulations exactly",
    "ask": "say whether a formula holds in all, some or none of the shortest simulations",
    "verify": "prove that a formula holds in every simulation of any length, or refute it",
    "envision": "find the graph of all reachable stages",
    "explain": "find a minimal set of constraints that leaves no simulation",
    "successors": "list the stages that can come next",
    "explore": "step through a scenario in the browser",
    "qualify": "turn tracks of points or boxes into relations",
    "compile": "print the scenario as ASP facts, or as a whole program",
    "network": "decide whether static networks are consistent",
    "calculus": "list the calculi, or show one",
    "examples": "list the shipped scenarios, or print one",
    "exercise": "list, start and grade the exercises of the course",
}
_WITH_AN_OPTIONAL_OPERAND = ("check", "verify", "explore")
# argparse makes a formatter to check each argument, and one without a width imports shutil and three compression
# libraries. So the parsers get their real formatters only once they are complete.
_FIXED_WIDTH = partial(argparse.HelpFormatter, width=80)
_EPILOG = """\
start with:  qsim-asp solve piano

exit status: 0 answered; 1 no simulation, or a check or formula fails;
             2 bad input; 3 stopped by a limit, or unknown; 130 interrupted"""


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Parses the command line. The result's attribute `command` is the function that runs the command."""
    parser = argparse.ArgumentParser(
        prog="qsim-asp",
        description="Qualitative simulation with answer set programming.",
        epilog=_EPILOG,
        formatter_class=_FIXED_WIDTH,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    innermost = parser
    for name in argv[:1] if argv and argv[0] in _COMMANDS else _COMMANDS:
        summary = _COMMANDS[name]
        description = f"{summary[0].upper()}{summary[1:]}."
        subparser = subparsers.add_parser(
            name, help=summary, description=description, formatter_class=_FIXED_WIDTH, allow_abbrev=False
        )
        if name in argv[:1]:
            module = import_module(f"{__package__}.commands.{name}")
            module.declare(subparser)
            subparser.set_defaults(command=module.run)
            innermost = subparser
    innermost.formatter_class = argparse.HelpFormatter
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    if argv and argv[0] in _WITH_AN_OPTIONAL_OPERAND:  # Only this way may it come after an option.
        arguments, unknown = innermost.parse_known_intermixed_args(argv[1:])
    else:
        arguments, unknown = parser.parse_known_args(argv or ["--help"])
    if unknown:  # argparse would show the list of commands, rather than this command's options.
        innermost.error(f"unrecognized arguments: {' '.join(unknown)}")
    return arguments


class _Version(argparse.Action):
    """Prints our version and clingo's, which it looks up only when it is asked for."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        from importlib.metadata import version

        print(f"qsim-asp {__version__}, with clingo {version('clingo')}")
        parser.exit()
