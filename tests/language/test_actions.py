"""Actions: what they allow, how steps are named by them, and what is said of a mistake."""

import json
import warnings

import pytest
from sweeps import BOTH, sweep
from worlds import ACTION_WORLDS, METHODS, brute_force, error_of, keys, solvable_world

import qsim_asp
from qsim_asp import Simulation
from qsim_asp.compiler.formulas.problem import expand
from qsim_asp.compiler.lint.scenario import lint
from qsim_asp.language.reader import parse_formula
from qsim_asp.render import envisionments
from qsim_asp.render.results import written
from qsim_asp.semantics.actions import fitting_actions
from qsim_asp.semantics.truth import holds
from qsim_asp.solver.options import Options

HEAD = """\
calculus: rcc8
objects: [a, b]
variables:
  x: 0..5
  w[objects]: integer 0..5
  p: boolean
actions:
"""


@pytest.fixture(autouse=True)
def without_lint():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", qsim_asp.ScenarioWarning)
        yield


@pytest.mark.parametrize(
    ("name", "parameters", "steps", "count"),
    [
        ("jugs", {}, 6, 1),
        ("missionaries", {}, 11, 4),
        ("missionaries", {"n": 4}, None, 0),
        ("missionaries", {"n": 5, "seats": 3}, 11, 25),
        ("warehouse", {}, 9, 200),
    ],
)
def test_the_shipped_puzzles_have_their_known_answers(name, parameters, steps, count):
    answer = qsim_asp.count(qsim_asp.load(name, parameters=parameters))
    assert (answer.steps, answer.count) == (steps, count)


@pytest.fixture(scope="module")
def jugs():
    scenario = qsim_asp.load("jugs")
    return scenario, qsim_asp.solve(scenario)


@pytest.mark.parametrize(
    ("form", "name"),
    [
        ("text", "step 2    pour(big, small)\n"),
        ("json", '"actions": [["fill(big)"], ["pour(big,small)"], '),
        ("jsonl", '"actions": [["fill(big)"], ["pour(big,small)"], '),
        ("facts", "fits((pour,big,small),2)."),
        *((form, "pour(big, small)") for form in ("svg", "html", "graph", "dot")),
    ],
)
def test_each_format_names_the_steps(jugs, form, name):
    assert name in written(*jugs, form)


def test_the_edges_of_an_envisionment_have_their_actions(jugs):
    graph = qsim_asp.envision(jugs[0])
    document = json.loads(envisionments.envision(jugs[0], Options(), graph, "json"))
    named = {tuple(edge): actions for edge, actions in zip(document["edges"], document["actions"], strict=True)}
    filled = document["stages"].index({"water[small]": "0", "water[big]": "5"})
    assert named[0, filled] == ["fill(big)"]
    assert f'0 -> {filled} [label="fill(big)"];' in envisionments.envision(jugs[0], Options(), graph, "dot")


def test_a_stored_result_keeps_its_actions_and_may_lack_them(jugs, tmp_path):
    scenario, result = jugs
    document, path = json.loads(written(scenario, result, "json")), tmp_path / "result.json"
    path.write_text(json.dumps(document))
    assert qsim_asp.read_result(scenario, path).simulations[0].actions == result.simulations[0].actions
    del document["simulations"][0]["actions"]
    path.write_text(json.dumps(document))
    assert qsim_asp.read_result(scenario, path).simulations == result.simulations


def test_the_checker_says_which_step_has_no_action(jugs):
    scenario, result = jugs
    stages = result.simulations[0].stages
    violation = qsim_asp.check(scenario, Simulation((*stages[:2], *stages[3:])))
    assert (violation.stage, violation.message.endswith("no action fits the step from here")) == (1, True)
    assert fitting_actions(scenario, Simulation(stages[:3])) == (("fill(big)",), ("pour(big,small)",))


@sweep(world=ACTION_WORLDS, loop=BOTH)
def test_a_step_is_named_by_the_actions_that_hold_as_formulas(world, loop, seed):
    scenario, steps, _, _ = solvable_world(world, seed)
    while not scenario.actions:
        scenario, steps, _, _ = solvable_world(world, seed := seed + 1)
    listed = list(qsim_asp.simulations(scenario, steps=steps, loop=loop))
    assert all(each.actions == fitting_actions(scenario, each) and all(each.actions) for each in listed)
    named = [each for each in listed if "go" in each.actions[0]]
    expected = "none" if not named else "all" if named == listed else "some"
    assert qsim_asp.ask(scenario, "go", steps=steps, loop=loop).holds == (expected if listed else None)


def test_a_variable_that_would_get_two_values_disables_the_action():
    text = (
        "variables: {'v[0..1]': integer 0..2}\nactions:\n  go(i, j in 0..1):\n    set:\n      v[i]: 1\n      v[j]: 2\n"
    )
    scenario = qsim_asp.loads(text + "initial: v[0] = 0 and v[1] = 0 and not enabled(go(0, 0))")
    assert {each.actions for each in qsim_asp.simulations(scenario, steps=1)} == {(("go(0,1)",),), (("go(1,0)",),)}


def test_actions_and_definitions_use_one_another_and_words_of_their_own():
    scenario = qsim_asp.loads(
        "variables: {x: 0..2, done: boolean}\ndefine: {stuck: not enabled(go(up))}\nactions:\n"
        "  stop: {when: stuck, set: {done: true}}\n"
        "  go(d in {up, down}): {set: {x: if d = up then x + 1 else x - 1}}\n"
        "initial: x = 1 and not done\ngoal: done"
    )
    assert qsim_asp.solve(scenario).simulations[0].actions == (("go(up)",), ("stop",))
    assert qsim_asp.ask(scenario, "go(down)").holds == "none"


