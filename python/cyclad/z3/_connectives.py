"""The functions that build formulas."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _operators as op
from ._constants import Var
from ._expressions import ExprRef, FuncDeclRef, alike, arithmetic, cast, flatten, node, number
from ._settings import Context, Z3Exception
from ._sorts import BOOL, INT
from ._substitution import replaced

__all__ = [
    "And", "AtLeast", "AtMost", "Distinct", "Exists", "ForAll", "If", "Implies", "MultiPattern", "Not", "Or", "PbEq",
    "PbGe", "PbLe", "Xor", "mk_not",
]  # fmt: skip


def formulas(operands: Iterable[Any]) -> list[Any]:
    return [cast(operand, BOOL) for operand in flatten(operands) if not isinstance(operand, Context)]


def And(*args: Any) -> Any:
    return node(op.AND, BOOL, *formulas(args))


def Or(*args: Any) -> Any:
    return node(op.OR, BOOL, *formulas(args))


def Not(a: Any, ctx: Context | None = None) -> Any:
    return node(op.NOT, BOOL, cast(a, BOOL))


def mk_not(a: Any) -> Any:
    formula = cast(a, BOOL)
    return formula.arg(0) if formula._head is op.NOT else Not(formula)


def Implies(a: Any, b: Any, ctx: Context | None = None) -> Any:
    return node(op.IMPLIES, BOOL, cast(a, BOOL), cast(b, BOOL))


def Xor(a: Any, b: Any, ctx: Context | None = None) -> Any:
    return node(op.XOR, BOOL, cast(a, BOOL), cast(b, BOOL))


def If(a: Any, b: Any, c: Any, ctx: Context | None = None) -> Any:
    then, otherwise = alike(b, c)
    return node(op.ITE, then.sort(), cast(a, BOOL), then, otherwise)


def Distinct(*args: Any) -> Any:
    terms = flatten(args)
    return node(op.DISTINCT, BOOL, *alike(*terms)) if len(terms) > 1 else cast(True, BOOL)


def _weighted(relation: op.Operator, weighted: Iterable[tuple[Any, int]], bound: int) -> Any:
    summands = [If(formula, weight, 0) for formula, weight in weighted]
    return arithmetic(relation, arithmetic(op.ADD, *summands) if summands else number(0, INT), bound)


def PbLe(args: Iterable[tuple[Any, int]], k: int) -> Any:
    return _weighted(op.LE, args, k)


def PbGe(args: Iterable[tuple[Any, int]], k: int) -> Any:
    return _weighted(op.GE, args, k)


def PbEq(args: Iterable[tuple[Any, int]], k: int, ctx: Context | None = None) -> Any:
    return _weighted(op.EQ, args, k)


def AtMost(*args: Any) -> Any:
    *counted, bound = flatten(args)
    return PbLe([(formula, 1) for formula in counted], bound)


def AtLeast(*args: Any) -> Any:
    *counted, bound = flatten(args)
    return PbGe([(formula, 1) for formula in counted], bound)


def quantified(is_forall: bool, variables: Any, body: Any, names: Iterable[str] | None = None) -> Any:
    bound = flatten([variables])
    for variable in bound:
        head = variable._head if isinstance(variable, ExprRef) else None
        if not isinstance(head, FuncDeclRef) or head.arity() or head.kind() != op.Z3_OP_UNINTERPRETED:
            raise Z3Exception(f"only constants can be quantified, not {variable}")
    if not bound:
        return cast(body, BOOL)
    indices = {id(variable): len(bound) - 1 - place for place, variable in enumerate(bound)}

    def abstracted(term: ExprRef, depth: int) -> Any:
        return Var(depth + indices[id(term)], term._sort) if id(term) in indices else None

    binder = op.Binder(
        is_forall, tuple(names or (each.decl().name() for each in bound)), tuple(each.sort() for each in bound)
    )
    return node(binder, BOOL, replaced(cast(body, BOOL), abstracted))


def ForAll(
    vs: Any, body: Any, weight: int = 1, qid: str = "", skid: str = "", patterns: Any = (), no_patterns: Any = ()
) -> Any:
    """The arguments after `body` are hints, which Cyclad does not take."""
    return quantified(True, vs, body)


def Exists(
    vs: Any, body: Any, weight: int = 1, qid: str = "", skid: str = "", patterns: Any = (), no_patterns: Any = ()
) -> Any:
    return quantified(False, vs, body)


def MultiPattern(*args: Any) -> list[Any]:
    return flatten(args)
