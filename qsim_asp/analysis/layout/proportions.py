"""Gives a sketch good proportions, in pixels. The order of the ends that decide a relation stays as it is."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from math import floor
from statistics import median
from typing import NamedTuple

from ...solver.monitor import Monitor
from .geometries import AXES, Kind, Scene
from .sketches import Script
from .springs import FIRM, Spring, at_rest

SPACING: dict[Kind, int] = {"marks": 36, "bars": 18, "points": 30, "boxes": 9}  # The least between distinct ends.
_ROOMY = 22  # What boxes would like between their edges: enough for a line of text.
_HEIGHT, _WIDEST, _ASPECT = 34, 130, 1.25
_NESTED = ("inside", "coveredby", "contains", "covers")
_RULE = 1_000 * FIRM
_MOST_WORK = 1_500_000  # Multiplications in one round of springs.py.


class End(NamedTuple):
    """One number of a shape. Scenery has the same in every scene."""

    scene: int | None
    name: str
    slot: int


class Wish(NamedTuple):
    """A spring between ends."""

    terms: tuple[tuple[End, float], ...]
    length: float
    stiffness: float
    pushes: bool = False


def proportioned(
    script: Script, sketches: dict[int, Scene], widths: Mapping[str, float], monitor: Monitor
) -> dict[int, Scene]:
    """`widths` says how much room each object's label takes. A very large film keeps the proportions it has."""
    slots, moving = len(AXES[script.geometry.kind]), len(script.objects) - len(script.scenery)
    if slots**3 * (len(sketches) * moving + len(script.scenery)) * len(script.objects) ** 2 > 4 * _MOST_WORK:
        return sketches
    # Each pass shows the next which way round boxes pass one another best, and how large each mover has to be.
    for exactly in {"boxes": (False, False, True), "bars": (False, True)}.get(script.geometry.kind, (False,)):
        wishes = [*_wishes(script, sketches, widths), *_rigid(script, sketches, exactly)]
        if exactly and script.geometry.kind == "boxes":
            wishes += _lined_up(script, sketches)
        sketches = _settled(script, sketches, wishes, monitor)
    return sketches


def _end(script: Script, scene: int, name: str, slot: int) -> End:
    return End(None if name in script.scenery else scene, name, slot)


def _between(low: End, high: End, factor: float = 1.0) -> tuple[tuple[End, float], ...]:
    return (high, factor), (low, -factor)


def _extent(script: Script, scene: int, name: str, slot: int, factor: float = 1.0) -> tuple[tuple[End, float], ...]:
    return _between(_end(script, scene, name, slot), _end(script, scene, name, slot + 1), factor)


def _settled(script: Script, sketches: dict[int, Scene], wishes: list[Wish], monitor: Monitor) -> dict[int, Scene]:
    start = {
        _end(script, number, name, slot): value
        for number, scene in sketches.items()
        for name, shape in scene.items()
        for slot, value in enumerate(shape)
    }
    # Ends that must coincide become one number, since no spring is stiff enough to make them equal.
    tied = {end: [end] for end in start}
    for wish in wishes:
        if wish.stiffness == _RULE and not wish.pushes:
            first, second = (tied[end] for end, _ in wish.terms)
            if first is not second:
                first += second
                tied |= dict.fromkeys(second, first)
    leaders = sorted({ends[0]: None for ends in tied.values()}, key=lambda e: any(t.scene is None for t in tied[e]))
    index = {end: i for i, leader in enumerate(leaders) for end in tied[leader]}
    springs = [
        Spring(tuple((index[end], factor) for end, factor in wish.terms), *wish[1:])
        for wish in dict.fromkeys(wishes)
        if len({index[end] for end, _ in wish.terms}) > 1
    ]
    values = at_rest([start[leader] for leader in leaders], springs, monitor)
    # Symmetry puts many values on a half, where two ends of one box could be rounded in opposite directions.
    return {
        number: {
            name: tuple(floor(values[index[_end(script, number, name, slot)]] + 0.43) for slot in range(len(shape)))
            for name, shape in scene.items()
        }
        for number, scene in sketches.items()
    }


