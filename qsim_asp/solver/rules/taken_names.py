"""Warns where the user's rules take a name that has a meaning already.

A helper that is called `initial/1`, say, would add to ours, and a right idea would fail unexplained.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from clingo import ast

from ...compiler.instance import Instance
from ...sources.errors import report
from ...sources.text import Source
from .. import encodings
from ..options import Options
from .reading import statements_of

_MEANT_TO_BE_SHARED = {"rel/5", "holds/2"}


def taken_names(instance: Instance, options: Options, sources: Iterable[Source]) -> Iterator[str]:
    ours: list[ast.AST] = []
    for name in encodings.needed(instance, options):
        if name not in options.encodings:
            ast.parse_string(encodings.text(name), ours.append)
    taken = _predicates(ours) - _MEANT_TO_BE_SHARED
    signature = instance.problem.signature
    names = {*signature.objects}.union(*({owner.name, *owner.values} for owner in signature.owners.values()))
    statements = [statement for source in sources for statement in statements_of(source)]
    derived = _predicates([s.syntax.head for s in statements if s.syntax.ast_type == ast.ASTType.Rule])
    for syntax, place, _, _ in statements:
        if syntax.ast_type == ast.ASTType.Rule:
            for predicate in sorted(_predicates([syntax.head]) & taken):
                hint = "begin the names of your own predicates with my_"
                yield report("warning", f"the simulator uses {predicate} too", replace(place, column=1), hint)
        elif syntax.ast_type == ast.ASTType.Definition and syntax.name in names:
            hint = "begin the names of your own constants with my_"
            yield report("warning", f"this also replaces the scenario's name '{syntax.name}'", place, hint)
        elif syntax.ast_type == ast.ASTType.External and str(syntax.external_type) != "false":
            for predicate in _predicates([syntax.atom]) & derived:
                message = (
                    f"{predicate} is external and has a rule, so the answer may differ under --steps and in compile"
                )
                hint = "clingo keeps the declared value only where it has already found the rule's body false"
                yield report("warning", message, place, hint)


def _predicates(nodes: list[ast.AST]) -> set[str]:
    """Each as name/arity. Conditions are skipped, since a head does not define the atoms there."""
    collector = _PredicateCollector()
    for node in nodes:
        collector.visit(node)
    return collector.found


class _PredicateCollector(ast.Transformer):
    """Walks a syntax tree, and notes the predicate of each atom."""

    def __init__(self) -> None:
        self.found: set[str] = set()

    def visit_ConditionalLiteral(self, node: ast.AST) -> ast.AST:
        self.visit(node.literal)
        return node

    def visit_SymbolicAtom(self, node: ast.AST) -> ast.AST:
        if node.symbol.ast_type == ast.ASTType.Function:
            self.found.add(f"{node.symbol.name}/{len(node.symbol.arguments)}")
        return node
