"""Compares cadsolve with Z3 and cvc5 on roots, angles, bounds and typed input. Floats judge its models too, and look
for a point that contradicts an unsat."""

import argparse
import re
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

import analytic_cases as cases
from analytic_cases import ANGLES, REALS, Generator, Term
from compare import ANSWERS, MILLISECONDS, REASON, WORK_LIMIT, WORK_PATIENCE, Z3_TACTIC, Solver
from generate import text

NAMES = REALS + ANGLES
DECLARATIONS = "".join(f"(declare-const {name} Real)" for name in NAMES)
SQRT3 = "(declare-const sqrt3 Real)(assert (and (> sqrt3 0) (= (* sqrt3 sqrt3) 3)))"
DECIMALS = "(set-option :pp.decimal true)(set-option :pp.decimal_precision 20)"
# Each takes some microseconds, and a few hundred find most of what floats can.
SAMPLES = 200


class Judge:
    """Each kind gives an outcome: agree, alone (no judge had an answer), unknown, or a text that starts with differ."""

    def __init__(self, binary: str) -> None:
        self.command = [binary, "--threads", "1", "--timeout", str(10 * MILLISECONDS / 1000)]
        frame = f"(reset){WORK_LIMIT}{DECLARATIONS}{{}}"
        self.solver = Solver([binary, "--threads", "1"], frame.format, WORK_PATIENCE)
        frame = f"(set-option :timeout {MILLISECONDS})(push){DECLARATIONS}{{}}(check-sat-using {Z3_TACTIC})(pop)"
        self.z3 = Solver([Path(sys.executable).parent / "z3", "-in"], frame.format)
        shell = Path(__file__).parents[2] / "benchmarks" / "cvc5_shell.py"
        frame = f"(set-option :tlimit-per {MILLISECONDS // 2})(set-logic QF_NRAT){DECLARATIONS}{{}}(check-sat)"
        self.cvc5 = Solver([sys.executable, shell], frame.format)

    def decide(self, formula: Term, by_peer: Callable[[], list[str]], generator: Generator | None = None) -> str:
        """With a generator, the formula has no quantifier and floats have their say."""
        script = f"(assert {cases.ours(formula)})(check-sat){REASON}{DECIMALS}(get-value ({' '.join(NAMES)}))"
        replies = self.solver.ask(script)
        if len(replies) != 3 or "internal" in "".join(replies):
            return f"differ: {replies} for {script}"
        if replies[0] not in ANSWERS:
            return "unknown"
        verdicts = set(by_peer()[:1]) & ANSWERS
        if generator and replies[0] == "sat" and replies[2].startswith("(("):
            values = re.findall(r"\((\w) (\(- )?([\d.]+)", replies[2])
            truth = cases.clear_truth(formula, {name: float("-" * bool(sign) + size) for name, sign, size in values})
            verdicts |= {True: {"sat"}, False: {"a false model"}, None: set()}[truth]
        elif generator and replies[0] == "unsat":
            points = ({name: generator.random.uniform(-4, 4) for name in NAMES} for _ in range(SAMPLES))
            verdicts |= {"sat"} if any(cases.clear_truth(formula, point) for point in points) else set()
        return f"differ: {replies}, but {verdicts} for {script}" if verdicts - {replies[0]} else outcome(verdicts)

    def by_z3(self, formula: Term, constants: list[str] | None = None) -> list[str]:
        declared = "".join(f"(declare-const {name} Real)" for name in constants or [])
        declared += SQRT3 * ("sqrt3" in text(formula))
        return list(self.z3.ask(f"{declared}(assert {text(formula)})"))

    def equivalent(self, answer: str, formula: Term, question: str) -> str:
        if "internal" in answer or "error" in answer and "gave up" not in answer or answer in ("died", "hung"):
            return f"differ: {answer} for {question}"
        if "gave up" in answer:
            return "unknown"
        verdicts = set(self.by_z3(("xor", answer, formula))[:1]) & ANSWERS
        return f"differ: {answer} for {question}" if "sat" in verdicts else outcome(verdicts)

    def roots(self, generator: Generator) -> str:
        formula = generator.conjunction(generator.radical)
        return self.decide(formula, lambda: self.by_z3(*cases.with_free_roots(formula)), generator)

    def quantified_roots(self, generator: Generator) -> str:
        body = (generator.random.choice(["and", "or", "=>"]), generator.atom(generator.poly), generator.guarded_root())
        formula = ("and", generator.quantified(body, generator.names), generator.atom(generator.poly))
        return self.decide(formula, lambda: self.by_z3(cases.false_where_undefined(formula)))

    def eliminated_roots(self, generator: Generator) -> str:
        formula = generator.quantified(generator.guarded_root(), generator.names)
        question = f"(get-qe {cases.ours(formula)})"
        return self.equivalent(self.solver.ask(question)[0], cases.false_where_undefined(formula), question)

    def optimal_roots(self, generator: Generator) -> str:
        formula, objective = ("and", generator.guarded_root(), generator.guarded_root()), generator.poly()
        script = f"(assert {cases.ours(formula)})(maximize {text(objective)})(check-sat){REASON}(get-objectives)"
        replies, region = self.solver.ask(script), cases.false_where_undefined(formula)
        if len(replies) < 3 or "internal" in "".join(replies):
            return f"differ: {replies} for {script}"
        if replies[0] == "unknown":
            return "unknown"
        value = replies[3][len(text(objective)) + 3 : -1] if replies[0] == "sat" else ""
        if not value:
            expected = {"true": "unsat"}
        elif value == "oo":
            expected = {text((">", objective, 10**9)): "sat"}
        elif supremum := re.fullmatch(r"\(\+ (.*) \(\* \(- 1.0\) epsilon\)\)", value):
            nearly = ("-", supremum[1], ("/", 1, 10**9))
            expected = {text((">=", objective, supremum[1])): "unsat", text((">", objective, nearly)): "sat"}
        else:
            expected = {text((">", objective, value)): "unsat", text(("=", objective, value)): "sat"}
        said = [(self.by_z3(("and", region, bound))[0], wanted) for bound, wanted in expected.items()]
        if any(verdict in ANSWERS - {wanted} for verdict, wanted in said):
            return f"differ: {replies} for {script}"
        return "agree" if all(verdict == wanted for verdict, wanted in said) else "alone"

    def angles(self, generator: Generator) -> str:
        formula = generator.conjunction(generator.circular)
        return self.decide(
            formula, lambda: self.by_z3(cases.by_half_angles(cases.with_angles_bound(formula))), generator
        )

    def quantified_angles(self, generator: Generator) -> str:
        quantified = generator.quantified(generator.formula(generator.circular), generator.angles + generator.names[:1])
        formula = ("and", quantified, generator.atom(generator.poly))
        return self.decide(formula, lambda: self.by_z3(cases.by_half_angles(cases.with_angles_bound(formula))))

    def eliminated_angles(self, generator: Generator) -> str:
        generator.angles = ANGLES[:1]
        formula = generator.quantified(generator.formula(generator.circular), generator.angles)
        question = f"(get-qe {cases.ours(formula)})"
        return self.equivalent(self.solver.ask(question)[0], cases.by_half_angles(formula), question)

    def bounds(self, generator: Generator) -> str:
        parts = [generator.formula(generator.transcendental) for _ in range(generator.random.randint(1, 3))]
        formula = ("and", *parts, *[generator.box()] * (generator.random.random() < 0.7))
        logarithms: list[Term] = []

        def without_log(own: Term) -> Term:
            if own[0] != "log":
                return own
            logarithms.append(own[1])
            return f"log{len(logarithms) - 1}"

        script = f"(assert {text(cases.mapped(formula, without_log))})"
        for number, argument in reversed(list(enumerate(logarithms))):
            script = f"(declare-const log{number} Real)(assert (= (exp log{number}) {text(argument)})){script}"
        return self.decide(formula, lambda: self.cvc5.ask(script), generator)

    def typed(self, generator: Generator) -> str:
        formula = generator.formula(generator.typed)
        if generator.random.random() < 0.5:
            formula = generator.quantified(formula, generator.names)
        question = [*self.command[:1], "qe", *self.command[1:], "--format", "smtlib", "-e", cases.typed(formula)]
        run = subprocess.run(question, capture_output=True, text=True, check=False)
        # A warning gives the answer of this reading where the answer itself is that of SMT-LIB's.
        answer = run.stderr.partition("the answer is ")[2] or run.stdout or f"error: {run.stderr}"
        return self.equivalent(answer.strip(), cases.false_where_undefined(formula), question[-1])


