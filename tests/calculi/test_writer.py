from dataclasses import replace

import pytest
from samples import saved

from qsim_asp.calculi.catalogue import BUILT_IN, built_in, find
from qsim_asp.calculi.writer import to_yaml


@pytest.mark.parametrize("name", BUILT_IN)
def test_an_exported_calculus_reads_back_the_same(name, tmp_path):
    known = built_in(name)
    read = find(saved(tmp_path / "copy.yaml", to_yaml(known)))[0]
    assert replace(read, tractable=read.tractable - {0}) == replace(known, tractable=known.tractable - {0})
