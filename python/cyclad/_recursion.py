"""Recursion without Python's stack, which a sum of a thousand terms would overflow."""

from collections.abc import Generator
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")
# A recursive function as a generator: `yield f(x)` stands for the call `f(x)`.
Recursion: TypeAlias = Generator[Any, Any, T]


def result_of(call: Recursion[T]) -> T:
    calls: list[Recursion[Any]] = [call]
    result: Any = None
    while calls:
        try:
            calls.append(calls[-1].send(result))
            result = None
        except StopIteration as end:
            calls.pop()
            result = end.value
    return result  # type: ignore[no-any-return]
