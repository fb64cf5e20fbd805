"""The syntax trees of formulas, with every name resolved.

A name in a formula is that of an object or a value, or else a bound name. That is a quantifier's variable or a
definition's parameter, and is written as `?` and a number.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from math import prod
from typing import Literal, NamedTuple

from ..diagnostics.errors import Place
from .entries import Owner, Table, ValueSet, Variable
from .uses import Use


class Operator(StrEnum):
    """The connectives and temporal operators, by their keywords."""

    NOT = "not"
    AND = "and"
    OR = "or"
    IMPLIES = "->"
    IFF = "<->"
    IF = "if"
    NEXT = "next"
    WEAK_NEXT = "weak_next"
    EVENTUALLY = "eventually"
    ALWAYS = "always"
    UNTIL = "until"
    PREVIOUS = "previous"
    WEAK_PREVIOUS = "weak_previous"
    ONCE = "once"
    HISTORICALLY = "historically"
    SINCE = "since"
    XOR = "xor"
    RELEASE = "release"
    WEAK_UNTIL = "weak_until"
    TRIGGER = "trigger"
    WEAK_EVENTUALLY = "weak_eventually"  # It always has bounds.
    AT_LEAST = "at_least"  # This has no keyword. The compiler expresses every counting quantifier by it.


class Temporal(NamedTuple):
    """What the parser and the compiler know of a temporal operator. Its meaning is in semantics/truth.py."""

    operands: int
    direction: Literal["future", "past"]
    stages: Literal["adjacent", "some", "every"]  # At which stages in that direction its last operand must hold.
    strength: Literal["strong", "weak"]  # A weak operator is satisfied where the stages run out.
    dual: Operator | None = None  # Its negation is the dual of the negated operands.
    step: Operator | None = None  # What takes it one step further. Only an operator that has this may have bounds.
    unary: Operator | None = None  # What `true until f`, or its like, is the same as.
    is_rewritten: bool = False  # Whether the compiler expresses it by the others, so that no encoding knows it.


_O = Operator
TEMPORAL = {
    _O.NEXT:            Temporal(1, "future", "adjacent", "strong", _O.WEAK_NEXT),
    _O.WEAK_NEXT:       Temporal(1, "future", "adjacent", "weak",   _O.NEXT),
    _O.EVENTUALLY:      Temporal(1, "future", "some",     "strong", _O.ALWAYS,       _O.NEXT),
    _O.ALWAYS:          Temporal(1, "future", "every",    "weak",   _O.EVENTUALLY,   _O.WEAK_NEXT),
    _O.UNTIL:           Temporal(2, "future", "some",     "strong", _O.RELEASE,      _O.NEXT, unary=_O.EVENTUALLY),
    _O.RELEASE:         Temporal(2, "future", "every",    "weak",   _O.UNTIL,                      is_rewritten=True),
    _O.WEAK_UNTIL:      Temporal(2, "future", "some",     "weak",   None,                          is_rewritten=True),
    _O.WEAK_EVENTUALLY: Temporal(1, "future", "some",     "weak",   None,            _O.WEAK_NEXT, is_rewritten=True),
    _O.PREVIOUS:        Temporal(1, "past",   "adjacent", "strong", _O.WEAK_PREVIOUS),
    _O.WEAK_PREVIOUS:   Temporal(1, "past",   "adjacent", "weak",   _O.PREVIOUS),
    _O.ONCE:            Temporal(1, "past",   "some",     "strong", _O.HISTORICALLY, _O.PREVIOUS),
    _O.HISTORICALLY:    Temporal(1, "past",   "every",    "weak",   _O.ONCE,         _O.WEAK_PREVIOUS),
    _O.SINCE:           Temporal(2, "past",   "some",     "strong", _O.TRIGGER,      _O.PREVIOUS, unary=_O.ONCE),
    _O.TRIGGER:         Temporal(2, "past",   "every",    "weak",   _O.SINCE,                      is_rewritten=True),
}  # fmt: skip

ENCODED = {operator: row for operator, row in TEMPORAL.items() if not row.is_rewritten}
LOOKING_AHEAD = frozenset(operator for operator, row in TEMPORAL.items() if row.direction == "future")
LOOKING_BACK = frozenset(operator for operator, row in TEMPORAL.items() if row.direction == "past")
FUTURE = frozenset(operator for operator, row in ENCODED.items() if row.direction == "future")
PAST = frozenset(operator for operator, row in ENCODED.items() if row.direction == "past")
ONE_STEP = frozenset(operator for operator, row in ENCODED.items() if row.stages == "adjacent")
_STRONG = frozenset(operator for operator, row in ENCODED.items() if row.strength == "strong")
EVENTUALITIES = (FUTURE & _STRONG) - ONE_STEP  # Each says that its last operand will come true.
SHIFTS = ONE_STEP & _STRONG  # The operators that may stand before a term.


class Term(NamedTuple):
    """`Q[a, b]`, `light` or `peg[d]`, after any number of `next` and `previous`."""

    owner: Owner
    objects: tuple[str, ...]
    shifts: tuple[Operator, ...] = ()


class Related(NamedTuple):
    """`Q[a, b] in {r, s}`, or the same for a variable. `=`, `!=` and `<` against a value take this form too.

    For `!=` and `not in`, the values include "no value".
    """

    owner: Owner
    objects: tuple[str, ...]
    values: ValueSet


class Compared(NamedTuple):
    """`t = u` or `t < u`, or another of the SIGNS. The right side is a term, or a bound name."""

    left: Term
    sign: str
    right: Term | str


class Unchanged(NamedTuple):
    """`unchanged t`"""

    term: Term


class Present(NamedTuple):
    """`present(x)`"""

    name: str


class Same(NamedTuple):
    """`x = y`"""

    left: str
    right: str


@dataclass(frozen=True)  # As a named tuple, it would equal `Same` of the same two names.
class Precedes:
    """`x < y`, in the order of the objects, or of the numbers."""

    left: str
    right: str


@dataclass(frozen=True)  # A named tuple could not leave `texts` out of its comparisons.
class Apply:
    """An operator and its operands. `true` is the conjunction of nothing, and `false` the disjunction."""

    operator: Operator
    operands: tuple["Formula", ...]
    # Each operand as it is written, for an `and` or an `or` in the user's text, and for an action's `when` and `then`.
    texts: tuple[str, ...] = field(default=(), repr=False, compare=False)


class Quantified(NamedTuple):
    """`forall x in {a, b}. body`, or `exists`"""

    universal: bool
    variable: str
    domain: tuple[str, ...]
    body: "Formula"


class Counted(NamedTuple):
    """`at least 2 x in G. body` and its like: the body holds for `least` to `most` of the bindings of the variables.

    If `most` is None, there is no upper bound.
    """

    least: int
    most: int | None
    variables: tuple[str, ...]
    domain: tuple[str, ...]
    body: "Formula"


class Definition(NamedTuple):
    """`name(x, y): body`. `size` and `depth` are those of the body, as `measure` gives them.

    If it defines a `term`, the body is the formula that this term has a value.
    """

    name: str
    parameters: tuple[str, ...]
    body: "Formula"
    size: int
    depth: int
    uses: tuple[tuple[Use, ...], ...]  # What the body does with each parameter.
    term: "Typed | None" = None


class Call(NamedTuple):
    """`name(a, b)`"""

    definition: Definition
    arguments: tuple[str, ...]


class Bounded(NamedTuple):
    """`eventually[low..high] f`, `f until[low..high] g`, or another temporal operator with bounds."""

    operator: Operator
    low: int
    high: int
    operands: tuple["Formula", ...]


class Read(NamedTuple):
    """`capacity[j]` or `lit[i + 1]`: a table, a variable or an array, whose indices may be any expressions."""

    source: Owner | Table
    indices: tuple["Expression", ...]


class Computed(NamedTuple):
    """An arithmetic operation, by its sign in signs.py; or `next t` or `previous t`."""

    sign: str
    operands: tuple["Expression", ...]


class Conditional(NamedTuple):
    """`if f then t else u`"""

    condition: "Formula"
    consequence: "Expression"
    alternative: "Expression"


class Total(NamedTuple):
    """`sum(x, y in G. t)`. A `count` is a sum of ones and zeros."""

    variables: tuple[str, ...]
    domain: tuple[str, ...]
    body: "Expression"


class Invoked(NamedTuple):
    """`name(t, u)`, for a definition of a term. It has no value if an argument has none."""

    definition: Definition
    arguments: tuple["Expression", ...]


# A term in its general form. A name stands for itself.
Expression = str | Read | Computed | Conditional | Total | Invoked


class Typed(NamedTuple):
    """An expression, with what the parser knows of its values."""

    expression: Expression
    values: tuple[str, ...] | None = None  # All that it can have. None stands for any number.
    source: Owner | Table | None = None  # What it reads its value from.
    is_bound: bool = False  # Whether its value may be that of a bound name, of which nothing is known yet.


class Comparison(NamedTuple):
    """`t = u`, or another of the SIGNS, for any two expressions. If they are ordered words, `scale` has their order."""

    left: Expression
    sign: str
    right: Expression
    scale: tuple[str, ...] = ()


class Let(NamedTuple):
    """The body holds where the variable is bound to the value of the term. It is false if the term has none.

    It passes a term as an argument, as in `near(home[r])`.
    """

    variable: str
    term: Expression
    body: "Formula"


class Assignment(NamedTuple):
    """`variable[indices]: value`, under an action's `set`."""

    variable: Variable
    indices: tuple[Expression, ...]
    value: Expression


