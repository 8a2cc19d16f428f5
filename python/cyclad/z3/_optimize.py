"""Objectives and soft constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .._terms import symbol
from .._values import parse_rational
from . import _operators as op
from ._connectives import If, formulas
from ._constants import Const
from ._expressions import ExprRef, arithmetic, expression, number
from ._models import ModelRef
from ._printing import AstVector
from ._reading import Reader
from ._settings import Z3Exception
from ._simplify import simplify
from ._solver import CheckSatResult, Scope, Solver, sat
from ._sorts import INT, REAL
from ._writing import Script

__all__ = ["Optimize", "OptimizeObjective"]


@dataclass(frozen=True, eq=False)
class _Goal:
    """A soft constraint has a weight, and shares its objective with the others of its group."""

    command: str
    term: ExprRef
    weight: ExprRef | None = None
    group: str = ""

    def key(self) -> object:
        return self if self.weight is None else self.group

    def text(self, script: Script) -> str:
        attributes = "" if self.weight is None else f" :weight {script.term(self.weight)}"
        if self.group:
            attributes += f" :id {symbol(self.group)}"
        return f"({self.command} {script.term(self.term)}{attributes})\n"


class OptimizeObjective:
    def __init__(self, optimizer: Optimize, goal: _Goal) -> None:
        self._optimizer, self._goal = optimizer, goal

    def value(self) -> Any:
        """A number, or a term in the constants `oo` and `epsilon`."""
        infinite, finite, infinitesimal = self.lower_values()
        if not infinite.as_long() and not infinitesimal.as_long():
            return finite
        return simplify(
            finite + infinite * Const("oo", INT) + infinitesimal * Const("epsilon", finite.sort()), som=True
        )

    def lower_values(self) -> AstVector:
        """The coefficients of infinity, of 1 and of an infinitesimal."""
        optima = self._optimizer._optima
        if self._goal.key() not in optima:
            raise Z3Exception("there is no optimum: the last answer was not sat")
        infinite, finite, infinitesimal = 0, "0", 0
        match optima[self._goal.key()]:
            case "oo" | ["*", _, "oo"] as reply:
                infinite = 1 if reply == "oo" else -1
            case "epsilon" | ["*", _, "epsilon"] as reply:
                infinitesimal = 1 if reply == "epsilon" else -1
            case ["+", bound, gap]:
                finite, infinitesimal = bound, 1 if gap == "epsilon" else -1
            case reply:
                finite = reply
        value = Reader({}, {}).term(finite)._head
        is_whole = isinstance(value, Fraction) and value.denominator == 1
        return AstVector([number(infinite, INT), number(value, INT if is_whole else REAL), number(infinitesimal, INT)])

    # An optimum is exact.
    lower = upper = value
    upper_values = lower_values


class Optimize(Solver):
    def __init__(self, optimize: None = None, ctx: Any = None) -> None:
        super().__init__()
        self._optima: dict[object, Any] = {}
        self._on_model: Callable[[ModelRef], object] | None = None

    def set_on_model(self, on_model: Callable[[ModelRef], object]) -> None:
        """It is called with the last model of each `check` only."""
        self._on_model = on_model

    def _goals(self) -> list[_Goal]:
        return [goal for scope in self._scopes for goal in scope.objectives]

    def _add_goal(self, goal: _Goal) -> OptimizeObjective:
        self._ask(goal.text(self._script))
        self._scopes[-1].objectives.append(goal)
        return OptimizeObjective(self, goal)

    def minimize(self, arg: Any) -> OptimizeObjective:
        return self._add_goal(_Goal("minimize", arithmetic(op.ADD, arg).arg(0)))

    def maximize(self, arg: Any) -> OptimizeObjective:
        return self._add_goal(_Goal("maximize", arithmetic(op.ADD, arg).arg(0)))

    def add_soft(self, arg: Any, weight: Any = 1, id: str | None = None) -> Any:
        """Several formulas give a list."""
        handles = [self._add_goal(_Goal("assert-soft", each, expression(weight), id or "")) for each in formulas([arg])]
        return handles if isinstance(arg, list | tuple) else handles[0]

    def check(self, *assumptions: Any) -> CheckSatResult:
        self._optima = {}
        result = super().check(*assumptions)
        if result == sat:
            keys = dict.fromkeys(goal.key() for goal in self._goals())
            self._optima = {key: line[-1] for key, line in zip(keys, self._ask("(get-objectives)")[1:], strict=True)}
            if self._on_model is not None:
                self._on_model(self.model())
        return result

    def lower(self, obj: OptimizeObjective) -> Any:
        return obj.value()

    def lower_values(self, obj: OptimizeObjective) -> AstVector:
        return obj.lower_values()

    upper, upper_values = lower, lower_values

    def objectives(self) -> AstVector:
        """Each as a term to minimise."""
        terms: dict[object, Any] = {}
        for goal in self._goals():
            term: Any = goal.term if goal.weight is None else If(goal.term, 0, goal.weight)
            term = -term if goal.command == "maximize" else term
            terms[goal.key()] = terms[goal.key()] + term if goal.key() in terms else term
        return AstVector(terms.values())

    def _load(self, reader: Reader) -> None:
        self.add(reader.assertions)
        for command, term, attributes in reader.objectives:
            if command == "assert-soft":
                self.add_soft(
                    term, parse_rational(attributes.get(":weight", "1")), attributes.get(":id", "").strip("|")
                )
            else:
                self._add_goal(_Goal(command, term))

    def _take_over(self, scope: Scope) -> None:
        super()._take_over(scope)
        for goal in scope.objectives:
            self._add_goal(goal)

    def _commands(self, script: Script) -> Iterator[str]:
        yield from super()._commands(script)
        yield from (goal.text(script) for goal in self._goals())

    def sexpr(self) -> str:
        return f"{super().sexpr()}(check-sat)\n"

    __repr__ = sexpr
