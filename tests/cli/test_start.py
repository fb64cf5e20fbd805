"""What a plain command loads, since importing takes most of its time."""

import subprocess
import sys

UNNEEDED = {
    *("csv", "decimal", "heapq", "json", "random", "rich", "shutil", "subprocess", "tempfile", "clingo.ast"),
    *(f"qsim_asp.{name}" for name in ("api", "course", "explorer", "networks", "recordings", "pictures.drawing")),
    *(f"qsim_asp.{name}" for name in ("language.actions", "language.expressions")),
}


def modules_after(script):
    """Returns the names of the modules that a new Python process has loaded at the end of the script."""
    command = [sys.executable, "-c", f"import sys; {script}; print(*sys.modules, file=sys.stderr)"]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())


def test_a_plain_search_imports_no_code_for_other_features():
    loaded = modules_after("from qsim_asp.cli.main import main; main(['solve', 'piano'])") - modules_after("pass")
    assert "qsim_asp.solver.branching" in loaded
    assert loaded & UNNEEDED == set()
