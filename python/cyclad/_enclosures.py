"""Numbers that are not known to be algebraic."""

from __future__ import annotations

import math
import os
from fractions import Fraction
from typing import Any

from ._replies import CycladError, written
from ._values import Value, parse_rational

# Enough for the smallest floats.
PLACES = 345


def is_algebraic(reply: Any) -> bool:
    """Whether a printed number is a rational or a root."""
    if isinstance(reply, str):
        return reply[0].isdigit()
    return reply[0] == "root-of-with-ordering" or (reply[0] in ("-", "/") and all(map(_is_rational, reply[1:])))


def _is_rational(reply: Any) -> bool:
    return is_algebraic(reply) and reply[0] != "root-of-with-ordering"


def _digits(number: Fraction, places: int) -> str:
    digits = f"{math.floor(abs(number) * 10**places):0{places + 1}d}"
    return f"{'-' * (number < 0)}{digits[: len(digits) - places]}.{digits[len(digits) - places :]}"


class Enclosure(Value):
    """A number that is proved to lie between `low` and `high`. It has no minimal polynomial, and may have a term."""

    def __init__(self, reply: Any) -> None:
        self._term = None if reply[0] == "enclosure" else written(reply)
        bounds = reply if self._term is None else self._in_decimals(PLACES)
        if bounds[0] == "enclosure":
            self.low, self.high = map(parse_rational, bounds[1:])
        else:
            near = Fraction("".join(bounds).rstrip("?"))
            self.low, self.high = near - Fraction(1, 10**PLACES), near + Fraction(1, 10**PLACES)

    def is_rational(self) -> bool:
        return False

    def as_decimal(self, places: int) -> str:
        """Without a term, only the digits on which `low` and `high` agree."""
        if self._term is not None and (digits := self._in_decimals(places))[0] != "enclosure":
            return "".join(digits)
        return os.path.commonprefix([_digits(self.low, places), _digits(self.high, places)]) + "?"

    def as_sympy(self) -> Any:
        raise CycladError("only an algebraic number is given to SymPy; use sexpr(), float(), low or high")

    _sympy_ = as_sympy

    def sexpr(self) -> str:
        """Raises CycladError for a number that no term defines."""
        if self._term is None:
            raise CycladError(f"no term defines the number {self}; use low and high")
        return self._term

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)

    def __floor__(self) -> int:
        return self._agreed(math.floor(self.low), math.floor(self.high))

    def __ceil__(self) -> int:
        return self._agreed(math.ceil(self.low), math.ceil(self.high))

    def _agreed(self, from_low: int, from_high: int) -> int:
        if from_low != from_high:
            raise CycladError(f"{self} is not known to lie on one side of an integer; use low and high")
        return from_low

    def __eq__(self, other: object) -> bool:
        """True only for the same object or the same term."""
        return self is other or (isinstance(other, Enclosure) and self._term is not None and self._term == other._term)

    def __hash__(self) -> int:
        return hash(self._term)

    def __repr__(self) -> str:
        is_narrow = self.high - self.low < Fraction(1, 10**12)
        return self.as_decimal(10) if is_narrow else f"Enclosure({float(self.low)}, {float(self.high)})"


def number_of(reply: Any, sort: str = "Real") -> Value:
    return Value(reply, sort) if is_algebraic(reply) else Enclosure(reply)
