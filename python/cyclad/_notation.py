"""Terms as mathematics: in the notation of `cyclad -e`, and in LaTeX."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ._replies import interpret
from ._values import Value

# A term that shares its parts can be exponentially long when written out.
LONGEST = 4000

# How tightly a text binds, weakest first.
QUANTIFIER, EQUIVALENCE, IMPLICATION, DISJUNCTION, CONJUNCTION, NEGATION, COMPARISON, SUM, PRODUCT, POWER, ATOM = range(
    11
)

# The strength, the plain spelling and that in LaTeX.
_INFIX = {
    "xor": (EQUIVALENCE, "xor", r"\oplus"),
    "=>": (IMPLICATION, "implies", r"\Rightarrow"),
    "or": (DISJUNCTION, "or", r"\lor"),
    "and": (CONJUNCTION, "and", r"\land"),
    "=": (COMPARISON, "=", "="),
    "distinct": (COMPARISON, "!=", r"\neq"),
    "<": (COMPARISON, "<", "<"),
    "<=": (COMPARISON, "<=", r"\leq"),
    ">": (COMPARISON, ">", ">"),
    ">=": (COMPARISON, ">=", r"\geq"),
}


@dataclass(frozen=True)
class _Piece:
    text: str
    strength: int = ATOM
    # Whether a minus sign stands before the text. A sum takes it for its own.
    is_negative: bool = False
    # For an equation, its two sides.
    sides: tuple[_Piece, ...] = ()


class _Writer:
    def __init__(self, is_latex: bool) -> None:
        self.is_latex = is_latex

    def write(self, sexpr: str) -> str:
        return self.within(interpret(sexpr, self.leaf, self.abridged), QUANTIFIER)

    def within(self, piece: _Piece, strength: int) -> str:
        """With parentheses, unless it binds at least so tightly."""
        text = "-" * piece.is_negative + piece.text
        if min(piece.strength, SUM if piece.is_negative else ATOM) >= strength:
            return text
        return rf"\left({text}\right)" if self.is_latex else f"({text})"

    def leaf(self, word: Any) -> _Piece:
        if not isinstance(word, str):
            digits = Value(word).as_decimal(10)
            return _Piece(digits.lstrip("-").replace("?", r"\ldots" if self.is_latex else "?"), ATOM, digits[0] == "-")
        if word[0].isdigit():
            return _Piece(word.removesuffix(".0"))
        if word == "real.pi":
            return _Piece(r"\pi" if self.is_latex else "pi()")
        return _Piece(_latex_name(word.strip("|")) if self.is_latex else word)

    def abridged(self, head: str, operands: list[_Piece]) -> _Piece:
        piece = self.apply(head, operands)
        if len(piece.text) <= LONGEST:
            return piece
        return _Piece(
            r"\ldots" if self.is_latex else f"{piece.text[: LONGEST - 3]}...", piece.strength, piece.is_negative
        )

    def apply(self, head: str, operands: list[_Piece]) -> _Piece:
        match head, operands:
            case (("and" | "or" | "+" | "*" | "to_real"), [only]):
                return only
            case "-", [only]:
                return self.negative(only)
            case "+", _:
                return self.sum(operands)
            case "-", [first, *others]:
                return self.sum([first, *map(self.negative, others)])
            case "*", _:
                return self.product(operands)
            case "/", [above, below]:
                return self.quotient(above, below)
            case "^", [base, exponent]:
                return self.power(base, exponent)
            case "not", [formula] if len(formula.sides) == 2:
                return self.apply("distinct", list(formula.sides))
            case "not", [formula]:
                return _Piece((r"\lnot " if self.is_latex else "not ") + self.within(formula, ATOM), NEGATION)
            case (("exists" | "forall"), [*variables, body]):
                names = ", ".join(variable.text for variable in variables)
                return _Piece(
                    rf"\{head} {names}.\; {body.text}" if self.is_latex else f"{head} {names}. {body.text}", QUANTIFIER
                )
            case _ if head in _INFIX and (head != "distinct" or len(operands) == 2):
                strength, plain, latex = _INFIX[head]
                weakest = strength if head in ("and", "or") else strength + 1
                parts = (self.within(operand, weakest) for operand in operands)
                sides = tuple(operands) if head == "=" else ()
                return _Piece(f" {latex if self.is_latex else plain} ".join(parts), strength, sides=sides)
        arguments = _Piece(", ".join(self.within(operand, QUANTIFIER) for operand in operands), QUANTIFIER)
        return _Piece(self.leaf(head).text + self.within(arguments, ATOM))

    def negative(self, piece: _Piece) -> _Piece:
        if piece.strength < PRODUCT:
            return _Piece(self.within(piece, ATOM), ATOM, True)
        return _Piece(piece.text, piece.strength, not piece.is_negative)

    def sum(self, summands: list[_Piece]) -> _Piece:
        first, *others = summands
        parts = [self.within(first, SUM)]
        for summand in others:
            is_subtracted = summand.is_negative or summand.text[0] == "-"
            parts.append(f" - {summand.text.removeprefix('-')}" if is_subtracted else f" + {summand.text}")
        return _Piece("".join(parts), SUM)

    def product(self, factors: list[_Piece]) -> _Piece:
        sizes = [_Piece(factor.text, factor.strength) for factor in factors if factor.text != "1"] or [_Piece("1")]
        powers = [self.power(size, _Piece(str(len(list(group))))) for size, group in groupby(sizes)]
        parts = [self.within(power, PRODUCT) for power in powers]
        text = parts[0] + "".join(self.times(part) + part for part in parts[1:])
        return _Piece(text, PRODUCT, sum(factor.is_negative for factor in factors) % 2 == 1)

    def times(self, factor: str) -> str:
        """The sign before a factor."""
        if not self.is_latex:
            return "*"
        return r" \cdot " if re.match(r"\d|\\frac", factor) else r" \, "

    def quotient(self, above: _Piece, below: _Piece) -> _Piece:
        if self.is_latex:
            return _Piece(rf"\frac{{{above.text}}}{{{self.within(below, SUM)}}}", PRODUCT, above.is_negative)
        size = _Piece(above.text, above.strength)
        return _Piece(f"{self.within(size, PRODUCT)}/{self.within(below, POWER)}", PRODUCT, above.is_negative)

    def power(self, base: _Piece, exponent: _Piece) -> _Piece:
        raised = self.within(exponent, SUM)
        if raised == "1":
            return base
        if raised in ("1/2", r"\frac{1}{2}"):
            radicand = self.within(base, SUM)
            return _Piece(rf"\sqrt{{{radicand}}}" if self.is_latex else f"sqrt({radicand})")
        raised = f"{{{raised}}}" if self.is_latex else self.within(exponent, ATOM)
        return _Piece(f"{self.within(base, ATOM)}^{raised}", POWER)


def _latex_name(name: str) -> str:
    if indexed := re.fullmatch(r"([A-Za-z])(?:_*(\d+))?", name):
        letter, index = indexed.groups()
        return f"{letter}_{{{index}}}" if index else name
    escaped = re.sub(r"[_#$%&{} ]", r"\\\g<0>", name).replace("^", r"\hat{}")
    return rf"\mathrm{{{escaped}}}"


def plain_text(sexpr: str) -> str:
    return _Writer(is_latex=False).write(sexpr)


def latex_text(sexpr: str) -> str:
    return f"${_Writer(is_latex=True).write(sexpr)}$"
