"""Gives a scenario its recording, from either kind of table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..language.entries import ABSENT, PRESENT, Array, ValueSet
from ..language.recording import Recording, Tracked
from ..language.scenario import Scenario
from ..language.signature import EntryNumber, Signature
from ..solver.adapter.monitor import Monitor
from ..sources.errors import Place, ScenarioError, report
from ..sources.nodes import matching
from ..sources.text import files_read
from .frames import can_begin_frames, read_frames
from .layouts import POINT, can_begin_tracks, is_data, role_of
from .qualifying import ALONG_AN_AXIS, OF_BOXES, kind_of, qualified
from .rows import table_of
from .settings import Settings
from .tracks import Tracks, read_tracks

Reading = Callable[[Tracked | None], Scenario]  # Reads the scenario, with the objects that tracks bring.


def tracks_in(given: object, settings: Settings, monitor: Monitor) -> Tracks:
    return read_tracks(table_of(given, partial(can_begin_tracks, settings=settings)), settings, monitor)


def observed(read: Reading, given: object, settings: Settings, monitor: Monitor) -> tuple[Scenario, list[str]]:
    """The scenario, and notes on how the recording was read."""
    are_tracks = bool(settings.layout or settings.columns)
    with files_read() as files:
        table = table_of(
            given, lambda cells: can_begin_tracks(cells, settings) or (not are_tracks and can_begin_frames(cells))
        )
    cells = table.first[1]
    if are_tracks or is_data(cells) or not {"id", "left", "xmin"}.isdisjoint(map(role_of, cells)):
        tracks = read_tracks(table, settings, monitor)
        groups = {kind: tuple(members) for kind, members in tracks.classes.items() if kind != "objects"}
        scenario = read(Tracked(tracks.objects, groups, Place(tracks.name)))
        recording, notes = _of_tracks(tracks, scenario.signature, settings, monitor)
    else:
        if settings.north or settings.axis != "x" or settings.tolerance:
            raise ScenarioError(
                "--north, --axis and --tolerance are for tracks, and this is a table of frames", Place(table.name)
            )
        scenario = read(None)
        recording, notes = read_frames(table, scenario.signature, settings), table.notes
        told, keys = {entry for frame in recording.frames for entry, _ in frame}, scenario.signature.keys
        if untold := [keys[entry] for entry in scenario.signature.written if entry not in told]:
            some = ", ".join(untold[:5]) + (", ..." if untold[5:] else "")
            notes.append(report("note", f"no frame says anything of {some}", Place(table.name)))
    return replace(scenario, recording=recording, files=(*scenario.files, *files)), notes


def _axes(signature: Signature, tracks: Tracks, settings: Settings) -> dict[str, str]:
    """The arrays that coordinates speak of. A further array of points or intervals may well be of sizes or times."""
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


def _of_tracks(
    tracks: Tracks, signature: Signature, settings: Settings, monitor: Monitor
) -> tuple[Recording, list[str]]:
    called = {name: matching(name, signature.position)[0] for name in tracks.objects}
    snapshots = list(tracks.snapshots())
    frames: list[dict[EntryNumber, ValueSet]] = [
        {signature.presence_of[own]: 1 << (PRESENT if name in each.present else ABSENT) for name, own in called.items()}
        for each in snapshots
    ]
    axes = _axes(signature, tracks, settings)
    for array in (array for array in signature.arrays if array.name in axes):
        for frame, (snapshot, relations) in zip(
            frames, qualified(tracks, array.calculus, replace(settings, axis=axes[array.name])), strict=True
        ):
            monitor.activity = f"qualifying frame {snapshot.label}"
            _note(
                frame,
                signature,
                array,
                {tuple(called[name] for name in objects): r for objects, r in relations.items()},
            )
    recording = Recording(
        tracks.name,
        tuple(snapshot.label for snapshot in snapshots),
        tuple(tuple(sorted(frame.items())) for frame in frames),
        tuple({called[name]: box for name, box in snapshot.boxes.items()} for snapshot in snapshots),
        axes,
    )
    notes = list(tracks.notes)
    unseen = [
        *(name for name in signature.objects if name not in called.values()),
        *(a.name for a in signature.arrays if a.name not in axes),
    ]
    if unseen:
        notes.append(report("note", f"the tracks say nothing of {', '.join(unseen)}", Place(tracks.name)))
    return recording, notes


def _note(
    frame: dict[EntryNumber, ValueSet], signature: Signature, array: Array, relations: dict[tuple[str, ...], int]
) -> None:
    """Adds the relations, and that whatever belongs to an absent object has no value."""
    inside = set(array.objects)
    for objects, relation in relations.items():
        if inside.issuperset(objects):
            ((entry, view),) = signature.locate(array, objects)
            frame[entry] = 1 << view.index(relation)
    absent = {name for name, entry in signature.presence_of.items() if frame.get(entry) == 1 << ABSENT}
    for number in signature.span(array) if absent else ():
        if not absent.isdisjoint(signature.entries[number].transient):
            frame[number] = signature.entries[number].void
