"""Where a label goes: the place, among some, at which it covers the least."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import dist
from typing import NamedTuple

from .markup import Spot, towards

HEIGHT = 14
FORBIDDEN = 1000


class Area(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float

    @property
    def centre(self) -> Spot:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def grown(self, by: float) -> "Area":
        return Area(self.left - by, self.right + by, self.top - by, self.bottom + by)

    def holds(self, other: "Area") -> bool:
        return (
            self.left <= other.left
            and other.right <= self.right
            and self.top <= other.top <= other.bottom <= self.bottom
        )

    def covered(self, other: "Area") -> float:
        """The share of this area that lies in the other."""
        across = min(self.right, other.right) - max(self.left, other.left)
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return across * down / (self.width * self.height) if across > 0 and down > 0 else 0


Obstacle = tuple[Area, float]  # With what it costs to cover it.


def around(spot: Spot, width: float, height: float) -> Area:
    return Area(spot[0] - width / 2, spot[0] + width / 2, spot[1] - height / 2, spot[1] + height / 2)


def hull(areas: Iterable[Area]) -> Area:
    lefts, rights, tops, bottoms = zip(*areas, strict=True)
    return Area(min(lefts), max(rights), min(tops), max(bottoms))


def rim(area: Area, other: Spot) -> Spot:
    """Where the way from the middle of an area to another spot leaves it."""
    x, y = area.centre
    shares = [size / 2 / abs(d) for size, d in ((area.width, other[0] - x), (area.height, other[1] - y)) if d]
    return towards((x, y), other, min(shares, default=0) * dist((x, y), other))


def outline(box: Area, cost: float) -> list[Obstacle]:
    """The upright sides, and then the level ones."""
    left, right, top, bottom = box
    sides = (
        (left, left, top, bottom),
        (right, right, top, bottom),
        (left, right, top, top),
        (left, right, bottom, bottom),
    )
    return [(Area(*side).grown(1.5), cost) for side in sides]


def along(start: Spot, end: Spot, cost: float) -> list[Obstacle]:
    """A line, as a string of small obstacles."""
    count = min(12, int(dist(start, end) / 8) + 1)
    shares = [(i + 0.5) / count for i in range(count)]
    return [
        (around((start[0] + s * (end[0] - start[0]), start[1] + s * (end[1] - start[1])), 4, 4), cost) for s in shares
    ]


def inside(size: Spot, box: Area, home: Spot) -> Iterator[Obstacle]:
    """Places in a box, the cheaper the nearer they are to `home`."""
    spare_x, spare_y = box.width - size[0] - 4, box.height - size[1] - 6
    if spare_x >= 0 and spare_y >= 0:
        for i, j in product(range(-4, 5), repeat=2):
            spot = box.centre[0] + spare_x * i / 8, box.centre[1] + spare_y * j / 8
            yield around(spot, *size), dist(spot, home) / 200


def beside(size: Spot, box: Area, cost: float = 0, rings: int = 3) -> Iterator[Obstacle]:
    """Places around a box. The outer rings are for crowds."""
    (width, height), (x, y) = size, box.centre
    sides = (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)
    for ring, (turn, (i, j)) in product(range(rings), enumerate(sides)):
        gap = 0 if i and j else 3
        spot = x + i * ((box.width + width) / 2 + gap), y + j * ((box.height + height) / 2 + gap + ring * HEIGHT)
        yield around(spot, *size), cost + 6 * ring + turn / 50


def cheapest(places: Iterable[Obstacle], obstacles: Sequence[Obstacle]) -> Area:
    best, least = Area(0, 0, 0, 0), float("inf")
    for place, cost in sorted(places, key=lambda place: place[1]):
        for obstacle, price in obstacles:
            if cost >= least:
                break
            if share := place.covered(obstacle):
                cost += price * (1 + share)
        if cost < least:
            best, least = place, cost
    return best