class Frame(NamedTuple):
    """What may change only through an action, and whether several actions may share a step."""

    variables: frozenset[str]  # The names of the controlled variables.
    relations: bool
    concurrent: bool

    def controls(self, owner: Owner) -> bool:
        return owner.name in self.variables if isinstance(owner, Variable) else self.relations


class Action(NamedTuple):
    """One item of `actions`. Each parameter has its domain, and `places` has that of its name, `when` and `then`."""

    name: str
    parameters: tuple[str, ...]
    domains: tuple[tuple[str, ...], ...]
    when: Apply  # A conjunction, as `then` is.
    assignments: tuple[Assignment, ...]
    moves: tuple[str, ...]
    then: Apply
    frame: Frame
    places: tuple[Place, Place, Place]
    size: int = 1  # Of one instance, as `measure` gives it.
    depth: int = 1

    def label(self, arguments: tuple[str, ...]) -> str:
        """Returns the name of one instance, such as `pour(big,small)`."""
        return f"{self.name}({','.join(arguments)})" if arguments else self.name

    def parts(self) -> list["Part"]:
        """Returns the formulas and terms that it consists of."""
        terms = [term for variable, indices, value in self.assignments for term in (Read(variable, indices), value)]
        return [self.when, self.then, *_compound(terms)]


