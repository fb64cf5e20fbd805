"""Lays out one array through a whole simulation. It returns only shapes whose relations it has verified."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ...diagnostics.monitor import Monitor
from ...language.entries import Array
from ...language.signature import Signature
from ...semantics.simulation import Simulation
from .boxes import sketch_by_search, sketch_together
from .geometries import Geometry, Scene, geometry_of
from .ordering import aligned, best_orientation, sketch_by_counting
from .problem import LayoutProblem, layout_problem
from .proportions import SPACING, proportioned
from .ternary import points_on_a_grid

_MOST_REMEMBERED = 40


@dataclass(frozen=True)
class Layout:
    """The shapes of an array's objects at each stage. A stage for which none were found has None."""

    geometry: Geometry | None
    scenes: tuple[Scene | None, ...]  # One for each stage.
    reason: str = ""  # Why some stage has none.


class EarlierLayouts:
    """Remembers the latest layouts of boxes, so that a similar simulation can keep the shapes of the stages it shares.

    That saves most of the work, and the reader of several simulations sees the same scenery in each. With
    `keeps_arrangement`, shapes that cannot be kept at least stay in their order. That suits a run that grows.
    """

    def __init__(self, keeps_arrangement: bool = False) -> None:
        self._keeps_arrangement = keeps_arrangement
        self._layouts: deque[tuple[LayoutProblem, dict[int, Scene]]] = deque(maxlen=_MOST_REMEMBERED)

    def add(self, problem: LayoutProblem, scenes: dict[int, Scene]) -> None:
        if len(scenes) == len(problem.scenes):
            self._layouts.appendleft((problem, scenes))

    def reusable(self, problem: LayoutProblem) -> dict[int, Scene]:
        """Returns shapes for as many of the problem's scenes as one earlier layout has."""
        layouts = self._layouts.copy()  # Another thread may add one meanwhile.
        return max((_shared(problem, *layout) for layout in layouts), key=len, default={})

    def arrangement(self, problem: LayoutProblem) -> dict[int, Scene]:
        """Returns the latest shapes of the last scene that an earlier layout has too, or else those of the scenery."""
        for other, shapes in self._layouts.copy() if self._keeps_arrangement else ():
            if problem.geometry == other.geometry:
                for number, key in reversed(list(enumerate(problem.keys))):
                    if key in other.keys:
                        return {number: shapes[other.keys.index(key)]}
                if len(still := problem.scenery & other.scenery) > 1:
                    return {0: {name: shape for name, shape in shapes[0].items() if name in still}}
        return {}


def _shared(problem: LayoutProblem, other: LayoutProblem, shapes: dict[int, Scene]) -> dict[int, Scene]:
    """Returns the other problem's shapes for the scenes that both have, except where a new step links two of them."""
    if (problem.geometry, problem.objects, problem.scenery) != (other.geometry, other.objects, other.scenery):
        return {}
    theirs = {key: number for number, key in enumerate(other.keys)}
    same = {number: theirs[key] for number, key in enumerate(problem.keys) if key in theirs}
    for t, u in problem.steps:
        if t in same and u in same and {(same[t], same[u]), (same[u], same[t])}.isdisjoint(other.steps):
            del same[u]
    return {number: shapes[twin] for number, twin in same.items()}


def lay_out(
    simulation: Simulation,
    array: Array,
    scenery: frozenset[str],
    widths: Mapping[str, float],
    monitor: Monitor,
    earlier: EarlierLayouts | None = None,
) -> Layout:
    """Returns the shapes of the array's objects at each stage.

    The `scenery` stays in place, if any layout allows that, and so does a mover in the steps in which it is held.
    `widths` says how much room each object's label takes.
    """
    geometry = geometry_of(array.calculus)
    if geometry is None:
        return Layout(None, (None,) * len(simulation.stages), f"no shapes are known for {array.calculus.name}")
    problem, numbers = layout_problem(simulation, array, geometry, scenery, widths)
    if not problem.objects:
        return Layout(geometry, ({},) * len(numbers))
    if array.calculus.arity == 3:
        found = _verified(problem, points_on_a_grid(problem, monitor))
    elif earlier and geometry.kind == "boxes":
        found = _like_earlier(problem, earlier, monitor) or _afresh(problem, monitor)
        earlier.add(problem, found)
    else:
        found = _afresh(problem, monitor)
    is_whole = len(found) == len(problem.scenes)
    reason = "" if is_whole else f"a bounded search found no {geometry.kind} with these relations"
    return Layout(geometry, tuple(map(found.get, numbers)), reason)


