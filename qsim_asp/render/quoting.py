"""Values as JSON, CSV and dot."""

import json
from collections.abc import Iterable, Mapping

from ..sources.errors import printable

NO_VALUE = "-"  # Outside JSON. No value can have this name.


def to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def json_document(version: int = 1, /, **fields: object) -> str:
    return "{\n" + json_fields({"format": version, **fields}) + "\n}\n"


def json_fields(fields: Mapping[str, object]) -> str:
    """One field per line, and one line per item of a list. An empty `reason` is left out."""
    lines = []
    for key, value in fields.items():
        if isinstance(value, list) and value and not isinstance(value[0], int):
            lines.append(f'  "{key}": [\n    ' + ",\n    ".join(map(to_json, value)) + "\n  ]")
        elif value or key != "reason":
            lines.append(f'  "{key}": {to_json(value)}')
    return ",\n".join(lines)


def csv_row(cells: Iterable[str | None]) -> str:
    """Quotes as RFC 4180 does. None is written as NO_VALUE."""
    safe = (NO_VALUE if cell is None else _disarmed(printable(cell)) for cell in cells)
    return ",".join('"' + cell.replace('"', '""') + '"' if any(c in cell for c in ',";') else cell for cell in safe)


def _disarmed(cell: str) -> str:
    """An apostrophe goes before any cell that a spreadsheet would take for a formula."""
    return f"'{cell}" if cell.lstrip()[:1] in tuple("=+-@") else cell


def dot_string(*lines: str, joint: str = "\\n") -> str:
    """A string that dot and clingo both read as these lines."""
    return '"' + joint.join(printable(line).replace("\\", "\\\\").replace('"', '\\"') for line in lines) + '"'
