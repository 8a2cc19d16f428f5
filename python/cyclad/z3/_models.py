"""Models. One stays valid when its solver moves on."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .._enclosures import number_of
from .._values import Value
from . import _constants
from . import _operators as op
from ._datatypes import DatatypeSortRef
from ._expressions import FALSE, ExprRef, FuncDeclRef, cast, expression, number, rebuilt, subterms
from ._operations import K
from ._printing import AstVector, Group, listed, term_group
from ._reading import Reader
from ._settings import Context, Z3Exception
from ._simplify import Simplifier, truth
from ._sorts import BOOL, REAL, ArithSortRef, ArraySortRef, SortRef
from ._substitution import substitute_vars
from ._writing import Script

__all__ = ["FuncEntry", "FuncInterp", "ModelRef"]

_PARTIAL = {"/": op.DIV, "div": op.IDIV, "mod": op.MOD, "^": op.POWER}


class FuncEntry:
    def __init__(self, arguments: list[ExprRef], value: ExprRef) -> None:
        self._arguments, self._value = arguments, value

    def num_args(self) -> int:
        return len(self._arguments)

    def arg_value(self, idx: int) -> Any:
        return self._arguments[idx]

    def value(self) -> Any:
        return self._value

    def as_list(self) -> list[Any]:
        return [*self._arguments, self._value]

    def __repr__(self) -> str:
        return repr(self.as_list())


class FuncInterp:
    """A function's table."""

    def __init__(self, function: FuncDeclRef, body: Any) -> None:
        self._arity = function.arity()
        self._entries = []
        while body._head is op.ITE:
            place, value, body = body.children()
            equations = place.children() if place._head is op.AND else [place]
            self._entries.append(FuncEntry([equation.arg(1) for equation in equations], value))
        self._otherwise = body

    def arity(self) -> int:
        return self._arity

    def num_entries(self) -> int:
        return len(self._entries)

    def entry(self, idx: int) -> FuncEntry:
        return self._entries[idx]

    def else_value(self) -> Any:
        return self._otherwise

    def as_list(self) -> list[Any]:
        return [*(entry.as_list() for entry in self._entries), self._otherwise]

    def _group(self) -> Group:
        def row(entry: FuncEntry) -> Group:
            place = ", ".join(map(str, entry._arguments))
            return Group(f"({place}) -> " if self._arity > 1 else f"{place} -> ", [term_group(entry.value())])

        return listed([*map(row, self._entries), Group("else -> ", [term_group(self._otherwise)])])

    def __repr__(self) -> str:
        return str(self._group())


def _simplest(sort: SortRef, around: tuple[SortRef, ...] = ()) -> Any:
    """The value that Cyclad gives where a model has none. None if each would hold one of a sort `around` it."""
    if sort is BOOL or isinstance(sort, ArithSortRef):
        return FALSE if sort is BOOL else number(0, sort)
    if isinstance(sort, ArraySortRef):
        return K(sort.domain(), _simplest(sort.range()))
    if not isinstance(sort, DatatypeSortRef):
        return _constants.declaration(f"{sort}!val!0", (), sort, op.Z3_OP_INTERNAL)()
    for variant in sort._variants if sort not in around else ():
        fields = [_simplest(accessor.range(), (*around, sort)) for accessor in variant.accessors]
        if not any(field is None for field in fields):
            return variant.constructor(fields)
    return None


def _is_element(term: ExprRef) -> bool:
    return isinstance(term._head, FuncDeclRef) and term._head.kind() == op.Z3_OP_INTERNAL


class _Evaluator(Simplifier):
    """In a model, the elements of a declared sort are different."""

    def _equation(self, left: Any, right: Any) -> Any:
        return truth(left is right) if _is_element(left) and _is_element(right) else super()._equation(left, right)


