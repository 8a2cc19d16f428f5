"""Records, enumerations and recursive data types."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from . import _operators as op
from ._expressions import FuncDeclRef, flatten
from ._settings import Context, Z3Exception
from ._sorts import BOOL, Z3_DATATYPE_SORT, SortRef

__all__ = ["CreateDatatypes", "Datatype", "DatatypeSortRef", "DisjointSum", "EnumSort", "TupleSort"]


@dataclass(frozen=True)
class Variant:
    constructor: FuncDeclRef
    recognizer: FuncDeclRef
    accessors: list[FuncDeclRef]


class DatatypeSortRef(SortRef):
    """Its constructors, its accessors and the recognizers `is_NAME` are its attributes."""

    def __init__(self, name: str) -> None:
        super().__init__(name, Z3_DATATYPE_SORT)
        self._variants: list[Variant] = []
        # The sorts that were made with it, and may refer to each other.
        self._family = [self]

    def _add_variant(self, name: str, fields: Sequence[tuple[str, SortRef]]) -> None:
        constructor = FuncDeclRef(name, tuple(sort for _, sort in fields), self, op.Z3_OP_DT_CONSTRUCTOR)
        recognizer = FuncDeclRef(name, (self,), BOOL, op.Z3_OP_DT_IS)
        accessors = [FuncDeclRef(field, (self,), sort, op.Z3_OP_DT_ACCESSOR) for field, sort in fields]
        self._variants.append(Variant(constructor, recognizer, accessors))
        setattr(self, name, constructor if fields else constructor())
        setattr(self, f"is_{name}", recognizer)
        for accessor in accessors:
            setattr(self, accessor.name(), accessor)

    def num_constructors(self) -> int:
        return len(self._variants)

    def constructor(self, idx: int) -> FuncDeclRef:
        return self._variants[idx].constructor

    def recognizer(self, idx: int) -> FuncDeclRef:
        return self._variants[idx].recognizer

    def accessor(self, i: int, j: int) -> FuncDeclRef:
        return self._variants[i].accessors[j]


def variant_of(function: FuncDeclRef) -> Variant:
    """Of a constructor, recognizer or accessor."""
    sort: Any = function.range() if function.kind() == op.Z3_OP_DT_CONSTRUCTOR else function.domain(0)
    variants: list[Variant] = sort._variants
    return next(each for each in variants if function in (each.constructor, each.recognizer, *each.accessors))


class Datatype:
    """A data type that is being declared. It may stand for its own sort in a field."""

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self.name = name
        self.constructors: list[tuple[str, tuple[tuple[str, SortRef | Datatype], ...]]] = []

    def declare(self, name: str, *args: tuple[str, SortRef | Datatype]) -> None:
        self.constructors.append((name, args))

    def create(self) -> Any:
        return CreateDatatypes(self)[0]


def CreateDatatypes(*ds: Any) -> tuple[Any, ...]:
    sorts = {draft: DatatypeSortRef(draft.name) for draft in flatten(ds)}
    for draft, sort in sorts.items():
        if not draft.constructors:
            raise Z3Exception(f"{draft.name} has no constructor")
        sort._family = list(sorts.values())
        for name, fields in draft.constructors:
            resolved = [(field, sorts.get(own, own)) for field, own in fields]
            if not all(isinstance(own, SortRef) for _, own in resolved):
                raise Z3Exception(f"a field of {name} has neither a sort nor a data type that is made with it")
            sort._add_variant(name, resolved)
    return tuple(sorts.values())


def EnumSort(name: str, values: Sequence[str], ctx: Context | None = None) -> tuple[Any, list[Any]]:
    draft = Datatype(name)
    for value in values:
        draft.declare(value)
    sort = draft.create()
    return sort, [variant.constructor() for variant in sort._variants]


def TupleSort(
    name: str, sorts: Sequence[SortRef], ctx: Context | None = None
) -> tuple[Any, FuncDeclRef, list[FuncDeclRef]]:
    draft = Datatype(name)
    draft.declare(name, *((f"project{place}", sort) for place, sort in enumerate(sorts)))
    sort = draft.create()
    return sort, sort.constructor(0), sort._variants[0].accessors


def DisjointSum(
    name: str, sorts: Sequence[SortRef], ctx: Context | None = None
) -> tuple[Any, list[tuple[FuncDeclRef, FuncDeclRef]]]:
    """With an injection and a projection for each sort."""
    draft = Datatype(name)
    for place, summand in enumerate(sorts):
        draft.declare(f"inject{place}", (f"project{place}", summand))
    sort = draft.create()
    return sort, [(variant.constructor, variant.accessors[0]) for variant in sort._variants]
