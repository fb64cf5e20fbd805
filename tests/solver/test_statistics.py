import families
import pytest
import yaml


@pytest.mark.slow
def test_the_statistics_show_the_propagators_splits(cli):
    scenario = yaml.safe_dump(families.movers(4, 3))  # On a smaller one, two threads may finish without any split.

    def splits(*options):
        lines = cli("solve", "-", "--stats", "--no-prune", *options, stdin=scenario).stderr.splitlines()
        return next(int(line.split()[-1].replace(",", "")) for line in lines if line.startswith("tractable splits"))

    assert splits() > 0
    assert splits("-t", "2") > 0
    assert splits("--branching", "solver") == 0
