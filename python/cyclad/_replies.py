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
