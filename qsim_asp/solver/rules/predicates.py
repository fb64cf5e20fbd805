"""The predicates that a part of a rule names."""

from clingo import ast


def predicates(nodes: list[ast.AST]) -> set[str]:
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
        for atom in node.symbol.unpool():  # `p(1; 2, 3)` names two.
            if atom.ast_type == ast.ASTType.Function:
                self.found.add(f"{atom.name}/{len(atom.arguments)}")
        return node
