import json

import pytest
from samples import STORED, results, stored

import qsim_asp
from qsim_asp import ScenarioError


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda result: result.update(format=3), "has format 3"),
        (lambda result: result.update(steps=7), "the result says 7"),
        (lambda result: result["simulations"][1].update(loop=0), "unknown key 'loop'"),
        (lambda result: result["simulations"][1].update(loop_to=9), "must be a stage from 0 to"),
        (lambda result: result["simulations"][1]["stages"][1].popitem(), "has no relation for"),
        (lambda result: result["simulations"][1]["stages"][1].update({"Q[Küche,cat]": "in"}), "no relation 'in'"),
        (lambda result: result["simulations"][1]["stages"][0].update({"Q[Küche,cat]": "disjoint"}), "contradicts"),
    ],
)
def test_a_damaged_result_is_refused_with_its_place(change, says, tmp_path):
    result = json.loads(stored("result.json"))
    change(result)
    (tmp_path / "r.json").write_text(json.dumps(result, indent=1))
    with pytest.raises(ScenarioError, match=says) as caught:
        results(tmp_path / "r.json", qsim_asp.load(STORED / "scenario.yaml"))
    assert (caught.value.line > 1) == (says != "has format 3")
