"""Terms, built with operators and with the functions that z3py has."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._arrays import broadcasting, elements, is_array, plain
from ._notation import latex_text, plain_text
from ._values import Value, integer_text, rational_text

Operand: TypeAlias = "Term | Value | bool | int | float | Fraction | Decimal"
Operands: TypeAlias = "Operand | Iterable[Operand]"

# Terms are written with these. A declared function would take the place of one, so it gets another name.
_OPERATORS = frozenset({
    "^", "div", "mod", "to_int", "to_real", "is_int", "root-of-with-ordering", "exp", "log", "sin", "cos",
    "tan", "arcsin", "arccos", "arctan", "arctan2", "sinh", "cosh", "tanh",
})  # fmt: skip


class Term:
    """A real, integer or Boolean term. A float stands for the decimal that it prints as."""

    __slots__ = ("_arguments", "_head", "_sort", "_variables")
    # NumPy then leaves `array < term` to the term.
    __array_priority__ = 100

    def __init__(self, head: str, sort: str, arguments: tuple[Term, ...] = (), variables: dict[str, str] | None = None):
        self._head, self._sort, self._arguments, self._variables = head, sort, arguments, variables or {}

    def _written(self) -> tuple[str, dict[str, str]]:
        """The term as text, with `let` for what it shares, and the sort of each free variable and function."""
        order: list[Term] = []
        uses: Counter[int] = Counter()
        pending = [(self, False)]
        while pending:
            node, is_done = pending.pop()
            if is_done:
                order.append(node)
                continue
            uses[id(node)] += 1
            if uses[id(node)] == 1:
                pending += [(node, True), *((argument, False) for argument in reversed(node._arguments))]
        variables: dict[str, str] = {}
        for name, sort in (entry for node in order for entry in node._variables.items()):
            if variables.setdefault(name, sort) != sort:
                raise TypeError(f"{name} has two sorts: {variables[name]} and {sort}")
        prefix = "?" * (1 + max((name.count("?") for name in variables), default=0))
        shared = [node for node in order if node._arguments and uses[id(node)] > 1]
        names = {id(node): f"{prefix}{number}" for number, node in enumerate(shared)}
        bindings = "".join(f"(let (({names[id(node)]} {node._spelt(names)})) " for node in shared)
        return bindings + self._spelt(names) + ")" * len(shared), variables

    def _spelt(self, names: dict[int, str]) -> str:
        words: list[str] = []
        pending: list[Term | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                words.append(item)
            elif not item._arguments or (item is not self and id(item) in names):
                words.append(names.get(id(item), item._head))
            else:
                words.append(f"({item._head}")
                pending.append(")")
                for argument in reversed(item._arguments):
                    pending += [argument, " "]
        return "".join(words)

    def sexpr(self) -> str:
        """The term in SMT-LIB."""
        return self._written()[0]

    def __str__(self) -> str:
        return self.sexpr()

    def __repr__(self) -> str:
        return plain_text(self.sexpr())

    def _repr_latex_(self) -> str:
        return latex_text(self.sexpr())

    def as_sympy(self) -> Any:
        """The same expression in SymPy. An integer variable becomes a symbol with `integer=True`."""
        from ._sympy import to_sympy

        return to_sympy(*self._written())

    def __hash__(self) -> int:
        return hash(self._head)

    def __bool__(self) -> bool:
        """Lets terms be dictionary keys: `a == b` is true if the two are written alike."""
        if self._head == "=":
            return self._arguments[0].sexpr() == self._arguments[1].sexpr()
        raise TypeError("a term has no truth value in Python; use And, Or and Not, and do not chain comparisons")

    @broadcasting
    def __add__(self, other: Operand) -> Term:
        return _arithmetic("+", self, other)

    @broadcasting
    def __radd__(self, other: Operand) -> Term:
        return _arithmetic("+", other, self)

    @broadcasting
    def __sub__(self, other: Operand) -> Term:
        return _arithmetic("-", self, other)

    @broadcasting
    def __rsub__(self, other: Operand) -> Term:
        return _arithmetic("-", other, self)

    @broadcasting
    def __mul__(self, other: Operand) -> Term:
        return _arithmetic("*", self, other)

    @broadcasting
    def __rmul__(self, other: Operand) -> Term:
        return _arithmetic("*", other, self)

    @broadcasting
    def __truediv__(self, other: Operand) -> Term:
        return _quotient(self, other)

    @broadcasting
    def __rtruediv__(self, other: Operand) -> Term:
        return _quotient(other, self)

    @broadcasting
    def __mod__(self, other: Operand) -> Term:
        return _apply("mod", "Int", "Int", self, other)

    @broadcasting
    def __rmod__(self, other: Operand) -> Term:
        return _apply("mod", "Int", "Int", other, self)

    @broadcasting
    def __pow__(self, exponent: Operand) -> Term:
        if self._sort == "Int" and isinstance(exponent, int) and exponent >= 0:
            return _apply("^", "Int", "Int", self, exponent)
        return _apply("^", "Real", "Real", self, exponent)

    @broadcasting
    def __rpow__(self, base: Operand) -> Term:
        return _apply("^", "Real", "Real", base, self)

    def __neg__(self) -> Term:
        return _arithmetic("-", self)

    def __abs__(self) -> Term:
        return Abs(self)

    @broadcasting
    def __lt__(self, other: Operand) -> Term:
        return _apply("<", _number_sort(self, other), "Bool", self, other)

    @broadcasting
    def __le__(self, other: Operand) -> Term:
        return _apply("<=", _number_sort(self, other), "Bool", self, other)

    @broadcasting
    def __gt__(self, other: Operand) -> Term:
        return _apply(">", _number_sort(self, other), "Bool", self, other)

    @broadcasting
    def __ge__(self, other: Operand) -> Term:
        return _apply(">=", _number_sort(self, other), "Bool", self, other)

    @broadcasting
    def __eq__(self, other: Operand) -> Term:  # type: ignore[override]
        if other is None:
            return NotImplemented
        return _apply("=", _common_sort(self, other), "Bool", self, other)

    @broadcasting
    def __ne__(self, other: Operand) -> Term:  # type: ignore[override]
        return NotImplemented if other is None else Distinct(self, other)

    @broadcasting
    def __and__(self, other: Operand) -> Term:
        return And(self, other)

    @broadcasting
    def __or__(self, other: Operand) -> Term:
        return Or(self, other)

    @broadcasting
    def __xor__(self, other: Operand) -> Term:
        return Xor(self, other)

    def __invert__(self) -> Term:
        return Not(self)


class _Whole(Term):
    """Made of Python integers alone. Like them it is an `Int` among integer terms, and else a real."""

    __slots__ = ()


def _native(operand: Any, sort: str | None = None) -> Operand:
    """What stands for an operand of NumPy, SymPy or `cyclad.z3`."""
    if isinstance(operand, Term | int | float):
        return operand
    if hasattr(operand, "free_symbols"):
        from ._sympy import from_sympy

        return from_sympy(operand, sort)
    return operand._as_term() if hasattr(operand, "_as_term") else plain(operand)  # type: ignore[no-any-return]


def as_term(operand: Operand, sort: str | None = None) -> Term:
    if type(operand) is Term and sort in (None, operand._sort):
        return operand
    operand = _native(operand, sort)
    if isinstance(operand, bool):
        operand = Term(str(operand).lower(), "Bool")
    elif isinstance(operand, int) and sort == "Int":
        operand = IntVal(operand)
    elif isinstance(operand, _Whole) and sort == "Int":
        operand = Term(operand.sexpr(), "Int")
    elif isinstance(operand, Value):
        operand = Term(operand.sexpr(), operand._sort)
    elif not isinstance(operand, Term):
        operand = RealVal(operand)
    if (operand._sort, sort) == ("Int", "Real"):
        return Term("to_real", "Real", (operand,))
    if sort not in (None, operand._sort):
        raise TypeError(f"expected a term of sort {sort}, not {operand}")
    return operand


def flatten(operands: Iterable[Operands]) -> list[Operand]:
    flat: list[Any] = []
    for group in operands:
        if isinstance(group, Term | str):
            flat.append(group)
        elif is_array(group):
            flat += elements(group)
        else:
            flat += map(plain, group) if isinstance(group, Iterable) else [plain(group)]
    return flat


def symbol(name: str) -> str:
    if not name or "|" in name or "\\" in name:
        raise ValueError(f"a name must not be empty, or hold | or \\: {name!r}")
    # This one would take the place of pi.
    name += "!" * (name.rstrip("!") == "real.pi")
    is_plain = name.isascii() and name.isidentifier() and name not in ("_", "as", "let", "par", "match")
    return name if is_plain else f"|{name}|"


def _apply(head: str, takes: str, gives: str, *operands: Operand) -> Term:
    return Term(head, gives, tuple(as_term(operand, takes) for operand in operands))


def _number_sort(*operands: Operand) -> str:
    """A Python integer is an `Int` among integer terms, and else a real."""
    sorts = {as_term(operand)._sort for operand in map(_native, operands) if not isinstance(operand, int | _Whole)}
    return "Int" if sorts == {"Int"} else "Real"


def _common_sort(*operands: Operand) -> str:
    return "Bool" if as_term(operands[0])._sort == "Bool" else _number_sort(*operands)


def _arithmetic(head: str, *operands: Operand) -> Term:
    sort = _number_sort(*operands)
    return _apply(head, sort, sort, *operands)


def _quotient(dividend: Operand, divisor: Operand) -> Term:
    return _arithmetic("div" if _number_sort(dividend, divisor) == "Int" else "/", dividend, divisor)


def declaration(name: str, sort: str) -> str:
    """The sort of a function is its signature, as in `(Real Int) Bool`."""
    return f"({'declare-fun' if is_signature(sort) else 'declare-const'} {name} {sort})"


def is_signature(sort: str) -> bool:
    return sort.startswith("(")


@dataclass(frozen=True)
class Sort:
    """What `RealSort`, `IntSort` and `BoolSort` give."""

    name: str


def RealSort() -> Sort:
    return Sort("Real")


def IntSort() -> Sort:
    return Sort("Int")


def BoolSort() -> Sort:
    return Sort("Bool")


class Function:
    """A function of which nothing is known but what is asserted. The last sort is that of its results."""

    def __init__(self, name: str, *sorts: Sort) -> None:
        if not sorts or not all(isinstance(sort, Sort) for sort in sorts):
            raise TypeError("a function takes the sorts of its arguments and of its result, such as RealSort()")
        self._given_name = symbol(name)
        self._name = symbol(f"{name}!" if name.rstrip("!") in _OPERATORS else name)
        *self._parameters, self._result = (sort.name for sort in sorts)

    def __call__(self, *arguments: Operand) -> Term:
        if len(arguments) != len(self._parameters):
            raise TypeError(f"{self} takes {len(self._parameters)} arguments, not {len(arguments)}")
        sort = f"({' '.join(self._parameters)}) {self._result}" if arguments else self._result
        return Term(self._name, self._result, tuple(map(as_term, arguments, self._parameters)), {self._name: sort})

    def __repr__(self) -> str:
        return self._given_name


def Real(name: str) -> Term:
    return Term(symbol(name), "Real", variables={symbol(name): "Real"})


def Int(name: str) -> Term:
    return Term(symbol(name), "Int", variables={symbol(name): "Int"})


def Bool(name: str) -> Term:
    return Term(symbol(name), "Bool", variables={symbol(name): "Bool"})


def Reals(names: str) -> list[Term]:
    return [Real(name) for name in names.replace(",", " ").split()]


def Ints(names: str) -> list[Term]:
    return [Int(name) for name in names.replace(",", " ").split()]


def Bools(names: str) -> list[Term]:
    return [Bool(name) for name in names.replace(",", " ").split()]


def RealVal(number: Value | float | Fraction | Decimal | str) -> Term:
    """An exact constant, such as `RealVal("1/3")`."""
    if isinstance(number, Value):
        return Term(number.sexpr(), "Real")
    exact = plain(number)
    return Term(rational_text(Fraction(str(exact) if isinstance(exact, float) else exact)), "Real")


def IntVal(number: int | str) -> Term:
    return Term(integer_text(int(number) if isinstance(number, str) else operator.index(number)), "Int")


def ToReal(term: Operand) -> Term:
    return as_term(term, "Real")


def ToInt(term: Operand) -> Term:
    """The greatest integer that is not above it."""
    return _apply("to_int", "Real", "Int", term)


def IsInt(term: Operand) -> Term:
    return _apply("is_int", "Real", "Bool", term)


def Sqrt(term: Operand) -> Term:
    """The root that is not negative. For a negative number it is some function of that."""
    return as_term(term, "Real") ** Fraction(1, 2)


def And(*formulas: Operands) -> Term:
    return _apply("and", "Bool", "Bool", *(flatten(formulas) or [True]))


def Or(*formulas: Operands) -> Term:
    return _apply("or", "Bool", "Bool", *(flatten(formulas) or [False]))


def Not(formula: Operand) -> Term:
    return _apply("not", "Bool", "Bool", formula)


def Implies(premise: Operand, conclusion: Operand) -> Term:
    return _apply("=>", "Bool", "Bool", premise, conclusion)


def Xor(left: Operand, right: Operand) -> Term:
    return _apply("xor", "Bool", "Bool", left, right)


def Distinct(*terms: Operands) -> Term:
    operands = flatten(terms)
    return _apply("distinct", _common_sort(*operands), "Bool", *operands) if len(operands) > 1 else as_term(True)


def If(condition: Operand, then: Operand, otherwise: Operand) -> Term:
    sort = _common_sort(then, otherwise)
    return Term("ite", sort, (as_term(condition, "Bool"), as_term(then, sort), as_term(otherwise, sort)))


def _whole_if_all_are(result: Term, operands: list[Operand]) -> Term:
    are_whole = all(isinstance(operand, int | _Whole) for operand in operands)
    return _Whole(result._head, result._sort, result._arguments) if are_whole else result


def Abs(term: Operand) -> Term:
    return _whole_if_all_are(If(as_term(term) < 0, -as_term(term), term), [term])


def Sum(*terms: Operands) -> Term:
    summands = flatten(terms) or [0]
    return _whole_if_all_are(_arithmetic("+", *summands), summands)


def _quantified(quantifier: str, variables: Term | Iterable[Term], body: Operand) -> Term:
    bound = [as_term(variable) for variable in flatten([variables])]
    if any(variable._arguments or variable._head not in variable._variables for variable in bound):
        raise TypeError("only variables can be quantified")
    if not bound:
        return as_term(body, "Bool")
    text, free = as_term(body, "Bool")._written()
    binders = " ".join(f"({variable._head} {variable._sort})" for variable in bound)
    for variable in bound:
        if (sort := free.pop(variable._head, variable._sort)) != variable._sort:
            raise TypeError(f"{variable} has two sorts: {variable._sort} and {sort}")
    return Term(f"({quantifier} ({binders}) {text})", "Bool", variables=free)


def Exists(variables: Term | Iterable[Term], body: Operand) -> Term:
    return _quantified("exists", variables, body)


def ForAll(variables: Term | Iterable[Term], body: Operand) -> Term:
    return _quantified("forall", variables, body)
