import math
import os
import signal
import subprocess
import threading
from fractions import Fraction
from itertools import combinations

import cyclad
import pytest
import sympy
from cyclad import And, Bool, CycladError, Exists, ForAll, If, Real, Reals, Solver, Sum, sat, unknown, unsat

x, y = Reals("x y")


def solver_of(*formulas):
    solver = Solver()
    solver.add(*formulas)
    return solver


def sphere_constraints():
    centres = [Reals(f"x{i} y{i} z{i}") for i in range(13)]
    apart = [Sum(a * b for a, b in zip(p, q)) <= 0.5 for p, q in combinations(centres, 2)]
    return apart + [Sum(a * a for a in p) == 1 for p in centres]


def thirteen_spheres():
    return solver_of(*sphere_constraints())


def test_values_are_exact_and_convert():
    solver = solver_of(x**2 == 2, x > 0, 3 * y == 0.1)
    assert solver.check() == sat
    model = solver.model()
    assert model[y].as_fraction() == Fraction(1, 30)
    assert float(model[x]) == math.sqrt(2)
    assert model[x].as_sympy() == sympy.sqrt(2)
    assert model.eval(x * x) == 2 and model.eval(x > 1) is True
    assert solver.check(x != model[x]) == unsat
    with pytest.raises(ValueError):
        model[x].as_fraction()


def test_a_model_keeps_its_divisions_by_zero():
    solver = solver_of(y == 0, x / y == 5)
    assert solver.check() == sat
    assert solver.model().eval(x / y) == 5


def test_scopes_and_cores():
    solver = solver_of(x > 1)
    solver.push()
    solver.assert_and_track(x * x < 1, "small")
    solver.assert_and_track(Real("a name") > 0, Bool("idle"))
    assert solver.check() == unsat
    assert solver.unsat_core() == [Bool("small")]
    solver.pop()
    assert solver.check(Real("a name") < 0) == sat
    with pytest.raises(CycladError):
        solver.pop()


def test_shared_and_deep_terms():
    doubled = total = x
    for _ in range(100):
        doubled = doubled + doubled
    for _ in range(20_000):
        total = total + 1
    solver = solver_of(doubled == 2**100, If(x > 0, total, 0) == y)
    assert solver.check() == sat and solver.model()[y] == 20_001


def test_a_quantifier_without_variables_is_its_body():
    assert solver_of(Exists([], x > 0), ForAll([], x < 0)).check() == unsat


def test_misuse_is_refused():
    for misuse in (lambda: 0 < x < 1, lambda: x + Bool("p"), lambda: And(x), lambda: Exists(x + 1, True)):
        with pytest.raises(TypeError):
            misuse()
    with pytest.raises(CycladError):
        Solver().set(colour="red")


def test_elimination_and_optimisation():
    assert solver_of(cyclad.eliminate(ForAll(x, x * x + y * x + 1 > 0)) != (y * y < 4)).check() == unsat
    best = cyclad.maximize(x + y, x * x + y * y <= 1)
    assert best.attained and best.value.as_sympy() == sympy.sqrt(2) and best.model.eval(x == y)
    approached = cyclad.minimize(x, x > 3)
    assert approached.value == 3 and not approached.attained
    assert cyclad.minimize(x).value is None and cyclad.minimize(x, x * x < 0) is None


def test_limits_and_interrupts_work_while_the_solver_runs():
    solver = thirteen_spheres()
    threading.Timer(0.1, solver.interrupt).start()
    assert (solver.check(), solver.reason_unknown()) == (unknown, "interrupted")
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        solver.check()
    solver.set(timeout=50)
    assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")


def test_ctrl_c_while_input_is_read_does_not_end_a_later_query():
    solver = solver_of(x > 1)
    long_input = "(push)(assert (> x 2))(pop)" * 1_000_000
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        solver._session.run(long_input)
    assert solver.check() == sat


def test_the_limit_on_memory_counts_the_solver_alone():
    ballast = b"x" * (200 << 20)
    roomy = thirteen_spheres()
    roomy.set(memory=100, rlimit=50_000_000)
    assert (roomy.check(), roomy.reason_unknown()) == (unknown, "resourceout")
    del ballast
    tight = solver_of(x > 1)
    tight.set(memory=2)
    assert (tight.check(*sphere_constraints()), tight.reason_unknown()) == (unknown, "memout")
    assert tight.check() == sat


def test_a_proof_is_accepted_by_the_installed_checker(tmp_path):
    x, y = Reals("x y")
    solver = Solver()
    solver.add(x**2 + y**2 < 1)
    solver.push()
    solver.add(x > 5)
    solver.pop()
    assert solver.check() == sat
    with pytest.raises(CycladError, match="not unsat"):
        solver.proof()
    assert solver.check(x * y > 1) == unsat
    proof = solver.proof()

    def verdict(script):
        (tmp_path / "query.smt2").write_text(script)
        (tmp_path / "query.proof").write_text(proof.certificate)
        command = ["cyclad-check", "query.smt2", "query.proof"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout

    assert verdict(proof.script) == "valid\n"
    assert verdict(proof.script.replace("(>", "(<")).startswith("invalid")
    solver.add(x > 0)
    with pytest.raises(CycladError, match="not unsat"):
        solver.proof()


def test_values_have_exact_arithmetic_and_order():
    solver = solver_of(x**2 == 2, x > 0, 3 * y == 1)
    assert solver.check() == sat
    root, third = solver.model()[x], solver.model()[y]
    assert (root + 1) * (root - 1) == 1 and 2 / root == root and abs(-root) ** 2 == 2
    assert 1 - third == Fraction(2, 3) and third + 0.1 == Fraction(13, 30)
    assert third < 1.41 < root < 1.42 and root <= abs(root) < math.inf and f"{root:.3f}" == "1.414"
    assert solver.check(root + y != x + third) == unsat
    with pytest.raises(ZeroDivisionError):
        third / (root - root)
    with pytest.raises(ValueError):
        (-root) ** 0.5
