"""A stage as a labelled graph, for when there are no shapes to show it."""

from collections import Counter
from math import cos, dist, pi, sin

from ...language.signature import Array, Entry
from ..story import Subject
from .areas import Area, around, framed, hull, rim
from .cast import Cast, Moment
from .labels import FORBIDDEN, HEIGHT, Obstacle, along, cheapest
from .markup import Drawing, arrow, filled, line, paragraph, stacked, tag, text, towards, width_of
from .palette import MUTED, PAPER, TEXT, Ink

_MOST_NODES, _MOST_EDGES, _MOST_LINES = 10, 21, 24
_NOTE = 250


def graph(cast: Cast, array: Array, moment: Moment, reason: str) -> Drawing:
    signature, calculus = cast.simulation.stages[0].signature, array.calculus
    subjects = [_oriented(cast, entry) for entry in signature.entries if entry.array.name == array.name]
    words = [cast.relation(subject, moment.stage) for subject in subjects]
    notes = [f"Relations only: {reason}."]
    if len(subjects) > 6 and calculus.arity == 2:  # Leave out the commonest relation, if it has no direction.
        usual, count = Counter(words).most_common(1)[0]
        index = calculus.relations.index(usual)
        if count > 2 and calculus.converse[index] == index:
            subjects = [subject for subject, word in zip(subjects, words, strict=True) if word != usual]
            notes.append(f"All other pairs: {usual}.")
    if calculus.arity == 2 and len(cast.objects) <= _MOST_NODES and len(subjects) <= _MOST_EDGES:
        body = _on_a_circle(cast, subjects, moment)
    else:
        body = _listed(cast, subjects, moment)
    return stacked([body, paragraph(" ".join(notes), max(_NOTE, body.width), size=12)], 6, centred=True)


def node(name: str, area: Area, ink: Ink) -> str:
    backing = filled("rect", PAPER, **area.place, rx=11)
    body = filled("rect", ink, **area.place, rx=11, fill_opacity=0.12, stroke="currentColor", stroke_width=1.5)
    lettering = TEXT if ink == MUTED else ink
    return (
        backing
        + body
        + text(name, area.centre[0], area.bottom - 12, lettering, text_anchor="middle", font_weight="bold")
    )


def _edge(start: Area, end: Area, ink: Ink, directed: bool, width: float) -> str:
    if directed:
        return arrow(start.centre, rim(end.grown(1), start.centre), ink, width)
    return line(start.centre, end.centre, ink, stroke_width=width)


def _oriented(cast: Cast, entry: Entry) -> Subject:
    still_last = tuple(sorted(entry.objects, key=cast.scenery.__contains__))
    return Subject(entry.array, still_last if len(still_last) == 2 else entry.objects, "")


def _on_a_circle(cast: Cast, subjects: list[Subject], moment: Moment) -> Drawing:
    count, widest = len(cast.objects), max(map(width_of, cast.objects))
    longest = max(width_of(word, 12) for word in subjects[0].array.calculus.relations) if subjects else 0
    side = widest + min(longest, 150) + 50  # Between two neighbours on the circle, there is room for a label.
    radius = max(20 * count + 10, side / 2 / sin(pi / max(count, 2)) * 0.8 + 16)
    nodes = {}
    for i, name in enumerate(cast.objects):
        angle = 2 * pi * (i - 0.5) / count
        nodes[name] = around((radius * sin(angle), -0.8 * radius * cos(angle)), width_of(name) + 16, 24)
    obstacles: list[Obstacle] = [(area.grown(6), FORBIDDEN) for area in nodes.values()]
    ways = {s: along(nodes[s.objects[0]].centre, nodes[s.objects[1]].centre, 0.3) for s in subjects}
    edges, labels, areas = [], [], list(nodes.values())
    for subject in subjects:
        start, end = (nodes[name] for name in subject.objects)
        word, changed = cast.relation(subject, moment.stage), cast.changes(subject, moment)
        ink = cast.ink(subject) if changed else MUTED
        directed = word != cast.relation(subject._replace(objects=subject.objects[::-1]), moment.stage)
        edges.append(_edge(start, end, ink, directed, 2.2 if changed else 1))
        length, width = dist(start.centre, end.centre), width_of(word, 12) + 4
        places = [
            (around(towards(start.centre, end.centre, length * i / 20), width, HEIGHT), abs(i - 10) / 20)
            for i in range(3, 18)
        ]
        area = cheapest(places, obstacles + [bit for other, way in ways.items() if other != subject for bit in way])
        obstacles.append((area, FORBIDDEN))
        areas.append(area)
        backing = filled("rect", PAPER, **area.place, rx=3)
        caption = text(
            word, *area.centre, ink, text_anchor="middle", font_size=12, font_weight="bold" if changed else None
        )
        labels.append(tag("g", backing + caption, data_from=subject.objects[0], data_to=subject.objects[1]))
    parts = [*edges, *labels, *(node(name, area, cast.inks[name]) for name, area in nodes.items())]
    return framed("".join(parts), hull(areas).grown(6))


def _listed(cast: Cast, subjects: list[Subject], moment: Moment) -> Drawing:
    """Triples have no edges, and too many edges show nothing."""
    stage = cast.simulation.stages[moment.stage]
    changed_first = sorted(subjects, key=lambda subject: not cast.changes(subject, moment))
    rows = [
        paragraph(subject.state(stage), 400, cast.ink(subject) if cast.changes(subject, moment) else TEXT)
        for subject in changed_first[:_MOST_LINES]
    ]
    if rest := len(subjects) - len(rows):
        rows.append(paragraph(f"and {rest:,} more", _NOTE))
    return stacked(rows, 0)
