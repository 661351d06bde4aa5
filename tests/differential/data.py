"""Has Z3 judge cadsolve on the scripts of `data_scripts`: each `unsat` on the script, and each `sat` on the model as
it is printed. cvc5 gets a say where Z3 objects. Some answers also have their certificates checked."""

import argparse
import re
import sys
from collections import Counter
from pathlib import Path

from certificates import Certifier, with_proofs
from compare import MILLISECONDS, OUR_PATIENCE, OUT_OF_WORK, REASON, WORK_LIMIT, WORK_PATIENCE, Solver
from data_scripts import KINDS, Case, Generator

ANSWERS = {"sat", "unsat"}
# Certificates cover little of these scripts, and the checker is a process of its own for each.
CERTIFY_EVERY = 10
# The judge cannot read an angle, nor name the values of undefined operations, so it may choose them itself.
LEFT_OPEN = re.compile(r"\(define-fun (/0|div0|mod0|angle) ")


def asserted(formulas: list[str]) -> str:
    return "".join(f"(assert {formula})" for formula in formulas)


def problem(case: Case, symbols: str | None = None, assertions: list[str] | None = None) -> str:
    """For the judges."""
    start = case.sorts + (case.symbols if symbols is None else symbols) + case.stand_ins + case.definitions
    return start + asserted(case.assertions if assertions is None else assertions)


def script(case: Case) -> str:
    earlier = f"(push){asserted(case.earlier)}(check-sat)(pop)" if case.earlier else ""
    objective = f"(maximize {case.objective})" if case.objective else ""
    start = case.sorts + case.symbols + case.analytic + case.definitions + earlier
    if case.asks_core:
        labelled = [f"(! {formula} :named c{index})" for index, formula in enumerate(case.assertions)]
        return f"{start}{asserted(labelled)}{objective}(check-sat){REASON}(get-model)(get-objectives)(get-unsat-core)"
    return f"{start}{asserted(case.assertions)}{objective}(check-sat){REASON}(get-model)(get-objectives)"


def in_model(case: Case, lines: list[str]) -> str:
    """The assertions under the model's definitions, with its members as all that the declared sort has."""
    members = [line.split()[1] for line in lines if line.startswith("(declare-fun")]
    universe = f"(assert (forall ((u U)) (or {' '.join(f'(= u {member})' for member in members)})))" * bool(members)
    universe += f"(assert (distinct {' '.join(members)}))" * (len(members) > 1)
    return problem(case, "".join(line for line in lines if not LEFT_OPEN.match(line))) + universe


def claims(case: Case, answer: str, replies: list[str]) -> list[tuple[str, str]]:
    """Scripts, each with the answer that it must have if the replies are right."""
    if answer == "unsat" and case.asks_core:
        core = [case.assertions[int(index)] for index in re.findall(r"\d+", replies[-1])]
        return [(problem(case, assertions=core), "unsat")]
    if answer == "unsat":
        return [(problem(case), "unsat")]
    model = in_model(case, [line.strip() for line in replies if line.startswith("  (de")])
    if case.objective is None:
        return [(model, "sat")]
    optimum = next(line for line in replies if line.startswith(f" ({case.objective} "))[len(case.objective) + 3 : -1]
    if approached := re.fullmatch(r"\(\+ (.*) \(\* \(- 1.0\) epsilon\)\)", optimum):
        is_near, reaches = f"(> {case.objective} (- {approached[1]} 0.001))", f"(>= {case.objective} {approached[1]})"
        return [
            (model, "sat"),
            (problem(case) + asserted([is_near]), "sat"),
            (problem(case) + asserted([reaches]), "unsat"),
        ]
    attains, exceeds = (f"(assert ({relation} {case.objective} {optimum}))" for relation in "=>")
    return [(model + attains, "sat"), (problem(case) + exceeds, "unsat")]


