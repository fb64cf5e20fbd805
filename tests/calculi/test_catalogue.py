"""What the user of a calculus is told about it."""

import re
from dataclasses import replace

import pytest

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.calculi.catalogue import BUILT_IN, built_in, find
from qsim_asp.calculi.writer import to_yaml


@pytest.mark.slow
def test_no_point_lies_outside_all_three_edges_of_a_triangle(faults):
    assert qsim_asp.explain(qsim_asp.load(faults / "four-points.yaml")).verdict == "impossible"


def test_a_copy_of_flipflop_without_its_forbidden_quartet_draws_a_warning(tmp_path):
    (tmp_path / "c.yaml").write_text(to_yaml(replace(built_in("flipflop"), forbidden=())), "utf-8")
    assert "admits stages that no four points have" in "".join(find(str(tmp_path / "c.yaml"))[1])


@pytest.mark.parametrize(
    ("name", "value", "says"),
    [("point", "[[less]]", "for ternary"), ("flipflop", "left", "list of quartets"), ("flipflop", "[[l, r]]", "four")],
)
def test_a_mistake_in_the_forbidden_quartets(name, value, says, tmp_path):
    (tmp_path / "c.yaml").write_text(f"{to_yaml(replace(built_in(name), forbidden=()))}forbidden: {value}", "utf-8")
    with pytest.raises(ScenarioError, match=says):
        find(str(tmp_path / "c.yaml"))


def test_a_relation_and_its_converse_of_different_rank_draw_a_warning(faults):
    assert re.search("'lt' is 'gt' .* differ in rank", "".join(qsim_asp.load(faults / "ranks.yaml").warnings))


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_copy_of_a_built_in_calculus_draws_no_warning(name, tmp_path):
    (tmp_path / "c.yaml").write_text(to_yaml(built_in(name)), "utf-8")
    assert [text for text in find(str(tmp_path / "c.yaml"))[1] if "warning" in text] == []
