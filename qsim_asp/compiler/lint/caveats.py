"""Words a caveat for a verdict that there is no simulation, where the calculus may be the cause."""

from dataclasses import replace

from ...calculi import catalogue
from ...language.scenario import Scenario
from ..formulas.problem import expand
from ..instance import Refutation
from ..pruning.prune import prune

ONE_ENDPOINT = (
    "; this may rest on allen moving one endpoint at a time, so that equally long intervals never pass each other; "
    "the calculus 'intervals' lets them"
)


def caveat(scenario: Scenario) -> str:
    """Words to end the reason with. There are none where pruning refutes the scenario without that restriction too."""
    signature = scenario.signature
    arrays = tuple(replace(array, calculus=catalogue.with_both_endpoints(array.calculus)) for array in signature.arrays)
    if arrays == signature.arrays:
        return ""
    relaxed = replace(scenario, signature=replace(signature, arrays=arrays))
    return "" if isinstance(prune(expand(relaxed)), Refutation) else ONE_ENDPOINT
