"""`simplify`: rewriting from the leaves up. Each step keeps the value in every model.

So a division by zero, an even root of a negative number and a field of another constructor stay as they are.
"""

from __future__ import annotations

import contextlib
import math
import operator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

from .._replies import CycladError
from .._values import Value
from . import _operators as op
from ._datatypes import variant_of
from ._expressions import FALSE, TRUE, ExprRef, FuncDeclRef, expression, node, number, rebuilt
from ._polynomials import HIGHEST_DEGREE, ONE, Polynomial, added, multiplied, polynomial_of, scaled, term_of
from ._settings import settings_of
from ._sorts import BOOL, INT, ArithSortRef, ArraySortRef, SortRef

__all__ = ["simplify"]

_RELATIONS = {op.EQ: operator.eq, op.LE: operator.le, op.GE: operator.ge}


def truth(holds: object) -> Any:
    return TRUE if holds else FALSE


def _is_number(term: ExprRef) -> bool:
    return isinstance(term._head, Fraction | Value)


def _has_kind(term: ExprRef, kind: int) -> bool:
    return isinstance(term._head, FuncDeclRef) and term._head.kind() == kind


def _value(term: Any) -> Value:
    return term._value()  # type: ignore[no-any-return]


def negation(formula: ExprRef) -> Any:
    if formula is TRUE or formula is FALSE:
        return truth(formula is FALSE)
    return formula.arg(0) if formula._head is op.NOT else node(op.NOT, BOOL, formula)


def junction(head: op.Operator, operands: list[ExprRef]) -> Any:
    unit = truth(head is op.AND)
    flat = (part for operand in operands for part in (operand._arguments if operand._head is head else [operand]))
    parts = {id(part): part for part in flat if part is not unit}
    if any(part is negation(unit) or (part._head is op.NOT and id(part.arg(0)) in parts) for part in parts.values()):
        return negation(unit)
    return node(head, BOOL, *parts.values()) if len(parts) > 1 else next(iter(parts.values()), unit)


def _case(condition: ExprRef, then: ExprRef, otherwise: ExprRef) -> Any:
    if condition._head is op.NOT:
        return _case(condition.arg(0), otherwise, then)
    if condition is TRUE or then is otherwise:
        return then
    if condition is FALSE:
        return otherwise
    if then is TRUE or then is FALSE:
        return (
            junction(op.OR, [condition, otherwise])
            if then is TRUE
            else junction(op.AND, [negation(condition), otherwise])
        )
    return node(op.ITE, then._sort, condition, then, otherwise)


