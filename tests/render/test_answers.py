import json

import pytest
from commands import PASSING_FILE


@pytest.mark.parametrize(
    ("arguments", "status", "fields"),
    [
        (["count"], 0, {"steps": 2, "count": "1"}),
        (["count", "--steps", "1"], 1, {"steps": None, "count": "0"}),
        (["ask", "next Q[a, b] = equal"], 0, {"holds": "all", "counterexample": None}),
        (["ask", "next Q[a, b] = equal", "--steps", "3"], 1, {"holds": "some"}),
        (["explain", "--steps", "1"], 0, {"verdict": "none"}),
        (["envision"], 0, {"edges": [[0, 1], [1, 0], [1, 2], [2, 1]], "initial": [0], "goals": [2], "dead_ends": []}),
        (["solve", "--possible"], 0, {"possible": [{"Q[a,b]": [name]} for name in ("less", "equal", "greater")]}),
    ],
)
def test_answers_in_json(cli, arguments, status, fields):
    done = cli(arguments[0], "-", *arguments[1:], "--format", "json", stdin=PASSING_FILE)
    assert done.returncode == status
    assert json.loads(done.stdout).items() >= (fields | {"format": 1}).items()
