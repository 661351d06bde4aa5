"""Seeded problems with roots and transcendental functions, and their translations for solvers that lack the symbols.

Terms are nested tuples. `("root", k, a)` is the root of degree `k`; `("angle", counts, sixths)` is the sum of integer
multiples of the angles and of π/6. The translations share nothing with cadsolve's: they bind each root in its own
relation, and use the tangent of the half angle where cadsolve uses a point of the circle.
"""

import math
import random
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from generate import text

Term = Any
REALS, ANGLES = ["a", "b", "c"], ["u", "v"]
RELATIONS = ["<", "<=", "=", "distinct", ">=", ">"]
CONNECTIVES = ["and", "or", "not", "=>"]
SQRT3 = "sqrt3"
# The cosine of k·π/6.
COSINES = [1, ("/", SQRT3, 2), Fraction(1, 2), 0, Fraction(-1, 2), ("/", SQRT3, -2), -1]


def mapped(term: Term, change: Callable[[Term], Term]) -> Term:
    """The term with `change` applied to each application, inner ones first."""
    if not isinstance(term, tuple):
        return term
    if term[0] in ("forall", "exists"):
        return change((*term[:2], mapped(term[2], change)))
    return change(term if term[0] == "angle" else (term[0], *(mapped(part, change) for part in term[1:])))


def ours(term: Term) -> str:
    def spelled(own: Term) -> Term:
        if own[0] == "root":
            return ("sqrt", own[2]) if own[1] == 2 else ("^", own[2], Fraction(1, own[1]))
        if own[0] == "angle":
            return ("+", ("/", ("*", own[2], "real.pi"), 6), *(("*", count, name) for name, count in own[1]))
        return own

    return str(text(mapped(term, spelled)))


def typed(term: Term) -> str:
    if not isinstance(term, tuple):
        return f"({term})"
    head, parts = term[0], term[1:]
    if head in ("forall", "exists"):
        return f"({head} {term[1][0][0]}, {typed(term[2])})"
    if head == "root":
        return f"sqrt({typed(parts[1])})" if parts[0] == 2 else f"({typed(parts[1])}^(1/{parts[0]}))"
    if head == "abs":
        return f"(|{typed(parts[0])}|)"
    if head in ("not", "min", "max"):
        return f"({head}({', '.join(map(typed, parts))}))"
    return "(" + f" {head.replace('distinct', '!=')} ".join(map(typed, parts)) + ")"


def is_root(name: str, degree: int, radicand: Term) -> Term:
    return ("and", ("=", ("*", *[name] * degree), radicand), (">=", name, 0) if degree % 2 == 0 else "true")


def with_free_roots(formula: Term) -> tuple[Term, list[str]]:
    """For a formula without quantifiers: a new constant for each root, which is a function of a negative radicand."""
    roots: list[tuple[str, int, Term]] = []
    conditions = []

    def named(own: Term) -> Term:
        if own[0] != "root":
            return own
        name, (_, degree, radicand) = f"r{len(roots)}", own
        conditions.append(("or", ("<", radicand, 0) if degree % 2 == 0 else "false", is_root(name, degree, radicand)))
        conditions.extend(("=>", ("=", radicand, b), ("=", name, other)) for other, k, b in roots if k == degree)
        roots.append((name, degree, radicand))
        return name

    body = mapped(formula, named)
    return ("and", body, *conditions), [name for name, _, _ in roots]


def false_where_undefined(formula: Term) -> Term:
    """Each relation says that there are values for its roots and quotients."""

    def relation(atom: Term) -> Term:
        if atom[0] not in RELATIONS:
            return atom
        names: list[str] = []
        conditions: list[Term] = []

        def named(own: Term) -> Term:
            name = f"w{len(names)}"
            if own[0] in ("min", "max", "abs"):
                choices = (own[1], ("*", -1, own[1])) if own[0] == "abs" else own[1:]
                conditions.append(("or", *(("=", name, choice) for choice in choices)))
                conditions.extend(("<=" if own[0] == "min" else ">=", name, choice) for choice in choices)
            elif own[0] == "root":
                conditions.append(is_root(name, *own[1:]))
            elif own[0] == "/" and not isinstance(own[2], int):
                conditions.extend([("distinct", own[2], 0), ("=", ("*", name, own[2]), own[1])])
            else:
                return own
            names.append(name)
            return name

        body = mapped(atom, named)
        return ("exists", tuple((name, "Real") for name in names), ("and", body, *conditions)) if names else body

    return mapped(formula, relation)


