"""The symbolic proofs that there is no simulation. Their cost follows the reason, and not the number of states."""

from collections.abc import Iterator, Sequence

from ..compiler.formulas.graph import Compound, FormulaNumber, Test
from ..compiler.instance import Instance
from ..diagnostics.errors import plural
from ..diagnostics.monitor import Monitor
from ..language.formulas import Operator
from ..solver.search import NotFound
from ..solver.work import Work, finished
from ..states.transition_relation import TransitionRelation
from ..states.transition_system import TransitionSystem, system_of
from . import certificates
from .certificates import Invariant, Lemma
from .ic3 import IC3, shortened
from .liveness import Stabilisation, with_rounds
from .wording import Wording

# Each number of rounds costs far more than the one before, and is wasted if there is an infinite simulation.
_ROUNDS = (1, 2, 4)
_INDUCTION = "by induction over the steps"
_SETTLING = "by induction over runs that never end, in which some formulas stop changing"


def by_ic3(instance: Instance, monitor: Monitor, candidates: Sequence[Test] = ()) -> Work[NotFound | None]:
    """Returns the checked proof that there is no finite simulation, or None if there is one.

    The `candidates` are tests that may well never hold, which IC3 tries first as lemmas.
    """
    system = system_of(instance)
    system = system.with_candidates(*(system.graph.test(*test) for test in candidates))
    return (yield from _by_induction(instance, system, 0, monitor))


def by_stabilisation(instance: Instance, monitor: Monitor) -> Work[NotFound | None]:
    """Returns a checked proof by stabilising constraints that there is no infinite simulation, or None."""
    system = system_of(instance)
    step = TransitionRelation(system.watching(*system.fairness()), monitor).take()
    if (lemmas := (yield from Stabilisation(step).refutation())) is None:
        return None
    certificates.require(certificates.refute_fairness(instance, system.graph, lemmas, monitor), monitor)
    reason = f"{_SETTLING}, the constraints cannot all be met"
    return NotFound("impossible", reason, _SETTLING, settled=tuple(dict.fromkeys(_settled(system, lemmas))))


def by_k_liveness(instance: Instance, monitor: Monitor) -> Work[NotFound | None]:
    """Returns a checked proof by k-liveness that there is no infinite simulation.

    None means only that some run completes the most rounds that are tried. It may still not go on for ever.
    """
    system = system_of(instance)
    for rounds in _ROUNDS:
        if proof := (yield from _by_induction(instance, with_rounds(system, rounds), rounds, monitor)):
            return proof
    return None


def _by_induction(instance: Instance, system: TransitionSystem, rounds: int, monitor: Monitor) -> Work[NotFound | None]:
    """Runs IC3 on the system. Returns the checked proof, or None if a bad state is reachable."""
    relation = TransitionRelation(system, monitor)
    if not (rounds or (yield from relation.rules_out(-relation.has_past, relation.is_bad()))):
        return None  # A simulation has no step at all, and IC3 looks only at the states that a step reaches.
    graph, induction = system.graph, IC3(relation.take())
    cubes = yield from induction.invariant()
    if cubes is None:
        return None
    lemmas = list(map(induction.literals.conditions, finished(shortened(induction.step, induction.literals, cubes))))
    formula = graph.all_of(*(graph.denial(graph.all_of(*conditions)) for conditions in lemmas))
    invariant = Invariant(graph, formula, rounds, tuple(system.eventualities()))
    certificates.require(certificates.is_proof(instance, invariant, monitor), monitor)
    prefix = "always" if certificates.holds_at_stage_0(instance, invariant, monitor) else "weak_next always"
    formulas = tuple(f"{prefix} {text}" for text in _worth_reading(system, lemmas))
    claim = "no stage is reached at which a simulation can end"
    if rounds:
        claim = f"no run gets through {plural(rounds, 'round')} of all that must recur"
    return NotFound("impossible", f"{_INDUCTION}, {claim}", _INDUCTION, invariant=formulas)


def _worth_reading(system: TransitionSystem, lemmas: list[tuple[FormulaNumber, ...]]) -> Iterator[str]:
    """Yields the lemmas as formulas, without those that only repeat the claim or speak of the proof's own formulas."""
    graph, wording = system.graph, Wording(system.graph, system.instance.problem.signature)
    users = set(graph.below(requirement.formula for requirement in system.instance.problem.requirements))
    repeating = {(each,) for each in system.candidates if not isinstance(graph.nodes[each], Test)}
    known = {graph.denial(conditions[0]) for conditions in lemmas if len(conditions) == 1}
    for conditions in lemmas:
        needed = tuple(condition for condition in conditions if condition not in known)
        are_users = (isinstance(graph.nodes[f], Test) or f in users or graph.denial(f) in users for f in needed)
        if needed not in repeating and all(are_users) and (text := wording.never(needed)):
            yield text


def _settled(system: TransitionSystem, lemmas: list[Lemma]) -> Iterator[str]:
    """Yields what the lemmas show to hold in the end, each in its plainest form."""
    graph, wording = system.graph, Wording(system.graph, system.instance.problem.signature)
    for _, formula, value in (lemma for lemma in lemmas if lemma.kind == "settled"):
        match graph.nodes[formula]:
            case Compound(Operator.EVENTUALLY, (body,)):
                recurs = value
            case Compound(Operator.ALWAYS, (body,)):
                recurs = not value
            case _:
                body, recurs = formula, False
        if text := wording.operand(body if value else graph.denial(body)):
            yield f"{'always eventually' if recurs else 'eventually always'} {text}"