def _wishes(script: Script, sketches: dict[int, Scene], widths: Mapping[str, float]) -> Iterator[Wish]:
    for number, scene in sketches.items():
        if script.geometry.kind == "boxes":
            for a, b in script.scenes[number]:
                yield from _pair_of_boxes(script, number, scene, a, b)
        else:
            yield from _in_order(script, number, scene)
    yield from _sizes(script, sketches, widths)
    yield from _calm(script, sketches)


def _ordered(first: tuple[int, End], second: tuple[int, End], spacing: float) -> Wish:
    (low, before), (high, after) = (first, second) if first[0] <= second[0] else (second, first)
    return Wish(_between(before, after), spacing * (low < high), _RULE, low < high)


def _in_order(script: Script, number: int, scene: Scene) -> Iterator[Wish]:
    kind = script.geometry.kind
    for axis in sorted(set(AXES[kind])):
        slots = [slot for slot, x in enumerate(AXES[kind]) if x == axis]
        ends = [(scene[name][slot], _end(script, number, name, slot)) for name in scene for slot in slots]
        ends.sort(key=lambda end: end[0])
        yield from (_ordered(*pair, SPACING[kind]) for pair in pairwise(ends))
        if kind != "bars":  # Landmarks make an even grid, whether or not something passes between them.
            landmarks = [end for end in ends if end[1].scene is None]
            yield from (_ordered(*pair, 2 * SPACING[kind]) for pair in pairwise(landmarks))
        # Without a little pull, whatever the sketch spread out would stay so.
        yield from (Wish(_between(low, high), 0, 0.01) for (_, low), (_, high) in pairwise(ends))


def _pair_of_boxes(script: Script, number: int, scene: Scene, a: str, b: str) -> Iterator[Wish]:
    relation, spacing = script.scenes[number][a, b], SPACING["boxes"]
    both_still = a in script.scenery and b in script.scenery

    def edge(name: str, slot: int) -> tuple[int, End]:
        return scene[name][slot], _end(script, number, name, slot)

    if relation == "disjoint":  # One gap is enough, so only the widest is kept.
        gaps = [(edge(p, x + 1), edge(q, x)) for p, q in ((a, b), (b, a)) for x in (0, 2)]
        compared = [max(gaps, key=lambda gap: gap[1][0] - gap[0][0])]
    else:
        compared = [(edge(a, x + i), edge(b, x + j)) for x, i, j in product((0, 2), (0, 1), (0, 1))]
    for first, second in compared:
        if relation == "meet" and first[1].slot == second[1].slot and (both_still or first[0] == second[0]):
            # It makes no difference whether the ends of a shared wall line up.
            yield Wish(_between(first[1], second[1]), 0, 0.05)
            if first[0] != second[0]:
                yield _ordered(first, second, 0)
            continue
        yield (rule := _ordered(first, second, spacing))
        if rule.pushes:
            yield Wish(rule.terms, _ROOMY, 6 if both_still or relation == "inside" else 3, True)
            if first[1].slot == second[1].slot:  # What sticks out of a box is where the other's label goes.
                if first[1].slot == 2 and (both_still or relation in _NESTED):
                    yield Wish(rule.terms, _ROOMY + 2, 100, True)
                elif first[1].slot < 2 and relation == "overlap" and script.scenery.isdisjoint((a, b)):
                    yield Wish(rule.terms, 2 * _ROOMY, 2, True)
    if relation == "disjoint":
        yield Wish(_between(compared[0][0][1], compared[0][1][1]), 0, 0.01 if both_still else 0.0005)
        if both_still:  # Scenery stands in a row, where nothing speaks against that.
            across = 2 - compared[0][0][1].slot // 2 * 2
            yield from (Wish(_between(edge(a, x)[1], edge(b, x)[1]), 0, 0.1) for x in (across, across + 1))
    elif not both_still:  # A mover keeps to the middle of its room, and of the wall that it passes through.
        for x in (0, 2):
            offset = _between(edge(a, x)[1], edge(b, x)[1]) + _between(edge(a, x + 1)[1], edge(b, x + 1)[1])
            if (scene[a][x] - scene[b][x]) * (scene[a][x + 1] - scene[b][x + 1]) < 0:
                yield Wish(offset, 0, 0.05 if relation == "inside" else 0.02)


