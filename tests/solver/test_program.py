import re

import pytest
from worlds import PASSING, two_points

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.analysis.search import search
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.language.formulas import Operator
from qsim_asp.language.scenario import Section
from qsim_asp.solver.options import Options


@pytest.mark.parametrize("settings", [{}, {"prune": False, "translation": "array"}, {"loop": True}])
def test_each_stage_is_grounded_once_and_clingo_has_no_complaint(settings):
    lines, complaints = [], []
    scenario = two_points(f"{PASSING}\nchanges: one\ntrajectory: next next Q[a, b] = less")
    found = search(scenario, Options(**settings), Monitor(trace=lines.append, log=complaints.append))
    assert re.findall(r"step\((\d+)\)", "\n".join(lines)) == [str(stage) for stage in range(found.steps + 1)]
    assert sum(line.startswith("load") for line in lines) == 1
    assert complaints == []


def test_an_answer_set_that_is_no_simulation_is_refused(rules):
    with pytest.raises(ScenarioError, match=r"gives Q\[a,b\] 0 relations at stage 0"):
        qsim_asp.solve(two_points(), encodings={"relations": rules("#defined rel/5.")})


def test_a_formula_that_was_not_grounded_is_not_read_as_false():
    program = search(two_points(PASSING), Options(), Monitor()).found.program
    (goal,) = program.problem.required(Section.GOAL)
    assert program.holds(goal, 0) == program.false != program.holds(goal, 2)
    for formula, stage in ((goal, 3), (goal, -1), (program.problem.graph.apply(Operator.ONCE, [goal]), 0)):
        with pytest.raises(LookupError, match="has not been grounded"):
            program.holds(formula, stage)
