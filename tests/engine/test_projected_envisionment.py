from dice import Dice
from sweeps import sweep
from worlds import scenario_of

import qsim_asp


@sweep(rounds=24)
def test_a_projected_envisionment_is_the_shadow_of_the_whole(seed):
    scenario = scenario_of(Dice(seed, {"Q": "point"}, "abc").document(2))
    whole, part = qsim_asp.envision(scenario), qsim_asp.envision(scenario, project=["a,c"])

    def shadow(graph):
        name = [stage["Q[a,c]"] for stage in graph.stages]
        edges = {(name[a], name[b]) for a, b in graph.edges if name[a] != name[b]}
        return set(name), edges, {name[node] for node in graph.initial}, {name[node] for node in graph.goals}

    assert shadow(part) == shadow(whole)
    assert len(part.stages) == len(shadow(whole)[0])
