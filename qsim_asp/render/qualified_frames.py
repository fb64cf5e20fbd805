"""Writes the answer of `qualify` as text, CSV or JSON, one frame at a time."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb

from ..calculi.calculus import Calculus
from ..diagnostics.errors import ScenarioError, columns, plural, printable
from ..diagnostics.limits import ENTRIES
from ..recordings.qualify import Qualified
from ..recordings.tracks import Tracks
from .columns import padded
from .quoting import NO_VALUE, csv_row, json_fields, to_json

LONG_HEADINGS = ("frame", "key", "value")


def _key(objects: tuple[str, ...]) -> str:
    return f"Q[{','.join(objects)}]"


def wide_headings(tracks: Tracks, calculus: Calculus) -> list[str]:
    """Returns the header of the table with a column for each pair, or raises an error if it would be too wide."""
    if (count := comb(len(tracks.objects), calculus.arity)) > ENTRIES.value:
        message = f"the table would have {count:,} columns, and the limit is {ENTRIES.value:,}"
        raise ScenarioError(
            message, hint=f"--long gives a row for each pair that is present; or set {ENTRIES.variable}"
        )
    return ["frame", *map(_key, combinations(tracks.objects, calculus.arity))]


def wide_rows(tracks: Tracks, calculus: Calculus, frames: Iterable[Qualified], names: list[str]) -> Iterator[list[str]]:
    """Yields a row for each frame. A cell is `-` if an object is absent, and empty if one is hidden.

    `names` has the text to write for each relation of the calculus.
    """
    place = {objects: index for index, objects in enumerate(combinations(tracks.objects, calculus.arity), 1)}
    for snapshot, relations in frames:
        row = [snapshot.label, *[NO_VALUE] * len(place)]
        for objects in combinations(snapshot.present, calculus.arity):
            row[place[objects]] = names[relations[objects]] if objects in relations else ""
        yield row


def long_rows(calculus: Calculus, frame: Qualified, names: list[str]) -> Iterator[tuple[str, str, str]]:
    """Yields the frame, the key and the value for each pair that is present. The value is empty if one is hidden."""
    for objects in combinations(frame.snapshot.present, calculus.arity):
        yield frame.snapshot.label, _key(objects), names[frame.relations[objects]] if objects in frame.relations else ""


class Writer:
    """Produces the output piece by piece, so that a long recording need not be held in memory."""

    def __init__(self, tracks: Tracks, calculus: Calculus, form: str, long: bool) -> None:
        self.tracks, self.calculus, self.form, self.long = tracks, calculus, form, long

    def pieces(self, frames: Iterable[Qualified]) -> Iterator[str]:
        return {"text": self._timeline, "csv": self._csv, "json": self._json}[self.form](frames)

    def ending(self, reason: str) -> str:
        """Returns the text that must follow any piece to leave the output well formed. `reason` says why it stopped."""
        if self.form != "json":
            return ""
        return "\n  ],\n" + json_fields({"complete": not reason, "reason": reason}) + "\n}\n"

    def _csv(self, frames: Iterable[Qualified]) -> Iterator[str]:
        names = [csv_row([name]) for name in self.calculus.relations]
        if self.long:
            yield csv_row(LONG_HEADINGS) + "\n"
            for frame in frames:
                yield "".join(
                    [f'{label},"{key}",{name}\n' for label, key, name in long_rows(self.calculus, frame, names)]
                )
        else:
            yield csv_row(wide_headings(self.tracks, self.calculus)) + "\n"
            yield from (",".join(row) + "\n" for row in wide_rows(self.tracks, self.calculus, frames, names))

    def _json(self, frames: Iterable[Qualified]) -> Iterator[str]:
        head = {"format": 1, "calculus": self.calculus.name, "objects": self.tracks.objects}
        yield "{\n" + json_fields(head) + ',\n  "frames": ['
        for number, (snapshot, relations) in enumerate(frames):
            seen = {_key(objects): self.calculus.relations[relation] for objects, relation in relations.items()}
            frame = {"frame": snapshot.label, "present": snapshot.present, "relations": seen}
            yield f"{',' if number else ''}\n    {to_json(frame)}"

    def _timeline(self, frames: Iterable[Qualified]) -> Iterator[str]:
        """Yields the changes of each frame as text. A relation is compared with the last one that was seen."""
        tracks, names = self.tracks, self.calculus.relations
        size = f"{plural(len(tracks.objects), 'object')} in {plural(len(tracks.rows), 'frame')}"
        yield f"{printable(tracks.name)}: {size}, in {printable(self.calculus.name)}.\n\n"
        width = self.calculus.arity * (max(map(columns, tracks.objects), default=0) + 3) + 1
        title_width = max([13, *(len(f"frame {label}  ") for label in tracks.labels.values())])
        known: dict[tuple[str, ...], int] = {}
        states: dict[str, bool] = {}  # For each object that is present, whether it is seen.
        for snapshot, relations in frames:
            now = {name: name in snapshot.boxes for name in snapshot.present}
            news = [(name, "vanishes") for name in states if name not in now]
            news += [(name, _event(states.get(name), seen)) for name, seen in now.items() if states.get(name) != seen]
            for objects, relation in relations.items():
                if (before := known.get(objects)) != relation:
                    change = names[relation] if before is None else f"{names[before]} -> {names[relation]}"
                    news.append((" / ".join(objects), change))
            if states.keys() - now.keys():
                known = {objects: relation for objects, relation in known.items() if now.keys() >= set(objects)}
            known, states, title = known | relations, now, f"frame {snapshot.label}"
            yield "".join(
                f"{'' if row else title:{title_width}} {padded(who, width)}{what}\n"
                for row, (who, what) in enumerate(news)
            )


def _event(was_seen: bool | None, is_seen: bool) -> str:
    """Returns the words for a change of visibility. `was_seen` is None if the object was not present before."""
    if not is_seen:
        return "is hidden"
    return "appears" if was_seen is None else "is seen again"
