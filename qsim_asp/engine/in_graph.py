"""The simulations of a model as the paths of its state graph, and the answers that the graph gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..compiler.formulas.graph import Domains
from ..diagnostics.errors import ScenarioError, plural
from ..proofs import certificates
from ..semantics.simulation import Simulation
from ..solver.options import Lengths
from ..solver.search import Found, NotFound, none_of, none_within
from ..solver.work import SECOND, Work, finished, within
from ..states.graph import StateGraph
from ..states.paths import Paths, steps_to_an_end
from . import unrolled
from .model import Model
from .projected_envisionment import Sketch
from .simulations import Simulations, Tally, Undecided

_GROWTH_BETWEEN_LOOKS = 4  # The graph is searched for a fair cycle whenever it has grown by this factor.
_MOST_LAYERS_TO_FORESEE = 10  # The graph may well be complete before it has more.
_EFFORT_OF_A_CHECK = SECOND // 8


class InGraph(Simulations):
    """The paths of some lengths. The model's graph must hold all of them, and at least one."""

    def __init__(self, model: Model, paths: Paths) -> None:
        assert paths.least_steps is not None
        self.model, self.paths, self.steps, self.is_infinite = model, paths, paths.least_steps, paths.cycle is not None

    def listed(self) -> Iterator[Simulation]:
        return self.paths.listed()

    def counted(self) -> Work[Tally]:
        yield 0
        has_a_table = self.paths.lengths.last is not None and not self.model.options.stories
        return Tally(self.paths.total, self.paths.by_length if has_a_table else {}, self.paths.cycle)

    def sampled(self, size: int, seed: int) -> tuple[list[Simulation], int | None]:
        if self.is_infinite:
            hint = "'count --steps any' shows a cycle; name the lengths, as in --steps 0..20"
            raise ScenarioError(
                "there are infinitely many, so no sample can make each as likely as any other", hint=hint
            )
        return self.paths.sampled(size, seed), int(self.paths.total)

    def cover(self) -> tuple[list[Simulation], bool]:
        found, _ = self.as_unrolled(self.paths.steps_for_a_cover()).cover()
        return found, len(found) == self.paths.total

    def possible(self) -> Sequence[Domains]:
        return self.paths.domains(self.steps)

    def as_unrolled(self, last: int) -> unrolled.Unrolled:
        """Returns those of up to `last` steps as answer sets, for a question that needs the solver to optimise."""
        found = unrolled.within_domains(self.model, self.possible())
        return unrolled.Unrolled(self.model, found, last)


def explored(model: Model, depth: int | None = None) -> Work[StateGraph]:
    """Returns the model's state graph, once it is complete or holds every path of `depth` steps."""
    yield from model.compiled.stages.setting_up()
    yield from model.graph.explore(depth)
    return model.graph


def of_lengths(model: Model, lengths: Lengths) -> Work[Simulations | NotFound]:
    """Returns the simulations of these lengths, or why there is none."""
    graph, options = (yield from explored(model, lengths.last)), model.options
    model.monitor.traced(f"graph    {graph}")
    model.monitor.activity = f"following the paths through {graph}"
    paths = Paths(graph, lengths, bool(options.project), options.stories)
    if paths.least_steps is None:
        return impossible(model) if lengths.last is None else none_of(lengths)
    found = InGraph(model, paths)
    return found.as_unrolled(found.steps) if options.fewest_changes else found