def _sizes(script: Script, sketches: dict[int, Scene], widths: Mapping[str, float]) -> Iterator[Wish]:
    kind = script.geometry.kind
    for number, name in product(sketches, script.objects):
        share = 1.0 if name in script.scenery else 1 / len(sketches)
        width, height = _extent(script, number, name, 0), _extent(script, number, name, 2)
        if kind == "bars":
            yield Wish(width, 3 * SPACING[kind], share)
        elif kind == "boxes":
            least = min(_WIDEST, max(widths[name] + 12, _ASPECT * _HEIGHT))
            for extent, length in ((width, least), (height, _HEIGHT)):
                yield Wish(extent, length, _RULE, True)
                yield Wish(extent, length, share * (0.3 if name in script.scenery else 12))
            yield Wish(width + _extent(script, number, name, 2, -_ASPECT), 0, 0.15 * share)
    if kind == "boxes":  # Rooms side by side look like rooms if they are alike.
        number = next(iter(sketches))
        still = {pair: word for pair, word in script.scenes[number].items() if script.scenery >= {*pair}}
        nested = {name for pair, word in still.items() if word in _NESTED for name in pair}
        for ((a, b), word), slot in product(still.items(), (0, 2)):
            if word == "disjoint" and nested.isdisjoint((a, b)):
                yield Wish(_extent(script, number, a, slot) + _extent(script, number, b, slot, -1), 0, 1)


def _lined_up(script: Script, sketches: dict[int, Scene]) -> Iterator[Wish]:
    """Walls that are almost in line look like a mistake."""
    number, scene = next(iter(sketches.items()))
    for ((a, b), relation), slot in product(script.scenes[number].items(), range(4)):
        near = abs(scene[a][slot] - scene[b][slot]) <= SPACING["boxes"]
        if near and {a, b} <= script.scenery and relation in ("disjoint", "meet"):
            yield Wish(_between(End(None, a, slot), End(None, b, slot)), 0, FIRM)


def _calm(script: Script, sketches: dict[int, Scene]) -> Iterator[Wish]:
    """Everything moves little, and least of all in a step that changes none of its relations."""
    for t, u in script.steps:
        if t in sketches and u in sketches:
            changed = [pair for pair, word in script.scenes[t].items() if script.scenes[u][pair] != word]
            for name in script.objects:
                stiffness = 0.05 if any(name in pair for pair in changed) else 5
                for slot in range(len(sketches[t][name]) * (name not in script.scenery)):
                    yield Wish(_between(End(t, name, slot), End(u, name, slot)), 0, stiffness)


def _rigid(script: Script, sketches: dict[int, Scene], exactly: bool) -> Iterator[Wish]:
    """Movers keep their size. Once it is known, it is held to a whole number, which survives rounding."""
    slots = {"bars": (0,), "boxes": (0, 2)}.get(script.geometry.kind, ())
    for name, slot in product((name for name in script.objects if name not in script.scenery), slots):
        if exactly:
            size = round(median(scene[name][slot + 1] - scene[name][slot] for scene in sketches.values()))
            yield from (Wish(_extent(script, number, name, slot), size, 10 * FIRM) for number in sketches)
        else:
            for t, u in pairwise(sketches):
                yield Wish(_extent(script, t, name, slot) + _extent(script, u, name, slot, -1), 0, FIRM)
