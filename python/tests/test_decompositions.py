import os
import signal
import threading

import pytest
from cyclad import CycladError, Int, Or, Real, Reals, Solver, cad, solutions, triangularize, unsat
from test_api import sphere_constraints

x, y = Reals("x y")


def test_cells_have_samples_on_their_boundaries():
    disc = x**2 + y**2 <= 2
    cells = cad(disc, full=True)
    assert [cell.dimension for cell in cells if cell.truth] == [0, 1, 2, 1, 0]
    assert len(cells) == 13 and cells[0].bounds[0].lower is None
    for cell in cells:
        assert cell.sample.eval(disc) is cell.truth
        for place, bounds in zip(cell.index, cell.bounds):
            assert place % 2 or cell.sample[bounds.lower.polynomial] == 0
    assert all(cell.truth for cell in cad(disc))


def test_a_decomposition_of_the_plane_is_a_picture(tmp_path):
    cells = cad(x * y > 1)
    cells.plot().save(tmp_path / "plot.svg")
    assert (tmp_path / "plot.svg").read_text() == cells._repr_svg_()
    assert cells._repr_svg_().startswith("<svg") and cad(x > 0)._repr_svg_() is None


@pytest.mark.parametrize("name", ["a", "a name", "reset", "exp", "x'"])
def test_components_are_together_equivalent_to_the_formula(name):
    a = Real(name)
    formula = a * x**2 + x + 1 == 0
    components = triangularize(formula, order=[a, x])
    assert Solver().check(Or(component.formula for component in components) != formula) == unsat
    assert max(component.dimension for component in components) == 1


def test_solutions_are_all_listed_in_order():
    points = solutions(x**2 + y**2 == 5, x * y == 2, order=[y, x])
    assert [(point[x], point[y]) for point in points] == [(-1, -2), (-2, -1), (2, 1), (1, 2)]
    assert solutions(x**2 < 0) == []
    with pytest.raises(CycladError, match="infinitely many"):
        solutions(x == y)


def test_bad_questions_and_limits_raise():
    for order in ([x], [x, y, x]):
        with pytest.raises(ValueError):
            cad(x > y, order=order)
    with pytest.raises(TypeError):
        cad(Int("n") > 0)
    with pytest.raises(CycladError, match="timeout"):
        cad(sphere_constraints(), timeout=50)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        cad(sphere_constraints())
