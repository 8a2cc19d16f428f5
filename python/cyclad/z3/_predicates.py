"""Questions about the form of a term. Each is false of what is no term."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _expressions as terms
from . import _operators as op
from ._expressions import ExprRef
from ._sorts import INT, REAL, ArithSortRef, ArraySortRef, AstRef, SortRef


def _instance_of(kind: type) -> Callable[[object], bool]:
    return lambda a: isinstance(a, kind)


def _headed_by(head: op.Operator) -> Callable[[object], bool]:
    return lambda a: isinstance(a, ExprRef) and a._head is head


is_ast, is_sort, is_expr = _instance_of(AstRef), _instance_of(SortRef), _instance_of(ExprRef)
is_arith_sort, is_array_sort = _instance_of(ArithSortRef), _instance_of(ArraySortRef)
is_func_decl, is_quantifier = _instance_of(terms.FuncDeclRef), _instance_of(terms.QuantifierRef)
is_bool, is_arith, is_array = _instance_of(terms.BoolRef), _instance_of(terms.ArithRef), _instance_of(terms.ArrayRef)
is_int_value, is_rational_value = _instance_of(terms.IntNumRef), _instance_of(terms.RatNumRef)
is_algebraic_value = _instance_of(terms.AlgebraicNumRef)

is_true, is_false, is_not, is_implies = map(_headed_by, (op.TRUE, op.FALSE, op.NOT, op.IMPLIES))
is_and, is_or, is_eq, is_distinct = map(_headed_by, (op.AND, op.OR, op.EQ, op.DISTINCT))
is_le, is_lt, is_ge, is_gt = map(_headed_by, (op.LE, op.LT, op.GE, op.GT))
is_add, is_sub, is_mul, is_div, is_idiv, is_mod = map(_headed_by, (op.ADD, op.SUB, op.MUL, op.DIV, op.IDIV, op.MOD))
is_to_real, is_to_int, is_is_int = map(_headed_by, (op.TO_REAL, op.TO_INT, op.IS_INT))
is_select, is_store, is_K, is_const_array = map(_headed_by, (op.SELECT, op.STORE, op.CONST_ARRAY, op.CONST_ARRAY))


def _never(a: object) -> bool:
    return False


# A program that walks terms asks these too, of theories that Cyclad lacks.
is_bv = is_bv_value = is_bv_sort = is_fp = is_fp_value = is_string = is_string_value = is_seq = is_re = _never
is_finite_domain = is_finite_domain_value = is_as_array = is_map = is_pattern = _never


def is_int(a: object) -> bool:
    return isinstance(a, ExprRef) and a._sort is INT


def is_real(a: object) -> bool:
    return isinstance(a, ExprRef) and a._sort is REAL


def is_var(a: object) -> bool:
    return isinstance(a, ExprRef) and isinstance(a._head, op.Bound)


def is_app(a: object) -> bool:
    return is_expr(a) and not is_var(a) and not is_quantifier(a)


def is_const(a: Any) -> bool:
    return is_app(a) and a.num_args() == 0


def is_app_of(a: Any, k: int) -> bool:
    return is_app(a) and a.decl().kind() == k


def get_var_index(a: ExprRef) -> int:
    return int(a._head.index)


def eq(a: AstRef, b: AstRef) -> bool:
    return a is b


__all__ = [name for name in dir() if name.startswith("is_") or name in ("eq", "get_var_index")]
