"""The options that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError

from ..solver.options import BRANCHINGS, METHODS, TRANSLATIONS, Options

READING = ("frames", "objects", "tolerance", "layout", "columns", "skip", "north", "axis")


def whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 30):
        raise ArgumentTypeError(f"expected a whole number, not '{text}'")
    return int(text)


def _lengths(text: str) -> int | range | str:
    first, dots, last = text.partition("..")
    if text.lower() == "any":
        return "any"
    if not all(part.isascii() and part.isdigit() for part in ([first, last] if dots else [first])):
        raise ArgumentTypeError(f"expected a whole number, a range such as 3..7, or 'any', not '{text}'")
    if dots and whole(first) > whole(last):
        raise ArgumentTypeError(f"the range {text} is empty; write the smaller number first")
    return range(whole(first), whole(last) + 1) if dots else whole(text)


def seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number of seconds, not '{text}'")


def _replacement(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not path:
        raise ArgumentTypeError(f"expected NAME=FILE, as in composition=mine.lp, not '{text}'")
    return name.removesuffix(".lp"), path


def _parameter(text: str) -> tuple[str, int]:
    name, equals, number = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"expected NAME=NUMBER, as in n=5, not '{text}'")
    return name.strip(), whole(number.strip())


def add_scenario(parser: ArgumentParser) -> None:
    parser.add_argument(
        "scenario", metavar="SCENARIO", help="a file, - for standard input, or a shipped scenario's name"
    )
    text = "give one of the scenario's parameters another value; repeatable"
    parser.add_argument("-c", dest="parameters", action="append", type=_parameter, metavar="NAME=N", help=text)


def add_beginning(parser: ArgumentParser) -> None:
    parser.add_argument("--after", metavar="FILE", help="a result; only what begins with its first simulation counts")
    parser.add_argument("--keep", type=whole, metavar="K", help="use only the first K steps of that")


def add_projection(parser: ArgumentParser) -> None:
    text = "tell results apart by this pair, object, variable or definition alone; repeatable"
    parser.add_argument("--project", action="append", metavar="A[,B]", help=text)


def add_condition(parser: ArgumentParser) -> None:
    parser.add_argument("--where", metavar="FORMULA", help="only the simulations that satisfy this at stage 0")


def add_selection(parser: ArgumentParser) -> None:
    add_projection(parser)
    add_condition(parser)
    parser.add_argument("--fewest-changes", action="store_true", help="only the simulations with the least change")
    parser.add_argument("--stories", action="store_true", help="each sequence of events once, whatever its pauses")


def add_program(parser: ArgumentParser, with_loop: bool = True) -> None:
    """Adds the options that decide which encodings are loaded."""
    if with_loop:
        parser.add_argument("--loop", action="store_true", help="infinite simulations, which end in a loop")
    parser.add_argument("--no-repeats", action="store_true", help="no stage may occur twice")
    add_method(parser)
    parser.add_argument(
        "--translation", choices=TRANSLATIONS, help="how temporal formulas are encoded (default unfold)"
    )
    parser.add_argument(
        "--with", dest="rules", action="append", metavar="FILE.lp", help="add your own ASP rules; repeatable"
    )
    text = "replace one encoding with your own; repeatable"
    parser.add_argument(
        "--encoding", dest="encodings", action="append", type=_replacement, metavar="NAME=FILE.lp", help=text
    )


def add_method(parser: ArgumentParser) -> None:
    text = "the encodings as they are taught, or those for large scenes (default auto, which chooses by size)"
    parser.add_argument("--method", choices=METHODS, help=text)


def add_pruning(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-prune", dest="prune", action="store_false", help="do not narrow anything before grounding"
    )


def add_statistics(parser: ArgumentParser) -> None:
    parser.add_argument("--stats", action="store_true", help="print sizes and times to standard error")


def add_engine(parser: ArgumentParser) -> None:
    parser.add_argument("--branching", choices=BRANCHINGS, help="who chooses the next decision (default tractable)")
    parser.add_argument("-t", "--threads", type=whole, metavar="N", help="search with N threads")
    add_pruning(parser)
    add_statistics(parser)


def add_observations(parser: ArgumentParser) -> None:
    text = "tracks, or a table of frames; only simulations that explain them count"
    parser.add_argument("--observations", metavar="FILE", help=text)
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("how a recording is read")
    group.add_argument("--frames", metavar="A-B", help="only these frames, by the file's own numbers; DATE..DATE too")
    group.add_argument("--objects", metavar="A,B", help="only these objects")
    group.add_argument("--tolerance", metavar="D", help="coordinates that are this near count as equal")
    group.add_argument(
        "--layout", choices=("mot", "kitti", "eth", "table"), type=str.lower, help="by default, it is recognised"
    )
    group.add_argument("--columns", metavar="ROLE=COLUMN,...", help="headings or numbers, as in frame=t,id=who,x=3,y=4")
    text = "rows with this value in this column count as hidden; repeatable"
    group.add_argument("--skip", action="append", metavar="COLUMN=VALUE", help=text)
    group.add_argument("--north", choices=("up", "down"), help="up if the larger y is further north; down in images")
    group.add_argument("--axis", choices=("x", "y"), help="for intervals, and points on a line (default x)")


def add_search(parser: ArgumentParser, of_one_length: bool = True) -> None:
    length = parser.add_mutually_exclusive_group()
    if of_one_length:
        add_beginning(parser)
        text = "exactly N steps, rather than the fewest; except for explain, also a range A..B, or 'any'"
        length.add_argument("--steps", type=_lengths, metavar="N", help=text)
    length.add_argument(
        "--max-steps", type=whole, metavar="N", help=f"give up after N steps (default {Options.max_steps})"
    )
    add_observations(parser)
    add_program(parser)
    add_engine(parser)
    parser.add_argument("--trace", action="store_true", help="show the multi-shot loop as it runs")
    parser.add_argument("--trace-splits", action="store_true", help="show the propagator's splits as well")


def add_output(parser: ArgumentParser, *formats: str) -> None:
    if formats:
        parser.add_argument(
            "--format", choices=formats, type=str.lower, help="by default, that of FILE's extension, or text"
        )
    parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE rather than to standard output")
    parser.add_argument(
        "--time-limit", type=seconds, metavar="SECONDS", help="stop after this long, with exit status 3"
    )
