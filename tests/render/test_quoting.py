from pathlib import Path


def test_a_spreadsheet_runs_no_cell(cli):
    Path("c.yaml").write_text(
        cli("calculus", "point", "--format", "yaml").stdout.replace('["="]', "[]").replace("equal", "'='")
    )
    assert (
        "1,0,'="
        in cli(
            "solve", "-", "--all", "--format", "csv", stdin="calculus: c.yaml\nobjects: [a, b]\ngoal: Q[a, b] = ="
        ).stdout
    )
