"""Places labels: of some candidate areas, a label takes the one that costs least, with a price for what it covers."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import product
from math import dist

from .areas import Area, around
from .figure import Figure
from .markup import Spot, label

HEIGHT = 14
FORBIDDEN = 1000


Obstacle = tuple[Area, float]  # An area, and the cost of covering it. A candidate has this form too.


def names(figure: Figure, areas: Mapping[str, Area], still: Collection[str]) -> str:
    """Returns the name of each object in its area. It is bold unless the object is `still`."""
    return "".join(
        label(name, area.centre, figure.colours[name], bold=name not in still, key=f"label {name}")
        for name, area in areas.items()
    )


def outline(box: Area, cost: float) -> list[Obstacle]:
    """Returns the four sides of a box as obstacles: the two vertical ones, and then the two horizontal ones."""
    left, right, top, bottom = box
    sides = (
        (left, left, top, bottom),
        (right, right, top, bottom),
        (left, right, top, top),
        (left, right, bottom, bottom),
    )
    return [(Area(*side).grown(1.5), cost) for side in sides]


def along(start: Spot, end: Spot, cost: float) -> list[Obstacle]:
    """Returns a row of small obstacles that stands for a line."""
    count = min(12, int(dist(start, end) / 8) + 1)
    shares = [(i + 0.5) / count for i in range(count)]
    return [
        (around((start[0] + s * (end[0] - start[0]), start[1] + s * (end[1] - start[1])), 4, 4), cost) for s in shares
    ]


def inside(size: Spot, box: Area, home: Spot) -> Iterator[Obstacle]:
    """Yields candidate areas of this size within a box. Each costs less the nearer it is to `home`."""
    spare_x, spare_y = box.width - size[0] - 4, box.height - size[1] - 6
    if spare_x >= 0 and spare_y >= 0:
        for i, j in product(range(-4, 5), repeat=2):
            spot = box.centre[0] + spare_x * i / 8, box.centre[1] + spare_y * j / 8
            yield around(spot, *size), dist(spot, home) / 200


def beside(size: Spot, box: Area, cost: float = 0, rings: int = 3) -> Iterator[Obstacle]:
    """Yields candidate areas of this size around a box, in rings. The outer rings cost more, and serve in crowds."""
    (width, height), (x, y) = size, box.centre
    sides = (0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)
    for ring, (turn, (i, j)) in product(range(rings), enumerate(sides)):
        gap = 0 if i and j else 3
        spot = x + i * ((box.width + width) / 2 + gap), y + j * ((box.height + height) / 2 + gap + ring * HEIGHT)
        yield around(spot, *size), cost + 6 * ring + turn / 50


def cheapest(places: Iterable[Obstacle], obstacles: Sequence[Obstacle]) -> Area:
    """Returns the candidate area for which its own cost plus the prices of the obstacles that it covers is least."""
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
