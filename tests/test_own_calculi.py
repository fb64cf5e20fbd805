"""A user's calculus, in our format or GQR's, and static networks."""

import json
import random
from dataclasses import replace
from itertools import combinations, product

import pytest
import yaml
from worlds import Dice, brute_force, keys, scenario_of, seeds

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.calculi import laws
from qsim_asp.calculi.catalogue import BUILT_IN, built_in, find
from qsim_asp.calculi.writer import to_yaml

POINT = to_yaml(replace(built_in("point"), realisable=False, tractable=frozenset()))


def saved(path, text):
    path.write_text(text, "utf-8")
    return str(path)


@pytest.fixture
def spec(tmp_path):
    symbols = "<=>"
    cells = [
        f"{symbols[r]} : {symbols[s]} :: ( {' '.join(c for u, c in enumerate(symbols) if cell >> u & 1)} )"
        for r, row in enumerate(built_in("point").composition)
        for s, cell in enumerate(row)
    ]
    saved(tmp_path / "line.comp", "\n".join(cells))
    saved(tmp_path / "line.conv", "# converses\n< :: >\n= :: =\n> :: <\n")
    return saved(
        tmp_path / "line.spec", "comp_table_file line.comp\nconverse_file\tline.conv\nidentity =\ncalculus_size 3"
    )


@pytest.mark.parametrize("name", BUILT_IN)
def test_an_exported_calculus_reads_back_the_same(name, tmp_path):
    known = built_in(name)
    read = find(saved(tmp_path / "copy.yaml", to_yaml(known)))[0]
    assert replace(read, tractable=read.tractable - {0}) == replace(known, tractable=known.tractable - {0})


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


def test_a_broken_law_is_named_with_a_counterexample(tmp_path):
    path = saved(tmp_path / "mine.yaml", POINT.replace("    less:    [less]", "    less:    [less, equal]", 1))
    warnings = "\n".join(find(path)[1])
    assert (
        "the converse law: less composed with less has equal, but greater composed with greater lacks equal" in warnings
    )
    assert "not known to be realisable" in warnings


@pytest.mark.parametrize("seed", seeds(30))
def test_a_random_table_gives_right_answers_whatever_laws_it_breaks(seed, tmp_path):
    pick = random.Random(seed)
    document = yaml.safe_load(POINT)
    names = document["relations"]
    for _ in range(3):
        r, s, u = pick.choices(names, k=3)
        cell = document["composition"][r][s]
        if (r, s) != ("equal", "equal") and seed % 3:
            document["composition"][r][s] = sorted(set(cell) ^ {u})
    if seed % 3 == 0:  # A lawful table that is not a built-in one.
        for r, s in product(("less", "greater"), repeat=2):
            document["composition"][r][s] = sorted({*document["composition"][r][s], "less", "greater"})
    if seed % 7 == 1:
        document["converse"]["less"] = "less"
    if seed % 5 == 2:
        document["neighbours"] = {"less": ["equal", "greater"]}
    dice = Dice(seed, {"Q": saved(tmp_path / "mine.yaml", yaml.safe_dump(document))}, "abc")
    for scenario in (scenario_of({"calculi": dice.calculi, "objects": dice.objects}), scenario_of(dice.document(1))):
        for prune in (True, False):
            assert keys(qsim_asp.simulations(scenario, steps=1, prune=prune)) == keys(brute_force(scenario, 1))


def test_a_calculus_file_adds_a_neighbourhood_to_a_spec(spec, tmp_path):
    saved(tmp_path / "moving.yaml", "import: line.spec\nneighbours: {'=': ['<', '>']}")
    problem = "objects: [a, b]\ninitial: Q[a, b] = <\ngoal: Q[a, b] = >"
    assert qsim_asp.solve(qsim_asp.load(saved(tmp_path / "s.yaml", f"calculus: moving.yaml\n{problem}"))).steps == 2
    for prune in (True, False):
        with pytest.raises(ScenarioError, match="line has no neighbourhood"):
            qsim_asp.solve(qsim_asp.loads(f"calculus: {spec}\n{problem}"), prune=prune)
    assert qsim_asp.count(qsim_asp.loads(f"calculus: {spec}\nobjects: [a, b, c]")).count == 13


def test_a_missing_cell_of_a_spec_is_named(spec, tmp_path):
    table = tmp_path / "line.comp"
    saved(table, table.read_text().replace("< : = :: ( < )", ""))
    with pytest.raises(ScenarioError, match="no cell < : ="):
        find(spec)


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


@pytest.mark.parametrize("name", ["rcc8", "allen", "cardinal", "rcc5", "point"])
def test_sparse_networks_get_the_verdict_of_the_full_table(name, tmp_path):
    pick, relations = random.Random(name), built_in(name).relations
    networks = [
        {
            pair: pick.sample(relations, max(1, len(relations) // 3))
            for pair in pick.sample(list(combinations(range(7), 2)), 7 + n)
        }
        for n in range(12)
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


def test_every_verdict_of_gqr(gqr):
    for file, verdicts in json.loads((gqr / "verdicts.json").read_text()).items():
        name = file.split("/")[0]
        decisions = qsim_asp.network(gqr / file, calculus=gqr / "occ.spec" if name == "occ" else name)
        assert [decision.consistent for decision in decisions] == verdicts, file


@pytest.mark.parametrize("name", ["occ", "opra1", "rcc23", "point-branching"])
def test_the_other_calculi_of_gqr_load_and_solve(gqr, name):
    scenario = scenario_of({"calculus": str(gqr / f"{name}.spec"), "objects": list("abc")})
    table = set(laws.triples(scenario.signature.arrays[0].calculus))
    assert {(ab, bc, ac) for s in qsim_asp.simulations(scenario) for ab, ac, bc in [s.stages[0].relations]} == table
