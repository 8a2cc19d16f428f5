"""Goals, and the tactics that eliminate quantifiers or simplify. A tactic's solver is the usual one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .._native import Session
from . import _operators as op
from ._connectives import And, Or, formulas
from ._expressions import FALSE, TRUE, ExprRef
from ._models import ModelRef
from ._printing import AstVector, listed, term_group
from ._reading import Reader, replies
from ._settings import Context, Z3Exception
from ._simplify import simplify
from ._solver import Solver
from ._writing import Script

__all__ = [
    "AndThen",
    "ApplyResult",
    "Goal",
    "OrElse",
    "ParAndThen",
    "ParOr",
    "ParThen",
    "Repeat",
    "Tactic",
    "Then",
    "TryFor",
    "With",
]

_ELIMINATING = {"qe", "qe2", "qe_rec", "qe-light", "nlqsat", "qsat"}


class Goal:
    """A conjunction."""

    def __init__(
        self, models: bool = True, unsat_cores: bool = False, proofs: bool = False, ctx: Context | None = None
    ):
        self._formulas = AstVector()

    def add(self, *args: Any) -> None:
        pending = formulas(args)[::-1]
        while pending and not self.inconsistent():
            formula = pending.pop()
            if formula._head is op.AND:
                pending += reversed(formula._arguments)
            elif formula is FALSE:
                self._formulas = AstVector([FALSE])
            elif formula is not TRUE:
                self._formulas.append(formula)

    append = insert = assert_exprs = add

    def inconsistent(self) -> bool:
        return any(formula is FALSE for formula in self._formulas[:1])

    def as_expr(self) -> Any:
        return And(self._formulas) if len(self) > 1 else self._formulas[0] if self._formulas else TRUE

    def simplify(self, *arguments: Any, **keywords: Any) -> Goal:
        return _goal_of(simplify(self.as_expr(), *arguments, **keywords))

    def convert_model(self, model: ModelRef) -> ModelRef:
        """No tactic solves for a variable, so a model of its result needs nothing more."""
        return model

    def sexpr(self) -> str:
        return "\n  ".join(["(goal", *(formula.sexpr() for formula in self)]) + ")"

    def __getitem__(self, arg: int) -> Any:
        return self._formulas[arg]

    def __len__(self) -> int:
        return len(self._formulas)

    get, size = __getitem__, __len__

    def __iter__(self) -> Iterator[Any]:
        return iter(self._formulas)

    def __repr__(self) -> str:
        return repr(self._formulas)


def _goal_of(formula: Any) -> Goal:
    goal = Goal()
    goal.add(formula)
    return goal


class ApplyResult(list[Goal]):
    """A disjunction of goals."""

    def as_expr(self) -> Any:
        return self[0].as_expr() if len(self) == 1 else Or([goal.as_expr() for goal in self])

    def __repr__(self) -> str:
        return str(listed([listed([term_group(formula) for formula in goal]) for goal in self]))


def _eliminated(formula: ExprRef, timeout: int) -> Any:
    script = Script()
    question = f"(set-option :timeout {timeout:d}) (get-qe {script.term(formula)})"
    [reply] = replies(Session(), script.take_declarations() + question)
    if reply == "unknown" and "unknown" not in script.meanings:
        raise Z3Exception("the quantifiers were not eliminated")
    return Reader(script.meanings, script.meanings).term(reply)


class Tactic:
    """It gives one equivalent goal: without quantifiers if one of its parts eliminates them, and else simplified."""

    def __init__(self, tactic: str | Tactic, ctx: Context | None = None) -> None:
        self._eliminates: bool = tactic._eliminates if isinstance(tactic, Tactic) else tactic in _ELIMINATING
        self._options: dict[str, Any] = dict(tactic._options) if isinstance(tactic, Tactic) else {}

    def apply(self, goal: Any, **keywords: Any) -> ApplyResult:
        options = self._options | keywords
        formula = _goal_of(goal).as_expr()
        result = _eliminated(formula, options.get("timeout", 0)) if self._eliminates else simplify(formula, **options)
        return ApplyResult([_goal_of(result)])

    __call__ = apply

    def solver(self, logFile: None = None) -> Solver:
        solver = Solver()
        solver.set(timeout=self._options.get("timeout", 0))
        return solver


def With(t: str | Tactic, **keys: Any) -> Tactic:
    tactic = Tactic(t)
    tactic._options |= keys
    return tactic


def Then(*ts: str | Tactic, ctx: Context | None = None) -> Tactic:
    combined = Tactic("skip")
    for part in map(Tactic, ts):
        combined._eliminates |= part._eliminates
        combined._options |= part._options
    return combined


AndThen = OrElse = ParAndThen = ParOr = ParThen = Then


def Repeat(t: str | Tactic, max: int = 0, ctx: Context | None = None) -> Tactic:
    return Tactic(t)


def TryFor(t: str | Tactic, ms: int, ctx: Context | None = None) -> Tactic:
    return With(t, timeout=ms)
