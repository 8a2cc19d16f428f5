"""Arithmetic terms as sums of products with rational coefficients, in the form that z3py's `simplify` gives."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import groupby
from typing import Any

from . import _operators as op
from ._expressions import ExprRef, node, number
from ._sorts import SortRef

# Larger powers are left as they are. It is Z3's default.
HIGHEST_DEGREE = 64


class Factors:
    """A product without its coefficient. Terms are equal only if they are the same object."""

    def __init__(self, factors: Iterable[ExprRef] = ()) -> None:
        self.factors = sorted(factors, key=_rank)
        self._key = tuple(map(id, self.factors))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Factors) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


def _rank(factor: ExprRef) -> tuple[bool, int]:
    """Variables first; and else the older first."""
    return bool(factor._arguments), factor._age


ONE = Factors()
Polynomial = dict[Factors, Fraction]


def polynomial_of(term: ExprRef) -> Polynomial:
    """Of a term that is simplified."""
    return added(_monomial_of(summand) for summand in (term._arguments if term._head is op.ADD else [term]))


def _monomial_of(term: ExprRef) -> Polynomial:
    factors = term._arguments if term._head is op.MUL else [term]
    coefficient = math.prod((each._head for each in factors if isinstance(each._head, Fraction)), start=Fraction(1))
    return {Factors(each for each in factors if not isinstance(each._head, Fraction)): coefficient}


def added(summands: Iterable[Polynomial]) -> Polynomial:
    total: Polynomial = {}
    for summand in summands:
        for factors, coefficient in summand.items():
            total[factors] = total.get(factors, 0) + coefficient
    return {factors: coefficient for factors, coefficient in total.items() if coefficient}


def scaled(polynomial: Polynomial, factor: Fraction | int) -> Polynomial:
    return {factors: coefficient * factor for factors, coefficient in polynomial.items() if factor}


def multiplied(terms: list[ExprRef], *, expands: bool) -> Polynomial:
    """Unless it `expands`, a sum stays one factor where more than numbers multiply it."""
    expands = expands or sum(not isinstance(term._head, Fraction) for term in terms) <= 1
    product = {ONE: Fraction(1)}
    for term in terms:
        factor = polynomial_of(term) if expands else _monomial_of(term)
        product = added({Factors(a.factors + b.factors): c * d} for a, c in product.items() for b, d in factor.items())
    return product


def _repeated(factor: ExprRef) -> list[ExprRef]:
    """A small power as so many bases."""
    if factor._head is op.POWER and factor.arg(1)._head in range(1, HIGHEST_DEGREE + 1):
        return [factor.arg(0)] * int(factor.arg(1)._head)
    return [factor]


def term_of(polynomial: Polynomial, sort: SortRef, *, has_powers: bool) -> Any:
    """The constant comes first."""

    def joined(head: op.Operator, parts: list[Any]) -> Any:
        return parts[0] if len(parts) == 1 else node(head, sort, *parts)

    def power(run: list[ExprRef]) -> ExprRef:
        return node(op.POWER, sort, run[0], number(len(run), sort)) if len(run) > 1 else run[0]

    summands = []
    for product, coefficient in sorted(polynomial.items(), key=lambda entry: entry[0] != ONE):
        factors = product.factors
        if has_powers:
            bases = Factors(base for factor in factors for base in _repeated(factor)).factors
            factors = Factors(power(list(run)) for _, run in groupby(bases, id)).factors
        is_bare = factors and coefficient == 1
        summands.append(joined(op.MUL, factors if is_bare else [number(coefficient, sort), *factors]))
    return joined(op.ADD, summands or [number(0, sort)])