def by_half_angles(formula: Term, at_pi: frozenset[str] = frozenset()) -> Term:
    """Each angle's name now stands for the tangent of its half. That misses π, which is a case of its own."""
    head = formula[0]
    if head in RELATIONS:
        return (head, cleared(("-", *formula[1:]), at_pi)[0], 0)
    if head in CONNECTIVES:
        return (head, *(by_half_angles(part, at_pi) for part in formula[1:]))
    name = formula[1][0][0]
    elsewhere = (head, formula[1], by_half_angles(formula[2], at_pi - {name}))
    if name not in ANGLES:
        return elsewhere
    return ("and" if head == "forall" else "or", elsewhere, by_half_angles(formula[2], at_pi | {name}))


def cleared(term: Term, at_pi: frozenset[str]) -> tuple[Term, Counter[str]]:
    """A numerator, and for each tangent t the power of 1 + t² below it."""
    if not isinstance(term, tuple):
        return term, Counter()
    if term[0] in ("sin", "cos"):
        _, counts, sixths = term[1]
        real, imaginary = (COSINES[min(own % 12, -own % 12)] for own in (sixths, 3 - sixths))
        for name, count in counts:
            cos, sin = (-1, 0) if name in at_pi else (("-", 1, ("*", name, name)), ("*", 2 if count > 0 else -2, name))
            for _ in range(abs(count)):
                real, imaginary = (
                    ("-", ("*", real, cos), ("*", imaginary, sin)),
                    ("+", ("*", real, sin), ("*", imaginary, cos)),
                )
        powers = Counter({name: abs(count) for name, count in counts if name not in at_pi})
        return imaginary if term[0] == "sin" else real, powers
    parts = [cleared(part, at_pi) for part in term[1:]]
    if term[0] == "*":
        return ("*", *(top for top, _ in parts)), sum((own for _, own in parts), Counter())
    common = parts[0][1] | parts[1][1]
    scaled = (("*", 1, top, *(("+", 1, ("*", t, t)) for t in (common - own).elements())) for top, own in parts)
    return (term[0], *scaled), common


def with_angles_bound(formula: Term) -> Term:
    for name in ANGLES:
        formula = ("exists", ((name, "Real"),), formula) if f"'{name}'" in repr(formula) else formula
    return formula


def approximately(term: Term, point: dict[str, float]) -> float:
    """The value in floats. Raises ArithmeticError or ValueError where it has none."""
    if not isinstance(term, tuple):
        return point[term] if term in point else math.pi if term == "real.pi" else float(term)
    if term[0] == "angle":
        return float(sum(count * point[name] for name, count in term[1]) + term[2] * math.pi / 6)
    head, values = term[0], [approximately(part, point) for part in term[1:]]
    if head == "root":
        return math.pow(values[1], 1 / values[0]) if values[0] % 2 == 0 else math.cbrt(values[1])
    if head in ("+", "*"):
        return math.fsum(values) if head == "+" else math.prod(values)
    if head in ("-", "/"):
        return values[0] - values[1] if head == "-" else values[0] / values[1]
    return float(getattr(math, head.replace("arctan", "atan"))(*values))


