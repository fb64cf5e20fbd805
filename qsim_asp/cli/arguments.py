"""The commands and their options."""

import argparse
import math
from collections.abc import Callable, Sequence

from ..solver.options import BRANCHINGS, TRANSLATIONS, Options
from . import commands, programs
from .session import Session, Status

Parser = argparse.ArgumentParser

_EPILOG = """\
start with:  qsim-asp solve piano

exit status: 0 yes, 1 no, 2 bad input, 3 stopped by a limit, 130 interrupted"""


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = Parser(
        prog="qsim-asp",
        description="Qualitative simulation with answer set programming.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (command, summary, *groups) in _COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        subparser = subparsers.add_parser(name, help=summary, description=description, allow_abbrev=False)
        subparser.set_defaults(command=command)
        if name in argv[:1]:  # Declaring the options of every command would slow each start.
            for declare in groups:
                declare(subparser)
    return parser.parse_args(argv or ["--help"])


class _Version(argparse.Action):
    def __call__(self, parser: Parser, *_: object) -> None:
        from importlib.metadata import version

        print(f"qsim-asp {version('qsim-asp')}, with clingo {version('clingo')}")
        parser.exit()


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 30):
        raise argparse.ArgumentTypeError(f"expected a whole number, not '{text}'")
    return int(text)


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of seconds, not '{text}'")


def _scenario(parser: Parser) -> None:
    parser.add_argument(
        "scenario", metavar="SCENARIO", help="a file, - for standard input, or a shipped scenario's name"
    )


def _solve(parser: Parser) -> None:
    how_many = parser.add_mutually_exclusive_group()
    how_many.add_argument("-n", type=_whole, default=1, metavar="N", help="print up to N simulations; 0 means all")
    how_many.add_argument("--all", dest="n", action="store_const", const=0, help="print all, as they are found")
    how_many.add_argument(
        "--possible", action="store_true", help="print the relations that each pair can have at each stage"
    )


def _check(parser: Parser) -> None:
    parser.add_argument(
        "result", metavar="RESULT", nargs="?", help="JSON or JSON Lines from solve; - for standard input"
    )
    parser.add_argument("--loop", action="store_true", help="leave out the warnings that concern a last stage")


def _ask(parser: Parser) -> None:
    parser.add_argument(
        "formula", metavar="FORMULA", help="evaluated at stage 0; may use the scenario's groups and definitions"
    )


def _explain(parser: Parser) -> None:
    parser.add_argument("--why-not", metavar="FORMULA", help="explain why no shortest simulation satisfies this")


def _network(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="networks in GQR's .csp format; - for standard input")
    parser.add_argument("--calculus", metavar="C", required=True, help="a built-in name, a YAML file or a GQR .spec")
    parser.add_argument("--stage", action="store_true", help="print a consistent stage for each network that has one")


def _calculus(parser: Parser) -> None:
    parser.add_argument("calculus", metavar="C", nargs="?", help="a built-in name, a YAML file or a GQR .spec")


def _examples(parser: Parser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="print this scenario's file, to start your own from")


