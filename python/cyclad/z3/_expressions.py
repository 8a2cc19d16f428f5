"""Terms and functions, with z3py's classes, operators and conversions between sorts."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from .._arrays import broadcasting, elements, is_array, plain
from .._notation import latex_text
from .._terms import Term, as_term
from .._values import Value
from . import _operators as op
from ._interner import Interner
from ._operators import Binder, Bound, Operator
from ._settings import Z3Exception
from ._sorts import BOOL, INT, REAL, Z3_DATATYPE_SORT, ArithSortRef, ArraySortRef, AstRef, SortRef

__all__ = [
    "AlgebraicNumRef", "ArithRef", "ArrayRef", "BoolRef", "DatatypeRef", "ExprRef", "FuncDeclRef", "IntNumRef",
    "QuantifierRef", "RatNumRef",
]  # fmt: skip

# A number is a `Fraction`, or if it is irrational a `Value`.
Head: TypeAlias = "Operator | FuncDeclRef | Fraction | Value | Bound | Binder"


class FuncDeclRef(AstRef):
    """A constant is a function with no arguments."""

    def __init__(self, name: str, domain: tuple[SortRef, ...], range: SortRef, kind: int) -> None:
        self._name, self._domain, self._range, self._kind = name, domain, range, kind

    def name(self) -> str:
        return self._name

    def arity(self) -> int:
        return len(self._domain)

    def domain(self, place: int) -> SortRef:
        return self._domain[place]

    def range(self) -> SortRef:
        return self._range

    def kind(self) -> int:
        return self._kind

    def params(self) -> list[Any]:
        return []

    def sexpr(self) -> str:
        return f"(declare-fun {self._name} ({' '.join(sort.sexpr() for sort in self._domain)}) {self._range.sexpr()})"

    def __call__(self, *operands: Any) -> Any:
        arguments = flatten(operands)
        if len(arguments) != len(self._domain):
            raise Z3Exception(f"{self} takes {len(self._domain)} arguments, not {len(arguments)}")
        return self._applied(tuple(map(cast, arguments, self._domain)))

    def _applied(self, arguments: tuple[ExprRef, ...]) -> Any:
        return node(self, self._range, *arguments)

    def __repr__(self) -> str:
        return self._name


class _BuiltIn(FuncDeclRef):
    """What `decl` gives for a term of a theory."""

    def __init__(self, head: Operator | Fraction | Value, domain: tuple[SortRef, ...], range: SortRef) -> None:
        if isinstance(head, Operator):
            super().__init__("if" if head is op.ITE else head.spelling, domain, range, head.kind)
        else:
            super().__init__(range.name(), domain, range, op.Z3_OP_AGNUM if isinstance(head, Value) else op.Z3_OP_ANUM)
        self._head = head

    def __call__(self, *operands: Any) -> Any:
        arguments = flatten(operands)
        if self._head in (op.AND, op.OR):
            return self._applied(tuple(cast(argument, BOOL) for argument in arguments))
        if self._head in (op.ADD, op.MUL, op.DISTINCT) and arguments:
            return self._applied(tuple(cast(argument, self._domain[0]) for argument in arguments))
        return super().__call__(arguments)

    def _applied(self, arguments: tuple[ExprRef, ...]) -> Any:
        return node(self._head, self._range, *arguments)

    def __repr__(self) -> str:
        return self._head.shown if isinstance(self._head, Operator) else self._name


_built_in = functools.cache(_BuiltIn)
_ages = itertools.count()


class ExprRef(AstRef):
    __slots__ = ("_age", "_arguments", "_head", "_sort")
    __array_priority__ = 100

    def __init__(self, head: Any, sort: SortRef, arguments: tuple[ExprRef, ...]) -> None:
        self._head, self._sort, self._arguments = head, sort, arguments
        # It orders the factors of a product.
        self._age = next(_ages)

    def sort(self) -> Any:
        return self._sort

    def sort_kind(self) -> int:
        return self._sort.kind()

    def decl(self) -> FuncDeclRef:
        if isinstance(self._head, Bound | Binder):
            raise Z3Exception("only an application has a declaration")
        if isinstance(self._head, FuncDeclRef):
            return self._head
        return _built_in(self._head, tuple(argument._sort for argument in self._arguments), self._sort)

    def kind(self) -> int:
        return self.decl().kind()

    def params(self) -> list[Any]:
        return self.decl().params()

    def num_args(self) -> int:
        return len(self._arguments)

    def arg(self, place: int) -> Any:
        return self._arguments[place]

    def children(self) -> list[Any]:
        return list(self._arguments)

    def py_value(self) -> Any:
        return None

    def sexpr(self) -> str:
        from ._writing import Script

        return Script().term(self)

    def serialize(self) -> str:
        """A script that `deserialize` reads."""
        from ._writing import Script

        script = Script()
        equation = script.term(node(op.EQ, BOOL, self, self))
        return f"{script.take_declarations()}(assert {equation})\n"

    def _as_term(self) -> Term:
        from ._writing import plain_term

        return plain_term(self)

    def as_sympy(self) -> Any:
        return self._as_term().as_sympy()

    def __repr__(self) -> str:
        from ._printing import term_text

        return term_text(self)

    def _repr_latex_(self) -> str | None:
        try:
            return latex_text(self._as_term().sexpr())
        except Z3Exception:
            return None

    def __hash__(self) -> int:
        return id(self)

    def __bool__(self) -> bool:
        if self._head is op.EQ:
            return self._arguments[0] is self._arguments[1]
        if self._head is op.TRUE or self._head is op.FALSE:
            return self._head is op.TRUE
        raise Z3Exception("a term has no truth value in Python; use And, Or and Not, and do not chain comparisons")

    @broadcasting
    def __eq__(self, other: object) -> Any:
        return NotImplemented if _is_no_term(other) else node(op.EQ, BOOL, *alike(self, other))

    @broadcasting
    def __ne__(self, other: object) -> Any:
        return NotImplemented if _is_no_term(other) else node(op.DISTINCT, BOOL, *alike(self, other))


def _is_no_term(operand: object) -> bool:
    return operand is None or isinstance(operand, FuncDeclRef | SortRef)


def _binary(head: Operator, *, is_reflected: bool = False) -> Callable[[Any, Any], Any]:
    return broadcasting(lambda own, other: arithmetic(head, *((other, own) if is_reflected else (own, other))))


def _connective(head: Operator) -> Callable[[Any, Any], Any]:
    return broadcasting(lambda own, other: node(head, BOOL, own, cast(other, BOOL)))


class BoolRef(ExprRef):
    """In arithmetic it is 1 or 0."""

    __slots__ = ()

    __and__, __or__, __xor__ = _connective(op.AND), _connective(op.OR), _connective(op.XOR)
    __add__ = __radd__ = _binary(op.ADD)

    def __invert__(self) -> Any:
        return node(op.NOT, BOOL, self)

    @broadcasting
    def __mul__(self, other: Any) -> Any:
        return node(op.ITE, (cases := numbers_alike(other, 0))[0]._sort, self, *cases)

    __rmul__ = __mul__

    def py_value(self) -> bool | None:
        return {op.TRUE: True, op.FALSE: False}.get(self._head)


class QuantifierRef(BoolRef):
    __slots__ = ()
    _head: Binder

    def is_forall(self) -> bool:
        return self._head.is_forall

    def is_exists(self) -> bool:
        return not self._head.is_forall

    def is_lambda(self) -> bool:
        return False

    def body(self) -> Any:
        return self._arguments[0]

    def weight(self) -> int:
        return 1

    def num_patterns(self) -> int:
        """Patterns are not kept."""
        return 0

    num_no_patterns = num_patterns

    def num_vars(self) -> int:
        return len(self._head.names)

    def var_name(self, place: int) -> str:
        return self._head.names[place]

    def var_sort(self, place: int) -> SortRef:
        return self._head.sorts[place]


class ArithRef(ExprRef):
    __slots__ = ()

    __add__, __radd__ = _binary(op.ADD), _binary(op.ADD, is_reflected=True)
    __sub__, __rsub__ = _binary(op.SUB), _binary(op.SUB, is_reflected=True)
    __mul__, __rmul__ = _binary(op.MUL), _binary(op.MUL, is_reflected=True)
    __truediv__, __rtruediv__ = _binary(op.DIV), _binary(op.DIV, is_reflected=True)
    __mod__, __rmod__ = _binary(op.MOD), _binary(op.MOD, is_reflected=True)
    __pow__, __rpow__ = _binary(op.POWER), _binary(op.POWER, is_reflected=True)
    __lt__, __le__, __gt__, __ge__ = _binary(op.LT), _binary(op.LE), _binary(op.GT), _binary(op.GE)

    def __neg__(self) -> Any:
        return node(op.NEG, self._sort, self)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return node(op.ITE, self._sort, arithmetic(op.GT, self, 0), self, -self)

    def is_int(self) -> bool:
        return self._sort is INT

    def is_real(self) -> bool:
        return self._sort is REAL


class _Number(ArithRef):
    __slots__ = ()

    def _value(self) -> Value:
        return self._head if isinstance(self._head, Value) else Value._of(self._head, self._sort.name())

    def as_decimal(self, places: int) -> str:
        return self._value().as_decimal(places).removesuffix(".0")

    def __float__(self) -> float:
        return float(self._head)

    def __floor__(self) -> int:
        return math.floor(self._value())

    def __ceil__(self) -> int:
        return math.ceil(self._value())


class _Rational(_Number):
    __slots__ = ()
    _head: Fraction

    def as_fraction(self) -> Fraction:
        return self._head

    def as_long(self) -> int:
        if self._head.denominator != 1:
            raise Z3Exception(f"{self} is not an integer")
        return self._head.numerator

    def as_string(self) -> str:
        numerator, denominator = (f"{Decimal(part):f}" for part in self._head.as_integer_ratio())
        return numerator if denominator == "1" else f"{numerator}/{denominator}"


class IntNumRef(_Rational):
    __slots__ = ()

    __int__ = __index__ = py_value = _Rational.as_long


class RatNumRef(_Rational):
    __slots__ = ()

    def numerator(self) -> Any:
        return number(self._head.numerator, INT)

    def denominator(self) -> Any:
        return number(self._head.denominator, INT)

    def numerator_as_long(self) -> int:
        return self._head.numerator

    def denominator_as_long(self) -> int:
        return self._head.denominator

    def is_int_value(self) -> bool:
        return self._head.denominator == 1

    def py_value(self) -> float:
        return float(self)


class AlgebraicNumRef(_Number):
    __slots__ = ()
    _head: Value

    def approx(self, precision: int = 10) -> Any:
        """A rational that is larger by less than `10**-precision`."""
        digits = Fraction(self._head.as_decimal(precision + 1).rstrip("?"))
        return number(digits + Fraction(1, 10 ** (precision + 1)), REAL)

    def poly(self) -> list[Any]:
        return [number(coefficient, REAL) for coefficient in self._head.minimal_polynomial]

    def index(self) -> int:
        return self._head.root_index + 1


class ArrayRef(ExprRef):
    __slots__ = ()
    _sort: ArraySortRef
    # `__getitem__` would make it endlessly iterable.
    __iter__ = None

    def domain(self) -> SortRef:
        return self._sort.domain()

    def range(self) -> SortRef:
        return self._sort.range()

    def __getitem__(self, index: Any) -> Any:
        return node(op.SELECT, self.range(), self, cast(index, self.domain()))


class DatatypeRef(ExprRef):
    __slots__ = ()


def _class_of(head: Head, sort: SortRef) -> type[ExprRef]:
    if isinstance(sort, ArithSortRef):
        if type(head) is Fraction:
            return IntNumRef if sort is INT else RatNumRef
        return AlgebraicNumRef if isinstance(head, Value) else ArithRef
    if sort is BOOL:
        return QuantifierRef if type(head) is Binder else BoolRef
    if isinstance(sort, ArraySortRef):
        return ArrayRef
    return DatatypeRef if sort.kind() == Z3_DATATYPE_SORT else ExprRef


_NODES: Interner[ExprRef] = Interner()


def node(head: Head, sort: SortRef, *arguments: ExprRef) -> Any:
    """The one term that is made of these. The caller has checked their sorts."""
    # A fraction's hash is slow.
    key = (head.as_integer_ratio() if type(head) is Fraction else head, sort, *map(id, arguments))
    return _NODES.intern(key, _class_of(head, sort)(head, sort, arguments))


def number(value: int | Fraction | Value, sort: SortRef) -> Any:
    if isinstance(value, Value):
        return node(value.as_fraction() if value.is_rational() else value, sort)
    return node(Fraction(value), sort)


TRUE, FALSE = node(op.TRUE, BOOL), node(op.FALSE, BOOL)


def expression(operand: Any) -> ExprRef:
    """A Python `int` is an integer, and a float the decimal that it prints as."""
    if isinstance(operand, ExprRef):
        return operand
    operand = plain(operand)
    if isinstance(operand, bool):
        return TRUE if operand else FALSE  # type: ignore[no-any-return]
    if isinstance(operand, int):
        return number(operand, INT)  # type: ignore[no-any-return]
    if isinstance(operand, float | Fraction | Decimal | str):
        try:
            return number(Fraction(str(operand) if isinstance(operand, float) else operand), REAL)  # type: ignore[no-any-return]
        except (ValueError, ArithmeticError):
            raise Z3Exception(f"{operand!r} is not a number") from None
    if isinstance(operand, Term | Value) or hasattr(operand, "free_symbols"):
        from ._reading import from_plain_term

        return from_plain_term(as_term(operand))
    raise Z3Exception(f"expected a term, not {operand!r}")


def cast(operand: Any, sort: SortRef) -> Any:
    if type(operand) is int and isinstance(sort, ArithSortRef):
        return number(operand, sort)
    term = expression(operand)
    if term._sort is sort:
        return term
    if isinstance(sort, ArithSortRef):
        if term._sort is BOOL:
            return node(op.ITE, sort, term, number(1, sort), number(0, sort))
        is_python_number = term is not operand and isinstance(term, _Rational)
        if is_python_number and (sort is REAL or term._head.denominator == 1):
            return node(term._head, sort)
        if term._sort is INT:
            return node(op.TO_REAL, REAL, term)
    raise Z3Exception(f"sort mismatch: expected {sort}, not {term} of sort {term._sort}")


def alike(*operands: Any) -> list[Any]:
    """In one sort: the widest among them, if they are Booleans, integers and reals."""
    sorts = [expression(operand)._sort for operand in operands]
    widest = REAL if REAL in sorts else INT if INT in sorts else sorts[0]
    return [cast(operand, widest) for operand in operands]


def numbers_alike(*operands: Any) -> list[Any]:
    sorts = [expression(operand)._sort for operand in operands if type(operand) is not int]
    sort = REAL if REAL in sorts else INT
    return [cast(operand, sort) for operand in operands]


def arithmetic(head: Operator, *operands: Any) -> Any:
    arguments = numbers_alike(*operands)
    sort = arguments[0]._sort
    if head is op.MOD and sort is REAL:
        raise Z3Exception("% takes integers")
    if head is op.DIV and sort is INT:
        head = op.IDIV
    if head is op.POWER and sort is INT and not (isinstance(arguments[1], IntNumRef) and arguments[1].as_long() >= 0):
        sort = REAL
    return node(head, BOOL if head.strength == op.COMPARISON else sort, *arguments)


def flatten(operands: Iterable[Any]) -> list[Any]:
    flat: list[Any] = []
    for operand in operands:
        if isinstance(operand, ExprRef | str) or not isinstance(operand, Iterable) or getattr(operand, "ndim", 1) == 0:
            flat.append(operand)
        else:
            flat += elements(operand) if is_array(operand) else flatten(operand)
    return flat


def subterms(roots: Sequence[ExprRef], *, enters_quantifiers: bool = True) -> Iterator[ExprRef]:
    """Each once, after its arguments."""
    seen = set()
    # `None` stands above a term, and is reached when its arguments are done.
    pending: list[Any] = list(reversed(roots))
    while pending:
        term = pending.pop()
        if term is None:
            yield pending.pop()
        elif id(term) not in seen:
            seen.add(id(term))
            pending += (term, None)
            if enters_quantifiers or not isinstance(term, QuantifierRef):
                pending += reversed(term._arguments)


def rebuilt(root: ExprRef, step: Callable[[ExprRef, list[Any]], ExprRef]) -> Any:
    """`step` gets each subterm with the results for its arguments."""
    results: dict[int, ExprRef] = {}
    for term in subterms([root]):
        results[id(term)] = step(term, [results[id(argument)] for argument in term._arguments])
    return results[id(root)]
