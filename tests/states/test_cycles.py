"""Liveness, fairness, `possibly` and deadlocks, held against brute force and full reachability."""

import random
from itertools import product

import pytest
from sweeps import BOTH, sweep
from worlds import METHODS, PASSING, WORLDS, brute_force, keys, only, scenario_of, shortest, two_points

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.files import shipped
from qsim_asp.proofs import certificates
from qsim_asp.states import cycles
from qsim_asp.states.transition_relation import TransitionRelation


@pytest.fixture
def only_the_graph(monkeypatch):
    """The loop stays, since only it finds a shortest simulation that never ends."""
    only(monkeypatch, "loop", "graph")


@sweep(rounds=10)
def test_the_components_are_the_sets_of_states_that_reach_each_other(seed):
    dice = random.Random(seed)
    successors = [dice.sample(range(12), dice.randint(0, 2)) for _ in range(12)]
    reach = [cycles.distances([state], successors) for state in range(12)]
    number = {state: n for n, component in enumerate(cycles.components(successors)) for state in component}
    for a, b in product(range(12), repeat=2):
        assert (number[a] == number[b]) == (b in reach[a] and a in reach[b])
        assert number[a] <= number[b] or b not in reach[a]


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(world=WORLDS, loop=[True, True, False], method=METHODS, fair=BOTH)
def test_the_graph_alone_decides_as_full_reachability_does(world, loop, method, fair, seed, oracle, only_the_graph):
    dice = world.dice(seed)
    scenario = scenario_of(dice.document(2) | {"fairness": [dice.formula(1), dice.atom()] * fair})
    result, exists = (
        qsim_asp.solve(scenario, loop=loop, max_steps=1, method=method, prune=False),
        oracle(scenario, loop),
    )
    assert exists is None or (result.verdict == "impossible") != exists


@sweep(world=WORLDS, loop=[True, True, False])
def test_fairness_binds_just_the_loops(world, loop, seed):
    dice, steps = world.dice(seed), min(world.most, 3)
    document, formula = dice.document(1), dice.formula(2)
    fair = scenario_of(document | {"fairness": formula})
    spelt_out = scenario_of(
        document | {"trajectory": [*document["trajectory"], *[f"always eventually ({formula})"] * loop]}
    )
    expected = keys(brute_force(spelt_out, steps, loop=loop))
    assert (
        keys(qsim_asp.simulations(fair, steps=steps, loop=loop))
        == keys(brute_force(fair, steps, loop=loop))
        == expected
    )


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(world=WORLDS, loop=BOTH)
def test_possibly_is_proved_by_a_shortest_example(world, loop, seed, oracle):
    dice, bound = world.dice(seed), min(world.most, 2)
    document, formula = dice.document(2) | {"goal": []}, dice.formula(2)
    satisfying = scenario_of(document | {"trajectory": [formula]})
    (finding,) = qsim_asp.verify(scenario_of(document), f"possibly {formula}", loop=loop, max_steps=bound).properties
    examples, exists = shortest(satisfying, bound, loop=loop), oracle(satisfying, loop)
    assert finding.example in (examples or [None])
    assert (finding.verdict == "proved") == bool(examples)
    assert not (finding.verdict in ("refuted", "vacuous") and exists)


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(world=WORLDS, method=METHODS)
def test_a_deadlock_is_one_of_brute_force(world, method, seed):
    """No simulation is longer than brute force can afford, so it sees every way to go on."""
    dice, most = world.dice(seed), min(world.most, 3)
    document = dice.document(2)
    document["invariants"] += [f"not {'previous ' * (most + 1)} true"]
    document["transitions"] += [dice.atom()]
    scenario = scenario_of(document)
    every = [each for steps in range(most + 1) for each in brute_force(scenario.without_goal(), steps)]
    moving = {each.stages[:n] for each in every for n in range(1, each.steps + 1) if len(set(each.stages[n - 1 :])) > 1}
    with_goal = scenario_of(document | {"trajectory": []})
    stuck = [s for s in every if s.stages not in moving and (not document["goal"] or qsim_asp.check(with_goal, s))]
    (finding,) = qsim_asp.verify(scenario, deadlock=True, method=method).properties
    assert finding.verdict == ("refuted" if stuck else "proved" if every else "vacuous")
    assert finding.counterexample in ([each for each in stuck if each.steps == stuck[0].steps] or [None])


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("transitions: n != 2", "refuted"),
        ("transitions: n != 2\ngoal: n = 2", "proved"),  # To end in the goal is no deadlock.
        ("transitions: n = 2 -> unchanged n", "refuted"),  # To stand still for ever is one.
        ("transitions: n = 2 and previous n != 2 -> unchanged n", "proved"),  # To wait for a step is none.
    ],
)
def test_what_counts_as_a_deadlock(text, verdict):
    scenario = qsim_asp.loads(f"variables: {{n: 0..2}}\ninitial: n = 0\n{text}")
    assert qsim_asp.verify(scenario, deadlock=True).verdict == verdict
    assert qsim_asp.verify(scenario, deadlock=True, loop=True).verdict == verdict


def test_a_deadlock_is_refused_under_own_rules(rules):
    with pytest.raises(ScenarioError, match="--deadlock needs the state graph"):
        qsim_asp.verify(two_points(), deadlock=True, rules=[rules("")])


@pytest.mark.slow
def test_the_pedestrian_crossing():
    text = shipped.scenarios()["crossing"].read_text("utf-8")
    unfair = text.replace("  nobody stays on the road: walker != crossing\n", "")
    for scenario, arrives in ((text, "proved"), (unfair, "refuted")):
        findings = qsim_asp.verify(qsim_asp.loads(scenario), loop=True).properties
        assert [finding.verdict for finding in findings] == ["proved", "proved", arrives, "refuted"]


@pytest.mark.slow
def test_a_countdown_ends(faults):
    findings = qsim_asp.verify(qsim_asp.load(faults / "climb.yaml"), loop=True).properties
    assert [finding.verdict for finding in findings] == ["proved", "refuted"]


def test_a_users_name_possibly_comes_first():
    scenario = qsim_asp.loads("variables: {possibly: boolean}\ninitial: possibly\nproperties: [possibly or false]")
    assert qsim_asp.verify(scenario).properties[0].example is None
    with pytest.raises(ScenarioError, match="can only begin a whole property"):
        two_points("goal: possibly Q[a, b] = less")


@pytest.mark.parametrize("options", [{"loop": True, "max_steps": 1}, {"max_steps": 1}])
def test_a_graph_that_loses_steps_gives_no_proof(options, only_the_graph, monkeypatch):
    made = TransitionRelation.take

    def take(self):
        made(self).engine.forbid([self.has_value(0, 2, 1)])
        return self

    monkeypatch.setattr(TransitionRelation, "take", take)
    with pytest.warns(UserWarning, match=certificates.REJECTED):
        assert qsim_asp.solve(two_points(PASSING), prune=False, **options).verdict == "none"


@pytest.mark.slow
@pytest.mark.parametrize("discs", [6, pytest.param(8, marks=pytest.mark.slow)])
def test_a_long_plan_is_found_through_the_graph(discs):
    scenario = qsim_asp.load("hanoi", parameters={"n": discs})
    result = qsim_asp.solve(scenario, max_steps=300)
    assert (result.steps, result.complete, qsim_asp.check(scenario, result.simulations[0])) == (
        2**discs - 1,
        True,
        None,
    )
    assert f"a shortest has {2**discs - 1} steps" in qsim_asp.solve(scenario, max_steps=60).reason
