"""The plan: one table of all the methods, and the function that lets them take turns until one has an answer.

No method waits for a threshold, since nobody can tell in advance which will be the fastest. The turn goes to the one
that has spent the least effort for its share. Effort is counted and not timed, so a busy machine gives the same answer.
"""

import math
import os
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from ..compiler.instance import Instance, Refutation
from ..compiler.pruning.prune import NO_START
from ..diagnostics.errors import ScenarioError, suggest
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import OutOfTimeError
from ..language.formulas import Formula
from ..solver.options import Lengths, Options
from ..solver.search import NotFound, require_neighbourhoods
from ..solver.work import SECOND, Effort, Work, finished, within
from . import methods
from .methods import OUT_OF_EFFORT, Proving, Question
from .model import Compiled, Model
from .simulations import Simulations, Tally, Undecided
from .unrolled import Unrolled

if TYPE_CHECKING:
    from ..states.graph import StateGraph
    from .projected_envisionment import Sketch

Task = Literal["find", "count", "envision"]


class Method(NamedTuple):
    """A row of the plan."""

    task: Task
    name: str
    run: Callable[[Question], Work[Any]]
    obstacle: Callable[[Question], str | None] = lambda question: None  # Why it does not apply.
    head_start: Effort = 0  # It has this much to itself, after the rows above it have had theirs.
    share: float = 1
    only_proves: bool = False


def _proof(name: str, obstacle: Callable[[Question], str | None], head_start: Effort, share: float) -> Method:
    return Method("find", name, partial(methods.by_induction, method=name), obstacle, head_start, share, True)


