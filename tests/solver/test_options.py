from pathlib import Path

import pytest
from programs import answer_sets
from worlds import PASSING, two_points

import qsim_asp


def test_rules_from_a_pipe_bind_every_search_of_a_command(cli):
    Path("s.yaml").write_text(f"calculus: point\nobjects: [a, b]\n{PASSING}")
    never_equal = '#program step(t). :- rel("Q", a, b, equal, t).'
    arguments = "s.yaml", "--with", "-", "--steps", "2"
    assert cli("solve", *arguments, stdin=never_equal).returncode == 1
    assert "these constraints conflict" in cli("explain", *arguments, stdin=never_equal).stdout
    assert answer_sets(cli("compile", *arguments, "--standalone", stdin=never_equal).stdout) == 0


@pytest.mark.parametrize(
    "options",
    [
        {"steps": -1},
        {"max_steps": "9"},
        {"translation": "fold"},
        {"project": ["a,a"]},
        {"project": ("a", "b")},
        {"n": -1},
        {"loop": "no"},
        {"rules": [1]},
        {"encodings": ["a"]},
        {"project": None},
    ],
)
def test_a_bad_option_is_bad_input(options):
    with pytest.raises(qsim_asp.ScenarioError):
        qsim_asp.solve(two_points(), **options)
