"""Seeded scripts aimed at where cylindrical decomposition goes wrong. Terms are nested tuples."""

import random
from dataclasses import dataclass
from fractions import Fraction
from math import inf

import univariate

RELATIONS = ["<", "<=", "=", "=", "distinct", ">=", ">"]
REALS = ["a", "b", "c", "d", "e"]
DECLARATIONS = (
    "".join(f"(declare-const {name} Real)" for name in REALS) + "(declare-const p Bool)(declare-fun f (Real) Real)"
)


def text(term):
    if isinstance(term, tuple):
        return f"({' '.join(map(text, term))})"
    if isinstance(term, Fraction):
        return text(("/", term.numerator, term.denominator))
    if isinstance(term, int):
        return f"{term}.0" if term >= 0 else f"(- {-term}.0)"
    return term


@dataclass
class Case:
    script: str
    # The assertions in force at each check, and the answer where the construction gives it.
    checks: list


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.names = REALS[: self.random.choice([2, 3, 3, 4, 4, 5])]
        self.divides = self.random.random() < 0.12
        self.is_extreme = self.random.random() < 0.06
        self.applies = self.random.random() < 0.04

    def small(self):
        return self.random.choice([-3, -2, -1, -1, 1, 1, 2, 3])

    def variable(self):
        return self.random.choice(self.names)

    def plain(self, degree, terms):
        def monomial():
            factors = [self.variable() for _ in range(self.random.randint(1, degree))]
            return ("*", self.small(), *factors)

        return ("+", self.random.choice([0, 0, self.small()]), *(monomial() for _ in range(terms)))

    def poly(self):
        x, y, line, other = self.variable(), self.variable(), self.plain(1, 1), self.plain(1, 2)
        # Only the chosen shape is built.
        shapes = [
            lambda: self.plain(1, 3),
            lambda: self.plain(2, 2),
            lambda: self.plain(2, 3),
            lambda: self.plain(3, 2),
            lambda: self.plain(4, 2),
            lambda: ("+", ("*", line, x, x), other),  # The leading coefficient vanishes.
            lambda: ("+", ("*", line, x), ("*", self.plain(1, 1), y)),  # It is nullified.
            # Its discriminant is.
            lambda: ("-", ("*", x, x), ("+", ("*", line, y), ("*", self.variable(), self.variable()))),
            lambda: ("*", other, other, line),  # A multiple root.
            # Very close roots.
            lambda: ("-", ("*", other, other), ("/", 1, 10 ** self.random.choice([3, 20, 60]))),
            lambda: ("-", ("+", ("*", x, x), ("*", line, line)), self.random.choice([1, 4])),  # Tangent circles.
            lambda: ("-", ("*", x, x, x), y, self.small()),  # Towers of algebraic numbers.
            lambda: ("-", ("*", x, x), self.random.choice([2, 3, y])),
            lambda: ("+", ("*", x, x, x), ("*", y, x), line),  # Three real roots, which only an index tells apart.
            lambda: ("ite", (">", x, 0), other, line),
        ]
        # Floats overflow or underflow on these, or on their squares.
        scale = 10 ** self.random.choice([16, 75, 154, 310])
        extreme = [
            lambda: ("+", ("*", scale, line, x), other),
            lambda: ("+", ("/", self.plain(2, 2), scale), line),
            lambda: ("-", other, scale),
        ]
        applications = [lambda: ("-", ("f", line), other), lambda: ("f", ("f", x))]
        quotients = [lambda: ("-", ("/", other, line), y)]
        shapes += extreme * 3 * self.is_extreme + applications * 4 * self.applies + quotients * 5 * self.divides
        return self.random.choice(shapes)()

    def formula(self, depth):
        if depth == 0 or self.random.random() < 0.55:
            return "p" if self.random.random() < 0.03 else (self.random.choice(RELATIONS), self.poly(), 0)
        connective = self.random.choice(["or", "or", "or", "and", "=>", "xor"])
        return (connective, self.formula(depth - 1), self.formula(depth - 1))

    def quantified(self, depth):
        if depth == 0:
            return (self.random.choice(["and", "or"]), self.formula(1), self.formula(1))
        body = self.quantified(depth - 1)
        if self.random.random() < 0.4:
            body = (self.random.choice(["and", "or", "=>"]), self.formula(0), body)
        bound = ("p", "Bool") if self.random.random() < 0.04 else (self.variable(), "Real")
        return (self.random.choice(["forall", "exists"]), (bound,), body)

    def planted(self):
        """Satisfiable, because each atom compares a polynomial with its own value at one point."""
        point = tuple((name, ("/", self.small(), self.random.randint(1, 3))) for name in self.names)
        polys = [self.poly() for _ in range(self.random.randint(3, 6))]
        return [(self.random.choice(["=", "<=", ">="]), poly, ("let", point, poly)) for poly in polys]

    def quotients(self):
        """Satisfiable, because each atom holds if a division by zero gives its dividend."""

        def sentence():
            x, f, g = self.variable(), self.plain(1, 2), self.plain(2, 1)
            difference = ("-", ("/", f, 0), ("/", g, ("-", x, x)))
            atom = (self.random.choice(["=", "<=", ">="]), difference, ("-", f, g))
            is_beyond = (self.random.choice(["<", ">"]), ("/", x, 0), self.small())
            return self.random.choice([("forall", ((x, "Real"),), atom), ("exists", ((x, "Real"),), is_beyond), atom])

        return [sentence() for _ in range(self.random.randint(1, 3))]

    def contradictory(self):
        """Unsatisfiable, because a combination of the equations and a square is never negative."""
        f, g, h = self.poly(), self.poly(), self.plain(1, 2)
        return [("=", f, 0), ("=", g, 0), ("<", ("+", ("*", f, self.variable()), g, ("*", h, h)), 0)]

    def hard_roots(self):
        """A question about a polynomial whose roots are hard to isolate, and its answer where a root count gives it."""
        sample, x, y = univariate.sample(self.random), *self.random.sample(self.names, 2)
        poly, cut = sample.term(x), sample.cut(self.random)
        side, other_side, far = self.random.choice([("<", ">", -inf), (">", "<", inf)])
        is_root, is_beyond, beyond = ("=", poly, 0), (side, x, cut), sample.count(*sorted([cut, far]))
        # The sign that it lacks at the cut is taken beyond it if the far end has it, and not without a root.
        other_sign = ("<" if sample.sign_at(cut) > 0 else ">", poly, 0)
        has_other_sign = True if sample.sign_at(far) != sample.sign_at(cut) else None if beyond else False
        questions = [
            ([is_root], sample.count() > 0),
            ([("forall", ((x, "Real"),), ("distinct", poly, 0))], sample.count() == 0),
            ([is_root, is_beyond], beyond > 0),
            ([other_sign, is_beyond], has_other_sign),
            ([("forall", ((x, "Real"),), ("=>", is_root, (other_side, x, y))), (other_side, y, cut)], beyond == 0),
            ([is_root, ("=", sample.term(y), 0), ("<", x, y)], sample.count() > 1),
        ]
        if sample.degree <= 6:
            questions.append(([is_root, ("=", ("*", y, y), x), self.formula(0)], None))
        assertions, is_satisfiable = self.random.choice(questions)
        return assertions, {True: "sat", False: "unsat", None: None}[is_satisfiable]

    def session(self):
        commands, stack, checks = [], [[self.formula(1), self.formula(1)]], []
        commands += [f"(assert {text(term)})" for term in stack[0]]
        for _ in range(3):
            if len(stack) > 1 and self.random.random() < 0.5:
                stack.pop()
                commands.append("(pop 1)")
            stack.append([self.formula(1)])
            assumption = self.random.choice(["p", ("not", "p"), self.formula(0)])
            commands += ["(push 1)", f"(assert {text(stack[-1][0])})", f"(check-sat-assuming ({text(assumption)}))"]
            checks.append(([term for frame in stack for term in frame] + [assumption], None))
        return Case("\n".join([DECLARATIONS, *commands]), checks)

    def case(self):
        kind, known = self.random.random(), None
        if kind < 0.05:
            return self.session()
        if kind < 0.15:
            assertions, known = self.planted(), "sat"
        elif kind < 0.16:
            assertions, known = self.quotients(), "sat"
        elif kind < 0.2:
            assertions, known = self.contradictory(), "unsat"
        elif kind < 0.45:
            self.names = self.names[:3]
            assertions = [self.quantified(self.random.randint(1, 3)), self.formula(0)]
        elif kind < 0.7:
            assertions, known = self.hard_roots()
        else:
            assertions = [self.formula(2) for _ in range(self.random.randint(3, 8))]
        return Case(standalone(assertions), [(assertions, known)])


def standalone(assertions):
    return "\n".join([DECLARATIONS, *(f"(assert {text(term)})" for term in assertions), "(check-sat)"])
