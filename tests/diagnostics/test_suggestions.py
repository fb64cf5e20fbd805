import pytest

from qsim_asp.diagnostics.errors import misspelling_of

NAMES = ["inside", "disjoint", "overlap", "until", "forall", "eventually", "N", "NE"]


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("insde", "inside"),
        ("untli", "until"),
        ("Overlaps", "overlap"),
        ("eventualy", "eventually"),
        ("disj", "disjoint"),
    ],
)
def test_a_slip_of_the_hand_is_recognised(word, meant):
    assert misspelling_of(word, NAMES) == [meant]


@pytest.mark.parametrize("word", ["outside", "finally", "weak_until", "joint", "NW", "U"])
def test_another_word_is_not_taken_for_one(word):
    assert misspelling_of(word, NAMES) == []