class ModelRef:
    def __init__(self, entries: list[Any], meanings: dict[str, Any]) -> None:
        """`entries` are Cyclad's reply to `get-model`, and `meanings` are those of its names."""
        reader = Reader(meanings, meanings)
        # With `Var(0)` for the first parameter. The values of partial operators outside their domains are among them.
        self._bodies: dict[Any, Any] = {}
        self._declarations: list[FuncDeclRef] = []
        for command, name, parameters, result, body in entries:
            head: Any = meanings.get(name.strip("|")) or _PARTIAL.get(name, name)
            if result == "Real" and not parameters:
                self._bodies[head] = number(number_of(body), REAL)
            else:
                self._bodies[head] = reader.body(parameters, result, body)
            if command == "define-fun":
                self._declarations.append(head)

    def eval(self, t: Any, model_completion: bool = False) -> Any:
        """What the model lacks stays as it is; or with `model_completion`, gets a value that the model then keeps."""
        evaluator = _Evaluator()

        def step(term: ExprRef, arguments: list[Any]) -> Any:
            head = term._head
            if isinstance(head, FuncDeclRef) and head.kind() == op.Z3_OP_UNINTERPRETED:
                if model_completion and head not in self._bodies:
                    self._bodies[head] = _simplest(head.range())
                    self._declarations.append(head)
                if head in self._bodies:
                    return rebuilt(substitute_vars(self._bodies[head], *arguments), evaluator.step)
            result = evaluator.step(term, arguments)
            return self._outside_domain(result, evaluator) if result._head is head else result

        return rebuilt(expression(t), step)

    evaluate = eval

    def _outside_domain(self, term: ExprRef, evaluator: _Evaluator) -> Any:
        """The value of a partial operator on values that the simplifier has left it."""
        head, arguments = term._head, term._arguments
        if isinstance(head, FuncDeclRef) and head.kind() == op.Z3_OP_DT_ACCESSOR:
            is_outside = (
                isinstance(inner := arguments[0]._head, FuncDeclRef) and inner.kind() == op.Z3_OP_DT_CONSTRUCTOR
            )
        else:
            is_outside = head in _PARTIAL.values() and all(
                isinstance(each._head, Fraction | Value) for each in arguments
            )
            is_outside = is_outside and (head is not op.POWER or _is_unspecified_power(*arguments))
        if not is_outside:
            return term
        if head is op.POWER and arguments[1]._head == Fraction(1, 2):
            head = "sqrt"
        elif head is op.POWER and arguments[0]._head == 0:
            head, arguments = op.DIV, (number(1, term._sort), number(0, term._sort))
        value = (
            rebuilt(substitute_vars(self._bodies[head], *arguments), evaluator.step) if head in self._bodies else term
        )
        return _simplest(term._sort) if value._head is term._head else value

    def decls(self) -> list[FuncDeclRef]:
        return list(self._declarations)

    def get_interp(self, decl: FuncDeclRef | ExprRef) -> Any:
        """None for what the model lacks."""
        if isinstance(decl, ExprRef) and decl._arguments:
            raise Z3Exception("a model is indexed by constants and functions; use eval for other terms")
        function = decl.decl() if isinstance(decl, ExprRef) else decl
        if function not in self._bodies:
            return None
        return FuncInterp(function, self._bodies[function]) if function.arity() else self._bodies[function]

    def update_value(self, x: FuncDeclRef | ExprRef, value: Any) -> None:
        """Of a constant."""
        function = x.decl() if isinstance(x, ExprRef) else x
        if function.arity() or function.kind() != op.Z3_OP_UNINTERPRETED:
            raise Z3Exception(f"only a constant can be given a value, not {x}")
        body = cast(value, function.range())
        if function not in self._bodies:
            self._declarations.append(function)
        self._bodies[function] = body

    def translate(self, target: Context) -> ModelRef:
        """A copy."""
        copy = ModelRef([], {})
        copy._bodies = dict(self._bodies)
        copy._declarations = list(self._declarations)
        return copy

    def __copy__(self) -> ModelRef:
        return self.translate(Context())

    def __deepcopy__(self, _memo: object) -> ModelRef:
        return self.__copy__()

    def sorts(self) -> list[SortRef]:
        return list(dict.fromkeys(element._sort for element in self._elements()))

    def num_sorts(self) -> int:
        return len(self.sorts())

    def get_sort(self, idx: int) -> SortRef:
        return self.sorts()[idx]

    def get_universe(self, s: SortRef) -> AstVector | None:
        """The elements that the model names."""
        return AstVector(sorted((each for each in self._elements() if each._sort is s), key=str)) or None

    def _elements(self) -> Iterator[ExprRef]:
        return filter(_is_element, subterms(list(self._bodies.values())))

    def __getitem__(self, idx: int | FuncDeclRef | ExprRef | SortRef) -> Any:
        if isinstance(idx, int):
            return self._declarations[idx]
        return self.get_universe(idx) if isinstance(idx, SortRef) else self.get_interp(idx)

    def __len__(self) -> int:
        return len(self._declarations)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def sexpr(self) -> str:
        script = Script()
        lines = []
        for function in self._declarations:
            names = [f"x!{place}" for place in range(function.arity())]
            parameters = " ".join(f"({name} {script.sort(sort)})" for name, sort in zip(names, function._domain))
            body = script.term(self._bodies[function], tuple(reversed(names)))
            lines.append(
                f"(define-fun {script.function(function)} ({parameters}) {script.sort(function.range())}\n  {body})"
            )
        return "\n".join(lines)

    def __repr__(self) -> str:
        def entry(function: FuncDeclRef) -> Group:
            meaning = self.get_interp(function)
            return Group(f"{function} = ", [meaning._group() if function.arity() else term_group(meaning)])

        return str(listed([entry(function) for function in self._declarations]))


def _is_unspecified_power(base: Any, exponent: Any) -> bool:
    """The simplifier also leaves those that are huge or not algebraic."""
    if not isinstance(exponent._head, Fraction):
        return False
    return bool(base._head == 0 and exponent._head < 0 or base._value() < 0 and exponent._head.denominator % 2 == 0)
