"""Writes a simulation as text: how it begins, and what changes in each step."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import partial

from ..diagnostics.errors import columns
from ..language.entries import Array
from ..language.scenario import Scenario
from ..pictures.scenery import scenery
from ..pictures.subjects import Subject, action_phrase, mover_first, subjects
from ..semantics.frame_matching import remarks
from ..semantics.simulation import Simulation, Stage
from .columns import labelled, padded, wrapped

Marks = Mapping[tuple[int, int | None], str]  # A remark on an entry in a step; or, for None, on the whole step.


def frame_marks(simulation: Simulation, scenario: Scenario) -> Marks:
    """Returns a remark for each stage, which says which frames show it, or that none does."""
    return {(stage, None): remark for stage, remark in enumerate(remarks(simulation, scenario.recording)) if remark}


def story(
    simulation: Simulation,
    fixed: Collection[str] = (),
    entries: Collection[int] | None = None,
    unit: str = "step",
    marks: Marks | None = None,
    still: Collection[str] | None = None,
) -> str:
    """Returns the text of a simulation, for the given entries or for all.

    A pair is named with its moving object first. Unless `still` lists the objects that do not move, they are guessed
    from the simulation, beginning with the `fixed` ones.
    """
    first = simulation.stages[0]
    turned = partial(mover_first, still=scenery(simulation, fixed) if still is None else still)
    told = subjects(first.signature, entries, turned, lambda name: (first.signature.position[name],))
    steps = [(before, after, set(before.differences(after))) for before, after in simulation.transitions()]
    changing = {entry: s for entry, s in told.items() if any(entry in changed for _, _, changed in steps)}
    lasting = [subject for entry, subject in told.items() if entry not in changing]
    lines = list(_scene(first, list(changing.values()), lasting))
    if marks and (0, None) in marks:
        lines[-1] += f"    <- {marks[0, None]}"
    width = max((columns(str(subject)) for subject in changing.values()), default=0) + 4

    def mark(number: int, entry: int | None) -> str:
        return f"    <- {marks[number, entry]}" if marks and (number, entry) in marks else ""

    for number, (before, after, changed) in enumerate(steps, 1):
        changes = [
            padded(str(subject), width) + " -> ".join(filter(None, words)) + mark(number, entry)
            for entry, subject in changing.items()
            if entry in changed and (words := subject.change(before, after))
        ] or ["nothing changes"]
        if simulation.actions and simulation.actions[number - 1]:
            changes[:0] = wrapped([action_phrase(label) for label in simulation.actions[number - 1]])
        if number == len(simulation.stages):
            changes.append(f"back to stage {simulation.loop_to}, and round again for ever")
        changes[0] += mark(number, None)
        lines += labelled(f"{unit} {number}", changes)
    return "\n".join(lines) + "\n"


def _scene(first: Stage, changing: list[Subject], still: list[Subject]) -> Iterator[str]:
    if not changing:
        states = [subject.state(first) for subject in still if not subject.goes_without_saying(first)]
        yield from labelled("stage 0", wrapped(states or ["a single object"]))
        return
    usual = _usual(first, [*changing, *still])
    for label, group in (("always", still), ("stage 0", changing)):
        worth_a_word = (s for s in group if not s.goes_without_saying(first) and (s.owner, s.word(first)) != usual)
        states = [subject.state(first) for subject in worth_a_word]
        if usual and label == "stage 0":
            prefix = f"{usual[0].name}: " if first.signature.arrays[1:] else ""
            pairs = (s for s in (*still, *changing) if s.owner == usual[0] and not s.goes_without_saying(first))
            other = "other " if any(s.word(first) != usual[1] for s in pairs) else ""
            states.append(f"{prefix}all {other}pairs {usual[1]}")
        yield from labelled(label, wrapped(states))


def _usual(first: Stage, told: list[Subject]) -> tuple[Array, str] | None:
    """Returns the array and the relation that most pairs have at the first stage, if it is worth saying once.

    In a scene of regions, most pairs are disjoint. Leaving them out keeps what matters in plain sight.
    """
    arrays = {array.name: array for array in first.signature.arrays}
    words = Counter((s.owner.name, word) for s in told if s.owner.name in arrays and (word := s.word(first)))
    for (name, word), count in words.most_common()[:1]:  # `most_common(1)` would import heapq.
        calculus = arrays[name].calculus
        if count > 3 and calculus.arity == 2 and calculus.is_symmetric(calculus.relations.index(word)):
            return arrays[name], word
    return None
