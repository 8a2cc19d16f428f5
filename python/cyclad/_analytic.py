"""The functions of analysis. Outside its domain each is some function of its arguments."""

from __future__ import annotations

from ._terms import Operand, Term, as_term


def _apply(name: str, *arguments: Operand) -> Term:
    return Term(name, "Real", tuple(as_term(argument, "Real") for argument in arguments))


def Pi() -> Term:
    return _apply("real.pi")


def Exp(x: Operand) -> Term:
    return _apply("exp", x)


def Log(x: Operand) -> Term:
    return _apply("log", x)


def Sin(x: Operand) -> Term:
    return _apply("sin", x)


def Cos(x: Operand) -> Term:
    return _apply("cos", x)


def Tan(x: Operand) -> Term:
    return _apply("tan", x)


def Asin(x: Operand) -> Term:
    return _apply("arcsin", x)


def Acos(x: Operand) -> Term:
    return _apply("arccos", x)


def Atan(x: Operand) -> Term:
    return _apply("arctan", x)


def Sinh(x: Operand) -> Term:
    return _apply("sinh", x)


def Cosh(x: Operand) -> Term:
    return _apply("cosh", x)


def Tanh(x: Operand) -> Term:
    return _apply("tanh", x)


def Atan2(y: Operand, x: Operand) -> Term:
    """The angle of the point `(x, y)`, above `-pi` and at most `pi`."""
    return _apply("arctan2", y, x)
