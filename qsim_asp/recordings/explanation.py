"""Finds a shortest simulation that explains a recording: one whose stages agree with the frames, in their order.

Proving the whole length shortest in one search is as hard as the pigeonhole principle. So we first find lower bounds:
for each gap between two successive frames, and then for each stretch of frames between two that hide nothing. The sum
of the bounds is the first length that is tried.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

from ..compiler.instance import Gap, Instance, Timetable
from ..compiler.pruning import fixed_length
from ..diagnostics.errors import plural
from ..diagnostics.monitor import Monitor
from ..language.recording import Frame
from ..language.scenario import Section
from ..semantics.simulation import Verdict
from ..solver.options import Options
from ..solver.program import Program
from ..solver.search import Found, NotFound, of_length, require_neighbourhoods, shortest
from ..solver.work import Work
from .gaps import Gaps, anywhere

# A lower bound over many frames at once is as hard to prove as the pigeonhole principle, so we bound short stretches.
_MAX_FRAMES_PER_STRETCH = 30
# A program serves only up to some steps above the lower bound. That margin grows by this factor, so few are grounded.
_MARGIN_GROWTH = 4


class _UnexplainedError(Exception):
    """Some frames have no explanation, even taken alone."""

    def __init__(self, outcome: NotFound) -> None:
        self.outcome = outcome


# Returns the fewest steps of an instance with a timetable, or why it has no simulation under the options.
Measure = Callable[[Instance, Options], int | NotFound]


def timetable_of(instance: Instance, options: Options, monitor: Monitor, measure: Measure) -> Timetable | NotFound:
    """Returns the frames of the recording with lower bounds between them, or why some have no explanation."""
    recording = instance.problem.scenario.recording
    assert recording is not None
    numbers = _informative_frames(recording.frames)
    if numbers[1:]:
        require_neighbourhoods(instance.problem.scenario)
    try:
        gaps = tuple(_Bounds(instance, numbers, options, monitor, measure).gaps()) if instance.pruned else ()
    except _UnexplainedError as failure:
        return failure.outcome
    return Timetable(tuple(recording.frames[number] for number in numbers), gaps)


def _informative_frames(frames: tuple[Frame, ...]) -> list[int]:
    """Returns the numbers of the frames that the last such frame does not imply. Any other can share its stage."""
    numbers = [0]
    for number, frame in enumerate(frames):
        known = dict(frames[numbers[-1]])
        if not all(entry in known and not known[entry] & ~values for entry, values in frame):
            numbers.append(number)
    return numbers


def explanation(instance: Instance, timetable: Timetable, options: Options, monitor: Monitor) -> Work[Found | None]:
    """Searches for a simulation through the frames of a timetable, upwards from the lower bound that its gaps give.

    A small margin above that bound confines each frame to a few stages, which keeps the program small. If the margin is
    used up, a new program with a wider one takes over. The option `max_steps` bounds the margin.
    """
    bound = timetable.earliest()[-1]
    steps, most = max(bound, instance.earliest), bound + options.max_steps

    def timed(fewest: int, most: int) -> Instance:
        return replace(instance, timetable=timetable._replace(most_steps=most), earliest=fewest)

    def of_just(steps: int) -> Work[Found | None]:
        narrowed = fixed_length.of_length(timed(steps, steps), steps) if instance.pruned else timed(steps, steps)
        return (yield from of_length(Program(narrowed, options, monitor, lazy=True), steps)) if narrowed else None

    if options.steps is not None:
        return (yield from of_just(options.steps)) if options.steps >= steps else None
    monitor.ruled_out = min(steps - 1, most)
    if steps == bound < most and instance.pruned and not options.has_own_rules:
        if found := (yield from of_just(steps)):
            return found
        monitor.ruled_out, steps = steps, steps + 1
    while steps <= most:
        last = min(bound + _MARGIN_GROWTH * max(1, steps - bound), most)
        if found := (yield from shortest(Program(timed(steps, last), options, monitor, lazy=True), last)):
            return found
        steps = last + 1
    return None


class _Bounds:
    """Finds lower bounds on the steps between frames. It omits the user's rules, which can only add steps."""

    def __init__(
        self, instance: Instance, numbers: list[int], options: Options, monitor: Monitor, measure: Measure
    ) -> None:
        """Takes the `numbers` of the frames to consider, among those of the instance's recording."""
        recording = instance.problem.scenario.recording
        assert recording is not None
        self._instance, self._numbers, self._recording = instance, numbers, recording.only(numbers)
        self._options = Options(max_steps=options.max_steps if options.steps is None else options.steps)
        self._monitor, self._measure = replace(monitor, trace=None), measure

    def gaps(self) -> Iterator[Gap]:
        """Yields two frames and the fewest steps between them, for each gap and then for each stretch.

        Raises _UnexplainedError if some of the frames have no explanation even when taken alone.
        """
        frames, labels = self._recording.frames, self._recording.labels
        gaps = Gaps(anywhere(self._instance, with_goal=False), self._options, self._monitor)
        steps: list[int] = []
        before = None
        for number, frame in enumerate(frames):
            self._monitor.activity = f"measuring the way to frame {labels[number]}"
            if (domains := gaps.domains(frame)) is None:
                raise self._failure(number, number, "impossible")
            if before is not None:
                if (least := gaps.distance(before, domains)) is None:
                    raise self._failure(number - 1, number, "impossible")
                found = gaps.fewest_steps(before, domains, least)
                steps.append(self._stretch(number - 1, number, [least]) if found is None else found)
                yield number - 1, number, steps[-1]
            before = domains
        cuts = self._cuts()
        for first, last in pairwise(cuts):
            if last > first + 1:
                yield first, last, self._stretch(first, last, steps[first:last])
        if cuts[-1] < len(frames) - 1 or anywhere(self._instance, with_goal=True).problem.required(Section.GOAL):
            yield cuts[-1], len(frames), self._stretch(cuts[-1], len(frames), steps[cuts[-1] :])

    def _cuts(self) -> list[int]:
        """Returns the frames at which stretches begin and end.

        They are the first frame, those that give one value to every observed entry, and others where a stretch would be
        too long.
        """
        frames, cuts = self._recording.frames, [0]
        observed = {entry for frame in frames for entry, _ in frame}
        for number, frame in enumerate(frames[1:], 1):
            is_whole = len(frame) == len(observed) and all(values.bit_count() == 1 for _, values in frame)
            if is_whole or number - cuts[-1] >= _MAX_FRAMES_PER_STRETCH:
                cuts.append(number)
        return cuts

    def _stretch(self, first: int, last: int, steps: list[int]) -> int:
        """Returns the fewest steps from frame `first` through those between to frame `last`.

        `steps` has a lower bound for each gap. If `last` is one past the final frame, it stands for the goal.
        """
        frames = self._recording.frames
        self._monitor.activity = f"measuring the way from frame {self._recording.labels[first]}"
        timetable = Timetable(frames[first : last + 1], tuple((n, n + 1, gap) for n, gap in enumerate(steps)))
        instance = anywhere(self._instance, with_goal=last == len(frames))
        outcome = self._measure(replace(instance, timetable=timetable), self._options)
        if isinstance(outcome, NotFound):
            raise self._failure(first, last, outcome.verdict)
        return outcome

    def _failure(self, first: int, last: int, verdict: Verdict) -> _UnexplainedError:
        """Returns the error which says that these frames have no explanation."""
        labels = self._recording.labels
        way = "no way" if verdict == "impossible" else f"no way of {plural(self._options.max_steps, 'step')} or fewer"
        if last == len(labels):
            reason = f"{way} leads from frame {labels[first]} through any later ones to the goal"
        elif last == first:
            reason = f"the constraints let the scene reach no stage that agrees with frame {labels[first]}"
        else:
            through = " through those between" if last > first + 1 else ""
            reason = f"{way} leads from frame {labels[first]}{through} to frame {labels[last]}"
        return _UnexplainedError(NotFound(verdict, reason, reason, frames=tuple(self._numbers[first : last + 1])))
