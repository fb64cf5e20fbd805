import json
import random
from itertools import combinations

import pytest
from samples import saved

import qsim_asp
from qsim_asp.calculi.catalogue import built_in


@pytest.mark.parametrize(
    "extra_edges", [[0, 6, 14], pytest.param(range(12), marks=pytest.mark.slow)], ids=["few", "many"]
)
@pytest.mark.parametrize("name", ["rcc8", "allen", "cardinal", "rcc5", "point"])
def test_sparse_networks_get_the_verdict_of_the_full_table(name, extra_edges, tmp_path):
    pick, relations = random.Random(name), built_in(name).relations
    networks = [
        {
            pair: pick.sample(relations, max(1, len(relations) // 3))
            for pair in pick.sample(list(combinations(range(7), 2)), 7 + n)
        }
        for n in extra_edges
    ]
    text = "".join(
        "6\n" + "".join(f"{a} {b} ( {' '.join(r)} )\n" for (a, b), r in edges.items()) + ".\n" for edges in networks
    )
    path = saved(tmp_path / "n.csp", text)
    full = qsim_asp.network(path, calculus=name, stage=True, prune=False)
    assert [d.consistent for d in qsim_asp.network(path, calculus=name)] == [d.consistent for d in full]
    assert {d.consistent for d in full} == {True, False}
    for edges, decision in zip(networks, full, strict=True):
        assert not decision.consistent or all(decision.stage[str(a), str(b)] in r for (a, b), r in edges.items())


@pytest.mark.slow
def test_every_verdict_of_gqr(gqr):
    for file, verdicts in json.loads((gqr / "verdicts.json").read_text()).items():
        name = file.split("/")[0]
        decisions = qsim_asp.network(gqr / file, calculus=gqr / "occ.spec" if name == "occ" else name)
        assert [decision.consistent for decision in decisions] == verdicts, file
