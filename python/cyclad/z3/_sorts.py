"""Sorts. There is one object for each, so they are compared by identity."""

from __future__ import annotations

import functools
from typing import Any

from ._settings import Context, main_ctx

__all__ = [
    "Z3_ARRAY_SORT",
    "Z3_BOOL_SORT",
    "Z3_DATATYPE_SORT",
    "Z3_INT_SORT",
    "Z3_REAL_SORT",
    "Z3_UNINTERPRETED_SORT",
    "ArithSortRef",
    "ArraySort",
    "ArraySortRef",
    "AstRef",
    "BoolSort",
    "BoolSortRef",
    "DeclareSort",
    "IntSort",
    "RealSort",
    "SortRef",
]  # fmt: skip

Z3_UNINTERPRETED_SORT, Z3_BOOL_SORT, Z3_INT_SORT, Z3_REAL_SORT, Z3_ARRAY_SORT, Z3_DATATYPE_SORT = 0, 1, 2, 3, 5, 6


class AstRef:
    """A sort, a function or a term. None ever changes, and equal ones are the same object."""

    __slots__ = ("__weakref__",)

    @property
    def ctx(self) -> Context:
        return main_ctx()

    def eq(self, other: AstRef) -> bool:
        return self is other

    def get_id(self) -> int:
        return id(self)

    def hash(self) -> int:
        return id(self)

    def translate(self, _target: Context) -> Any:
        return self

    def __reduce__(self) -> Any:
        # What was read back would have copies of the sorts and operators, and so another meaning.
        raise TypeError("cyclad.z3's terms cannot be pickled, as z3py's cannot; use serialize() or to_smt2()")

    def __copy__(self) -> Any:
        return self

    def __deepcopy__(self, _memo: object) -> Any:
        return self


class SortRef(AstRef):
    def __init__(self, name: str, kind: int) -> None:
        self._name, self._kind = name, kind

    def name(self) -> str:
        return self._name

    def kind(self) -> int:
        return self._kind

    def is_int(self) -> bool:
        return self is INT

    def is_real(self) -> bool:
        return self is REAL

    def is_bool(self) -> bool:
        return self is BOOL

    def cast(self, value: Any) -> Any:
        from ._expressions import cast

        return cast(value, self)

    def sexpr(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return self._name


class BoolSortRef(SortRef):
    pass


class ArithSortRef(SortRef):
    pass


class ArraySortRef(SortRef):
    def __init__(self, domain: SortRef, range: SortRef) -> None:
        super().__init__("Array", Z3_ARRAY_SORT)
        self._domain, self._range = domain, range

    def domain(self) -> SortRef:
        return self._domain

    def range(self) -> SortRef:
        return self._range

    def sexpr(self) -> str:
        return f"(Array {self._domain.sexpr()} {self._range.sexpr()})"

    def __repr__(self) -> str:
        return f"Array({self._domain}, {self._range})"


BOOL, INT, REAL = (
    BoolSortRef("Bool", Z3_BOOL_SORT),
    ArithSortRef("Int", Z3_INT_SORT),
    ArithSortRef("Real", Z3_REAL_SORT),
)

_array_sort = functools.cache(ArraySortRef)
_declared_sort = functools.cache(SortRef)


def BoolSort(ctx: Context | None = None) -> BoolSortRef:
    return BOOL


def IntSort(ctx: Context | None = None) -> ArithSortRef:
    return INT


def RealSort(ctx: Context | None = None) -> ArithSortRef:
    return REAL


def ArraySort(domain: SortRef, range: SortRef) -> ArraySortRef:
    return _array_sort(domain, range)


def DeclareSort(name: str, ctx: Context | None = None) -> SortRef:
    return _declared_sort(name, Z3_UNINTERPRETED_SORT)
