"""The `compile` command: the facts, a whole program for plain clingo, or the ground rules."""

from ..compiler.facts import facts
from ..compiler.size import GroundSize
from ..compiler.terms import comment
from ..solver.search import compile_problem
from ..sources.errors import ScenarioError
from .session import Session, Status


def compile_(session: Session) -> Status:
    arguments = session.arguments
    scenario, options = session.scenario(), session.options()
    if (arguments.standalone or arguments.ground) != (options.steps is not None):
        raise ScenarioError("--standalone and --ground need --steps N, and --steps needs one of them")
    session.begin("facts")
    problem = compile_problem(scenario, options)
    # These two need clingo's syntax trees or its observer, which no other command should wait for.
    if options.steps is None:
        text = facts(problem, GroundSize(0))
    elif arguments.standalone:
        from ..solver.standalone import standalone

        text = standalone(problem, options, options.steps)
    else:
        from ..solver.ground import ground_rules

        text = "\n".join(ground_rules(problem, options, options.steps)) + "\n"
    if problem.refutation:
        text = comment(f"Not pruned, since pruning leaves nothing: {problem.refutation}.") + "\n" + text
    session.output.finish(text)
    return Status.YES
