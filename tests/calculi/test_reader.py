"""A user's calculus, in our format or GQR's, and static networks."""

import pytest
from samples import POINT, saved

from qsim_asp import ScenarioError
from qsim_asp.calculi.catalogue import find


@pytest.mark.parametrize(
    ("old", "new", "message", "line"),
    [
        ("    equal:   [less]\n", "", "this row of 'composition' has no entry for equal", "less:    [less]"),
        ("    equal:   [less]", "    equal:   [les]", "unknown relation 'les'", "[les]"),
        ("    equal:   [less]", "    equal:", "expected relations, or", "equal:"),
        ("  less:    greater", "  less: >", "expected a relation, found nothing", "less: >"),
        ("identity: equal", "identity: same", "unknown relation 'same'", "same"),
        ("neighbours:", "neighbors:", "unknown key 'neighbors'", "neighbors"),
        ('["<"]', "[equal]", "'equal' already stands for equal", "[equal]"),
        ("  equal:   2", "  equal: high", "a rank is a whole number", "high"),
        ("relations: [less,", "relations: [less, less,", "'less' appears twice", "relations"),
    ],
)
def test_a_mistake_in_a_calculus_names_its_place(old, new, message, line, tmp_path):
    text = POINT.replace(old, new, 1)
    with pytest.raises(ScenarioError, match=message) as caught:
        find(saved(tmp_path / "mine.yaml", text))
    assert line in text.splitlines()[caught.value.line - 1]
