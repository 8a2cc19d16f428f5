"""Solvers, and the functions that print an answer."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .._native import Session
from .._replies import nested
from ._connectives import And, Implies, Not, formulas
from ._constants import Bool
from ._expressions import FALSE, TRUE, ExprRef
from ._models import ModelRef
from ._printing import AstVector
from ._reading import Reader, read_script, replies
from ._settings import Context, Z3Exception, main_ctx, settings_of, solving
from ._sorts import SortRef
from ._writing import Script

__all__ = [
    "Z3_L_FALSE", "Z3_L_TRUE", "Z3_L_UNDEF",
    "CheckSatResult", "SimpleSolver", "Solver", "SolverFor", "Statistics", "prove", "sat", "solve", "solve_using",
    "unknown", "unsat",
]  # fmt: skip


@dataclass(frozen=True, repr=False)
class CheckSatResult:
    r: int

    def __repr__(self) -> str:
        return {1: "sat", -1: "unsat", 0: "unknown"}[self.r]


Z3_L_TRUE, Z3_L_FALSE, Z3_L_UNDEF = 1, -1, 0
sat, unsat, unknown = map(CheckSatResult, (Z3_L_TRUE, Z3_L_FALSE, Z3_L_UNDEF))


class Statistics:
    """Cyclad's own counters. It may be iterated for pairs of a name and a value."""

    def __init__(self, reply: list[Any]) -> None:
        self._entries = [(name[1:], int(value)) for name, value in zip(reply[::2], reply[1::2])]

    def keys(self) -> list[str]:
        return [name for name, _ in self._entries]

    def get_key_value(self, key: str) -> int:
        if key not in self.keys():
            raise Z3Exception(f"there is no statistic {key}")
        return dict(self._entries)[key]

    def __getitem__(self, idx: int) -> tuple[str, int]:
        return self._entries[idx]

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return "(" + "\n ".join(f":{name} {value}" for name, value in self._entries) + ")"


@dataclass
class Scope:
    # How many names the script had before it.
    names: int = 0
    assertions: list[ExprRef] = field(default_factory=list)
    trackers: list[ExprRef] = field(default_factory=list)
    objectives: list[Any] = field(default_factory=list)


