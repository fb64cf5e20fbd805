"""The graph of several simulations, drawn from the first stage down to the last."""

from ..forks import START, Forks
from ..layout.layers import layers
from .markup import Drawing, escaped, filled, stroked, tag, text, width_of
from .palette import MUTED, PAPER, RULE, TEXT
from .signposts import Line, Signposts

_MOST_BRANCHES, _MOST_LINES = 60, 600
_WIDE, _WIDEST = 1400, 2400
_FONT, _PITCH, _PADDING, _DOT = 12, 15, 6, 12


def junctions(posts: Signposts, clickable: bool = False) -> Drawing | None:
    """None if it is too large to read. A wide graph leaves out the value that a change starts from."""
    if len(posts.lines) > _MOST_BRANCHES or sum(map(len, posts.lines)) > _MOST_LINES:
        return None
    drawing = _drawn(posts.forks, list(map(_box, posts.lines)), clickable)
    if drawing.width > _WIDE:
        drawing = _drawn(posts.forks, [_box(tuple(map(_terse, lines))) for lines in posts.lines], clickable)
    return drawing if drawing.width <= _WIDEST else None


def _terse(line: Line) -> Line:
    return line._replace(remark=line.remark._replace(before="→ ")) if line.remark.before else line


def _drawn(forks: Forks, boxes: list[Drawing], clickable: bool) -> Drawing:
    """A branch is a box on the way from one junction to the next."""
    branches = forks.branches
    count = 1 + max(branch.target for branch in branches)
    sizes = [*[(float(_DOT), float(_DOT))] * count, *((box.width, box.height) for box in boxes)]
    edges = [edge for n, branch in enumerate(branches, count) for edge in ((branch.source, n), (n, branch.target))]
    placed = layers(sizes, edges)
    parts = []
    for index, (branch, box) in enumerate(zip(branches, boxes, strict=True)):
        (x, y), curves = placed.centres[count + index], placed.curves[2 * index : 2 * index + 2]
        points = [[f"{a:.1f},{b:.1f}" for a, b in curve] for curve in curves]
        path = stroked("path", MUTED, d=" ".join(f"M{first} C{' '.join(rest)}" for first, *rest in points))
        attributes: dict[str, str | float | None] = {}
        if clickable:
            entered = " ".join(f"{simulation}:{number}" for simulation, number in branch.entered.items())
            attributes = {"data_entered": entered, "tabindex": 0, "role": "button"}
        content = path + box.at(x - box.width / 2, y - box.height / 2)
        parts.append(tag("g", content, class_="branch", **attributes))
    for junction, (x, y) in enumerate(placed.centres[:count]):
        is_marked = junction == START or junction in forks.ends
        parts.append(filled("circle", TEXT if is_marked else MUTED, cx=x, cy=y, r=_DOT / 2 - 2))
        if junction in forks.ends:
            parts.append(stroked("circle", TEXT, cx=x, cy=y, r=_DOT / 2 + 1, stroke_width=1.5, class_="end"))
    margin = 4
    whole = Drawing(placed.width, placed.height, tag("g", "\n".join(parts), font_size=_FONT))
    return whole.centred(whole.width + 2 * margin, whole.height + 2 * margin)


def _box(lines: tuple[Line, ...]) -> Drawing:
    subjects = _PADDING + max(width_of(line.label, _FONT) for line in lines) + 8
    changes = subjects + max((width_of(r.subject, _FONT) for _, r, _ in lines if r.after), default=0) + 6
    width = _PADDING + max(
        changes + width_of(r.before + r.after, _FONT) if r.after else subjects + width_of(r.subject, _FONT)
        for _, r, _ in lines
    )
    height = _PITCH * len(lines) + _PADDING
    parts = [filled("rect", PAPER, width=width, height=height, rx=5)]
    for row, (label, remark, telling) in enumerate(lines):
        top = _PADDING / 2 + _PITCH * row
        y, weight = top + _PITCH / 2, "bold" if telling else None
        if telling:
            parts.append(filled("rect", remark.ink, x=1, y=top, width=width - 2, height=_PITCH, opacity=0.13))
        if label:
            parts.append(text(label, _PADDING, y, TEXT, font_weight="bold"))
        parts.append(text(remark.subject, subjects, y, remark.ink, font_weight=weight))
        after = tag("tspan", escaped(remark.after), TEXT, fill="currentColor", font_weight=weight)
        parts.append(tag("text", escaped(remark.before) + after, MUTED, x=changes, y=y + 4.5, fill="currentColor"))
    parts.append(stroked("rect", RULE, width=width, height=height, rx=5, stroke_width=1.5, class_="frame"))
    return Drawing(width, height, "".join(parts))