def outcome(verdicts: set[str]) -> str:
    return "agree" if verdicts else "alone"


KINDS = [
    *[Judge.roots] * 2,
    Judge.quantified_roots,
    Judge.eliminated_roots,
    Judge.optimal_roots,
    Judge.angles,
    Judge.quantified_angles,
    Judge.eliminated_angles,
    Judge.bounds,
    Judge.typed,
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--cases", type=int, default=15_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kind", choices=[kind.__name__ for kind in KINDS])
    arguments = parser.parse_args()
    judge, kinds = Judge(arguments.binary), [kind for kind in KINDS if arguments.kind in (None, kind.__name__)]
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for count, seed in enumerate(range(arguments.first_seed, arguments.first_seed + arguments.cases), 1):
        kind = kinds[seed % len(kinds)]
        result = kind(judge, Generator(seed))
        tallies[kind.__name__][result.partition(":")[0]] += 1
        if result.startswith("differ"):
            print(f"; seed {seed}, {kind.__name__}: {result}", flush=True)
        if count % 1000 == 0 or count == arguments.cases:
            print(f"; {count} cases:", *(f"\n;   {name}: {dict(own)}" for name, own in tallies.items()), flush=True)
    # A solver or judge that always gave up would differ in none.
    unconfirmed = [name for name, tally in tallies.items() if 3 * tally["agree"] < tally.total()]
    if unconfirmed:
        print(f"; too few answers were confirmed for {unconfirmed}")
    return int(bool(unconfirmed) or any(tally["differ"] for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
