"""Terms from SMT-LIB: Cyclad's replies, and the scripts that a user gives."""

from __future__ import annotations

import functools
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

from .._enclosures import Enclosure
from .._native import Session
from .._recursion import Recursion, result_of
from .._replies import TOKEN, CycladError, nested, read, written
from .._terms import Term, declaration
from .._values import Value, parse_rational
from . import _constants
from . import _operators as op
from ._connectives import And, Distinct, If, Implies, Not, Or, Xor, quantified
from ._constants import FreshConst, Function, Var
from ._datatypes import CreateDatatypes, Datatype, variant_of
from ._expressions import ExprRef, alike, arithmetic, cast, node, number
from ._operations import Abs, IsInt, K, Select, Sqrt, Store, ToInt, ToReal
from ._printing import AstVector
from ._settings import Context, Z3Exception
from ._sorts import BOOL, INT, REAL, ArraySort, DeclareSort, SortRef
from ._substitution import substitute

__all__ = ["deserialize", "parse_smt2_file", "parse_smt2_string"]


def replies(session: Session, commands: str) -> list[Any]:
    try:
        return read(session.run(commands))
    except CycladError as error:
        raise Z3Exception(str(error)) from None


def _loosened(operand: ExprRef) -> Any:
    """A numeral as Python's, so that it takes the sort of its neighbours."""
    return operand._head.numerator if operand._sort is INT and isinstance(operand._head, Fraction) else operand


def _chained(head: op.Operator) -> Callable[..., Any]:
    def links(*operands: Any) -> Any:
        parts = [node(head, BOOL, *alike(*map(_loosened, pair))) for pair in pairwise(operands)]
        return parts[0] if len(parts) == 1 else And(parts)

    return links


def _arithmetic(head: op.Operator) -> Callable[..., Any]:
    return lambda *operands: arithmetic(head, *map(_loosened, operands))


def _folded(binary: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *operands: functools.reduce(binary, operands)


def _minus(first: ExprRef, *others: ExprRef) -> Any:
    if others:
        return _arithmetic(op.SUB)(first, *others)
    return number(-first._head, first._sort) if isinstance(first._head, Fraction) else node(op.NEG, first._sort, first)


def _quotient(above: ExprRef, below: ExprRef) -> Any:
    if isinstance(above._head, Fraction) and isinstance(below._head, Fraction) and below._head:
        return number(above._head / below._head, REAL)
    return node(op.DIV, REAL, cast(_loosened(above), REAL), cast(_loosened(below), REAL))


def _integer(head: op.Operator) -> Callable[[Any, Any], Any]:
    return lambda dividend, divisor: arithmetic(head, cast(dividend, INT), cast(divisor, INT))


def _remainder(dividend: Any, divisor: Any) -> Any:
    """Z3's `rem` has the sign of the divisor."""
    modulus = _integer(op.MOD)(dividend, divisor)
    return If(divisor >= 0, modulus, -modulus)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "and": And, "or": Or, "not": Not, "xor": _folded(Xor), "distinct": Distinct,
    "=>": lambda *operands: functools.reduce(lambda then, premise: Implies(premise, then), reversed(operands)),
    "ite": lambda condition, *cases: If(condition, *map(_loosened, cases)),
    **{head.spelling: _chained(head) for head in (op.EQ, op.LT, op.LE, op.GT, op.GE)},
    "+": _arithmetic(op.ADD), "-": _minus, "*": _arithmetic(op.MUL), "/": _folded(_quotient),
    "div": _folded(_integer(op.DIV)), "mod": _integer(op.MOD), "rem": _remainder, "^": _arithmetic(op.POWER),
    "abs": Abs, "sqrt": Sqrt, "to_real": ToReal, "to_int": ToInt, "is_int": IsInt, "select": Select, "store": Store,
}  # fmt: skip
# Z3's older spellings.
_SYNONYMS = {"implies": "=>", "iff": "=", "if": "ite"}
# The operations that are not here take any number of operands but none.
_ARITIES = {
    **dict.fromkeys(("and", "or"), range(sys.maxsize)),
    **dict.fromkeys(("not", "abs", "sqrt", "to_real", "to_int", "is_int"), range(1, 2)),
    **dict.fromkeys(("mod", "rem", "^", "select"), range(2, 3)),
    **dict.fromkeys(("ite", "store"), range(3, 4)),
    **dict.fromkeys(("=>", "=", "<", "<=", ">", ">=", "/", "div"), range(2, sys.maxsize)),
}


