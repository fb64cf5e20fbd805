"""Gives a scenario its recording, from tracks or from a table of frames."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..diagnostics.errors import Place, ScenarioError, report
from ..diagnostics.monitor import Monitor
from ..files.text import files_read
from ..files.yaml_nodes import matching
from ..language.entries import ABSENT, PRESENT, Array, ValueSet, split_key
from ..language.recording import Box, Recording, Tracked
from ..language.scenario import Scenario
from ..language.signature import EntryNumber, Signature
from .formats import POINT, is_deeplabcut, role_of
from .frames import can_begin_dated_frames, can_begin_frames, read_frames
from .layouts import can_begin_tracks, is_data
from .numbered import numbered_columns
from .qualify import ALONG_AN_AXIS, OF_BOXES, kind_of, qualified
from .settings import Settings
from .tables import RowTest, refuse_polygons, table_of
from .tracks import Tracks, read_tracks

ScenarioReader = Callable[[Tracked | None], Scenario]  # Reads the scenario, and adds the objects of the tracks.


def tracks_in(given: object, settings: Settings, monitor: Monitor) -> Tracks:
    """Reads tracks for `qualify`, which has no scenario."""
    tracks = read_tracks(table_of(given, monitor, *_tests_for_tracks(settings)), settings)
    chosen = tracks.lives.keys()
    if len(chosen) > 1 and all(len(chosen & row.keys()) < 2 for row in tracks.rows.values()):
        tracks.notes.append(_no_relation_warning(tracks))
    return tracks


def _tests_for_tracks(settings: Settings) -> list[RowTest]:
    """Returns the tests for a table's first row. The second finds the header if the user has misspelt a heading."""
    return [partial(can_begin_tracks, settings=each) for each in (settings, Settings())]


def with_recording(
    read: ScenarioReader, given: object, settings: Settings, monitor: Monitor
) -> tuple[Scenario, list[str]]:
    """Returns the scenario with its recording, and notes on how the recording was read."""
    must_be_tracks = bool(settings.layout or settings.columns.keys() - {"frame"})
    tests = _tests_for_tracks(settings)
    if not must_be_tracks:
        exact, lenient = tests
        tests = [exact, lenient, can_begin_frames, can_begin_dated_frames]
        if not settings.columns:  # Whichever kind of table begins first in the file is taken.
            tests.insert(0, lambda cells: exact(cells) or can_begin_frames(cells))
    with files_read() as files:
        table = table_of(given, monitor, *tests)
    if must_be_tracks or _begins_tracks(table.first[1], settings) or _has_numbered_objects(table.first[1], read):
        tracks = read_tracks(table, settings)
        groups = {kind: tuple(members) for kind, members in tracks.classes.items() if kind != "objects"}
        scenario = read(Tracked(tracks.objects, groups, Place(tracks.name)))
        recording = _recording_of(tracks, scenario.signature, settings, monitor)
    else:
        if settings.north or settings.axis != "x" or settings.tolerance:
            raise ScenarioError(
                "--north, --axis and --tolerance are for tracks, and this is a table of frames", Place(table.name)
            )
        refuse_polygons(table)
        scenario = read(None)
        recording = read_frames(table, scenario.signature, settings)
        known = {entry for frame in recording.frames for entry, _ in frame}
        if unknown := [scenario.signature.keys[entry] for entry in scenario.signature.written if entry not in known]:
            table.note(f"no frame says anything of {_some_of(unknown)}")
    return replace(scenario, recording=recording, files=(*scenario.files, *files)), table.notes


def _begins_tracks(cells: list[str], settings: Settings) -> bool:
    """Returns whether a table with this first row holds tracks rather than frames."""
    roles = {role_of(cell) for cell in cells}
    # `left[arm]` is a key, unless other columns show that the brackets hold a unit.
    has_box = "xmin" in roles or "left" in map(role_of, (c for c in cells if "[" not in c)) or {"left", "top"} <= roles
    return "id" in roles or has_box or is_data(cells, settings) or is_deeplabcut(cells)


def _has_numbered_objects(headings: list[str], read: ScenarioReader) -> bool:
    """Returns whether headings such as `x1, y1, x2, y2` are coordinates, and not the scenario's own variables."""
    if not numbered_columns(headings):
        return False
    try:
        owners = read(None).signature.owners
    except ScenarioError:  # It may need the objects of the tracks. Any other mistake is reported when it is read again.
        return True
    return not any(matching(split_key(heading)[0], owners) for heading in headings)


def _some_of(names: list[str]) -> str:
    return ", ".join(names[:5]) + (", ..." if names[5:] else "")


