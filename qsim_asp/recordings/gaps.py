"""Finds the fewest steps between two frames of a recording, with all other frames set aside."""

from dataclasses import replace

from ..compiler.formulas.graph import Compound, FormulaNumber, Graph
from ..compiler.instance import Instance
from ..compiler.pruning.fixed_length import within_frame
from ..compiler.pruning.narrowing import Narrower
from ..diagnostics.monitor import Monitor
from ..language.entries import ValueSet
from ..language.formulas import FUTURE, PAST, Operator
from ..language.recording import Frame
from ..language.scenario import Section
from ..solver.atoms import FACT, ProgramLiteral
from ..solver.calls import one_simulation
from ..solver.options import Options
from ..solver.program import Program

# So many steps beyond the lower bound are tried here. A longer gap is left to a full search, which can also refute it.
_MOST_DETOUR = 4


def anywhere(instance: Instance, with_goal: bool) -> Instance:
    """Returns a relaxed instance, which every run of consecutive stages of a simulation satisfies.

    It may start in any reachable stage, and keeps only the invariants and transitions that do not look outside the run.
    `with_goal` keeps the like parts of the goal too, for a run that ends where the simulation does.
    """
    problem, graph = instance.problem, instance.problem.graph
    # For how many steps ahead a `next` is sure to find its stage. `weak_next` may look further.
    sure = {Section.INVARIANTS: 0, Section.TRANSITIONS: 1} | ({Section.GOAL: 0} if with_goal else {})
    needed = _steps_needed(graph, [requirement.formula for requirement in problem.requirements])
    kept = tuple(r for r in problem.requirements if needed[r.formula] <= sure.get(r.section, -1))
    problem = replace(problem, requirements=kept, questions=())
    everywhere = instance.reachable[-1:]
    return replace(instance, problem=problem, reachable=everywhere, timetable=None, earliest=0, for_own_rules=False)


def _steps_needed(graph: Graph, formulas: list[FormulaNumber]) -> dict[FormulaNumber, float]:
    """Returns, for each formula, how many further stages must be kept for it to stay true when the rest is cut off.

    The number is infinite for a formula that looks back, or arbitrarily far ahead.
    """
    needed: dict[FormulaNumber, float] = {}
    for formula in graph.below(formulas):
        node, needed[formula] = graph.nodes[formula], 0
        if isinstance(node, Compound):
            inner = max((needed[operand] for operand in node.operands), default=0)
            if node.operator is Operator.NEXT or (node.operator is Operator.WEAK_NEXT and inner > 0):
                needed[formula] = inner + 1
            elif node.operator in (PAST | FUTURE) - {Operator.WEAK_NEXT}:
                needed[formula] = float("inf")
            else:
                needed[formula] = inner
    return needed


class Gaps:
    """Measures the gaps between frames.

    It keeps one small program for each length, and passes frames as assumptions.
    """

    def __init__(self, instance: Instance, options: Options, monitor: Monitor) -> None:
        """Takes an instance that `anywhere` has relaxed, without the goal."""
        self._instance, self._options, self._monitor = instance, options, monitor
        self._narrower = Narrower(instance.problem)
        self._programs: dict[int, Program] = {}

    def domains(self, frame: Frame) -> list[ValueSet] | None:
        """Returns the domains of a stage that agrees with the frame, or None if no stage does."""
        return self._narrower.narrow(within_frame(self._instance.reachable[-1], frame))

    def distance(self, first: list[ValueSet], second: list[ValueSet]) -> int | None:
        """Returns a lower bound on the steps between two sets of domains, or None if an entry can never get there.

        The bound is the number of steps that the slowest entry needs. The solver is not called.
        """
        steps, previous = 0, None
        while not all(here & there for here, there in zip(first, second, strict=True)):
            if first == previous:
                return None
            steps, previous, first = steps + 1, first, self._narrower.reach.after(first, first)
        return steps

    def fewest_steps(self, first: list[ValueSet], second: list[ValueSet], least: int) -> int | None:
        """Returns the fewest steps between two sets of domains, or None if that is well above the bound `least`."""
        for steps in range(least, least + _MOST_DETOUR + 1):
            program = self._program(steps)
            if one_simulation(program, [*_within(program, first, 0), *_within(program, second, steps)]):
                return steps
        return None

    def _program(self, steps: int) -> Program:
        """Returns the program for exactly so many steps, and grounds it on first use."""
        if steps not in self._programs:
            program = self._programs[steps] = Program(self._instance, self._options, self._monitor, lazy=True)
            for stage in range(steps + 1):
                program.extend(may_end=stage == steps)
        return self._programs[steps]


def _within(program: Program, domains: list[ValueSet], stage: int) -> list[ProgramLiteral]:
    """Returns assumptions that keep each entry within its domain at a stage."""
    literals = []
    for choices, domain in zip(program.atoms.stages[stage], domains, strict=True):
        if domain.bit_count() == 1 and (only := choices.get(domain.bit_length() - 1)):
            literals.append(only)
        else:
            literals += [-literal for value, literal in choices.items() if not domain >> value & 1 and literal != FACT]
    return literals
