"""Warns where the user's rules define a predicate of our encodings.

A helper that is called `initial/1`, say, would add to ours, and a right idea would fail unexplained.
"""

from collections.abc import Iterable, Iterator

from clingo import ast

from ..compiler.problem import Problem
from ..sources.errors import report
from ..sources.text import Source
from . import encodings
from .options import Options
from .rules import statements_of

_MEANT_TO_BE_SHARED = {"rel/5", "holds/2"}


def taken_names(problem: Problem, options: Options, sources: Iterable[Source]) -> Iterator[str]:
    ours: list[ast.AST] = []
    others = [name for name in encodings.needed(problem, options) if name not in options.encodings]
    ast.parse_files([str(encodings.path(name)) for name in others], ours.append)
    taken = _predicates(ours) - _MEANT_TO_BE_SHARED
    for source in sources:
        for rule in (statement for statement in statements_of(source) if statement.ast_type == ast.ASTType.Rule):
            for predicate in sorted(_predicates([rule.head]) & taken):
                place = source.place(rule.location.begin.line - 1)
                hint = "begin the names of your own predicates with my_"
                yield report("warning", f"the simulator uses {predicate} too", place, hint)


def _predicates(nodes: list[ast.AST]) -> set[str]:
    """Each as name/arity. Conditions are skipped, since a head does not define the atoms there."""
    collector = _PredicateCollector()
    for node in nodes:
        collector.visit(node)
    return collector.found


class _PredicateCollector(ast.Transformer):
    def __init__(self) -> None:
        self.found: set[str] = set()

    def visit_ConditionalLiteral(self, node: ast.AST) -> ast.AST:
        self.visit(node.literal)
        return node

    def visit_SymbolicAtom(self, node: ast.AST) -> ast.AST:
        if node.symbol.ast_type == ast.ASTType.Function:
            self.found.add(f"{node.symbol.name}/{len(node.symbol.arguments)}")
        return node
