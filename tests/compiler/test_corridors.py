import pytest
from worlds import seeds, solvable_world

from qsim_asp.compiler import corridors
from qsim_asp.compiler.problem import expand
from qsim_asp.compiler.pruning import prune


@pytest.mark.parametrize("seed", seeds(17))
def test_every_simulation_stays_in_the_corridor_of_its_length(seed):
    scenario, steps, _, simulations = solvable_world(12000 + seed)
    corridor = corridors.of_length(prune(expand(scenario)), steps).corridor
    for simulation in simulations:
        for stage, domains in zip(simulation.stages, corridor, strict=True):
            assert all(domain >> value & 1 for value, domain in zip(stage.relations, domains, strict=True))