class Solver:
    """A stack of assertions. The GIL is released while it works, and Ctrl-C ends a query."""

    def __init__(self, solver: None = None, ctx: Context | None = None, logFile: None = None) -> None:
        self.ctx = ctx or main_ctx()
        self._options = dict(solving)
        self.reset()

    def reset(self) -> None:
        self._session = Session()
        self._script = Script()
        self._scopes = [Scope()]
        self._assumed: list[ExprRef] = []
        self._result: CheckSatResult | None = None
        self.set(**self._options)

    def _ask(self, command: str) -> Any:
        """The declarations that its terms need go first."""
        answers = replies(self._session, self._script.take_declarations() + command)
        return answers[-1] if answers else None

    def set(self, *args: Any, **keys: Any) -> None:
        """It takes Cyclad's options, and passes over those of Z3's that would not change a result."""
        for name, value in settings_of(args, keys).items():
            key = name.lstrip(":").replace("|", "")
            word = str(value).lower().replace('"', '""')
            if (
                self._ask(f'(set-option |:{_OPTION_NAMES.get(key, key)}| "{word}")') == "unsupported"
                and key not in _HINTS
                and not key.startswith(_TUNED_MODULES)
            ):
                raise Z3Exception(f"Cyclad does not take {name}={value}")
            self._options[name] = value

    def add(self, *args: Any) -> None:
        for formula in formulas(args):
            self._ask(f"(assert {self._script.term(formula)})")
            self._scopes[-1].assertions.append(formula)

    append = insert = assert_exprs = add

    def __iadd__(self, fml: Any) -> Any:
        self.add(fml)
        return self

    def assert_and_track(self, a: Any, p: ExprRef | str) -> None:
        tracker = Bool(p) if isinstance(p, str) else p
        self.add(Implies(tracker, a))
        self._scopes[-1].trackers.append(tracker)

    def set_initial_value(self, var: Any, value: Any) -> None:
        """A hint, which Cyclad does not take."""

    def push(self) -> None:
        self._ask("(push 1)")
        self._scopes.append(Scope(len(self._script.names)))

    def pop(self, num: int = 1) -> None:
        self._ask(f"(pop {num:d})")
        for _ in range(num):
            self._script.truncate(self._scopes.pop().names)

    def num_scopes(self) -> int:
        return len(self._scopes) - 1

    def __enter__(self) -> Any:
        self.push()
        return self

    def __exit__(self, *_: object) -> None:
        self.pop()

    def check(self, *assumptions: Any) -> CheckSatResult:
        self._assumed = [*(tracker for scope in self._scopes for tracker in scope.trackers), *formulas(assumptions)]
        self._result = None
        reply = self._ask(f"(check-sat-assuming ({' '.join(map(self._script.term, self._assumed))}))")
        self._result = {"sat": sat, "unsat": unsat}.get(reply, unknown)
        return self._result

    def model(self) -> ModelRef:
        try:
            entries = self._ask("(get-model)")
        except Z3Exception:
            raise Z3Exception("model is not available") from None
        return ModelRef(entries, self._script.meanings)

    def unsat_core(self) -> AstVector:
        if self._result != unsat:
            return AstVector()
        failed = self._ask("(get-unsat-assumptions)")
        return AstVector(each for each in self._assumed if nested(self._script.term(each))[0] in failed)

    def consequences(self, assumptions: Iterable[Any], variables: Iterable[Any]) -> tuple[CheckSatResult, list[Any]]:
        """An implication for each variable that has one value wherever the assumptions hold."""
        assumed = formulas(assumptions)
        result = self.check(assumed)
        if result != sat:
            return result, []
        model = self.model()
        implications: list[Any] = []
        for variable in variables:
            value = model.eval(variable, model_completion=True)
            claim = variable if value is TRUE else Not(variable) if value is FALSE else variable == value
            if (result := self.check(assumed, Not(claim))) == unknown:
                return unknown, implications
            if result == unsat:
                premises = [each for each in self.unsat_core() if any(each is given for given in assumed)]
                implications.append(
                    Implies(And(premises) if len(premises) > 1 else premises[0] if premises else True, claim)
                )
        return sat, implications

    def reason_unknown(self) -> str:
        return str(self._ask("(get-info :reason-unknown)")[1]).strip('"') if self._result == unknown else ""

    def statistics(self) -> Statistics:
        return Statistics(self._ask("(get-info :all-statistics)"))

    def interrupt(self) -> None:
        self._session.cancel()

    def assertions(self) -> AstVector:
        return AstVector(assertion for scope in self._scopes for assertion in scope.assertions)

    def from_string(self, s: str) -> None:
        """The script may use the names that the solver's assertions have."""
        known = {thing: thing._name for thing in self._script.names}
        sorts = {name: thing for thing, name in known.items() if isinstance(thing, SortRef)}
        self._load(
            read_script(s, {name: thing for thing, name in known.items() if not isinstance(thing, SortRef)}, sorts)
        )

    def _load(self, reader: Reader) -> None:
        if reader.objectives:
            raise Z3Exception("a Solver takes no objectives; use Optimize")
        self.add(reader.assertions)

    def from_file(self, filename: str | os.PathLike[str]) -> None:
        self.from_string(Path(filename).read_text(encoding="utf-8"))

    def _commands(self, script: Script) -> Iterator[str]:
        return (f"(assert {script.term(assertion)})\n" for assertion in self.assertions())

    def sexpr(self) -> str:
        script = Script()
        commands = "".join(self._commands(script))
        return script.take_declarations() + commands

    def to_smt2(self) -> str:
        return f"(set-info :status unknown)\n{Solver.sexpr(self)}(check-sat)\n"

    def translate(self, target: Context) -> Any:
        """A copy, with the same scopes and options."""
        copy = type(self)()
        copy.set(**self._options)
        for depth, scope in enumerate(self._scopes):
            if depth:
                copy.push()
            copy._take_over(scope)
        return copy

    def _take_over(self, scope: Scope) -> None:
        self.add(scope.assertions)
        self._scopes[-1].trackers += scope.trackers

    def __copy__(self) -> Any:
        return self.translate(Context())

    def __deepcopy__(self, _memo: object) -> Any:
        return self.__copy__()

    def __repr__(self) -> str:
        return repr(self.assertions())


_OPTION_NAMES = {"priority": "opt.priority", "max_memory": "memory", "random_seed": "seed"}
# Cyclad always has models and small cores, and chooses its own methods.
_HINTS = {"model", "unsat_core", "core.minimize", "auto_config", "mbqi", "logic", "maxsat_engine", "verbose"}
_TUNED_MODULES = ("parallel.", "smt.", "sat.", "nlsat.")


def SolverFor(logic: str, ctx: Context | None = None, logFile: None = None) -> Solver:
    """Every logic gets the same solver."""
    return Solver()


def SimpleSolver(ctx: Context | None = None, logFile: None = None) -> Solver:
    return Solver()


def solve_using(s: Solver, *args: Any, show: bool = False, **keywords: Any) -> None:
    s.set(**keywords)
    s.add(*args)
    if show:
        print(s)
    result = s.check()
    print(s.model() if result == sat else "no solution" if result == unsat else "failed to solve")


def solve(*args: Any, **keywords: Any) -> None:
    """Prints a model, `no solution` or `failed to solve`."""
    solve_using(Solver(), *args, **keywords)


def prove(claim: Any, show: bool = False, **keywords: Any) -> None:
    """Prints `proved`, a counterexample or `failed to prove`."""
    solver = Solver()
    solver.set(**keywords)
    solver.add(Not(claim))
    if show:
        print(solver)
    result = solver.check()
    print(f"counterexample\n{solver.model()}" if result == sat else "proved" if result == unsat else "failed to prove")
