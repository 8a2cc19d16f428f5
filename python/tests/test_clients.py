"""The installed `cyclad` command, driven by other programs."""

import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from pysmt import shortcuts as smt
from pysmt.logics import QF_NRA
from pysmt.typing import REAL

ROOT = Path(__file__).parents[2]
CYCLAD = shutil.which("cyclad", path=Path(sys.executable).parent)


def test_pysmt_generic_wrapper():
    smt.get_env().factory.add_generic_solver("cyclad", [CYCLAD], [QF_NRA])
    x = smt.Symbol("x", REAL)
    with smt.Solver(name="cyclad", logic=QF_NRA) as solver:
        solver.add_assertion(smt.Equals(smt.Times(x, x), smt.Real(Fraction(9, 4))))
        solver.push()
        solver.add_assertion(smt.GT(x, smt.Real(2)))
        assert not solver.solve()
        solver.pop()
        solver.add_assertion(smt.LT(x, smt.Real(0)))
        assert solver.solve()
        assert solver.get_py_value(x) == Fraction(-3, 2)


def test_bench_writes_a_table_and_a_plot(tmp_path):
    (tmp_path / "list").write_text("benchmarks/am-gm.smt2\nbenchmarks/thales.smt2\tunsat\n")
    command = [sys.executable, ROOT / "scripts/bench", tmp_path / "list", "--root", ROOT, "--out", tmp_path]
    subprocess.run([*command, "--solver", f"cyclad={CYCLAD}"], check=True)
    assert "| **Solved** | 2 | 2 |" in (tmp_path / "table.md").read_text()
    assert "cyclad: 2" in (tmp_path / "cactus.svg").read_text()
    assert subprocess.run([*command, "--solver", "liar=echo sat"], check=False).returncode == 1
