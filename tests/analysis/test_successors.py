"""Stepping is held against brute force, which puts every sequence of stages to the checker."""

import json

import pytest
from sweeps import BOTH, sweep
from worlds import (
    ENGINES,
    EQUAL,
    GREATER,
    LESS,
    WORLDS,
    brute_force,
    keys,
    solvable_world,
    some_projection,
    two_points,
)

import qsim_asp
from qsim_asp import ScenarioError, ScenarioWarning, Simulation
from qsim_asp.analysis.successors import Stepper
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.language.reader import parse_formula
from qsim_asp.semantics.truth import holds
from qsim_asp.solver.options import Options


def values(stages):
    return tuple(stage.relations for stage in stages)


def runs(scenario, most):
    """Returns the simulations of at most so many steps, the shorter first."""
    return [run for steps in range(most + 1) for run in brute_force(scenario, steps)]


def going_on(simulations, given):
    return [run for run in simulations if len(run.stages) > len(given) and run.stages[: len(given)] == given]


def stepping_world(world, seed):
    """Returns a scenario, the most steps to try, the dice, the runs without its goal, and a beginning of one."""
    scenario, most, dice, found = solvable_world(world, seed)
    given = dice.random.choice(found).stages[: dice.random.randint(0, most)]
    return scenario, most, dice, runs(scenario.without_goal(), most), given


@sweep(world=WORLDS, engine=ENGINES)
def test_the_successors_are_those_of_brute_force(world, engine, seed):
    scenario, most, _, free, given = stepping_world(world, seed)
    listed = list(qsim_asp.successors(scenario, after=given, **engine))
    found = [each.stage for each in listed]
    assert len(set(found)) == len(found)
    expected = {run.stages[len(given)] for run in going_on(free, given)}
    assert expected <= set(found)
    for stage in set(found) - expected:  # It must begin a simulation that is too long for brute force.
        (longer,) = qsim_asp.solve(scenario.without_goal(), after=(*given, stage)).simulations
        assert (longer.steps > most, longer.stages[: len(given) + 1]) == (True, (*given, stage))
        assert qsim_asp.check(scenario, longer, without_goal=True) is None

    aimed = going_on(runs(scenario, most), given)
    for each in listed:
        steps = [run.steps - len(given) for run in aimed if run.stages[len(given)] == each.stage]
        if each.to_goal is None:
            assert "ternary" in world.name  # Only these may be too wide for the state graph.
        elif steps:
            assert each.to_goal == min(steps)
        else:
            assert each.to_goal == "never" or each.to_goal > most - len(given)
    changes = [Simulation((*given[-1:], stage)).changes for stage in found]
    assert changes == sorted(changes)


@sweep(world=WORLDS)
def test_a_formula_and_a_projection_narrow_the_successors(world, seed):
    scenario, _, dice, _, given = stepping_world(world, seed)
    every = [each.stage for each in qsim_asp.successors(scenario, after=given)]
    test = dice.atom()
    while any(word in test for word in ("next", "unchanged", "go", "turn")):  # It must not look further ahead.
        test = dice.atom()
    where = f"next ({test})" if given else test
    formula = parse_formula(f"eventually (not next true and ({test}))", scenario)
    expected = {stage for stage in every if holds(formula, Simulation((*given, stage)))}
    assert {each.stage for each in qsim_asp.successors(scenario, after=given, where=where)} == expected

    project = some_projection(scenario, dice)
    entries = Options(project=tuple(project)).projection(scenario).entries
    told = [each.stage for each in qsim_asp.successors(scenario, after=given, project=project)]
    shown, possible = ([tuple(stage.relations[e] for e in entries) for stage in some] for some in (told, every))
    assert (sorted(shown), set(told) <= set(every)) == (sorted(set(possible)), True)


@sweep(world=WORLDS)
def test_a_step_that_is_built_change_by_change_has_the_values_of_the_successors(world, seed):
    scenario, _, dice, _, given = stepping_world(world, seed)
    stepper, chosen = Stepper(scenario, Options(), Monitor()), {}
    left = [each.stage.relations for each in stepper.successors(given)]
    assert stepper.random_successor(given, seed).stage.relations in left
    for entry in dice.random.sample(range(len(left[0])), min(2, len(left[0]))):
        assert stepper.values_left(given, chosen) == [sum(1 << v for v in set(c)) for c in zip(*left, strict=True)]
        chosen[entry] = dice.random.choice(left)[entry]
        left = [each for each in left if each[entry] == chosen[entry]]


@pytest.mark.slow  # tests/explorer has the quick cases.
@sweep(rounds=2, world=WORLDS)
def test_a_stepper_that_keeps_its_program_agrees_with_one_that_does_not(world, seed):
    scenario, *_ = solvable_world(world, seed)
    growing, run = Stepper(scenario, Options(), Monitor()), ()
    for back in (0, 0, 2, 0):
        fresh = Stepper(scenario, Options(), Monitor())
        expected = {each.stage: each.actions for each in fresh.successors(run)}
        assert {each.stage: each.actions for each in growing.successors(run)} == expected
        assert growing.values_left(run, {}) == fresh.values_left(run, {})
        if expected:
            run = (*run, growing.random_successor(run, seed).stage)
            assert run[-1] in expected
        run = run[: max(0, len(run) - back)]


