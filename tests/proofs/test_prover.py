import pytest
from worlds import EQUAL, GREATER, LESS, PASSING, random_world, scenario_of, seeds, two_points

import qsim_asp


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


@pytest.mark.parametrize(
    ("text", "options", "proof"),
    [
        (f"invariants:\n- {LESS}\n- {EQUAL}", {}, "no stage exists"),
        (f"invariants: {LESS}\ninitial: {EQUAL}", {}, "no first stage"),
        (f"invariants: Q[a, b] != equal\ninitial: {LESS}\ngoal: {GREATER}", {}, "out of reach"),
        (f"initial: {LESS} and next {GREATER}", {}, "runs into a contradiction"),
        ("invariants: next true", {}, "3 stages are reachable in all, and no path"),
        (f"trajectory: always eventually {LESS} and eventually always {EQUAL}", {"loop": True}, "no cycle"),
    ],
)
def test_impossible_comes_with_its_proof(text, options, proof):
    result = qsim_asp.solve(two_points(text), **options)
    assert result.verdict == "impossible"
    assert proof in result.reason


def test_a_long_wait_is_not_mistaken_for_impossibility():
    assert qsim_asp.solve(two_points(f"invariants: {LESS}\ngoal: {'previous ' * 30} true")).steps == 30


def test_a_missing_length_proves_nothing_about_the_others():
    assert qsim_asp.solve(two_points("transitions: 'false'"), steps=30).verdict == "none"


def test_a_rule_with_a_long_memory_is_not_proved_impossible(rules):
    result = qsim_asp.solve(two_points(PASSING), rules=[rules("#program check(t). :- last(t), t < 30.")])
    assert result.steps == 30
