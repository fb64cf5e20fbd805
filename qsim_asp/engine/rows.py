"""The rows of the plan. Each algorithm is a function that answers a question, with another that says when it cannot.

Most commands end within the first turn of the multi-shot loop, so the other algorithms are imported when they begin.
"""

from functools import partial
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..diagnostics.limits import PROOF_EFFORT
from ..solver import strategy
from ..solver.listing import enumeration
from ..solver.options import ANY_LENGTH, Lengths, Options
from ..solver.search import Found, NotFound, none_of
from ..solver.work import SECOND, Work, within
from . import unrolled
from .model import Model
from .simulations import Simulations, Tally, Undecided

if TYPE_CHECKING:
    from .projected_envisionment import Sketch

# How hard to try for a proof that no length has a simulation. In `verify`, a proof is as likely as a simulation.
Proving = Literal["never", "aside", "fully"]

OUT_OF_EFFORT = f"the effort ran out; the environment variable {PROOF_EFFORT.variable} raises it"
_EFFORT_TO_START_A_PROCESS = SECOND // 2


class Question(NamedTuple):
    """What the algorithms take turns on. To count, they get the simulations that have been `found`."""

    model: Model
    proving: Proving = "aside"
    needs_one: bool = True  # With False, it is enough to know that there is a simulation.
    found: Simulations | None = None

    @property
    def lengths(self) -> Lengths | None:
        """The lengths that are asked about. None asks for the shortest."""
        given = self.model.options.given_lengths
        return Lengths(self.found.steps, self.found.steps) if self.found and not given else given


def proof_effort() -> int:
    """Returns the user's limit on a proof, whose unit is a thousand times ours."""
    return 1000 * PROOF_EFFORT.value


def obstacle_to_paths(options: Options) -> str | None:
    """Returns why the paths of the state graph are not the simulations under these options, or None if they are."""
    obstacles = {
        "your own rules can have a memory that a state does not hold": options.has_own_rules,
        "a state does not hold all the stages that --no-repeats must remember": options.no_repeats,
        "a looping simulation is no path": options.loop,
    }
    return next((obstacle for obstacle, applies in obstacles.items() if applies), None)


def no_obstacle(question: Question) -> None:
    return None


def obstacle_to_the_loop(question: Question) -> str | None:
    return "it needs a bound on the length" if question.lengths == ANY_LENGTH else None


def by_the_loop(question: Question) -> Work[Simulations | NotFound]:
    """Runs the multi-shot loop, or for given lengths a search for each in turn, until one has a simulation."""
    model, lengths = question.model, question.lengths
    if lengths is None:
        found = yield from unrolled.search(model)
        return unrolled.Unrolled(model, found, found.simulation.steps) if isinstance(found, Found) else found
    assert lengths.last is not None
    for steps in range(max(lengths.first, model.to_ground().earliest), lengths.last + 1):
        if isinstance(found := (yield from unrolled.search(model.of_length(steps))), Found):
            return unrolled.Unrolled(model, found, lengths.last)
    return none_of(lengths)


def obstacle_to_proofs(question: Question) -> str | None:
    """Returns why no proof about all lengths is tried, or None if one is."""
    model = question.model
    if question.proving == "never" or (question.lengths and question.lengths.last is not None):
        return "the question is about some lengths only"
    if not model.only_rules_out:
        return "a proof cannot allow for rules of yours that replace ours or define more than my_ predicates"
    return _lacks_a_neighbourhood(model)


def _lacks_a_neighbourhood(model: Model) -> str | None:
    lacks = any(array.calculus.neighbours is None for array in model.scenario.signature.arrays)
    return "a calculus has no neighbourhood" if lacks else None


def obstacle_to_ic3(question: Question) -> str | None:
    return "the simulations never end" if question.model.options.loop else obstacle_to_proofs(question)


def obstacle_to_liveness(question: Question) -> str | None:
    return obstacle_to_proofs(question) if question.model.options.loop else "the simulations end"


