"""Terms from SymPy's expressions, and back. Only a caller that has SymPy gets here."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy

from . import _analytic, _terms
from ._replies import CycladError, interpret
from ._terms import And, If, Term
from ._values import Value, integer_text

_ANALYTIC = {
    "exp": sympy.exp, "log": sympy.log, "sin": sympy.sin, "cos": sympy.cos, "tan": sympy.tan, "arcsin": sympy.asin,
    "arccos": sympy.acos, "arctan": sympy.atan, "arctan2": sympy.atan2, "sinh": sympy.sinh, "cosh": sympy.cosh,
    "tanh": sympy.tanh,
}  # fmt: skip


def _folded(binary: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *operands: functools.reduce(binary, operands)


_FROM_SYMPY: dict[Any, Callable[..., Any]] = {
    sympy.Add: _terms.Sum,
    sympy.Mul: _folded(operator.mul),
    sympy.Abs: abs,
    sympy.floor: _terms.ToInt,
    sympy.Min: _folded(lambda a, b: If(a <= b, a, b)),
    sympy.Max: _folded(lambda a, b: If(a >= b, a, b)),
    sympy.Eq: operator.eq,
    sympy.Ne: operator.ne,
    sympy.Lt: operator.lt,
    sympy.Le: operator.le,
    sympy.Gt: operator.gt,
    sympy.Ge: operator.ge,
    sympy.And: And,
    sympy.Or: _terms.Or,
    sympy.Not: _terms.Not,
    sympy.Xor: _folded(_terms.Xor),
    sympy.Implies: _terms.Implies,
    sympy.Equivalent: lambda first, *others: And(first == other for other in others),
    sympy.ITE: If,
    **{function: functools.partial(_analytic._apply, name) for name, function in _ANALYTIC.items()},
}

_TO_SYMPY: dict[str, Callable[..., Any]] = {
    "+": sympy.Add,
    "-": lambda first, *others: first - sympy.Add(*others) if others else -first,
    "*": sympy.Mul,
    "/": operator.truediv,
    "=": sympy.Eq,
    "distinct": lambda *terms: sympy.And(*(sympy.Ne(a, b) for place, a in enumerate(terms) for b in terms[:place])),
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "xor": sympy.Xor,
    "=>": sympy.Implies,
    "ite": lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True)),
    "to_real": lambda number: number,
    "to_int": sympy.floor,
    "is_int": lambda number: sympy.Eq(sympy.floor(number), number),
    "mod": lambda dividend, divisor: sympy.Mod(dividend, abs(divisor)),
    "div": lambda dividend, divisor: sympy.sign(divisor) * sympy.floor(dividend / abs(divisor)),
    **_ANALYTIC,
}


def from_sympy(expression: Any, sort: str | None = None) -> Term:
    """`sort` says whether a bare symbol is a Boolean."""
    if expression.is_Symbol:
        make = _terms.Bool if sort == "Bool" else _terms.Int if expression.is_integer else _terms.Real
        # Dummies that share a name are different symbols.
        return make(f"{expression.name}!{expression.dummy_index}" if expression.is_Dummy else expression.name)
    if expression.is_Integer:
        return _terms._Whole(integer_text(int(expression)), "Real")
    if expression.is_Rational:
        return _terms.RealVal(Fraction(expression.p, expression.q))
    if expression.is_Float:
        # SymPy prints a Python float with 15 digits, and it may have 17.
        is_python_float = sympy.Float(float(expression)) == expression
        return _terms.RealVal(float(expression) if is_python_float else str(expression))
    if expression in (sympy.true, sympy.false):
        return _terms.as_term(bool(expression))
    if expression in (sympy.pi, sympy.E):
        return _analytic.Pi() if expression == sympy.pi else _analytic.Exp(1)
    if expression.is_Poly:
        return from_sympy(expression.as_expr())
    if expression.is_Pow:
        base, exponent = expression.args
        return from_sympy(base) ** (int(exponent) if exponent.is_Integer else from_sympy(exponent))
    if isinstance(expression, sympy.CRootOf) and expression.is_real:
        coefficients = " ".join(integer_text(int(each)) for each in reversed(expression.poly.all_coeffs()))
        return Term(f"(root-of-with-ordering (coeffs {coefficients}) {expression.index})", "Real")
    if isinstance(expression, sympy.Piecewise) and expression.args[-1].cond == sympy.true:
        *cases, (otherwise, _) = expression.args
        term = from_sympy(otherwise)
        for then, condition in reversed(cases):
            term = If(from_sympy(condition, "Bool"), from_sympy(then), term)
        return term
    if expression.func not in _FROM_SYMPY:
        raise TypeError(f"Cyclad has no term for {expression}")
    inner = "Bool" if isinstance(expression, sympy.logic.boolalg.BooleanFunction) else None
    return _terms.as_term(_FROM_SYMPY[expression.func](*(from_sympy(operand, inner) for operand in expression.args)))


def _power(base: Any, exponent: Any) -> Any:
    """An odd root of a negative number is real here, and complex in SymPy."""
    if exponent.is_Rational and exponent.q > 1 and exponent.q % 2:
        return sympy.real_root(base, exponent.q) ** exponent.p
    return base**exponent


def to_sympy(sexpr: str, sorts: dict[str, str]) -> Any:
    def leaf(word: Any) -> Any:
        if not isinstance(word, str) or word[0].isdigit():
            return Value(word).as_sympy()
        if word not in sorts and word in ("true", "false", "real.pi"):
            return {"true": sympy.true, "false": sympy.false, "real.pi": sympy.pi}[word]
        return sympy.Symbol(word.strip("|"), **({"integer": True} if sorts.get(word) == "Int" else {}))

    def apply(head: str, operands: list[Any]) -> Any:
        if head in sorts and _terms.is_signature(sorts[head]):
            return sympy.Function(head.strip("|"))(*operands)
        if head == "^":
            return _power(*operands)
        if head not in _TO_SYMPY:
            raise CycladError(f"SymPy has no {head}; eliminate the quantifiers first")
        return _TO_SYMPY[head](*operands)

    return interpret(sexpr, leaf, apply)
