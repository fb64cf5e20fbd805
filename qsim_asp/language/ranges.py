"""Expands ranges such as `disc1..n` and `-1..n - 1`, whose ends may be parameters or sums."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from math import prod

from ..diagnostics.errors import Place, ScenarioError, as_fatal
from ..diagnostics.limits import NAMES, OBJECTS
from ..files.yaml_nodes import NAME, resolve

Parameters = Mapping[str, int]

_MORE = r"(?: *[-+*] *\w+)*"  # What follows the first number of a sum.
_BOUND = rf"-?{NAME}{_MORE}|\( *-?\w+{_MORE} *\)"


class NameCounter:
    """Adds up the names that the ranges and groups of one scenario stand for, and enforces the limit on them.

    Each single range is short, but a file has room for a few hundred thousand of them.
    """

    def __init__(self) -> None:
        self._names_left = NAMES.value

    def add(self, names: int, place: Callable[[], Place]) -> None:
        self._names_left -= names
        if self._names_left < 0:
            raise as_fatal(NAMES.exceeded("the scenario", place()))


def range_at(text: str, offset: int = 0) -> re.Match[str] | None:
    """Returns the match of a range at this offset, or None.

    The pattern is compiled only if the text has `..`, since that is slow and most scenarios have no range.
    """
    return re.compile(rf"({_BOUND}) *\.\. *({_BOUND})").match(text, offset) if ".." in text else None


def is_range(text: str) -> bool:
    return (found := range_at(text)) is not None and found[0] == text


def is_number(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def is_integer(name: str) -> bool:
    """Returns whether the name is a whole number, such as `-3` or `03`. `-0` is none, since it may spell a relation."""
    return is_number(name) or (name.startswith("-") and is_number(name[1:]) and int(name) < 0)


def unpadded(name: str) -> str:
    """Returns a whole number without its leading zeros, and any other name as it is."""
    return str(int(name)) if is_integer(name) else name


def as_spelt_in(names: Collection[str], name: str) -> str:
    """Returns the one of the names that is the same number, as `05` is for `5`, or else the name itself."""
    if name in names or not is_integer(name):
        return name
    fits = [each for each in names if each.endswith(name[-1]) and unpadded(each) == unpadded(name)]
    return fits[0] if len(fits) == 1 else name


def number(word: str, parameters: Parameters, place: Callable[[], Place]) -> int:
    """Returns the value of a number that is written out, or of a parameter."""
    return int(word) if is_number(word) else parameters[resolve(word, parameters, "parameter", place)]


def constant(text: str, parameters: Parameters, place: Callable[[], Place]) -> int:
    """Returns the value of a sum of products of numbers and parameters, such as `2 * n - 1`."""
    total = 0
    for sign, summand in re.findall(r"([-+]?)([^-+]+)", text.strip("() ").replace(" ", "")):
        value = prod(number(factor, parameters, place) for factor in summand.split("*"))
        total += -value if sign == "-" else value
    return total


def _first(text: str, parameters: Parameters, place: Callable[[], Place]) -> str:
    """Returns the first name of a range. Unless that is a stem with a number, as `disc1` is, it is worked out."""
    is_computed = any(sign in text for sign in "-+*(") or (text in parameters and not text[-1].isdigit())
    return str(constant(text, parameters, place)) if is_computed else text


def names_in(text: str, parameters: Parameters, counter: NameCounter, place: Callable[[], Place]) -> Iterator[str]:
    """Returns the names in a range, lazily. Its end may repeat the stem, as in `disc1..disc5`.

    The range is checked and counted at once.
    """
    first, _, last = map(str.strip, text.partition(".."))
    first = _first(first, parameters, place)
    stem = "" if is_integer(first) else first.rstrip("0123456789")
    digits = first.removeprefix(stem)
    if not is_integer(digits):
        raise ScenarioError(f"the range '{text}' does not begin with a number", place(), "write it like disc1..5")
    end = constant(last.removeprefix(stem) if is_number(last.removeprefix(stem)) else last, parameters, place)
    if end < int(digits) - 1:  # One less makes the empty range that `disc1..n` is for n = 0.
        raise ScenarioError(f"the range '{text}' runs backwards, to {end}", place())
    if end - int(digits) >= OBJECTS.value:
        limit = OBJECTS._replace(unit="names in a range")
        raise limit.exceeded(f"the range '{text}', with {end - int(digits) + 1:,} names,", place())
    numbers = range(int(digits), end + 1)
    counter.add(len(numbers), place)
    width = 0 if digits == unpadded(digits) else len(digits)  # Leading zeros stay.
    return (stem + str(n).zfill(width) for n in numbers)
