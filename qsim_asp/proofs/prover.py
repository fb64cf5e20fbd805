"""Proofs that no simulation of any length exists. Each is tried with bounded effort, and may fail to come."""

from dataclasses import replace
from typing import NamedTuple

from ..compiler.graph import Compound
from ..compiler.instance import Instance
from ..language.formulas import Operator
from ..solver.adapter.monitor import Monitor
from ..solver.calls import has_model
from ..solver.options import Options
from ..solver.program import Program
from ..sources.limits import StoppedError
from .exploration import Exploration, leading_to, state_graph

_FIRST_ATTEMPT = 24  # Most simulations are shorter, and so pay nothing for the proofs.
_PREFIX_EFFORT = 300  # Conflicts.
_WORK = 100_000  # States times their entries, in the first attempt. Each further attempt may do four times as much.
_MOST_WORK = 1_600_000


class _Proof(NamedTuple):
    """It holds once all simulations up to so many steps are ruled out."""

    steps: int
    reason: str


class Prover:
    """Accompanies one search, and tries again, with more effort, whenever the length has doubled."""

    def __init__(self) -> None:
        self._due, self._work = _FIRST_ATTEMPT, _WORK
        self._explored = False
        self._proof: _Proof | None = None

    def attempt(self, program: Program) -> str | None:
        """Given that every length up to the program's is ruled out, why all others are too."""
        is_due = program.stage >= max(self._due, 2 * program.instance.earliest)
        is_final = program.stage == program.options.max_steps
        if is_due or is_final:
            program.monitor.activity = "trying to prove that there is no simulation"
            program.monitor.traced("prove    is there no simulation of any length?")
            self._due = 2 * program.stage
            program.end_here(False)
            # A later step may define an external, and so undo a contradiction.
            may_recover = program.rules is not None and program.rules.has_externals
            if not may_recover and has_model(program, effort=_PREFIX_EFFORT) is False:
                return "every beginning of a simulation runs into a contradiction, whatever follows it"
            if not self._explored and not program.options.has_own_rules:  # Their rules may keep a state of their own.
                self._explore(program, _MOST_WORK if is_final else self._work)
                self._work = min(4 * self._work, _MOST_WORK)
        return self._proof.reason if self._proof and program.stage >= self._proof.steps else None

    def _explore(self, program: Program, work: int) -> None:
        instance = replace(program.instance, problem=replace(program.problem, questions=()))
        most = work // (10 + len(program.problem.graph.domains))
        try:
            if program.problem.loop and not program.options.no_repeats:
                self._look_for_a_fair_cycle(instance, program.monitor, most)
            else:
                self._exhaust(Exploration(instance, program.monitor), program.options, most, program.stage)
        except StoppedError:
            program.monitor.remaining()  # Only the time limit concerns the search; a proof may be too large.

    def _exhaust(self, exploration: Exploration, options: Options, most: int, steps: int) -> None:
        """A shortest simulation never meets a state twice, so it is no longer than the walk is deep."""
        seen = exploration.seen
        for depth in range(steps + 2):
            exploration.extend()
            exploration.rule_out_seen()
            known = len(seen)
            for state in exploration.states():
                seen.add(state)
                if len(seen) > most:
                    return
            if len(seen) == known:
                self._explored = True
                stages = len({state.relations for state in seen})
                if options.no_repeats:
                    longest = stages if options.loop else stages - 1
                    self._proof = _Proof(longest, f"only {_stages(stages)} reachable, and none may repeat")
                else:
                    reason = f"{_stages(stages)} reachable in all, and no path through them satisfies the scenario"
                    self._proof = _Proof(depth - 1, reason)
                return

    def _look_for_a_fair_cycle(self, instance: Instance, monitor: Monitor, most: int) -> None:
        """An infinite simulation stays among states where each promise is, again and again, kept or not owed."""
        graph = instance.problem.graph
        promises = [
            (formula, node.operands[-1])
            for formula in graph.below(requirement.formula for requirement in instance.problem.requirements)
            if isinstance(node := graph.nodes[formula], Compound)
            and node.operator in (Operator.EVENTUALLY, Operator.UNTIL)
        ]
        exploration = Exploration(instance, monitor, [formula for promise in promises for formula in promise])
        if (states := state_graph(exploration, most)) is None:
            return
        self._explored = True
        place = {probe: index for index, probe in enumerate(exploration.probes)}
        everywhere = set(states.successors)
        fair = [
            {s for s in everywhere if not s.truths[place[owed, 0]] or s.truths[place[kept, 0]]}
            for owed, kept in promises
        ]
        alive, before = everywhere, None
        while alive != before:
            before = alive
            for good in fair or [everywhere]:
                onward = leading_to(good & alive, {state: states.successors[state] for state in alive})
                alive = {state for state in alive if not onward.isdisjoint(states.successors[state])}
        if not alive:
            stages = len({state.relations for state in everywhere})
            reason = f"{_stages(stages)} reachable in all, and no cycle through them satisfies the scenario"
            self._proof = _Proof(0, reason)


def _stages(count: int) -> str:
    return "1 stage is" if count == 1 else f"{count:,} stages are"
