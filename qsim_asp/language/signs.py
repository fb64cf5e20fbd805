"""Defines the signs that compare two values, `=`, `!=`, `<`, `<=`, `>` and `>=`, and those of arithmetic."""

import operator
from collections.abc import Callable, Sequence

from ..calculi.calculus import mask_of
from ..diagnostics.errors import ScenarioError
from .entries import Array, Owner, Value, ValueSet, Variable, no_value
from .ranges import is_integer
from .signature import Signature

ORDERS: dict[str, Callable[[int, int], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
SIGNS = ("=", "!=", *ORDERS)
TURNED = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}  # With the two sides exchanged.

_ARITHMETIC: dict[str, Callable[..., int]] = {
    "+": lambda *summands: sum(summands),
    "-": operator.neg,  # `t - u` is read as `t + -u`.
    "*": operator.mul,
    "div": operator.floordiv,
    "mod": operator.mod,
    "abs": abs,
    "min": min,
    "max": max,
}


def compares(left: Owner, x: Value, sign: str, right: Owner, y: Value) -> bool:
    """Returns whether `x sign y` holds.

    "No value" differs from everything, even from itself, and is neither less nor greater than anything.
    """
    if x == no_value(left) or y == no_value(right):
        return sign == "!="
    if sign in ORDERS:
        return ORDERS[sign](x, y)
    if isinstance(left, Array) and isinstance(right, Variable):  # A variable's value may spell a relation in any way.
        equal = left.find(right.values[y]) == x
    elif isinstance(left, Variable) and isinstance(right, Array):
        equal = right.find(left.values[x]) == y
    elif isinstance(left, Variable) and is_integer(left.values[x]):  # The two may differ in their leading zeros.
        equal = left.find(right.values[y]) == x and right.find(left.values[x]) == y
    else:
        equal = left.values[x] == right.values[y]
    return equal if sign == "=" else not equal


def values_that(left: Owner, sign: str, right: Owner, y: Value) -> ValueSet:
    """Returns the values x of the left owner for which `x sign y` holds."""
    if left is right and sign == "=" and y != no_value(right):  # By far the most common case.
        return 1 << y
    return mask_of(x for x in range(no_value(left) + 1) if compares(left, x, sign, right, y))


def values_against(owner: Owner, sign: str, name: str) -> ValueSet:
    """Returns the values x of the owner for which `x sign name` holds.

    A quantifier may try a name that is none of the values. A number then still has its place in the order, and anything
    else only makes `!=` true.
    """
    found = owner.find(name)
    if found is None and sign in ORDERS and isinstance(owner, Variable) and owner.is_number and is_integer(name):
        return mask_of(x for x, value in enumerate(owner.values) if ORDERS[sign](int(value), int(name)))
    return values_that(owner, sign, owner, no_value(owner) if found is None else found)


def names_compare(signature: Signature, x: str | None, sign: str, y: str | None, scale: Sequence[str] = ()) -> bool:
    """Returns whether `x sign y` holds for two values that are given by their names, or are None for "no value".

    The order is that of the `scale` if there is one, and else that of the numbers.
    """
    if x is None or y is None:
        return sign == "!="
    if sign not in ORDERS:
        equal = signature.are_same(x, y)
        return equal if sign == "=" else not equal
    if scale:
        return x in scale and y in scale and ORDERS[sign](scale.index(x), scale.index(y))
    return is_integer(x) and is_integer(y) and ORDERS[sign](int(x), int(y))


def calculate(sign: str, operands: Sequence[str | None]) -> str | None:
    """Returns the result of an arithmetic operation, or None if an operand is no number or the divisor is zero."""
    numbers = [int(name) for name in operands if name is not None and is_integer(name)]
    if len(numbers) < len(operands) or (sign in ("div", "mod") and numbers[1] == 0):
        return None
    result = str(_ARITHMETIC[sign](*numbers))
    if not is_integer(result):
        raise ScenarioError(f"the arithmetic reaches {result}, and a number may have 18 digits at most")
    return result