@dataclass
class Simplifier:
    """The fields are z3py's options of those names."""

    som: bool = False
    mul_to_power: bool = False
    arith_lhs: bool = False
    blast_distinct: bool = False

    def step(self, term: ExprRef, arguments: list[Any]) -> Any:
        """The term's head on arguments that are simplified."""
        result = self._logic(term._head, arguments)
        if result is None and arguments and isinstance(arguments[0]._sort, ArithSortRef):
            result = self._arithmetic(term._head, term._sort, arguments)
        if result is None and arguments:
            result = self._access(term._head, arguments)
        return node(term._head, term._sort, *arguments) if result is None else result

    def _logic(self, head: Any, arguments: list[Any]) -> Any:
        match head:
            case op.AND | op.OR:
                return junction(head, arguments)
            case op.NOT:
                return negation(*arguments)
            case op.IMPLIES:
                return junction(op.OR, [arguments[1], negation(arguments[0])])
            case op.ITE:
                return _case(*arguments)
            case op.EQ:
                return self._equation(*arguments)
            case op.XOR | op.DISTINCT:
                pairs = junction(op.AND, [negation(self._equation(*pair)) for pair in combinations(arguments, 2)])
                return pairs if len(arguments) == 2 or self.blast_distinct or not pairs._arguments else None
            case op.Binder() if arguments[0] is TRUE or arguments[0] is FALSE:
                return arguments[0]
        return None

    def _equation(self, left: Any, right: Any) -> Any:
        if left is right:
            return TRUE
        if isinstance(left._sort, ArithSortRef):
            return self._comparison(op.EQ, left, right)
        for one, other in ((left, right), (right, left)):
            if one is TRUE or one is FALSE:
                return other if one is TRUE else negation(other)
        if all(_has_kind(side, op.Z3_OP_DT_CONSTRUCTOR) for side in (left, right)):
            fields = map(self._equation, left._arguments, right._arguments)
            return junction(op.AND, list(fields)) if left._head is right._head else FALSE
        if isinstance(left._sort, ArraySortRef) and (result := self._equation_of_tables(left, right)) is not None:
            return result
        return node(op.EQ, BOOL, left, right)

    def _equation_of_tables(self, *arrays: Any) -> Any:
        """Of finitely many stores into constant arrays. Among numbers there is always an index that none has."""
        if arrays[0].domain() is BOOL:
            return self._equation_of_pairs(*arrays)
        indices, defaults = [], []
        for array in arrays:
            while array._head is op.STORE:
                indices.append(array.arg(1))
                array = array.arg(0)
            if array._head is not op.CONST_ARRAY or not isinstance(array.domain(), ArithSortRef):
                return None
            defaults.append(array.arg(0))
        pairs = [defaults, *([self._select(array, index) for array in arrays] for index in indices)]
        return junction(op.AND, [self._equation(*pair) for pair in pairs])

    def _equation_of_pairs(self, *arrays: Any) -> Any:
        """Of arrays over the Booleans, if both of their elements decide it."""
        equations = [self._equation(*(self._select(array, index) for array in arrays)) for index in (TRUE, FALSE)]
        result = junction(op.AND, equations)
        return result if result is TRUE or result is FALSE else None

    def _select(self, array: Any, index: ExprRef) -> Any:
        while array._head is op.STORE and (is_hit := self._equation(array.arg(1), index).py_value()) is not None:
            if is_hit:
                return array.arg(2)
            array = array.arg(0)
        return array.arg(0) if array._head is op.CONST_ARRAY else array[index]

    def _access(self, head: Any, arguments: list[Any]) -> Any:
        if head is op.SELECT:
            return self._select(*arguments)
        if not isinstance(head, FuncDeclRef) or not _has_kind(arguments[0], op.Z3_OP_DT_CONSTRUCTOR):
            return None
        variant = variant_of(arguments[0]._head)
        if head.kind() == op.Z3_OP_DT_IS:
            return truth(head is variant.recognizer)
        return arguments[0].arg(variant.accessors.index(head)) if head in variant.accessors else None

    def _term(self, polynomial: Polynomial, sort: SortRef) -> Any:
        return term_of(polynomial, sort, has_powers=self.mul_to_power)

    def _arithmetic(self, head: Any, sort: SortRef, arguments: list[Any]) -> Any:
        first, *others = arguments
        if head in (op.LE, op.GE):
            return self._comparison(head, *arguments)
        if head in (op.LT, op.GT):
            return negation(self._comparison(op.GE if head is op.LT else op.LE, *arguments))
        if all(map(_is_number, arguments)) and (result := _computed(head, sort, arguments)) is not None:
            return result
        constant: Any = others[0]._head if others and isinstance(others[0]._head, Fraction) else None
        match head:
            case op.POWER if first._sort is not sort:
                return None
            case op.ADD:
                return self._term(added(map(polynomial_of, arguments)), sort)
            case op.SUB:
                return self._term(
                    added([polynomial_of(first), *(scaled(polynomial_of(each), -1) for each in others)]), sort
                )
            case op.NEG:
                return self._term(scaled(polynomial_of(first), -1), sort)
            case op.MUL:
                return self._term(multiplied(arguments, expands=self.som), sort)
            case op.DIV if constant:
                return self._term(scaled(polynomial_of(first), 1 / constant), sort)
            case op.POWER if constant in range(HIGHEST_DEGREE + 1 if self.som or sort is INT else 2):
                return self._term(multiplied([first] * int(constant), expands=self.som), sort)
        return None

    def _comparison(self, relation: op.Operator, left: Any, right: Any) -> Any:
        """With the constant on the right, and with no part on both sides."""
        if _is_number(left) and _is_number(right):
            return truth(_RELATIONS[relation](_value(left), _value(right)))
        sort, on_left = left._sort, polynomial_of(left)
        difference = added([on_left, scaled(polynomial_of(right), -1)])
        constant = -difference.pop(ONE, Fraction(0))
        if not difference:
            return truth(_RELATIONS[relation](0, constant))
        kept = {part: factor for part, factor in difference.items() if self.arith_lhs or part in on_left}
        if not kept:
            relation = {op.LE: op.GE, op.GE: op.LE}.get(relation, relation)
            kept = difference = scaled(difference, -1)
            constant = -constant
        moved = {part: -factor for part, factor in difference.items() if part not in kept}
        if not moved and len(kept) == 1:
            return self._bound(relation, kept, constant, sort)
        return node(relation, BOOL, self._term(kept, sort), self._term(added([{ONE: constant}, moved]), sort))

    def _bound(self, relation: op.Operator, monomial: Polynomial, constant: Fraction, sort: SortRef) -> Any:
        [(part, factor)] = monomial.items()
        bound = constant / factor
        if factor < 0:
            relation = {op.LE: op.GE, op.GE: op.LE}.get(relation, relation)
        if sort is INT and bound.denominator != 1:
            if relation is op.EQ:
                return FALSE
            bound = Fraction(math.floor(bound) if relation is op.LE else math.ceil(bound))
        return node(relation, BOOL, self._term({part: Fraction(1)}, sort), number(bound, sort))


def _computed(head: Any, sort: SortRef, arguments: list[Any]) -> Any:
    """The value of an operator on numbers, if it has one that is algebraic."""
    first, *others = map(_value, arguments)
    with contextlib.suppress(ZeroDivisionError, ValueError):
        match head:
            case op.ADD:
                return number(sum(others, first), sort)
            case op.SUB:
                return number(first - sum(others), sort)
            case op.NEG:
                return number(-first, sort)
            case op.MUL:
                return number(math.prod(others, start=first), sort)
            case op.DIV:
                return number(first / others[0], sort)
            case op.POWER if others[0].is_rational() and abs(others[0]) <= HIGHEST_DEGREE**2:
                return number(first ** others[0], sort)
            case op.IDIV | op.MOD:
                dividend, divisor = first.as_long(), others[0].as_long()
                remainder = dividend % abs(divisor)
                return number(remainder if head is op.MOD else (dividend - remainder) // divisor, sort)
            case op.TO_REAL:
                return number(first, sort)
            case op.TO_INT:
                # An enclosure may have an integer inside it.
                with contextlib.suppress(CycladError):
                    return number(math.floor(first), sort)
            case op.IS_INT:
                return truth(first.is_rational() and first.as_fraction().denominator == 1)
    return None


def simplify(a: Any, *arguments: Any, **keywords: Any) -> Any:
    """It takes z3py's options `som`, `mul_to_power`, `arith_lhs` and `blast_distinct`, and passes over the others."""
    options = {name.lstrip(":").replace("-", "_"): value for name, value in settings_of(arguments, keywords).items()}
    simplifier = Simplifier(**{name: options[name] for name in Simplifier.__annotations__ if name in options})
    return rebuilt(expression(a), simplifier.step)
