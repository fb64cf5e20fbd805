from clingo import ast

import qsim_asp
from qsim_asp.compiler.facts.size import GroundSize
from qsim_asp.compiler.facts.writer import facts
from qsim_asp.diagnostics.monitor import Monitor
from qsim_asp.engine.model import compile_model
from qsim_asp.solver.options import Options


def test_the_compiler_writes_facts_only():
    for name in ("piano", "boxes", "overtaking"):
        statements = []
        ast.parse_string(
            facts(compile_model(qsim_asp.load(name), Options(), Monitor()).instance, GroundSize(0)), statements.append
        )
        written = [s for s in statements[1:] if s.ast_type != ast.ASTType.Comment]
        assert written
        assert all(
            s.ast_type == ast.ASTType.Rule and not s.body and s.head.ast_type == ast.ASTType.Literal for s in written
        )
