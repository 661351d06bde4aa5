"""Seeded scripts aimed at where cylindrical decomposition goes wrong. Terms are nested tuples."""

import random
from dataclasses import dataclass

RELATIONS = ["<", "<=", "=", "=", "distinct", ">=", ">"]
REALS = ["a", "b", "c", "d", "e"]
DECLARATIONS = (
    "".join(f"(declare-const {name} Real)" for name in REALS) + "(declare-const p Bool)(declare-fun f (Real) Real)"
)


def text(term):
    if isinstance(term, tuple):
        return f"({' '.join(map(text, term))})"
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
        shapes = [
            self.plain(1, 3),
            self.plain(2, 2),
            self.plain(2, 3),
            self.plain(3, 2),
            self.plain(4, 2),
            ("+", ("*", line, x, x), other),  # The leading coefficient vanishes.
            ("+", ("*", line, x), ("*", self.plain(1, 1), y)),  # It is nullified.
            ("-", ("*", x, x), ("+", ("*", line, y), ("*", self.variable(), self.variable()))),  # Its discriminant is.
            ("*", other, other, line),  # A multiple root.
            ("-", ("*", other, other), ("/", 1, 10 ** self.random.choice([3, 20, 60]))),  # Very close roots.
            ("-", ("+", ("*", x, x), ("*", line, line)), self.random.choice([1, 4])),  # Tangent circles.
            ("-", ("*", x, x, x), y, self.small()),  # Towers of algebraic numbers.
            ("-", ("*", x, x), self.random.choice([2, 3, y])),
            ("+", ("*", x, x, x), ("*", y, x), line),  # Three real roots, which only an index tells apart.
            ("ite", (">", x, 0), other, line),
        ]
        # Floats overflow or underflow on these, or on their squares.
        scale = 10 ** self.random.choice([16, 75, 154, 310])
        extreme = [
            ("+", ("*", scale, line, x), other),
            ("+", ("/", self.plain(2, 2), scale), line),
            ("-", other, scale),
        ]
        shapes += extreme * 3 * self.is_extreme + [("-", ("f", line), other), ("f", ("f", x))] * 4 * self.applies
        return self.random.choice(shapes + [("-", ("/", other, line), y)] * 5 * self.divides)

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
        else:
            assertions = [self.formula(2) for _ in range(self.random.randint(3, 8))]
        return Case(standalone(assertions), [(assertions, known)])


def standalone(assertions):
    return "\n".join([DECLARATIONS, *(f"(assert {text(term)})" for term in assertions), "(check-sat)"])
