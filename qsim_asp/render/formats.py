"""Chooses the format of an output, from `--format` or from the name of the file."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ..diagnostics.errors import ScenarioError, report

_EXTENSIONS = {"txt": "text", "lp": "facts", "ndjson": "jsonl", "gv": "dot", "htm": "html", "yml": "yaml"}
_FORMATS = (*_EXTENSIONS.values(), "json", "csv", "svg")
_NEVER_WRITTEN = ("png", "jpg", "jpeg", "gif", "pdf", "xlsx", "docx")  # Whoever asks for these does not want text.


def chosen_format(
    offered: Sequence[str], asked: str | None, path: str | Path | None, note: Callable[[str], None]
) -> str:
    """Returns the format that was asked for, or else that of the file's extension, or else the first one offered.

    Raises ScenarioError if that format is not among those offered. `note` is told of an unknown extension.
    """
    extension = Path(path or "").suffix[1:].lower()
    implied = _EXTENSIONS.get(extension, extension)
    known = (implied in _FORMATS and len(offered) > 1) or implied in _NEVER_WRITTEN
    form = asked or (implied if known else offered[0])
    if form not in offered:
        origin = "" if asked else f", which the name '{path}' asks for"
        raise ScenarioError(f"this answer has no format '{form}'{origin}", hint=f"it has {', '.join(offered)}")
    if extension and not (asked or known) and len(offered) > 1:
        usual = {each: short for short, each in _EXTENSIONS.items() if each in ("text", "facts")}
        extensions = ", ".join(f".{usual.get(each, each)}" for each in offered if each in _FORMATS)
        message = f"the extension '.{extension}' is unknown, so the format is {form}"
        note(report("note", message, hint=f"the known ones are {extensions}; --format chooses whatever the name"))
    return form
