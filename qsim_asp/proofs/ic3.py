"""IC3 (Bradley, 2011), or property-directed reachability: finds an inductive invariant that excludes the bad states.

Frame i over-approximates the states that 1 to i steps can reach. It consists of the states outside some cubes, which
are its lemmas. If a state of the last frame has a bad successor, it becomes a proof obligation: we show that the frame
before has no step to it, generalise it to a cube of which the same holds, and add that as a lemma. Clause propagation
then moves lemmas to later frames. Once two frames are equal, they are an inductive invariant.

The lemmas do not bind initial states. Those are known exactly, and belong to every frame.
"""

import heapq
from collections import Counter, deque
from collections.abc import Iterable
from itertools import count

from clingo import Model

from ..solver.atoms import ProgramLiteral
from ..solver.work import Work
from ..states.transition_relation import AFTER, BEFORE, Core, TransitionRelation
from .cubes import Cube, StateLiterals

_INITIAL: Cube = frozenset({-1})  # Stands for any initial state, as the predecessor of a state.
# The latest steps that the solver has found are kept, since they answer many queries. More would be slow to scan.
_CACHED_STEPS = 500


class IC3:
    """One run of IC3 on a transition relation. `invariant` runs it."""

    def __init__(self, step: TransitionRelation) -> None:
        self.step, self.literals = step, StateLiterals(step)
        # Each lemma is listed under the last frame that has it. Frame 0, the initial states, lists the candidates.
        self._lemmas = [[self.literals.where(formula) for formula in step.system.candidates]]
        self._activation = [-step.has_past]  # One activation literal per frame. From frame 1 on, each implies the next.
        self._uses: Counter[int] = Counter()  # In how many lemmas each part of a state has been.
        # Relative induction asks for a step that starts outside a cube. A witness is a state literal that shows this.
        # A call chooses among them by assumptions, since a new constraint for each call would cost far more.
        self._starts_outside, *self._witnesses = step.engine.choices(1 + len(self.literals.all))
        step.engine.forbid(
            [self._starts_outside, step.has_past, *(-witness for witness in self._witnesses)],
            *([witness, -literal.before] for witness, literal in zip(self._witnesses, self.literals.all, strict=True)),
        )
        self._known_steps: deque[tuple[Cube, Cube]] = deque(maxlen=_CACHED_STEPS)

    def invariant(self) -> Work[list[Cube] | None]:
        """Returns the lemmas of an inductive invariant, as cubes that no step reaches.

        None if a bad state is reachable.
        """
        if not (yield from self.step.rules_out(self._activation[0], self.step.is_bad())):
            return None
        while True:
            self._add_frame()
            if (lemmas := (yield from self._propagate_clauses())) is not None:
                return lemmas
            assumptions = [self._activation[-1], self.step.is_bad()]
            while not isinstance(state := (yield from self.step.example(assumptions, self._predecessor)), Core):
                if not (yield from self._block(state)):
                    return None

    def _predecessor(self, model: Model) -> Cube:
        """Returns the state in which the step of a model starts, and caches the step."""
        source = self.literals.state(model, BEFORE) if model.is_true(self.step.has_past) else _INITIAL
        self._known_steps.appendleft((source, self.literals.state(model, AFTER)))
        return source

    def _add_frame(self) -> None:
        """Appends a frame without lemmas, and links its activation literal to that of the frame before."""
        self._lemmas.append([])
        self._activation += self.step.engine.choices(1)
        if len(self._activation) > 2:
            self.step.engine.forbid([self._activation[-2], -self._activation[-1]])

    def _add_lemma(self, cube: Cube, frame: int) -> None:
        """Excludes a cube from this frame and the earlier ones, and drops the lemmas that it subsumes."""
        for lemmas in self._lemmas[: frame + 1]:
            lemmas[:] = [other for other in lemmas if not cube <= other]
        self._lemmas[frame].append(cube)
        self.step.engine.forbid([self._activation[frame], *self._starts_inside(cube)])

    def _starts_inside(self, cube: Cube) -> list[ProgramLiteral]:
        """Returns literals which say that the step starts in a state of the cube that is not initial."""
        return [self.step.has_past, *(-self.literals.all[number].before for number in sorted(cube))]

    def _propagate_clauses(self) -> Work[list[Cube] | None]:
        """Moves each lemma to the next frame if it holds there. Returns the invariant if two frames are then equal."""
        for frame in range(len(self._lemmas) - 1):
            for cube in list(self._lemmas[frame]):
                if cube not in self._lemmas[frame]:  # A lemma that was moved before has subsumed it.
                    continue
                if (yield from self._blocked_cube(cube, frame, from_outside=False)) is not None:
                    self._add_lemma(cube, frame + 1)
            if frame > 0 and not self._lemmas[frame]:
                return [cube for lemmas in self._lemmas[frame + 1 :] for cube in lemmas]
        return None

    def _block(self, state: Cube) -> Work[bool]:
        """Excludes a state from the last frame, by recursive blocking. Returns False if the state is reachable."""
        last, age = len(self._lemmas) - 1, count()
        obligations = [(last, 0, state)]  # A heap of states to block, by earliest frame and then newest first.
        while obligations:
            frame, _, state = obligations[0]
            if state == _INITIAL:
                return False
            if not self._frame_contains(frame, state):
                heapq.heappop(obligations)
                continue
            found = yield from self._step_into(state, frame - 1, from_outside=False)
            if not isinstance(found, Core):
                heapq.heappush(obligations, (frame - 1, -next(age) - 1, found))
                continue
            heapq.heappop(obligations)
            cube = yield from self._generalised(self._reduced_to_core(state, found), frame - 1)
            while (
                frame < last and (wider := (yield from self._blocked_cube(cube, frame, from_outside=True))) is not None
            ):
                cube, frame = wider, frame + 1
            self._add_lemma(cube, frame)
            self._uses.update(self.literals.by_part(cube).keys())
            if frame < last:
                heapq.heappush(obligations, (frame + 1, -next(age) - 1, state))
        return True

    def _generalised(self, cube: Cube, frame: int) -> Work[Cube]:
        """Returns a larger cube that no step from the frame enters from outside (inductive generalisation).

        It tries to drop all the literals of one entry or latch at once, and then single literals.
        """
        parts = self.literals.by_part(sorted(cube))
        for part in sorted(parts, key=self._uses.__getitem__):
            cube = yield from self._without(parts[part], cube, frame)
        for own in self.literals.by_part(sorted(cube)).values():
            for number in own if len(own) > 1 else ():
                cube = yield from self._without([number], cube, frame)
        return cube

    def _without(self, dropped: Iterable[int], cube: Cube, frame: int) -> Work[Cube]:
        """Returns the cube without the dropped literals if it stays blocked, and otherwise the cube as it is."""
        if cube.isdisjoint(dropped):
            return cube
        wider = yield from self._blocked_cube(cube.difference(dropped), frame, from_outside=True)
        return cube if wider is None else wider

    def _blocked_cube(self, cube: Cube, frame: int, from_outside: bool) -> Work[Cube | None]:
        """Returns None if a step from the frame enters the cube, and otherwise the cube reduced to an unsatisfiable
        core.
        """
        found = yield from self._step_into(cube, frame, from_outside)
        return self._reduced_to_core(cube, found) if isinstance(found, Core) else None

    def _step_into(self, cube: Cube, frame: int, from_outside: bool) -> Work[Cube | Core]:
        """Returns a state of the frame that has a successor in the cube, or an unsatisfiable core if there is none.

        With `from_outside`, the state must itself lie outside the cube.
        """
        for source, target in self._known_steps:
            if cube <= target and not (from_outside and cube <= source) and self._frame_contains(frame, source):
                return source
        literals = self.literals.all
        # A core tends to hold the first assumptions, so those go first that have served before.
        in_order = sorted(cube, key=lambda number: (-self._uses[literals[number].part], number))
        assumptions = [self._activation[frame], *(-literals[number].after for number in in_order)]
        if from_outside:
            assumptions += [
                self._starts_outside,
                *(-witness for number, witness in enumerate(self._witnesses) if number not in cube),
            ]
        return (yield from self.step.example(assumptions, self._predecessor))

    def _frame_contains(self, frame: int, state: Cube) -> bool:
        """Returns whether no lemma of the frame excludes the state."""
        if state == _INITIAL or frame == 0:
            return state == _INITIAL
        return not any(cube <= state for lemmas in self._lemmas[frame:] for cube in lemmas)

    def _reduced_to_core(self, cube: Cube, core: Core) -> Cube:
        """Returns the cube with only those of its literals that occur in the core."""
        return frozenset(number for number in cube if -self.literals.all[number].after in core.assumptions)


