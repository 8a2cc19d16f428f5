"""Reading what the solver replies."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from ._recursion import Recursion, result_of

T = TypeVar("T")

TOKEN = re.compile(r'[()]|\|[^|]*\||"(?:[^"]|"")*"|;.*|[^\s();]+')


class CycladError(Exception):
    """The solver refused a command, or had no result to give."""


def nested(text: str) -> list[Any]:
    """Lists of lists and words."""
    stack: list[list[Any]] = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token[0] != ";":
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    return stack[0]


def read(text: str) -> list[Any]:
    """The replies as nested lists of words. An error among them is raised."""
    replies = nested(text)
    for reply in replies:
        if reply[:1] == ["error"] and reply[-1][:1] == '"':
            raise CycladError(reply[1][1:-1].replace('""', '"'))
    return replies


def written(reply: Any) -> str:
    """The text that `read` made this of. A function's table may be nested too deeply for recursion."""
    words: list[str] = []
    pending = [reply]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            words.append(item if item == ")" or not words or words[-1].endswith("(") else f" {item}")
        else:
            pending += [")", *reversed(item), "("]
    return "".join(words)


def interpret(text: str, leaf: Callable[[Any], T], apply: Callable[[str, list[Any]], T]) -> T:
    """A term's meaning, from its leaves up. A quantifier is applied to its variables and then its body."""
    bound: dict[str, T] = {}

    def meaning(item: Any) -> Recursion[T]:
        if isinstance(item, str):
            return bound[item] if item in bound else leaf(item)
        head, *operands = item
        if head == "root-of-with-ordering":
            return leaf(item)
        if head == "let":
            # Terms bind one name at a time, and only a quantifier's own `let` can bind it again.
            [[name, definition]], body = operands
            outer = bound.get(name)
            bound[name] = yield meaning(definition)
            result: T = yield meaning(body)
            bound[name] = bound[name] if outer is None else outer
            return result
        if head in ("exists", "forall"):
            operands = [*(name for name, _ in operands[0]), operands[1]]
        meanings = []
        for operand in operands:
            meanings.append((yield meaning(operand)))
        return apply(head, meanings)

    return result_of(meaning(read(text)[0]))
