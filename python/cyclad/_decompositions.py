"""Cylindrical and triangular decompositions, and the solutions of a system that has finitely many."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._native import decompose
from ._replies import CycladError, interpret, read
from ._solver import Model
from ._terms import And, Operands, Term, as_term, declaration, flatten
from ._values import Value


class _Question:
    """A formula as a script that declares its variables in their order."""

    def __init__(self, formulas: Iterable[Operands], order: Operands | None, timeout: int) -> None:
        text, free = And(*formulas)._written()
        if order is None:
            self.variables = tuple(Term(name, sort, variables={name: sort}) for name, sort in sorted(free.items()))
        else:
            self.variables = tuple(map(as_term, flatten([order])))
        names = [variable.sexpr() for variable in self.variables]
        for name, variable in zip(names, self.variables):
            if variable._variables != {name: "Real"} or free.get(name, "Real") != "Real":
                raise TypeError(f"only real variables can be decomposed, not {name}")
        if len(set(names)) < len(names) or not free.keys() <= set(names):
            raise ValueError(f"the order must have each of {', '.join(free)} once")
        self.sorts = dict.fromkeys(names, "Real")
        self.script = "".join(declaration(name, "Real") for name in names) + f"(assert {text})"
        self.limits = [f"--timeout={timeout / 1000}"] if timeout else []

    def ask(self, *words: str) -> str:
        try:
            return decompose([*words, *self.limits], self.script)
        except ValueError as error:
            raise CycladError(str(error)) from None

    def term(self, text: str, sort: str) -> Term:
        words: set[str] = set()
        interpret(text, words.add, lambda _head, _operands: None)
        return Term(
            text, sort, variables={name: "Real" for name in self.sorts if name in words or f"|{name}|" in words}
        )

    def point(self, coordinates: list[Any]) -> Model:
        values = (Value(read(coordinate["exact"])[0]) for coordinate in coordinates)
        return Model(dict(zip(self.sorts, values)), self.sorts, [])


@dataclass(frozen=True, eq=False)
class Boundary:
    """The real root of `polynomial`, in the bounded variable, that has `root` others below it."""

    polynomial: Term
    root: int
    included: bool


@dataclass(frozen=True, eq=False)
class Bounds:
    """Those of one variable, over the variables before it. None is no bound, and a section has the same on both sides."""

    variable: Term
    lower: Boundary | None
    upper: Boundary | None


@dataclass(frozen=True, eq=False)
class Cell:
    """`index` is its place in each stack, from 1: odd for a sector, even for a section."""

    index: tuple[int, ...]
    truth: bool
    bounds: tuple[Bounds, ...]
    sample: Model

    @property
    def dimension(self) -> int:
        return sum(place % 2 for place in self.index)


@dataclass(frozen=True)
class Plot:
    """A picture that shows in a notebook."""

    svg: str = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, eq=False)
class Decomposition:
    """What `cad` gives. It may be iterated for its cells."""

    variables: tuple[Term, ...]
    cells: tuple[Cell, ...] = field(repr=False)
    _question: _Question = field(repr=False)
    _flags: Sequence[str] = field(repr=False)

    def __iter__(self) -> Iterator[Cell]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, place: int) -> Cell:
        return self.cells[place]

    def plot(self) -> Plot:
        """It needs two variables."""
        return Plot(self._question.ask("cad", "--format=svg", *self._flags))

    def _repr_svg_(self) -> str | None:
        return self.plot().svg if len(self.variables) == 2 else None


@dataclass(frozen=True, eq=False)
class Component:
    """Wherever its free variables satisfy `condition`, the `equations` have a real solution with the `inequalities`."""

    dimension: int
    condition: Term
    equations: tuple[Term, ...]
    inequalities: tuple[Term, ...]

    @property
    def formula(self) -> Term:
        return And(self.condition, self.equations, self.inequalities)


def cad(*formulas: Operands, order: Operands | None = None, full: bool = False, timeout: int = 0) -> Decomposition:
    """The cylindrical cells on which all formulas hold; or if `full`, all those on which their polynomials keep a sign.

    `order` has the variables, smallest first, and is by default alphabetical. `timeout` is in milliseconds.
    """
    question = _Question(formulas, order, timeout)

    def boundary(end: Any) -> Boundary | None:
        return None if end is None else Boundary(question.term(end["polynomial"], "Real"), end["root"], end["included"])

    def cell(entry: Any) -> Cell:
        stretches = zip(question.variables, entry["bounds"])
        bounds = tuple(
            Bounds(variable, boundary(ends["lower"]), boundary(ends["upper"])) for variable, ends in stretches
        )
        return Cell(tuple(entry["index"]), entry["truth"], bounds, question.point(entry["sample"]))

    flags = ["--full"] if full else []
    document = json.loads(question.ask("cad", "--format=json", *flags))
    return Decomposition(question.variables, tuple(map(cell, document["cells"])), question, flags)


def triangularize(*formulas: Operands, order: Operands | None = None, timeout: int = 0) -> list[Component]:
    """Components whose union is the set of real solutions. The arguments are those of `cad`."""
    question = _Question(formulas, order, timeout)

    def terms(*texts: str) -> tuple[Term, ...]:
        return tuple(question.term(text, "Bool") for text in texts)

    def component(entry: Any) -> Component:
        condition = question.term(entry["condition"], "Bool")
        return Component(entry["dimension"], condition, terms(*entry["equations"]), terms(*entry["inequalities"]))

    return list(map(component, json.loads(question.ask("triangularize", "--format=json"))["components"]))


def solutions(*formulas: Operands, order: Operands | None = None, timeout: int = 0) -> list[Model]:
    """Every real solution, in lexicographic order. Raises CycladError if there are infinitely many."""
    question = _Question(formulas, order, timeout)
    document = json.loads(question.ask("triangularize", "--solutions", "--format=json"))
    return list(map(question.point, document["solutions"]))
