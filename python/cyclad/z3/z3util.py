"""What programs take from z3py's module of this name."""

from typing import Any

from . import _operators as op
from ._expressions import ExprRef, FuncDeclRef, subterms

__all__ = ["get_vars", "is_expr_var"]


def is_expr_var(v: object) -> bool:
    if not isinstance(v, ExprRef) or not isinstance(v._head, FuncDeclRef):
        return False
    return v._head.arity() == 0 and v._head.kind() == op.Z3_OP_UNINTERPRETED


def get_vars(f: ExprRef) -> list[Any]:
    """The declared constants of a term, each once, from left to right."""
    return list(filter(is_expr_var, subterms([f])))
