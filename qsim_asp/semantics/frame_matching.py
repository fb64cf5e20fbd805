"""Matches the frames of a recording with the stages of a simulation.

A simulation explains a recording if stage 0 agrees with the first frame, and each later frame agrees with the stage of
the frame before it or with a later one.
"""

from dataclasses import replace

from ..language.recording import Frame, Recording
from .simulation import Simulation, Stage

UNOBSERVED = INFERRED, FORECAST = "inferred", "forecast"


def agrees(stage: Stage, frame: Frame) -> bool:
    """Returns whether each entry that the frame observes has one of the observed values in the stage."""
    return all(values >> stage.relations[entry] & 1 for entry, values in frame)


def stages_of_frames(simulation: Simulation, recording: Recording) -> list[int]:
    """Returns the earliest stage for each frame in turn. The list ends before the first frame that matches no stage.

    Taking the earliest stage loses nothing, since it leaves the most stages for the frames that follow.
    """
    found, stage = [], 0
    for number, frame in enumerate(recording.frames):
        last = len(simulation.stages) if number > 0 else 1
        while stage < last and not agrees(simulation.stages[stage], frame):
            stage += 1
        if stage == last:
            break
        found.append(stage)
    return found


def with_frames(simulation: Simulation, recording: Recording | None) -> Simulation:
    """Returns the simulation with the stage of each frame filled in, if there is a recording."""
    if recording is None:
        return simulation
    return replace(simulation, frames=tuple(stages_of_frames(simulation, recording)))


def remarks(simulation: Simulation, recording: Recording | None) -> list[str]:
    """Returns a remark for each stage, such as "frames 1 to 9". Without a recording, all are empty.

    A stage that no frame shows is "inferred" if a later one is shown, and otherwise a "forecast".
    """
    if simulation.frames is None:
        return [""] * len(simulation.stages)
    labels = recording.labels if recording and len(recording.labels) == len(simulation.frames) else None
    shown: dict[int, list[str]] = {}
    for number, stage in enumerate(simulation.frames):
        shown.setdefault(stage, []).append(labels[number] if labels else f"#{number}")

    def remark(stage: int) -> str:
        match shown.get(stage):
            case [only]:
                return f"frame {only}"
            case [first, *_, last]:
                return f"frames {first} to {last}"
        return INFERRED if stage < max(shown) else FORECAST

    return list(map(remark, range(len(simulation.stages))))
