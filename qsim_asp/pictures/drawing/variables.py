"""Draws variables. A value or an object is shown as a token: its name in a small rounded box."""

from collections.abc import Sequence
from math import ceil

from ...language.entries import Variable
from ...language.ranges import is_integer
from ..subjects import Subject
from .areas import Area
from .figure import Figure, Moment
from .markup import Drawing, filled, label, line, paragraph, stacked, tag, text, width_of
from .palette import MUTED, TEXT, Colour
from .relation_graphs import listed

_HEIGHT, _GAP, _SIZE = 20, 3, 12  # Of a token, and of the type on it.
_WIDEST = 380
_MOST_TOKENS = 40


def draw_variable(figure: Figure, variable: Variable) -> dict[Moment, Drawing]:
    """Returns a drawing of the variable for each moment.

    A single variable is a row of its values. One for each object puts each object's token on its value, or lights it if
    the variable is boolean. Anything larger is a list.
    """
    subjects = [Subject(variable, objects) for objects in variable.stored()]
    if not variable.groups:
        return {moment: _row(figure, variable, moment) for moment in figure.moments}
    if len(variable.groups) > 1 or not 0 < len(subjects) <= _MOST_TOKENS:
        return {moment: _list(figure, variable, subjects, moment) for moment in figure.moments}
    if variable.is_boolean:
        return {moment: _booleans(figure, variable, subjects, moment) for moment in figure.moments}
    if any(name in variable.values and name in figure.objects for name in variable.groups[0]):
        return _towers(figure, variable, subjects)
    return _columns(figure, variable, subjects)


def _token(word: str, area: Area, colour: Colour, lit: bool, key: str | None = None, reading: str = "") -> str:
    """Returns a token, which is coloured if it is `lit`. With a `key`, the web page glides it to its next place.

    It shows its `reading`, or else the word that it stands for.
    """
    colour = colour if lit else MUTED
    style: dict[str, str | float] = {"stroke": "currentColor", "stroke_width": 1.5 if lit else 0.6}
    shape = filled(
        "rect", colour, **area.place, rx=6, fill_opacity=0.2 if lit else 0, **style, data_key=key and f"token {key}"
    )
    lettering = TEXT if lit and colour == MUTED else colour
    name = label(reading or word, area.centre, lettering, _SIZE, bold=lit, key=key and f"name {key}")
    return tag("g", shape + name, data_token=word, data_lit=str(lit).lower())


def _reading(subject: Subject) -> str:
    """Returns what the token of an index reads. A bare number would pass for a value, so it is `forks[1]`."""
    return str(subject) if is_integer(subject.objects[0]) else subject.objects[0]


def _width(word: str) -> float:
    return ceil(width_of(word, _SIZE)) + 12


def _strip(
    title: str, tokens: Sequence[tuple[str, Colour, bool, str] | None], widths: Sequence[float], joined: bool = False
) -> Drawing:
    """Returns tokens beside a title, in as many lines as they need.

    Each is given by its word, its colour, whether it is lit, and its reading. None keeps a place empty. With `joined`,
    a line connects each to the next.
    """
    left = width_of(title, _SIZE) + 8 if title else 0
    parts, x, y, right = [text(title, 0, _HEIGHT / 2, TEXT, font_size=_SIZE)], left, 0, left
    gap = 8 if joined else _GAP
    for token, width in zip(tokens, widths, strict=True):
        if x > left and x + width > _WIDEST:
            x, y = left, y + _HEIGHT + _GAP
        if joined and x > left:
            parts.append(line((x - gap, y + _HEIGHT / 2), (x, y + _HEIGHT / 2), MUTED))
        if token:
            word, colour, lit, reading = token
            parts.append(_token(word, Area(x, x + width, y, y + _HEIGHT), colour, lit, reading=reading))
        x, right = x + width + gap, max(right, x + width)
    return Drawing(right, y + _HEIGHT, "".join(parts))


def _shown_values(figure: Figure, variable: Variable, subjects: Sequence[Subject], room: float) -> list[str]:
    """Returns all the values if their tokens fit into the room, and else those that occur."""
    if sum(map(_width, variable.values)) <= room:
        return list(variable.values)
    taken = {figure.word(subject, moment.stage) for subject in subjects for moment in figure.moments}
    return [value for value in variable.values if value in taken]


def _row(figure: Figure, variable: Variable, moment: Moment) -> Drawing:
    """Returns a single variable as a row of its values, with the present one lit.

    Ordered values are joined by lines. A boolean is just one token.
    """
    subject = Subject(variable, ())
    word, colour = figure.word(subject, moment.stage), figure.colour(subject)
    if variable.is_boolean:
        reading = variable.name if word == "true" else f"not {variable.name}"
        return _strip("", [(reading, colour, word == "true", reading)], [_width(f"not {variable.name}")])
    values = _shown_values(figure, variable, [subject], _WIDEST)
    tokens = [(value, colour, value == word, value) for value in values]
    return _strip(variable.name, tokens, list(map(_width, values)), joined=variable.ordered)


