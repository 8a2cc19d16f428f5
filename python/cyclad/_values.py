"""Exact real algebraic numbers."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._native import Session
from ._replies import read


def parse_rational(reply: Any) -> Fraction:
    match reply:
        case ["-", size]:
            return -parse_rational(size)
        case ["/", top, bottom]:
            return parse_rational(top) / parse_rational(bottom)
    return Fraction(Decimal(reply))


def integer_text(number: int) -> str:
    # `str` refuses integers of more than a few thousand digits.
    return f"(- {Decimal(-number):f})" if number < 0 else f"{Decimal(number):f}"


def rational_text(number: Fraction) -> str:
    top = integer_text(number.numerator)
    return top if number.denominator == 1 else f"(/ {top} {integer_text(number.denominator)})"


_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def _evaluated(term: str) -> Any:
    return read(Session().run(f"(check-sat) (get-value ({term}))"))[1][0][1]


def _as_value(operand: object, *, is_binary: bool = False) -> Value | None:
    """None for what is no plain number. A float is the decimal that it prints as, unless it `is_binary`."""
    if isinstance(operand, Value):
        return operand
    # SymPy's numbers do the arithmetic themselves.
    if not isinstance(operand, numbers.Real | Decimal) or hasattr(operand, "free_symbols"):
        return None
    if isinstance(operand, numbers.Integral):
        return Value._of(Fraction(int(operand)), "Int")
    if isinstance(operand, Fraction | Decimal):
        return Value._of(Fraction(operand))
    return Value._of(Fraction(float(operand) if is_binary else str(operand)))


def _computed(head: str, *operands: object) -> Value:
    left, right = map(_as_value, operands)
    if left is None or right is None:
        return NotImplemented  # type: ignore[no-any-return]
    if (head == "/" and right == 0) or (head == "^" and left == 0 and right < 0):
        raise ZeroDivisionError("division by zero")
    if head == "^" and left < 0 and not (right.is_rational() and right.as_fraction().denominator % 2):
        raise ValueError(f"{left} has no real power {right}")
    if head in _ARITHMETIC and left.is_rational() and right.is_rational():
        is_integer = left._sort == right._sort == "Int" and head != "/"
        return Value._of(_ARITHMETIC[head](left.as_fraction(), right.as_fraction()), "Int" if is_integer else "Real")
    from ._enclosures import number_of

    return number_of(_evaluated(f"({head} {left.sexpr()} {right.sexpr()})"))


def _operator(head: str, *, is_reflected: bool = False) -> Callable[[Value, Any], Value]:
    return lambda own, other: _computed(head, other, own) if is_reflected else _computed(head, own, other)


def _comparison(head: str, holds: Callable[[Fraction, Fraction], bool]) -> Callable[[Value, Any], bool]:
    def compare(own: Value, operand: Any) -> bool:
        # Floats are compared as `==` and `Fraction` compare them.
        if isinstance(operand, float) and not math.isfinite(operand):
            return holds(Fraction(0), operand)  # type: ignore[arg-type]
        other = _as_value(operand, is_binary=True)
        if other is None:
            return NotImplemented  # type: ignore[no-any-return]
        if own.is_rational() and other.is_rational():
            return holds(own.as_fraction(), other.as_fraction())
        return bool(_evaluated(f"({head} {own.sexpr()} {other.sexpr()})") == "true")

    return compare


class Value:
    """The real root of `minimal_polynomial` (constant term first) with `root_index` others below it."""

    # For pickles that have none.
    _sort = "Real"

    def __init__(self, reply: Any, sort: str = "Real") -> None:
        self._sort = sort
        if reply[0] == "root-of-with-ordering":
            self.minimal_polynomial = tuple(int(parse_rational(coefficient)) for coefficient in reply[1][1:])
            self.root_index = int(reply[2])
        else:
            number = parse_rational(reply)
            self.minimal_polynomial, self.root_index = (-number.numerator, number.denominator), 0

    @staticmethod
    def _of(number: Fraction, sort: str = "Real") -> Value:
        value = Value.__new__(Value)
        value._sort = sort
        value.minimal_polynomial, value.root_index = (-number.numerator, number.denominator), 0
        return value

    def is_rational(self) -> bool:
        return len(self.minimal_polynomial) == 2

    def as_fraction(self) -> Fraction:
        """Raises ValueError for an irrational number, which no fraction equals."""
        if not self.is_rational():
            raise ValueError(f"{self} is irrational; use float() or as_decimal()")
        return Fraction(-self.minimal_polynomial[0], self.minimal_polynomial[1])

    def as_long(self) -> int:
        """Raises ValueError for a number that is not whole."""
        if not self.is_rational() or self.minimal_polynomial[1] != 1:
            raise ValueError(f"{self} is not an integer")
        return -self.minimal_polynomial[0]

    def as_decimal(self, places: int) -> str:
        """The digits up to so many places after the point, with `?` if more would follow."""
        return "".join(self._in_decimals(places))

    def _in_decimals(self, places: int) -> Any:
        settings = f"(set-option :pp.decimal true) (set-option :pp.decimal_precision {places:d})"
        return read(Session().run(f"{settings} (check-sat) (get-value ({self.sexpr()}))"))[1][0][1]

    def as_sympy(self) -> Any:
        import sympy

        if self.is_rational():
            return sympy.Rational(-self.minimal_polynomial[0], self.minimal_polynomial[1])
        return sympy.rootof(sympy.Poly(self.minimal_polynomial[::-1], sympy.Symbol("x")), self.root_index)

    _sympy_ = as_sympy

    def sexpr(self) -> str:
        if self.is_rational():
            return rational_text(self.as_fraction())
        coefficients = " ".join(map(integer_text, self.minimal_polynomial))
        return f"(root-of-with-ordering (coeffs {coefficients}) {self.root_index})"

    def __float__(self) -> float:
        # Enough places for the smallest floats.
        return float(self.as_fraction() if self.is_rational() else self.as_decimal(345).rstrip("?"))

    def __floor__(self) -> int:
        # Without this, `math.floor` would round to a float first.
        if self.is_rational():
            return math.floor(self.as_fraction())
        toward_zero = int(Decimal(self.as_decimal(1).rstrip("?")))
        return toward_zero - (self < 0)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else repr(self)

    __add__, __radd__ = _operator("+"), _operator("+", is_reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", is_reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", is_reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", is_reflected=True)
    __pow__, __rpow__ = _operator("^"), _operator("^", is_reflected=True)
    __lt__, __le__ = _comparison("<", operator.lt), _comparison("<=", operator.le)
    __gt__, __ge__ = _comparison(">", operator.gt), _comparison(">=", operator.ge)

    def __neg__(self) -> Value:
        return _computed("-", 0, self)

    def __pos__(self) -> Value:
        return self

    def __abs__(self) -> Value:
        return -self if self < 0 else self

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Value):
            return self.sexpr() == other.sexpr()
        if isinstance(other, int | float | Fraction | Decimal):
            return self.is_rational() and self.as_fraction() == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self.as_fraction() if self.is_rational() else self.sexpr())

    def __repr__(self) -> str:
        return str(self.as_fraction()) if self.is_rational() else self.as_decimal(10)