def _operation(name: str, *operands: Any) -> Any:
    if len(operands) not in _ARITIES.get(name, range(1, sys.maxsize)):
        raise Z3Exception(f"{name} does not take {len(operands)} arguments")
    return _OPERATIONS[name](*operands)


# They leave the assertions as they are.
_PASSED_OVER = ("set-", "get-", "check-sat", "echo", "eval")


def _word(name: str) -> str:
    return name.strip("|")


class Reader:
    def __init__(self, functions: Mapping[str, Any], sorts: Mapping[str, Any]) -> None:
        """`functions` may have terms too."""
        self.functions = dict(functions)
        self.sorts = {"Bool": BOOL, "Int": INT, "Real": REAL, **sorts}
        self.assertions = AstVector()
        # The commands `minimize`, `maximize` and `assert-soft`, each with its term and its attributes.
        self.objectives: list[tuple[str, ExprRef, dict[str, Any]]] = []

    def sort(self, item: Any) -> Any:
        match item:
            case ["Array", domain, range]:
                return ArraySort(self.sort(domain), self.sort(range))
            case str() if _word(item) in self.sorts:
                return self.sorts[_word(item)]
        raise Z3Exception(f"cyclad.z3 has no sort {written(item)}")

    def term(self, item: Any) -> Any:
        return result_of(self._term(item))

    def body(self, parameters: list[Any], result: Any, item: Any) -> Any:
        """Of a function, with `Var(0)` for its first parameter."""
        variables = {name: Var(place, self.sort(sort)) for place, (name, sort) in enumerate(parameters)}
        return cast(_loosened(result_of(self._within(variables, item))), self.sort(result))

    def _within(self, meanings: dict[str, Any], item: Any) -> Recursion[Any]:
        hidden = {_word(name): self.functions.get(_word(name)) for name in meanings}
        self.functions.update({_word(name): meaning for name, meaning in meanings.items()})
        result = yield self._term(item)
        self.functions.update(hidden)
        return result

    def _term(self, item: Any) -> Recursion[Any]:
        match item:
            case str():
                return self._leaf(item)
            case ["root-of-with-ordering", *_]:
                return number(Value(item), REAL)
            case ["enclosure", _, _]:
                return number(Enclosure(item), REAL)
            case ["as", name, sort] if _word(name).startswith("@"):
                own = self.sort(sort)
                return _constants.declaration(
                    f"{own}!val!{_word(name).rpartition('_')[2]}", (), own, op.Z3_OP_INTERNAL
                )()
            case ["as", inner, _] | ["!", inner, *_]:
                return (yield self._term(inner))
            case ["let", bindings, body]:
                meanings = {}
                for name, definition in bindings:
                    meanings[name] = yield self._term(definition)
                return (yield self._within(meanings, body))
            case ["forall" | "exists" as quantifier, binders, body]:
                variables = {name: FreshConst(self.sort(sort)) for name, sort in binders}
                formula = yield self._within(variables, body)
                return quantified(quantifier == "forall", list(variables.values()), formula, map(_word, variables))
        function = self._function(item[0])
        operands = []
        for operand in item[1:]:
            operands.append((yield self._term(operand)))
        return function(*operands)

    def _leaf(self, word: str) -> Any:
        if (meaning := self.functions.get(_word(word))) is not None and not word[0].isdigit():
            return meaning if isinstance(meaning, ExprRef) else meaning()
        if word in ("true", "false"):
            return cast(word == "true", BOOL)
        if word.removeprefix("-")[:1].isdigit():
            return number(parse_rational(word), INT if word.removeprefix("-").isdigit() else REAL)
        raise Z3Exception(f"cyclad.z3 has no term for {word}")

    def _function(self, head: Any) -> Any:
        match head:
            case ["as", "const", sort]:
                return lambda value: K(self.sort(sort).domain(), cast(_loosened(value), self.sort(sort).range()))
            case ["_", "is", constructor]:
                return variant_of(self.functions[_word(constructor)]).recognizer
            case str() if callable(function := self.functions.get(_word(head))):
                return lambda *operands: function(*map(_loosened, operands))
            case str() if (name := _SYNONYMS.get(head, head)) in _OPERATIONS:
                return functools.partial(_operation, name)
        raise Z3Exception(f"cyclad.z3 has no function {written(head)}")

    def execute(self, command: Any) -> None:
        match command:
            case ["assert", formula]:
                self.assertions.append(cast(self.term(formula), BOOL))
            case ["minimize" | "maximize" | "assert-soft" as head, term, *attributes]:
                self.objectives.append((head, self.term(term), dict(zip(attributes[::2], attributes[1::2]))))
            case ["declare-const", name, sort]:
                self.execute(["declare-fun", name, [], sort])
            case ["declare-fun", name, domain, result]:
                self.functions[_word(name)] = Function(_word(name), *map(self.sort, [*domain, result]))
            case ["define-const", name, sort, body]:
                self.execute(["define-fun", name, [], sort, body])
            case ["define-fun", name, parameters, result, body]:
                self._define(_word(name), parameters, result, body)
            case ["declare-sort", name] | ["declare-sort", name, "0"]:
                self.sorts[_word(name)] = DeclareSort(_word(name))
            case ["define-sort", name, [], sort]:
                self.sorts[_word(name)] = self.sort(sort)
            case ["declare-datatype", name, variants]:
                self._declare_datatypes({name: variants})
            case ["declare-datatypes", [], old_forms]:
                self._declare_datatypes({form[0]: form[1:] for form in old_forms})
            case ["declare-datatypes", heads, bodies] if all(head[1:] == ["0"] for head in heads):
                self._declare_datatypes({head[0]: variants for head, variants in zip(heads, bodies)})
            case _:
                raise Z3Exception(f"cyclad.z3 does not read {written(command)[:60]}")

    def _define(self, name: str, parameters: list[Any], result: Any, item: Any) -> None:
        variables = {parameter: FreshConst(self.sort(sort)) for parameter, sort in parameters}
        body = cast(_loosened(result_of(self._within(variables, item))), self.sort(result))

        def applied(*operands: Any) -> Any:
            if len(operands) != len(parameters):
                raise Z3Exception(f"{name} takes {len(parameters)} arguments, not {len(operands)}")
            return substitute(body, *zip(variables.values(), operands))

        self.functions[name] = applied

    def _declare_datatypes(self, definitions: dict[str, Any]) -> None:
        drafts = {_word(name): Datatype(_word(name)) for name in definitions}
        self.sorts.update(drafts)
        for draft, variants in zip(drafts.values(), definitions.values()):
            for variant in variants:
                words: Any = [variant] if isinstance(variant, str) else variant
                name, *fields = words
                draft.declare(_word(name), *((_word(field), self.sort(sort)) for field, sort in fields))
        for name, sort in zip(drafts, CreateDatatypes(drafts.values())):
            self.sorts[name] = sort
            for variant in sort._variants:
                self.functions.setdefault(f"is-{variant.constructor}", variant.recognizer)
                self.functions.update({each.name(): each for each in (variant.constructor, *variant.accessors)})