def _by_induction(question: Question, name: str) -> Work[NotFound | Undecided]:
    """Tries the function of this name in proofs/symbolic.py, up to the limit on the effort."""
    model, instance = question.model, question.model.to_prove()

    def attempt() -> Work[NotFound | Undecided]:
        yield from strategy.effort_to_ground(instance, 3)
        from ..proofs import symbolic

        model.monitor.activity = "trying a proof by induction"
        proof: NotFound | None = yield from getattr(symbolic, name)(instance, model.monitor)
        if proof:
            return proof
        return Undecided() if model.options.loop else Undecided.by_a_run(model.options)

    return (yield from within(proof_effort(), attempt())) or Undecided(OUT_OF_EFFORT)


by_ic3 = partial(_by_induction, name="by_ic3")
by_stabilisation = partial(_by_induction, name="by_stabilisation")
by_k_liveness = partial(_by_induction, name="by_k_liveness")


def obstacle_to_the_graph(question: Question) -> str | None:
    """Returns why the state graph can neither give the simulations nor prove that there is none."""
    options = question.model.options
    if options.fewest_changes and (options.lengths or question.found):
        return "--fewest-changes chooses among the simulations of one length"
    obstacle = obstacle_to_paths(options)
    if obstacle is None:
        return _lacks_a_neighbourhood(question.model)
    if obstacle_to_proofs(question) or (options.has_own_rules and options.lengths):
        return obstacle
    return None  # Its paths are not the simulations, but where it has no path there is no simulation.


def by_the_graph(question: Question) -> Work[Simulations | NotFound | Undecided]:
    """Explores the state graph as far as the question needs it."""
    from . import in_graph

    model, options = question.model, question.model.options
    if options.no_repeats:
        return (yield from in_graph.without_repeats(model))
    if obstacle_to_paths(options) or not question.needs_one:
        return (yield from in_graph.refuted(model))
    if question.lengths:
        return (yield from in_graph.of_lengths(model, question.lengths))
    return (yield from in_graph.shortest(model, beyond_the_bound=question.proving != "never"))


def count_by_listing(question: Question) -> Work[Tally]:
    assert question.found is not None
    return question.found.counted()


def count_in_the_graph(question: Question) -> Work[Tally]:
    found = yield from by_the_graph(question)
    assert isinstance(found, Simulations), "the graph has the simulations that the loop has found"
    return (yield from found.counted())


def obstacle_to_the_counter(question: Question) -> str | None:
    options = question.model.options
    if options.stories and options.lengths:
        return "a story may have simulations of several lengths"
    return "it cannot optimise" if options.fewest_changes else None


def count_by_ganak(question: Question) -> Work[Tally | Undecided]:
    """Gives the model counter Clark's completion of the program of each length."""
    model, simulations, counts = question.model, question.found, {}
    assert isinstance(simulations, unrolled.Unrolled)
    yield _EFFORT_TO_START_A_PROCESS
    from .counter.clauses import Completion
    from .counter.process import ganak, has_counter, note_without_counter

    if not has_counter():
        model.monitor.warn_once(f"note: {note_without_counter()}")
        return Undecided("it is not installed")
    for found in simulations.to_count():
        model.monitor.activity = "running the model counter"
        program, completion = found.program, Completion()
        yield from strategy.effort_to_ground(program.instance, program.stage + 1)
        if model.options.stories:
            enumeration.can_pause(program)  # The twin must know that without a solver call.
        twin = program.again(completion, strategy.for_the_model_counter(program.instance, program.options))
        literals = enumeration.distinguishing_literals(twin)
        total: int | None = 1
        if literals:
            clauses = completion.clauses()
            total = (yield from ganak(clauses, literals, model.monitor)) if clauses else None
        if total is None:
            return Undecided("it cannot count this program")
        counts[found.simulation.steps] = total
    return Tally(sum(counts.values()), counts)


def obstacle_to_bounds(question: Question) -> str | None:
    projection = question.model.options.projection(question.model.scenario)
    is_a_part = not projection.formulas and len(projection.entries) < len(projection.signature.written)
    return None if is_a_part else "it is for a projection on some pairs or variables"


def envision_by_bounds(question: Question) -> "Work[Sketch | Undecided]":
    from .projected_envisionment import projected_sketch

    model = question.model
    entries = model.options.projection(model.scenario).entries
    return (yield from projected_sketch(model.to_ground(), model.monitor, entries)) or Undecided("they do not meet")


def envision_the_graph(question: Question) -> "Work[Sketch]":
    from .in_graph import sketch

    return sketch(question.model)
