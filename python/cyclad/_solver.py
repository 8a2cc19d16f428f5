"""The solver, its models, elimination and optimisation."""

from __future__ import annotations

import enum
import functools
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any, overload

from ._enclosures import PLACES, Enclosure, number_of
from ._native import Session
from ._replies import CycladError, read, written
from ._terms import And, Bool, Function, Implies, Operand, Operands, Term, as_term, declaration, flatten, is_signature
from ._values import Value


class Result(enum.Enum):
    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return str(self.value)

    __str__ = __repr__

    def __bool__(self) -> bool:
        raise TypeError("compare the result with sat, unsat or unknown")


sat, unsat, unknown = Result.SAT, Result.UNSAT, Result.UNKNOWN


def _value(reply: Any, sort: str) -> Value | bool:
    if sort == "Bool":
        return bool(reply == "true")
    return number_of(reply, sort)


def _equations(refinement: Any) -> Iterator[str]:
    """The values that a `refine-fun` gives a partial function outside its domain."""
    _, name, _, _, body = refinement
    while body[0] == "ite":
        _, condition, cases, body = body
        if name == "^" and condition[1][0] == "=":
            yield written(["=", ["^", condition[1][2], condition[2][2]], cases])
            continue
        match name:
            case "sqrt":
                head, rest = "^", ["0.5"]
            case "^":
                head, rest = "^", [condition[2][2]]
            case "/" | "div" | "mod":
                head, rest = name, ["0"]
            case _:
                head, rest = name, []
        while cases[0] == "ite":
            _, place, result, cases = cases
            arguments = [equation[2] for equation in (place[1:] if place[0] == "and" else [place])]
            yield written(["=", [head, *arguments, *rest], result])


class Model:
    """Exact values for the variables and functions. It stays valid when its solver moves on."""

    # For pickles that have none.
    _functions: Mapping[str, str] = MappingProxyType({})
    # A number that no term defines exists only in its solver. This asks that, and gives None once it has moved on.
    _ask_solver: Callable[[str], Any] | None = None

    def __init__(
        self,
        values: dict[str, Value | bool],
        sorts: dict[str, str],
        divisions: list[str],
        functions: dict[str, str] | None = None,
    ) -> None:
        """`divisions` are equations for all partial functions, and `functions` the ends of `define-fun` commands."""
        self._values, self._sorts, self._divisions = values, sorts, divisions
        self._functions = functions or {}

    def eval(self, term: Operand) -> Value | bool:
        """The value of any term without quantifiers. A variable or function that the model lacks is 0 or False."""
        term = as_term(term)
        text, variables = term._written()
        if text in self._values:
            return self._values[text]
        is_known = variables.keys() <= {*self._values, *self._functions}
        if self._ask_solver and is_known and (reply := self._ask_solver(text)) is not None:
            return _value(reply, term._sort)
        commands = [f"(assert {division})" for division in self._divisions]
        commands += [self._definition(name, sort) for name, sort in variables.items()]
        replies = read(Session().run(f"{''.join(commands)} (check-sat) (get-value ({text}))"))
        return _value(replies[1][0][1], term._sort)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_ask_solver"}

    def _definition(self, name: str, sort: str) -> str:
        if name in self._functions:
            return f"(define-fun {name} {self._functions[name]})"
        if is_signature(sort):
            return declaration(name, sort)
        value = as_term(self._values.get(name, False if sort == "Bool" else 0))
        return f"(define-const {name} {sort} {value})"

    @overload
    def __getitem__(self, term: Function) -> Callable[..., Value | bool]: ...
    @overload
    def __getitem__(self, term: Operand) -> Value | bool: ...
    def __getitem__(self, term: Operand | Function) -> Value | bool | Callable[..., Value | bool]:
        """As `eval`. The value of a function is a Python function."""
        if isinstance(term, Function):
            return lambda *arguments: self.eval(term(*arguments))
        return self.eval(term)

    def __iter__(self) -> Iterator[Term]:
        return (Term(name, sort, variables={name: sort}) for name, sort in self._sorts.items())

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        entries = {**self._values, **self._functions}
        return "[" + ", ".join(f"{name} = {value}" for name, value in entries.items()) + "]"


