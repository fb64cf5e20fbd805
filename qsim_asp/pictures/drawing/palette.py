"""Colours, for light and dark. The hues follow Okabe and Ito's set for colour-blind readers, darkened for text."""

from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple


class Colour(NamedTuple):
    """A colour in its light and its dark variant.

    The light one is written as an attribute and the dark one in a style sheet, so a viewer without CSS shows the light
    one.
    """

    name: str
    light: str
    dark: str


PAPER = Colour("paper", "#ffffff", "#0d1117")
TEXT = Colour("text", "#1f2328", "#e6edf3")
MUTED = Colour("muted", "#59636e", "#9ea7b1")
RULE = Colour("rule", "#d1d9e0", "#3d444d")
HUES = (
    Colour("blue", "#0068a5", "#56b4e9"),
    Colour("vermilion", "#bd4f00", "#ff9350"),
    Colour("green", "#007a59", "#2fcf9f"),
    Colour("purple", "#a8457c", "#e79ac6"),
    Colour("ochre", "#856a00", "#f0e442"),
    Colour("indigo", "#4b3a9e", "#b3a6ff"),
)

_DARK = "".join(f".qsim .{colour.name}{{color:{colour.dark}}}" for colour in (PAPER, TEXT, MUTED, RULE, *HUES))
DARK_MODE = f"@media (prefers-color-scheme:dark){{{_DARK}}}"
# HTML has no attribute `color`.
LIGHT_MODE = "".join(f".qsim .{colour.name}{{color:{colour.light}}}" for colour in (MUTED, *HUES))

_NAMED = {"blue": 0, "red": 1, "orange": 1, "green": 2, "purple": 3, "pink": 3, "yellow": 4}


def colours(objects: Iterable[str], coloured: Iterable[str]) -> dict[str, Colour]:
    """Returns a colour for each object: a hue for the `coloured` ones, and grey for the rest.

    An object that is named after a colour, such as `red`, always gets that one.
    """
    named = {name: HUES[_NAMED[name.casefold()]] for name in objects if name.casefold() in _NAMED}
    free = cycle([hue for hue in HUES if hue not in named.values()])
    return dict.fromkeys(objects, MUTED) | {name: next(free) for name in coloured if name not in named} | named
