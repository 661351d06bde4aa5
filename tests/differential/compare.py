"""Compares cadsolve, in many configurations, with known answers, Z3 and cvc5, and shrinks what differs."""

import argparse
import os
import select
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from generate import Generator, standalone

CONFIGURATIONS = [
    "",
    "",
    "--engine mcsat --audit",
    "--engine mcsat --order greedy --precondition reduce",
    "--engine mcsat --order chordal --precondition sprecond",
    "--engine covering",
    "--engine substitution",
    "--engine linear",
    *(f"--engine pcad --projection {name}" for name in ["auto", "hong", "brown", "lazard"]),
]
ANSWERS = {"sat", "unsat"}
END = "end-of-replies"
# Most cases take a millisecond; the rest are not worth the wait.
MILLISECONDS = 100


class Solver:
    """A long-lived process that is replaced whenever it hangs or dies."""

    def __init__(self, command, options=""):
        self.command, self.options, self.process = command, options, None

    def ask(self, script, checks=1):
        if self.process is None:
            self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.process.stdin.write(f'(reset){self.options}{script}(echo "{END}")\n'.encode())
        replies, deadline = b"", time.monotonic() + 0.5 + 2 * checks * MILLISECONDS / 1000
        while END.encode() not in replies:
            is_ready = select.select([self.process.stdout], [], [], max(0, deadline - time.monotonic()))[0]
            chunk = os.read(self.process.stdout.fileno(), 1 << 16) if is_ready else b""
            if not chunk:
                self.process.kill()
                self.process.wait()
                self.process = None
                return ["died" if is_ready else "hung"] * checks
            replies += chunk
        return [line for line in replies.decode().splitlines() if line and END not in line]


def smaller(term):
    """Terms of the same sort with one part removed."""
    if not isinstance(term, tuple) or term[0] == "let":
        return
    if term[0] in ("forall", "exists"):
        yield from ((*term[:2], body) for body in smaller(term[2]))
        return
    if term[0] in ("and", "or", "=>", "xor", "+", "-", "*", "/"):
        yield from term[1:]
    for index in range(1, len(term)):
        yield from ((*term[:index], part, *term[index + 1 :]) for part in smaller(term[index]))


def shrink(assertions, differs):
    while True:
        candidates = (
            assertions[:index] + replacement + assertions[index + 1 :]
            for index, term in enumerate(assertions)
            for replacement in [[], *([part] for part in smaller(term))]
        )
        found = next((candidate for candidate in candidates if differs(standalone(candidate))), None)
        if found is None:
            return assertions
        assertions = found


def compare(seed, ours, peers, tally):
    case, flags = Generator(seed).case(), CONFIGURATIONS[seed % len(CONFIGURATIONS)]
    answers = ours[flags].ask(case.script, len(case.checks))
    if len(answers) != len(case.checks) or not set(answers) <= ANSWERS | {"unknown"}:
        tally["faults"] += 1
        print(f"; seed {seed} [{flags}]: {answers}\n{case.script}", flush=True)
        return
    for answer, (assertions, known) in zip(answers, case.checks, strict=True):
        judges = {"construction": [known]} | {
            name: peer.ask(standalone(assertions)) for name, peer in peers.items() if answer in ANSWERS
        }
        verdicts = {name: said[0] for name, said in judges.items() if said and said[0] in ANSWERS}
        against = [name for name, verdict in verdicts.items() if verdict != answer and answer in ANSWERS]
        tally["unknown" if answer not in ANSWERS else "differ" if against else "agree" if verdicts else "alone"] += 1
        if against and against[0] in peers:
            pair = ours[flags], peers[against[0]]
            assertions = shrink(assertions, lambda script, pair=pair: {s.ask(script)[0] for s in pair} == ANSWERS)
        if against:
            print(f"; seed {seed} [{flags}]: {answer}, but {verdicts}\n{standalone(assertions)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--cases", type=int, default=200_000)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    base = [arguments.binary, "--threads", "1", "--timeout", str(MILLISECONDS / 1000)]
    ours = {flags: Solver([*base, *flags.split()]) for flags in CONFIGURATIONS}
    cvc5_shell = Path(__file__).parents[2] / "benchmarks" / "cvc5_shell.py"
    peers = {
        "z3": Solver([Path(sys.executable).parent / "z3", "-in"], f"(set-option :timeout {MILLISECONDS})"),
        "cvc5": Solver([sys.executable, cvc5_shell], f"(set-option :tlimit-per {MILLISECONDS // 4})(set-logic NRA)"),
    }
    tally = Counter()
    for count, seed in enumerate(range(arguments.first_seed, arguments.first_seed + arguments.cases), 1):
        compare(seed, ours, peers, tally)
        if count % 1000 == 0 or count == arguments.cases:
            print(f"; {count} cases: {dict(tally)}", flush=True)
    return int(tally["differ"] + tally["faults"] > 0)


if __name__ == "__main__":
    sys.exit(main())
