import re
from itertools import product

import pytest

from qsim_asp.calculi import tractable
from qsim_asp.calculi.calculus import mask_of, members
from qsim_asp.calculi.catalogue import built_in


@pytest.mark.parametrize(
    ("name", "size"), [("rcc8", 148), ("cardinal", 142), ("allen", 868), ("point", 8), ("rcc5", 28)]
)
def test_the_tractable_classes_are_subalgebras(name, size):
    calculus = built_in(name)
    subclass = calculus.tractable
    assert len(subclass) == size
    assert {calculus.conversed(x) for x in subclass} == subclass
    assert {x & y for x in subclass for y in subclass} == subclass
    after = {y: [calculus.compose(1 << r, y) for r in range(len(calculus.relations))] for y in subclass}
    for x, rows in product(subclass, after.values()):
        composed = 0
        for r in members(x):
            composed |= rows[r]
        assert composed in subclass


@pytest.mark.parametrize("name", tractable.LATTICES)
def test_a_set_is_preconvex_when_its_hull_adds_only_lower_dimensions(name):
    calculus = built_in(name)
    at = [tractable.LATTICES[name][relation] for relation in calculus.relations]
    dimension = [sum(x % 2 == 0 for x in position) for position in at]

    def preconvex(relations):
        axes = list(zip(*(at[r] for r in relations), strict=True))
        hull = [
            r for r, p in enumerate(at) if all(min(axis) <= x <= max(axis) for x, axis in zip(p, axes, strict=True))
        ]
        return all(r in relations or dimension[r] < max(dimension[s] for s in relations) for r in hull)

    assert calculus.tractable == {0} | {mask for mask in range(1, calculus.everything + 1) if preconvex(members(mask))}


@pytest.mark.parametrize("name", ["rcc8", "rcc5", "allen"])
def test_our_tractable_classes_equal_those_of_gqr(gqr, name):
    calculus = built_in(name)
    sets = re.findall(r"\(([^)]*)\)", (gqr / name / "calculus" / "hornalg").read_text())
    assert {0} | {mask_of(map(calculus.find, words.split())) for words in sets} == calculus.tractable
