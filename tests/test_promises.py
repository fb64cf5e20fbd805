"""What a release made public keeps working, and what it stored keeps its meaning.

The files under data/format-1/ were written by commit 772efdb, and are never edited.
"""

import json
from pathlib import Path

import pytest
from public_interface import interface

import qsim_asp

STORED = Path(__file__).parent / "data" / "format-1"
RELEASED = json.loads((STORED / "interface.json").read_text("utf-8"))


def test_the_classes_stay():
    assert set(RELEASED["classes"]) <= set(interface()["classes"])


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_call_that_was_valid_stays_valid(name):
    then, now = RELEASED["functions"][name], interface()["functions"][name]
    assert now["positional"][: len(then["positional"])] == then["positional"]
    assert set(then["keywords"]) <= {*now["keywords"], *now["positional"]}
    assert set(now["required"]) <= set(then["required"])


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_command_line_that_was_valid_stays_valid(command):
    then, now = RELEASED["commands"][command], interface()["commands"][command]
    for flag, choices in then["flags"].items():
        assert set(choices) <= set(now["flags"][flag]), flag
    assert set(now["required"]) <= set(then["required"])


def test_a_scenario_with_a_calculus_of_its_own_keeps_its_results():
    scenario = qsim_asp.load(STORED / "scenario.yaml")
    found, lines, (loop,) = (
        qsim_asp.read_result(scenario, STORED / name).simulations
        for name in ("result.json", "result.jsonl", "loop.json")
    )
    assert len(found) == 2
    assert set(found) == set(qsim_asp.simulations(scenario)) == set(lines)
    assert (loop.steps, loop.loop_to) == (3, 2)
    assert [qsim_asp.check(scenario, simulation) for simulation in (*found, loop)] == [None] * 3


@pytest.mark.parametrize(
    ("name", "steps", "count"),
    [
        ("boxes", 4, 1),
        ("juggler", 6, 2),
        ("navigation", 13, 9),
        ("overtaking", 2, 1),
        ("patrol", 8, 1),
        ("piano", 11, 32),
        ("phagocytosis", 8, None),
    ],
)
def test_a_scenario_that_was_shipped_keeps_its_answer_and_its_result_opens_whole(name, steps, count, tmp_path):
    scenario, path = qsim_asp.load(STORED / "shipped" / f"{name}.yaml"), STORED / "shipped" / f"{name}.json"
    result = qsim_asp.read_result(scenario, path)
    (simulation,) = result.simulations
    assert qsim_asp.check(scenario, simulation) is None
    qsim_asp.write_result(scenario, result, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text("utf-8")) == json.loads(path.read_text("utf-8"))
    fresh = qsim_asp.solve(scenario, n=0 if count else 1, loop=simulation.loop_to is not None)
    assert fresh.steps == result.steps == steps
    assert len(fresh.simulations) == (count or 1)


def test_a_result_without_a_simulation_opens():
    result = qsim_asp.read_result(qsim_asp.load("piano"), STORED / "none.json")
    assert (result.verdict, result.steps, result.complete, result.simulations) == ("none", None, True, ())
    assert result.reason.startswith("no simulation has 3 steps or fewer")


@pytest.mark.parametrize(("name", "objects", "stages"), [("point", 4, 75), ("rcc5", 3, 54), ("flipflop", 4, 90)])
def test_an_exported_calculus_keeps_its_stages(name, objects, stages):
    path = json.dumps(str(STORED / "shipped" / f"{name}.calculus.yaml"))
    scenario = qsim_asp.loads(f"calculus: {path}\nobjects: [{', '.join('abcd'[:objects])}]")
    assert qsim_asp.count(scenario).count == stages
