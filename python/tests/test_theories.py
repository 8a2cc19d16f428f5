import pickle
from fractions import Fraction

import cyclad
import pytest
from cyclad import (
    Abs,
    BoolSort,
    CycladError,
    Exists,
    ForAll,
    Function,
    If,
    Int,
    Ints,
    IntSort,
    IntVal,
    IsInt,
    Reals,
    RealSort,
    Solver,
    Sqrt,
    Sum,
    ToInt,
    ToReal,
    sat,
    unsat,
)

x, y = Reals("x y")
m, n = Ints("m n")
f = Function("f", RealSort(), RealSort())
p = Function("a predicate", IntSort(), BoolSort(), BoolSort())


def verdict(*formulas):
    return Solver().check(*formulas)


def model_of(*formulas):
    solver = Solver()
    solver.add(*formulas)
    assert solver.check() == sat
    model = solver.model()
    assert all(model.eval(formula) is True for formula in formulas)
    return model


def test_integers_divide_as_in_smtlib():
    model = model_of(n / -3 == 3, n % -3 == 2, 2 * x == n)
    assert model[n].as_long() == -7 and model[x] == Fraction(-7, 2)
    assert model[ToInt(x)] == -4 and model[IsInt(x)] is False and model[abs(n) ** 2 % 10] == 9
    assert model[ToReal(n) / 2] == model[n / 2.0] == -3.5
    assert model[IntVal(1) / model[n]] == 0
    with pytest.raises(ValueError):
        model[x].as_long()
    assert verdict(2 * m == 2 * n + 1) == verdict(x == 0.5, Exists(n, n == x)) == unsat
    assert cyclad.maximize(n, 2 * n < 7).value == 3


def test_python_integers_alone_stay_real():
    assert model_of(x == If(y > 0, 1, 3) / 2, y > 0)[x] == 0.5
    assert (If(y > 0, n, 3) / 2).sexpr() == "(div (ite (> y 0) n 3) 2)"


def test_roots():
    model = model_of(Sqrt(x) == 3, x > 0, y ** Fraction(1, 3) == -2)
    assert model[x] == 9 and model[y] == -8 and model[x**-1.5] == Fraction(1, 27)
    assert model[Sqrt(2)].minimal_polynomial == (-2, 0, 1)
    assert verdict(x >= 0, Sqrt(x) < 0) == unsat


def test_a_model_keeps_its_values_outside_domains():
    model_of(x == -1, Sqrt(x) == 5, x**1.5 == 6, x**0.25 == 7, Sqrt(x - 1) == -8, x / 0 == 9)
    model_of(n == -4, m == 0, n / m == 7, n % m == -2)


def test_functions():
    model = model_of(x * x == 2, f(x) == 3, f(n) == x, p(n, True), ~p(n + 1, x > 0))
    model = pickle.loads(pickle.dumps(model))
    assert model[f](model[x]) == 3 and model[p](model[n], True) is True
    assert model[Function("unused", IntSort(), IntSort())(1)] == 0
    assert verdict(x == y, f(x) != f(y)) == verdict(ForAll(x, f(x) > 0), f(y) < 0) == unsat


def test_misuse_is_refused():
    misuses = [lambda: x % 2, lambda: f(x, y), lambda: p(x, True), lambda: IntVal(0.5), lambda: Exists(f(x), True)]
    for misuse in [*misuses, lambda: Function("g"), lambda: (cyclad.Real("n") + n).sexpr()]:
        with pytest.raises(TypeError):
            misuse()
    with pytest.raises(CycladError):
        cyclad.eliminate(Exists(n, n == x))


def test_a_model_from_before_functions_still_evaluates():
    model = model_of(x == 2)
    del model._functions, model[x]._sort
    assert pickle.loads(pickle.dumps(model))[f(x) + model[x]] == 2


def test_a_function_does_not_take_the_place_of_an_operator():
    mod, div, other = (Function(name, IntSort(), IntSort(), IntSort()) for name in ("mod", "div", "mod!"))
    assert verdict(mod(0, 1) == 0, n % 2 == 5) == unsat
    assert verdict(mod(n, 2) == 7, other(n, 2) == 8, n % 2 == 1) == sat
    assert verdict(div(n, 2) == 7, n / 2 == 1) == sat
    assert verdict(Function("to_real", IntSort(), RealSort())(n) == 7, n + 0.5 == 1.5) == sat


def test_a_quantifier_does_not_capture_a_variable_of_another_sort():
    with pytest.raises(TypeError, match="two sorts"):
        ForAll(Int("x"), x * x >= x)


def test_a_sum_of_python_integers_keeps_a_division_whole():
    assert verdict(n == 1, (n + Sum([])) / 2 == 0, n / Abs(-2) == 0, n / Sum(1, 2) == 0) == sat
    assert verdict(Sum(1, 2) / 2 == 1.5) == sat