_MOST_LEMMAS_TO_MINIMISE = 40  # Each lemma costs a solver call, and nobody reads a longer invariant anyway.


def shortened(step: TransitionRelation, literals: StateLiterals, lemmas: list[Cube]) -> Work[list[Cube]]:
    """Returns a subset of the lemmas that is still an inductive invariant and excludes the bad states.

    Unsatisfiable cores select the lemmas that are needed. If few remain, each is then left out on trial.
    """
    lemmas = sorted(lemmas, key=lambda cube: (len(literals.by_part(cube)), len(cube)))
    fails, *activations = step.engine.choices(1 + len(lemmas))
    cubes = dict(zip(activations, lemmas, strict=True))
    entered = dict(zip(activations, step.engine.choices(len(lemmas)), strict=True))
    # An activated lemma holds before the step. The step `fails` if it enters such a cube, or a bad state.
    for activation, cube in cubes.items():
        step.engine.forbid(
            [activation, step.has_past, *(-literals.all[number].before for number in cube)],
            [entered[activation], -activation],
            *([entered[activation], literals.all[number].after] for number in cube),
        )
    step.engine.forbid([fails, -step.is_bad(), *(-atom for atom in entered.values())])

    kept: list[ProgramLiteral] = []
    targets = [step.is_bad()]
    for target in targets:  # The lemmas that rule out the bad states, those that keep these, and so on.
        core = yield from step.example([*kept, target, *activations], lambda model: None)
        assert isinstance(core, Core), "the lemmas together are an invariant"
        new = [activation for activation in activations if activation in core.assumptions and activation not in kept]
        kept += new
        targets += [entered[activation] for activation in new]

    before = 0
    while before != len(kept) <= _MOST_LEMMAS_TO_MINIMISE:
        before = len(kept)
        for activation in sorted(kept, reverse=True):
            rest = set(kept) - {activation}
            if (yield from step.rules_out(fails, *(each if each in rest else -each for each in activations))):
                kept.remove(activation)
    return [cubes[activation] for activation in sorted(kept)]
