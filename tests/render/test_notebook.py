import pickle
import re

import pytest
from svg import (
    python,
    words,
)

import qsim_asp


def test_a_notebook_shows_the_first_few_simulations_of_a_result():
    said = words(qsim_asp.solve(qsim_asp.load("navigation"), n=0)._repr_svg_())
    assert [word for word in said if word.startswith("Simulation")] == ["Simulation 1", "Simulation 2", "Simulation 3"]
    assert "9 simulations in all. These are the first 3." in said


def test_importing_the_package_loads_no_drawing_code():
    loaded = python("-c", "import qsim_asp.cli.main, sys; qsim_asp.solve; print(*sys.modules)").stdout
    assert "qsim_asp.api" in loaded
    assert not re.search("drawing|pictures.layout|notebook", loaded)


@pytest.mark.slow
def test_a_simulation_draws_itself_in_a_process_that_has_only_unpickled_it(tmp_path):
    simulation = qsim_asp.solve(qsim_asp.load("boxes")).simulations[0]
    (tmp_path / "stored").write_bytes(pickle.dumps(simulation))
    script = "import pickle, sys; print(ascii(pickle.load(open(sys.argv[1], 'rb'))._repr_svg_()))"
    assert python("-c", script, str(tmp_path / "stored")).stdout.strip() == ascii(simulation._repr_svg_())
