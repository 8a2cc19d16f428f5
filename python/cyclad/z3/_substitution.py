"""Terms with some of their parts replaced. Bound variables have no names, so none is captured."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._recursion import Recursion, result_of
from ._expressions import ExprRef, FuncDeclRef, QuantifierRef, cast, node, rebuilt
from ._operators import Bound
from ._settings import Z3Exception

__all__ = ["substitute", "substitute_funs", "substitute_vars"]


def replaced(root: ExprRef, replacement: Callable[[ExprRef, int], ExprRef | None]) -> Any:
    """`replacement` gets each subterm, outermost first, with the number of variables that are bound around it."""
    results: dict[tuple[int, int], ExprRef] = {}

    def visit(term: ExprRef, depth: int) -> Recursion[ExprRef]:
        if (id(term), depth) not in results:
            result = replacement(term, depth)
            if result is None:
                inner = depth + (term.num_vars() if isinstance(term, QuantifierRef) else 0)
                arguments = []
                for argument in term._arguments:
                    arguments.append((yield visit(argument, inner)))
                result = node(term._head, term._sort, *arguments)
            results[id(term), depth] = result
        return results[id(term), depth]

    return result_of(visit(root, 0))


def substitute(t: ExprRef, *m: Any) -> Any:
    """Takes pairs of a subterm and what replaces it, or one list of them."""
    pairs = m[0] if len(m) == 1 and not isinstance(m[0], tuple) else m
    if not all(isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], ExprRef) for pair in pairs):
        raise Z3Exception("substitute takes pairs of terms")
    images = {id(old): cast(new, old.sort()) for old, new in pairs}
    return replaced(t, lambda term, _depth: images.get(id(term)))


def substitute_vars(t: ExprRef, *m: ExprRef) -> Any:
    """`Var(i)` becomes `m[i]`."""

    def image(term: ExprRef, depth: int) -> Any:
        is_replaced = isinstance(term._head, Bound) and 0 <= term._head.index - depth < len(m)
        return _shifted(cast(m[term._head.index - depth], term._sort), depth) if is_replaced else None

    return replaced(t, image)


def _shifted(root: ExprRef, count: int) -> Any:
    """With the same meaning under so many more bound variables."""

    def image(term: ExprRef, depth: int) -> Any:
        is_free = isinstance(term._head, Bound) and term._head.index >= depth
        return node(Bound(term._head.index + count), term._sort) if is_free else None

    return replaced(root, image) if count else root


def substitute_funs(t: ExprRef, *m: Any) -> Any:
    """Takes pairs of a function and a body, in which `Var(i)` is its argument `i`; or one list of them."""
    pairs = m[0] if len(m) == 1 and not isinstance(m[0], tuple) else m
    if not all(isinstance(pair, tuple) and len(pair) == 2 and isinstance(pair[0], FuncDeclRef) for pair in pairs):
        raise Z3Exception("substitute_funs takes pairs of a function and a term")
    bodies = {function: cast(body, function.range()) for function, body in pairs}

    def step(term: ExprRef, arguments: list[Any]) -> Any:
        if isinstance(term._head, FuncDeclRef) and term._head in bodies:
            return substitute_vars(bodies[term._head], *arguments)
        return node(term._head, term._sort, *arguments)

    return rebuilt(t, step)
