import clingo
import pytest
from worlds import PASSING, brute_force, keys, traces, two_points

import qsim_asp
from qsim_asp.analysis import solve
from qsim_asp.analysis.search import search
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.language.formulas import FUTURE, PAST
from qsim_asp.solver import encodings
from qsim_asp.solver.options import Options


def test_a_replaced_encoding_is_not_masked_by_pruning(rules):
    assert traces(PASSING, encodings={"neighbourhood": rules("")}) == {"<>"}


@pytest.mark.parametrize("translation", ["unfold", "array"])
@pytest.mark.parametrize("operator", sorted(PAST | FUTURE))
def test_an_operator_needs_no_rule_of_another(operator, translation):
    left = "Q[a, b] = less" if operator in ("until", "since") else ""
    scenario = two_points(f"transitions: {left} {operator} Q[a, b] = equal or Q[a, b] != equal")
    heard = []
    options = Options(steps=2, translation=translation)
    assert keys(solve.simulations(scenario, options, Monitor(log=heard.append))) == keys(brute_force(scenario, 2))
    assert heard == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("piano", {}),
        ("overtaking", {"steps": 120}),
        ("navigation", {"method": "features", "translation": "array"}),
        ("digestion", {"max_steps": 201, "stories": True}),
        ("juggler", {"loop": True}),
    ],
)
def test_each_encoding_reaches_clingo_as_it_is_written(name, options, monkeypatch):
    given, add, lines = [], clingo.Control.add, []
    monkeypatch.setattr(clingo.Control, "add", lambda control, *texts: (given.append(texts[-1]), add(control, *texts)))
    search(qsim_asp.load(name), Options(**options), Monitor(trace=lines.append))
    (loaded,) = (line.partition(", and ")[2].split(", ") for line in lines if line.startswith("load"))
    assert [text.lstrip("\n") for text in given[1:]][: len(loaded)] == [encodings.text(each) for each in loaded]


def test_the_formulas_for_long_runs_are_the_teaching_rules_under_double_negation():
    def rules(*names):
        lines = (line for name in names for line in encodings.text(name).splitlines())
        return {" ".join(line.replace("not not ", "").split()) for line in lines if ":-" in line}

    assert rules("formulas") == rules("connectives", "past", "future")
