"""Gives sketches good proportions, in pixels, by least squares.

Every coordinate is an unknown. Penalties of a huge weight keep the order of the coordinates that decide a relation.
Lighter ones ask for room for labels, steady sizes and little movement.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product
from math import floor
from statistics import median

from ...diagnostics.monitor import Monitor
from .geometries import AXES, SPANS, Kind, Scene
from .least_squares import Penalty, largest_violation, minimise
from .problem import End, LayoutProblem, leaders

SPACING: dict[Kind, int] = {"marks": 36, "bars": 18, "points": 30, "boxes": 9}  # Between distinct ends, at least.
_PASSES: dict[Kind, int] = {"marks": 1, "bars": 2, "points": 1, "boxes": 5}  # At most.
_ROOMY = 22  # The preferred distance between the edges of boxes, which is enough for a line of text.
_STRIP, _LINE = 10, 14  # The space around some lines of text, and the height of each.
_HEIGHT, _WIDEST, _ASPECT = 34, 130, 1.25
_NESTED = ("inside", "coveredby", "contains", "covers")
_SIZE = {"inside": "<", "coveredby": "<", "equal": "=", "covers": ">", "contains": ">"}
# Weights. A hard penalty decides a relation, and gives way to no other.
_LABEL, _IDLE, _FIRM, _HARD = 100, 500, 1e3, 1e6
_TOLERANCE = 2  # By how many pixels a scene that is fitted between given ones may miss a penalty of these weights.
_MOST_WORK = 6_000_000  # About the multiplications in one iteration of least_squares.py.


EndPenalty = Penalty[End]
Terms = tuple[tuple[End, float], ...]


def proportioned(problem: LayoutProblem, sketches: dict[int, Scene], monitor: Monitor) -> dict[int, Scene]:
    """Returns the sketches with good proportions, or as they are if that would take too long.

    If the problem has given scenes, it returns none unless the others fit well between them.
    """
    slots, moving = len(AXES[problem.geometry.kind]), len(set(problem.objects) - problem.scenery)
    if slots**3 * (len(sketches) * moving + len(problem.scenery)) * len(problem.objects) ** 2 > _MOST_WORK:
        return {} if problem.given else sketches
    # Each pass shows the next which way round boxes pass one another best, and how large each mover has to be.
    solved: set[EndPenalty] = set()
    for turn in range(_PASSES[problem.geometry.kind]):
        may_line_up = turn > 0 and problem.geometry.kind == "boxes" and not problem.given
        misaligned = list(_lined_up(problem, sketches)) if may_line_up else []
        if not sketches or (turn > 2 and not any(distance for distance, _ in misaligned)):
            break
        penalties = [*_penalties(problem, sketches), *_rigid(problem, sketches, exactly=turn > 0)]
        penalties += _little_movement(problem, sketches, refining=turn > 0)
        penalties += (penalty for _, penalty in misaligned)
        if set(penalties) == solved:
            break
        sketches, solved = _solved(problem, sketches, penalties, monitor), set(penalties)
    return sketches


def _between(low: End, high: End, factor: float = 1.0) -> Terms:
    """Returns the terms for the distance from one coordinate to another, times the factor."""
    return (high, factor), (low, -factor)


def _extent(problem: LayoutProblem, scene: int, name: str, slot: int, factor: float = 1.0) -> Terms:
    """Returns the terms for the width of a shape (slot 0) or its height (slot 2), times the factor."""
    return _between(problem.end(scene, name, slot), problem.end(scene, name, slot + 1), factor)


def _coordinates(problem: LayoutProblem, scenes: Mapping[int, Scene]) -> dict[End, float]:
    return {
        problem.end(number, name, slot): value
        for number, scene in scenes.items()
        for name, shape in scene.items()
        for slot, value in enumerate(shape)
    }


def _solved(
    problem: LayoutProblem, sketches: dict[int, Scene], penalties: list[EndPenalty], monitor: Monitor
) -> dict[int, Scene]:
    """Returns the scenes with the coordinates that minimise the penalties, rounded to whole pixels.

    The given scenes keep their coordinates. If the others then violate a penalty that matters, it returns none.
    """
    start, given = _coordinates(problem, sketches), _coordinates(problem, problem.given)
    # Coordinates that must coincide become one unknown, since no weight is large enough to make them equal.
    ties = ([end for end, _ in each.terms] for each in penalties if each.weight == _HARD and not each.at_least)
    leader = leaders([*([end] for end in start), *ties])
    constants = {leader[end]: value for end, value in given.items()}
    # Scenery occurs in the most penalties, so it goes last, which makes `minimise` fastest.
    of_scenery = {leader[end] for end in start if end.scene is None}
    unknowns = sorted(
        (end for end in dict.fromkeys(leader.values()) if end not in constants), key=of_scenery.__contains__
    )
    index = {end: i for i, end in enumerate(unknowns)}
    by_index = []
    for terms, target, weight, at_least in dict.fromkeys(penalties):
        factors: dict[int, float] = {}
        for end, factor in terms:
            if (first := leader[end]) in constants:
                target -= factor * constants[first]
            else:
                factors[index[first]] = factors.get(index[first], 0.0) + factor
        if left := tuple(term for term in factors.items() if term[1]):
            by_index.append(Penalty(left, target, weight, at_least))
    solution = minimise([start[end] for end in unknowns], by_index, monitor)
    if given and largest_violation(solution, [each for each in by_index if each.weight >= _LABEL]) > _TOLERANCE:
        return {}
    values = constants | dict(zip(unknowns, solution, strict=True))
    # Symmetry puts many values near a half, where two ends of a box could be rounded apart. So we round up at 0.57.
    return {
        number: {
            name: tuple(floor(values[leader[problem.end(number, name, slot)]] + 0.43) for slot in range(len(shape)))
            for name, shape in scene.items()
        }
        for number, scene in sketches.items()
    }


def _penalties(problem: LayoutProblem, sketches: dict[int, Scene]) -> Iterator[EndPenalty]:
    """Yields the penalties for the relations of each scene, and for the sizes of the shapes."""
    for number, scene in sketches.items():
        if problem.geometry.kind == "boxes":
            for (a, b), relation in problem.scenes[number].items():
                if relation == "disjoint":
                    yield from _apart(problem, number, scene, a, b)
                else:
                    yield from (penalty for x in (0, 2) for penalty in _in_contact(problem, number, scene, a, b, x))
        else:
            yield from _in_order(problem, number, scene)
    yield from _sizes(problem, sketches)


def _ordered(first: tuple[int, End], second: tuple[int, End], spacing: float) -> EndPenalty:
    """Returns the hard penalty that keeps two coordinates equal, or else in their order and `spacing` apart.

    Each coordinate comes with its value in the sketch.
    """
    (low, before), (high, after) = (first, second) if first[0] <= second[0] else (second, first)
    return Penalty(_between(before, after), spacing if low < high else 0, _HARD, at_least=low < high)


def _in_order(problem: LayoutProblem, number: int, scene: Scene) -> Iterator[EndPenalty]:
    """Yields the penalties that keep the order of all the coordinates of a scene of marks, bars or points."""
    kind = problem.geometry.kind
    for axis in sorted(set(AXES[kind])):
        slots = [slot for slot, x in enumerate(AXES[kind]) if x == axis]
        ends = [(scene[name][slot], problem.end(number, name, slot)) for name in scene for slot in slots]
        ends.sort(key=lambda end: end[0])
        yield from (_ordered(*pair, SPACING[kind]) for pair in pairwise(ends))
        if kind != "bars":  # The scenery makes an even grid, whether or not something passes between them.
            landmarks = [end for end in ends if end[1].scene is None]
            yield from (_ordered(*pair, 2 * SPACING[kind]) for pair in pairwise(landmarks))
        # Without a little pull, whatever the sketch spread out would stay so.
        yield from (Penalty(_between(low, high), 0, 0.01) for (_, low), (_, high) in pairwise(ends))


def _apart(problem: LayoutProblem, number: int, scene: Scene, a: str, b: str) -> Iterator[EndPenalty]:
    """Yields the penalties for two disjoint boxes. One gap is enough to keep them so, and the widest is taken."""
    both_still = problem.scenery >= {a, b}
    ways = [(p, q, x) for p, q in ((a, b), (b, a)) for x in (0, 2)]
    p, q, x = max(ways, key=lambda way: scene[way[1]][way[2]] - scene[way[0]][way[2] + 1])
    gap = _between(problem.end(number, p, x + 1), problem.end(number, q, x))
    yield Penalty(gap, SPACING["boxes"], _HARD, at_least=True)
    yield Penalty(gap, _ROOMY, 20 if both_still else 3, at_least=True)
    yield Penalty(gap, 0, 0.01 if both_still else 0.0005)
    if both_still:  # Scenery stands in a row, where nothing speaks against that.
        yield from (Penalty(_between(End(None, a, slot), End(None, b, slot)), 0, 0.1) for slot in (2 - x, 3 - x))


def _in_contact(problem: LayoutProblem, number: int, scene: Scene, a: str, b: str, x: int) -> Iterator[EndPenalty]:
    """Yields the penalties for two boxes that are not disjoint, along the axis that begins at slot `x`."""
    relation, both_still = problem.scenes[number][a, b], problem.scenery >= {a, b}
    movers_overlap = relation == "overlap" and problem.scenery.isdisjoint((a, b))
    ours, theirs = ([(scene[name][s], problem.end(number, name, s)) for s in (x, x + 1)] for name in (a, b))
    (a_low, a_high), (b_low, b_high) = scene[a][x : x + 2], scene[b][x : x + 2]
    for first, second in product(ours, theirs):
        slot, alike = first[1].slot, first[1].slot == second[1].slot
        if relation == "meet" and alike and (both_still or first[0] == second[0]):
            # It makes no difference how the ends of a shared wall lie, but a room looks best along its corridor.
            yield Penalty(_between(first[1], second[1]), 0, 0.05)
            if both_still and a_low < b_high and b_low < a_high:
                inwards = -1 if (a_high - a_low < b_high - b_low) == (slot == x) else 1
                yield Penalty(_between(first[1], second[1], inwards), 0, 30, at_least=True)
            continue
        yield (rule := _ordered(first, second, SPACING["boxes"]))
        if not rule.at_least:
            continue
        yield Penalty(rule.terms, _ROOMY, 20 if both_still else 6 if relation == "inside" else 3, at_least=True)
        if alike and slot == 2 and (both_still or movers_overlap or relation in _NESTED):
            # The name of the upper box goes in this strip, with those of the boxes that equal it.
            upper = scene[a if a_low < b_low else b]
            yield Penalty(rule.terms, _STRIP + _LINE * [*scene.values()].count(upper), _LABEL, at_least=True)
        elif alike and slot < 2 and movers_overlap:
            yield Penalty(rule.terms, 2 * _ROOMY, 2, at_least=True)
    if not both_still and (a_low - b_low) * (a_high - b_high) < 0:
        # A mover keeps to the middle of its room, and of the wall that it passes through.
        offset = _between(ours[0][1], theirs[0][1]) + _between(ours[1][1], theirs[1][1])
        yield Penalty(offset, 0, 0.05 if relation == "inside" else 0.02)


def _sizes(problem: LayoutProblem, sketches: dict[int, Scene]) -> Iterator[EndPenalty]:
    """Yields the penalties that give bars a usual length, and boxes a usual shape with room for their labels."""
    kind = problem.geometry.kind
    for number, name in ((number, name) for number, scene in sketches.items() for name in scene):
        share = 1.0 if name in problem.scenery else 1 / len(sketches)
        width, height = _extent(problem, number, name, 0), _extent(problem, number, name, 2)
        if kind == "bars":
            yield Penalty(width, 3 * SPACING[kind], share)
        elif kind == "boxes":
            least = round(min(_WIDEST, max(problem.widths[name] + 12, _ASPECT * _HEIGHT)))
            for extent, length in ((width, least), (height, _HEIGHT)):
                yield Penalty(extent, length, _HARD, at_least=True)
                yield Penalty(extent, length, share * (0.3 if name in problem.scenery | problem.anchored else 12))
            yield Penalty(width + _extent(problem, number, name, 2, -_ASPECT), 0, 0.15 * share)
    if kind == "boxes":  # Rooms side by side look like rooms if they are alike.
        number = next(iter(sketches))
        still = {pair: word for pair, word in problem.scenes[number].items() if problem.scenery >= {*pair}}
        nested = {name for pair, word in still.items() if word in _NESTED for name in pair}
        for ((a, b), word), slot in product(still.items(), (0, 2)):
            if word == "disjoint" and nested.isdisjoint((a, b)):
                yield Penalty(_extent(problem, number, a, slot) + _extent(problem, number, b, slot, -1), 0, 1)


def _lined_up(problem: LayoutProblem, sketches: dict[int, Scene]) -> Iterator[tuple[int, EndPenalty]]:
    """Yields penalties that align walls of the scenery which are almost in line, since that looks like a mistake.

    Each comes with the distance that the two walls have now.
    """
    number, scene = next(iter(sketches.items()))
    for ((a, b), relation), slot in product(problem.scenes[number].items(), range(4)):
        distance = abs(scene[a][slot] - scene[b][slot])
        if distance < SPACING["boxes"] and {a, b} <= problem.scenery and relation in ("disjoint", "meet"):
            yield distance, Penalty(_between(End(None, a, slot), End(None, b, slot)), 0, _HARD)


def _little_movement(problem: LayoutProblem, sketches: dict[int, Scene], refining: bool) -> Iterator[EndPenalty]:
    """Yields penalties on every move. They weigh most in a step that gives the mover no cause to move.

    When `refining` sketches that are to scale already, an end of an anchored mover that hardly moves there stays put.
    """
    # Intervals and points have less freedom than boxes, so a firm penalty would hold them at the cost of their sizes.
    resting = _IDLE if problem.geometry.kind == "boxes" else 5
    for t, u in problem.steps:
        if t in sketches and u in sketches:
            idle = problem.idle(t, u)
            for name in (name for name in problem.present[t] if name in sketches[u] and name not in problem.scenery):
                for slot, (old, new) in enumerate(zip(sketches[t][name], sketches[u][name], strict=True)):
                    weight = resting if name in idle else 0.05
                    if name in problem.anchored and name not in idle:
                        weight = _IDLE if refining and abs(new - old) < SPACING["boxes"] else 2
                    yield Penalty(_between(problem.end(t, name, slot), problem.end(u, name, slot)), 0, weight)


def _resized(problem: LayoutProblem) -> set[str]:
    """Returns the boxes that must change their size, as when one is first inside another and later contains it.

    Penalties on their sizes would squeeze out the room for labels.
    """
    if problem.geometry.kind != "boxes":
        return set()
    pairs = {pair for scene in problem.scenes for pair in scene}
    sizes = {pair: {_SIZE.get(scene.get(pair, "")) for scene in problem.scenes} - {None} for pair in pairs}
    return {name for pair, seen in sizes.items() if len(seen) > 1 for name in pair}


def _rigid(problem: LayoutProblem, sketches: dict[int, Scene], exactly: bool) -> Iterator[EndPenalty]:
    """Yields the penalties that keep each mover's size the same in all scenes.

    With `exactly`, that is its median size in the sketches, as a whole number, which survives rounding.
    """
    exempt = problem.scenery | problem.anchored | _resized(problem)
    for name, slot in product((name for name in problem.objects if name not in exempt), SPANS[problem.geometry.kind]):
        shapes = {number: scene[name] for number, scene in sketches.items() if name in scene}
        if exactly and shapes:
            size = round(median(shape[slot + 1] - shape[slot] for shape in shapes.values()))
            yield from (Penalty(_extent(problem, number, name, slot), size, 10 * _FIRM) for number in shapes)
        else:
            for t, u in pairwise(shapes):
                yield Penalty(_extent(problem, t, name, slot) + _extent(problem, u, name, slot, -1), 0, _FIRM)
