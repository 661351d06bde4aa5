"""The stand-in for Z3 answers as KeYmaera X expects. Needs cadsolve on the PATH."""

import subprocess
from pathlib import Path

import pytest


def output(*arguments):
    """KeYmaera X reads both streams as one."""
    command = [Path(__file__).with_name("z3"), *arguments]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout


@pytest.mark.parametrize("flag", ["-version", "--version"])
def test_the_version_names_both_solvers(flag):
    assert output(flag).startswith("Z3 version 4.8.12 (a stand-in: cadsolve ")


@pytest.mark.parametrize(("relation", "answer"), [(">=", "unsat\n"), (">", "sat\n")])
def test_a_file_is_answered_in_one_word(tmp_path, relation, answer):
    script = tmp_path / "a=b.smt2"
    script.write_text(f"(declare-fun _v_x () Real)(assert (not (equiv true ({relation} (^ _v_x 2) 0))))(check-sat)")
    assert output("smt.random_seed=1", script) == answer
