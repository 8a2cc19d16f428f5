"""Terms as z3py prints them: as Python that would build them, broken into lines where it is wide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from .._recursion import Recursion, result_of
from . import _operators as op
from ._expressions import AlgebraicNumRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef
from ._settings import printing

__all__ = ["AstVector", "pp", "print_matrix"]

# A term that shares its parts can be exponentially long when written out. Past so many, parts show as dots.
MOST_PARTS = 10_000
MOST_INDENT = 40


@dataclass
class Group:
    """On one line if it fits. Otherwise a line ends after each `joint`, and the parts stand below each other."""

    opening: str
    parts: Sequence[Group] = ()
    joint: str = ", "
    closing: str = ""
    width: int = field(init=False)

    def __post_init__(self) -> None:
        joints = len(self.joint) * max(len(self.parts) - 1, 0)
        self.width = len(self.opening) + sum(part.width for part in self.parts) + joints + len(self.closing)

    def __str__(self) -> str:
        pieces: list[str] = []
        result_of(self._write(pieces, 0))
        return "".join(pieces)

    def _write(self, pieces: list[str], column: int) -> Recursion[None]:
        fits = column + self.width <= printing["max_width"]
        inner = min(column + len(self.opening), MOST_INDENT)
        pieces.append(self.opening)
        for place, part in enumerate(self.parts):
            if place:
                pieces.append(self.joint if fits else f"{self.joint.rstrip()}\n{' ' * inner}")
            yield part._write(pieces, inner)
        pieces.append(self.closing)


def listed(parts: Sequence[Group]) -> Group:
    return Group("[", parts, closing="]")


def _operator_of(term: ExprRef) -> op.Operator | None:
    """If it is written before or between its operands."""
    head = term._head
    if head is op.DISTINCT and term.num_args() == 2:
        return op.Operator(head.kind, head.spelling, "!=", op.COMPARISON)
    return head if isinstance(head, op.Operator) and head.strength else None


def _needs_parentheses(outer: op.Operator, operand: ExprRef, place: int) -> bool:
    inner = _operator_of(operand)
    if inner is None:
        # A numeral may be written with a sign or a stroke, which bind as operators do.
        is_fraction = isinstance(operand, RatNumRef) and not operand.is_int_value()
        if outer is not op.POWER:
            return is_fraction and outer is op.DIV and place > 0
        is_negative = isinstance(operand, IntNumRef | RatNumRef | AlgebraicNumRef) and operand._value() < 0
        return is_fraction or (is_negative and place == 0)
    if inner.strength != outer.strength:
        return inner.strength < outer.strength
    if outer is op.SUB:
        return place > 0
    return not (outer is op.ADD or (inner is outer and outer in (op.MUL, op.NEG)))


class _Printer:
    def __init__(self) -> None:
        self.parts_left = MOST_PARTS
        # Innermost last.
        self.bound: list[str] = []

    def group(self, term: ExprRef) -> Recursion[Group]:
        self.parts_left -= 1
        if self.parts_left < 0:
            return Group("...")
        if isinstance(term, QuantifierRef):
            return (yield from self.quantifier(term))
        if not term._arguments:
            return Group(self.leaf(term))
        parts = []
        for argument in term._arguments:
            parts.append((yield self.group(argument)))
        return _application(term, parts)

    def quantifier(self, term: QuantifierRef) -> Recursion[Group]:
        names = term._head.names
        self.bound += names
        body = yield self.group(term.body())
        del self.bound[-len(names) :]
        variables = listed([Group(name) for name in names]) if len(names) > 1 else Group(names[0])
        return Group("ForAll(" if term.is_forall() else "Exists(", [variables, body], closing=")")

    def leaf(self, term: ExprRef) -> str:
        head = term._head
        if isinstance(term, AlgebraicNumRef) or (isinstance(term, RatNumRef) and printing["rational_to_decimal"]):
            return term.as_decimal(printing["precision"])
        if isinstance(term, IntNumRef | RatNumRef):
            return term.as_string()
        if isinstance(head, op.Bound):
            return self.bound[-1 - head.index] if head.index < len(self.bound) else f"Var({head.index})"
        return head.shown if isinstance(head, op.Operator) else str(head)


def _application(term: ExprRef, parts: list[Group]) -> Group:
    head = term._head
    if operator := _operator_of(term):
        for place, operand in enumerate(term._arguments):
            if _needs_parentheses(operator, operand, place):
                parts[place] = Group("(", [parts[place]], closing=")")
        if operator is op.NEG:
            return Group("-", parts)
        return Group("", parts, f" {operator.shown} " if operator.strength <= op.SUM else operator.shown)
    if head is op.SELECT:
        return Group("", [parts[0], listed(parts[1:])], joint="")
    if head is op.CONST_ARRAY:
        parts.insert(0, Group(str(term.sort().domain())))
    if isinstance(head, FuncDeclRef) and head.kind() == op.Z3_OP_DT_IS:
        return Group("is(", [Group(head.name()), *parts], closing=")")
    return Group(f"{head.shown if isinstance(head, op.Operator) else head}(", parts, closing=")")


def term_group(term: ExprRef) -> Group:
    return result_of(_Printer().group(term))


def term_text(term: ExprRef) -> str:
    return str(term_group(term))


class AstVector(list):  # type: ignore[type-arg]
    """A list of terms."""

    def push(self, term: ExprRef) -> None:
        self.append(term)

    def sexpr(self) -> str:
        return "\n  ".join(["(ast-vector", *(term.sexpr() for term in self)]) + ")"

    def __repr__(self) -> str:
        return str(listed([term_group(term) for term in self]))


def _group_of(thing: object) -> Group:
    if isinstance(thing, list):
        return listed([_group_of(element) for element in thing])
    return term_group(thing) if isinstance(thing, ExprRef) else Group(str(thing))


def pp(a: object) -> None:
    """Prints a term, or lists of terms, broken into lines."""
    print(_group_of(a))


print_matrix = pp
