from itertools import product

import pytest
from tables import BINARY

from qsim_asp.calculi import features
from qsim_asp.calculi.calculus import members
from qsim_asp.calculi.catalogue import built_in


@pytest.mark.parametrize("name", BINARY)
def test_the_patterns_exclude_exactly_what_the_table_does(name):
    calculus = built_in(name)
    full = calculus.everything
    for domains in [(full, full, full), (1, full, full), (full & 0b1010110, full & 0b0111011, full), (full, full, 4)]:
        patterns = features.patterns(calculus, domains)
        for r, s, u in product(*map(members, domains)):
            excluded = any(x >> r & y >> s & z >> u & 1 for x, y, z in patterns)
            assert excluded != bool(calculus.composition[r][s] >> u & 1)
