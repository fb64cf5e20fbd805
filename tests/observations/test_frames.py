"""Tables with a row for each frame."""

import pytest
from worlds import two_points

import qsim_asp


def explained(text, tmp_path):
    (tmp_path / "frames.csv").write_text(text)
    (simulation,) = qsim_asp.solve(two_points(), observations=tmp_path / "frames.csv").simulations
    return simulation.frames


@pytest.mark.parametrize(
    "text",
    [
        'frame,"Q[a,b]"\n1,less\n2,\n3,greater\n',
        "frame,Q[a,b]\n3,greater\n1,less\n2\n",
        "Time;Q[b, a]\n0,5;>\n1;less greater\n1,5;<\n",
        'frame,key,value\n1,"Q[a,b]",less\n2,"Q[a,b]",\n3,"Q[a,b]",greater\n',
    ],
)
def test_each_way_to_write_them_gives_the_same(text, tmp_path):
    assert explained(text, tmp_path) == (0, 0, 2)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [("(no.),\n1,less", "only one has a number"), ("1,less\n1,less", "has a row already"), ("1,less\n2,lss", "lss")],
)
def test_a_mistake_is_named_with_its_line(rows, cause, tmp_path):
    with pytest.raises(qsim_asp.ScenarioError, match=cause) as caught:
        explained(f"frame,Q[a,b]\n{rows}", tmp_path)
    assert caught.value.line == 3