def split_label(label: str) -> tuple[str, tuple[str, ...]]:
    """Returns the name and the arguments in the label of an action, such as `pour(big,small)`."""
    name, _, arguments = label.removesuffix(")").partition("(")
    return name, tuple(arguments.split(",")) if arguments else ()


class Fits(NamedTuple):
    """`pour(a, b)`, or with `only_enabled`, `enabled(pour(a, b))`. Without arguments, it means "for some"."""

    action: Action
    arguments: tuple[str, ...] | None
    only_enabled: bool = False


class Step(NamedTuple):
    """The step from this stage is one that the actions allow. A scenario with actions has this as a transition."""

    actions: tuple[Action, ...]


Formula = (
    Related | Compared | Unchanged | Present | Same | Precedes | Apply | Quantified | Counted | Call
    | Bounded | Comparison | Let | Fits | Step
)  # fmt: skip
Part = Formula | Read | Computed | Conditional | Total | Invoked

TRUTH = Apply(Operator.AND, ())


def dual(operator: Operator) -> Operator:
    """Returns the dual of a temporal operator, and raises ValueError if it has none."""
    if (found := TEMPORAL[operator].dual) is None:
        raise ValueError(f"the operator '{operator}' has no dual")
    return found


def negation(formula: Formula) -> Formula:
    return Apply(Operator.NOT, (formula,))


