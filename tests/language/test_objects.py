import pytest
from worlds import error_of

import qsim_asp

LAMPS = (
    "parameters: {n: 2}\nobjects: [lamps]\ngroups: {lamps: [l1..n]}\nvariables: {'lit[lamps]': boolean, power: boolean}"
)


@pytest.mark.parametrize(("n", "objects"), [(0, ""), (1, "l1"), (3, "l1 l2 l3")])
def test_a_parameter_bounds_a_range(n, objects):
    scenario = qsim_asp.loads(LAMPS, parameters={"n": n})
    assert scenario.objects == tuple(objects.split())
    assert qsim_asp.count(scenario).count == 2 ** (n + 1)


@pytest.mark.parametrize(
    ("objects", "says"),
    [
        ("a5..2", "runs backwards"),
        ("a..3", "does not begin with a number"),
        ("a1..999999999999", "999,999,999,999 names"),
    ],
)
def test_a_faulty_range(objects, says):
    error = error_of(f"calculus: point\nobjects: [{objects}]")
    assert (error.line, error.column) == (2, 11)
    assert says in error.message


def test_a_group_may_not_hold_itself():
    assert "G holds H holds G" in str(error_of("calculus: point\nobjects: [a]\ngroups: {G: [H], H: [a, G]}"))


@pytest.mark.parametrize("setting", ["m=3", "n=-1", "n=x", "n"])
def test_a_faulty_parameter_on_the_command_line(setting, cli):
    done = cli("solve", "hanoi", "-c", setting)
    assert (done.returncode, done.stdout) == (2, "")


def test_a_parameter_on_the_command_line(cli):
    assert "15 steps" in cli("solve", "hanoi", "-c", "n=4").stdout
