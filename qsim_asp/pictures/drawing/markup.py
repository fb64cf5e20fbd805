"""Builds SVG and HTML as text. Whatever a user wrote must pass through `escaped` on its way into a picture."""

from collections.abc import Iterable
from html import escape
from math import ceil, hypot
from typing import NamedTuple

from ...diagnostics.errors import columns, printable
from .palette import DARK_MODE, MUTED, PAPER, TEXT, Colour

Spot = tuple[float, float]
FONT = 13
LINE = 17


class Drawing(NamedTuple):
    """A piece of SVG whose top left corner is at the origin."""

    width: float
    height: float
    svg: str

    def at(self, x: float, y: float) -> str:
        """Returns its SVG, moved so that its corner is at x, y."""
        return tag("g", self.svg, transform=f"translate({round(x)} {round(y)})")

    def centred(self, width: float, height: float) -> "Drawing":
        """Returns a drawing of this size that has it in the middle."""
        return Drawing(width, height, self.at((width - self.width) / 2, (height - self.height) / 2))


def escaped(words: str) -> str:
    return escape(printable(words))


def tag(name: str, markup: str | None = None, colour: Colour | None = None, /, **attributes: str | float | None) -> str:
    """Returns an element with this content and colour.

    In the name of an attribute, `_` stands for `-`, and is dropped at the end, as in `class_`. An attribute that is
    None is left out.
    """
    if colour:
        attributes |= {"class_": f"{colour.name} {attributes.get('class_') or ''}".strip(), "color": colour.light}
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escaped(value) if isinstance(value, str) else round(value, 2)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{listed}/>" if markup is None else f"<{name}{listed}>{markup}</{name}>"


def text(words: str, x: float, y: float, colour: Colour = TEXT, **attributes: str | float | None) -> str:
    """Returns a line of text whose vertical middle is at `y`.

    It is shifted here, as not every viewer knows `dominant-baseline`.
    """
    return tag("text", escaped(words), colour, x=x, y=y + 4.5, fill="currentColor", **attributes)


def label(
    words: str, spot: Spot, colour: Colour, size: int | None = None, bold: bool = False, key: str | None = None
) -> str:
    """Returns a line of text that is centred on a spot. With a `key`, the web page glides it to its next place."""
    weight = "bold" if bold else None
    return text(words, *spot, colour, text_anchor="middle", font_size=size, font_weight=weight, data_key=key)


def filled(name: str, colour: Colour, /, **attributes: str | float | None) -> str:
    return tag(name, None, colour, fill="currentColor", **attributes)


def stroked(name: str, colour: Colour, /, **attributes: str | float | None) -> str:
    return tag(name, None, colour, fill="none", stroke="currentColor", **attributes)


def line(start: Spot, end: Spot, colour: Colour, /, **attributes: str | float | None) -> str:
    return stroked("line", colour, x1=start[0], y1=start[1], x2=end[0], y2=end[1], **attributes)


def towards(start: Spot, end: Spot, distance: float) -> Spot:
    """Returns the spot at this distance from `start`, in the direction of `end`."""
    share = distance / (hypot(end[0] - start[0], end[1] - start[1]) or 1)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def arrow(start: Spot, end: Spot, colour: Colour, width: float = 2, **attributes: str | float | None) -> str:
    """Returns an arrow.

    Its head is a polygon, since an SVG marker needs an id, and ids clash between pictures on one page.
    """
    x, y = neck = towards(end, start, 4 + 2 * width)
    dx, dy = (end[1] - y) * 0.55, (x - end[0]) * 0.55
    head = " ".join(f"{a:.1f},{b:.1f}" for a, b in (end, (x + dx, y + dy), (x - dx, y - dy)))
    return line(start, neck, colour, stroke_width=width, **attributes) + filled("polygon", colour, points=head)


def width_of(words: str, size: float = FONT) -> float:
    """Returns the width of the text in pixels.

    It is an estimate for bold Helvetica, since the viewer chooses the font.
    """

    return size * sum(map(_ems, words))


def _ems(character: str) -> float:
    """Returns the width of a character, as a multiple of the font size."""
    if character == "→":
        return 1.0
    if not character.isascii():
        return (0.0, 0.72, 1.05)[columns(character)]
    if character in " fijlrtI.,:;/[]()'!|-":
        return 0.33
    if character in "mwMW@%":
        return 0.92
    return 0.74 if character.isupper() else 0.6


def wrapped(words: str, width: float, size: float = FONT) -> list[str]:
    """Breaks the text into lines that are at most `width` pixels wide."""
    lines = [""]
    for word in printable(words).split():
        if width_of(joined := f"{lines[-1]} {word}".lstrip(), size) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for character in word:  # A word that is wider than a line breaks anywhere.
            if width_of(lines[-1] + character, size) > width:
                lines.append("")
            lines[-1] += character
    return lines if lines[0] else []


def paragraph(words: str, width: float, colour: Colour = MUTED, size: int = FONT, weight: str | None = None) -> Drawing:
    lines, pitch = wrapped(words, width, size), size + 5
    svg = (text(each, 0, pitch * (i + 0.5), colour, font_size=size, font_weight=weight) for i, each in enumerate(lines))
    return Drawing(max((width_of(each, size) for each in lines), default=0), pitch * len(lines), "".join(svg))


def stacked(drawings: Iterable[Drawing], gap: float, centred: bool = False) -> Drawing:
    """Returns the drawings one below the other. Empty ones are left out."""
    shown = [drawing for drawing in drawings if drawing.height]
    width, y, parts = max((drawing.width for drawing in shown), default=0), 0.0, []
    for drawing in shown:
        parts.append(drawing.at((width - drawing.width) / 2 if centred else 0, y))
        y += drawing.height + gap
    return Drawing(width, max(0, y - gap), "\n".join(parts))


def svg(drawing: Drawing, title: str, role: str = "img", **attributes: str | float | None) -> str:
    """Returns an `svg` element with the drawing in it, for a web page or a file."""
    width, height = ceil(drawing.width), ceil(drawing.height)
    return tag(
        "svg",
        tag("title", escaped(title)) + drawing.svg,
        class_="qsim",
        role=role,
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        font_family="Helvetica, Arial, 'Liberation Sans', sans-serif",
        font_size=FONT,
        **attributes,
    )


def document(drawing: Drawing, title: str) -> str:
    """Returns a whole SVG file. It has a background of its own, and so is legible on a light or a dark page."""
    margin = 20
    width, height = ceil(drawing.width) + 2 * margin, ceil(drawing.height) + 2 * margin
    paper = filled("rect", PAPER, width=width, height=height, rx=8)
    body = f"\n{tag('style', DARK_MODE)}\n{paper}\n{drawing.at(margin, margin)}\n"
    return svg(Drawing(width, height, body), title, xmlns="http://www.w3.org/2000/svg") + "\n"