PLAN = (
    Method("find", "loop", methods.by_the_loop, methods.obstacle_to_the_loop, head_start=SECOND // 4),
    _proof("ic3", methods.obstacle_to_ic3, head_start=SECOND // 10, share=1),
    _proof("stabilisation", methods.obstacle_to_liveness, head_start=SECOND // 10, share=0.5),
    _proof("k-liveness", methods.obstacle_to_liveness, head_start=0, share=0.5),
    Method("find", "graph", methods.by_the_graph, methods.obstacle_to_the_graph, share=1.5),
    Method("count", "listing", methods.counted_by_listing, head_start=SECOND // 50, share=0.1),
    Method("count", "graph", methods.counted_in_the_graph, methods.obstacle_to_the_graph),
    Method("count", "counter", methods.counted_by_ganak, methods.obstacle_to_the_counter),
    Method("envision", "bounds", methods.envisioned_by_bounds, methods.obstacle_to_bounds),
    Method("envision", "graph", methods.envisioned_in_the_graph),
)

CHOICE = "QSIM_ASP_PLAN"  # For tests and the benchmark: an environment variable with the names of the only rows to run.

EFFORT_OF_A_REMARK = SECOND // 2  # For the state graph, where nobody has asked for what it may show.
_TURN = SECOND // 100
# Most scenarios do have a simulation, and near the lower bound from pruning. So outside `verify`, a proof has its head
# start and its full share only once the search is far past that bound, and only while it is quick.
_EFFORT_OF_A_QUICK_PROOF, _SHARE_OF_A_SLOW_PROOF = SECOND // 7, 0.05


def search(model: Model, proving: Proving = "aside", needs_one: bool = True) -> Work[Simulations | NotFound | None]:
    """Returns the simulations that the model's options ask for, or why there is none.

    Unless the question `needs_one`, it returns None as soon as it is known that there is some simulation.
    """
    options, lengths = model.options, model.options.given_lengths
    if model.scenario.recording and options.loop:
        raise ScenarioError(
            "--loop does not go with --observations", hint="a recording ends; a goal says how it goes on"
        )
    instance = model.instance
    if (lengths and lengths.last != 0) or (isinstance(instance, Refutation) and instance.reach is not None):
        require_neighbourhoods(model.scenario)
    if isinstance(instance, Refutation):
        return _refuted(model, instance)
    if model.scenario.recording and not model.timetable and lengths != Lengths():
        from ..recordings.explanation import timetable_of  # Few runs need it.

        bounded = replace(options, steps=lengths.last) if lengths else options
        timetable = timetable_of(instance, bounded, model.monitor, partial(_measure, model, proving))
        if isinstance(timetable, NotFound):
            return timetable
        model = replace(model, timetable=timetable)
    question = Question(model, proving, needs_one)
    if lengths == Lengths() and (obstacle := methods.obstacle_to_the_graph(question)):
        hint = "name the lengths, as in --steps 0..20"
        raise ScenarioError(f"--steps any needs the state graph, which cannot be used, since {obstacle}", hint=hint)
    outcome: Simulations | NotFound | None = yield from _take_turns("find", question)
    if isinstance(outcome, Simulations):
        model.monitor.found = outcome.steps
    return outcome


def find(model: Model, proving: Proving = "aside") -> Simulations | NotFound:
    """Runs `search` to its end."""
    return cast(Simulations | NotFound, finished(search(model, proving)))


def satisfying(found: Simulations, formula: Formula) -> Simulations | None:
    """Returns those of the simulations that satisfy a formula at stage 0, or None if none does."""
    model = found.model if found.model.options.lengths else found.model.of_length(found.steps)
    part = find(model.requiring(formula))
    return part if isinstance(part, Simulations) else None


def count(found: Simulations) -> Tally:
    """Returns how many simulations there are."""
    work = (
        _take_turns("count", Question(found.model, "never", found=found))
        if isinstance(found, Unrolled)
        else found.counted()
    )
    return cast(Tally, finished(work))


def envision(model: Model) -> "Sketch":
    """Returns the stages and steps of the model's simulations. Its first watched formula must be the goal."""
    return cast("Sketch", finished(_take_turns("envision", Question(model))))


def as_paths(model: Model, lengths: Lengths, effort: float = math.inf) -> Simulations | None:
    """Returns the simulations of some lengths from the state graph, or None if it has none or takes too much."""
    from .in_graph import of_lengths

    found = None if model.options.fewest_changes else _from_the_graph(model, effort, of_lengths(model, lengths))
    return found if isinstance(found, Simulations) else None


def complete_graph(model: Model, effort: float) -> "StateGraph | None":
    """Returns the whole state graph, or None if its paths are not the simulations or if it takes too much."""
    from .in_graph import explored

    return cast("StateGraph | None", _from_the_graph(model, effort, explored(model)))


def _from_the_graph(model: Model, effort: float, work: Work[object]) -> object:
    if isinstance(model.instance, Refutation) or methods.obstacle_to_paths(model.options) or "graph" not in _chosen():
        return None
    try:
        return finished(within(effort, work))
    except OutOfTimeError:
        raise
    except StoppedError:
        return None


def _chosen() -> list[str]:
    """Returns the names of the rows that may run."""
    known = [row.name for row in PLAN]
    names = os.environ.get(CHOICE, "").replace(",", " ").split()
    for name in (name for name in names if name not in known):
        raise ScenarioError(f"{CHOICE} names the unknown method '{name}'", hint=suggest(name, set(known), "methods"))
    return names or known


def _refuted(model: Model, refutation: Refutation) -> NotFound:
    """Returns the verdict for a model that pruning has refuted."""
    recording = model.scenario.recording
    if recording and refutation.reason == NO_START:
        return NotFound("impossible", f"{NO_START}, and agrees with frame {recording.labels[0]}", frames=(0,))
    return NotFound("impossible", refutation.reason, reach=refutation.reach)


def _measure(model: Model, proving: Proving, stretch: Instance, options: Options) -> int | NotFound:
    """Returns the fewest steps of a stretch of the model's recording, or why it has no explanation."""
    monitor, options = model.quietly().monitor, replace(options, method=stretch.strategy.method)
    compiled = Compiled(stretch.problem, stretch, options, monitor)
    found = find(Model(compiled, options, monitor, timetable=stretch.timetable), proving)
    return found.steps if isinstance(found, Simulations) else found


def _rows(task: Task, question: Question) -> list[Method]:
    """Returns the rows that apply to a question, and traces why each other one does not."""
    chosen = _chosen()
    obstacles = {row: row.obstacle(question) for row in PLAN if row.task == task and row.name in chosen}
    rows = [row for row, obstacle in obstacles.items() if not obstacle]
    question.model.monitor.traced(f"plan     to {task}, these take turns: {', '.join(row.name for row in rows)}")
    for row in (row for row in obstacles if row not in rows):
        question.model.monitor.traced(f"         not {row.name}, since {obstacles[row]}")
    return rows


def _due(question: Question, is_searching: bool, row: Method, spent: Effort) -> float:
    """Returns when the row has its next turn. The least comes first. `is_searching` says that the loop still runs."""
    if row.only_proves and question.proving != "fully" and is_searching:
        is_overdue = question.model.monitor.ruled_out >= 2 * question.model.to_ground().earliest
        quick = row.head_start + _EFFORT_OF_A_QUICK_PROOF if is_overdue else 0
        if spent >= quick:
            return (spent - quick) / _SHARE_OF_A_SLOW_PROOF + quick
    return -1 if spent < row.head_start else (spent - row.head_start) / row.share


def _turn(work: Work[object]) -> tuple[Effort, object]:
    """Lets a method work for one turn. Returns the effort, with any outcome or limit of size that it has reached."""
    effort = 0
    try:
        while effort < _TURN:
            effort += next(work)
    except StopIteration as end:
        return effort, end.value
    except OutOfTimeError:
        raise
    except StoppedError as cause:
        return effort, cause
    return effort, None


def _take_turns(task: Task, question: Question) -> Work[Any]:
    """Lets the rows of a task take turns, and returns the first answer.

    A row may also end undecided, or at a limit of size. Once the loop has ended so, or at the bound on the length, the
    others have only a limited effort left.
    """
    monitor = question.model.monitor
    running = {row: row.run(question) for row in _rows(task, question)}
    spent, left = dict.fromkeys(running, 0), math.inf
    ended: list[NotFound | Undecided | StoppedError] = []  # The loop's outcome comes first.
    try:
        while running and left > 0:
            due = partial(_due, question, any(row.name == "loop" for row in running))
            row, started = min(running, key=lambda row: due(row, spent[row])), time.monotonic()
            effort, outcome = _turn(running[row])
            if row.only_proves or row.name == "graph":
                monitor.spent("proving" if row.only_proves else "exploring", started)
            spent[row], left = spent[row] + effort, left - effort
            is_at_the_bound = isinstance(outcome, NotFound) and outcome.verdict == "none" and not question.lengths
            if isinstance(outcome, Undecided | StoppedError) or (is_at_the_bound and row.name == "loop"):
                del running[row]
                ended.insert(0 if row.name == "loop" else len(ended), cast(Undecided, outcome))
                left = _effort_after_the_loop(question) if row.name == "loop" else left
            elif outcome is not None:
                monitor.traced(f"answer   from {row.name}")
                return outcome
            if any(isinstance(each, Undecided) and each.has_a_simulation for each in ended):
                if not question.needs_one:
                    return None
                running = {row: work for row, work in running.items() if not row.only_proves}
                left = 0 if isinstance(ended[0], NotFound) else left
            yield effort
    finally:
        for work in running.values():
            work.close()
    return _without_an_answer(question, ended, is_out_of_effort=bool(running))


def _effort_after_the_loop(question: Question) -> float:
    """Returns the effort for a proof. It is small where pruning has answered at once, so that nobody waits long."""
    if question.proving == "fully":
        return 10 * methods.proof_effort()
    is_pruned = not question.lengths and question.model.to_ground().earliest > question.model.most_steps
    return methods.proof_effort() / 20 if is_pruned else methods.proof_effort()


def _without_an_answer(
    question: Question, ended: list[NotFound | Undecided | StoppedError], is_out_of_effort: bool
) -> NotFound:
    """Returns the loop's verdict at its bound, with why there is no proof. Without one, it raises StoppedError."""
    reasons = [
        each.why if isinstance(each, Undecided) else str(each) for each in ended if not isinstance(each, NotFound)
    ]
    if not (ended and isinstance(ended[0], NotFound)):
        advice = "; or name the lengths, as in --steps 0..20" if question.lengths == Lengths() else ""
        stop = next((each for each in ended if isinstance(each, StoppedError)), "no method of the plan has an answer")
        raise StoppedError(f"{stop}{advice}")
    if is_out_of_effort:
        reasons.append(OUT_OF_EFFORT)
    certain = [each.why for each in ended if isinstance(each, Undecided) and each.has_a_simulation]
    why = ", and ".join(dict.fromkeys(filter(None, certain or reasons)))
    return replace(ended[0], why_no_proof=why or methods.obstacle_to_proofs(question) or "no method has found one")
