"""The ground rules that each step adds, as clingo hands them to its solver."""

from collections.abc import Iterator, Sequence

from clingo import TruthValue

from ..compiler.problem import Problem
from .options import Options
from .program import Program

_Sum = tuple[int, Sequence[tuple[int, int]]]


class Recorder:
    def __init__(self) -> None:
        self.rules: list[tuple[bool, Sequence[int], Sequence[int] | _Sum]] = []
        self.externals: set[int] = set()

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.rules.append((choice, head, list(body)))

    def weight_rule(self, choice: bool, head: Sequence[int], bound: int, body: Sequence[tuple[int, int]]) -> None:
        self.rules.append((choice, head, (bound, body)))

    def external(self, atom: int, _value: TruthValue) -> None:
        self.externals.add(atom)


def ground_rules(problem: Problem, options: Options, steps: int) -> Iterator[str]:
    recorder = Recorder()
    program = Program(problem, options, recorder)
    ends = [len(recorder.rules)]
    for stage in range(steps + 1):
        program.extend(may_end=stage == steps)
        ends.append(len(recorder.rules))
    names = {atom.literal: str(atom.symbol) for atom in program.control.symbolic_atoms}

    def name(literal: int) -> str:
        return "not " * (literal < 0) + names.get(abs(literal), f"aux({abs(literal)})")

    yield "% aux(N) is an atom that the grounder introduces for an aggregate or a conditional literal."
    titles = ["base", *(f"step({stage})" for stage in range(steps)), f"step({steps}) and check({steps})"]
    for title, start, end in zip(titles, [0, *ends], ends, strict=False):
        yield from ("", f"% {title} adds {end - start:,} rules")
        for choice, head, body in recorder.rules[start:end]:
            heads = "; ".join(map(name, head))
            if isinstance(body, tuple):
                terms = (f"{weight},{index}: {name(literal)}" for index, (literal, weight) in enumerate(body[1]))
                conditions = f"{body[0]} <= #sum {{ {'; '.join(terms)} }}"
            else:
                conditions = ", ".join(map(name, body))
            neck = ":- " * bool(conditions or not head)
            yield f"{f'{{ {heads} }}' if choice else heads} {neck}{conditions}".strip() + "."
    for external in map(name, sorted(recorder.externals)):
        yield f"#external {external}." + " [true]" * external.startswith("query(")
