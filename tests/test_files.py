"""Files as editors save them, files that are too large, and files that are damaged at random."""

import json
import pickle
import random
import unicodedata
from dataclasses import replace
from pathlib import Path

import pytest
from worlds import seeds

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.calculi.catalogue import built_in, find
from qsim_asp.calculi.writer import to_yaml
from qsim_asp.language.networks import read_networks
from qsim_asp.semantics.stored import read_simulations
from qsim_asp.sources import shipped
from qsim_asp.sources.text import from_file

STORED = Path(__file__).parent / "data" / "format-1"
TWO = "calculus: point\nobjects: [a, b]\n"
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "tabs": lambda text: text.replace("  ", "\t").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}


def stored(name):
    return (STORED / name).read_text("utf-8")


def results(path, scenario):
    return list(read_simulations(from_file(path), scenario.signature))


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_every_kind_of_file_survives_an_editor(save, tmp_path):
    for name in ("scenario.yaml", "calculus.yaml", "result.json"):
        (tmp_path / name).write_bytes(save(stored(name)))
    (tmp_path / "n.csp").write_bytes(save("1 # Größe\n0  1 ( < )\n.\n"))
    clean, scenario = qsim_asp.load(STORED / "scenario.yaml"), qsim_asp.load(tmp_path / "scenario.yaml")
    assert scenario.signature == clean.signature
    assert [(c.label, c.formula, c.place.line) for c in scenario.constraints] == [
        (c.label, c.formula, c.place.line) for c in clean.constraints
    ]
    assert results(tmp_path / "result.json", scenario) == results(STORED / "result.json", clean)
    (decision,) = qsim_asp.network(tmp_path / "n.csp", calculus="point", stage=True)
    assert (decision.name, decision.stage["0", "1"]) == ("Größe", "less")


def test_a_guessed_encoding_is_said_and_a_mixed_one_refused(tmp_path):
    path = tmp_path / "s.yaml"
    path.write_bytes(f"{TWO}name: Küche".encode("cp1252"))
    assert "read as Windows-1252" in qsim_asp.load(path).warnings[0]
    path.write_bytes(f"{TWO}name: Küche\n".encode() + "description: Küche".encode("cp1252"))
    with pytest.raises(ScenarioError, match=r":4:15: error: this is not UTF-8"):
        qsim_asp.load(path)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda result: result.update(format=2), "has format 2"),
        (lambda result: result.update(steps=7), "the result says 7"),
        (lambda result: result["simulations"][1].update(loop=0), "unknown key 'loop'"),
        (lambda result: result["simulations"][1].update(loop_to=9), "must be a stage from 0 to"),
        (lambda result: result["simulations"][1]["stages"][1].popitem(), "has no relation for"),
        (lambda result: result["simulations"][1]["stages"][1].update({"Q[Küche,cat]": "in"}), "no relation 'in'"),
        (lambda result: result["simulations"][1]["stages"][0].update({"Q[Küche,cat]": "disjoint"}), "contradicts"),
    ],
)
def test_a_damaged_result_is_refused_with_its_place(change, says, tmp_path):
    result = json.loads(stored("result.json"))
    change(result)
    (tmp_path / "r.json").write_text(json.dumps(result, indent=1))
    with pytest.raises(ScenarioError, match=says) as caught:
        results(tmp_path / "r.json", qsim_asp.load(STORED / "scenario.yaml"))
    assert (caught.value.line > 1) == (says != "has format 2")


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        (TWO + "#" * 4_000_000, "FILE_SIZE"),
        (f"calculus: point\nobjects: [{', '.join(f'o{i}' for i in range(201))}]", "OBJECTS"),
        (f"calculus: flipflop\nobjects: [{', '.join(f'o{i}' for i in range(100))}]", "ENTRIES"),
        (TWO + "goal: " + "(" * 5000, "DEPTH"),
        (TWO + "goal: " + "not " * 151 + "true", "DEPTH"),
        (TWO + "goal: " + "true -> " * 5000 + "true", "DEPTH"),
        (TWO + "goal: " + "forall x in {a}. " * 5000 + "true", "DEPTH"),
        (TWO + "define:\n" + "".join(f"  f{i}: f{i + 1}\n" for i in range(2000)) + "  f2000: 'true'", "DEPTH"),
        (TWO + "goal: " + "forall x in objects. " * 30 + "true", "EXPANSION"),
        (TWO + "define:\n  f0: 'true'\n" + "".join(f"  f{i + 1}: f{i} and f{i}\n" for i in range(40)), "EXPANSION"),
        (TWO + "goal:\n- &a0 ['true']\n" + "".join(f"- &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)), "YAML_NODES"),
    ],
    ids=lambda value: value[:12],
)
def test_past_a_limit_the_message_says_how_to_raise_it(text, variable):
    with pytest.raises(ScenarioError, match=f"QSIM_ASP_MAX_{variable}"):
        qsim_asp.loads(text)