@dataclass(frozen=True)
class Proof:
    """A certificate for an `unsat`, with the script that it refutes. `cyclad-check` takes the two as files."""

    script: str
    certificate: str


class Solver:
    """A stack of assertions. The GIL is released while it works, and Ctrl-C ends a query."""

    def __init__(self) -> None:
        self._session = Session()
        self._sorts: ChainMap[str, str] = ChainMap()
        self._tracked: list[list[Term]] = [[]]
        self._assumed: list[Term] = []
        # What a proof's script is made of: the assertions of each scope, and the query if it was just refuted.
        self._assertions: list[list[str]] = [[]]
        self._refuted_query: str | None = None
        self._options: dict[str, object] = {}
        # How many commands may have changed the model.
        self._changes = 0

    def _ask(self, command: str) -> Any:
        self._changes += not command.startswith(("(get-", "(set-option"))
        replies = read(self._session.run(command))
        return replies[-1] if replies else None

    def _declared(self, operand: Operand, sort: str) -> str:
        text, variables = as_term(operand, sort)._written()
        for name, own_sort in variables.items():
            if self._sorts.get(name) != own_sort:
                self._ask(declaration(name, own_sort))
                self._sorts[name] = own_sort
        return text

    def set(self, name: str | None = None, value: object = None, **options: object) -> None:
        """Sets options: `timeout` in milliseconds, `memory` in MB, `rlimit` in work, or any of `cyclad --help`."""
        for key, setting in ({name: value, **options} if name else options).items():
            word = str(setting).lower().replace('"', '""')
            if self._ask(f'(set-option |:{key.replace("|", "")}| "{word}")') == "unsupported":
                raise CycladError(f"there is no option {key}")
            self._options[key] = setting

    def add(self, *formulas: Operands) -> None:
        assertion = f"(assert {self._declared(And(*formulas), 'Bool')})"
        self._ask(assertion)
        self._assertions[-1].append(assertion)
        self._refuted_query = None

    def assert_and_track(self, formula: Operand, label: Term | str) -> None:
        """Adds an assertion that `unsat_core` names by a Boolean variable."""
        tracker = Bool(label) if isinstance(label, str) else label
        self.add(Implies(tracker, formula))
        self._tracked[-1].append(tracker)

    def push(self) -> None:
        self._ask("(push 1)")
        self._sorts = self._sorts.new_child()
        self._tracked.append([])
        self._assertions.append([])

    def pop(self, count: int = 1) -> None:
        self._ask(f"(pop {count:d})")
        for _ in range(count):
            self._sorts = self._sorts.parents
            self._tracked.pop()
            self._assertions.pop()
            self._refuted_query = None

    def check(self, *assumptions: Operands) -> Result:
        trackers = [tracker for scope in self._tracked for tracker in scope]
        self._assumed = [as_term(formula) for formula in (*trackers, *flatten(assumptions))]
        texts = " ".join(self._declared(formula, "Bool") for formula in self._assumed)
        query = f"(check-sat-assuming ({texts}))"
        self._refuted_query = None
        reply = self._ask(query)
        result = unknown if reply == "delta-sat" else Result(reply)
        if result == unsat:
            self._refuted_query = query
        return result

    def model(self) -> Model:
        entries = self._ask(f"(set-option :pp.decimal_precision {PLACES}) (get-model)")
        definitions = dict(zip(self._sorts, entries))
        sorts = {name: sort for name, sort in self._sorts.items() if not is_signature(sort)}
        values = {name: _value(definitions[name][4], sort) for name, sort in sorts.items()}
        functions = {name: " ".join(map(written, entry[2:])) for name, entry in definitions.items() if entry[2]}
        equations = [equation for entry in entries[len(definitions) :] for equation in _equations(entry)]
        model = Model(values, sorts, equations, functions)
        if any(isinstance(value, Enclosure) for value in values.values()):
            model._ask_solver = functools.partial(self._value_at, self._changes)
        return model

    def _value_at(self, changes: int, term: str) -> Any:
        return self._ask(f"(get-value ({term}))")[0][1] if changes == self._changes else None

    def unsat_core(self) -> list[Term]:
        """The labels and assumptions that the last `unsat` rests on."""
        failed = self._ask("(get-unsat-assumptions)")
        return [formula for formula in self._assumed if read(formula.sexpr())[0] in failed]

    def proof(self) -> Proof:
        """A proof of the last `unsat`. It is found by solving the proof's script, under this solver's options."""
        if self._refuted_query is None:
            raise CycladError("there is no certificate: the last answer was not unsat")
        declarations = [declaration(name, sort) for name, sort in self._sorts.items()]
        assertions = [assertion for scope in self._assertions for assertion in scope]
        script = "".join(f"{command}\n" for command in (*declarations, *assertions, self._refuted_query))
        prover = Solver()
        for name, value in {**self._options, "produce-proofs": True}.items():
            prover.set(name, value)
        if prover._ask(script) != "unsat":
            raise CycladError(f"there is no certificate: {prover.reason_unknown()}")
        reply = prover._session.run("(get-proof)")
        if reply.startswith("(error"):
            read(reply)
        return Proof(script, reply)

    def reason_unknown(self) -> str:
        return str(self._ask("(get-info :reason-unknown)")[1]).strip('"')

    def interrupt(self) -> None:
        """Ends the running query, or else the next one, with `unknown`. Any thread may call it."""
        self._session.cancel()


