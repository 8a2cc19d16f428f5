import pytest
from cyclad import Bools, Exists, ForAll, Function, If, Implies, Not, Real, Reals, RealSort, Sin, Sqrt, eliminate

x, y, z = Reals("x y z")
p, q = Bools("p q")


@pytest.mark.parametrize(
    "term, text",
    [
        (x**2 + y**2 == 1, "x^2 + y^2 = 1"),
        (x - (y - z), "x - (y - z)"),
        (x + (-y + z), "x - y + z"),
        (x - -2 * y, "x + 2*y"),
        (-(x + y) * z, "-(x + y)*z"),
        ((-x) ** 2 - x * x, "(-x)^2 - x^2"),
        (x / (y * z) / -2, "x/(y*z)/(-2)"),
        (x**-1 + Sqrt(x + 0.5), "x^(-1) + sqrt(x + 1/2)"),
        ((x**y) ** z, "(x^y)^z"),
        (Implies(Implies(p, q), Not(x > 0) | p & q), "(p implies q) implies not (x > 0) or p and q"),
        (ForAll(x, Exists([y, z], x != y * z)) & p, "(forall x. exists y, z. x != y*z) and p"),
        (If(p, Sin(x), Function("f", RealSort(), RealSort())(y)), "ite(p, sin(x), f(y))"),
    ],
)
def test_a_term_shows_as_mathematics(term, text):
    assert repr(term) == text


def test_str_stays_smtlib_and_a_notebook_gets_latex():
    term = 2 * Real("x1") / (y + 1) <= Sqrt(Real("max_speed")) * 3
    assert str(x + 1) == f"{x + 1}" == "(+ x 1)"
    assert term._repr_latex_() == r"$\frac{2 \, x_{1}}{y + 1} \leq \sqrt{\mathrm{max\_speed}} \cdot 3$"
    assert repr(eliminate(ForAll(x, x**2 + y * x + z > 0))) in ("4*z - y^2 > 0", "y^2 - 4*z < 0")


def test_a_deep_term_with_shared_parts_shows_in_short():
    term = x
    for _ in range(2000):
        term = term * (term + 1)
    assert len(repr(term)) <= 4000