def _booleans(figure: Figure, variable: Variable, subjects: Sequence[Subject], moment: Moment) -> Drawing:
    """Returns a token for each present object, which is lit if its boolean is true."""
    words = {subject: figure.word(subject, moment.stage) for subject in subjects}
    # A token that names the variable is a statement, as that of a single boolean is.
    negation = "not " if all(is_integer(subject.objects[0]) for subject in subjects) else ""
    readings = {s: _reading(s) if word == "true" else negation + _reading(s) for s, word in words.items()}
    tokens = [(s.objects[0], figure.colour(s), w == "true", readings[s]) if w else None for s, w in words.items()]
    return _strip("" if negation else variable.name, tokens, [_width(negation + _reading(s)) for s in subjects])


def _columns(figure: Figure, variable: Variable, subjects: Sequence[Subject]) -> dict[Moment, Drawing]:
    """Returns, for each moment, a column for each value. The objects that have it pile up there, the first on top."""
    values = _shown_values(figure, variable, subjects, _WIDEST / 2)
    width = max(map(_width, [*values, *map(_reading, subjects)]))
    if not 0 < len(values) * width <= 2 * _WIDEST:
        return {moment: _list(figure, variable, subjects, moment) for moment in figure.moments}
    piles = {
        moment: [[s for s in subjects if figure.word(s, moment.stage) == value] for value in values]
        for moment in figure.moments
    }
    floor = _HEIGHT + (_HEIGHT + _GAP) * max(len(pile) for each in piles.values() for pile in each)
    drawings = {}
    for moment, each in piles.items():
        parts = [text(variable.name, 0, 7, TEXT, font_size=_SIZE)]
        for column, (value, pile) in enumerate(zip(values, each, strict=True)):
            left = column * (width + 8)
            tokens = [
                line((left, floor), (left + width, floor), MUTED, stroke_width=1.5),
                label(value, (left + width / 2, floor + 10), MUTED, _SIZE),
            ]
            for level, subject in enumerate(reversed(pile), 1):
                top = floor - level * (_HEIGHT + _GAP)
                area = Area(left, left + width, top, top + _HEIGHT)
                tokens.append(
                    _token(subject.objects[0], area, figure.colour(subject), True, str(subject), _reading(subject))
                )
            parts.append(tag("g", "".join(tokens), data_value=value))
        across = max(len(values) * (width + 8) - 8, width_of(variable.name, _SIZE))
        drawings[moment] = Drawing(across, floor + 20, "".join(parts))
    return drawings


def _towers(figure: Figure, variable: Variable, subjects: Sequence[Subject]) -> dict[Moment, Drawing]:
    """Returns, for each moment, towers in which each object stands on its value.

    That is for a variable whose values include the objects themselves, as `on[blocks]` does.
    """
    unit = max(map(_width, [*variable.values, *variable.groups[0]])) + 8
    grounds = [value for value in variable.values if value not in variable.groups[0]]
    towers_at = {moment: _tower_places(figure, subjects, grounds, moment) for moment in figure.moments}
    places = [place for towers in towers_at.values() for place in (towers or {}).values()]
    across = unit * max((start + span for start, span, _ in places), default=0)
    floor = _HEIGHT + (_HEIGHT + _GAP) * max((level for _, _, level in places), default=0)
    drawings = {}
    for moment, towers in towers_at.items():
        if not towers or across > 2 * _WIDEST:
            drawings[moment] = _list(figure, variable, subjects, moment)
            continue
        parts = [text(variable.name, 0, 7, TEXT, font_size=_SIZE)]
        for name, (start, span, level) in towers.items():
            left, right, top = start * unit, (start + span) * unit - 8, floor - level * (_HEIGHT + _GAP)
            if level == 0:
                parts.append(line((left, floor), (right, floor), MUTED, stroke_width=1.5))
                parts.append(label(name, ((left + right) / 2, floor + 10), MUTED, _SIZE))
            else:
                subject = Subject(variable, (name,))
                parts.append(
                    _token(name, Area(left, right, top, top + _HEIGHT), figure.colour(subject), True, str(subject))
                )
        drawings[moment] = Drawing(max(across - 8, width_of(variable.name, _SIZE)), floor + 20, "".join(parts))
    return drawings


def _tower_places(
    figure: Figure, subjects: Sequence[Subject], grounds: Sequence[str], moment: Moment
) -> dict[str, tuple[int, int, int]] | None:
    """Returns for each name its first column, its width in columns, and its level.

    The `grounds` are the values that are no objects, at level 0. Returns None if some object rests on none of them, as
    in a cycle.
    """
    below = {subject.objects[0]: word for subject in subjects if (word := figure.word(subject, moment.stage))}
    towers: dict[str, tuple[int, int, int]] = {}

    def place(name: str, start: int, level: int) -> int:
        end = start
        for above in (other for other, word in below.items() if word == name):
            end = place(above, end, level + 1)
        towers[name] = start, max(1, end - start), level
        return max(end, start + 1)

    column = 0
    for ground in grounds:
        column = place(ground, column, 0)
    return towers if towers.keys() >= below.keys() else None


def _list(figure: Figure, variable: Variable, subjects: Sequence[Subject], moment: Moment) -> Drawing:
    """Returns the values as lines of text. Of a boolean, only the true ones are listed."""
    unsaid = (None, "false") if variable.is_boolean else (None,)
    told = [subject for subject in subjects if figure.word(subject, moment.stage) not in unsaid]
    note = f"{variable.name} is false {'otherwise' if told else 'throughout'}" if variable.is_boolean else ""
    return stacked([listed(figure, told, moment), paragraph(note, _WIDEST, size=_SIZE)], 0)
