import math
import pickle

import pytest
from cyclad import (
    Atan2,
    Cos,
    CycladError,
    Enclosure,
    Exp,
    Function,
    Log,
    Pi,
    Real,
    Reals,
    RealSort,
    Sin,
    Solver,
    maximize,
    sat,
    unsat,
)

x, y = Reals("x y")


def solved(*formulas):
    solver = Solver()
    solver.add(*formulas)
    assert solver.check() == sat
    return solver


def test_a_value_with_a_term_outlives_its_solver():
    model = pickle.loads(pickle.dumps(solved(Sin(x) == 0.5, x > 0, x < 1).model()))
    assert isinstance(model[x], Enclosure)
    assert float(model[x]) == pytest.approx(math.pi / 6, rel=1e-15)
    assert model[x].as_decimal(5) == "0.52359?"
    assert model.eval(6 * x == Pi()) is True
    assert model.eval(2 * Sin(x)) == 1
    assert Solver().check(y == model[x], y > 0.53) == unsat


def test_a_value_without_a_term_is_exact_while_its_solver_stands():
    solver = solved(Cos(x) == x)
    model = solver.model()
    assert model[x].low < model[x].high < model[x].low + 1e-15
    assert repr(model[x]) == "0.7390851332?"
    assert model.eval(Cos(x) - x) == 0
    solver.add(x > 1)
    assert float(model[x]) == pytest.approx(0.7390851332151607)
    with pytest.raises(CycladError, match="no term defines"):
        model.eval(x + 1)


def test_a_model_keeps_its_values_outside_domains():
    model = solved(x == 0, Log(x) == 5, Atan2(x, x) == 7).model()
    assert model.eval(Log(x) + Atan2(0, 0)) == 12


def test_names_do_not_take_the_place_of_the_functions():
    assert Solver().check(Function("sin", RealSort(), RealSort())(x) == 2, Sin(x) == 0, x == 0) == sat
    assert Solver().check(Real("pi") == 1, Real("real.pi") == 2, Pi() > 3) == sat


def test_an_optimum_is_enclosed():
    value = maximize(x * Exp(-x), x >= 0, x <= 9, tolerance=1e-4).value
    assert value.low <= math.exp(-1) <= value.high <= value.low + 1e-4
