"""Reads the keys `actions` and `concurrency`."""

import re
from collections.abc import Collection, Mapping
from math import prod

from ..diagnostics.errors import Mistakes, ScenarioError, as_fatal, suggest
from ..diagnostics.limits import EXPANSION
from ..files import yaml_nodes
from ..files.yaml_nodes import NAME, Node, Scalar, matching
from .entries import Array, Variable
from .formulas import (
    LOOKING_AHEAD,
    TRUTH,
    Action,
    Apply,
    Assignment,
    Call,
    Conditional,
    Expression,
    Fits,
    Frame,
    Invoked,
    Operator,
    Part,
    Read,
    Unchanged,
    measure,
    operators_in,
    parts_of,
)
from .includes import Files
from .objects import Roster
from .parser import KEYWORDS, Parser
from .scanner import Scanner
from .scope import Bound, Mention, Scope, Vocabulary, bound_name
from .signature import Signature
from .uses import Use

_KEYS = ("when", "set", "moves", "then")
_CONCURRENCY = ("one", "any")


class ActionReader:
    """Finds the names of all actions and what they control, and then reads each action on request.

    The two are apart because actions and definitions may use one another.
    """

    def __init__(self, files: Files, signature: Signature, definitions: Collection[str], mistakes: Mistakes) -> None:
        self._written: dict[str, tuple[Scalar, dict[str, Node]]] = {}
        variables = [variable.name for variable in signature.variables]
        controlled: set[str] = set()
        for key, node in files.entries("actions", "actions, each as 'name:' with 'when:' and 'set:' below it"):
            with mistakes.noted():
                name, _ = Scanner(key).name("the name of an action")
                if name.lower() in KEYWORDS or name in (*variables, *definitions, *self._written):
                    raise ScenarioError(f"the name '{name}' is taken", key.place(), "give the action another name")
                self._written[name] = key, {}
                parts = yaml_nodes.sections(node, _KEYS, "'when:', 'set:', 'moves:' or 'then:'", mistakes)
                targets = [Scanner(target).text for target, _ in _assignments(parts)]
                controlled.update(fit for target in targets for fit in matching(target, variables))
                self._written[name] = key, parts
        moves = any("moves" in parts for _, parts in self._written.values())
        self._frame = Frame(frozenset(controlled), moves, concurrent=False)
        with mistakes.noted():
            self._frame = self._frame._replace(concurrent=self._concurrency(files) == "any")
        # Under `one`, each instance also has to keep every controlled entry that it does not account for.
        self._frame_size = sum(1 for entry in signature.entries if self._frame.controls(entry.owner))

    @property
    def names(self) -> list[str]:
        return list(self._written)

    def words(self, roster: Roster) -> frozenset[str]:
        """Returns the words between braces in the heads that name no object, group or parameter."""
        sets = (found for key, _ in self._written.values() for found in re.findall(r"\{([^{}]*)\}", key.value))
        names = (item.strip() for found in sets for item in found.split(",") if re.fullmatch(NAME, item.strip()))
        known = [*roster.objects, *roster.groups, *roster.parameters]
        return frozenset(name for name in names if not matching(name, known))

    def _concurrency(self, files: Files) -> str:
        given = [yaml_nodes.scalar(node, "'one' or 'any'") for node in files.nodes("concurrency")]
        if not given:
            return "one"
        word = given[-1].value.strip().casefold()  # An including file wins.
        if word not in _CONCURRENCY:
            raise ScenarioError(
                f"unknown concurrency '{word}'", given[-1].place(), suggest(word, _CONCURRENCY, "choices")
            )
        if not files.nodes("actions"):
            raise ScenarioError(
                "'concurrency' needs 'actions'", given[-1].place(), "for relations, there is 'changes: one'"
            )
        return word

    def read(self, name: str, vocabulary: Vocabulary) -> Action:
        """Returns the action. Raises UnparsedError if it uses a definition or an action that is not read yet."""
        key, parts = self._written[name]
        head = Scope(Scanner(key), vocabulary, ())
        bound, domains = _parameters(head)
        members = tuple(tuple(vocabulary.signature.distinct(member.name for member in each)) for each in domains)
        body = _Body(vocabulary, bound)
        when, then = parts.get("when"), parts.get("then")
        action = Action(
            name=name,
            parameters=tuple(map(bound_name, range(len(bound)))),
            domains=members,
            when=body.conjunction(when, is_guard=True),
            assignments=tuple(body.assignment(*each) for each in _assignments(parts)),
            moves=body.moved(parts.get("moves")),
            then=body.conjunction(then, is_guard=False),
            frame=self._frame,
            places=(key.place(), (when or key).place(), (then or key).place()),
        )
        for parameter, domain in zip(bound, domains, strict=True):
            for member in domain:
                head.ranged_over(member, parameter.uses)
        sizes, depths = zip(*map(measure, action.parts()), strict=True)
        action = action._replace(size=sum(sizes) + self._frame_size, depth=max(depths))
        if action.size * prod(map(len, members)) > EXPANSION.value:
            raise as_fatal(
                EXPANSION.exceeded(f"this action, with {prod(map(len, members)):,} choices of arguments,", key.place())
            )
        return action


def _assignments(parts: Mapping[str, Node]) -> list[tuple[Scalar, Node]]:
    return yaml_nodes.entries(parts.get("set"), "assignments, each as 'variable: value'")