def eliminate(formula: Operand, *, timeout: int = 0) -> Term:
    """An equivalent formula without quantifiers. `timeout` is in milliseconds."""
    solver = Solver()
    solver.set(timeout=timeout)
    text = solver._session.run(f"(get-qe {solver._declared(formula, 'Bool')})").strip()
    if read(text) == ["unknown"] and solver.reason_unknown():
        raise CycladError(f"no result: {solver.reason_unknown()}")
    return Term(text, "Bool", variables=dict(solver._sorts))


@dataclass(frozen=True)
class Optimum:
    """`value` is None if the objective is unbounded. Unless it is attained, `model` is just some solution.

    With transcendental functions `value` is an `Enclosure`, which holds the model's value too.
    """

    value: Value | None
    attained: bool
    model: Model


def _optimize(command: str, objective: Operand, constraints: Term, timeout: int, tolerance: float) -> Optimum | None:
    solver = Solver()
    solver.set("opt.tolerance", tolerance)
    solver.set(timeout=timeout)
    solver.add(constraints)
    solver._ask(f"({command} {solver._declared(objective, 'Real')})")
    result = solver.check()
    if result == unknown:
        raise CycladError(f"no result: {solver.reason_unknown()}")
    if result == unsat:
        return None
    match solver._ask("(get-objectives)")[1][1]:
        case "oo" | ["*", _, "oo"]:
            return Optimum(None, False, solver.model())
        case ["enclosure", _, _] as bounds:
            return Optimum(Enclosure(bounds), False, solver.model())
        case "epsilon" | ["*", _, "epsilon"]:
            return Optimum(Value("0"), False, solver.model())
        case ["+", bound, _]:
            return Optimum(Value(bound), False, solver.model())
        case best:
            return Optimum(Value(best), True, solver.model())


def minimize(objective: Operand, *constraints: Operands, timeout: int = 0, tolerance: float = 1e-6) -> Optimum | None:
    """The exact global minimum, or None if the constraints cannot hold. `timeout` is in milliseconds."""
    return _optimize("minimize", objective, And(*constraints), timeout, tolerance)


def maximize(objective: Operand, *constraints: Operands, timeout: int = 0, tolerance: float = 1e-6) -> Optimum | None:
    """As `minimize`, in the other direction."""
    return _optimize("maximize", objective, And(*constraints), timeout, tolerance)
