"""Terms in SMT-LIB, with the declarations that they need."""

from __future__ import annotations

import re
from collections import Counter
from fractions import Fraction
from itertools import chain
from typing import Any

from .._terms import Function, Sort, Term, symbol
from .._values import Value, integer_text
from . import _operators as op
from ._datatypes import DatatypeSortRef, variant_of
from ._expressions import ExprRef, FuncDeclRef, QuantifierRef, subterms
from ._settings import Z3Exception
from ._sorts import BOOL, INT, REAL, ArraySortRef, SortRef

# A declaration must not take these, as terms and models are written with them.
_RESERVED = frozenset(
    [
        "true",
        "false",
        "not",
        "and",
        "or",
        "xor",
        "=>",
        "=",
        "distinct",
        "ite",
        "+",
        "-",
        "*",
        "/",
        "^",
        "<",
        "<=",
        ">",
        ">=",
        "div",
        "mod",
        "abs",
        "to_real",
        "to_int",
        "is_int",
        "select",
        "store",
        "const",
        "sqrt",
        "is",
        "_",
        "as",
        "let",
        "par",
        "match",
        "exists",
        "forall",
        "!",
        "Bool",
        "Int",
        "Real",
        "Array",
        "root-of-with-ordering",
        "coeffs",
        "enclosure",
    ]
)
_UNWRITABLE = re.compile(r"[|\\]|^[?@.]|^$")


def _number_text(value: Fraction, sort: SortRef) -> str:
    if sort is INT:
        return integer_text(value.numerator)
    numerator, denominator = value.as_integer_ratio()
    size = f"{integer_text(abs(numerator))}.0"
    if denominator != 1:
        size = f"(/ {size} {integer_text(denominator)}.0)"
    return f"(- {size})" if numerator < 0 else size


def _spelt(root: ExprRef, words: dict[int, str], heads: dict[int, str]) -> str:
    """In one pass, as joining at each level would be quadratic in the depth."""
    pieces = []
    # `None` closes a term.
    pending: list[ExprRef | None] = [root]
    while pending:
        term = pending.pop()
        if term is None:
            pieces.append(")")
        elif id(term) in words:
            pieces.append(f" {words[id(term)]}")
        else:
            pieces.append(f" ({heads[id(term)]}")
            pending.append(None)
            pending += reversed(term._arguments)
    return "".join(pieces).removeprefix(" ")


