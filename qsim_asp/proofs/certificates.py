"""Checks the certificate of a proof in a fresh solver, independently of how the proof was found.

The prover's transition system comes from transition_system.py and the temporal encodings. The check uses neither. It
takes only the laws of stages and steps from the encodings, and states the temporal operators anew, by their expansion
laws. It also works out for itself what must be shown, so that a certificate is nothing but a hint.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial, wraps
from typing import Concatenate, Literal, NamedTuple, ParamSpec

from ..compiler.formulas.graph import Compound, FormulaNumber, Graph, Test
from ..compiler.instance import Instance
from ..diagnostics.limits import StoppedError
from ..diagnostics.monitor import Monitor
from ..language.entries import PRESENT, ValueSet
from ..language.formulas import Operator
from ..language.scenario import Section
from ..language.signature import EntryNumber
from ..solver.atoms import FACT, ProgramLiteral
from ..solver.calls import has_model
from ..solver.program import auxiliary_program
from ..solver.strategy import effort_to_ground
from ..solver.work import Work
from ..states.stages import BySolver, StageGraph

Truth = tuple[ProgramLiteral, ...]  # A formula, as the literals which say that it holds at each stage of a window.
Operands = ParamSpec("Operands")
REJECTED = "a proof failed its own check, and is not used; please report this scenario"
_MOST_STAGES_TO_LIST = 2000  # In one solver call, which cannot pause.


class Invariant(NamedTuple):
    """The certificate of IC3: a formula that holds at every stage after the first, and lets no simulation end.

    For loops, it excludes instead that the `eventualities` are fulfilled one after another, `rounds` times over.
    """

    graph: Graph
    formula: FormulaNumber
    rounds: int = 0
    eventualities: tuple[FormulaNumber, ...] = ()


class Lemma(NamedTuple):
    """A stabilising constraint: a fact about a formula that is true of every infinite simulation, in the end.

    - `invariant`: the first step gives the formula this value, and every step keeps it.
    - `monotone`: no step takes this value away, so the formula changes at most once more.
    - `settled`: the formula is monotone, and has this value infinitely often, and so for good.
    """

    kind: Literal["invariant", "monotone", "settled"]
    formula: FormulaNumber
    value: bool


def is_proof(instance: Instance, invariant: Invariant, monitor: Monitor) -> bool:
    """Returns whether the invariant proves that the instance has no simulation."""
    step = _Window(instance, 2, monitor)
    if instance.problem.loop:
        bad = step.rounds(step.formulas(invariant.graph, invariant.eventualities), invariant.rounds)[1]
    else:
        bad, alone = step.ends, _Window(instance, 1, monitor)
        if not alone.rules_out(alone.begins, alone.ends):
            return False
    ((before, after),) = step.formulas(invariant.graph, [invariant.formula])
    return all(step.rules_out(start, failure) for start in (step.begins, before) for failure in (-after, bad))


def holds_at_stage_0(instance: Instance, invariant: Invariant, monitor: Monitor) -> bool:
    """Returns whether the invariant also holds at the first stage, which a proof does not need."""
    alone = _Window(instance, 1, monitor)
    (truth,) = alone.formulas(invariant.graph, [invariant.formula])
    return alone.rules_out(alone.begins, -truth[0])


def refute_fairness(instance: Instance, graph: Graph, lemmas: Sequence[Lemma], monitor: Monitor) -> bool:
    """Returns whether each lemma follows from those before it, and all together leave no infinite simulation."""
    step = _Window(instance, 2, monitor)
    fairness = [step.true, *(step.fairness(each)[0] for each in step.eventualities)]
    truths = step.formulas(graph, [lemma.formula for lemma in lemmas])
    claims = [(each.kind, truth if each.value else _not(truth)) for each, truth in zip(lemmas, truths, strict=True)]
    for _, (before, after) in (claim for claim in claims if claim[0] == "invariant"):
        if not (step.rules_out(step.begins, -after) and step.rules_out(before, -after)):
            return False
        step.forbid(-after)
    step.forbid(step.begins)  # From here on, the window lies late enough in the simulation for all earlier lemmas.
    monotone: set[Truth] = set()
    for kind, truth in claims:
        before, after = truth
        if kind == "monotone":
            if not step.rules_out(before, -after):
                return False
            step.forbid(-before, after)
            monotone |= {truth, _not(truth)}
        elif kind == "settled":
            if truth not in monotone or not any(step.rules_out(-before, fair) for fair in fairness):
                return False
            step.forbid(-before)
    return any(step.rules_out(fair) for fair in fairness)


def has_every_step(stages: StageGraph) -> Work[bool]:
    """Returns whether the stage graph, as far as it goes, has all the first stages and steps that are stated here."""
    yield from effort_to_ground(stages.instance, 3)
    windows = (_Window(stages.instance, length, stages.monitor) for length in (1, 2))
    first, later = (BySolver(stages, window.program, window.begins) for window in windows)
    for before, known in list(stages.known.items()):
        if len(known) <= _MOST_STAGES_TO_LIST:
            lister, spent = first if before is None else later, stages.meter.spent
            found = lister.run(partial(lister.stages, before, len(known)))
            if found is None or not set(known).issuperset(found):
                return False
            yield stages.meter.spent - spent
    return True


def require(has_passed_the_check: bool, monitor: Monitor) -> None:
    """Raises StoppedError, and tells the user, if a proof has failed its check. That would be a fault of ours."""
    if not has_passed_the_check:
        monitor.log(f"note: {REJECTED}")
        raise StoppedError(REJECTED)


def _not(truth: Truth) -> Truth:
    return tuple(-literal for literal in truth)


def _shared(
    make: Callable[Concatenate["_Window", Operands], Truth],
) -> Callable[Concatenate["_Window", Operands], Truth]:
    """Lets a window make each formula only once, so that equal formulas share their guesses."""

    @wraps(make)
    def made_once(window: "_Window", /, *operands: Operands.args, **named: Operands.kwargs) -> Truth:
        if (make, *operands) not in window.made:
            window.made[make, *operands] = make(window, *operands, **named)
        return window.made[make, *operands]

    return made_once


class _Window:
    """One or two successive stages, anywhere in a simulation. Whatever lies before and after them is guessed.

    `begins` says that the first of them is stage 0, and `ends` that the simulation ends with the last of them.
    """

    def __init__(self, instance: Instance, length: int, monitor: Monitor) -> None:
        problem, self._domains, self._stages = instance.problem, instance.reachable[-1], range(length)
        only_laws = replace(problem, requirements=(), questions=(), loop=False)
        anywhere = replace(instance, problem=only_laws, reachable=(self._domains,), timetable=None, earliest=0)
        self.program = auxiliary_program(anywhere, monitor)
        for _ in self._stages:
            self.program.extend(may_end=False)
        self.true = -self.program.false
        self.begins = self._guess()
        self.ends = -self.true if problem.loop else self._guess()
        self.eventualities: dict[Truth, Truth] = {}  # Each `until`, with what it waits for.
        self._always_true = (self.true,) * length
        self._conjuncts: dict[Truth, frozenset[Truth]] = {self._always_true: frozenset()}
        self.made: dict[tuple[object, ...], Truth] = {}
        self._require_all(instance)

    def _require_all(self, instance: Instance) -> None:
        """Adds constraints which make the stages of the window obey every requirement of the instance."""
        problem = instance.problem
        required = {section: self.formulas(problem.graph, problem.required(section)) for section in Section}
        required[Section.INITIAL] += [self._test(*test) for test in enumerate(instance.reachable[0])]
        if instance.timetable:
            first, *later = ([self._test(*cell) for cell in frame] for frame in instance.timetable.frames)
            seen = self._always_true
            for frame in later:
                seen = self._once(self._and(seen, *frame))
            required[Section.INITIAL] += first
            required[Section.GOAL].append(seen)
        for entry in problem.signature.presence_of.values():  # An object that has left does not come back.
            present = self._test(entry, 1 << PRESENT)
            required[Section.TRANSITIONS].append(
                _not(self._and(self._once(present), _not(present), self._next(present)))
            )

        for truth in required[Section.INITIAL]:
            self.forbid(self.begins, -truth[0])
        for truth in required[Section.GOAL]:
            self.forbid(self.ends, -truth[-1])
        for truth in required[Section.INVARIANTS]:
            for literal in truth:
                self.forbid(-literal)
        for truth in required[Section.TRANSITIONS]:
            for literal in truth[:-1]:
                self.forbid(-literal)

    def rules_out(self, *literals: ProgramLiteral) -> bool:
        return has_model(self.program, literals) is False

    def forbid(self, *literals: ProgramLiteral) -> None:
        self.program.engine.forbid(literals)

    def fairness(self, eventuality: Truth) -> Truth:
        """Returns "the eventuality is fulfilled, or does not hold", which is true infinitely often in any run."""
        if eventuality not in self.eventualities:
            return self._always_true
        return _not(self._and(eventuality, _not(self.eventualities[eventuality])))

    def rounds(self, eventualities: Sequence[Truth], count: int) -> Truth:
        """Returns "so many rounds are over", which any infinite run satisfies in the end."""
        done = self._always_true
        for number in range(count):
            if number > 0:
                done = self._previous(done)
            for condition in [self.fairness(each) for each in eventualities] or [self._always_true]:
                done = self._once(self._and(condition, done))
        return done

    def formulas(self, graph: Graph, formulas: Sequence[FormulaNumber]) -> list[Truth]:
        """Returns the truth of each of the formulas at the stages of the window."""
        truths: dict[FormulaNumber, Truth] = {}
        for formula in graph.below(formulas):
            match graph.nodes[formula]:
                case Test(entry, values):
                    truths[formula] = self._test(entry, values)
                case Compound(Operator.AT_LEAST, operands, bound):
                    truths[formula] = self._at_least(bound, tuple(sorted(truths[each] for each in operands)))
                case Compound(operator, operands):
                    truths[formula] = self._applied(operator, [truths[each] for each in operands])
        return [truths[formula] for formula in formulas]

    def _applied(self, operator: Operator, operands: list[Truth]) -> Truth:
        """Returns the truth of an operator at the stages of the window, from the truths of its operands."""

        def dual(make: Callable[..., Truth]) -> Truth:
            return _not(make(*map(_not, operands)))

        makers: dict[Operator, Callable[..., Truth]] = {
            Operator.NOT: _not,
            Operator.AND: self._and,
            Operator.NEXT: self._next,
            Operator.PREVIOUS: self._previous,
            Operator.EVENTUALLY: self._eventually,
            Operator.ONCE: self._once,
            Operator.UNTIL: self._until,
            Operator.SINCE: self._since,
        }
        duals = {
            Operator.OR: Operator.AND,
            Operator.WEAK_NEXT: Operator.NEXT,
            Operator.WEAK_PREVIOUS: Operator.PREVIOUS,
            Operator.ALWAYS: Operator.EVENTUALLY,
            Operator.HISTORICALLY: Operator.ONCE,
        }
        return dual(makers[duals[operator]]) if operator in duals else makers[operator](*operands)

    @_shared
    def _test(self, entry: EntryNumber, values: ValueSet) -> Truth:
        """Returns, for each stage of the window, a literal which says that the entry has one of the values."""
        domain = self._domains[entry]
        if not values & domain:
            return _not(self._always_true)
        if values & ~domain:
            return self._test(entry, values & domain)
        if values & domain & -domain:  # Of a test and its opposite, only the one without the lowest value gets atoms.
            return _not(self._test(entry, domain & ~values))
        stages = (self.program.atoms.stages[stage][entry] for stage in self._stages)
        return tuple(
            self._any([] if literal == FACT else [literal] for value, literal in choices.items() if values >> value & 1)
            for choices in stages
        )

    def _and(self, *operands: Truth) -> Truth:
        parts = frozenset(part for operand in operands for part in self._conjuncts.get(operand, [operand]))
        if _not(self._always_true) in parts:
            return _not(self._always_true)
        return self._conjunction(parts) if len(parts) > 1 else next(iter(parts), self._always_true)

    @_shared
    def _conjunction(self, parts: frozenset[Truth]) -> Truth:
        truth = tuple(self._any([literals]) for literals in zip(*sorted(parts), strict=True))
        self._conjuncts[truth] = parts
        return truth

    @_shared
    def _at_least(self, bound: int, operands: tuple[Truth, ...]) -> Truth:
        """Returns, for each stage of the window, a literal which says that at least so many operands hold."""
        return tuple(self.program.engine.at_least(bound, literals) for literals in zip(*operands, strict=True))

    @_shared
    def _previous(self, body: Truth) -> Truth:
        before = -self.begins if body == self._always_true else self._guess(unless=self.begins)
        return (before, *body[:-1])

    @_shared
    def _next(self, body: Truth) -> Truth:
        return (*body[1:], self._guess(unless=self.ends))

    def _once(self, body: Truth) -> Truth:
        return self._since(self._always_true, body)

    def _eventually(self, body: Truth) -> Truth:
        return self._until(self._always_true, body)

    @_shared
    def _since(self, meanwhile: Truth, target: Truth) -> Truth:
        return self._unfolded(meanwhile, target, self.begins)

    @_shared
    def _until(self, meanwhile: Truth, target: Truth) -> Truth:
        truth = self._unfolded(meanwhile[::-1], target[::-1], self.ends)[::-1]
        self.eventualities[truth] = target
        return truth

    def _unfolded(self, meanwhile: Truth, target: Truth, is_edge: ProgramLiteral) -> Truth:
        """Applies `f since g = g or f and previous (f since g)` at each stage. `until` is the same, read backwards."""
        if target in (self._always_true, _not(self._always_true)):
            return target
        literals = [self._guess(unless=is_edge)]
        for stage in self._stages:
            literals.append(self._any([[target[stage]], [meanwhile[stage], literals[-1]]]))
        return tuple(literals[1:])

    def _any(self, bodies: Iterable[Sequence[ProgramLiteral]]) -> ProgramLiteral:
        """Returns a new atom, which is true just when all the literals of some body are."""
        return self.program.engine.atom(*bodies)

    def _guess(self, unless: ProgramLiteral | None = None) -> ProgramLiteral:
        return self.program.engine.atom([] if unless is None else [-unless], is_chosen=True)
