"""Recognises polygons, which are not read. Their bounding boxes would have other relations than they have."""

import re

from ..diagnostics.errors import ScenarioError
from .tables import POLYGONS_HINT, Table

# As well-known text (WKT), or as a geometry of GeoJSON.
_POLYGON = re.compile(r"""polygon *(z|m|zm)? *\(|["'](multi)?polygon["']""", re.IGNORECASE)
_SAMPLE_ROWS = 20


def line_of_a_polygon(table: Table) -> int | None:
    """Returns the line of the first polygon among the next rows of the table, or None."""
    return next((line for line, cells in table.peek(_SAMPLE_ROWS) if any(map(_POLYGON.search, cells))), None)


def refuse_polygons(table: Table) -> None:
    if line := line_of_a_polygon(table):
        raise ScenarioError("polygons are not read", table.place(line), POLYGONS_HINT)
