"""The built-in calculi."""

from qsim_asp.calculi.catalogue import BUILT_IN

BINARY = [name for name in BUILT_IN if name not in ("flipflop", "qtc")]  # Those with an identity and a table.