def shortest(model: Model, beyond_the_bound: bool) -> Work[Simulations | NotFound]:
    """Returns the shortest simulations, or why there is none. It may explore beyond the bound, to prove that."""
    most_steps, graph = model.most_steps, (yield from explored(model, 0))
    while (steps := graph.fewest_steps) is None:
        model.monitor.ruled_out = max(model.monitor.ruled_out, graph.depth)
        if graph.is_complete:
            return impossible(model)
        if graph.depth >= most_steps and not beyond_the_bound:
            return none_within(most_steps)
        behind = model.monitor.ruled_out - graph.depth  # The loop may have ruled out far more lengths.
        yield from graph.explore(graph.depth + 1, later_layers=min(behind, _MOST_LAYERS_TO_FORESEE))
    if steps <= most_steps:
        return (yield from of_lengths(model, Lengths(steps, steps)))
    verdict, length = none_within(most_steps), plural(steps, "step")
    reason = f"{verdict.reason}, and a shortest has {length}"
    return replace(verdict, reason=reason, why_no_proof=f"a shortest counterexample has {length}")


def refuted(model: Model) -> Work[NotFound | Undecided]:
    """Proves that no path is a simulation, for options under which a path need not be one, or is not a shortest one."""
    graph, loop, looked_at = (yield from explored(model, 0)), model.options.loop, 0
    while True:
        if graph.is_complete or graph.size >= _GROWTH_BETWEEN_LOOKS * looked_at:
            if graph.has_fair_cycle() if loop else graph.fewest_steps is not None:
                return Undecided.by_a_run(model.options)
            looked_at = graph.size
        if graph.is_complete:
            return impossible(model)
        yield from graph.explore(graph.depth + 1)


def without_repeats(model: Model) -> Work[Simulations | NotFound | Undecided]:
    """Searches under --no-repeats, up to the length that the number of reachable stages allows."""
    if isinstance(outcome := (yield from refuted(model)), NotFound):
        return outcome
    graph, options = (yield from explored(model)), model.options
    stages = len(set(graph.labels(range(len(graph)))))
    longest = stages if options.loop else stages - 1
    reason = f"only {'1 stage is' if stages == 1 else f'{stages:,} stages are'} reachable, and none may repeat"
    if longest > model.most_steps and options.lengths is None:
        return Undecided(f"{reason}, so --max-steps {longest} would settle it")
    found = yield from unrolled.search(model.with_options(lengths=None, max_steps=longest))
    if not isinstance(found, Found):
        check(model)
        return NotFound("impossible", reason)
    return unrolled.Unrolled(model, found, longest if options.lengths else found.simulation.steps)


def sketch(model: Model) -> Work[Sketch]:
    """Reads the envisionment off the complete graph. The model's first question must be the goal."""
    graph = yield from explored(model)
    model.monitor.traced(f"graph    {graph}")
    entries, goal = graph.projection.entries, model.to_ground().problem.questions[0]
    alive = steps_to_an_end(graph)  # The other states are in no simulation.
    nodes = {state: tuple(map(graph.values(state).__getitem__, entries)) for state in alive}
    return Sketch(
        initial={nodes[state] for state in graph.layers[0] if state in nodes},
        edges={(nodes[state], nodes[after]) for state in nodes for after in graph.successors[state] if after in nodes},
        goals={nodes[state] for state in nodes if graph.can_end[state] and graph.holds_at_the_end(goal, state)},
    )


def check(model: Model) -> None:
    """Raises StoppedError if the steps of the model's graph, on which a proof rests, fail their check.

    The check lists the steps once more with the solver. For a large graph that would take longer than the proof, so it
    has a limited effort.
    """
    stages = model.compiled.stages
    if len(stages.known) > 2 * stages.checked:
        has_passed = finished(within(_EFFORT_OF_A_CHECK, certificates.has_every_step(stages)))
        certificates.require(has_passed is not False, model.monitor)
        stages.checked = len(stages.known)


def checked_method(model: Model) -> str:
    """Checks the model's complete graph, and returns the words for a proof by it."""
    check(model)
    return f"by a search through all {plural(len(model.graph), 'reachable state')}"


def impossible(model: Model) -> NotFound:
    """Returns the verdict for a model whose complete graph has no simulation."""
    method = checked_method(model)
    claim = "no cycle through them has all that must recur" if model.options.loop else "none lets a simulation end"
    return NotFound("impossible", f"{method}, {claim}", method)
