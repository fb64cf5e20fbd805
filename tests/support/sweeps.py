"""Parameters for the property tests. The kinds of case are named, and only the repetitions are scaled."""

import os
import random
from math import ceil
from zlib import crc32

import pytest

FACTOR = float(os.environ.get("QSIM_ASP_TEST_FACTOR", 1))  # Multiplies the rounds of the slow tier.
QUICK_CASES = 4  # Of each sweep.
BOTH = [False, True]


def sweep(rounds=3, **kinds):
    """Parametrises a test with a `seed`, and with one value from each of the named lists.

    Every round has each value of each list at least once, and combines them in its own way. The quick tier has the
    first few cases of the first round, with each value's `smaller` if it has one, and the slow tier has the rest. Each
    test draws its own order, so the quick tier as a whole still has every value.
    """

    def parametrised(test):
        cases, width = [], max(map(len, kinds.values()), default=1)
        for number in range(max(1, ceil(rounds * FACTOR))):
            dice = random.Random(f"{test.__name__} {number}")
            columns = [dice.sample((list(values) * width)[:width], width) for values in kinds.values()]
            for index in range(width):
                values, seed = (
                    [column[index] for column in columns],
                    crc32(f"{test.__name__} {number} {index}".encode()),
                )
                name = "-".join([*map(_name, kinds, values), str(seed)])
                is_quick = number == 0 and index < QUICK_CASES
                if number == 0:
                    values = [getattr(value, "smaller", value) for value in values]
                cases.append(pytest.param(*values, seed, id=name, marks=[] if is_quick else [pytest.mark.slow]))
        return pytest.mark.parametrize([*kinds, "seed"], cases)(test)

    return parametrised


def slow_but(quick, values):
    """Returns parameters for cases of one kind, of which only the `quick` ones belong to the quick tier."""
    assert all(each in values for each in quick)
    return [each if each in quick else pytest.param(each, marks=pytest.mark.slow) for each in values]


def _name(kind, value):
    if isinstance(value, bool):
        return kind if value else f"no {kind}"
    if isinstance(value, dict):
        return "+".join(map(_name, value, value.values())) or f"no {kind}"
    return getattr(value, "name", str(value))
