"""The Python interface."""

import json
import pickle
import re
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import FrozenInstanceError, replace
from multiprocessing import get_context

import pytest
from public_interface import interface
from worlds import PASSING, two_points

import qsim_asp
from qsim_asp import ScenarioError, ScenarioWarning


@pytest.mark.parametrize(
    "call",
    [
        qsim_asp.solve,
        qsim_asp.count,
        qsim_asp.possible,
        qsim_asp.explain,
        lambda s, **options: list(qsim_asp.simulations(s, **options)),
    ],
)
def test_a_slip_is_warned_of_once_and_at_the_callers_line(call):
    with pytest.warns(ScenarioWarning, match="<text>:3:13: warning: an invariant also binds the last stage") as heard:
        call(two_points("invariants: next Q[a, b] = less"), max_steps=1)
    assert [warning.filename for warning in heard] == [__file__]


def test_a_doubt_about_the_calculus_is_a_warning(faults):
    with pytest.warns(ScenarioWarning) as heard:
        qsim_asp.load(faults / "ranks.yaml")
    assert "differ in rank" in str(heard[0].message)


def test_a_question_to_a_scenario_without_a_goal_is_warned_of():
    with pytest.warns(ScenarioWarning, match="no goal"):
        qsim_asp.ask(two_points("initial: Q[a, b] = less"), "always Q[a, b] = less")


def test_a_sound_scenario_draws_no_warning():
    with warnings.catch_warnings(action="error"):
        assert qsim_asp.ask(qsim_asp.load("piano"), "true").holds == "all"


@pytest.mark.parametrize("options", [{}, {"n": 0, "steps": 3}, {"loop": True}, {"max_steps": 1}])
def test_a_result_reads_back_as_it_was_written(options, tmp_path):
    scenario = two_points(PASSING)
    result = qsim_asp.solve(scenario, **options)
    qsim_asp.write_result(scenario, result, tmp_path / "r.json")
    assert qsim_asp.read_result(scenario, tmp_path / "r.json") == result
    if result.simulations:
        qsim_asp.write_result(scenario, result, tmp_path / "r.jsonl")
        assert qsim_asp.read_result(scenario, tmp_path / "r.jsonl") == replace(result, complete=False)


@pytest.mark.parametrize("form", ["text", "json", "jsonl", "csv", "facts", "svg", "html"])
def test_python_writes_what_the_command_does(form, cli, tmp_path):
    scenario = qsim_asp.load("overtaking")
    qsim_asp.write_result(scenario, qsim_asp.solve(scenario, n=2, steps=3), "mine", format=form)
    assert (tmp_path / "mine").read_text("utf-8") == cli(
        "solve", "overtaking", "-n2", "--steps=3", "--format", form
    ).stdout


def test_a_result_that_cannot_be_written_leaves_every_file_as_it_was(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_text(text := f"calculus: point\nobjects: [a, b]\n{PASSING}")
    scenario = qsim_asp.load(path)
    result = qsim_asp.solve(scenario, n=0, steps=7)
    for arguments, says in [
        ((scenario, result, path), "is an input"),
        ((scenario, result, tmp_path / "r.png"), "no format 'png'"),
        ((scenario, result, tmp_path / "r.svg"), "at most 40"),
        ((scenario, result, tmp_path / "absent" / "r.json"), "cannot write"),
        ((qsim_asp.load("piano"), result, tmp_path / "r.json"), "other objects"),
    ]:
        with pytest.raises(ScenarioError, match=says):
            qsim_asp.write_result(*arguments)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"s.yaml": text}


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"verdict": "impossible"}, "cannot have this verdict"),
        ({"complete": "yes"}, "true or false"),
        (None, "neither"),
    ],
)
def test_a_result_that_contradicts_itself_is_refused(change, says, tmp_path):
    whole = {"format": 1, "simulations": [{"stages": [{"Q[a,b]": "less"}]}], "verdict": "found"}
    (tmp_path / "r.json").write_text(json.dumps(whole | change) if change else "")
    with pytest.raises(ScenarioError, match=says):
        qsim_asp.read_result(two_points(), tmp_path / "r.json")


def test_an_argument_of_the_wrong_kind_is_named():
    for call in (qsim_asp.solve, qsim_asp.simulations, qsim_asp.count, qsim_asp.envision):
        with pytest.raises(TypeError, match="scenario must be a Scenario, not str"):
            call("piano")
    with pytest.raises(TypeError, match="simulation must be a Simulation, not Result"):
        qsim_asp.check(two_points(), qsim_asp.solve(two_points()))
    with pytest.raises(TypeError, match="text must be a str, not dict"):
        qsim_asp.loads({})


def test_scenarios_and_results_are_immutable_and_survive_pickling():
    scenario = qsim_asp.load("overtaking")
    answers = [
        f(scenario) for f in (qsim_asp.solve, qsim_asp.possible, qsim_asp.count, qsim_asp.explain, qsim_asp.envision)
    ]
    for value in (scenario, *answers, qsim_asp.ask(scenario, "true")):
        assert hash(pickle.loads(pickle.dumps(value))) == hash(value)
        assert pickle.loads(pickle.dumps(value)) == value
        with pytest.raises(FrozenInstanceError):
            value.verdict = "none"


@pytest.mark.slow
def test_a_process_pool_can_sweep():
    scenarios = [qsim_asp.load(name) for name in ("overtaking", "river")]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert list(pool.map(qsim_asp.solve, scenarios)) == list(map(qsim_asp.solve, scenarios))


@pytest.mark.parametrize("name", interface()["functions"])
def test_help_names_every_keyword(name):
    text = getattr(qsim_asp, name).__doc__
    assert [word for word in interface()["functions"][name]["keywords"] if not re.search(rf"\b{word}\b", text)] == []


def test_the_package_and_the_command_give_one_version(cli):
    assert qsim_asp.__version__.startswith("1.")  # No release may break what an earlier one promised.
    assert cli("--version").stdout.startswith(f"qsim-asp {qsim_asp.__version__}, with clingo 5.")