class Judge:
    def __init__(self, binary: str) -> None:
        base = [binary, "--threads", "1"]
        self.ours = Solver(base, lambda text: f"(reset){WORK_LIMIT}{text}", WORK_PATIENCE)
        prover = Solver(base, lambda text: with_proofs(WORK_LIMIT + text), WORK_PATIENCE)
        self.certifier = Certifier(binary, prover.ask)
        z3, timeout = (
            [Path(sys.executable).parent / "z3", "-in"],
            f"(set-option :warning false)(set-option :timeout {2 * MILLISECONDS})",
        )
        self.z3 = Solver(z3, lambda text: f"{timeout}(push){text}(check-sat)(pop)", OUR_PATIENCE)
        cvc5 = [sys.executable, Path(__file__).parents[2] / "benchmarks" / "cvc5_shell.py"]
        options = "(set-option :tlimit-per 1000)(set-option :arrays-exp true)(set-logic ALL)"
        self.cvc5 = Solver(cvc5, lambda text: f"{options}{text}(check-sat)", 4 * OUR_PATIENCE)

    def verdict(self, seed: int, case: Case) -> str:
        replies = self.ours.ask(script(case), 2)[bool(case.earlier) :]
        answer = replies[0] if replies else ""
        has_error = answer == "sat" and any(line.startswith("(error") for line in replies[: -case.asks_core or None])
        is_cut_short = OUT_OF_WORK in str(replies)
        if answer not in ANSWERS | {"unknown"} or has_error and not is_cut_short or "internal" in str(replies):
            return self.report(seed, "fault", replies, script(case))
        if answer == "unknown" or has_error:
            return "unknown (limit)" if is_cut_short else "unknown"
        if seed % CERTIFY_EVERY == 0 and case.objective is None and not case.analytic:
            for said in self.certifier.verdicts(f"{problem(case)}\n(check-sat)", [answer]):
                if said.startswith("fault"):
                    return self.report(seed, "fault", [said], problem(case))
        verdict = f"{answer} confirmed"
        for text, expected in claims(case, answer, replies):
            judged = self.z3.ask(text)
            if judged and judged[0].startswith("(error"):
                return self.report(seed, "fault", judged, text)
            if not judged or judged[0] not in ANSWERS:
                verdict = f"{answer} alone"
            elif judged[0] != expected:
                is_disputed = self.cvc5.ask(text)[:1] == [expected]
                return self.report(seed, "the judges differ" if is_disputed else "differs", [answer, *judged], text)
        return verdict

    @staticmethod
    def report(seed: int, verdict: str, replies: list[str], text: str) -> str:
        print(f"; seed {seed}, {verdict}: {replies}\n{text}", flush=True)
        return verdict


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--cases", type=int, default=34_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kind", choices=list(KINDS))
    arguments = parser.parse_args()
    judge, total = Judge(arguments.binary), Counter[str]()
    tallies = {kind: Counter[str]() for kind in KINDS}
    for count, seed in enumerate(range(arguments.first_seed, arguments.first_seed + arguments.cases), 1):
        case = Generator(seed, arguments.kind).generate()
        verdict = judge.verdict(seed, case)
        total[verdict] += 1
        tallies[case.kind][verdict] += 1
        if count % 1000 == 0:
            print(f"; {count} cases: {dict(total)}", flush=True)
    for kind, tally in tallies.items():
        unknown = (tally["unknown"] + tally["unknown (limit)"]) / max(1, tally.total())
        print(f"; {kind}: {tally.total()} cases, {unknown:.1%} unknown: {dict(sorted(tally.items()))}")
    # A solver or a judge that always gave up would differ in nothing.
    is_too_few = 2 * (total["sat confirmed"] + total["unsat confirmed"]) < arguments.cases
    if is_too_few:
        print("; too few answers were confirmed")
    return int(total["differs"] + total["fault"] > 0 or is_too_few)


if __name__ == "__main__":
    sys.exit(main())
