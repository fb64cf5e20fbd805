"""Finds sketches: shapes whose coordinates are in an order that gives the right relations, but are not yet to scale."""

from collections import Counter, defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, product

from ...calculi.geometry import sign
from .geometries import AXES, Geometry, Scene, Shape
from .problem import End, LayoutProblem, leaders


def sketch_by_counting(problem: LayoutProblem) -> dict[int, Scene]:
    """Returns the sketches of scenes of marks, bars or compass points.

    These need no search: their relations say which ends lie before which, and a coordinate counts the ends before it.
    """
    axes, sketches = AXES[problem.geometry.kind], dict[int, Scene]()
    for number, relations in enumerate(problem.scenes):
        ranks: Counter[tuple[str, int]] = Counter()
        for (a, b), word in relations.items():
            for i, j, order in _comparisons(problem.geometry)[word]:
                if order > 0:
                    ranks[a, i] += 1
                elif order < 0:
                    ranks[b, j] += 1
        sketches[number] = {
            a: tuple(ranks[a, i] + axes[:i].count(axis) for i, axis in enumerate(axes)) for a in problem.present[number]
        }
    return sketches


@cache
def _comparisons(geometry: Geometry) -> dict[str, list[tuple[int, int, int]]]:
    """Returns how the coordinates of two shapes compare, for each relation.

    A triple (i, j, sign) compares coordinate i of the first shape with coordinate j of the second.
    """
    axes = AXES[geometry.kind]
    shapes = list(combinations(range(4), 2) if geometry.kind == "bars" else product(range(2), repeat=len(axes)))
    slots = [(i, j) for i, j in product(range(len(axes)), repeat=2) if axes[i] == axes[j]]
    return {
        geometry.relation(a, b): [(i, j, sign(a[i] - b[j])) for i, j in slots] for a, b in product(shapes, repeat=2)
    }


def best_orientation(problem: LayoutProblem, sketches: dict[int, Scene]) -> dict[int, Scene]:
    """Returns the sketches of boxes in the most readable of the eight ways to turn and mirror them."""

    def turned(across: int, mirror: int, flip: int) -> dict[int, Scene]:
        def turn(box: Shape) -> Shape:
            xs, ys = box[across : across + 2], box[2 - across : 4 - across]
            return (*sorted(mirror * x for x in xs), *sorted(flip * y for y in ys))

        return {number: {name: turn(box) for name, box in scene.items()} for number, scene in sketches.items()}

    def awkwardness(layout: dict[int, Scene]) -> tuple[int, int, bool]:
        first = next(filter(None, layout.values()))
        still = [box for name, box in first.items() if name in problem.scenery]
        spread = still if len(still) > 1 else [box for scene in layout.values() for box in scene.values()]
        across, down = (len({end for box in spread for end in box[x : x + 2]}) for x in (0, 2))
        tallness = down - across
        stacked = sum(1 for a, b in combinations(still, 2) if a[3] <= b[2] or b[3] <= a[2])
        side_by_side = sum(1 for a, b in combinations(still, 2) if a[1] <= b[0] or b[1] <= a[0])
        stacking = stacked - side_by_side
        # Labels go at the top of a room, and people read from left to right.
        movers = [box for scene in layout.values() for box in scene.values() if box not in still]
        at_the_top = sum(1 for box in movers for room in still if box[2] == room[2])
        order = still if len(still) > 1 else sorted(first.values(), key=still.__contains__)
        return stacking or tallness, at_the_top, order[0][0] > order[-1][0]

    return min((turned(*way) for way in product((0, 2), (1, -1), (1, -1))), key=awkwardness)


def aligned(problem: LayoutProblem, sketches: dict[int, Scene], unit: int) -> dict[int, Scene]:
    """Returns the sketches with new coordinates in the same order, or none if their orders contradict one another.

    A shape that several scenes share is then in the same place in all of them, and distinct ends are at least a `unit`
    apart. Each coordinate is the length of the longest chain of ends that lie before it.
    """
    axes = AXES[problem.geometry.kind]
    rows: list[list[list[End]]] = []  # For each scene and axis, its ends in their order, in groups of equal ones.
    for (number, scene), axis in product(sketches.items(), sorted(set(axes))):
        at: dict[int, list[End]] = defaultdict(list)
        for name, slot in product(scene, range(len(axes))):
            if axes[slot] == axis:
                at[scene[name][slot]].append(problem.end(number, name, slot))
        rows.append([at[rank] for rank in sorted(at)])
    leader = leaders(group for row in rows for group in row)
    before: dict[End, list[End]] = {end: [] for end in leader.values()}
    for low, high in (pair for row in rows for pair in pairwise(row)):
        before[leader[high[0]]].append(leader[low[0]])
    place: dict[End, int] = {}
    try:
        for end in TopologicalSorter(before).static_order():
            place[end] = unit + max((place[other] for other in before[end]), default=0)
    except CycleError:
        return {}
    return {
        number: {
            name: tuple(place[leader[problem.end(number, name, slot)]] for slot in range(len(axes))) for name in scene
        }
        for number, scene in sketches.items()
    }
