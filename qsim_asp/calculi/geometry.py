"""Defines what the built-in relations mean, by computing the relation of real shapes in exact integer arithmetic."""

from collections.abc import Callable

Point = tuple[int, int]  # x grows to the east, and y to the north.
Interval = tuple[int, int]  # start < end
Mover = tuple[int, int, int, int]  # A point, and then its velocity.
Box = tuple[int, int, int, int]  # An interval of x, then one of y.


def sign(x: int) -> int:
    return 1 if x > 0 else -1 if x < 0 else 0


def point(a: int, b: int) -> str:
    return ("less", "equal", "greater")[sign(a - b) + 1]


def cardinal(a: Point, b: Point) -> str:
    return ("S", "", "N")[sign(a[1] - b[1]) + 1] + ("W", "", "E")[sign(a[0] - b[0]) + 1] or "EQ"


def allen(a: Interval, b: Interval) -> str:
    if a[1] <= b[0]:
        return "meets" if a[1] == b[0] else "before"
    if a[0] >= b[1]:
        return "metby" if a[0] == b[1] else "after"
    return {
        (-1, -1): "overlaps", (-1, 0): "finishedby", (-1, 1): "contains",
        (0, -1): "starts",    (0, 0): "equals",      (0, 1): "startedby",
        (1, -1): "during",    (1, 0): "finishes",    (1, 1): "overlappedby",
    }[sign(a[0] - b[0]), sign(a[1] - b[1])]  # fmt: skip


def without_boundaries(relation: str) -> str:
    """Returns the RCC5 relation that an RCC8 relation falls under."""
    return {"meet": "disjoint", "coveredby": "inside", "covers": "contains"}.get(relation, relation)


def flipflop(a: Point, b: Point, c: Point) -> str:
    """Returns where c lies for someone who stands at a and looks at b."""
    if a == b:
        return "triple" if a == c else "double"
    ahead, towards = (b[0] - a[0], b[1] - a[1]), (c[0] - a[0], c[1] - a[1])
    if turn := ahead[0] * towards[1] - ahead[1] * towards[0]:
        return "left" if turn > 0 else "right"
    along, length = ahead[0] * towards[0] + ahead[1] * towards[1], ahead[0] ** 2 + ahead[1] ** 2
    return ("back", "start", "between", "end", "front")[sign(along) + sign(along - length) + 2]


def boxes(a: Box, b: Box) -> str:
    """Returns the RCC8 relation of two rectangles whose sides follow the axes."""
    if a[1] < b[0] or b[1] < a[0]:  # Most pairs in a recording.
        return "disjoint"
    axes = {allen(a[:2], b[:2]), allen(a[2:], b[2:])}
    if axes & {"before", "after"}:
        return "disjoint"
    if axes & {"meets", "metby"}:
        return "meet"
    if axes == {"equals"}:
        return "equal"
    if axes <= {"during", "starts", "finishes", "equals"}:
        return "inside" if axes == {"during"} else "coveredby"
    if axes <= {"contains", "startedby", "finishedby", "equals"}:
        return "contains" if axes == {"contains"} else "covers"
    return "overlap"


_TRAJECTORIES = {
    (-1, -1): "converge",    (-1, 0): "approaches", (-1, 1): "chases",
    (0, -1): "approachedby", (0, 0): "steady",      (0, 1): "leftby",
    (1, -1): "flees",        (1, 0): "leaves",      (1, 1): "diverge",
}  # fmt: skip


def qtc(a: Mover, b: Mover) -> str:
    """Returns the relation that says of each point whether it moves towards the other's place or away from it."""
    east, north = b[0] - a[0], b[1] - a[1]
    return _TRAJECTORIES[-sign(a[2] * east + a[3] * north), sign(b[2] * east + b[3] * north)]


# For each built-in table, the relation of some shapes. Regions are boxes here, and a point on a line is `(x,)`.
OF_SHAPES: dict[str, Callable[..., str]] = {
    "rcc8": boxes,
    "rcc5": lambda a, b: without_boundaries(boxes(a, b)),
    "allen": allen,
    "point": lambda a, b: point(*a, *b),
    "cardinal": cardinal,
    "flipflop": flipflop,
}
