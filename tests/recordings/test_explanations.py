"""Explanations of recordings, held against brute force and a plain reading of "explains"."""

from itertools import combinations_with_replacement

import pytest
from sweeps import sweep
from worlds import (
    ENGINES,
    WORLDS,
    brute_force,
    keys,
    scenario_of,
    solvable_world,
    two_points,
)

import qsim_asp
from qsim_asp import ScenarioError

pytestmark = pytest.mark.filterwarnings("ignore::qsim_asp.ScenarioWarning")


def blurred(simulation, dice, lost=0.25):
    """Frames that it explains: some stages are left out or repeated, and some cells are empty or vague."""
    roll, signature = dice.random.random, simulation.stages[0].signature
    later = [stage for stage in simulation.stages[1:] for _ in range(dice.random.choice([0, 1, 1, 2]))]
    names = {signature.keys[entry]: signature.entries[entry].names for entry in signature.written}

    def cell(key, value):
        other = dice.random.choice([name for name in names[key] if name and name != "-"])
        return "" if roll() < lost else f"{value or '-'} {other}" if roll() < 0.1 else value or "-"

    stages = [simulation.stages[0], *later]
    return [{"frame": n, **{k: cell(k, v) for k, v in stage.as_dict().items()}} for n, stage in enumerate(stages)]


def placing(simulation, frames):
    """The least stages for the frames, or None."""

    def agrees(stage, frame):
        return all(not text or (stage[key] or "-") in text.split() for key, text in frame.items() if key != "frame")

    ways = ((0, *rest) for rest in combinations_with_replacement(range(len(simulation.stages)), len(frames) - 1))
    return next((way for way in ways if all(map(agrees, (simulation.stages[t] for t in way), frames))), None)


def shortest_explanations(scenario, frames, most):
    lengths = ([s for s in brute_force(scenario, steps) if placing(s, frames)] for steps in range(most + 1))
    return next(filter(None, lengths), [])


@sweep(world=WORLDS, engine=ENGINES)
def test_the_shortest_explanations_are_those_of_brute_force(world, engine, seed):
    scenario, most, dice, simulations = solvable_world(world, seed)
    frames = blurred(dice.random.choice(simulations), dice)
    expected = shortest_explanations(scenario, frames, most)
    options = {"observations": frames, **engine}
    found = qsim_asp.solve(scenario, n=0, **options).simulations
    assert keys(found) == keys(expected) != []
    assert all(simulation.frames == placing(simulation, frames) for simulation in found)
    assert qsim_asp.count(scenario, **options).count == len(expected)
    longest = [simulation for simulation in simulations if placing(simulation, frames)]
    assert qsim_asp.count(scenario, steps=most, **options).count == len(longest)
    assert qsim_asp.check(scenario, observations=frames) is None


@sweep(world=WORLDS)
def test_the_verdicts_on_a_recording_of_another_world_are_those_of_brute_force(world, seed):
    dice, most = world.dice(seed), world.most
    most, document, claim = min(most, 3), dice.document(2), dice.formula(2)
    scenario, world = scenario_of(document), scenario_of(document | {"goal": [], "trajectory": []})
    frames = blurred(dice.random.choice(brute_force(scenario_of(_bare(document)), most)), dice, lost=0.5)

    result, expected = (
        qsim_asp.solve(scenario, observations=frames, max_steps=3),
        shortest_explanations(scenario, frames, most),
    )
    assert result.steps == expected[0].steps if expected else result.steps is None or result.steps > most

    violation = qsim_asp.check(world, observations=frames, max_steps=3)
    explained = [n for n in range(len(frames)) if shortest_explanations(world, frames[: n + 1], most)]
    assert violation is None or int(violation.frame) not in explained
    if violation and violation.frame != "0":
        assert qsim_asp.solve(world, observations=frames[: int(violation.frame)], max_steps=6).verdict == "found"

    (finding,) = qsim_asp.verify(world, claim, observations=frames, max_steps=3).properties
    breaking = scenario_of(document | {"goal": [], "trajectory": [f"not ({claim})"]})
    if counterexamples := shortest_explanations(breaking, frames, most):
        assert finding.counterexample in counterexamples
    elif finding.counterexample:
        assert finding.counterexample.steps > most


def _bare(document):
    sections = (
        "initial",
        "invariants",
        "transitions",
        "trajectory",
        "goal",
        "fixed",
        "changes",
        "actions",
        "concurrency",
    )
    return {key: value for key, value in document.items() if key not in sections}


@sweep(name=["piano", "navigation", "hanoi", "digestion", "river"])
def test_a_simulation_with_frames_and_cells_removed_is_explained_in_no_more_steps(name, seed):
    scenario, dice = qsim_asp.load(name), WORLDS[0].dice(seed)
    (simulation,) = qsim_asp.solve(scenario).simulations
    (explanation,) = qsim_asp.solve(scenario, observations=(frames := blurred(simulation, dice))).simulations
    assert explanation.steps <= simulation.steps
    assert qsim_asp.check(scenario, explanation, observations=frames) is None


def told(*relations):
    return [{"frame": 10 * number, "Q[a,b]": relation} for number, relation in enumerate(relations, 1)]


def test_the_goal_is_a_forecast():
    (found,) = qsim_asp.solve(two_points("goal: Q[a, b] = less"), observations=told("less", "", "greater")).simulations
    assert (found.steps, found.frames) == (4, (0, 0, 2))


def test_ask_covers_the_shortest_explanations_and_verify_all():
    claim, frames = "always Q[a, b] != greater", told("less", "", "less")
    assert qsim_asp.ask(two_points(), claim, observations=frames).holds == "all"
    assert qsim_asp.verify(two_points(), claim, observations=frames).verdict == "refuted"


@pytest.mark.slow
def test_check_names_the_frame_and_the_constraint():
    scenario = two_points("transitions:\n  no way back: Q[a, b] = greater -> next Q[a, b] = greater")
    violation = qsim_asp.check(scenario, observations=told("less", "greater", "", "equal", "less"))
    assert (violation.frame, violation.label, violation.line) == ("40", "no way back", 4)


def test_a_simulation_that_misses_a_frame_is_no_explanation():
    (simulation,) = qsim_asp.solve(two_points(), observations=told("less", "equal")).simulations
    assert qsim_asp.check(two_points(), simulation, observations=told("less", "equal", "less")).frame == "30"


def test_a_recording_does_not_loop():
    with pytest.raises(ScenarioError, match="--loop does not go with --observations"):
        qsim_asp.solve(two_points(), observations=told("less"), loop=True)


@pytest.mark.slow
def test_a_verdict_on_a_recording_says_what_it_covers():
    def reason(claim, **options):
        return qsim_asp.verify(two_points(), claim, observations=told("less", "equal"), **options).properties[0].reason

    assert "a forecast of 1 beyond the last frame" in reason("always Q[a, b] != greater")
    assert "--loop" not in reason("eventually Q[a, b] = greater")
    assert "no counterexample has 2 steps or fewer" in reason("not next next next true", max_steps=1)
