import math
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy
from cyclad import And, CycladError, Exists, ForAll, Int, Not, Reals, Solver, Sum, eliminate, sat, unsat

x, y = Reals("x y")
a, b = sympy.symbols("x y")


def is_valid(formula):
    return Solver().check(Not(formula)) == unsat


def test_numpy_scalars_are_the_numbers_that_they_print_as():
    assert is_valid(numpy.float32(0.1) * x == x / 10)
    assert is_valid((numpy.float64(0.5) < x) == (x > Fraction(1, 2)))
    assert str(Int("n") / numpy.int64(2)) == "(div n 2)"
    assert is_valid(And(numpy.True_, x ** numpy.int8(2) >= numpy.array(0)))


def test_arrays_give_a_term_for_each_element():
    matrix, vector = numpy.array([[2, 1], [1, 3.5]]), numpy.array([x, y])
    assert is_valid(vector @ matrix @ vector >= 0)
    assert is_valid(Sum(matrix * x) == 7.5 * x)
    assert is_valid(And(matrix <= x) == (x >= 3.5))
    solver = Solver()
    solver.add(numpy.equal(matrix @ vector, [3, 4.5], dtype=object))
    assert solver.check() == sat and solver.model()[y] == 1
    with pytest.raises(TypeError, match="numpy.equal"):
        solver.add(matrix @ vector == [3, 4.5])


def test_a_term_may_stand_beside_none():
    assert [None, x].index(x) == 1 and None in [x, None]


@pytest.mark.parametrize(
    "expression, term",
    [
        (a**2 / 3 - 1 / b, x**2 / 3 - y**-1),
        (sympy.Max(a, b) + sympy.Min(a, b), x + y),
        (sympy.Piecewise((a, a > 0), (-a, True)), abs(x)),
        (sympy.Ne(a, b) >> ((a < b) | (a > b)), True),
        (sympy.rootof(a**3 - 2 * a + 5, 0) < -2, True),
        (sympy.Poly(a * b + 0.5), x * y + 0.5),
    ],
)
def test_sympy_expressions_go_in(expression, term):
    assert is_valid((x * 0 == 0) == expression if term is True else term == expression)


def test_sympy_expressions_come_out():
    assert (x * y - x / 2 + 0.1).as_sympy() == a * b - a / 2 + sympy.Rational(1, 10)
    assert (x ** Fraction(1, 3)).as_sympy().subs(a, -8) == -2
    assert (Int("n") / -2).as_sympy().subs(sympy.Symbol("n", integer=True), 7) == -3
    condition = eliminate(ForAll(a, a**2 + b * a + 1 > 0)).as_sympy()
    assert condition.as_set() == sympy.Interval.open(-2, 2)
    with pytest.raises(CycladError):
        Exists(x, x > y).as_sympy()
    with pytest.raises(TypeError):
        x + sympy.I


def test_sympy_dummies_with_one_name_are_different_variables():
    first, second = sympy.Dummy("d"), sympy.Dummy("d")
    assert Solver().check(first > second) == sat
    assert Solver().check(first > 1, first < 0) == unsat


def test_a_float_keeps_its_digits_through_sympy():
    assert is_valid(x + sympy.Float(0.1 + 0.2) == x + (0.1 + 0.2))
    assert is_valid(x + sympy.Float("0.1", 40) == x + Fraction(1, 10))
    assert is_valid(x + sympy.Float("1e400") == x + 10**400)


def value_where(*formulas):
    solver = Solver()
    assert solver.check(*formulas) == sat
    return solver.model()[x]


def test_the_floor_and_ceiling_of_a_value_are_exact():
    big = 10**20
    for formulas, floor, ceiling in [
        ([x == big + 1], big + 1, big + 1),
        ([x * big == big + 1], 1, 2),
        ([x * x == big * big - 1, x > 0], big - 1, big),
        ([x * x * big == 2, x < 0], -1, 0),
        ([2**x == 3], 1, 2),
    ]:
        value = value_where(*formulas)
        assert (math.floor(value), math.ceil(value)) == (floor, ceiling)


def test_a_value_equals_the_same_decimal():
    assert value_where(10 * x == 1) == Decimal("0.1")