def _no_relation_warning(tracks: Tracks) -> str:
    hint = "objects are related only where their rows have the same frame; if each has its own clock, round the times"
    return report("warning", "no relation was observed", Place(tracks.name), hint)


def _axes(signature: Signature, tracks: Tracks, settings: Settings) -> dict[str, str]:
    """Returns the arrays whose relations follow from the coordinates, each with the axis along which it is read.

    A second array of points or intervals is left out unless it is called X or Y, as it may well be of sizes or times.
    """
    axes = {}
    for array in signature.arrays:
        kind, is_first = kind_of(array.calculus), array is signature.arrays[0]
        if kind in ALONG_AN_AXIS and array.name in ("X", "Y"):
            axes[array.name] = array.name.lower()
        elif kind and (is_first or not (kind in ALONG_AN_AXIS or (kind in OF_BOXES and tracks.layout.shape == POINT))):
            axes[array.name] = settings.axis
    if not axes:
        hint = "they give the relations of the built-in calculi; for anything else, give a table of frames"
        raise ScenarioError("the tracks say nothing about this scenario's arrays", Place(tracks.name), hint)
    return axes


def _recording_of(tracks: Tracks, signature: Signature, settings: Settings, monitor: Monitor) -> Recording:
    """Returns what the tracks say of the scenario's entries, and notes in `tracks` what they leave open."""
    called = {name: matching(name, signature.position)[0] for name in tracks.objects}  # The scenario's spelling.
    labels, boxes, frames = list[str](), list[dict[str, Box]](), list[dict[EntryNumber, ValueSet]]()
    for snapshot in tracks.snapshots():
        monitor.remaining()
        labels.append(snapshot.label)
        boxes.append({called[name]: box for name, box in snapshot.boxes.items()})
        presence = {own: PRESENT if name in snapshot.present else ABSENT for name, own in called.items()}
        frames.append({signature.presence_of[own]: 1 << value for own, value in presence.items()})
    axes = _axes(signature, tracks, settings)
    arrays = [array for array in signature.arrays if array.name in axes]
    for array in arrays:
        found = qualified(tracks, array.calculus, replace(settings, axis=axes[array.name]))
        for frame, (snapshot, relations) in zip(frames, found, strict=True):
            monitor.remaining()
            monitor.activity = f"qualifying frame {snapshot.label}"
            renamed = {tuple(called[name] for name in objects): r for objects, r in relations.items()}
            _add_relations(frame, signature, array, renamed)
    unseen = [name for name in signature.objects if name not in called.values()]
    unseen += [array.name for array in signature.arrays if array.name not in axes]
    if unseen:
        tracks.notes.append(report("note", f"the tracks say nothing of {', '.join(unseen)}", Place(tracks.name)))
    _note_unobserved_relations(tracks, signature, arrays, frames, set(called.values()))
    return Recording(tracks.name, tuple(labels), tuple(tuple(sorted(f.items())) for f in frames), tuple(boxes), axes)


def _note_unobserved_relations(
    tracks: Tracks,
    signature: Signature,
    arrays: list[Array],
    frames: list[dict[EntryNumber, ValueSet]],
    tracked: set[str],
) -> None:
    """Points out objects that are present together but never seen together, since a result makes up their relation."""
    entries = [n for array in arrays for n in signature.span(array) if tracked.issuperset(signature.entries[n].objects)]
    observed_entries = {n for n in entries if any(f.get(n, 0) & ~signature.entries[n].void for f in frames)}
    if entries and not observed_entries:
        tracks.notes.append(_no_relation_warning(tracks))
    elif unknown := [
        signature.keys[n] for n in entries if n not in observed_entries and any(n not in f for f in frames)
    ]:
        message = f"no frame shows {_some_of(unknown)}, so a result can only infer what holds there"
        tracks.notes.append(report("note", message, Place(tracks.name)))


def _add_relations(
    frame: dict[EntryNumber, ValueSet], signature: Signature, array: Array, relations: dict[tuple[str, ...], int]
) -> None:
    """Adds the relations to the frame, and that whatever belongs to an absent object has no value."""
    inside = set(array.objects)
    for objects, relation in relations.items():
        if inside.issuperset(objects):
            ((entry, view),) = signature.locate(array, objects)
            frame[entry] = 1 << view.index(relation)
    absent = {name for name, entry in signature.presence_of.items() if frame.get(entry) == 1 << ABSENT}
    for number in signature.span(array) if absent else ():
        if not absent.isdisjoint(signature.entries[number].transient):
            frame[number] = signature.entries[number].void
