import gc
import subprocess
import sys
from itertools import islice

import clingo
import families
import pytest
from worlds import scenario_of, two_points

import qsim_asp
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.solver.adapter.engine import Engine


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


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_the_time_limit_stops_a_search(threads):
    result = qsim_asp.solve(scenario_of(families.movers(10, 9)), time_limit=0.4, threads=threads)
    assert (result.verdict, result.simulations) == ("stopped", ())
    assert "time limit" in result.reason


def test_a_time_limit_beyond_the_systems_timers_is_none():
    for seconds in (3e6, float("inf")):
        assert qsim_asp.count(two_points(), time_limit=seconds).count == 3
        assert len(qsim_asp.solve(two_points(), n=0, time_limit=seconds).simulations) == 3


@pytest.mark.slow
def test_the_time_limit_stops_a_listing():
    with pytest.raises(TimeoutError):
        for _ in qsim_asp.simulations(qsim_asp.load("phagocytosis"), time_limit=0.5):
            pass


def test_a_listing_that_is_left_in_a_reference_cycle_ends_without_a_crash():
    script = """if True:
        import gc
        from qsim_asp.solver.adapter.engine import Engine
        from qsim_asp.diagnostics.monitor import Monitor
        for _ in range(20):
            engine = Engine(Monitor(), [], print)
            engine.add_facts("{ a(1..20) }.")
            engine.ground([("base", [])])
            engine.listing = engine.models(str)
            next(engine.listing)
            del engine
            gc.collect()
    """
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=False).returncode == 0


def test_preprocessing_loses_no_answer_set():
    """With its default settings, clingo 5.8.3 finds one of these four. The order of the rules matters."""
    rules = (
        "1:-2 3 4 5:-4 6:-3 7:-5 8:6 9:7 10:-9 11:-10 12:-8 11:-12 13:-14 15:-13 16:-17 15:-16 18:-19 20:-21 19:-11 "
        "21:-11 22:-1 23:-18 14:-22,-23 24:-20 17:-24"
    )
    engine = Engine(Monitor(), [], print)
    with engine.control.backend() as backend:
        for _ in range(24):
            backend.add_atom()
        for head, _, body in (rule.partition(":") for rule in rules.split()):
            backend.add_rule([int(head)], [int(literal) for literal in body.split(",") if literal], choice=not body)
    assert len(list(engine.models(str))) == 4