def terms_of(formula: Part) -> list[Term]:
    """Returns the terms that stand in the formula itself, and not in one of its subformulas."""
    match formula:
        case Related(owner, objects):
            return [Term(owner, objects)]
        case Compared(left, _, right):
            return [left, right] if isinstance(right, Term) else [left]
        case Unchanged(term):
            return [term]
    return []


def _compound(expressions: Iterable[Expression]) -> list[Part]:
    return [expression for expression in expressions if not isinstance(expression, str)]


def parts_of(part: Part) -> Sequence[Part]:
    """Returns the formulas and terms that stand directly in this one. It enters no definition and no action."""
    match part:
        case Apply(operands=operands) | Bounded(operands=operands):
            return operands
        case Quantified(body=body) | Counted(body=body):
            return [body]
        case Read(indices=terms) | Computed(operands=terms) | Invoked(arguments=terms):
            return _compound(terms)
        case Conditional(condition, consequence, alternative):
            return [condition, *_compound([consequence, alternative])]
        case Total(body=summand):
            return _compound([summand])
        case Comparison(left, _, right):
            return _compound([left, right])
        case Let(_, term, body):
            return [*_compound([term]), body]
    return []


def actions_in(part: Part) -> tuple[Action, ...]:
    return part.actions if isinstance(part, Step) else (part.action,) if isinstance(part, Fits) else ()


def measure(formula: Part) -> tuple[int, int]:
    """Returns the number of subformulas, and their depth, once quantifiers and definitions are expanded.

    What arithmetic adds to that depends on the values of its operands, and is counted as the compiler expands it.
    """
    size = deepest = 0
    pending = [(formula, 1, 1)]
    while pending:
        part, copies, depth = pending.pop()
        size, deepest = size + copies, max(deepest, depth)
        match part:
            case Quantified(domain=domain):
                copies *= len(domain)
            case Counted(variables=variables, domain=domain) | Total(variables=variables, domain=domain):
                copies *= len(domain) ** len(variables)
                size += copies if isinstance(part, Total) else 0
            case Bounded(high=high):
                size += 3 * copies * high
            case Fits() | Step():
                for action in actions_in(part):
                    is_one = isinstance(part, Fits) and part.arguments is not None
                    size += copies * action.size * (1 if is_one else prod(map(len, action.domains)))
                    deepest = max(deepest, depth + action.depth)
            case Compared() | Unchanged():  # Each becomes a case for every value.
                terms = terms_of(part)
                shifts = max(len(term.shifts) for term in terms)
                size += copies * len(terms[0].owner.values) * (1 + shifts)
                deepest = max(deepest, depth + shifts)
            case Call(definition) | Invoked(definition):
                size, deepest = size + copies * definition.size, max(deepest, depth + definition.depth)
        pending += [(inner, copies, depth + 1) for inner in parts_of(part)]
    return size, deepest


def subformulas(formula: Part) -> list[Part]:
    """Returns the formula and all the formulas and terms within it.

    The body of a definition or an action is included once, however often it is called.
    """
    found = [formula]
    entered: set[str] = set()
    for part in found:
        found += parts_of(part)
        if isinstance(part, Call | Invoked) and part.definition.name not in entered:
            entered.add(part.definition.name)
            found.append(part.definition.body)
        for action in actions_in(part):
            if action.name not in entered:
                entered.add(action.name)
                found += action.parts()
    return found


def operators_in(part: Part) -> list[Operator]:
    """Returns the connectives and temporal operators that stand in the part itself, with those before its terms."""
    match part:
        case Apply(operator) | Bounded(operator):
            return [operator]
        case Computed(sign) if sign in SHIFTS:
            return [Operator(sign)]
    return [shift for term in terms_of(part) for shift in term.shifts]


def past_depth(formula: Formula) -> int:
    """Returns an upper bound on how deep the past operators nest, where one with bounds counts once for each step.

    Definitions do not recurse, so no path through the formula meets an operator twice.
    """
    return sum(
        part.high if isinstance(part, Bounded) else 1
        for part in subformulas(formula)
        for operator in operators_in(part)
        if operator in LOOKING_BACK
    )
