"""Reads the `define` section. A definition may use any other, in any order, but never itself."""

from ..sources import nodes
from ..sources.errors import Mistakes, ScenarioError
from ..sources.nodes import Node, Scalar
from .formulas import Apply, Definition, Formula, Operator, measure
from .parser import KEYWORDS, UnparsedError, Vocabulary, parse, variable
from .scanner import Scanner
from .signature import Signature


def read_definitions(
    node: Node | None, signature: Signature, groups: dict[str, tuple[str, ...]], mistakes: Mistakes
) -> Vocabulary:
    pending: dict[str, tuple[Scalar, list[str], Node]] = {}
    for key, body in nodes.entries(node, "definitions, each as 'name: formula'"):
        with mistakes.noted():
            name, parameters = _head(key)
            if name in pending:
                raise ScenarioError(
                    f"'{name}' is defined twice", key.place(), f"it is also on line {pending[name][0].line + 1}"
                )
            pending[name] = key, parameters, body

    done: dict[str, Definition] = {}
    vocabulary = Vocabulary(signature, groups, done)
    for first in list(pending):
        waiting = {first: None} if first in pending else {}  # Each waits for the next.
        while waiting:
            name = next(reversed(waiting))
            _, parameters, body = pending[name]
            # A faulty definition counts as `true`, so that its uses are not reported as well.
            formula: Formula = Apply(Operator.AND, ())
            with mistakes.noted():
                text = nodes.scalar(body, "a formula")
                try:
                    formula = parse(text, vocabulary, parameters, pending)
                except UnparsedError as needed:
                    if needed.name not in waiting:
                        waiting[needed.name] = None
                        continue
                    circle = [*list(waiting)[list(waiting).index(needed.name) :], needed.name]
                    place = text.place(needed.offset, len(needed.name))
                    raise ScenarioError(f"'{needed.name}' is defined by itself", place, " uses ".join(circle)) from None
            done[name] = Definition(name, tuple(map(variable, range(len(parameters)))), formula, *measure(formula))
            del pending[name], waiting[name]
    return vocabulary


def _head(key: Scalar) -> tuple[str, list[str]]:
    scanner = Scanner(key)
    if scanner.kind in KEYWORDS:
        raise ScenarioError(f"'{scanner.text}' is a keyword", scanner.place(), "give the definition another name")
    name, _ = scanner.name("the name of a definition")
    parameters: list[str] = []
    if scanner.accept("("):
        while not scanner.accept(")"):
            if parameters:
                scanner.expect(",")
            if scanner.text in parameters:
                raise ScenarioError(f"the parameter '{scanner.text}' appears twice", scanner.place())
            parameters.append(scanner.name("a parameter")[0])
    if scanner.kind:
        raise scanner.unexpected("':'", "a definition's name has only letters, digits and _")
    return name, parameters
