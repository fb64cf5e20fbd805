"""What trackers write: the usual headings, and the well-known formats with the evidence for each."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..diagnostics.errors import ScenarioError
from .settings import ROLES, option
from .tables import Row, Table
from .values import is_missing, is_number, is_whole, number

Coordinates = tuple[str, ...]  # The roles of the columns that hold the coordinates.
SIZED: Coordinates = ("left", "top", "width", "height")
CORNERS: Coordinates = ("xmin", "ymin", "xmax", "ymax")
POINT: Coordinates = ("x", "y")
CENTRED: Coordinates = ("x", "y", "width", "height")

# These headings name the frame only where no other does.
DATE_HEADINGS = ("timestamp", "datetime", "date", "year")
_OTHER_HEADINGS = {
    **dict.fromkeys(("time", "stage", "frameid"), "frame"),
    **dict.fromkeys(("object", "trackid", "objectid"), "id"),
    **{f"bb{role}": role for role in SIZED},
}


@dataclass(frozen=True)
class Format:
    """A well-known order of columns. `y_grows` is up or down, or empty if that depends on the columns."""

    title: str
    y_grows: str
    columns: Mapping[str, int]
    untracked: str | None = None  # What a row with the id -1 is.


TABLE = Format("a table", "", {})
DEEPLABCUT = Format("DeepLabCut's table", "down", {"frame": 0, "id": 1, "x": 2, "y": 3})
OBSMAT = Format("ETH's obsmat", "up", {"frame": 0, "id": 1, "x": 2, "y": 4})
FORMATS = {
    "mot": Format(
        "MOTChallenge",
        "down",
        {"frame": 0, "id": 1, "left": 2, "top": 3, "width": 4, "height": 5, "confidence": 6},
        "the id -1, which marks a box without a track",
    ),
    "kitti": Format(
        "KITTI", "down", {"frame": 0, "id": 1, "class": 2, "xmin": 6, "ymin": 7, "xmax": 8, "ymax": 9}, "DontCare"
    ),
    "eth": Format("ETH", "up", {"frame": 0, "id": 1, "x": 2, "y": 3}),
    "table": TABLE,
}


def word_of(heading: str) -> str:
    """Returns a heading in lower case, without its unit, spaces and dashes."""
    return re.sub(r"[\s_\-#]|\(.*\)|\[.*\]", "", heading.casefold())


def role_of(heading: str) -> str | None:
    """Returns what a column with this heading holds, such as `frame` or `xmin`, or None if that is not known."""
    word = word_of(heading)
    return word if word in ROLES else _OTHER_HEADINGS.get(word)


def may_hold_ids(heading: str) -> bool:
    """Returns whether the heading is one that some tool gives to the identity of an object."""
    return role_of(heading) == "id" or bool(re.search("track|traj|particle|individual|identi|id$", word_of(heading)))


def words_in(cells: list[str]) -> list[int]:
    """Returns the indices of the cells that hold something other than a number."""
    return [index for index, cell in enumerate(cells) if not (is_number(cell) or is_missing(cell))]


def cells_of(column: int, rows: list[list[str]]) -> list[str]:
    return [cells[column] for cells in rows if column < len(cells)]


def guessed_format(table: Table, sample: list[list[str]]) -> Format:
    """Returns the well-known format that rows without a header fit, by the number and the contents of their columns."""
    full = [row for row in sample if len(row) == len(sample[0]) and not any(map(is_missing, row[:4]))]
    cells = min(full or sample, key=lambda row: len(words_in(row)))  # One faulty cell must not hide the format.
    while not cells[-1]:
        cells = cells[:-1]
    _refuse_yolo(table, sample)
    words = words_in(cells)
    name = None
    if words == [2] and len(cells) in (17, 18):
        name = "kitti"
    elif not words and (len(cells) == 4 or is_obsmat(sample)):
        name = "eth"
    elif not words and len(cells) in (7, 9, 10):
        name = "mot"
    hint = "name them by their numbers, as in --columns frame=1,id=2,x=3,y=4"
    if name is None:
        if not words and len(cells) >= len(("frame", "id", *SIZED)):
            hint += "; or, if they begin with frame, id, left, top, width, height, write --layout mot"
        message = f"{len(cells)} columns without a header could be laid out in several ways"
        raise ScenarioError(message, table.place(), hint)
    if fractions := [cell for cell in cells_of(1, sample) if is_number(cell) and not is_whole(cell)]:
        message = f"the columns have no header, and are not {FORMATS[name].title}'s: {fractions[0]} is no id"
        raise ScenarioError(message, table.place(), hint)
    if name == "mot" and _may_be_corners(sample):
        corners = option("columns", {role: at for at, role in enumerate(("frame", "id", *CORNERS), 1)})
        table.note(
            "columns 5 and 6 are read as a size, but always exceed columns 3 and 4, as a second corner would",
            hint=f"for two corners, write {corners} --north down; for a size, --layout mot",
            severity="warning",
        )
    return FORMATS[name]


def is_obsmat(sample: list[list[str]]) -> bool:
    """Returns whether the rows are ETH's own `frame id x z y vx vz vy`, in which z and vz are always 0."""
    full = [cells for cells in sample if len(list(filter(None, cells))) == 8]
    heights = [cell for cell in (*cells_of(3, full), *cells_of(6, full)) if not is_missing(cell)]
    return bool(heights) and all(is_number(cell) and number(cell) == 0 for cell in heights)


