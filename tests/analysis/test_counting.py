import pytest
from worlds import brute_force, seeds, solvable_world

import qsim_asp
from qsim_asp.analysis import counting
from qsim_asp.analysis.counter.process import ganak
from qsim_asp.solver.adapter.monitor import Monitor


def test_a_count_of_more_digits_than_python_likes_to_print():
    pytest.importorskip("pyganak")
    with ganak([[1, 14400]], list(range(1, 14401)), Monitor(), lambda: None) as wait:
        total = wait()
    assert total == 3 * 2**14398
    assert len(counting.digits(total)) == 4335
    assert counting.digits(total) in repr(counting.Count("found", 0, total))


@pytest.mark.parametrize("seed", seeds(16))
def test_the_count_is_the_length_of_the_listing(seed):
    scenario, steps, _, expected = solvable_world(3000 + seed)
    for translation in ("unfold", "array"):
        assert qsim_asp.count(scenario, steps=steps, translation=translation).count == len(expected)
    assert qsim_asp.count(scenario, steps=2, loop=True).count == len(brute_force(scenario, 2, loop=True))