def test_three_points_pass_only_as_their_actions_move_them():
    text = "calculus: point\nobjects: [a, b, c]\nactions:\n  slide(o in {a, c}): {moves: [o]}\n"
    text += "initial: Q[a, b] = less and Q[b, c] = less\ngoal: Q[a, b] = equal and Q[b, c] = equal\nconcurrency: "
    assert [qsim_asp.solve(qsim_asp.loads(text + how)).steps for how in ("one", "any")] == [2, 1]


def test_an_explanation_blames_the_guard_that_is_at_fault():
    scenario = qsim_asp.loads(
        "variables: {x: 0..3, p: boolean}\nactions:\n  up:\n    when: x < 2\n    set: {x: x + 1}\n"
        "  flip:\n    when: x = 0\n    set: {p: not p}\ninitial: x = 0\ngoal: x = 3"
    )
    assert [(item.line, item.section, item.label) for item in qsim_asp.explain(scenario).conflict] == [
        (None, "actions", "every step and change needs an action"),
        (4, "actions", "the 'when' of up"),
        (9, "initial", "x = 0"),
        (10, "goal", "x = 3"),
    ]


@pytest.mark.parametrize(
    ("action", "at", "says"),
    [
        ("go: {moves: [c]}", "c]", "unknown object 'c'"),
        ("go: {when: p and next p}", "next", "cannot look ahead with 'next'"),
        ("go: {when: unchanged p}", "unchanged", "cannot look ahead with 'unchanged'"),
        ("go: {set: {x: next x}}", "next", "cannot look ahead with 'next'"),
        ("go: {set: {x: 9}}", "9", "x has no value '9'"),
        ("go: {set: {x: x > 1}}", ">", "expected the end of the term"),
        ("go: {set: {'Q[a, b]': meet}}", "Q", "cannot set a relation"),
        ("go: {then: not previous go}", "go}", "'go' is defined by itself"),
        ("go: {if: p}", "if", "unknown key 'if'"),
        ("go(o): {when: p}", ")", "expected 'in'"),
        ("go(o in {a, bb}): {moves: [o]}", "bb", "unknown object 'bb'"),
        ("go(i, j, k, l in 0..99): {when: p}", "go", "100,000,000 choices of arguments"),
        ("p: {when: p}", "p", "the name 'p' is taken"),
    ],
)
def test_a_mistake_is_shown_at_its_place(action, at, says):
    error = error_of(f"{HEAD}  {action}")
    assert says in error.message
    assert (error.line, error.column) == (8, 3 + action.index(at))


@pytest.mark.parametrize("loop", BOTH)
@pytest.mark.parametrize(
    ("action", "says"),
    [
        ("{set: {x: x + 2}}", "the action go can never fit: x can never go from 0 to 2"),
        ("{set: {x: 0}}", "go does not always fit: x can never go from 2 to 0"),
        ("{set: {x: x + 9}}", "the action go can never fit"),
        ("{when: p and not p}", "the action go can never fit"),
        ("{set: {p: false}, then: next p}", "its 'then' and its 'set' disagree on p"),
        ("{when: 'Q[a, b] = disjoint', moves: [a], then: 'next Q[a, b] = inside'}", "from disjoint to inside"),
        ("{when: 'Q[a, b] = disjoint', moves: [], then: 'next Q[a, b] = meet'}", "does not account for"),
        ("{when: x < 2, set: {x: 0}}", None),
        ("{when: 'abs(x - w[a]) = 1', set: {x: 'w[a]'}}", None),
        ("{set: {x: x + 1, 'w[a]': 0}}", None),
    ],
)
def test_lint_finds_an_action_that_cannot_fit(action, says, loop):
    found = [text for text in lint(expand(qsim_asp.loads(f"{HEAD}  go: {action}"), loop=loop)) if " fit" in text]
    assert [says in text for text in found] == ([True] if says else [])


def test_a_step_of_a_loop_is_named_by_its_first_round_and_later_rounds_need_an_action_too():
    head = "variables: {p: boolean}\ninitial: not p\nactions:\n  start: {when: not previous true, set: {p: false}}\n"
    alone, both = qsim_asp.loads(head), qsim_asp.loads(head + "  repeat: {when: previous true, set: {p: false}}")
    assert brute_force(alone, 1, loop=True) == []
    for method in METHODS:
        assert list(qsim_asp.simulations(alone, steps=1, loop=True, method=method)) == []
        (loop,) = qsim_asp.simulations(both, steps=1, loop=True, method=method)
        assert keys([loop]) == keys(brute_force(both, 1, loop=True))
        assert loop.actions == (("start",),)
    assert holds(parse_formula("start and next always (repeat and not start)", both), loop)
    assert qsim_asp.ask(both, "start and next always (repeat and not start)", loop=True).holds == "all"


@pytest.mark.parametrize(
    ("value", "formula", "runs"),
    [
        ("1", "enabled(mark)", {(None, None), (None, "0"), (None, "1")}),
        ("1", "mark", {(None, "1")}),
        ("x[a]", "enabled(mark)", set()),
    ],
)
def test_an_action_that_sets_a_variable_of_an_absent_object_is_enabled_and_fits_if_it_appears(value, formula, runs):
    scenario = qsim_asp.loads(
        "objects: [a]\ntransient: [a]\nvariables: {'x[objects]': 0..1}\n"
        f"actions: {{wait: {{}}, mark: {{set: {{'x[a]': '{value}'}}}}}}\ninitial: not present(a) and {formula}"
    )
    solved = (qsim_asp.simulations(scenario, steps=1, method=method) for method in METHODS)
    for found in (brute_force(scenario, 1), *solved):
        assert {tuple(stage["x[a]"] for stage in each.stages) for each in found} == runs