def _parameters(head: Scope) -> tuple[list[Bound], list[list[Mention]]]:
    """Reads a head such as `move(c, d in cars, n in 0..7)`, and returns each parameter and its domain."""
    scanner = head.scanner
    action, _ = scanner.name("the name of an action")
    bound: list[Bound] = []
    domains: list[list[Mention]] = []
    if scanner.accept("("):
        for names, domain in head.listed(lambda: head.variables_in_a_domain(f"{action}(x in objects)"), ")"):
            for name in names:
                if any(name == earlier.name for earlier in bound):
                    raise ScenarioError(f"the parameter '{name}' appears twice", scanner.node.place())
                bound.append(Bound(name, any(map(head.is_value, domain))))
                domains.append(domain)
    if scanner.kind:
        raise scanner.unexpected("':'", "an action's name has only letters, digits and _")
    return bound, domains


class _Body:
    """Reads the parts of one action. All of them see its parameters, and record what they do with them."""

    def __init__(self, vocabulary: Vocabulary, parameters: list[Bound]) -> None:
        self.vocabulary, self.parameters = vocabulary, parameters

    def _parser(self, node: Node, what: str) -> Parser:
        scope = Scope(Scanner(yaml_nodes.scalar(node, what)), self.vocabulary, ())
        scope.bound += self.parameters
        return Parser(scope)

    def conjunction(self, node: Node | None, is_guard: bool) -> Apply:
        """Reads `when` or `then`, which is one formula or a list of them."""
        if node is None or yaml_nodes.is_empty(node):
            return TRUTH
        formulas, texts = [], []
        for item in node.items if isinstance(node, yaml_nodes.Sequence) else [node]:
            parser = self._parser(item, "a formula")
            formulas.append(parser.whole())
            texts.append(parser.scanner.text_since(0))
            if is_guard:
                _require_no_future(formulas[-1], item, "'when'")
        return TRUTH if formulas == [TRUTH] else Apply(Operator.AND, tuple(formulas), tuple(texts))

    def assignment(self, key: Scalar, node: Node) -> Assignment:
        left, right = self._parser(key, "a variable"), self._parser(node, "a value")
        if left.scanner.kind == "present" and left.scanner.peek() == "(":
            raise ScenarioError("an action cannot set presence", key.place(), f"write 'then: next {key.value}'")
        target = left.expressions.read()
        variable, read = target.source, target.expression
        if left.scanner.kind:
            raise left.scanner.unexpected("':'")
        if isinstance(variable, Array):
            hint = f"list the object that moves under 'moves:', and write 'then: next {key.value} = ...'"
            raise ScenarioError("an action cannot set a relation", key.place(), hint)
        if not isinstance(variable, Variable):
            raise ScenarioError("an action cannot set a table", key.place(), "declare it under 'variables:'")
        assert isinstance(read, Read)
        left.finish(read)
        _require_no_future(read, key, "an index")
        value = Conditional(right.whole(), "true", "false") if variable.is_boolean else _value(right, variable, key)
        if not isinstance(value, str):
            right.finish(value)
            _require_no_future(value, node, "a right side")
        return Assignment(variable, read.indices, value)

    def moved(self, node: Node | None) -> tuple[str, ...]:
        """Reads `moves`: objects, groups, ranges and parameters."""
        names: list[str] = []
        for word in yaml_nodes.words(node, "an object, a group or an argument"):
            if not self.vocabulary.signature.arrays:
                hint = "it lets relations change; to change a variable, use 'set:'"
                raise ScenarioError("'moves' needs a calculus", word.place(), hint)
            scope = self._parser(word, "an object").scope
            several = scope.several(scope.is_object_or_bound)
            names += [scope.use(each, Use("object")) for each in ([scope.object()] if several is None else several)]
            if scope.scanner.kind:
                raise scope.scanner.unexpected("a comma", "'moves' lists objects, groups and arguments")
        return tuple(names)


def _value(parser: Parser, variable: Variable, key: Scalar) -> Expression:
    """Reads the right side of an assignment to a variable that is no boolean."""
    value = parser.expressions.term(variable)
    if parser.scanner.kind:
        raise parser.scanner.unexpected("the end of the term", f"{key.value} is no boolean, so it takes no formula")
    parser.expressions.require_assignable(value, variable)
    return value.expression


def _require_no_future(part: Part, node: Node, what: str) -> None:
    """Raises an error if the part looks at a later stage. `enabled` does not, but an action as a formula does."""
    pending = [part]
    entered: set[str] = set()
    for each in pending:
        culprit: str | None = next((operator for operator in operators_in(each) if operator in LOOKING_AHEAD), None)
        if isinstance(each, Unchanged):
            culprit = "unchanged"
        elif isinstance(each, Fits) and not each.only_enabled:
            culprit = each.action.name
        elif isinstance(each, Call | Invoked) and each.definition.name not in entered:
            entered.add(each.definition.name)
            pending.append(each.definition.body)
        if culprit:
            offset = node.value.find(culprit) if isinstance(node, Scalar) else -1
            place = node.place(offset, len(culprit)) if isinstance(node, Scalar) and offset >= 0 else node.place()
            message = f"{what} is read before the step, so it cannot look ahead with '{culprit}'"
            raise ScenarioError(message, place, "say what the step brings under 'then:' or 'transitions:'")
        pending += parts_of(each)
