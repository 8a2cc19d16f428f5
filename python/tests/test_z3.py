"""`cyclad.z3` beside z3py itself: each snippet of `z3py_snippets.txt` must print the same under both."""

import contextlib
import io
import math
import pickle
import random
import weakref
from pathlib import Path

import cyclad
import cyclad.z3 as ours
import numpy
import pytest
import sympy
import z3
from cyclad.z3.z3util import get_vars

SNIPPETS = (Path(__file__).parent / "z3py_snippets.txt").read_text().split("\n\n")


def printed(snippet, package):
    output = io.StringIO()
    try:
        with contextlib.redirect_stdout(output):
            exec(f"from {package.__name__} import *\n{snippet}", {})  # noqa: S102
    finally:
        package.reset_params()
        package.set_option(rational_to_decimal=False, precision=10)
    return output.getvalue()


@pytest.mark.parametrize("snippet", SNIPPETS, ids=lambda snippet: snippet.splitlines()[0][2:])
def test_a_snippet_prints_what_it_does_under_z3py(snippet):
    assert printed(snippet, ours) == printed(snippet, z3) != ""


def test_the_numbers_of_kinds_are_those_of_z3py():
    names = [name for name in dir(ours) if name.startswith("Z3_")]
    assert {name: getattr(ours, name) for name in names} == {name: getattr(z3, name) for name in names}


def random_number(choose, depth, leaves):
    """Parts repeat and cancel, divisors are zero, and roots are of negative numbers."""
    if depth == 0:
        return choose(leaves)
    a, b = (random_number(choose, choose(range(depth)), leaves) for _ in range(2))
    makers = [lambda: a + b, lambda: a - b, lambda: a * b, lambda: a / b, lambda: -a, lambda: a ** choose([0, 1, 2])]
    makers += [lambda: ours.ToInt(a) % ours.ToInt(b), lambda: ours.If(random_atom(choose, depth - 1, leaves), a, b)]
    return choose(makers + [lambda: ours.Sqrt(choose(leaves))])()


def random_atom(choose, depth, leaves):
    a, b = (random_number(choose, depth, leaves) for _ in range(2))
    return choose([a < b, a <= b, a == b, a != b, a >= b, ours.Xor(a > 0, b > 0), ours.Implies(a > b, b > 1)])


@pytest.mark.parametrize("seed", range(150))
def test_simplification_and_evaluation_agree_with_the_solver(seed):
    choose = random.Random(seed).choice
    x, n = ours.Real("x"), ours.Int("n")
    formula = random_atom(choose, 2, [x, n, n, ours.IntVal(0), ours.IntVal(-2), ours.IntVal(3), ours.Q(-1, 2)])
    options = {name: choose([False, True]) for name in ("som", "mul_to_power", "arith_lhs")}
    solver = ours.Solver()
    solver.add(x == choose([-1, 0, 2, 0.5]), n == choose([-3, 0, 1]))
    assert solver.check(formula != ours.simplify(formula, **options)) == ours.unsat
    for side in (formula, ours.Not(formula)):
        assert solver.check(side) == ours.unsat or ours.is_true(solver.model().eval(side))


def test_a_deep_term_is_printed_simplified_and_read_back():
    x = ours.Real("x")
    total = sum([x] * 3000)
    assert str(ours.simplify(total)) == "3000*x" and str(total).startswith("0 +")
    solver, copy = ours.Solver(), ours.Solver()
    solver.add(total == 1)
    copy.from_string(solver.to_smt2())
    assert copy.check() == ours.sat and copy.model()[x].as_fraction().denominator == 3000


@pytest.mark.parametrize(
    "script",
    ["(assert false", "false", "(assert y)", "(assert (not))", "(pop)", "(assert (> (sin 1.0) 0))", "(assert 1)", "()"],
)
def test_a_bad_script_adds_nothing(script):
    solver = ours.Solver()
    with pytest.raises(ours.Z3Exception, match="line 2"):
        solver.from_string(f"(assert false)\n{script}")
    assert solver.check() == ours.sat


def test_terms_mix_with_numpy_sympy_and_cyclad():
    x, y = ours.Reals("x y")
    a = sympy.Symbol("x")
    assert str(ours.And(numpy.array([1, 2.5]) <= numpy.float32(0.1) * x)) == "And(1/10*x >= 1, 1/10*x >= 5/2)"
    assert (x * y + a**2).as_sympy() == a * sympy.Symbol("y") + a**2
    assert [point[y] for point in cyclad.solutions(x * x == 4, x + y == 0)] == [2, -2]
    assert ours.Solver().check((y >= 0) != cyclad.eliminate(ours.Exists(x, x * x == y))) == ours.unsat


def test_a_value_need_not_be_algebraic():
    x = ours.Real("x")
    solver = ours.Solver()
    solver.add(2**x == 3)
    assert solver.check() == ours.sat and str(solver.model()) == "[x = 1.5849625007?]"


def test_a_term_stays_one_object_while_dead_ones_are_dropped():
    x = ours.Real("x")
    kept = [x + number for number in range(10)]
    dropped = weakref.ref(x * 7)
    for number in range(20_000):
        assert (x - number).arg(1).as_long() == number
    assert dropped() is None
    assert all((x + number) is term for number, term in enumerate(kept))


@pytest.mark.parametrize(
    "formula",
    [
        "(> (f x) 0)",
        "(> (f x x x) 0)",
        "(= (div x 2) 1)",
        "(= (mod 7 5 2) 0)",
        "(< x)",
        "(not true false)",
        "(= (/ x) 1)",
    ],
)
def test_wrong_operands_in_a_script_are_refused(formula):
    declarations = "(declare-const x Real) (define-fun f ((a Real) (b Real)) Real (+ a b))"
    with pytest.raises(ours.Z3Exception, match="take|sort mismatch"):
        ours.parse_smt2_string(f"{declarations} (assert {formula})")


def test_a_numeral_has_parentheses_where_its_sign_or_stroke_would_bind_otherwise():
    x = ours.Real("x")
    assert [str(term) for term in (x / 0.5, (-2) ** x, 0.5 * x, x**-2)] == ["x/(1/2)", "(-2)**x", "1/2*x", "x**-2"]


def test_a_term_is_not_pickled():
    with pytest.raises(TypeError, match="serialize"):
        pickle.dumps(ours.Int("n") > 0)


def test_the_floor_of_a_numeral_is_exact():
    assert math.floor(ours.RealVal(10**20 + 1)) == math.ceil(ours.IntVal(10**20 + 1)) == 10**20 + 1


def test_a_body_with_a_quantifier_captures_no_variable():
    x, y = ours.Reals("x y")
    p = ours.Function("p", ours.RealSort(), ours.BoolSort())
    # The body's `Var(1)` is the first argument, as one variable is bound around it.
    body = ours.Exists(y, y > ours.Var(1, ours.RealSort()))
    assert str(ours.substitute_funs(ours.ForAll(x, p(x)), (p, body))) == "ForAll(x, Exists(y, y > x))"


def test_the_variables_of_a_term_and_a_tuning_option():
    x, y = ours.Ints("x y")
    assert str(get_vars(y + 2 * x * y)) == "[y, x]"
    ours.Solver().set("parallel.enable", True)


def test_a_root_that_is_not_needed_may_have_a_negative_radicand():
    x = ours.Real("x")
    solver = ours.Solver()
    solver.add(x == -1, ours.Or(x < 0, ours.Sqrt(x) == 2))
    assert solver.check() == ours.sat and str(solver.model()[x]) == "-1"
