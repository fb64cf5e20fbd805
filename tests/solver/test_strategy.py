import families
import pytest
from worlds import PASSING, scenario_of, two_points

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine.model import compile_model
from qsim_asp.solver.options import Options


def strategy(scenario, monitor=None, **options):
    return compile_model(scenario, Options(**options), monitor or Monitor()).instance.strategy


@pytest.mark.parametrize("name", ["piano", "navigation", "phagocytosis"])
def test_the_papers_scenarios_run_the_textbook_method_with_the_propagator(name):
    chosen = strategy(qsim_asp.load(name))
    assert (chosen.method, chosen.propagator) == ("textbook", True)
    assert strategy(qsim_asp.load(name), max_steps=201) == chosen
    assert not strategy(qsim_asp.load(name), branching="solver").propagator


def test_large_scenes_and_long_runs_use_features():
    crowd = scenario_of(families.crowd(20, 1))
    chosen = strategy(crowd)
    assert (chosen.method, chosen.propagator, chosen.lazy, chosen.per_length) == ("features", False, ("Q",), True)
    assert strategy(two_points(PASSING), steps=101).method == "features"
    for options in ({"method": "textbook"}, {"prune": False}, {"monitor": Monitor(trace_splits=True)}):
        assert strategy(crowd, **options).method == "textbook"


def test_the_trace_names_the_method_and_shows_splits(cli):
    done = cli("solve", "piano", "--trace-splits", "--stats")
    assert "load     the facts, and relations, converse, composition, neighbourhood," in done.stderr
    assert "\nsplit    Q[" in done.stderr
    assert "method   textbook, since" in done.stderr
    assert "method            textbook, since" in done.stderr


def test_features_are_refused_where_they_cannot_run(rules, faults):
    with pytest.raises(ScenarioError, match="--encoding replaces a file of the textbook method"):
        qsim_asp.solve(two_points(), method="features", encodings={"composition": rules("")})
    with pytest.raises(ScenarioError, match="has no features"):
        qsim_asp.solve(qsim_asp.load(faults / "ranks.yaml"), method="features")
    with pytest.raises(ScenarioError, match="--trace-splits"):
        strategy(two_points(), Monitor(trace_splits=True), method="features")
    with pytest.raises(ScenarioError, match="unknown method 'feature'"):
        qsim_asp.solve(two_points(), method="feature")
