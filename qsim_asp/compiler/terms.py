"""The user's names as clingo terms."""

import re
from functools import lru_cache

from ..language.signature import Entry
from ..sources.errors import printable

_CONSTANT = re.compile(r"[a-z][A-Za-z0-9_]*")
# `not` is clingo's keyword, and in a step part `t` stands for the number of the stage.
_RESERVED = ("not", "t")


@lru_cache(maxsize=4096)
def term(name: str) -> str:
    """A constant where the name is one, and otherwise a string. No name holds a quote or a backslash."""
    return name if _CONSTANT.fullmatch(name) and name not in _RESERVED else f'"{name}"'


def entry_terms(entry: Entry) -> str:
    return ",".join(map(term, (entry.array.name, *entry.objects)))


def comment(text: str) -> str:
    """The space matters: `%*` would open a block comment."""
    return f"% {printable(text)}"
