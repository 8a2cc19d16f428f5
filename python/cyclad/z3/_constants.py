"""Constants, functions and literal values."""

from __future__ import annotations

import functools
import itertools
from fractions import Fraction
from typing import Any

from . import _operators as op
from ._expressions import FALSE, TRUE, FuncDeclRef, cast, expression, flatten, node, number
from ._settings import Context, Z3Exception
from ._sorts import BOOL, INT, REAL, ArraySort, SortRef

__all__ = [
    "Array", "Bool", "BoolVal", "BoolVector", "Bools", "Const", "Consts", "Fraction", "FreshBool", "FreshConst",
    "FreshFunction", "FreshInt", "FreshReal", "Function", "Int", "IntVal", "IntVector", "Ints", "Q", "RatVal", "Real",
    "RealVal", "RealVector", "Reals", "Var",
]  # fmt: skip

_fresh_numbers = itertools.count()
declaration = functools.cache(FuncDeclRef)


def _name_of(name: str | int) -> str:
    return name if isinstance(name, str) else f"k!{name}"


def Function(name: str | int, *signature: Any) -> FuncDeclRef:
    """The last sort is that of its results."""
    sorts = flatten(signature)
    if not sorts or not all(isinstance(sort, SortRef) for sort in sorts):
        raise Z3Exception("a function takes the sorts of its arguments and of its result, such as RealSort()")
    return declaration(_name_of(name), tuple(sorts[:-1]), sorts[-1], op.Z3_OP_UNINTERPRETED)


def Const(name: str | int, sort: SortRef) -> Any:
    if not isinstance(sort, SortRef):
        raise Z3Exception("a constant takes a sort, such as RealSort()")
    return node(declaration(_name_of(name), (), sort, op.Z3_OP_UNINTERPRETED), sort)


def Consts(names: str | list[str], sort: SortRef) -> list[Any]:
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    # It is not among the named declarations, so no other has its identity.
    return FuncDeclRef(f"{prefix}!{next(_fresh_numbers)}", (), sort, op.Z3_OP_UNINTERPRETED)()


def FreshFunction(*signature: Any) -> FuncDeclRef:
    *domain, result = flatten(signature)
    return FuncDeclRef(f"f!{next(_fresh_numbers)}", tuple(domain), result, op.Z3_OP_UNINTERPRETED)


def Var(index: int, sort: SortRef) -> Any:
    return node(op.Bound(index), sort)


def Array(name: str, domain: SortRef, range: SortRef) -> Any:
    return Const(name, ArraySort(domain, range))


def _makers(sort: SortRef, fresh_prefix: str) -> Any:
    def one(name: str | int, ctx: Context | None = None) -> Any:
        return Const(name, sort)

    def several(names: str | list[str], ctx: Context | None = None) -> list[Any]:
        return Consts(names, sort)

    def vector(prefix: str, sz: int, ctx: Context | None = None) -> list[Any]:
        return [Const(f"{prefix}__{place}", sort) for place in range(sz)]

    def fresh(prefix: str = fresh_prefix, ctx: Context | None = None) -> Any:
        return FreshConst(sort, prefix)

    return one, several, vector, fresh


Bool, Bools, BoolVector, FreshBool = _makers(BOOL, "b")
Int, Ints, IntVector, FreshInt = _makers(INT, "x")
Real, Reals, RealVector, FreshReal = _makers(REAL, "b")


def BoolVal(val: object, ctx: Context | None = None) -> Any:
    return TRUE if val else FALSE


def IntVal(val: float | str, ctx: Context | None = None) -> Any:
    """A float is cut off, as by `int`."""
    return number(int(val), INT)


def RealVal(val: Any, ctx: Context | None = None) -> Any:
    value = expression(val)
    return node(value._head, REAL) if isinstance(value._head, Fraction) else cast(value, REAL)


def RatVal(a: int | str, b: int | str, ctx: Context | None = None) -> Any:
    if Fraction(b) == 0:
        raise Z3Exception("a denominator must not be zero")
    return number(Fraction(a) / Fraction(b), REAL)


Q = RatVal