def _numbers_in(sample: list[list[str]], start: int) -> list[list[float]]:
    """Returns the four numbers from a column on, for each row that has them."""
    fours = (cells[start : start + 4] for cells in sample)
    return [[float(number(cell)) for cell in four] for four in fours if len(four) == 4 and all(map(is_number, four))]


def _may_be_corners(sample: list[list[str]]) -> bool:
    boxes = _numbers_in(sample, 2)
    return len(boxes) > 1 and all(0 < left < third and 0 < top < fourth for left, top, third, fourth in boxes)


def _refuse_yolo(table: Table, sample: list[list[str]]) -> None:
    """Raises an error for YOLO's `class x y width height [confidence] [id]`, which has a file for each image."""
    width, boxes = len(sample[0]), _numbers_in(sample, 1)
    is_scaled = len(boxes) == len(sample) and all(0 <= value <= 1 for box in boxes for value in box)
    if not (5 <= width <= 7 and is_scaled and not all(map(is_whole, cells_of(1, sample)))):
        return
    hint = "run a tracker, which gives each box an id"
    if width > 5 and all(map(is_whole, cells_of(width - 1, sample))):
        columns = {"frame": 1, "id": width + 1, "class": 2, "x": 3, "y": 4, "width": 5, "height": 6}
        hint = "join the files of all images, with the frame's number in front of each row, and write "
        hint += f"{option('columns', columns)} --north down"
    raise ScenarioError("these rows have no frames: they look like YOLO's labels of one image", table.place(), hint)


def is_deeplabcut(cells: list[str]) -> bool:
    """Returns whether the row is the first of DeepLabCut's header."""
    return len(cells) > 2 and cells[0] == "scorer" and "id" not in map(role_of, cells)


def unpivot_deeplabcut(table: Table) -> bool:
    """Gives each body part of DeepLabCut's table a row `frame, id, x, y`. Returns False if it is no such table.

    Its header has the rows scorer, perhaps individuals, bodyparts and coords. Each later row is one frame.
    """
    kinds = [cells[0] for _, cells in table.peek(3)]
    if "coords" not in kinds[1:]:
        return False
    *names, coordinates = (next(table.rest)[1] for _ in range(kinds.index("coords") + 1))
    parts = {
        at: "_".join(cells_of(at, names)) for at in range(len(coordinates)) if coordinates[at : at + 2] == list(POINT)
    }

    def unpivoted(rows: Iterator[Row]) -> Iterator[Row]:
        for line, cells in rows:
            cells += [""] * (len(coordinates) - len(cells))
            yield from ((line, [cells[0], name, cells[at], cells[at + 1]]) for at, name in parts.items())

    table.rest = unpivoted(table.rest)
    return True
