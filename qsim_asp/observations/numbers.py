"""Numbers as they are written, without rounding."""

import re
from decimal import Context, Decimal

EXACT = Context(prec=400)  # Far more digits than the sum of two numbers that `number` accepts can have.
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,60}\.?[0-9]{0,60}|\.[0-9]{1,60})(?:[eE][-+]?0?[0-9]{1,2})?")
_LOST = {"", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none"}


def is_lost(cell: str) -> bool:
    return cell.casefold() in _LOST


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.replace(",", ".").replace("−", "-")) is not None


def number(cell: str) -> Decimal:
    """A comma counts as the decimal point. Raises ValueError for anything else."""
    if not _NUMBER.fullmatch(cell) and not _NUMBER.fullmatch(cell := cell.replace(",", ".").replace("−", "-")):
        raise ValueError(cell)
    return Decimal(cell)


def label(value: Decimal) -> str:
    """Without needless zeros, so that 1.0 and 1 are the same frame, or the same object."""
    return f"{value.normalize(EXACT) + 0 if value == 0 else value.normalize(EXACT):f}"
