"""Draws a stage as a graph with a relation on each edge, for when no shapes show it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import cos, dist, pi, sin

from ...language.entries import Array
from ..subjects import Subject, mover_first
from .areas import Area, around, framed, hull, rim
from .figure import Figure, Moment
from .labels import HEIGHT
from .markup import Drawing, arrow, filled, label, line, paragraph, stacked, tag, towards, width_of
from .palette import MUTED, PAPER, TEXT, Colour

_MOST_NODES, _MOST_EDGES, _MOST_LINES = 10, 21, 24
_NOTE = 250
_ZOOMS = (1, 1.3, 1.6, 2)


def relation_graph(figure: Figure, array: Array, moment: Moment, reason: str) -> Drawing:
    """Returns the array's relations at a moment, as a graph if that is readable and else as a list.

    A note below gives the `reason` why there are no shapes.
    """
    stage, calculus = figure.simulation.stages[moment.stage], array.calculus
    together = (objects for objects in array.stored() if all(map(stage.is_present, objects)))
    subjects = [
        Subject(array, objects if calculus.is_directed else mover_first(objects, figure.scenery))
        for objects in together
    ]
    words = [subject.word(stage) or "" for subject in subjects]
    notes = [f"Relations only: {reason}."]
    if len(subjects) > 6 and calculus.arity == 2:  # Leave out the commonest relation, if it has no direction.
        usual, count = Counter(words).most_common(1)[0]
        if count > 2 and calculus.is_symmetric(calculus.relations.index(usual)):
            subjects = [subject for subject, word in zip(subjects, words, strict=True) if word != usual]
            notes.append(f"All other pairs: {usual}." if subjects else f"All pairs: {usual}.")
    fits = (
        calculus.arity == 2
        and not calculus.is_directed
        and len(figure.objects) <= _MOST_NODES
        and len(subjects) <= _MOST_EDGES
    )
    body = (_on_a_circle(figure, array, subjects, moment) if fits else None) or listed(figure, subjects, moment)
    return stacked([body, paragraph(" ".join(notes), max(_NOTE, body.width), size=12)], 6, centred=True)


def node(name: str, area: Area, colour: Colour) -> str:
    """Returns a rounded box with the name at its bottom."""
    backing = filled("rect", PAPER, **area.place, rx=11)
    body = filled("rect", colour, **area.place, rx=11, fill_opacity=0.12, stroke="currentColor", stroke_width=1.5)
    lettering = TEXT if colour == MUTED else colour
    return backing + body + label(name, (area.centre[0], area.bottom - 12), lettering, bold=True)


def _edge(start: Area, end: Area, colour: Colour, directed: bool, width: float) -> str:
    if directed:
        return arrow(start.centre, rim(end.grown(1), start.centre), colour, width)
    return line(start.centre, end.centre, colour, stroke_width=width)


def _on_a_circle(figure: Figure, array: Array, subjects: list[Subject], moment: Moment) -> Drawing | None:
    """Returns the graph with its nodes on a circle, or None if its labels do not fit.

    The circle grows until each label lies on its own edge and on no other.
    """
    stage = figure.simulation.stages[moment.stage]
    words = {subject: subject.word(stage) or "" for subject in subjects}
    for zoom in _ZOOMS:
        places = _circle(figure.objects, array.calculus.relations, zoom) if figure.objects else {}
        nodes = {name: area for name, area in places.items() if stage.is_present(name)}
        if nodes and (labels := _label_areas(nodes, words)) is not None:
            return _drawn(figure, moment, nodes, labels)
    return None


def _circle(objects: Sequence[str], relations: Sequence[str], zoom: float) -> dict[str, Area]:
    count, longest = len(objects), max(width_of(word, 12) for word in relations)
    side = max(map(width_of, objects)) + min(longest, 150) + 50  # Room for a label between two neighbours.
    radius = zoom * max(20 * count + 10, side / 2 / sin(pi / max(count, 2)) * 0.8 + 16)
    nodes = {}
    for i, name in enumerate(objects):
        angle = 2 * pi * (i - 0.5) / count
        nodes[name] = around((radius * sin(angle), -0.8 * radius * cos(angle)), width_of(name) + 16, 24)
    return nodes


def _label_areas(nodes: Mapping[str, Area], words: Mapping[Subject, str]) -> dict[Subject, Area] | None:
    """Returns an area on each edge that covers no node, label or other edge; or None if an edge has no such place."""
    edges = {subject: (nodes[subject.objects[0]].centre, nodes[subject.objects[1]].centre) for subject in words}
    taken = [area.grown(6) for area in nodes.values()]
    labels = {}
    for subject, (start, end) in edges.items():
        others = [edge for other, edge in edges.items() if other != subject]
        for step in sorted(range(4, 37), key=lambda step: abs(step - 20)):  # From the middle outwards.
            area = around(towards(start, end, dist(start, end) * step / 40), width_of(words[subject], 12) + 4, HEIGHT)
            if not any(map(area.covered, taken)) and not any(area.crossed_by(*edge) for edge in others):
                break
        else:
            return None
        labels[subject] = area
        taken.append(area)
    return labels


def _drawn(figure: Figure, moment: Moment, nodes: Mapping[str, Area], labels: Mapping[Subject, Area]) -> Drawing:
    edges, texts = [], []
    for subject, area in labels.items():
        a, b = subject.objects
        word, changed = figure.word(subject, moment.stage) or "", figure.changes(subject, moment)
        colour = figure.colour(subject) if changed else MUTED
        directed = word != figure.word(subject._replace(objects=(b, a)), moment.stage)
        edges.append(_edge(nodes[a], nodes[b], colour, directed, 2.2 if changed else 1))
        caption = label(word, area.centre, colour, 12, bold=changed)
        texts.append(tag("g", filled("rect", PAPER, **area.place, rx=3) + caption, data_from=a, data_to=b))
    parts = [*edges, *texts, *(node(name, area, figure.colours[name]) for name, area in nodes.items())]
    return framed("".join(parts), hull([*nodes.values(), *labels.values()]).grown(6))


def listed(figure: Figure, subjects: list[Subject], moment: Moment) -> Drawing:
    """Returns the values as lines of text, those that have just changed first.

    That is for triples, which have no edges, and for more pairs than a graph can show.
    """
    stage = figure.simulation.stages[moment.stage]
    changed_first = sorted(subjects, key=lambda subject: not figure.changes(subject, moment))
    rows = [
        paragraph(subject.state(stage), 400, figure.colour(subject) if figure.changes(subject, moment) else TEXT)
        for subject in changed_first[:_MOST_LINES]
    ]
    if rest := len(subjects) - len(rows):
        rows.append(paragraph(f"and {rest:,} more", _NOTE))
    return stacked(rows, 0)
