import pytest
from samples import saved
from worlds import scenario_of

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.calculi import laws
from qsim_asp.calculi.catalogue import built_in, find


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


@pytest.mark.parametrize("name", ["occ", "opra1", "rcc23", "point-branching"])
def test_the_other_calculi_of_gqr_load_and_solve(gqr, name):
    scenario = scenario_of({"calculus": str(gqr / f"{name}.spec"), "objects": list("abc")})
    table = set(laws.triples(scenario.signature.arrays[0].calculus))
    assert {(ab, bc, ac) for s in qsim_asp.simulations(scenario) for ab, ac, bc in [s.stages[0].relations]} == table