def plane_of(signature: Signature) -> tuple[Array, Array] | None:
    """Returns the arrays X and Y if they are intervals over the same objects, and so the two sides of boxes."""
    match signature.owners.get("X"), signature.owners.get("Y"):
        case Array() as x, Array() as y if x.objects == y.objects:
            geometries = geometry_of(x.calculus), geometry_of(y.calculus)
            if all(geometry and geometry.kind == "bars" for geometry in geometries):
                return x, y
    return None


def boxes_in_the_plane(across: Layout, up: Layout) -> list[Scene]:
    """Combines two layouts of intervals into boxes for each stage, with y growing downwards.

    Returns an empty list unless both layouts have shapes for every stage.
    """
    boxes: list[Scene] = []
    for xs, ys in zip(across.scenes, up.scenes, strict=True):
        if xs is None or ys is None:
            return []
        boxes.append({name: (*xs[name], -ys[name][1], -ys[name][0]) for name in xs})
    return boxes if any(boxes) else []


def _verified(problem: LayoutProblem, scenes: dict[int, Scene]) -> dict[int, Scene]:
    """Returns those of the scenes whose shapes have the required relations."""
    return {number: scene for number, scene in scenes.items() if problem.geometry.shows(scene, problem.scenes[number])}


def _afresh(problem: LayoutProblem, monitor: Monitor) -> dict[int, Scene]:
    """Returns as many scenes of a binary calculus as possible, with the holds if some layout allows them."""
    if problem.holds and (held := _holding(problem, monitor)):
        return held
    problem = replace(problem, places={})
    if problem.geometry.kind != "boxes":
        return _to_scale(problem, sketch_by_counting(problem), monitor)
    sketches, scenery = sketch_by_search(problem, monitor)
    return _to_scale(replace(problem, scenery=scenery), sketches, monitor)


def _like_earlier(problem: LayoutProblem, earlier: EarlierLayouts, monitor: Monitor) -> dict[int, Scene]:
    """Returns all the scenes of boxes, with earlier shapes or else in an earlier arrangement; or none."""
    found = {} if problem.holds else _completed(problem, earlier.reusable(problem), monitor)
    if not found and (given := earlier.arrangement(problem)):
        sketches = sketch_together(replace(problem, given=given), monitor)
        found = _to_scale(problem, sketches, monitor, may_turn=False)
    return found if len(found) == len(problem.scenes) else {}


def _holding(problem: LayoutProblem, monitor: Monitor) -> dict[int, Scene]:
    """Returns all the scenes, with each held mover exactly in its place, or none if no such shapes are found.

    The holds in the step back of a loop may contradict the others, so a second try is without them.
    """
    forwards = problem.holding([hold for hold in problem.holds if hold.after > hold.before])
    for attempt in [problem] if forwards.places == problem.places else [problem, forwards]:
        is_searched = problem.geometry.kind == "boxes"
        sketches = sketch_together(attempt, monitor) if is_searched else sketch_by_counting(attempt)
        if len(found := _to_scale(attempt, sketches, monitor)) == len(problem.scenes):
            return found
    return {}


def _to_scale(
    problem: LayoutProblem, sketches: dict[int, Scene], monitor: Monitor, may_turn: bool = True
) -> dict[int, Scene]:
    """Returns the true ones among the sketches, with good proportions. If that fails, they are just aligned."""
    kind = problem.geometry.kind
    unit = SPACING[kind] * (2 if kind == "boxes" else 1)
    plain = _verified(problem, aligned(problem, _verified(problem, sketches), unit))
    if not any(plain.values()):
        return {}
    if kind == "boxes" and may_turn:
        plain = best_orientation(problem, plain)
    refined = _verified(problem, proportioned(problem, plain, monitor))
    return refined if len(refined) == len(plain) else plain


def _completed(problem: LayoutProblem, given: dict[int, Scene], monitor: Monitor) -> dict[int, Scene]:
    """Returns the given scenes of boxes together with new ones that fit them.

    It returns none if most scenes are missing, or if the new ones have no room among the given shapes.
    """
    missing = set(range(len(problem.scenes))) - given.keys()
    if not missing or len(missing) > len(given):
        return {} if missing else given
    beside = {number for step in problem.steps if not missing.isdisjoint(step) for number in step} - missing
    problem = replace(problem, given={number: given[number] for number in sorted(beside)})
    sketches = sketch_together(problem, monitor, sorted(missing | beside))
    sketches = aligned(problem, sketches, 2 * SPACING["boxes"])
    found = given | _verified(problem, proportioned(problem, sketches, monitor) if sketches else {})
    return found if len(found) == len(problem.scenes) else {}
