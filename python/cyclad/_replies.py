"""Reading what the solver replies."""

import re
from typing import Any

_TOKEN = re.compile(r'[()]|\|[^|]*\||"(?:[^"]|"")*"|[^\s()]+')


class CycladError(Exception):
    """The solver refused a command, or had no result to give."""


def read(text: str) -> list[Any]:
    """The replies as nested lists of words. An error among them is raised."""
    stack: list[list[Any]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else token
            stack[-1].append(item)
    for reply in stack[0]:
        if reply[:1] == ["error"] and reply[-1][:1] == '"':
            raise CycladError(reply[1][1:-1].replace('""', '"'))
    return stack[0]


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
