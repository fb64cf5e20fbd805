"""Proofs that no simulation of any length exists. Each is tried with bounded effort, and may fail to come."""

from dataclasses import replace

from ..compiler.graph import Compound
from ..compiler.problem import Problem
from ..language.formulas import Operator
from ..sources.limits import StoppedError
from .exploration import Exploration, leading_to, state_graph
from .options import Options
from .program import Program

_FIRST_ATTEMPT = 24  # Most simulations are shorter, and so pay nothing for the proofs.
_PREFIX_EFFORT = 300  # Conflicts.
_WORK = 100_000  # States times their entries, in the first attempt. Each further attempt may do four times as much.
_MOST_WORK = 1_600_000


class Prover:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.options = options
        self.problem = replace(problem, questions=())
        self._due, self._work = max(_FIRST_ATTEMPT, 2 * problem.earliest), _WORK
        self._explored = False
        self._decisive: tuple[int, str] | None = None  # Once this length is ruled out, this proof holds.

    def attempt(self, program: Program, final: bool) -> str | None:
        """Given that every length up to the program's is ruled out, why all others are too."""
        if program.stage >= self._due or final:
            self.options.monitor.activity = "trying to prove that there is no simulation"
            self.options.monitor.traced("prove    is there no simulation of any length?")
            self._due = 2 * program.stage
            program.end_here(False)
            # A later step may define an external, and so undo a contradiction.
            may_recover = program.rules is not None and program.rules.has_externals
            if not may_recover and program.solve(effort=_PREFIX_EFFORT) is False:
                return "every beginning of a simulation runs into a contradiction, whatever follows it"
            if not self._explored and not self.options.has_own_rules:  # Their rules may keep a state of their own.
                self._explore(_MOST_WORK if final else self._work, program.stage if final else self.options.max_steps)
                self._work = min(4 * self._work, _MOST_WORK)
        return self._decisive[1] if self._decisive and program.stage >= self._decisive[0] else None

    def _explore(self, work: int, deepest: int) -> None:
        most = work // (10 + len(self.problem.graph.domains))
        try:
            if self.problem.loop and not self.options.no_repeats:
                self._look_for_a_fair_cycle(most)
            else:
                self._exhaust(most, deepest)
        except StoppedError:
            self.options.monitor.remaining()  # Only the time limit concerns the search; a proof may be too large.

    def _exhaust(self, most: int, deepest: int) -> None:
        """A shortest simulation never meets a state twice, so it is no longer than the walk is deep."""
        exploration = Exploration(self.problem, self.options)
        seen = exploration.seen
        for depth in range(deepest + 2):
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
                if self.options.no_repeats:
                    self._decisive = (
                        stages - 1 + self.problem.loop,
                        f"only {_stages(stages)} reachable, and none may repeat",
                    )
                else:
                    self._decisive = (
                        depth - 1,
                        f"{_stages(stages)} reachable in all, and no path through them satisfies the scenario",
                    )
                return

    def _look_for_a_fair_cycle(self, most: int) -> None:
        """An infinite simulation stays among states where each promise is, again and again, kept or not owed."""
        graph = self.problem.graph
        promises = [
            (formula, node.operands[-1])
            for formula in graph.below(requirement.formula for requirement in self.problem.requirements)
            if isinstance(node := graph.nodes[formula], Compound)
            and node.operator in (Operator.EVENTUALLY, Operator.UNTIL)
        ]
        exploration = Exploration(self.problem, self.options, [formula for promise in promises for formula in promise])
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
            self._decisive = 0, f"{_stages(stages)} reachable in all, and no cycle through them satisfies the scenario"


def _stages(count: int) -> str:
    return "1 stage is" if count == 1 else f"{count:,} stages are"