@sweep(world=WORLDS, engine=ENGINES, loop=BOTH)
def test_after_keeps_the_simulations_that_begin_so(world, engine, loop, seed):
    scenario, most, dice, found = solvable_world(world, seed)
    stages, keep = dice.random.choice(found).stages, dice.random.randint(0, most - 1)
    every = brute_force(scenario, most, loop=True) if loop else found
    expected = [run for run in every if run.stages[: keep + 1] == stages[: keep + 1]]
    options = {"after": stages, "keep": keep, "steps": most, "loop": loop, **engine}
    assert keys(qsim_asp.simulations(scenario, **options)) == keys(expected)
    assert qsim_asp.count(scenario, **options).count == len(expected)
    if not loop:
        shorter = [run for run in runs(scenario, most) if run.stages[: keep + 1] == stages[: keep + 1]]
        assert qsim_asp.solve(scenario, after=stages, keep=keep, **engine).steps == shorter[0].steps
        assert qsim_asp.count(scenario, after=stages, keep=keep, steps=range(most + 1)).count == len(shorter)
        text = dice.formula(2)
        truths = {holds(parse_formula(text, scenario), run) for run in expected}
        answer = {(True,): "all", (False,): "none"}.get(tuple(truths), "some")
        assert qsim_asp.ask(scenario, text, **options).holds == answer


def stages_of(scenario, word):
    """Returns stages of two points, from a word such as `<=`."""
    every = {each.stage["a", "b"]: each.stage for each in qsim_asp.successors(two_points())}
    return tuple(every[{"<": "less", "=": "equal", ">": "greater"}[sign]] for sign in word)


def next_relations(text, word, **options):
    scenario = two_points(text)
    found = qsim_asp.successors(scenario, after=stages_of(scenario, word), **options)
    return {each.stage["a", "b"]: each.to_goal for each in found}


@pytest.mark.slow
def test_a_stage_comes_next_only_if_a_simulation_can_go_on_from_it():
    trap = f"invariants: {EQUAL} -> next next {GREATER} and next {LESS}\ngoal: {GREATER}"
    assert next_relations(trap, "<") == {"less": "never"}
    assert next_relations(f"invariants: {EQUAL} -> next {GREATER}\ngoal: {GREATER}", "<") == {"less": 2, "equal": 1}


def test_the_distance_to_the_goal_knows_the_past_of_the_run():
    there_and_back = f"goal: {LESS} and once {GREATER}"
    assert next_relations(there_and_back, "<=") == {"equal": 3, "less": 4, "greater": 2}
    assert next_relations(there_and_back, ">=") == {"equal": 1, "less": 0, "greater": 2}


def test_own_rules_bind_the_successors_and_leave_the_distance_unknown(rules):
    mine = [rules("#program step(t).\n:- rel(_, a, b, greater, t).")]
    assert next_relations(f"goal: {LESS}", "=", rules=mine) == {"equal": None, "less": None}
    assert next_relations("", "<=", no_repeats=True) == {"greater": None}


def test_a_successor_has_its_actions():
    jugs = qsim_asp.load("jugs")
    (first,) = qsim_asp.successors(jugs)
    found = {each.actions: each.to_goal for each in qsim_asp.successors(jugs, after=[first.stage])}
    assert (first.to_goal, found[("fill(big)",)], found[("fill(small)",)]) == (6, 5, 7)


@pytest.mark.slow
def test_stages_that_cannot_begin_a_simulation_are_pointed_out():
    scenario = two_points()
    with pytest.warns(ScenarioWarning, match="no simulation begins with the given stages"):
        assert qsim_asp.solve(scenario, after=stages_of(scenario, "<>")).verdict == "impossible"
    with pytest.raises(ScenarioError, match="cannot keep 2 steps, since only 1"):
        qsim_asp.solve(scenario, after=stages_of(scenario, "<="), keep=2)
    with pytest.raises(ScenarioError, match="other objects"):
        qsim_asp.solve(qsim_asp.load("piano"), after=stages_of(scenario, "<"))


def test_the_valid_part_of_a_run_ends_before_its_first_fault():
    scenario = two_points(f"invariants: not {GREATER}\ngoal: 'false'")
    assert Stepper(scenario, Options(), Monitor()).valid_stages(stages_of(scenario, "<<=>=")) == 3


@pytest.mark.slow
def test_the_command_line_steps_from_a_stored_result(cli):
    cli("solve", "piano", "-o", "run.json")
    done = cli("successors", "piano", "--after", "run.json", "--keep", 10, "--format", "json")
    document = json.loads(done.stdout)
    assert (done.returncode, list(document)) == (0, ["format", "scenario", "successors", "complete"])
    assert min(each["to_goal"] for each in document["successors"]) == 0
    assert not json.loads(cli("successors", "piano", "--after", "run.json", "-n", 1, "--format", "json").stdout)[
        "complete"
    ]
    assert cli("successors", "piano", "--after", "run.json", "--where", "next false").returncode == 1
    assert "--after" in cli("count", "piano", "--keep", 1).stderr


def test_without_a_goal_the_text_gives_no_distance(cli):
    assert "goal" not in cli("successors", "philosophers").stdout
    assert "6 more steps to the goal" in cli("successors", "jugs").stdout
