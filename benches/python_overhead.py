"""Wall seconds for many tiny queries and for one long sum, beside z3py. Run it in the tests' environment."""

import time
from collections.abc import Callable
from typing import Any

import cyclad
import cyclad.z3
import z3


def tiny_queries(package: Any) -> None:
    x, y = package.Reals("x y")
    for bound in range(2000):
        solver = package.Solver()
        solver.add(x * y > bound, x + y < 0)
        assert solver.check() == package.sat
        solver.model()[x]


def tiny_scopes(package: Any) -> None:
    x, y = package.Reals("x y")
    solver = package.Solver()
    solver.add(x + y < 0)
    for bound in range(2000):
        solver.push()
        solver.add(x * y > bound)
        assert solver.check() == package.sat
        solver.pop()


def long_sum(package: Any) -> None:
    package.Solver().add(package.Sum([number * package.Real(f"x{number}") for number in range(20_000)]) > 0)


def long_chain(package: Any) -> None:
    package.Solver().add(sum(number * package.Real(f"x{number}") for number in range(20_000)) > 0)


def seconds(task: Callable[[Any], None], package: Any) -> float:
    start = time.perf_counter()
    task(package)
    return time.perf_counter() - start


if __name__ == "__main__":
    for task in (tiny_queries, tiny_scopes, long_sum, long_chain):
        print(
            task.__name__, *(f"{each.__name__} {seconds(task, each):.2f}" for each in (cyclad, cyclad.z3, z3)), sep="\t"
        )
