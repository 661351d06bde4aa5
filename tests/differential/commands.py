"""Seeded scripts for the commands that reply with more than an answer. Z3 judges each reply by its definition."""

import argparse
import itertools
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

import z3

REALS = ["a", "b", "c", "d"]
DECLARATIONS = (
    "".join(f"(declare-const {name} Real)" for name in REALS)
    + "(declare-const p Bool)(declare-const q Bool)(declare-fun f (Real) Real)"
)
MILLISECONDS = 2000
# Enumerations are over at most nine points, or the sixteen truth assignments of four atoms.
MOST_MODELS = 17

Sexpr = str | list["Sexpr"]


class Differs(Exception):
    pass


class Undecided(Exception):
    """One of the two solvers gave up."""


def parse(text: str) -> list[Sexpr]:
    stack: list[list[Sexpr]] = [[]]
    for token in re.findall(r'"[^"]*"|[()]|[^\s()]+', text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack[-1])
            stack.pop()
        else:
            stack[-1].append(token)
    return stack[0]


def text(item: Sexpr) -> str:
    return item if isinstance(item, str) else f"({' '.join(map(text, item))})"


def numeral(value: Fraction | int) -> str:
    magnitude = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return magnitude if value >= 0 else f"(- {magnitude})"


def asserted(formulas: Sequence[str]) -> str:
    return "".join(f"(assert {formula})" for formula in formulas)


