import pytest
from svg import ENTERING, simulation_of

from qsim_asp.pictures.scenery import scenery


@pytest.mark.parametrize("objects", ["cat, hut", "hut, cat"])
def test_what_is_entered_stays_still(objects):
    assert scenery(simulation_of(ENTERING.format(objects))) == {"hut"}


def test_fixed_objects_stay_still_whatever_else_suggests():
    assert scenery(simulation_of(ENTERING.format("cat, hut")), fixed={"cat"}) == {"cat"}
