"""What stands at the head of a term, and z3py's numbers for each kind."""

from __future__ import annotations

from dataclasses import dataclass

from ._sorts import SortRef

Z3_OP_TRUE, Z3_OP_FALSE, Z3_OP_EQ, Z3_OP_DISTINCT, Z3_OP_ITE, Z3_OP_AND, Z3_OP_OR = range(256, 263)
Z3_OP_XOR, Z3_OP_NOT, Z3_OP_IMPLIES = range(264, 267)
Z3_OP_ANUM, Z3_OP_AGNUM, Z3_OP_LE, Z3_OP_GE, Z3_OP_LT, Z3_OP_GT, Z3_OP_ADD, Z3_OP_SUB = range(512, 520)
Z3_OP_UMINUS, Z3_OP_MUL, Z3_OP_DIV, Z3_OP_IDIV = range(520, 524)
Z3_OP_MOD, Z3_OP_TO_REAL, Z3_OP_TO_INT, Z3_OP_IS_INT, Z3_OP_POWER = range(525, 530)
Z3_OP_STORE, Z3_OP_SELECT, Z3_OP_CONST_ARRAY = range(768, 771)
Z3_OP_DT_CONSTRUCTOR, Z3_OP_DT_RECOGNISER, Z3_OP_DT_IS, Z3_OP_DT_ACCESSOR = range(2048, 2052)
Z3_OP_INTERNAL, Z3_OP_UNINTERPRETED = 49165, 49167

__all__ = [name for name in dir() if name.startswith("Z3_OP_")]


@dataclass(frozen=True, eq=False)
class Operator:
    """`spelling` is SMT-LIB's, and `shown` z3py's. An infix operator has a `strength`."""

    kind: int
    spelling: str
    shown: str
    strength: int = 0


COMPARISON, SUM, PRODUCT, SIGN, EXPONENT = range(1, 6)

TRUE = Operator(Z3_OP_TRUE, "true", "True")
FALSE = Operator(Z3_OP_FALSE, "false", "False")
EQ = Operator(Z3_OP_EQ, "=", "==", COMPARISON)
DISTINCT = Operator(Z3_OP_DISTINCT, "distinct", "Distinct")
ITE = Operator(Z3_OP_ITE, "ite", "If")
AND = Operator(Z3_OP_AND, "and", "And")
OR = Operator(Z3_OP_OR, "or", "Or")
XOR = Operator(Z3_OP_XOR, "xor", "Xor")
NOT = Operator(Z3_OP_NOT, "not", "Not")
IMPLIES = Operator(Z3_OP_IMPLIES, "=>", "Implies")
LE = Operator(Z3_OP_LE, "<=", "<=", COMPARISON)
GE = Operator(Z3_OP_GE, ">=", ">=", COMPARISON)
LT = Operator(Z3_OP_LT, "<", "<", COMPARISON)
GT = Operator(Z3_OP_GT, ">", ">", COMPARISON)
ADD = Operator(Z3_OP_ADD, "+", "+", SUM)
SUB = Operator(Z3_OP_SUB, "-", "-", SUM)
NEG = Operator(Z3_OP_UMINUS, "-", "-", SIGN)
MUL = Operator(Z3_OP_MUL, "*", "*", PRODUCT)
DIV = Operator(Z3_OP_DIV, "/", "/", PRODUCT)
IDIV = Operator(Z3_OP_IDIV, "div", "/", PRODUCT)
MOD = Operator(Z3_OP_MOD, "mod", "%", PRODUCT)
POWER = Operator(Z3_OP_POWER, "^", "**", EXPONENT)
TO_REAL = Operator(Z3_OP_TO_REAL, "to_real", "ToReal")
TO_INT = Operator(Z3_OP_TO_INT, "to_int", "ToInt")
IS_INT = Operator(Z3_OP_IS_INT, "is_int", "IsInt")
STORE = Operator(Z3_OP_STORE, "store", "Store")
SELECT = Operator(Z3_OP_SELECT, "select", "Select")
CONST_ARRAY = Operator(Z3_OP_CONST_ARRAY, "const", "K")


@dataclass(frozen=True)
class Bound:
    """A variable, by the number of bound ones between it and its quantifier's place for it (de Bruijn)."""

    index: int


@dataclass(frozen=True)
class Binder:
    """A quantifier. Its last variable has the index 0."""

    is_forall: bool
    names: tuple[str, ...]
    sorts: tuple[SortRef, ...]
