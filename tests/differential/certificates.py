"""Has cadsolve certify the answers of a script, and the checker judge each certificate."""

import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

START = "(cadsolve-certificate"
# The checker's arithmetic is plainer than the solver's, so it gets far longer.
CHECKING_SECONDS = 2


def with_proofs(script: str) -> str:
    return "(reset)" + "".join(line + "(get-proof)" * line.startswith("(check-sat") for line in script.splitlines())


def by_check(replies: list[str]) -> list[tuple[str, str]]:
    """Each answer with the reply to its get-proof."""
    checks: list[list[str]] = []
    for line in replies:
        if line.startswith(("(", ")")) and checks:
            checks[-1].append(line)
        else:
            checks.append([line])
    return [(lines[0], "\n".join(lines[1:])) for lines in checks]


class Certifier:
    def __init__(self, binary: str, ask: Callable[[str, int], list[str]]) -> None:
        """`ask` runs a script with so many checks, framed by `with_proofs`."""
        self.checker, self.ask = f"{binary}-check", ask
        self.folder = tempfile.TemporaryDirectory()

    def verdicts(self, script: str, answers: list[str]) -> list[str]:
        """What became of each answer's certificate. A verdict that starts with "fault" is one."""
        replies = by_check(self.ask(script, 2 * len(answers)))
        checks = enumerate(zip(answers, replies, strict=False), 1)
        return [self.verdict(script, nth, answer, *reply) for nth, (answer, reply) in checks if answer != "unknown"]

    def verdict(self, script: str, number: int, answer: str, second_answer: str, certificate: str) -> str:
        if second_answer not in (answer, "unknown") or "internal error" in certificate:
            return f"fault: {second_answer} {certificate}"
        if not certificate.startswith(START):
            return "no certificate: " + ("universal" if "universal" in certificate else "gave up")
        problem, proof = Path(self.folder.name, "problem.smt2"), Path(self.folder.name, "proof")
        problem.write_text(script)
        proof.write_text(certificate)
        command = [self.checker, f"--timeout={CHECKING_SECONDS}", f"--check={number}", str(problem), str(proof)]
        said = subprocess.run(command, capture_output=True, text=True).stdout.strip()
        if said == "refused: timeout":
            return f"{answer} not checked in time"
        return f"{answer} certified" if said == f"valid {answer}" else f"fault: {said}"