def is_sat(*formulas: str) -> bool:
    script = DECLARATIONS + asserted(formulas)
    is_plain = not re.search(r"\(f |forall|exists|\(/ [a-z(]", script)
    solver = z3.SolverFor("QF_NRA") if is_plain else z3.Solver()
    solver.set(timeout=MILLISECONDS // 4)
    solver.from_string(script)
    answer = solver.check()
    if answer == z3.unknown:
        raise Undecided
    return bool(answer == z3.sat)


def require(condition: bool, claim: str) -> None:
    if not condition:
        raise Differs(claim)


class Case:
    """Each public method makes one script, runs it, and judges the replies."""

    def __init__(self, seed: int, binary: str) -> None:
        self.random, self.binary, self.script, self.output = random.Random(seed), binary, "", ""

    def _run(self, commands: str) -> list[Sexpr]:
        self.script = DECLARATIONS + commands
        command = [self.binary, "--threads", "1", f"-t:{MILLISECONDS}"]
        self.output = subprocess.run(command, input=self.script, capture_output=True, text=True).stdout
        require("internal" not in self.output and self.output != "", "no fault")
        if "gave up" in self.output or "unknown\n" in self.output:
            reasons = subprocess.run([*command, "--stats"], input=self.script, capture_output=True, text=True).stderr
            require("internal" not in reasons, "no fault")
            raise Undecided
        return parse(self.output)

    def _small(self) -> str:
        return numeral(Fraction(self.random.choice([-6, -4, -2, 2, 2, 4, 6, 1]), 2))

    def _poly(self, names: Sequence[str], degree: int = 2) -> str:
        def monomial() -> str:
            return f"(* {self._small()} {' '.join(self.random.choices(names, k=self.random.randint(1, degree)))})"

        return f"(+ {monomial()} {monomial()} {self._small()})"

    def _atom(self, names: Sequence[str], degree: int = 2) -> str:
        return f"({self.random.choice(['<', '<=', '=', '>=', '>', '<=', '>='])} {self._poly(names, degree)} 0.0)"

    def _formula(self, atoms: Sequence[str], depth: int) -> str:
        if depth == 0 or self.random.random() < 0.25:
            return self.random.choice(["{}", "{}", "(not {})"]).format(self.random.choice(atoms))
        connective = self.random.choice(["and", "and", "or", "or", "or", "=>", "xor", "=", "ite"])
        parts = [self._formula(atoms, depth - 1) for _ in range(3 if connective == "ite" else 2)]
        return f"({connective} {' '.join(parts)})"

    def _term(self, depth: int) -> str:
        if depth == 0:
            return self.random.choice(["a", "a", "b", "c", self._small()])
        x, y = self._term(depth - 1), self._term(self.random.randrange(depth))
        shapes = [f"(+ {x} {y})", f"(- {x} {y})", f"(* {x} {y})", f"(- (+ {x} {y}) {x})", f"(/ {x} {self._small()})"]
        rare = [f"(/ {x} {y})", f"(/ {x} {x})", f"(f {x})", f"(ite (< {x} {y}) {y} {x})", f"(ite p {x} (+ {x} 0.0))"]
        return self.random.choice(shapes * 3 + rare + [f"(* {x} (root-obj (+ (^ x 2) (- 2)) 2))"])

    def _points(self) -> list[str]:
        """Assertions with at most nine solutions in a and b, some of them irrational."""

        def few(name: str) -> str:
            square = self.random.choice([1, 2, 3, 4])
            return f"(= (* (- (* {name} {name}) {square}.0) (- {name} {self._small()})) 0.0)"

        return [few("a"), few("b"), f"(or {self._atom('ab')} {self._atom('ab')})"]

    def _wishes(self, names: str) -> list[tuple[str, Fraction]]:
        atoms = [self._atom(names) for _ in range(4)] + ["p"]
        weights = [Fraction(weight) for weight in ["1", "1", "2", "3", "7", "1/2", "-2", "0"]]
        return [(self._formula(atoms, 1), self.random.choice(weights)) for _ in range(self.random.randint(2, 7))]

    def _goals(self, names: str, degree: int) -> tuple[str, list[str]]:
        """The commands for two or three goals, and for each the term that it minimises."""
        commands, costs = "", []
        for number in range(self.random.choice([2, 2, 3])):
            kind, term = self.random.choice(["minimize", "maximize", "soft"]), self._poly(names, degree)
            if kind == "soft":
                wishes = self._wishes(names)[:3]
                commands += "".join(f"(assert-soft {w} :id g{number} :weight {numeral(k)})" for w, k in wishes)
                costs.append(penalty(wishes))
            else:
                commands += f"({kind} {term})"
                costs.append(term if kind == "minimize" else f"(- {term})")
        return commands, costs

    def evaluation(self) -> None:
        formula, term = self._atom("abc"), self._poly("abc", 3)
        answer, *replies = self._run(f"(assert {formula})(check-sat)(get-value (a b c))(eval {term})(eval {formula})")
        require((answer == "sat") == is_sat(formula), "the answer")
        if answer == "sat":
            require(not is_sat(pinned(replies[0]), f"(distinct {term} {text(replies[1])})"), "the value")
            require(replies[2] == "true", "the assertion holds")

    def simplification(self) -> None:
        term = self._term(3)
        if self.random.random() < 0.5:
            atoms = [f"(<= {self._term(2)} {self._term(1)})", self._atom("a", 1), self._atom("a", 1), "p", "true"]
            term = self._formula(atoms, 2)
            if self.random.random() < 0.2:
                term = f"(let ((d a)) (forall ((a Real)) (or (< a d) {self._formula(atoms[1:], 1)})))"
        [simpler] = self._run(f"(simplify {term})")
        require(not is_sat(f"(distinct {term} {text(simpler)})"), "the terms are equal")

    def tactic(self) -> None:
        atoms = [self._atom("ab", self.random.randint(1, 2)) for _ in range(4)] + ["p"]
        formulas = [self._formula(atoms, 2) for _ in range(3)]
        tactic = self.random.choice(["simplify", "ctx-solver-simplify", "(then propagate-values ctx-solver-simplify)"])
        [goals] = self._run(f"{asserted(formulas)}(apply {tactic})")
        parts = [text(part) for part in goals[1][1:-4]]
        require(not is_sat(f"(distinct (and true {' '.join(parts)}) (and {' '.join(formulas)}))"), "equivalence")
        for index, part in enumerate(parts if "solver" in tactic else []):
            require(is_sat(*parts[:index], *parts[index + 1 :], f"(not {part})"), "no part follows from the others")

    def soft(self) -> None:
        hard, wishes = self._atom("abc"), self._wishes("abc")
        commands = "".join(f"(assert-soft {wish} :weight {numeral(weight)})" for wish, weight in wishes)
        answer, *replies = self._run(f"(assert {hard}){commands}(check-sat)(get-objectives)(get-value (a b c p))")
        require((answer == "sat") == is_sat(hard), "the answer")
        if answer == "sat":
            cost = text(replies[0][1][0])
            require(is_sat(hard, pinned(replies[1]), f"(= {penalty(wishes)} {cost})"), "the model has the penalty")
            require(not is_sat(hard, f"(< {penalty(wishes)} {cost})"), "no model has less")

    def lexicographic(self) -> None:
        hard, (commands, costs) = self._points(), self._goals("ab", 2)
        answer, *replies = self._run(f"{asserted(hard)}{commands}(check-sat)(get-value (a b p))")
        require((answer == "sat") == is_sat(*hard), "the answer")
        if answer == "sat":
            require(is_sat(*hard, pinned(replies[0])), "it is a model")
            for cost in costs:
                require(not is_sat(*hard, f"(< {cost} {at(replies[0], cost)})"), "no model is better")
                hard.append(f"(= {cost} {at(replies[0], cost)})")

    def box(self) -> None:
        hard, (commands, costs) = self._points(), self._goals("ab", 2)
        models = self._models(f"(set-option :opt.priority box){asserted(hard)}{commands}", "")
        require(len(models) == len(costs) * is_sat(*hard), "one model for each goal")
        for model, cost in zip(models, costs, strict=False):
            require(is_sat(*hard, pinned(model)), "it is a model")
            require(not is_sat(*hard, f"(< {cost} {at(model, cost)})"), "no model is better")

    def pareto(self) -> None:
        is_finite = self.random.random() < 0.75
        hard = self._points() if is_finite else ["(<= (+ (* a a) (* b b)) 4.0)", f"(<= {self._poly('ab', 1)} 0.0)"]
        commands, costs = self._goals("ab", 2 if is_finite else 1)
        setting = f"(set-option :opt.priority pareto){asserted(hard)}{commands}"
        models = self._models(setting, "", 2 * MOST_MODELS if is_finite else 2)
        beyond: list[str] = []
        for model in models:
            require(is_sat(*hard, pinned(model), *beyond), "it is a model with new values")
            beyond.append(f"(or {' '.join(f'(< {cost} {at(model, cost)})' for cost in costs)})")
            as_good = [f"(<= {cost} {at(model, cost)})" for cost in costs]
            require(not is_sat(*hard, *as_good, beyond[-1]), "no model dominates it")
        require(not is_finite or not is_sat(*hard, *beyond), "every model is dominated by one of them")

    def _models(self, setting: str, step: str, count: int = MOST_MODELS) -> list[Sexpr]:
        """Those that come before the first `unsat`."""
        replies = self._run(setting + f"(check-sat)(get-value (a b p)){step}" * count)
        replies = list(itertools.takewhile(lambda reply: reply != "unsat", replies))
        require(set(map(text, replies[::2])) <= {"sat"}, "no error")
        return replies[1::2]

    def blocked_values(self) -> None:
        hard = self._points()
        others: list[str] = []
        for model in self._models(asserted(hard), "(block-model-values (a b))"):
            require(is_sat(*hard, pinned(model), *others), "it is a new model")
            others.append(f"(not {pinned(model[:2])})")
        require(not is_sat(*hard, *others), "all were listed")

    def blocked_literals(self) -> None:
        atoms = [self._atom("ab") for _ in range(3)] + ["p"]
        hard = self._formula(atoms, 3)
        replies = self._run(
            f"(assert {hard})" + "(check-sat)(block-model :literals)" * MOST_MODELS + "(get-assertions)"
        )
        require("unsat" in replies, "the enumeration ends")
        blockers = [text(blocker) for blocker in replies[-1][1:]]
        for index, blocker in enumerate(blockers):
            require(is_sat(hard, *blockers[:index], f"(not {blocker})"), "it blocks a new model")
            require(not is_sat(f"(not {hard})", f"(not {blocker})"), "it blocks only models")
        require(not is_sat(hard, *blockers), "all are blocked")

    def interpolant(self) -> None:
        """The premises have c to themselves and the conclusion d; most are built around a formula between them."""
        between = self._formula([self._atom("ab"), self._atom("ab", 1), "p"], 1)
        left, right = self._poly("ab"), self._poly("ac", 1)
        if self.random.random() < 0.15:
            left = f"(f {self._poly('ab', 1)})"
        premises = [self._atom("abc"), f"(or {between} (> {left} (+ {right} (* c c))))", f"(> {right} 0.0)"]
        conclusion = f"(or {between} (> (+ {left} (* d d)) {self.random.choice([0, 0, 0, 1])}.0) {self._atom('bd')})"
        [reply] = self._run(f"{asserted(premises)}(get-interpolant i {conclusion})")
        require((reply == "fail") == is_sat(*premises, f"(not {conclusion})"), "it fails only without implication")
        if reply != "fail":
            found = text(reply[4])
            require(symbols(found) <= symbols(" ".join(premises)) & symbols(conclusion), "its symbols are common")
            require(not is_sat(*premises, f"(not {found})"), "the premises imply it")
            require(not is_sat(found, f"(not {conclusion})"), "it implies the conclusion")


def penalty(wishes: Sequence[tuple[str, Fraction]]) -> str:
    return f"(+ 0.0 {' '.join(f'(ite {wish} 0.0 {numeral(weight)})' for wish, weight in wishes)})"


def pinned(values: Sexpr) -> str:
    return f"(and {' '.join(f'(= {text(pair[0])} {text(pair[1])})' for pair in values)})"


def at(values: Sexpr, term: str) -> str:
    return f"(let {text(values)} {term})"


def symbols(term: str) -> set[str]:
    return set(re.findall(r"[^\s()]+", term)) & {*REALS, "p", "q", "f"}


def kinds() -> Iterator[Callable[[Case], None]]:
    return itertools.cycle(method for name, method in vars(Case).items() if callable(method) and name[0] != "_")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--first-seed", type=int, default=0)
    arguments = parser.parse_args()
    tallies: dict[str, Counter[str]] = {}
    for seed, kind in itertools.islice(
        enumerate(kinds()), arguments.first_seed, arguments.first_seed + arguments.cases
    ):
        case, tally = Case(seed, arguments.binary), tallies.setdefault(kind.__name__, Counter())
        try:
            kind(case)
            tally["agree"] += 1
        except Undecided:
            tally["we gave up" if re.search("gave up|unknown", case.output) else "Z3 gave up"] += 1
        except (Differs, z3.Z3Exception) as claim:
            tally["differ"] += 1
            print(f"; seed {seed}, {kind.__name__}: not so that {claim}\n{case.script}\n{case.output}", flush=True)
    for name, tally in tallies.items():
        print(f"; {name}: {dict(tally)}")
    # A solver or a judge that always gave up would differ in none.
    return int(any(tally["differ"] or 4 * tally["agree"] < 3 * tally.total() for tally in tallies.values()))


if __name__ == "__main__":
    sys.exit(main())
