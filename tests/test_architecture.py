"""Which folder may use which."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import qsim_asp

PACKAGE = Path(qsim_asp.__file__).parent


LAYERS = [
    "diagnostics",
    "files",
    "calculi",
    "language",
    "semantics",
    "compiler",
    "solver",
    "networks",
    "states",
    "proofs",
    "recordings",
    "engine",
    "analysis",
    "pictures",
    "render",
    "explorer",
    "course",
    "cli",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = path.relative_to(PACKAGE.parent).parts[: -node.level] if node.level else ()
            yield from ([*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names)


def test_each_folder_imports_only_from_those_before_it():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    upwards = {
        (path.relative_to(PACKAGE).as_posix(), parts[1])
        for index, layer in enumerate(LAYERS)
        for path in (PACKAGE / layer).rglob("*.py")
        for parts in imports(path)
        if parts[0] == "qsim_asp" and parts[1] not in ["__version__", *LAYERS[: index + 1]]
    }
    assert upwards == set()


def test_no_modules_import_one_another_in_a_cycle():
    """Imports within a function, and those only for the type checker, count too."""
    files = {
        tuple(part for part in path.relative_to(PACKAGE.parent).with_suffix("").parts if part != "__init__"): path
        for path in PACKAGE.rglob("*.py")
    }

    def module_of(parts):
        return tuple(parts) if tuple(parts) in files else tuple(parts[:-1])

    graph = {module: set(map(module_of, imports(path))) & files.keys() for module, path in files.items()}
    assert ("qsim_asp", "api") in graph["qsim_asp",]
    assert set(TopologicalSorter(graph).static_order()) == files.keys()


def test_the_checker_and_the_compiler_know_nothing_of_clingo():
    for layer in LAYERS[: LAYERS.index("solver")]:
        for path in (PACKAGE / layer).rglob("*.py"):
            assert "clingo" not in {parts[0] for parts in imports(path)}, path


def test_only_the_adapter_makes_a_control_or_adds_rules_to_one():
    direct = re.compile(r"\bControl\(|\.backend\(")
    assert [path.name for path in PACKAGE.rglob("*.py") if direct.search(path.read_text("utf-8"))] == ["engine.py"]
