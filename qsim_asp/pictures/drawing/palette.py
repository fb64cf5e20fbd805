"""Colours, for light and dark. The hues follow Okabe and Ito's set for colour-blind readers, darkened for text."""

from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple


class Ink(NamedTuple):
    """The light colour is an attribute and the dark one a style, so that a viewer without CSS still shows the first."""

    name: str
    light: str
    dark: str


PAPER = Ink("paper", "#ffffff", "#0d1117")
TEXT = Ink("text", "#1f2328", "#e6edf3")
MUTED = Ink("muted", "#59636e", "#9ea7b1")
RULE = Ink("rule", "#d1d9e0", "#3d444d")
HUES = (
    Ink("blue", "#0068a5", "#56b4e9"),
    Ink("vermilion", "#bd4f00", "#ff9350"),
    Ink("green", "#007a59", "#2fcf9f"),
    Ink("purple", "#a8457c", "#e79ac6"),
    Ink("ochre", "#856a00", "#f0e442"),
    Ink("indigo", "#4b3a9e", "#b3a6ff"),
)

_DARK = "".join(f".qsim .{ink.name}{{color:{ink.dark}}}" for ink in (PAPER, TEXT, MUTED, RULE, *HUES))
DARK_MODE = f"@media (prefers-color-scheme:dark){{{_DARK}}}"
LIGHT_MODE = "".join(f".qsim .{ink.name}{{color:{ink.light}}}" for ink in (MUTED, *HUES))  # HTML has no such attribute.

_NAMED = {"blue": 0, "red": 1, "orange": 1, "green": 2, "purple": 3, "pink": 3, "yellow": 4}


def inks(objects: Iterable[str], coloured: Iterable[str]) -> dict[str, Ink]:
    """A hue for each of the coloured objects, and grey for the rest. An object called `red` had better be red."""
    named = {name: HUES[_NAMED[name.casefold()]] for name in objects if name.casefold() in _NAMED}
    free = cycle([hue for hue in HUES if hue not in named.values()])
    return dict.fromkeys(objects, MUTED) | {name: next(free) for name in coloured if name not in named} | named