def clear_truth(formula: Term, point: dict[str, float]) -> bool | None:
    """The truth of a formula without quantifiers, or None where floats are too close to tell."""
    head = formula[0]
    if head in RELATIONS:
        try:
            left, right = (approximately(side, point) for side in formula[1:])
        except (ArithmeticError, ValueError):
            return None
        # A root turns a rounding error at zero into its fourth root.
        if not abs(left - right) > 1e-3 * (1 + abs(left) + abs(right)):
            return None
        return bool(head == "distinct" or head != "=" and (left < right) == head.startswith("<"))
    truths = [clear_truth(part, point) for part in formula[1:]]
    if head in ("not", "=>"):
        truths[0] = None if truths[0] is None else not truths[0]
    decisive = head != "and"
    return decisive if decisive in truths else None if None in truths else not decisive


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.names = REALS[: self.random.choice([1, 2, 2, 3])]
        self.angles = ANGLES[: self.random.choice([1, 1, 2])]

    def small(self) -> int:
        return self.random.choice([-3, -2, -1, -1, 1, 1, 2, 3])

    def poly(self) -> Term:
        x, y = self.random.choice(self.names), self.random.choice(self.names)
        shapes = [x, x, ("+", x, self.small()), ("-", ("*", self.small(), x), y), ("*", x, y), self.small()]
        return self.random.choice([*shapes, ("+", ("*", x, x), self.small()), ("+", ("*", x, x), ("*", y, y))])

    def radical(self) -> Term:
        root = ("root", self.random.choice([2, 2, 2, 2, 3, 4]), self.poly())
        nested, other = ("root", 2, ("+", root, self.poly())), ("root", 2, self.poly())
        return self.random.choice([root, root, nested, ("+", root, other), ("*", root, self.poly()), self.poly()])

    def typed(self) -> Term:
        a, b = self.poly(), self.poly()
        quotient = ("/", a, ("+", b, 0))
        shapes = [quotient, ("+", quotient, self.poly()), ("abs", a), ("min", a, b), ("max", quotient, b)]
        return self.random.choice([*shapes, ("root", 2, quotient), self.radical(), self.radical()])

    def circular(self) -> Term:
        def wave() -> Term:
            names = self.random.sample(self.angles, self.random.randint(1, len(self.angles)))
            counts = tuple((name, self.random.choice([1, 1, 1, -1, 2] + [3] * (len(names) == 1))) for name in names)
            return (self.random.choice(["sin", "cos"]), ("angle", counts, self.random.choice([0] * 6 + [1, 3, 6, -4])))

        x = self.random.choice(self.names)
        shapes = [wave(), ("+", wave(), wave()), ("*", wave(), wave()), ("-", ("*", x, wave()), wave())]
        return ("*", self.random.choice([1, 2, 3]), self.random.choice(shapes))

    def transcendental(self) -> Term:
        def call(argument: Term) -> Term:
            function = self.random.choice(["sin", "cos", "exp", "exp", "log", "arctan"])
            return (function, ("+", ("*", argument, argument), Fraction(1, 2)) if function == "log" else argument)

        first, x = call(self.poly()), self.random.choice(self.names)
        shapes = [first, first, ("+", first, call(self.poly())), ("*", first, x), ("-", first, call(x)), call(first)]
        return self.random.choice([*shapes, ("*", "real.pi", self.poly()), call(("*", "real.pi", x))])

    def atom(self, side: Callable[[], Term]) -> Term:
        return (self.random.choice(RELATIONS), side(), self.random.choice([0, self.small(), self.poly(), self.poly()]))

    def formula(self, side: Callable[[], Term]) -> Term:
        if self.random.random() < 0.65:
            return self.atom(side)
        connective = self.random.choice(CONNECTIVES)
        return (connective, *(self.atom(side) for _ in range(1 if connective == "not" else 2)))

    def conjunction(self, side: Callable[[], Term]) -> Term:
        return ("and", *(self.formula(side) for _ in range(self.random.randint(2, 4))))

    def quantified(self, body: Term, names: list[str]) -> Term:
        for name in self.random.sample(names, self.random.randint(1, min(2, len(names)))):
            body = (self.random.choice(["forall", "exists"]), ((name, "Real"),), body)
        return body

    def guarded_root(self) -> Term:
        """A formula whose even roots are defined wherever it looks at them."""

        def guarded(atom: Term) -> Term:
            guards = []

            def note(own: Term) -> Term:
                guards.extend([(">=", own[2], 0)] if own[0] == "root" and own[1] % 2 == 0 else [])
                return own

            return ("and", mapped(atom, note), *guards) if atom[0] in RELATIONS else atom

        return mapped(self.formula(self.radical), guarded)

    def box(self) -> Term:
        lows = [self.random.choice([-4, -1, 0, 0, 1, ("*", -1, "real.pi")]) for _ in self.names]
        highs = [self.random.choice([1, 2, 7, "real.pi", ("/", "real.pi", 2)]) for _ in self.names]
        ranges = zip(self.names, lows, highs, strict=True)
        return ("and", *(bound for name, low, high in ranges for bound in [("<=", low, name), ("<=", name, high)]))
