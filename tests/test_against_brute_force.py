"""Seeded random scenarios, on which every feature must agree with brute force and the checker."""

from dataclasses import replace
from itertools import pairwise, product

import pytest
from worlds import Dice, brute_force, keys, random_world, scenario_of, seeds, shortest

import qsim_asp
from qsim_asp.compiler import condensed
from qsim_asp.compiler.facts import facts
from qsim_asp.compiler.size import GroundSize
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.truth import holds
from qsim_asp.solver.options import Options
from qsim_asp.solver.search import compile_problem

ENGINES = [
    {"translation": translation, "branching": branching, "prune": prune}
    for translation, branching, prune in product(["unfold", "array"], ["tractable", "solver"], [True, False])
]


def solvable_world(seed):
    """The first scenario drawn from this seed that has simulations of the greatest length, and those."""
    scenario, most, dice = random_world(seed)
    while not (expected := brute_force(scenario, min(most, 3))):
        scenario = scenario_of(dice.document())
    return scenario, min(most, 3), dice, expected


@pytest.mark.parametrize("seed", seeds(48))
def test_every_engine_lists_each_shortest_simulation_once(seed):
    scenario, most, _ = random_world(seed)
    expected = keys(shortest(scenario, most))
    for engine in ENGINES:
        assert keys(qsim_asp.simulations(scenario, max_steps=most, **engine)) == expected, engine


@pytest.mark.parametrize("seed", seeds(32))
def test_simulations_of_a_given_length(seed):
    scenario, steps, _, expected = solvable_world(1000 + seed)
    for engine in (ENGINES[0], ENGINES[1 + seed % 7]):
        assert keys(qsim_asp.simulations(scenario, steps=steps, **engine)) == keys(expected), engine
    distinct = [simulation for simulation in expected if len(set(simulation.stages)) > steps]
    assert keys(qsim_asp.simulations(scenario, steps=steps, no_repeats=True)) == keys(distinct)


