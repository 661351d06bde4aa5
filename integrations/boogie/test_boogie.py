"""Boogie drives cadsolve through the stand-in for Z3. Needs both on the PATH."""

import subprocess
from pathlib import Path

FOLDER = Path(__file__).parent
OPTIONS = ["/nologo", "/doNotUseLabels", "/useArrayTheory", f"/z3exe:{FOLDER.parent / 'z3' / 'z3'}"]


def verify(name):
    run = subprocess.run(["boogie", *OPTIONS, name], cwd=FOLDER, capture_output=True, text=True, check=True)
    return run.stdout.strip().splitlines()


def test_proves_contracts_with_axioms_loops_integers_and_maps():
    assert verify("true.bpl") == ["Boogie program verifier finished with 5 verified, 0 errors"]


def test_finds_the_failing_branch_in_the_model():
    lines = verify("false.bpl")
    assert lines[0] == "false.bpl(9,5): Error BP5001: This assertion might not hold."
    assert lines[-1] == "Boogie program verifier finished with 0 verified, 1 error"
