"""Exact reasoning about polynomial constraints over the real numbers."""

from ._analytic import Acos, Asin, Atan, Atan2, Cos, Cosh, Exp, Log, Pi, Sin, Sinh, Tan, Tanh
from ._decompositions import Boundary, Bounds, Cell, Component, Decomposition, Plot, cad, solutions, triangularize
from ._enclosures import Enclosure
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
    "Abs", "Acos", "And", "Asin", "Atan", "Atan2", "Bool", "BoolSort", "Bools", "Boundary", "Bounds", "Cell",
    "Component", "Cos", "Cosh", "CycladError", "Decomposition", "Distinct", "Enclosure", "Exists", "Exp", "ForAll",
    "Function", "If", "Implies", "Int", "IntSort", "IntVal", "Ints", "IsInt", "Log", "Model", "Not", "Optimum", "Or",
    "Pi", "Plot", "Proof", "Real", "RealSort", "RealVal", "Reals", "Result", "Sin", "Sinh", "Solver", "Sort", "Sqrt",
    "Sum", "Tan", "Tanh", "Term", "ToInt", "ToReal", "Value", "Xor", "cad", "eliminate", "maximize", "minimize",
    "sat", "solutions", "triangularize", "unknown", "unsat",
]  # fmt: skip
