"""pySMT drives cadsolve through its generic SMT-LIB interface. Needs cadsolve on the PATH."""

import shutil
from fractions import Fraction

import pytest
from pysmt.logics import QF_NRA
from pysmt.shortcuts import Equals, Pow, Real, Solver, Symbol, get_env
from pysmt.typing import REAL

get_env().factory.add_generic_solver("cadsolve", [shutil.which("cadsolve")], [QF_NRA])
x, y = Symbol("x", REAL), Symbol("y", REAL)


@pytest.fixture
def solver():
    with Solver(name="cadsolve", logic=QF_NRA, random_seed=3) as solver:
        yield solver


def test_reads_a_model(solver):
    solver.add_assertion(Equals(x * y, Real(1)) & Equals(Pow(x, Real(3)), Real(-8)))
    assert solver.solve()
    assert solver.get_py_value(y) == Fraction(-1, 2)
    assert solver.get_model().get_py_value(x) == -2


def test_pushes_and_pops(solver):
    solver.add_assertion(x * x + y * y < 2)
    solver.push()
    solver.add_assertion(x * y > 1)
    assert not solver.solve()
    solver.pop()
    assert solver.solve()
