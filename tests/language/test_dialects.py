"""A hint names what was meant, or says nothing."""

import re

import pytest
from worlds import traces, two_points

import qsim_asp
from qsim_asp import ScenarioError

DEFINE = "define: {f: 'Q[a, b] = less', g: 'Q[a, b] = equal'}\n"


def hint_for(formula):
    with pytest.raises(ScenarioError) as caught:
        two_points(f"{DEFINE}trajectory: {formula}")
    return str(caught.value).splitlines()[-1]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("G f", "always"),
        ("F(f)", "eventually"),
        ("X f", "next"),
        ("GF f", "always eventually"),
        ("H f", "historically"),
        ("finally f", "eventually"),
        ("globally f", "always"),
        ("never f", "always not"),
        ("f U g", "f until g"),
        ("f S g", "f since g"),
    ],
)
def test_the_hint_for_another_notation(written, meant):
    assert hint_for(written).endswith(f"write '{meant}'")


@pytest.mark.parametrize(
    ("letter", "definition"),
    [
        ("R", "always g or g until (f and g)"),
        ("W", "not (not g until (not f and not g))"),
        ("M", "not (not f until not g) and eventually f"),
        ("T", "historically g or g since (f and g)"),
    ],
)
def test_the_formula_in_a_hint_has_the_meaning_of_the_operator(letter, definition):
    (ours,) = re.findall("write '(.*)'", hint_for(f"f {letter} g"))
    assert traces(f"{DEFINE}trajectory: eventually not (({ours}) <-> ({definition}))", steps=3) == set()


def test_no_word_of_temporal_logic_is_taken_for_a_misspelling(faults):
    with pytest.raises(ScenarioError) as caught:
        qsim_asp.load(faults / "ltl-words.yaml")
    assert "did you mean" not in str(caught.value)
    assert "write 'eventually'" in str(caught.value)
