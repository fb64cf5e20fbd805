"""Labels the branches of a simulation graph with their changes, and draws it from the first stage down to the last."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...language.signature import EntryNumber
from ...semantics.simulation import Simulation
from ..layout.graphs import layered_layout
from ..simulation_graph import START, Branch, SimulationGraph, Step, simulation_graph, steps_of
from ..subjects import Subject
from .captions import MOST_LINES, PAUSE, CaptionLine, action_lines, change_lines, shortened, value_lines
from .figure import Figure
from .markup import Drawing, escaped, filled, stroked, tag, text, width_of
from .palette import MUTED, PAPER, RULE, TEXT

NO_GRAPHVIZ = "Their graph is not drawn, since that needs the package pygraphviz."
MOST_IN_A_GRAPH = 5000  # How many simulations a graph can merge.

_MOST_BRANCHES, _MOST_LINES_IN_ALL = 60, 600
_WIDE, _WIDEST = 1400, 2400
_FONT, _PITCH, _PADDING, _DOT = 12, 15, 6, 12


class Line(NamedTuple):
    """One change in the label of a branch.

    It is `distinctive` if another branch from the same node lacks it in the same step.
    """

    label: str  # Names the step, on its first line.
    remark: CaptionLine
    distinctive: bool


@dataclass(frozen=True)
class LabelledGraph:
    """A simulation graph, with the lines that label each of its branches."""

    graph: SimulationGraph
    lines: tuple[tuple[Line, ...], ...]


def labelled_graph(
    simulations: Sequence[Simulation], figure: Figure, events_of: Sequence[EntryNumber] | None
) -> LabelledGraph:
    """Returns the graph of the simulations, with its labels.

    The `figure` of any one of them supplies the colours and the entries to name. With `events_of`, they are drawn as
    stories: steps in which none of these entries changes are left out, and the others have no numbers.
    """
    graph = simulation_graph([steps_of(simulation, events_of) for simulation in simulations], list(figure.subjects))
    steps = [step for branch in graph.branches for step in branch.steps]
    varying = [s for s in figure.subjects.values() if len({s.word(step.after) for step in steps}) > 1]
    said = [[_remarks(step, varying, figure) for step in branch.steps] for branch in graph.branches]
    siblings: dict[int, list[list[list[CaptionLine]]]] = {}
    for branch, own in zip(graph.branches, said, strict=True):
        siblings.setdefault(branch.source, []).append(own)
    lines = (
        _lines(branch, own, siblings[branch.source], numbered=events_of is None)
        for branch, own in zip(graph.branches, said, strict=True)
    )
    return LabelledGraph(graph, tuple(lines))


def _remarks(step: Step, subjects: Sequence[Subject], figure: Figure) -> list[CaptionLine]:
    """Returns the changes of a step, or for stage 0 its values."""
    if step.before is None:
        told = (subject for subject in subjects if not subject.goes_without_saying(step.after))
        return value_lines(figure, told, step.after)
    changes = change_lines(figure, subjects, step.before, step.after) or [PAUSE]
    back = [] if step.loop_to is None else [CaptionLine(MUTED, f"back to stage {step.loop_to}, for ever")]
    return [*action_lines(step.actions), *changes, *back]


def _lines(
    branch: Branch, own: list[list[CaptionLine]], siblings: list[list[list[CaptionLine]]], numbered: bool
) -> tuple[Line, ...]:
    """Returns the label of a branch.

    `own` has the changes of each of its steps, and `siblings` the same for each branch from its source.
    """
    lines: list[Line] = []
    for place, (step, remarks) in enumerate(zip(branch.steps, own, strict=True)):
        distinctive = [r for r in remarks if any(r not in other[place] for other in siblings if place < len(other))]
        if step.before is None:  # What all first stages share is in the storyboards.
            remarks = distinctive or [CaptionLine(MUTED, "the first stage")]
        if len(remarks) > MOST_LINES:
            remarks = shortened(sorted(remarks, key=lambda remark: remark not in distinctive))
        label = str(step.number) if numbered else "•"
        if remarks == [PAUSE] and place > 0 and own[place - 1] == [PAUSE]:  # A long pause takes one line.
            lines[-1] = lines[-1]._replace(label=f"{lines[-1].label.partition('–')[0]}–{label}")
            continue
        lines += [Line("" if row else label, remark, remark in distinctive) for row, remark in enumerate(remarks)]
    return tuple(lines)


def draw_graph(labelled: LabelledGraph, clickable: bool = False) -> Drawing | None:
    """Returns the drawing of the graph, or None if it is too large to read.

    A wide graph leaves out the value that a change starts from. With `clickable`, each branch is a button for page.js.
    """
    if len(labelled.lines) > _MOST_BRANCHES or sum(map(len, labelled.lines)) > _MOST_LINES_IN_ALL:
        return None
    drawing = _drawn(labelled.graph, list(map(_box, labelled.lines)), clickable)
    if drawing.width > _WIDE:
        drawing = _drawn(labelled.graph, [_box(tuple(map(_terse, lines))) for lines in labelled.lines], clickable)
    return drawing if drawing.width <= _WIDEST else None


def _terse(line: Line) -> Line:
    """Returns the line without the value that its change starts from."""
    return line._replace(remark=line.remark._replace(before="→ ")) if line.remark.before else line


def _drawn(graph: SimulationGraph, boxes: list[Drawing], clickable: bool) -> Drawing:
    """Returns the graph with the given box, which holds its label, in the middle of each branch."""
    branches = graph.branches
    count = 1 + max(branch.target for branch in branches)
    sizes = [*[(float(_DOT), float(_DOT))] * count, *((box.width, box.height) for box in boxes)]
    edges = [edge for n, branch in enumerate(branches, count) for edge in ((branch.source, n), (n, branch.target))]
    placed = layered_layout(sizes, edges)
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
    for node, (x, y) in enumerate(placed.centres[:count]):
        is_marked = node == START or node in graph.ends
        parts.append(filled("circle", TEXT if is_marked else MUTED, cx=x, cy=y, r=_DOT / 2 - 2))
        if node in graph.ends:
            parts.append(stroked("circle", TEXT, cx=x, cy=y, r=_DOT / 2 + 1, stroke_width=1.5, class_="end"))
    margin = 4
    whole = Drawing(placed.width, placed.height, tag("g", "\n".join(parts), font_size=_FONT))
    return whole.centred(whole.width + 2 * margin, whole.height + 2 * margin)


def _box(lines: tuple[Line, ...]) -> Drawing:
    """Returns the label of a branch in a frame, with its distinctive lines shaded."""
    subjects = _PADDING + max(width_of(line.label, _FONT) for line in lines) + 8
    changes = subjects + max((width_of(r.subject, _FONT) for _, r, _ in lines if r.after), default=0) + 6
    width = _PADDING + max(
        changes + width_of(r.before + r.after, _FONT) if r.after else subjects + width_of(r.subject, _FONT)
        for _, r, _ in lines
    )
    height = _PITCH * len(lines) + _PADDING
    parts = [filled("rect", PAPER, width=width, height=height, rx=5)]
    for row, (label, remark, distinctive) in enumerate(lines):
        top = _PADDING / 2 + _PITCH * row
        y, weight = top + _PITCH / 2, "bold" if distinctive else None
        if distinctive:
            parts.append(filled("rect", remark.colour, x=1, y=top, width=width - 2, height=_PITCH, opacity=0.13))
        if label:
            parts.append(text(label, _PADDING, y, TEXT, font_weight="bold"))
        parts.append(text(remark.subject, subjects, y, remark.colour, font_weight=weight))
        after = tag("tspan", escaped(remark.after), TEXT, fill="currentColor", font_weight=weight)
        parts.append(tag("text", escaped(remark.before) + after, MUTED, x=changes, y=y + 4.5, fill="currentColor"))
    parts.append(stroked("rect", RULE, width=width, height=height, rx=5, stroke_width=1.5, class_="frame"))
    return Drawing(width, height, "".join(parts))
