"""The `compile` command."""

from ..compiler.facts import facts
from ..compiler.size import GroundSize
from ..compiler.terms import comment
from ..solver.search import compile_problem
from .session import Session, Status


def compile_(session: Session) -> Status:
    scenario, options = session.scenario(), session.options()
    session.begin("facts")
    problem = compile_problem(scenario, options)
    remark = (
        comment(f"Not pruned, since pruning leaves nothing: {problem.refutation}.") + "\n" if problem.refutation else ""
    )
    session.output.finish(remark + facts(problem, GroundSize(0)))
    return Status.YES
