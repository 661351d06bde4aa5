"""The real BenchExec runs the benchmark definition. Needs cadsolve on the PATH."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from benchexec.util import ProcessExitCode
from cadsolve_tool import Tool

HERE = Path(__file__).parent
PROBLEMS = {
    "QF_NRA/a/sat.smt2": ("(set-option :print-success true)(declare-const x Real)(assert (= (* x x) 2))", "true"),
    "QF_NRA/a/b/unsat.smt2": ("(declare-const x Real)(assert (< (* x x) 0))", "false"),
    "QF_NRA/a/unknown.smt2": ("(declare-const x Real)(assert (< (^ x 1000000000) 0))", "unknown"),
    "QF_NRA/a/unsupported.smt2": ("(set-option :no-such-option 1)(assert false)", "false"),
    "QF_NRA/a/silent.smt2": ("(exit)", "unknown"),
    "QF_NRA/a/wrong.smt2": ("(assert y)", "ERROR (1)"),
    "NRA/a/quantified.smt2": ("(assert (forall ((x Real)) (exists ((y Real)) (= (* y y y) x))))", "true"),
}


def test_each_answer_gets_its_status(tmp_path):
    for name, (script, _) in PROBLEMS.items():
        (file := tmp_path / "non-incremental" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(script + "(check-sat)")
    shutil.copy(HERE / "cadsolve.xml", tmp_path)
    # Containers and limits need privileges that a test cannot count on.
    unlimited = ["--no-container", "--timelimit=-1", "--memorylimit=-1", "--limitCores=-1"]
    command = [Path(sys.executable).parent / "benchexec", "cadsolve.xml", "--no-compress-results", *unlimited]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(HERE.parents[1])}, check=True)
    runs = ElementTree.parse(next(tmp_path.glob("results/*.single-query.xml"))).iter("run")
    columns = {
        run.get("name").split("non-incremental/")[1]: {c.get("title"): c.get("value") for c in run} for run in runs
    }
    assert {name: own["status"] for name, own in columns.items()} == {name: own[1] for name, own in PROBLEMS.items()}
    assert int(columns["QF_NRA/a/sat.smt2"]["ticks"]) > 0


@pytest.mark.parametrize(
    ("output", "ending", "status"),
    [
        ("\n  \nsat\n", {"value": 0}, "true"),
        ("cadsolve: warning: --order: 'gready' is no heuristic\nunsupported\nunsat\n", {"value": 0}, "false"),
        ("unsupported\n", {"value": 0}, "unknown"),
        ("successor\nsat\n", {"value": 0}, "ERROR"),
        ('(error "1:1: unknown command")\nunsat\n', {"value": 1}, "ERROR"),
        ("", {"value": 2}, "ERROR"),
        ("success\n", {"signal": 11}, "ERROR"),
    ],
)
def test_the_first_line_that_says_anything_decides(output, ending, status):
    lines = Tool.RunOutput(output.splitlines(keepends=True))
    assert Tool().determine_result(Tool.Run(["cadsolve"], ProcessExitCode.create(**ending), lines, None)) == status
