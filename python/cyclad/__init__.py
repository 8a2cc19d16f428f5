"""Exact reasoning about polynomial constraints over the real numbers."""

from ._replies import CycladError
from ._solver import Model, Optimum, Proof, Result, Solver, eliminate, maximize, minimize, sat, unknown, unsat
from ._terms import (
    Abs,
    And,
    Bool,
    Bools,
    BoolSort,
    Distinct,
    Exists,
    ForAll,
    Function,
    If,
    Implies,
    Int,
    Ints,
    IntSort,
    IntVal,
    IsInt,
    Not,
    Or,
    Real,
    Reals,
    RealSort,
    RealVal,
    Sort,
    Sqrt,
    Sum,
    Term,
    ToInt,
    ToReal,
    Xor,
)
from ._values import Value

__all__ = [
    "Abs", "And", "Bool", "BoolSort", "Bools", "CycladError", "Distinct", "Exists", "ForAll", "Function", "If",
    "Implies", "Int", "IntSort", "IntVal", "Ints", "IsInt", "Model", "Not", "Optimum", "Or", "Proof", "Real",
    "RealSort", "RealVal", "Reals", "Result", "Solver", "Sort", "Sqrt", "Sum", "Term", "ToInt", "ToReal", "Value",
    "Xor", "eliminate", "maximize", "minimize", "sat", "unknown", "unsat",
]  # fmt: skip
