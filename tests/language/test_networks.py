import pytest
from samples import saved

import qsim_asp
from qsim_asp import ScenarioError


@pytest.mark.parametrize(
    ("text", "consistent"),
    [
        ("# a comment\n2 # chain\n0\t1 ( < )\n1 2 (<)\n", [True]),
        ("2\n0 1 (<)\n1 2 (<)\n2 0 (<)\n.\n\n1\n0 1 (< =)\n1 0 (< =)\n.", [False, True]),
        ("1\n0 1 ( )", [False]),
        ("0\n0 0 (<)\n.\n0\n0 0 (< =)", [False, True]),
    ],
)
def test_networks(text, consistent, tmp_path):
    assert [d.consistent for d in qsim_asp.network(saved(tmp_path / "n.csp", text), calculus="point")] == consistent


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n0 1 (< x)", ":2:8: error: point has no relation 'x'"),
        ("1\n0 2 (<)", ":2:3: error: there is no object 2"),
        ("1\n1\n", "must end the network"),
    ],
)
def test_a_mistake_in_a_network_names_its_place(text, message, tmp_path):
    with pytest.raises(ScenarioError, match=message):
        qsim_asp.network(saved(tmp_path / "n.csp", text), calculus="point")