@pytest.mark.parametrize("seed", seeds(48))
def test_loops(seed):
    scenario, most, _ = random_world(2000 + seed)
    options = {"loop": True, "no_repeats": seed % 5 == 0}
    engine = ENGINES[seed // 8 % 8]
    expected = keys(shortest(scenario, most, **options))
    assert keys(qsim_asp.simulations(scenario, max_steps=most, **options, **engine)) == expected
    steps = min(most + 1, 4)
    assert keys(qsim_asp.simulations(scenario, steps=steps, **options)) == keys(brute_force(scenario, steps, **options))


@pytest.mark.parametrize("seed", seeds(32))
def test_deeply_nested_formulas_on_loops(seed):
    dice = Dice(seed, {"Q": "point"}, "ab")
    section = ["trajectory", "invariants", "goal"][seed % 3]
    scenario = scenario_of({"calculus": "point", "objects": ["a", "b"], section: dice.formula(5)})
    assert keys(qsim_asp.simulations(scenario, steps=4, loop=True)) == keys(brute_force(scenario, 4, loop=True))


@pytest.mark.parametrize("seed", seeds(16))
def test_the_count_is_the_length_of_the_listing(seed):
    scenario, steps, _, expected = solvable_world(3000 + seed)
    for translation in ("unfold", "array"):
        assert qsim_asp.count(scenario, steps=steps, translation=translation).count == len(expected)
    assert qsim_asp.count(scenario, steps=2, loop=True).count == len(brute_force(scenario, 2, loop=True))


@pytest.mark.parametrize("seed", seeds(24))
def test_ask(seed):
    scenario, steps, dice, expected = solvable_world(4000 + seed)
    loop = seed % 3 == 0
    expected = brute_force(scenario, steps, loop=True) if loop else expected
    text = dice.formula(3)
    truths = {holds(parse_formula(text, scenario), simulation) for simulation in expected}
    answer = qsim_asp.ask(scenario, text, steps=steps, loop=loop, **ENGINES[seed // 8 % 8])
    assert answer.holds == {0: None, 1: "all" if True in truths else "none", 2: "some"}[len(truths)]
    for simulation, truth in ((answer.example, True), (answer.counterexample, False)):
        assert (simulation is not None) == (truth in truths)
        assert simulation is None or (
            simulation in expected and holds(parse_formula(text, scenario), simulation) == truth
        )


def changes_of(simulation):
    return {
        (step, before.signature.entries[e].objects)
        for step, (before, after) in enumerate(simulation.transitions())
        for e in before.differences(after)
    }


@pytest.mark.parametrize("seed", seeds(24))
def test_possible_relations_fewest_changes_and_calm(seed):
    scenario, steps, _, expected = solvable_world(5000 + seed)
    options = {"steps": steps, **ENGINES[seed // 8 % 8]}
    least = min(simulation.changes for simulation in expected)
    calmest = [simulation for simulation in expected if simulation.changes == least]
    assert keys(qsim_asp.simulations(scenario, fewest_changes=True, **options)) == keys(calmest)
    for fewest, simulations in ((False, expected), (True, calmest)):
        for key, cells in qsim_asp.possible(scenario, fewest_changes=fewest, **options).relations.items():
            assert list(map(set, cells)) == [{s.stages[stage][key] for s in simulations} for stage in range(steps + 1)]
    result = qsim_asp.solve(scenario, **options)
    assert result.complete == (len(expected) == 1)
    assert not any(changes_of(other) < changes_of(result.simulations[0]) for other in expected)


@pytest.mark.parametrize("seed", seeds(8))
def test_a_calm_simulation_changes_no_array_without_need(seed):
    def alterations(simulation):
        return {(step, e) for step, (old, new) in enumerate(simulation.transitions()) for e in old.differences(new)}

    dice = Dice(seed, {"Q": "point", "P": "point"}, "ab")
    document = {"calculi": {"Q": "point", "P": "point"}, "objects": ["a", "b"]}
    busy = "always (next Q[a, b] = equal -> Q[a, b] != equal) and always (next Q[a, b] != equal -> Q[a, b] = equal)"
    while not (expected := brute_force(scenario := scenario_of(document | {"trajectory": [busy, dice.formula(2)]}), 3)):
        pass
    calm = qsim_asp.solve(scenario, steps=3).simulations[0]
    assert not any(alterations(other) < alterations(calm) for other in expected)


@pytest.mark.parametrize("seed", seeds(12))
def test_projection(seed):
    dice = Dice(seed, {"Q": "point"}, "abc")
    while not (expected := brute_force(scenario := scenario_of(dice.document()), 2)):
        pass
    project, pairs = [("c,a", [("a", "c")]), ("b", [("a", "b"), ("b", "c")])][seed % 2]

    def shadow(simulation):
        return [stage[pair] for stage in simulation.stages for pair in pairs]

    options = {"steps": 2, "project": [project], **ENGINES[seed % 8]}
    found = list(qsim_asp.simulations(scenario, **options))
    assert sorted(map(shadow, found)) == sorted(map(list, {tuple(shadow(s)) for s in expected}))
    assert all(qsim_asp.check(scenario, simulation) is None for simulation in found)
    assert qsim_asp.count(scenario, **options).count == len(found)


@pytest.mark.parametrize("seed", seeds(48))
def test_a_bound_that_is_too_short_never_gives_impossible(seed):
    _, _, dice = random_world(6000 + seed)
    options = {"loop": seed % 3 == 1, "no_repeats": seed % 7 == 2, "prune": seed % 5 > 0}
    for _ in range(3):
        scenario = scenario_of(dice.document())
        # Asking for each length in turn involves neither the proofs nor pruning.
        lengths = (n for n in range(9) if qsim_asp.solve(scenario, steps=n, **options | {"prune": False}).simulations)
        length = next(lengths, None)
        for bound in range(length or 0):
            assert qsim_asp.solve(scenario, max_steps=bound, **options).verdict == "none"
        assert qsim_asp.solve(scenario, max_steps=8, **options).steps == length


@pytest.mark.parametrize("seed", seeds(24))
def test_pruning_keeps_the_simulations_from_one_full_scene_to_another(seed):
    """Brute force cannot afford these. The unpruned encodings, which it confirms elsewhere, stand in for it."""
    calculus = ["rcc8", "allen", "cardinal", "rcc5", "point", "rcc8"][seed % 6]
    dice = Dice(seed, {"Q": calculus}, "abc" if calculus == "allen" else "abcd")
    bare = {"calculus": calculus, "objects": dice.objects}

    def scene():
        while not (
            found := qsim_asp.solve(scenario_of(bare | {"initial": [dice.atom() for _ in range(6)]})).simulations
        ):
            pass
        return [f"{key} = {relation}" for key, relation in found[0].stages[0].items()]

    scenario = scenario_of(bare | {"initial": scene(), "goal": scene()[seed % 2 :]})
    length = qsim_asp.solve(scenario, prune=False).steps
    result = qsim_asp.solve(scenario, n=50)
    assert result.steps == length
    assert all(qsim_asp.check(scenario, simulation) is None for simulation in result.simulations)
    for steps in (length, length + 1):
        assert qsim_asp.possible(scenario, steps=steps) == qsim_asp.possible(scenario, steps=steps, prune=False)
    # The condensed table is left out near the goal, which is where a stage could slip through.
    triples = " or ".join(dict.fromkeys(dice.impossible_triple() for _ in range(40)))
    assert qsim_asp.ask(scenario, f"eventually ({triples})", steps=length + 1).holds == "none"


@pytest.mark.parametrize("seed", seeds(10))
def test_the_gaps_of_long_simulations_rule_out_no_step(seed, monkeypatch):
    monkeypatch.setattr(condensed, "_LONG", 0)
    calculus = ["cardinal", "rcc8", "allen", "rcc5", "point"][seed % 5]
    dice = Dice(seed, {"Q": calculus}, "abc")
    document = {"calculus": calculus, "objects": dice.objects}
    while True:
        scenario = scenario_of(document | {"invariants": [dice.atom() for _ in range(1 + seed // 5 % 2)]})
        if "apart(" in facts(compile_problem(scenario, Options()), GroundSize(0)):
            break
    assert keys(qsim_asp.simulations(scenario, steps=1)) == keys(brute_force(scenario, 1))


@pytest.mark.parametrize("seed", seeds(24))
def test_envisionment(seed):
    dice = Dice(seed, {"Q": "point"}, "ab")
    document = dice.document() | {"trajectory": []}
    scenario, free = scenario_of(document), scenario_of(document | {"goal": []})
    simulations = [simulation for steps in range(7) for simulation in brute_force(free, steps)]
    words = [[stage["a", "b"] for stage in simulation.stages] for simulation in simulations]
    graph = qsim_asp.envision(scenario, prune=seed % 2 == 0)
    name = [stage["Q[a,b]"] for stage in graph.stages]
    assert sorted(name) == sorted({relation for word in words for relation in word})
    assert {(name[a], name[b]) for a, b in graph.edges} == {(a, b) for w in words for a, b in pairwise(w) if a != b}
    assert {name[node] for node in graph.initial} == {word[0] for word in words}
    goals = {word[-1] for word, s in zip(words, simulations, strict=True) if qsim_asp.check(scenario, s) is None}
    assert {name[node] for node in graph.goals} == goals


@pytest.mark.parametrize("seed", seeds(24))
def test_a_projected_envisionment_is_the_shadow_of_the_whole(seed):
    scenario = scenario_of(Dice(seed, {"Q": "point"}, "abc").document(2))
    whole, part = qsim_asp.envision(scenario), qsim_asp.envision(scenario, project=["a,c"])

    def shadow(graph):
        name = [stage["Q[a,c]"] for stage in graph.stages]
        edges = {(name[a], name[b]) for a, b in graph.edges if name[a] != name[b]}
        return set(name), edges, {name[node] for node in graph.initial}, {name[node] for node in graph.goals}

    assert shadow(part) == shadow(whole)
    assert len(part.stages) == len(shadow(whole)[0])


@pytest.mark.parametrize("seed", seeds(24))
def test_an_explanation_is_a_minimal_conflict(seed):
    _, most, dice = random_world(7000 + seed)
    most = min(most, 3)
    while shortest(scenario := scenario_of(dice.document()), most):
        pass
    conflict = qsim_asp.explain(scenario, max_steps=most).conflict

    def only(lines):
        kept = {
            part: tuple(r for r in getattr(scenario, part) if r.place.line in lines)
            for part in ("constraints", "motions")
        }
        return replace(scenario, **kept)

    lines = {culprit.line for culprit in conflict}
    assert not shortest(only(lines), most)
    assert all(shortest(only(lines - {line}), most) for line in lines)
