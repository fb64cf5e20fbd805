import json


def test_a_plain_solve_prints_the_same_on_every_run(cli):
    assert len({cli("solve", "phagocytosis", env={"PYTHONHASHSEED": seed}).stdout for seed in "123"}) == 1


def test_no_simulation_points_to_explain(cli):
    done = cli("solve", "piano", "--max-steps", "4", "--format", "json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["steps"], result["simulations"]) == (1, "none", None, [])
    assert "--max-steps raises the bound" in done.stderr
    assert "qsim-asp explain piano --max-steps 4" in done.stderr
