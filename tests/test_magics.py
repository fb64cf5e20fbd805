"""The magics, in a real kernel."""

import shutil

import nbformat
import pytest
from nbclient import NotebookClient
from worlds import PASSING

from qsim_asp.course.exercises.definition import find

CHECK = "{name: one, steps: 1, scenario: '{calculus: point, objects: [a, b]}'}"
STEP = "%%qsim_grade small\n#program step(t).\n:- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), "


@pytest.mark.slow
def test_cells_are_solved_and_graded_with_pictures(tmp_path):
    folder = shutil.copytree(find("neighbourhood").folder, tmp_path / "small")
    (folder / "exercise.yaml").write_text(f"kind: encoding\nencoding: neighbourhood\nsummary: s\nchecks: [{CHECK}]")
    cells = {
        "%load_ext qsim_asp": ("", False),
        f"%%qsim_solve --steps 3\ncalculus: point\nobjects: [a, b]\n{PASSING}": ("3 steps", True),
        "%%qsim_solve\ncalculus: pont": (":2:11: error", False),
        "%%qsim_solve --steps x\ncalculus: point": ("invalid int", False),
        f"{STEP}not neighbour(Q, R, S).": ("passed", True),
        f"{STEP}R != S.": ("your constraint on line 3", True),
        f"{STEP}\\+ neighbour(Q, R, S).": ("negation is written 'not'", False),
        "%%qsim_grade nothing\na.": ("there is no exercise", False),
        "shell = get_ipython()\nshell.set_next_input = print\n%qsim_start past": (
            "%%qsim_grade past\n% Exercise",
            False,
        ),
    }
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    for cell, (words, has_a_picture) in zip(notebook.cells, cells.values(), strict=True):
        assert words in "".join(output.get("text", "") for output in cell.outputs), cell.outputs
        assert any("image/svg+xml" in output.get("data", {}) for output in cell.outputs) == has_a_picture
