"""Chooses the encodings for an instance, and `--trace` prints that choice with its reason.

No choice changes the set of simulations. docs/performance.md has the measurements behind the constants.
"""

from collections.abc import Iterator
from itertools import accumulate, combinations

from ..calculi import laws
from ..compiler.facts.failing_triples import FailingTriples
from ..compiler.facts.size import RULES_PER_VALUE
from ..compiler.formulas.graph import Compound
from ..compiler.instance import Instance, Strategy
from ..diagnostics.errors import ScenarioError
from ..language.entries import Array
from .options import Options
from .work import Effort

# Up to this estimate of ground rules, the textbook method costs about a tenth of a second more, which nobody notices.
_MOST_TEXTBOOK_RULES = 25_000
# At each step, the textbook method makes the grounder scan all earlier stages. That begins to show at this length.
_MOST_TEXTBOOK_STEPS = 100
# Pruning often has no useful lower bound on the length. A simulation is then taken to have this many steps.
_USUAL_STEPS = 10
# A triple costs about as many rules as a pair. Lazy grounding takes a few rounds, each as costly as all the pairs.
_TRIPLES_PER_PAIR = 3
_EFFORT_PER_RULE = 6


def choose(instance: Instance, options: Options, traces_splits: bool = False) -> Strategy:
    """Returns the strategy for an instance. Raises ScenarioError if the method that was asked for cannot run on it."""
    obstacle = _obstacle_to_features(instance, options, traces_splits)
    if options.method == "features":
        if obstacle:
            raise ScenarioError(f"--method features cannot run, since {obstacle}", hint="leave out --method")
        return _features(instance, options, "it was asked for")
    if options.method == "textbook":
        return _textbook(instance, options, "it was asked for")
    if obstacle or not instance.pruned:
        return _textbook(instance, options, obstacle or "pruning is off")
    steps = _expected_steps(instance, options)
    if steps > _MOST_TEXTBOOK_STEPS:
        return _features(instance, options, f"about {steps:,} steps are expected, which is over {_MOST_TEXTBOOK_STEPS}")
    if _exceeds(_textbook_rules_per_stage(instance), _MOST_TEXTBOOK_RULES // (steps + 1)):
        return _features(instance, options, f"textbook would ground over {_MOST_TEXTBOOK_RULES:,} rules")
    rules = sum(_textbook_rules_per_stage(instance)) * (steps + 1)
    return _textbook(instance, options, f"it grounds only about {rules:,} rules for {steps} steps")


def for_the_model_counter(instance: Instance, options: Options) -> Strategy:
    """Returns the strategy of the program that the model counter gets. It counts features a third faster."""
    if options.method != "auto" or not instance.pruned or _obstacle_to_features(instance, options, False):
        return instance.strategy
    return Strategy("features", "the model counter is faster on it")


def effort_to_ground(instance: Instance, stages: int) -> Iterator[Effort]:
    """Yields estimates that add up to the effort of grounding so many stages, with all the triples of objects."""
    return (rules * stages * _EFFORT_PER_RULE for rules in _textbook_rules_per_stage(instance))


def effort_to_begin(instance: Instance) -> Effort:
    """Returns an estimate for writing and grounding the formulas for the first time, which arithmetic can make many."""
    return 2 * _EFFORT_PER_RULE * _rules_of_formulas(instance)


def described(strategy: Strategy) -> Iterator[str]:
    """Yields the strategy in words. The first line names the method, and says why it was chosen."""
    yield f"{strategy.method}, since {strategy.reason}"
    if strategy.propagator:
        yield "with the propagator for tractable-subclass branching"
    if strategy.lazy:
        yield f"with lazy grounding of composition in {', '.join(strategy.lazy)}, since many objects move"
    if strategy.per_length:
        yield "with a program of its own for each of the first lengths, narrowed from the goal too"


def _textbook(instance: Instance, options: Options, reason: str) -> Strategy:
    has_a_class = any(array.calculus.tractable for array in instance.problem.signature.arrays)
    return Strategy("textbook", reason, propagator=has_a_class and options.branching == "tractable")


def _features(instance: Instance, options: Options, reason: str) -> Strategy:
    """Returns the strategy for the features method.

    Each feature is a tractable set, so the solver's own choices are splits, and no propagator is needed.
    """
    lazy = tuple(array.name for array in _binary_arrays(instance) if _has_many_triples(instance, array))
    per_length = bool(lazy) and instance.pruned and not (options.loop or options.has_own_rules)
    return Strategy("features", reason, propagator=False, lazy=lazy, per_length=per_length)


def _obstacle_to_features(instance: Instance, options: Options, traces_splits: bool) -> str | None:
    """Returns why the features method cannot run on the instance, or None if it can."""
    if traces_splits:
        return "--trace-splits shows the propagator of the textbook method"
    if options.encodings:
        return "--encoding replaces a file of the textbook method"
    for array in _binary_arrays(instance):
        if not array.calculus.features:
            return f"the calculus {array.calculus.name} has no features"
    return None


def _expected_steps(instance: Instance, options: Options) -> int:
    if options.steps is not None:
        return options.steps
    recording = instance.problem.scenario.recording
    return max(instance.earliest, len(recording.frames) if recording else 0, _USUAL_STEPS)


def _rules_of_formulas(instance: Instance) -> int:
    """Returns an estimate of the ground rules that the formulas cause at one stage."""
    graph = instance.problem.graph
    nodes = (graph.nodes[formula] for formula in graph.below(instance.problem.formulas()))
    return sum(1 + len(node.operands) for node in nodes if isinstance(node, Compound))


def _textbook_rules_per_stage(instance: Instance) -> Iterator[int]:
    """Yields estimates that add up to the ground rules of one stage. The caller stops early on a large scene."""
    yield RULES_PER_VALUE * sum(domain.bit_count() for domain in instance.reachable[-1])
    yield _rules_of_formulas(instance)
    for array in _binary_arrays(instance):
        if laws.has_a_table(array.calculus):
            failing = FailingTriples(instance.problem.signature, array, instance.reachable)
            for triple in combinations(range(len(array.objects)), 3):
                if failing.first_stage(*triple) is not None:
                    yield failing.rules(failing.cheapest_order(*triple))


def _exceeds(amounts: Iterator[int], most: int) -> bool:
    return any(total > most for total in accumulate(amounts))


def _has_many_triples(instance: Instance, array: Array) -> bool:
    """Returns whether the triples of pairs that can change far outnumber those pairs."""
    signature, constants = instance.problem.signature, instance.constants()
    moving = [signature.entries[entry].objects for entry in signature.span(array) if entry not in constants]
    partners: dict[str, set[str]] = {name: set() for name in array.objects}
    for a, b in moving:
        partners[a].add(b)
    return sum(len(partners[a] & partners[b]) for a, b in moving) > _TRIPLES_PER_PAIR * len(moving)


def _binary_arrays(instance: Instance) -> list[Array]:
    return [array for array in instance.problem.signature.arrays if array.calculus.arity == 2]
