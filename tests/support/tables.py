"""The built-in calculi."""

from qsim_asp.calculi.catalogue import BUILT_IN

BINARY = [name for name in BUILT_IN if name != "flipflop"]
