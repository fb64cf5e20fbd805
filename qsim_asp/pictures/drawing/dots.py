"""Objects that are points. Several in one place are rings around a dot."""

from collections.abc import Mapping

from .cast import Cast
from .markup import Spot, filled
from .palette import MUTED, TEXT

RADIUS = 5.5


def dot(cast: Cast, name: str, scene: Mapping[str, Spot]) -> str:
    x, y = scene[name]
    turn = [other for other in scene if scene[other] == (x, y)].index(name)
    ink = TEXT if cast.inks[name] == MUTED else cast.inks[name]
    radius = RADIUS + 3 * min(turn, 3)
    return filled("circle", ink, cx=x, cy=y, r=radius, **hollow(turn > 0), data_object=name, data_key=f"shape {name}")


def hollow(wanted: bool) -> dict[str, str | float]:
    """What makes a dot hollow, so that another in the same place shows through."""
    return {"fill_opacity": 0, "stroke": "currentColor", "stroke_width": 2} if wanted else {}