class Script:
    """The names that sorts and functions have in one session. Z3 lets several share a name, and SMT-LIB does not."""

    def __init__(self) -> None:
        # Oldest first, so that a scope can be taken back.
        self.names: dict[Any, str] = {}
        self.meanings: dict[str, Any] = {}
        # Those that the session has not yet been given.
        self.declarations: list[str] = []

    def take_declarations(self) -> str:
        text = "".join(f"{declaration}\n" for declaration in self.declarations)
        self.declarations = []
        return text

    def truncate(self, count: int) -> None:
        while len(self.names) > count:
            del self.meanings[self.names.popitem()[1].strip("|")]

    def _unused(self, wish: str, also_taken: Any = ()) -> str:
        """Names that start with `?` are left for `let`, and those with `@` for the elements in models."""
        name = _UNWRITABLE.sub("_", wish)
        while name in self.meanings or name in _RESERVED or (also_taken and symbol(name) in also_taken):
            name += "!"
        return symbol(name)

    def _name(self, thing: Any, wish: str) -> str:
        name = self.names[thing] = self._unused(wish)
        self.meanings[name.strip("|")] = thing
        return name

    def sort(self, sort: SortRef) -> str:
        if sort in (BOOL, INT, REAL):
            return sort._name
        if isinstance(sort, ArraySortRef):
            return f"(Array {self.sort(sort.domain())} {self.sort(sort.range())})"
        if sort not in self.names:
            if isinstance(sort, DatatypeSortRef):
                self._declare_datatypes(sort._family)
            else:
                self.declarations.append(f"(declare-sort {self._name(sort, sort._name)} 0)")
        return self.names[sort]

    def _declare_datatypes(self, family: list[DatatypeSortRef]) -> None:
        def member(function: FuncDeclRef) -> str:
            return self._name(function, function.name())

        heads = " ".join(f"({self._name(sort, sort._name)} 0)" for sort in family)
        bodies = []
        for sort in family:
            variants = []
            for variant in sort._variants:
                fields = "".join(f" ({member(field)} {self.sort(field.range())})" for field in variant.accessors)
                variants.append(f"({member(variant.constructor)}{fields})")
            bodies.append(f"({' '.join(variants)})")
        self.declarations.append(f"(declare-datatypes ({heads}) ({' '.join(bodies)}))")

    def function(self, function: FuncDeclRef) -> str:
        if function in self.names:
            return self.names[function]
        *domain, result = map(self.sort, (*function._domain, function.range()))
        if function.kind() == op.Z3_OP_DT_IS:
            return f"(_ is {self.names[variant_of(function).constructor]})"
        if function not in self.names:
            self.declarations.append(
                f"(declare-fun {self._name(function, function.name())} ({' '.join(domain)}) {result})"
            )
        return self.names[function]

    def term(self, root: ExprRef, bound: tuple[str, ...] = ()) -> str:
        """With `let` for what it shares. `bound` has the names of the variables around it, innermost last."""
        order = list(subterms([root], enters_quantifiers=False))
        uses = Counter(map(id, chain.from_iterable(term._arguments for term in order)))
        # The whole text of each term that is written as one word, and the head of each other.
        words: dict[int, str] = {}
        heads: dict[int, str] = {}
        bindings: list[str] = []
        for term in order:
            if not term._arguments:
                words[id(term)] = self._head(term, bound)
                continue
            if isinstance(term, QuantifierRef):
                words[id(term)] = self._quantifier(term, bound)
            else:
                heads[id(term)] = self._head(term, bound)
            if uses[id(term)] > 1:
                name = f"?{len(bindings)}"
                bindings.append(f"(let (({name} {_spelt(term, words, heads)})) ")
                words[id(term)] = name
        return "".join(bindings) + _spelt(root, words, heads) + ")" * len(bindings)

    def _quantifier(self, term: QuantifierRef, bound: tuple[str, ...]) -> str:
        # The functions get their names first, so that no variable hides one.
        for inner in subterms([term]):
            if isinstance(inner._head, FuncDeclRef):
                self.function(inner._head)
        binders = []
        for wish, sort in zip(term._head.names, term._head.sorts):
            bound += (self._unused(wish, bound),)
            binders.append(f"({bound[-1]} {self.sort(sort)})")
        return f"({'forall' if term.is_forall() else 'exists'} ({' '.join(binders)}) {self.term(term.body(), bound)})"

    def _head(self, term: ExprRef, bound: tuple[str, ...]) -> str:
        match head := term._head:
            case op.Operator() if head is op.CONST_ARRAY:
                return f"(as const {self.sort(term._sort)})"
            case op.Operator() if not term._arguments and head in (op.AND, op.OR):
                return "true" if head is op.AND else "false"
            case op.Operator():
                return head.spelling
            case FuncDeclRef():
                return self.function(head)
            case Value():
                return head.sexpr()
            case op.Bound(index):
                return bound[-1 - index] if index < len(bound) else f"(:var {index})"
        return _number_text(head, term._sort)


class _PlainScript(Script):
    """Its names are those of `cyclad`'s own terms."""

    def __init__(self) -> None:
        super().__init__()
        self.variables: dict[str, str] = {}

    def sort(self, sort: SortRef) -> str:
        if sort not in (BOOL, INT, REAL):
            raise Z3Exception(f"outside cyclad.z3 there is no sort {sort}")
        return sort._name

    def function(self, function: FuncDeclRef) -> str:
        *domain, result = map(self.sort, (*function._domain, function.range()))
        name = Function(function.name(), Sort(result))._name if domain else symbol(function.name())
        if self.meanings.setdefault(name.strip("|"), function) is not function:
            raise Z3Exception(f"outside cyclad.z3 two declarations cannot share the name {name}")
        self.variables[name] = f"({' '.join(domain)}) {result}" if domain else result
        return name


def plain_term(term: ExprRef) -> Term:
    script = _PlainScript()
    return Term(script.term(term), script.sort(term._sort), variables=script.variables)
