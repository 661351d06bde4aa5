"""Compares cadsolve, in many configurations, with known answers, Z3 and cvc5, and shrinks what differs.
The checker judges the certificate of each answer that has one."""

import argparse
import os
import select
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from certificates import Certifier, with_proofs
from generate import Generator, standalone

CONFIGURATIONS = [
    "",
    "",
    "--engine mcsat --audit",
    "--engine mcsat --order greedy --precondition reduce",
    "--engine mcsat --order chordal --precondition sprecond",
    "--engine covering --audit",
    "--engine substitution",
    "--engine linear",
    *(f"--engine pcad --projection {name}" for name in ["auto", "hong", "brown", "lazard"]),
]
ANSWERS = {"sat", "unsat"}
REASON = "(get-info :reason-unknown)"
END = "end-of-replies"
# Most cases take a millisecond; the rest are not worth the wait.
MILLISECONDS = 50
# Seconds beyond its limits before a solver counts as hung. For cadsolve that is a fault; a peer only loses its say,
# and would spin for all of the wait.
OUR_PATIENCE, PEER_PATIENCE, START_PATIENCE = 0.5, 0.05, 2
# The same limit in work, so that what cadsolve decides does not depend on the machine; and seconds that allow for that.
WORK_LIMIT, WORK_PATIENCE = f"(set-option :rlimit {1000 * MILLISECONDS})", 20
OUT_OF_WORK = "resource limit"
# Z3's own choice of tactic takes longer to set up than most cases take to solve.
Z3_TACTIC = "(then simplify (if has-quantifiers nlqsat (then purify-arith elim-term-ite tseitin-cnf nlsat)))"


class Solver:
    """A long-lived process that is replaced whenever it hangs or dies."""

    def __init__(self, command, framed, patience=PEER_PATIENCE):
        self.command, self.framed, self.patience, self.process = command, framed, patience, None

    def ask(self, script, checks=1):
        if self.process is None:
            self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
            if failure := self.exchange("", START_PATIENCE, checks):
                return failure
        return self.exchange(self.framed(script), self.patience + 2 * checks * MILLISECONDS / 1000, checks)

    def exchange(self, commands, seconds, checks):
        self.process.stdin.write(f'{commands}(echo "{END}")'.replace("\n", "").encode() + b"\n")
        replies, deadline = b"", time.monotonic() + seconds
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


def with_reasons(script):
    return "(reset)" + "".join(line + REASON * line.startswith("(check-sat") for line in script.splitlines())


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


def judge(script, answer, known, peers, asks_all):
    """The verdicts of the construction and the peers. The first peer is always asked; the later ones are much slower,
    and are asked only while the answer is unconfirmed or disputed."""
    verdicts = {"construction": known} if known else {}
    for position, (name, peer) in enumerate(peers.items()):
        is_needed = asks_all or position == 0 or set(verdicts.values()) != {answer}
        if is_needed and (said := peer.ask(script)) and said[0] in ANSWERS:
            verdicts[name] = said[0]
    return verdicts


def compare(seed, ours, peers, certifier, tally, asks_all):
    case, flags = Generator(seed).case(), CONFIGURATIONS[seed % len(CONFIGURATIONS)]
    replies = ours[flags].ask(case.script, len(case.checks))
    answers, reasons = replies[::2], replies[1::2]
    # A failed audit or model check only shows as the reason for an unknown.
    if len(reasons) != len(case.checks) or not set(answers) <= ANSWERS | {"unknown"} or "internal" in "".join(reasons):
        tally["faults"] += 1
        print(f"; seed {seed} [{flags}]: {replies}\n{case.script}", flush=True)
        return
    for verdict in certifier.verdicts(case.script, answers) if ANSWERS & set(answers) else []:
        tally["faults" if verdict.startswith("fault") else verdict] += 1
        if verdict.startswith("fault"):
            print(f"; seed {seed}, certificate: {verdict}\n{case.script}", flush=True)
    for answer, reason, (assertions, known) in zip(answers, reasons, case.checks, strict=True):
        if answer not in ANSWERS:
            tally[reason.removeprefix("(:reason-unknown ")[:-1].strip('"')] += 1
            continue
        verdicts = judge(standalone(assertions), answer, known, peers, asks_all)
        against = [name for name, verdict in verdicts.items() if verdict != answer]
        tally.update(["differ" if against else "agree" if verdicts else "alone", *(f"by {name}" for name in verdicts)])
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
    parser.add_argument("--all-every", type=int, default=11, metavar="N", help="ask all peers on every Nth case")
    arguments = parser.parse_args()
    base = [arguments.binary, "--threads", "1", "--timeout", str(MILLISECONDS / 1000)]
    ours = {flags: Solver([*base, *flags.split()], with_reasons, OUR_PATIENCE) for flags in CONFIGURATIONS}
    certifier = Certifier(arguments.binary, Solver(base, with_proofs, OUR_PATIENCE).ask)
    cvc5_shell = Path(__file__).parents[2] / "benchmarks" / "cvc5_shell.py"
    z3, timeout = [Path(sys.executable).parent / "z3", "-in"], f"(set-option :timeout {MILLISECONDS})"
    by_tactic = f"(check-sat-using {Z3_TACTIC})"
    cvc5_options = f"(set-option :tlimit-per {MILLISECONDS // 2})(set-logic UFNRA)"
    peers = {
        "nlsat": Solver(z3, lambda script: f"{timeout}(push){script.replace('(check-sat)', by_tactic)}(pop)"),
        "z3": Solver(z3, lambda script: f"(reset){timeout}{script}"),
        "cvc5": Solver([sys.executable, cvc5_shell], lambda script: cvc5_options + script),
    }
    tally = Counter()
    for count, seed in enumerate(range(arguments.first_seed, arguments.first_seed + arguments.cases), 1):
        compare(seed, ours, peers, certifier, tally, seed % arguments.all_every == 0)
        if count % 1000 == 0 or count == arguments.cases:
            print(f"; {count} cases: {dict(tally)}", flush=True)
    # Nine answers in ten are confirmed as a rule. A solver or judge that always gave up would differ in none.
    # The same goes for certificates, which about a sixth of the scripts have for an unsat.
    is_too_few = 2 * tally["agree"] < arguments.cases or 10 * tally["unsat certified"] < arguments.cases
    if is_too_few:
        print("; too few answers were confirmed")
    return int(tally["differ"] + tally["faults"] > 0 or is_too_few)


if __name__ == "__main__":
    sys.exit(main())
