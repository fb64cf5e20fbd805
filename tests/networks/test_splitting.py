import pytest
from networks import networks
from samples import saved
from sweeps import BOTH, sweep

import qsim_asp
from qsim_asp.calculi.catalogue import built_in
from qsim_asp.calculi.writer import to_yaml
from qsim_asp.files.text import from_file
from qsim_asp.language.networks import read_networks

# Objects, degree and label size, near the phase transition. The last two are sparse, with long cycles.
KINDS = [
    ("allen", 12, 8.5, 6.5),
    ("rcc8", 12, 7.5, 4),
    ("cardinal", 10, 6, 4.5),
    ("rcc5", 12, 6, 2.5),
    ("point", 12, 4.5, 1.9),
    ("allen", 16, 3, 3.5),
    ("cardinal", 16, 3, 2.5),
]


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_each_kind_of_network_is_sometimes_consistent(kind, tmp_path):
    name, *shape = kind
    path = saved(tmp_path / "n.csp", networks(name, 25, *shape, KINDS.index(kind)))
    assert {decision.consistent for decision in qsim_asp.network(path, calculus=name)} == {True, False}


@pytest.mark.parametrize("count", [3, pytest.param(25, marks=pytest.mark.slow)])
@sweep(kind=KINDS, stage=BOTH)
def test_splitting_agrees_with_grounding_and_its_stages_pass_the_checker(kind, stage, count, seed, tmp_path):
    name, *shape = kind
    path = saved(tmp_path / "n.csp", networks(name, count, *shape, seed))
    decisions = qsim_asp.network(path, calculus=name, stage=True)
    grounded = qsim_asp.network(path, calculus=name, branching="solver", stage=stage)
    assert [d.consistent for d in decisions] == [d.consistent for d in grounded]
    for network, decision in zip(read_networks(from_file(path), built_in(name)), decisions, strict=True):
        if decision.consistent:
            assert qsim_asp.check(network.as_a_scenario(), qsim_asp.Simulation((decision.stage,))) is None


@pytest.mark.slow
def test_a_large_sparse_network(faults):
    assert [d.consistent for d in qsim_asp.network(faults / "sparse-320.csp", calculus="allen")] == [True]


@pytest.mark.slow
def test_a_users_claim_that_all_is_tractable_is_not_believed(tmp_path):
    allen = built_in("allen")
    every_set = "".join(f"- [{', '.join(allen.names(mask))}]\n" for mask in range(1, allen.everything + 1))
    calculus = saved(tmp_path / "bold.yaml", f"{to_yaml(allen).partition('# A tractable')[0]}tractable:\n{every_set}")
    path = saved(tmp_path / "n.csp", networks("allen", 25, *KINDS[0][1:]))
    assert qsim_asp.network(path, calculus=calculus) == qsim_asp.network(path, calculus="allen", branching="solver")


def test_a_tractable_network_needs_no_search(cli):
    done = cli("network", "-", "--calculus", "point", "--stats", stdin=networks("point", 5, 40, 3, 2))
    assert (done.returncode, done.stdout.count("consistent"), "solver calls" in done.stderr) == (0, 5, False)
