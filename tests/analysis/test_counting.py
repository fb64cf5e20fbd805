import pytest

from qsim_asp.analysis import counting
from qsim_asp.solver.monitor import Monitor


def test_a_count_of_more_digits_than_python_likes_to_print():
    pytest.importorskip("pyganak")
    total = counting._by_ganak([[1, 14400]], list(range(1, 14401)), Monitor())
    assert total == 3 * 2**14398
    assert len(counting.digits(total)) == 4335
    assert counting.digits(total) in repr(counting.Count("found", 0, total))
