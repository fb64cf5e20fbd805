"""Values as JSON and CSV."""

import json
from collections.abc import Iterable

from ..sources.errors import printable

NO_VALUE = "-"  # Outside JSON. No value can have this name.


def to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def json_document(version: int = 1, /, **fields: object) -> str:
    """One field per line, and one line per item of a list. An empty `reason` is left out."""
    lines = []
    for key, value in {"format": version, **fields}.items():
        if isinstance(value, list) and value and not isinstance(value[0], int):
            lines.append(f'  "{key}": [\n    ' + ",\n    ".join(map(to_json, value)) + "\n  ]")
        elif value or key != "reason":
            lines.append(f'  "{key}": {to_json(value)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def csv_row(cells: Iterable[str | None]) -> str:
    """Quotes as RFC 4180 does. None is written as NO_VALUE."""
    safe = (NO_VALUE if cell is None else _disarmed(printable(cell)) for cell in cells)
    return ",".join('"' + cell.replace('"', '""') + '"' if any(c in cell for c in ',";') else cell for cell in safe)


def _disarmed(cell: str) -> str:
    """An apostrophe goes before any cell that a spreadsheet would take for a formula."""
    return f"'{cell}" if cell.lstrip()[:1] in tuple("=+-@") else cell
