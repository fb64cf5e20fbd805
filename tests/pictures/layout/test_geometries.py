from dataclasses import replace

from svg import (
    groups,
    words,
)

import qsim_asp
from qsim_asp.calculi import catalogue
from qsim_asp.calculi.writer import to_yaml


def own_calculus(folder, table):
    (folder / "own.yaml").write_text(table, encoding="utf-8")
    (folder / "s.yaml").write_text("calculus: own.yaml\nobjects: [a, b]\ngoal: Q[b, a] = greater", encoding="utf-8")
    return qsim_asp.solve(qsim_asp.load(folder / "s.yaml"))._repr_svg_()


def test_a_calculus_gets_shapes_for_its_table_and_not_for_its_name(tmp_path):
    point = catalogue.built_in("point")
    assert groups(own_calculus(tmp_path, to_yaml(replace(point, name="time"))), "scene")
    vague = tuple(tuple(7 if 1 not in (r, s) else point.composition[r][s] for s in range(3)) for r in range(3))
    svg = own_calculus(tmp_path, to_yaml(replace(point, composition=vague, tractable=frozenset())))
    (label,) = groups(svg, "graph")[0].findall(".//*[@data-from]")
    assert (label.get("data-from"), "".join(label.itertext()), label.get("data-to")) == ("a", "less", "b")
    assert "no shapes are known for point" in " ".join(words(svg))
