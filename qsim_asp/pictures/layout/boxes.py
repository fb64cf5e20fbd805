"""Orders the edges of boxes so that they stand in given RCC8 relations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path

from clingo import Model, Symbol

from ...diagnostics.monitor import Monitor
from ...solver.adapter.engine import Engine
from .geometries import Scene
from .problem import LayoutProblem

# The effort for each solver call. It counts conflicts, not seconds, so that every run draws the same picture.
_TO_FIND, _TO_PERFECT, _TO_IMPROVE = 20_000, 3_000, 3_000
_MOST_RULES = 1_500_000  # The ground rules of one program. clingo grounds that many in a few seconds.
_CONVERSE = {"covers": "coveredby", "contains": "inside"}
_SIDES = ("low", "high")
_SLOTS = tuple(product("xy", _SIDES))  # The axis and the side of each coordinate of a box.


def _ground_size(objects: int, scenery: int, scenes: int) -> int:
    """Returns about how many ground rules keep the order transitive. They outnumber all others."""
    return 16 * (scenery**3 + scenes * (objects**3 - scenery**3))


def sketch_by_search(problem: LayoutProblem, monitor: Monitor) -> tuple[dict[int, Scene], frozenset[str]]:
    """Returns sketches of boxes for as many scenes as possible, and the scenery that keeps its place in them.

    It first tries all scenes together, then those that can be arranged alone, and at last lets the scenery move.
    """
    everything = range(len(problem.scenes))
    if together := sketch_together(problem, monitor):
        return together, problem.scenery
    affordable = 4 * _MOST_RULES // _ground_size(len(problem.objects), 0, 1)
    alone: dict[int, Scene] = {}
    for number in everything[:affordable]:
        alone |= sketch_together(problem, monitor, [number])
    if 0 < len(alone) < len(everything) and (together := sketch_together(problem, monitor, list(alone))):
        return together, problem.scenery
    return sketch_together(replace(problem, scenery=frozenset()), monitor, list(alone)) or alone, frozenset()


def sketch_together(problem: LayoutProblem, monitor: Monitor, numbers: Sequence[int] | None = None) -> dict[int, Scene]:
    """Returns sketches of boxes for these scenes, or for all, from one call of clingo.

    It returns none if no order was found, or if the program is too large. A coordinate counts the edges that lie before
    it. Boxes that several scenes share have the same order in all of them, and those of a given scene keep theirs.
    """
    numbers = range(len(problem.scenes)) if numbers is None else numbers
    if not numbers or _ground_size(len(problem.objects), len(problem.scenery), len(numbers)) > _MOST_RULES:
        return {}
    index, count = {name: i for i, name in enumerate(problem.objects)}, len(problem.objects)

    def box(number: int, name: str) -> int:
        first = problem.end(number, name, 0).scene
        return index[name] if first is None else (first + 1) * count + index[name]

    boxes = {number: {name: box(number, name) for name in problem.present[number]} for number in numbers}
    engine = Engine(monitor, ["--warn=none"], monitor.log)
    engine.add_facts("".join(_facts(problem, boxes, index)))
    for name in ("boxes", "flaws"):
        engine.add_file(f"{name}.lp", Path(__file__).with_name(f"{name}.lp").read_text("utf-8"))
    engine.ground([("base", [])])
    if (order := _least_flawed(engine)) is None:
        return {}
    upto = set(map(str, order))

    def rank(scene: dict[str, int], axis: str, box: int, side: str) -> int:
        others = (edge for edge in product(scene.values(), _SIDES) if edge != (box, side))
        return sum(1 for other, end in others if f"upto({axis},({box},{side}),({other},{end}))" not in upto)

    return {
        number: {name: tuple(rank(scene, x, box, side) for x, side in _SLOTS) for name, box in scene.items()}
        for number, scene in boxes.items()
    }


def _facts(problem: LayoutProblem, boxes: dict[int, dict[str, int]], index: dict[str, int]) -> Iterator[str]:
    yield from (f"scenery({a})." for name, a in index.items() if name in problem.scenery)
    yield from (f"step({t},{u})." for t, u in problem.steps if t in boxes and u in boxes)
    for t, scene in boxes.items():
        yield from (f"box({t},{index[name]},{box})." for name, box in scene.items())
        # The relations of RCC5 bear the names of the RCC8 relations in which boundaries do not touch.
        for (a, b), relation in problem.scenes[t].items():
            first, second = (b, a) if relation in _CONVERSE else (a, b)
            yield f"pair({scene[first]},{scene[second]},{_CONVERSE.get(relation, relation)})."
    for t, shapes in problem.given.items():
        for name, shape in shapes.items():
            yield from (f"at({x},({boxes[t][name]},{side}),{n})." for (x, side), n in zip(_SLOTS, shape, strict=True))


def _least_flawed(engine: Engine) -> Sequence[Symbol] | None:
    """Returns the order with the fewest flaws that a bounded search finds, or None if it finds no order.

    It first looks for any order. Core-guided optimisation then finds the best one at once where few flaws are forced.
    Where many are, branch and bound improves what it can.
    """
    found: list[tuple[list[int], Sequence[Symbol]]] = []

    def keep(model: Model) -> None:
        found.append((model.cost, model.symbols(shown=True)))

    def settled(effort: int, mode: str, strategy: str = "bb", heuristic: str = "Vsids") -> bool:
        """Makes one solver call with at most `effort` conflicts, and returns whether its search was complete."""
        models = "0" if mode == "opt" else "1"
        with engine.configured(
            solve_opt_mode=mode, solve_models=models, solver_opt_strategy=strategy, solver_heuristic=heuristic
        ):
            (result,) = engine.attempts(on_model=keep, effort=effort)
        return result.exhausted

    settled(_TO_FIND, f"enum,{2**30}")  # Without a bound, clingo would not say what the order costs.
    if found and found[0][0] and not settled(_TO_PERFECT, "opt", "usc,oll,stratify"):
        settled(_TO_IMPROVE, "opt", heuristic="Domain")
    return min(found, key=lambda model: model[0])[1] if found else None