def _length(parser: Parser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--steps", type=_whole, metavar="N", help="exactly N steps, rather than the fewest")
    group.add_argument(
        "--max-steps", type=_whole, metavar="N", help=f"give up after N steps (default {Options.max_steps})"
    )


def _kind(parser: Parser) -> None:
    parser.add_argument("--loop", action="store_true", help="infinite simulations, which end in a loop")
    parser.add_argument("--no-repeats", action="store_true", help="no stage may occur twice")
    parser.add_argument(
        "--translation", choices=TRANSLATIONS, help="how temporal formulas are encoded (default unfold)"
    )


def _replacement(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not path:
        raise argparse.ArgumentTypeError(f"expected NAME=FILE, as in composition=mine.lp, not '{text}'")
    return name.removesuffix(".lp"), path


def _own_rules(parser: Parser) -> None:
    parser.add_argument(
        "--with", dest="rules", action="append", metavar="FILE.lp", help="add your own ASP rules; repeatable"
    )
    text = "replace one encoding with your own; repeatable"
    parser.add_argument(
        "--encoding", dest="encodings", action="append", type=_replacement, metavar="NAME=FILE.lp", help=text
    )


def _trace(parser: Parser) -> None:
    parser.add_argument("--trace", action="store_true", help="show the multi-shot loop as it runs")
    parser.add_argument("--trace-splits", action="store_true", help="show the propagator's splits as well")


def _compile(parser: Parser) -> None:
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--standalone", action="store_true", help="print a whole program for plain clingo")
    what.add_argument("--ground", action="store_true", help="print the ground rules that each step adds")
    parser.add_argument("--steps", type=_whole, metavar="N", help="the length, for --standalone and --ground")


def _project(parser: Parser) -> None:
    text = "tell results apart by this pair, or this object's pairs, alone; repeatable"
    parser.add_argument("--project", action="append", metavar="A[,B]", help=text)


def _fewest(parser: Parser) -> None:
    parser.add_argument("--fewest-changes", action="store_true", help="only the simulations with the least change")


def _prune(parser: Parser) -> None:
    parser.add_argument(
        "--no-prune", dest="prune", action="store_false", help="do not narrow anything before grounding"
    )


def _engine(parser: Parser) -> None:
    parser.add_argument("--branching", choices=BRANCHINGS, help="who chooses the next decision (default tractable)")
    parser.add_argument("-t", "--threads", type=_whole, metavar="N", help="search with N threads")
    _prune(parser)
    _stats(parser)


def _stats(parser: Parser) -> None:
    parser.add_argument("--stats", action="store_true", help="print sizes and times to standard error")


def _output(*formats: str) -> Callable[[Parser], None]:
    def declare(parser: Parser) -> None:
        if formats:
            parser.add_argument(
                "--format", choices=formats, type=str.lower, help="by default, that of FILE's extension, or text"
            )
        parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE rather than to standard output")
        parser.add_argument(
            "--time-limit", type=_seconds, metavar="SECONDS", help="stop after this long, with exit status 3"
        )

    return declare


def _exercise(parser: Parser) -> None:
    from .exercises import declare  # The course is large, and no other command needs it.

    declare(parser)


_SEARCH = (_length, _kind, _own_rules, _engine, _trace)
_COMMANDS: dict[str, tuple[Callable[[Session], Status] | None, str, *tuple[Callable[[Parser], None], ...]]] = {
    "solve": (
        commands.solve,
        "print a shortest simulation, or all of them",
        _scenario,
        _solve,
        _project,
        _fewest,
        *_SEARCH,
        _output(*commands.SOLVE_FORMATS),
    ),
    "check": (
        commands.check,
        "validate a scenario, and verify a result without the solver",
        _scenario,
        _check,
        _output(),
    ),
    "count": (
        commands.count,
        "count the shortest simulations exactly",
        _scenario,
        _project,
        _fewest,
        *_SEARCH,
        _output("text", "json"),
    ),
    "ask": (
        commands.ask,
        "say whether a formula holds in all, some or none of them",
        _scenario,
        _ask,
        *_SEARCH,
        _output("text", "json"),
    ),
    "envision": (
        commands.envision,
        "find the graph of all reachable stages",
        _scenario,
        _project,
        _prune,
        _stats,
        _output("text", "json", "dot", "facts"),
    ),
    "explain": (
        commands.explain,
        "find a minimal set of constraints that leaves no simulation",
        _scenario,
        _explain,
        *_SEARCH,
        _output("text", "json"),
    ),
    "compile": (
        programs.compile_,
        "print the scenario as ASP facts",
        _scenario,
        _compile,
        _kind,
        _own_rules,
        _prune,
        _output(),
    ),
    "network": (
        commands.network,
        "decide whether static networks are consistent",
        _network,
        _engine,
        _output("text", "json"),
    ),
    "calculus": (commands.calculus, "list the calculi, or show one", _calculus, _output("text", "yaml", "svg")),
    "examples": (commands.examples, "list the shipped scenarios, or print one", _examples, _output()),
    "exercise": (None, "list, start and grade the exercises of the course", _exercise),
}
