"""Exact real algebraic numbers."""

from __future__ import annotations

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

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Value):
            return self.sexpr() == other.sexpr()
        if isinstance(other, int | float | Fraction):
            return self.is_rational() and self.as_fraction() == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self.as_fraction() if self.is_rational() else self.sexpr())

    def __repr__(self) -> str:
        return str(self.as_fraction()) if self.is_rational() else self.as_decimal(10)
