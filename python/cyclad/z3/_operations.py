"""The functions that build numbers and arrays."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from . import _operators as op
from ._expressions import ArrayRef, ExprRef, arithmetic, cast, expression, flatten, node
from ._settings import Context, Z3Exception
from ._sorts import BOOL, INT, REAL, ArraySort, SortRef

__all__ = ["Abs", "Cbrt", "IsInt", "K", "Product", "Select", "Sqrt", "Store", "Sum", "ToInt", "ToReal", "Update"]


def Sum(*args: Any) -> Any:
    """Of Python's numbers alone it is one too."""
    summands = flatten(args)
    return arithmetic(op.ADD, *summands) if any(isinstance(each, ExprRef) for each in summands) else sum(summands)


def Product(*args: Any) -> Any:
    factors = flatten(args)
    return arithmetic(op.MUL, *factors) if any(isinstance(each, ExprRef) for each in factors) else math.prod(factors)


def Abs(arg: Any) -> Any:
    return abs(arithmetic(op.ADD, arg).arg(0))


def Sqrt(a: Any, ctx: Context | None = None) -> Any:
    return arithmetic(op.POWER, a, Fraction(1, 2))


def Cbrt(a: Any, ctx: Context | None = None) -> Any:
    return arithmetic(op.POWER, a, Fraction(1, 3))


def ToReal(a: Any) -> Any:
    return cast(expression(a), REAL)


def ToInt(a: Any) -> Any:
    return node(op.TO_INT, INT, cast(a, REAL))


def IsInt(a: Any) -> Any:
    return node(op.IS_INT, BOOL, cast(a, REAL))


def _array(operand: Any) -> ArrayRef:
    if not isinstance(operand, ArrayRef):
        raise Z3Exception(f"expected an array, not {operand}")
    return operand


def Select(a: Any, i: Any) -> Any:
    return _array(a)[i]


def Store(a: Any, i: Any, v: Any) -> Any:
    return node(op.STORE, _array(a).sort(), a, cast(i, a.domain()), cast(v, a.range()))


Update = Store


def K(dom: SortRef, v: Any) -> Any:
    """The array that has one value everywhere."""
    value = expression(v)
    return node(op.CONST_ARRAY, ArraySort(dom, value.sort()), value)