def _commands(text: str) -> Iterator[tuple[int, Any]]:
    """Each with the line on which it starts."""
    depth, start, line = 0, 0, 1
    for token in TOKEN.finditer(text):
        if token[0][0] == ";":
            continue
        if depth == 0:
            line += text.count("\n", start, token.start())
            start = token.start()
            if token[0] != "(":
                raise Z3Exception(f"line {line}: expected a command in parentheses, not {token[0]}")
        depth += (token[0] == "(") - (token[0] == ")")
        if depth == 0:
            yield line, nested(text[start : token.end()])[0]
    if depth:
        raise Z3Exception(f"line {line}: this command is never closed")


def read_script(text: str, functions: Mapping[str, Any], sorts: Mapping[str, SortRef]) -> Reader:
    """The text may use the given names without declaring them."""
    reader = Reader(functions, sorts)
    for line, command in _commands(text):
        if command == ["exit"]:
            break
        try:
            if not command[0].startswith(_PASSED_OVER):
                reader.execute(command)
        except Z3Exception as error:
            raise Z3Exception(f"line {line}: {error}") from None
        except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
            raise Z3Exception(f"line {line}: this command is malformed") from None
    return reader


def from_plain_term(term: Term) -> ExprRef:
    text, variables = term._written()
    reader = read_script("".join(declaration(name, sort) for name, sort in variables.items()), {}, {})
    return cast(_loosened(reader.term(read(text)[0])), reader.sort(term._sort))  # type: ignore[no-any-return]


def parse_smt2_string(
    s: str,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, Any] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    """The assertions of a script."""
    return read_script(s, decls or {}, sorts or {}).assertions


def parse_smt2_file(
    f: str | os.PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, Any] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    return parse_smt2_string(Path(f).read_text(encoding="utf-8"), sorts, decls)


def deserialize(st: str) -> Any:
    """The term whose `serialize` gave this."""
    assertions = parse_smt2_string(st)
    if len(assertions) != 1 or not assertions[0].num_args():
        raise Z3Exception("expected what serialize() gives")
    return assertions[0].arg(0)
