"""The plan: one table of all the algorithms, and the function that lets them take turns until one has an answer.

No algorithm waits for a threshold, since nobody can tell in advance which will be the fastest. The turn goes to the one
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
from ..diagnostics.monitor import Monitor, OutOfTimeError
from ..language.formulas import Formula
from ..solver.options import ANY_LENGTH, Lengths, Options
from ..solver.search import NotFound, require_neighbourhoods
from ..solver.work import SECOND, Effort, Work, finished, within
from . import rows
from .model import Compiled, Model
from .rows import OUT_OF_EFFORT, Proving, Question
from .simulations import Simulations, Tally, Undecided
from .unrolled import Unrolled

if TYPE_CHECKING:
    from ..states.graph import StateGraph
    from .projected_envisionment import Sketch

Task = Literal["find", "count", "envision"]


class Algorithm(NamedTuple):
    """A row of the plan. The function `run` does its work, unless `obstacle` returns why it does not apply."""

    task: Task
    name: str
    run: Callable[[Question], Work[Any]]
    obstacle: Callable[[Question], str | None]
    head_start: Effort = 0  # It has this much to itself, after the rows above it have had theirs.
    share: float = 1
    only_proves: bool = False  # It cannot find a simulation, and so stops once another row knows that there is one.


_LOOP = Algorithm("find", "loop", rows.by_the_loop, rows.obstacle_to_the_loop, head_start=3 * SECOND // 10)
PLAN = (
    _LOOP,
    Algorithm("find", "ic3", rows.by_ic3, rows.obstacle_to_ic3, head_start=SECOND // 10, only_proves=True),
    Algorithm("find", "stabilisation", rows.by_stabilisation, rows.obstacle_to_liveness, SECOND // 10, 0.5, True),
    Algorithm("find", "k-liveness", rows.by_k_liveness, rows.obstacle_to_liveness, share=0.5, only_proves=True),
    Algorithm("find", "graph", rows.by_the_graph, rows.obstacle_to_the_graph, share=2),
    Algorithm("count", "listing", rows.count_by_listing, rows.no_obstacle, head_start=SECOND // 50, share=0.1),
    Algorithm("count", "graph", rows.count_in_the_graph, rows.obstacle_to_the_graph),
    Algorithm("count", "counter", rows.count_by_ganak, rows.obstacle_to_the_counter),
    Algorithm("envision", "bounds", rows.envision_by_bounds, rows.obstacle_to_bounds),
    Algorithm("envision", "graph", rows.envision_the_graph, rows.no_obstacle),
)

CHOICE = "QSIM_ASP_PLAN"  # For tests and the benchmark: an environment variable with the names of the only rows to run.

EFFORT_OF_A_REMARK = SECOND // 2  # For the state graph, where nobody has asked for what it may show.
_TURN = SECOND // 100
_EFFORT_OF_A_QUICK_PROOF, _SHARE_OF_AN_UNLIKELY_PROOF = SECOND // 4, 0.05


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
    if model.scenario.recording and not model.timetable and lengths != ANY_LENGTH:
        from ..recordings.explanation import timetable_of  # Few runs need it.

        bounded = replace(options, steps=lengths.last) if lengths else options
        timetable = timetable_of(instance, bounded, model.monitor, partial(_measure, model, proving))
        if isinstance(timetable, NotFound):
            return timetable
        model = replace(model, timetable=timetable)
    question = Question(model, proving, needs_one)
    if lengths == ANY_LENGTH and (obstacle := rows.obstacle_to_the_graph(question)):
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
    if not isinstance(found, Unrolled):
        return finished(found.counted())
    return cast(Tally, finished(_take_turns("count", Question(found.model, "never", found=found))))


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
    if isinstance(model.instance, Refutation) or rows.obstacle_to_paths(model.options) or "graph" not in _chosen():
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
        raise ScenarioError(
            f"{CHOICE} names the unknown algorithm '{name}'", hint=suggest(name, set(known), "algorithms")
        )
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


def _applicable(task: Task, question: Question) -> list[Algorithm]:
    """Returns the rows that apply to a question, and traces why each other one does not."""
    chosen = _chosen()
    obstacles = {row: row.obstacle(question) for row in PLAN if row.task == task and row.name in chosen}
    by_obstacle: dict[str | None, list[str]] = {None: []}
    for row, obstacle in obstacles.items():
        by_obstacle.setdefault(obstacle, []).append(row.name)
    lines = [f"plan     to {task}, these take turns: {', '.join(by_obstacle.pop(None))}"]
    lines += [f"not {' or '.join(names)}, since {obstacle}" for obstacle, names in by_obstacle.items()]
    question.model.monitor.traced("\n         ".join(lines))
    return [row for row, obstacle in obstacles.items() if obstacle is None]


def _rank(question: Question, row: Algorithm, spent: Effort, is_searching: bool) -> float:
    """Returns the effort that a row has spent beyond its head start, for its share. The least has the next turn."""
    if row.only_proves and is_searching and not _is_a_proof_likely(question, spent):
        return spent / _SHARE_OF_AN_UNLIKELY_PROOF
    return -math.inf if spent < row.head_start else (spent - row.head_start) / row.share


def _is_a_proof_likely(question: Question, spent: Effort) -> bool:
    """Returns whether a proof deserves its usual share while the loop is still searching.

    Outside `verify`, most scenarios do have a simulation, and near pruning's lower bound. Most proofs are quick.
    """
    is_overdue = question.model.monitor.ruled_out >= 2 * question.model.to_ground().earliest
    return question.proving == "fully" or (is_overdue and spent < _EFFORT_OF_A_QUICK_PROOF)


def _turn(row: Algorithm, work: Work[Any], monitor: Monitor) -> tuple[Effort, Any]:
    """Lets a row work for one turn. Returns the effort, with any outcome or limit of size that it has reached."""
    effort, started = 0, time.monotonic()
    try:
        with monitor.turn_of(row.name):
            while effort < _TURN:
                effort += next(work)
    except StopIteration as end:
        assert end.value is not None, "a row without an answer returns Undecided"
        return effort, end.value
    except OutOfTimeError:
        raise
    except StoppedError as cause:
        return effort, cause
    finally:
        if row.only_proves or row.name == "graph":
            monitor.spent("proving" if row.only_proves else "exploring", started)
    return effort, None


def _take_turns(task: Task, question: Question) -> Work[Any]:
    """Lets the rows of a task take turns, and returns the first answer.

    A row may also end undecided, or at a limit of size. Once the loop has ended so, or at the bound on the length, the
    others have only a limited effort left.
    """
    monitor = question.model.monitor
    monitor.activity = "choosing the algorithms"
    running = {row: row.run(question) for row in _applicable(task, question)}
    in_all = question.model.compiled.efforts  # The questions about one model share each head start.
    spent, left = {row: min(row.head_start, in_all[row.name]) for row in running}, math.inf
    ended: dict[Algorithm, NotFound | Undecided | StoppedError] = {}
    try:
        while running and left > 0:
            row = min(running, key=lambda row: _rank(question, row, spent[row], is_searching=_LOOP in running))
            effort, outcome = _turn(row, running[row], monitor)
            spent[row], left = spent[row] + effort, left - effort
            in_all[row.name] += effort
            yield effort
            if outcome is None:
                continue
            if not isinstance(outcome, Undecided | StoppedError) and not _is_open(question, row, outcome):
                monitor.traced(f"answer   from {row.name}")
                return outcome
            del running[row]
            ended[row] = outcome
            if row is _LOOP:
                left = _effort_after_the_loop(question)
            if not any(isinstance(each, Undecided) and each.has_a_simulation for each in ended.values()):
                continue
            # There is a simulation. Only to find one within the bound is still of use.
            if not question.needs_one:
                return None
            for each in [each for each in running if each.only_proves or isinstance(ended.get(_LOOP), NotFound)]:
                running.pop(each).close()
    finally:
        for work in running.values():
            work.close()
    return _without_an_answer(question, ended.pop(_LOOP, None), list(ended.values()), is_out_of_effort=bool(running))


def _is_open(question: Question, row: Algorithm, outcome: object) -> bool:
    """Returns whether the loop has only reached its bound, so that another row may still settle all lengths."""
    is_none = isinstance(outcome, NotFound) and outcome.verdict == "none"
    return row is _LOOP and is_none and not question.lengths and question.proving != "never"


def _effort_after_the_loop(question: Question) -> float:
    """Returns the effort for a proof. It is small where pruning has answered at once, so that nobody waits long."""
    if question.proving == "fully":
        return 10 * rows.proof_effort()
    is_pruned = not question.lengths and question.model.to_ground().earliest > question.model.most_steps
    return rows.proof_effort() / 20 if is_pruned else rows.proof_effort()


def _without_an_answer(question: Question, loop: object, others: list[Any], is_out_of_effort: bool) -> NotFound:
    """Returns the loop's verdict at its bound, with why there is no proof. Without one, it raises StoppedError."""
    if not isinstance(loop, NotFound):
        stops = (each for each in (loop, *others) if isinstance(each, StoppedError))
        advice = "; or name the lengths, as in --steps 0..20" if question.lengths == ANY_LENGTH else ""
        raise StoppedError(f"{next(stops, 'no algorithm of the plan has an answer')}{advice}")
    reasons = [each.why for each in others if isinstance(each, Undecided) and each.has_a_simulation]
    if not reasons:
        reasons = [each.why if isinstance(each, Undecided) else str(each) for each in others]
        reasons.append(OUT_OF_EFFORT if is_out_of_effort else rows.obstacle_to_proofs(question) or "")
    return replace(
        loop, why_no_proof=", and ".join(dict.fromkeys(filter(None, reasons))) or "no algorithm has found one"
    )
