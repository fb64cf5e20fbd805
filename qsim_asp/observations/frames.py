"""Reads observations: a row for each frame, and a column for each key; or a row for each frame and key."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial

from ..language.entries import ValueSet
from ..language.recording import Recording
from ..language.signature import EntryNumber, Signature
from ..semantics.cells import cell
from ..sources.errors import Mistakes, Place, ScenarioError
from .layouts import role_of
from .numbers import is_number, label, number
from .rows import Table
from .settings import Settings

_LONG = ["frame", "key", "value"]
_NO_VALUE = "-"


def can_begin_frames(cells: list[str]) -> bool:
    """Only a header can. One of tracks has an id."""
    roles = set(map(role_of, cells))
    has_keys = any("[" in heading for heading in cells)
    return len(cells) > 1 and "id" not in roles and ("frame" in roles or has_keys) and _is_split_well(cells)


def _is_split_well(cells: list[str]) -> bool:
    return not any(mark in heading for heading in cells for mark in ';\t"')


def read_frames(table: Table, signature: Signature, settings: Settings) -> Recording:
    frames: dict[str, dict[EntryNumber, ValueSet]] = {}
    mistakes, meaning = Mistakes(), cache(partial(_meaning, signature))
    for line, name, key, text in _cells(table, signature):
        if frames and is_number(name) != is_number(first := next(iter(frames))):
            message = f"of the frames '{first}' and '{name}', only one has a number"
            raise ScenarioError(message, table.place(line), "number them all, and remove any row that is no frame")
        known = frames.setdefault(name, {})
        if not text:
            continue
        try:
            entry, values = meaning(key, text)
            known[entry] = known.get(entry, values) & values
            if not known[entry]:
                raise ScenarioError(f"{key} contradicts another cell of this frame")
        except ScenarioError as mistake:
            mistakes.add(ScenarioError(mistake.message, table.place(line), mistake.args[2]))
    mistakes.raise_any()
    labels = _chosen(list(frames), settings, Place(table.name))
    wanted = signature.objects if settings.objects is None else settings.objects
    if unknown := [name for name in wanted if name not in signature.position]:
        raise ScenarioError(f"the scenario has no object '{unknown[0]}'")
    told = {number for number, entry in enumerate(signature.entries) if set(wanted).issuperset(entry.objects)}
    cells = (tuple(sorted(item for item in frames[name].items() if item[0] in told)) for name in labels)
    return Recording(table.name, tuple(labels), tuple(cells))


def _cells(table: Table, signature: Signature) -> Iterator[tuple[int, str, str, str]]:
    """The line, the frame, the key and the text of each."""
    headings = _rejoined(table.first[1])
    if [role_of(headings[0]), *map(str.casefold, headings[1:])] == _LONG and "key" not in signature.owners:
        for line, cells in table.rest:
            if len(cells := _rejoined(cells) + [""] * (3 - len(cells))) != 3 and any(cells[3:]):
                raise ScenarioError("expected a frame, a key and a value", table.place(line))
            yield line, _label(cells[0]), cells[1], cells[2]
        return
    roles = {index: _role(heading, signature) for index, heading in enumerate(headings)}
    labelling = [index for index, role in roles.items() if role == "frame"]
    seen: set[str] = set()
    simulations: set[str] = set()
    for count, (line, cells) in enumerate(table.rest):
        if any(cells[len(headings) :]):
            raise ScenarioError(f"this row has more cells than the header's {len(headings)}", table.place(line))
        cells += [""] * (len(headings) - len(cells))
        name = _label(cells[labelling[0]]) if labelling else str(count)
        simulations.update(cells[index] for index, role in roles.items() if role == "simulation")
        if len(simulations) > 1:
            raise ScenarioError("a second simulation begins here", table.place(line), "a recording is one of them")
        if name in seen or not name:
            raise ScenarioError(
                f"frame {name} has a row already" if name else "this row has no frame", table.place(line)
            )
        seen.add(name)
        yield line, name, "", ""
        yield from ((line, name, headings[index], cells[index]) for index, role in roles.items() if role is None)


def _role(heading: str, signature: Signature) -> str | None:
    """None for a key."""
    if heading in signature.owners:
        return None
    return "simulation" if heading.casefold() == "simulation" else "frame" if role_of(heading) == "frame" else None


def _rejoined(cells: list[str]) -> list[str]:
    """Without quotes, the comma in Q[a,b] splits it."""
    joined: list[str] = []
    for part in cells:
        if joined and joined[-1].count("[") > joined[-1].count("]"):
            joined[-1] += f",{part}"
        else:
            joined.append(part)
    return joined


def _label(text: str) -> str:
    return label(number(text)) if is_number(text) else text


def _meaning(signature: Signature, key: str, text: str) -> tuple[EntryNumber, ValueSet]:
    """An apostrophe in front keeps a spreadsheet from taking a cell for a formula."""
    words: list[str | None] = [None if word == _NO_VALUE else word.removeprefix("'") for word in text.split()]
    if text.startswith("'- "):
        words[0] = None
    values = [cell(signature, key, word) for word in words]
    return values[0][0], sum({1 << value for _, value in values})


def _chosen(labels: list[str], settings: Settings, place: Place) -> list[str]:
    """Frames with numbers go by those, and others as they stand."""
    first, last = settings.frames
    if all(map(is_number, labels)):
        labels = sorted(labels, key=Decimal)
        labels = [n for n in labels if (first is None or first <= Decimal(n)) and (last is None or Decimal(n) <= last)]
    elif settings.frames != (None, None):
        raise ScenarioError("--frames needs frames that are numbered", place)
    if not labels:
        raise ScenarioError(
            "the observations have no frame" + " among those chosen" * (settings.frames != (None, None)), place
        )
    return labels