@pytest.mark.parametrize(
    "nest",
    [
        "not {}",
        "eventually (Q[a, b] = less and {})",
        "forall x in {{a}}. {}",
        "(Q[a, b] = less <-> {})",
        "(Q[a, b] != equal until {})",
        "once not {}",
    ],
)
def test_the_deepest_formula_allowed_works_in_every_phase(nest):
    formula, scenario = "Q[a, b] = less", None
    with pytest.raises(ScenarioError, match="DEPTH"):
        while True:
            scenario = qsim_asp.loads(f"{TWO}initial: {formula}")
            formula = nest.format(formula)
    scenario = pickle.loads(pickle.dumps(scenario))
    assert qsim_asp.check(scenario, qsim_asp.solve(scenario, steps=1).simulations[0]) is None


def test_a_raised_limit_admits_more(cli):
    text = f"{TWO}goal: {'eventually not ' * 400} Q[a, b] = less"
    assert cli("solve", "-", stdin=text).returncode == 2
    assert cli("solve", "-", stdin=text, env={"QSIM_ASP_MAX_DEPTH": "1000"}).returncode == 0


def test_a_program_too_large_to_ground_stops_the_search():
    scenario = qsim_asp.loads(f"calculus: allen\nobjects: [{', '.join(f'o{i}' for i in range(120))}]")
    result = qsim_asp.solve(scenario)
    assert result.verdict == "stopped"
    assert "QSIM_ASP_MAX_GROUND_RULES" in result.reason


PIECES = [
    *"[]{}():,.-!&*|>=<'\"#%@?\\\n\t \0é船",
    "- ",
    ": ",
    "null",
    "<<: ",
    "---\n",
    "&a ",
    "*a",
    "9" * 30,
    "\ufeff",
    "\\ud800",
    "forall x in ",
    "\u0301",
]


def mutated(pick, text):
    for _ in range(pick.randint(1, 3)):
        lines, at = text.split("\n"), pick.randrange(len(text) + 1)
        pick.shuffle(some := lines[: pick.randint(1, 3)])
        text = pick.choice(
            [
                text[:at] + pick.choice(PIECES) + text[at + pick.randint(0, 3) :],
                text[:at] + text[at + pick.randint(1, 30) :],
                text[:at] + "\n" + pick.choice(lines) + "\n" + text[at:],
                "\n".join(line for line in lines if pick.random() < 0.95),
                "\n".join(
                    line.partition(":")[0] + ": " + pick.choice(PIECES) if pick.random() < 0.05 else line
                    for line in some + lines[len(some) :]
                ),
            ]
        )
    data = text.encode()
    at = pick.randrange(len(data) + 1)
    return data[:at] + bytes([pick.randrange(256)]) + data[at:] if pick.random() < 0.1 else data


@pytest.mark.parametrize("seed", seeds(6))
def test_damaged_input_gives_a_result_or_a_scenario_error(seed, tmp_path):
    pick, scenario = random.Random(seed), qsim_asp.load(STORED / "scenario.yaml")
    point = built_in("point")
    cells = "\n".join(f"{a} : {b} :: ( {a} {b} )" for a in "<=>" for b in "<=>")

    def solved(path):
        return qsim_asp.solve(qsim_asp.load(path), steps=1)

    def used(path):
        return qsim_asp.solve(qsim_asp.loads(f"calculus: {path}\nobjects: [a, b, c]"), steps=0)

    readers = {
        "calculus.yaml": (stored("calculus.yaml"), used),
        "scenario.yaml": (stored("scenario.yaml"), solved),
        "piano.yaml": (shipped.scenarios()["piano"].read_text("utf-8"), qsim_asp.load),
        "ternary.yaml": (to_yaml(replace(built_in("flipflop"), description="")), lambda path: find(str(path))),
        "result.json": (
            stored("result.json"),
            lambda path: [qsim_asp.check(scenario, s) for s in results(path, scenario)],
        ),
        "n.csp": ("2 # a\n0 1 ( < = )\n1 2 (>)\n.\n1\n0 1 ()\n", lambda path: read_networks(from_file(path), point)),
        "c.conv": ("< :: >\n= :: =\n> :: <\n", lambda path: used(tmp_path / "c.spec")),
        "c.comp": (cells, lambda path: used(tmp_path / "c.spec")),
        "c.spec": ("comp_table_file c.comp\nconverse_file c.conv\nidentity =\ncalculus_size 3\n", used),
    }
    for name, (text, _) in readers.items():
        (tmp_path / name).write_text(text, "utf-8")
    outcomes = set()
    for name, (text, read) in readers.items():
        for _ in range(40):
            (tmp_path / name).write_bytes(mutated(pick, text))
            try:
                read(tmp_path / name)
                outcomes.add("read")
            except ScenarioError as error:
                str(error).encode()
                outcomes.add("refused")
        (tmp_path / name).write_text(text, "utf-8")
    assert outcomes == {"read", "refused"}


def test_the_estimate_knows_that_no_repeats_compares_all_stages():
    assert qsim_asp.solve(qsim_asp.loads(TWO), steps=5000, no_repeats=True).verdict == "stopped"
