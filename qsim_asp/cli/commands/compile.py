"""`compile`: the facts, a whole program for plain clingo, or the ground rules."""

from argparse import ArgumentParser

from ...compiler.facts.size import GroundSize
from ...compiler.facts.terms import comment
from ...compiler.facts.writer import facts
from ...compiler.instance import Refutation
from ...diagnostics.errors import ScenarioError
from ...engine.model import compile_model
from .. import options as shared
from ..session import Session, Status


def declare(parser: ArgumentParser) -> None:
    shared.add_scenario(parser)
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--standalone", action="store_true", help="print a whole program for plain clingo")
    what.add_argument("--ground", action="store_true", help="print the ground rules that each step adds")
    parser.add_argument("--steps", type=shared.whole, metavar="N", help="the length, for --standalone and --ground")
    shared.add_program(parser)
    shared.add_pruning(parser)
    shared.add_output(parser)


def run(session: Session) -> Status:
    arguments = session.arguments
    scenario, options = session.scenario(), session.options()
    whole = arguments.standalone or arguments.ground
    if whole and options.steps is None:
        raise ScenarioError("--standalone and --ground need --steps N", hint="'solve' tells the shortest length")
    if options.steps is not None and not whole:
        raise ScenarioError(
            "the facts are the same for every length", hint="add --standalone or --ground, or drop --steps"
        )
    session.begin("facts")
    model = compile_model(scenario, options, session.monitor)
    instance = model.to_ground()
    # These two need clingo's syntax trees or its observer, which no other command should wait for.
    if options.steps is None:
        text = facts(instance, GroundSize(0))
    elif arguments.standalone:
        from ...solver.export.standalone import standalone

        text = standalone(instance, options, session.monitor, options.steps)
    else:
        from ...solver.export.ground import ground_rules

        text = "\n".join(ground_rules(instance, options, session.monitor, options.steps)) + "\n"
    if isinstance(model.instance, Refutation):
        text = comment(f"Not pruned, since pruning leaves nothing: {model.instance.reason}.") + "\n" + text
    session.output.finish(text)
    return Status.YES
