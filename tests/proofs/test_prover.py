import families
import pytest
import yaml
from sweeps import BOTH, sweep
from worlds import (
    EQUAL,
    GREATER,
    LESS,
    METHODS,
    PASSING,
    SECTIONS,
    WORLDS,
    leaving_out,
    scenario_of,
    two_points,
)

import qsim_asp


@sweep(world=WORLDS, loop=BOTH, no_repeats=[False, False, True], prune=BOTH, without=[*SECTIONS, "initial", None])
def test_a_bound_that_is_too_short_never_gives_impossible(world, loop, no_repeats, prune, without, seed):
    dice = world.dice(seed)
    options = {"loop": loop, "no_repeats": no_repeats, "prune": prune}
    scenario = scenario_of(leaving_out(without, dice.document()))
    # Asking for each length in turn involves neither the proofs nor pruning.
    lengths = (n for n in range(7) if qsim_asp.solve(scenario, steps=n, **options | {"prune": False}).simulations)
    length = next(lengths, None)
    if length:
        assert qsim_asp.solve(scenario, max_steps=length - 1, **options).verdict == "none"
    assert qsim_asp.solve(scenario, max_steps=6, **options).steps == length


@pytest.mark.parametrize(
    ("text", "options", "proof"),
    [
        (f"invariants:\n- {LESS}\n- {EQUAL}", {}, "no stage exists"),
        (f"invariants: {LESS}\ninitial: {EQUAL}", {}, "no first stage"),
        (f"invariants: Q[a, b] != equal\ninitial: {LESS}\ngoal: {GREATER}", {}, "out of reach"),
        (f"initial: {LESS} and next {GREATER}", {}, "by induction"),
        ("invariants: next true", {}, "by induction"),
        (f"initial: {LESS}\ngoal: {LESS} and once {EQUAL}", {"no_repeats": True}, "only 3 stages are reachable"),
        (f"trajectory: always eventually {LESS} and eventually always {EQUAL}", {"loop": True}, "stop changing"),
        (f"initial: {LESS}\ninvariants: not {'previous ' * 5} true", {"loop": True}, "stop changing"),
    ],
)
def test_impossible_comes_with_its_proof(text, options, proof):
    result = qsim_asp.solve(two_points(text), max_steps=8, **options)
    assert result.verdict == "impossible"
    assert proof in result.reason


def test_a_long_wait_is_not_mistaken_for_impossibility():
    assert qsim_asp.solve(two_points(f"invariants: {LESS}\ngoal: {'previous ' * 30} true")).steps == 30


def test_a_missing_length_proves_nothing_about_the_others():
    assert qsim_asp.solve(two_points("transitions: 'false'"), steps=30).verdict == "none"


def test_a_rule_with_a_long_memory_is_not_proved_impossible(rules):
    result = qsim_asp.solve(two_points(PASSING), rules=[rules("#program check(t). :- last(t), t < 30.")])
    assert result.steps == 30


@pytest.mark.filterwarnings("error::UserWarning")  # A proof that fails its own check says so in this way.
@sweep(world=WORLDS, loop=BOTH, prune=BOTH, method=METHODS, without=[*SECTIONS, "initial", None])
def test_the_verdict_is_that_of_full_reachability(world, loop, prune, method, without, seed, oracle):
    dice = world.dice(seed)
    assert_no_false_proof(
        scenario_of(leaving_out(without, dice.document(2))), oracle, loop=loop, prune=prune, method=method
    )


@pytest.mark.filterwarnings("error::UserWarning")
@sweep(rounds=12, world=WORLDS, prune=BOTH, method=METHODS, graph=BOTH)
def test_loops_that_may_begin_anywhere(world, prune, method, graph, seed, oracle, monkeypatch):
    """Something must change in every step, so that the shortest loop is not the one that stands still."""
    dice = world.dice(seed)
    document, changing = leaving_out("initial", dice.document(2)), dice.atom()
    document["transitions"] += [f"({changing}) xor next ({changing})"]
    for section in dice.random.sample(["trajectory", "goal", "invariants"], dice.random.randint(0, 3)):
        del document[section]
    if not graph:  # Then k-liveness has its turn, and some scenarios stay undecided.
        monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "0")
    assert_no_false_proof(scenario_of(document), oracle, decides=graph, loop=True, prune=prune, method=method)


