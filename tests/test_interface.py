"""The Python interface, and the architecture behind it."""

import ast
import gc
import inspect
import pickle
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import FrozenInstanceError
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

import clingo
import families
import pytest
from worlds import scenario_of, two_points

import qsim_asp
from qsim_asp.cli.arguments import parse

PACKAGE = Path(qsim_asp.__file__).parent
LAYERS = ["sources", "calculi", "language", "semantics", "compiler", "solver", "analysis", "render", "course", "cli"]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = path.relative_to(PACKAGE.parent).parts[: -node.level] if node.level else ()
            yield from ([*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names)


def test_each_folder_imports_only_from_those_before_it_and_only_the_solver_imports_clingo():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    for index, layer in enumerate(LAYERS):
        for path in (PACKAGE / layer).rglob("*.py"):
            for parts in imports(path):
                assert parts[0] != "qsim_asp" or parts[1] in LAYERS[: index + 1], (path, parts)
                assert parts[0] != "clingo" or layer == "solver", (path, parts)


def test_the_public_names():
    """Whatever stands here stays, in every release."""
    functions = {
        name: list(inspect.signature(f).parameters)
        for name in qsim_asp.__all__
        if inspect.isfunction(f := getattr(qsim_asp, name))
    }
    assert set(qsim_asp.__all__) - set(functions) == {
        "Result",
        "Scenario",
        "ScenarioError",
        "ScenarioWarning",
        "Simulation",
        "Stage",
    }
    assert functions == {
        "load": ["path"],
        "loads": ["text"],
        "solve": ["scenario", "n", "options"],
        "simulations": ["scenario", "options"],
        "possible": ["scenario", "options"],
        "count": ["scenario", "options"],
        "ask": ["scenario", "formula", "options"],
        "explain": ["scenario", "why_not", "options"],
        "envision": ["scenario", "project", "prune", "time_limit"],
        "check": ["scenario", "simulation"],
        "read_result": ["scenario", "path"],
        "write_result": ["scenario", "result", "path", "format"],
        "network": ["path", "calculus", "stage", "options"],
    }
    options = (
        "branching, prune, threads, time_limit, steps, max_steps, no_repeats, loop, translation, rules, encodings, "
        "project, fewest_changes"
    )
    with pytest.raises(TypeError, match=f"unknown option 'monitor'; the options are {options}$"):
        qsim_asp.solve(two_points(), monitor=None)


def test_the_public_attributes():
    scenario = two_points("initial: Q[a, b] = less\ngoal: Q[a, b] = equal")
    result = qsim_asp.solve(scenario)
    with pytest.raises(qsim_asp.ScenarioError) as caught:
        qsim_asp.loads("")
    for value, names in [
        (scenario, "name description objects warnings"),
        (result, "scenario verdict steps complete simulations reason"),
        (result.simulations[0], "stages steps changes loop_to"),
        (qsim_asp.check(two_points("goal: false"), result.simulations[0]), "stage label line message"),
        (qsim_asp.possible(scenario), "verdict reason steps relations"),
        (qsim_asp.count(scenario), "verdict reason steps count"),
        (qsim_asp.ask(scenario, "true"), "verdict reason steps holds example counterexample"),
        (qsim_asp.explain(scenario), "verdict reason steps conflict"),
        (qsim_asp.explain(scenario, steps=0).conflict[0], "label line section"),
        (qsim_asp.envision(scenario), "verdict reason stages edges initial goals dead_ends"),
        (caught.value, "file line column message"),
    ]:
        assert set(names.split()) <= set(dir(value))


SEARCH = (
    "--steps --max-steps --loop --no-repeats --translation --with --encoding --branching -t --threads --no-prune "
    "--stats --trace --trace-splits --format"
)


@pytest.mark.parametrize(
    ("command", "flags"),
    {
        "solve": f"-n --all --possible --project --fewest-changes {SEARCH}",
        "count": f"--project --fewest-changes {SEARCH}",
        "ask": SEARCH,
        "explain": f"--why-not {SEARCH}",
        "envision": "--project --no-prune --stats --format",
        "check": "--loop",
        "compile": "--standalone --ground --steps --loop --no-repeats --translation --with --encoding --no-prune",
        "network": "--calculus --stage --branching -t --threads --no-prune --stats --format",
        "calculus": "--format",
        "examples": "",
    }.items(),
    ids=lambda text: text[:8],
)
def test_the_public_flags(command, flags, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    declared = re.findall(r"(?:^  |, )(--?[a-z][a-z-]*)", capsys.readouterr().out, re.MULTILINE)
    assert set(declared) == {*flags.split(), "-h", "--help", "-o", "--output", "--time-limit"}


def test_an_argument_of_the_wrong_kind_is_named():
    for call in (qsim_asp.solve, qsim_asp.simulations, qsim_asp.count, qsim_asp.envision):
        with pytest.raises(TypeError, match="scenario must be a Scenario, not str"):
            call("piano")
    with pytest.raises(TypeError, match="simulation must be a Simulation, not Result"):
        qsim_asp.check(two_points(), qsim_asp.solve(two_points()))
    with pytest.raises(TypeError, match="text must be a str, not dict"):
        qsim_asp.loads({})


def test_a_stage_is_a_mapping_that_reads_in_either_order():
    stage = qsim_asp.solve(qsim_asp.load("boxes")).simulations[0].stages[-1]
    assert (stage["green", "red"], stage["red", "green"], stage["red", "red"]) == ("inside", "contains", "equal")
    assert stage["Size[green, red]"] == "less"
    assert list(stage)[:2] == ["Q[red,green]", "Q[red,blue]"]
    assert dict(stage) == stage
    assert ("red", "nobody") not in stage
    assert 3 not in stage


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


def test_a_process_pool_can_sweep():
    scenarios = [qsim_asp.load(name) for name in ("navigation", "piano")]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert list(pool.map(qsim_asp.solve, scenarios)) == list(map(qsim_asp.solve, scenarios))


def test_two_lazy_listings_do_not_disturb_each_other():
    scenario = qsim_asp.load("phagocytosis")
    pairs = list(islice(zip(qsim_asp.simulations(scenario), qsim_asp.simulations(scenario), strict=True), 50))
    assert all(first == second for first, second in pairs)
    assert len(set(pairs)) == 50


def test_a_call_leaves_no_solver_behind():
    def solvers():
        return sum(isinstance(thing, clingo.Control) for thing in gc.get_objects())

    gc.collect()
    gc.disable()  # A solver is large and looks small to the collector, so it must go without one.
    try:
        before, scenario = solvers(), qsim_asp.load("overtaking")
        for call in (qsim_asp.solve, qsim_asp.possible, qsim_asp.count, qsim_asp.explain, qsim_asp.envision):
            call(scenario)
        qsim_asp.solve(scenario, n=2, steps=4)
        qsim_asp.ask(scenario, "true")
        qsim_asp.explain(scenario, max_steps=1)
        assert solvers() == before
    finally:
        gc.enable()


@pytest.mark.parametrize("threads", [1, 2])
def test_the_time_limit_stops_a_search(threads):
    result = qsim_asp.solve(scenario_of(families.movers(10, 9)), time_limit=1, threads=threads)
    assert (result.verdict, result.simulations) == ("stopped", ())
    assert "time limit" in result.reason


def test_a_time_limit_beyond_the_systems_timers_is_none():
    for seconds in (3e6, float("inf")):
        assert qsim_asp.count(two_points(), time_limit=seconds).count == 3
        assert len(qsim_asp.solve(two_points(), n=0, time_limit=seconds).simulations) == 3


def test_the_first_simulation_is_calm_with_several_threads():
    scenario = qsim_asp.loads("calculus: point\nobjects: [a, b, c, d]\ninitial: Q[a,b] = less\ngoal: Q[a,b] = greater")
    for _ in range(40):
        changing = qsim_asp.solve(scenario, threads=2).simulations[0].stages
        assert len({stage["c", "d"] for stage in changing}) == 1


def test_the_time_limit_stops_a_listing():
    with pytest.raises(TimeoutError):
        for _ in qsim_asp.simulations(qsim_asp.load("phagocytosis"), time_limit=1):
            pass


@pytest.mark.parametrize(
    "options",
    [
        {"steps": -1},
        {"max_steps": "9"},
        {"translation": "fold"},
        {"project": ["a,a"]},
        {"project": ("a", "b")},
        {"n": -1},
        {"loop": "no"},
        {"rules": [1]},
        {"encodings": ["a"]},
        {"project": None},
    ],
)
def test_a_bad_option_is_bad_input(options):
    with pytest.raises(qsim_asp.ScenarioError):
        qsim_asp.solve(two_points(), **options)
