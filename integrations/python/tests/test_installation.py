"""What the wheel brings: its programs, licences, libraries and types, and the examples of its manual."""

import doctest
import importlib.metadata
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cadsolve

PACKAGE = Path(cadsolve.__file__).parent


def run(*command, text=""):
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    return done.returncode, done.stdout


def test_the_programs_are_on_the_path(tmp_path):
    problem, proof = tmp_path / "problem.smt2", tmp_path / "problem.proof"
    problem.write_text("(declare-const x Real)(assert (< (* x x) 0))(check-sat)")
    assert run("cadsolve", "--proof", proof, problem) == (0, "unsat\n")
    assert run("cadsolve-check", problem, proof) == (0, "valid unsat\n")
    assert run("cadsolve-check", problem, problem)[0] == 1
    assert run("cadsolve", text="(check-sat)(fly)")[0] == 1
    assert run("cadsolve", "--fly")[0] == 2
    assert run("cadsolve", "--version") == (0, f"cadsolve {cadsolve.__version__}\n")


def test_gmp_and_mpfr_are_the_wheels_own():
    loaded = set(re.findall(r"\S*/lib(?:gmp|mpfr)\S*", Path("/proc/self/maps").read_text()))
    assert len(loaded) == 2 and {Path(path).parent.name for path in loaded} == {"cadsolve.libs"}


def test_the_licences_are_there():
    distribution = importlib.metadata.distribution("cadsolve")
    assert distribution.metadata["License-Expression"] == "MIT"
    assert "The cadsolve authors" in distribution.read_text("licenses/LICENSE")
    for library in ["flint3-sys", "gmp", "mpfr4", "pyo3"]:
        assert re.search(rf"^{library} \d", distribution.read_text("licenses/NOTICES"), re.MULTILINE)
    assert "source.tar.gz" in {file.name for file in distribution.files}


def test_sympy_is_optional():
    code = "import sys; sys.modules['sympy'] = None; from cadsolve import *; solve(Real('x') == 1)"
    assert run(sys.executable, "-c", code) == (0, "[x = 1]\n")


def test_the_names_have_types_and_docstrings():
    assert (PACKAGE / "py.typed").exists() and (PACKAGE / "_native.pyi").exists()
    assert [name for name in cadsolve.__all__ if not getattr(cadsolve, name).__doc__] == []
    assert doctest.testmod(cadsolve) == (0, 2)


@pytest.mark.parametrize("page", ["README.md", "python.md"])
def test_the_manual_shows_what_happens(page):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", Path(page).read_text(), re.DOTALL))
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page, page, 0))
    assert results.failed == 0 and results.attempted >= 3