def assert_no_false_proof(scenario, oracle, decides=True, **options):
    """If there is a simulation, the bound is just too short for it, so that the proofs are tried to their end."""
    exists, found = oracle(scenario, options["loop"]), qsim_asp.solve(scenario, max_steps=4, **options)
    assert not (exists and found.verdict == "impossible")
    assert not (decides and exists is False and found.verdict != "impossible")
    if found.steps:
        assert qsim_asp.solve(scenario, max_steps=found.steps - 1, **options).verdict == "none"


@pytest.mark.parametrize(("name", "bound", "steps"), [("toggle", 1, None), ("toggle", 2, 2), ("counter", 4, None)])
def test_a_loop_needs_no_initial_constraint(name, bound, steps, faults):
    result = qsim_asp.solve(qsim_asp.load(faults / f"{name}.yaml"), loop=True, max_steps=bound)
    assert (result.verdict, result.steps) == ("found" if steps else "none", steps)


def test_a_proof_is_tried_although_pruning_has_ruled_out_the_bound():
    scenario = two_points(f"{PASSING}\ntransitions: 'false'")
    assert qsim_asp.solve(scenario, max_steps=1).verdict == "impossible"


@pytest.mark.slow
def test_with_a_recording_no_invariant_is_claimed():
    scenario = qsim_asp.loads("variables: {p: boolean, q: boolean}\ntransitions: (p xor q) -> next (p xor q)")
    result = qsim_asp.solve(scenario, observations=[{"p": "true", "q": "false"}, {"p": "true", "q": "true"}])
    assert (result.verdict, "always" in result.reason) == ("impossible", False)
    result = qsim_asp.solve(
        two_points(f"transitions: unchanged Q[a, b]\ngoal: {EQUAL}"), observations=[{"Q[a,b]": "less"}]
    )
    assert (result.verdict, "always" in result.reason) == ("impossible", False)


def test_an_invariant_that_rests_on_the_trajectory_says_so():
    result = qsim_asp.solve(two_points(f"{PASSING}\ntrajectory: always Q[a, b] != equal"))
    assert "The proof rests on this invariant, given the trajectory:" in result.reason


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [
        families.junction(10, 0),
        pytest.param(families.jam(3, 0), marks=pytest.mark.slow),
        pytest.param(families.convoy(6, 2), marks=pytest.mark.slow),
    ],
)
def test_too_many_states_to_visit(family):
    scenario = scenario_of(family)
    sentence, *evidence = qsim_asp.solve(scenario, max_steps=20).reason.splitlines()
    assert "induction" in sentence or "out of reach" in sentence
    if evidence:
        pasted = qsim_asp.loads(yaml.safe_dump(family) + "properties:\n" + "\n".join(evidence[1:]))
        assert {finding.verdict for finding in qsim_asp.verify(pasted).properties} == {"proved"}


def test_an_invariant_says_no_more_than_is_needed():
    evidence = qsim_asp.solve(scenario_of(families.convoy(3, 1))).reason.splitlines()[2:]
    assert evidence == [f"  - always Q[car{i}, car{i + 1}] in {{before, meets}}" for i in range(2)]


@pytest.mark.slow
def test_a_chain_of_promises_that_ends_in_a_broken_one(faults):
    assert qsim_asp.solve(qsim_asp.load(faults / "liveness-no-proof.yaml"), loop=True).verdict == "impossible"


def test_a_proof_about_loops_may_need_what_is_reachable(monkeypatch):
    monkeypatch.setenv("QSIM_ASP_MAX_STATE_GRAPH", "0")
    text = "variables: {x: 0..3, y: 0..3}\ninitial: x = 0 and y = 0\ngoal: x = 3 and y = 0\n"
    text += "transitions: (next x > x <-> next y > y) and (next x < x <-> next y < y)"
    assert "1 round" in qsim_asp.solve(qsim_asp.loads(text), loop=True, max_steps=3).reason


@pytest.mark.parametrize(
    ("rule", "verdict"),
    [
        ('my_seen(t) :- rel("Q", a, b, less, t).', "impossible"),
        ("holds(0, t) :- t > 99.", "none"),
        ("holds(0, t; 1, t) :- t > 99.", "none"),
    ],
)
def test_own_rules_allow_a_proof_only_if_they_add_nothing(rule, verdict, rules):
    scenario = two_points(f"transitions: unchanged Q[a, b]\n{PASSING}")
    assert qsim_asp.solve(scenario, max_steps=4, rules=[rules(f"#program step(t). {rule}")]).verdict == verdict
