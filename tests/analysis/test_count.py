from itertools import groupby
from types import SimpleNamespace

import pytest
from sweeps import BOTH, sweep
from worlds import COUNTERS, ENGINES, WORLDS, brute_force, count_only_by, solvable_world, two_points

import qsim_asp
from qsim_asp.analysis import count
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine.counter import process
from qsim_asp.solver.work import finished


def test_a_count_of_more_digits_than_python_likes_to_print():
    pytest.importorskip("pyganak")
    total = finished(process.ganak([[1, 14400]], list(range(1, 14401)), Monitor()))
    assert total == 3 * 2**14398
    assert len(count.digits(total)) == 4335
    assert count.digits(total) in repr(count.Count("found", 0, total))


@pytest.mark.parametrize("way", ["graph", "counter"])
def test_too_many_simulations_to_list_are_counted(way, monkeypatch):
    count_only_by(way, monkeypatch)
    apart, equal = 2, 1  # How many simulations end with the two points apart, and how many with them equal.
    for _ in range(30):
        apart, equal = apart + 2 * equal, apart + equal
    assert qsim_asp.count(two_points(), steps=30).count == apart + equal


@sweep(world=WORLDS, way=COUNTERS, engine=ENGINES, stories=BOTH)
def test_the_count_is_that_of_brute_force(world, way, engine, stories, seed, monkeypatch):
    count_only_by(way, monkeypatch)
    scenario, steps, _, expected = solvable_world(world, seed)
    told = {tuple(row for row, _ in groupby(each.stages)) for each in expected} if stories else expected
    assert qsim_asp.count(scenario, steps=steps, stories=stories, **engine).count == len(told)
    if not stories:
        count_only_by("listing" if way == "graph" else way, monkeypatch)  # A loop is no path.
        assert qsim_asp.count(scenario, steps=2, loop=True).count == len(brute_force(scenario, 2, loop=True))


@pytest.mark.parametrize(
    ("system", "machine", "library", "python", "has_a_wheel"),
    [
        ("Linux", "x86_64", ("glibc", "2.34"), (3, 11, 7), True),
        ("Linux", "aarch64", ("glibc", "2.40.9000"), (3, 13, 1), True),
        ("Darwin", "arm64", ("", ""), (3, 12, 0), True),
        ("Linux", "x86_64", ("glibc", "2.39"), (3, 14, 0), False),
        ("Linux", "x86_64", ("glibc", "2.5"), (3, 12, 0), False),
        ("Linux", "x86_64", ("", ""), (3, 12, 0), False),
        ("Linux", "armv7l", ("glibc", "2.36"), (3, 12, 0), False),
        ("Darwin", "x86_64", ("", ""), (3, 12, 0), False),
        ("Windows", "AMD64", ("", ""), (3, 12, 0), False),
    ],
)
def test_the_counter_is_recommended_only_where_it_has_a_wheel(
    monkeypatch, system, machine, library, python, has_a_wheel
):
    monkeypatch.setattr("platform.system", lambda: system)
    monkeypatch.setattr("platform.machine", lambda: machine)
    monkeypatch.setattr("platform.libc_ver", lambda: library)
    monkeypatch.setattr(process, "sys", SimpleNamespace(version_info=python))
    assert ("pip install" in process.note_without_counter()) == has_a_wheel
