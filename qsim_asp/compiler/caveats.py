"""What a verdict that there is no simulation may owe to the calculus, rather than to the scenario."""

from dataclasses import replace

from ..calculi import catalogue
from ..calculi.calculus import Calculus, mask_of
from ..language.scenario import Scenario
from .instance import Refutation
from .problem import expand
from .pruning import prune

ONE_ENDPOINT = (
    "; this may rest on allen moving one endpoint at a time, so that equally long intervals never pass each other"
)


def caveat(scenario: Scenario, loop: bool) -> str:
    """Words to end the reason with. There are none where pruning refutes the scenario without that restriction too."""
    signature = scenario.signature
    arrays = tuple(replace(array, calculus=_with_both_endpoints(array.calculus)) for array in signature.arrays)
    if arrays == signature.arrays:
        return ""
    relaxed = replace(scenario, signature=replace(signature, arrays=arrays))
    return "" if isinstance(prune(expand(relaxed, loop=loop)), Refutation) else ONE_ENDPOINT


def _with_both_endpoints(calculus: Calculus) -> Calculus:
    """An interval calculus in which both ends can leave `equals` at once. Any other calculus stays as it is."""
    twin = catalogue.built_in_twin(calculus)
    if twin is None or twin[0].name != "allen" or calculus.neighbours is None:
        return calculus
    names = [twin[0].relations[relation] for relation in twin[1]]
    shifted = [names.index(name) for name in ("overlaps", "overlappedby", "during", "contains")]
    neighbours = list(calculus.neighbours)
    neighbours[calculus.identity] |= mask_of(shifted)
    for relation in shifted:
        neighbours[relation] |= 1 << calculus.identity
    return replace(calculus, neighbours=tuple(neighbours))
