"""Exact reasoning about polynomial constraints over the real numbers."""

from ._replies import CycladError
from ._solver import Model, Optimum, Proof, Result, Solver, eliminate, maximize, minimize, sat, unknown, unsat
from ._terms import (
    Abs,
    And,
    Bool,
    Bools,
    Distinct,
    Exists,
    ForAll,
    If,
    Implies,
    Not,
    Or,
    Real,
    Reals,
    RealVal,
    Sum,
    Term,
    Xor,
)
from ._values import Value

__all__ = [
    "Abs", "And", "Bool", "Bools", "CycladError", "Distinct", "Exists", "ForAll", "If", "Implies", "Model", "Not",
    "Optimum", "Or", "Proof", "Real", "RealVal", "Reals", "Result", "Solver", "Sum", "Term", "Value", "Xor",
    "eliminate", "maximize", "minimize", "sat", "unknown", "unsat",
]  # fmt: skip
