import csv
import io
import json
from pathlib import Path

import clingo
from commands import PASSING_FILE


def atoms_of(program):
    control = clingo.Control(["--warn=none"])
    control.add(program)
    control.ground([("base", [])])
    return {str(atom.symbol) for atom in control.symbolic_atoms}


def test_the_formats_say_the_same(cli):
    stages = [{"Q[a,b]": relation} for relation in ("less", "equal", "greater")]
    for name in ("r.json", "r.jsonl", "r.csv", "r.lp"):
        assert cli("solve", "-", "-o", name, stdin=PASSING_FILE).stdout == ""
    result = {
        "format": 1,
        "scenario": "stdin",
        "verdict": "found",
        "steps": 2,
        "complete": True,
        "simulations": [{"stages": stages}],
    }
    assert json.loads(Path("r.json").read_text()) == result
    assert json.loads(Path("r.jsonl").read_text()) == {"format": 1, "steps": 2, "stages": stages}
    assert [row["Q[a,b]"] for row in csv.DictReader(io.StringIO(Path("r.csv").read_text()))] == [
        "less",
        "equal",
        "greater",
    ]
    assert atoms_of(Path("r.lp").read_text()) == {f'rel("Q",a,b,{s["Q[a,b]"]},{t})' for t, s in enumerate(stages)}


def test_a_users_text_stays_text(cli):
    name = json.dumps('*% evil. %* "\\ \n evil. \x1b[2J')
    text = f"name: {name}\ncalculus: point\nobjects: [a, b]\ngoal:\n  {name}: next true or Q[a, b] = less"
    for arguments in (["compile"], ["solve", "--format", "facts"], ["envision", "--format", "facts"]):
        done = cli(*arguments, "-", stdin=text)
        assert "\x1b" not in done.stdout
        assert "evil" not in (atoms := atoms_of(done.stdout))
        assert atoms
    assert 'digraph "*% evil. %* \\"\\\\ evil.  [2J" {' in cli("envision", "-", "--format", "dot", stdin=text).stdout
