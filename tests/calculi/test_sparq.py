import pytest
from samples import saved

import qsim_asp
from qsim_asp import ScenarioError
from qsim_asp.calculi.catalogue import built_in, find

POINTS = """#| A comment #| within |# a comment (def-calculus |#
(in-package :mine)
(let ((x #\\())
  (def-calculus "Points; on a (line)" :arity :binary  ; :arity :ternary
    :qualifier #'(lambda (a b) `(,(delete-file "x")))
    :base-relations (< = >) :identity-relation =
    :converse-operation ((< >) (= =) (> (<)))
    :composition-operation ((< < <) (< = <) (< > (< = >)) (= (< <)) (= = =) (= > >) (> < (< = >)) (> = >) (> > >))
    :cnhs (((default |any move|) ((< (=)) (= (> <)))))))
"""


def test_tables_and_neighbourhood_are_read_as_data(tmp_path):
    calculus, warnings = find(str(saved(tmp_path / "points.lisp", POINTS)))
    point = built_in("point")
    assert (calculus.composition, calculus.neighbours, warnings) == (point.composition, point.neighbours, [])
    assert calculus.description == "Points; on a (line)"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (":arity :binary", ":arity :ternary", ":4:.*ternary"),
        ("((< >) (= =) (> (<)))", "#'opra-converse", "table of converses is Lisp code"),
        ("((< >) (= =) (> (<)))", '(external-lib "lib" "f")', "is Lisp code"),
        ("(< = >) :id", "(mapcar #'f (g)) :id", "list of relations is Lisp code"),
        ("(= = =)", "", r"no cell \(= = ...\)"),
        ("(= = =)", "(= = ==)", ":8:.*unknown relation '=='"),
        ("(= = =)", "(= = =", "never closed"),
        ('(def-calculus "', '(defun "', r"no \(def-calculus"),
    ],
)
def test_what_cannot_be_read_says_why(old, new, message, tmp_path):
    with pytest.raises(ScenarioError, match=message):
        find(str(saved(tmp_path / "points.lisp", POINTS.replace(old, new))))


@pytest.mark.parametrize(
    ("name", "stages"),
    [("mc-4", 29), ("cycord_binary", 24), ("dipole-op", 1440), ("oprastar_1", 3784), ("qtc-b11", 73), ("qtc-b12", 433)],
)
def test_the_stages_of_three_objects(name, stages, sparq):
    assert qsim_asp.count(qsim_asp.loads(f"calculus: {sparq / name}.lisp\nobjects: [a, b, c]")).count == stages


def test_a_wrong_cell_and_a_set_of_converses(sparq):
    assert "breaks the converse law" in find(str(sparq / "rcc5.lisp"))[1][0]
    scenario = qsim_asp.loads(f"calculus: {sparq / 'rcd.lisp'}\nobjects: [a, b]\ngoal: Q[a, b] = S")
    assert {s.stages[0]["b", "a"] for s in qsim_asp.simulations(scenario)} == {"N", "NW_N", "N_NE", "NW_N_NE"}
