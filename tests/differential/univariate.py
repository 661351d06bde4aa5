"""Polynomials in one variable, of the kinds on which root isolation goes wrong. Coefficients come constant first."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import pairwise
from math import gcd, inf
from random import Random

Poly = list[int]
# A float here is infinite.
Point = Fraction | float

HIGHEST_DEGREE = 60
# Floats end at 2^1024.
BEYOND_FLOATS = 1300


def product(f: Poly, g: Poly) -> Poly:
    result = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            result[i + j] += a * b
    return result


def spread(random: Random, most: int) -> int:
    """From one to `most`, with every order of magnitude as likely."""
    return int((most + 1) ** random.random())


def nonzero(random: Random, bits: int) -> int:
    return random.choice([-1, 1]) * max(1, random.getrandbits(bits))


def dense(random: Random, degree: int, bits: int) -> Poly:
    least = random.choice([1, bits])
    return [nonzero(random, random.randint(least, bits)) for _ in range(degree + 1)]


def sparse(random: Random, degree: int, bits: int) -> Poly:
    places = {0, degree, *random.choices(range(degree), k=3)}
    return [nonzero(random, random.randint(1, bits)) * (place in places) for place in range(degree + 1)]


def near_bound(random: Random, degree: int, bits: int) -> Poly:
    """Nearly every term opposes the leading one, so that a root comes close to each of the usual bounds."""
    growth = random.choice([0, random.randint(0, 8)])
    sizes = [min(growth * places // 4, bits) + 1 for places in range(degree, 0, -1)]
    return [random.choice([-1] * 9 + [1]) * (random.getrandbits(size) + random.randint(0, 1)) for size in sizes] + [1]


def beyond_two(random: Random, degree: int, bits: int) -> Poly:
    """With all lower coefficients -1, a root is just below 2. Doubling a few moves it past, where bounds are tight."""
    return [random.choice([-1, -1, -2]) for _ in range(degree)] + [1]


def at_powers_of_two(random: Random, degree: int, bits: int) -> Poly:
    """Roots at or next to the points where bisection cuts, some of them multiple; the rest are complex."""
    real = min(degree, 8 + degree % 2)
    roots = [nonzero(random, 1) * 2 ** random.randint(0, min(bits, 20)) + random.randint(-1, 1) for _ in range(real)]
    positive = [1, *[0] * (degree - real - 1), 1] if degree > real else [1]
    return reduce(product, ([-root, 1] for root in roots), positive)


def near_powers_of_two(random: Random, degree: int, bits: int) -> Poly:
    constant, *others = (coefficient << bits for coefficient in at_powers_of_two(random, degree, bits))
    return [constant + nonzero(random, 1), *others]


def cluster(random: Random, degree: int, bits: int) -> Poly:
    """Real or complex roots that are very close together, after Mignotte."""
    line = [-random.randint(1, 3), 2 ** (2 + bits // 4) + random.randint(0, 1)]
    power = reduce(product, [line] * min(random.randint(2, 4), degree - 1), [nonzero(random, 2)])
    return [*power, *[0] * (degree - len(power)), 1]


def multiple_roots(random: Random, degree: int, bits: int) -> Poly:
    repeated = dense(random, random.randint(min(1, degree // 2), degree // 2), 1 + bits // 3)
    square = product(repeated, repeated)
    return product(square, dense(random, degree + 1 - len(square), 1 + bits // 3))


# Roots near the bound are the likeliest to be lost, so they come more often.
KINDS = [dense, sparse, *[near_bound, beyond_two] * 2, at_powers_of_two, near_powers_of_two, cluster, multiple_roots]


def negated_remainder(dividend: Poly, divisor: Poly) -> Poly:
    """Up to a positive factor."""
    rest, (*lower, leading) = dividend[:], divisor
    while len(rest) >= len(divisor):
        top = rest.pop() * sign(leading)
        rest = [a * abs(leading) - top * b for a, b in zip(rest, [0] * (len(rest) - len(lower)) + lower, strict=True)]
        while rest and rest[-1] == 0:
            rest.pop()
    content = gcd(*rest)
    return [-coefficient // content for coefficient in rest]


def sign(number: Point) -> int:
    return (number > 0) - (number < 0)


def sign_at(poly: Poly, point: Point) -> int:
    if not isinstance(point, Fraction):
        return sign(poly[-1]) * (sign(point) if len(poly) % 2 == 0 else 1)
    value, scale = 0, 1
    for coefficient in reversed(poly):
        value, scale = value * point.numerator + coefficient * scale, scale * point.denominator
    return sign(value)


@dataclass
class Sample:
    """The polynomial whose roots are those of `base`, times `2^stretch`."""

    base: Poly
    stretch: int

    @property
    def degree(self) -> int:
        return len(self.base) - 1

    def term(self, variable: str) -> tuple[object, ...]:
        """In Horner's form, which needs no power operator and keeps the script short."""
        scaled = ("*", Fraction(2) ** -self.stretch, variable) if self.stretch else variable
        leading, *lower = reversed(self.base)
        horner: object = leading
        for coefficient in lower:
            horner = ("+", ("*", horner, "t"), coefficient)
        return ("let", (("t", scaled),), horner)

    def cut(self, random: Random) -> Fraction:
        """A power of two among the roots, or a point close to it where that is itself a root."""
        point = nonzero(random, 1) * Fraction(2) ** (self.stretch + random.randint(-2, 3))
        while self.sign_at(point) == 0:
            point *= Fraction(1025, 1024)
        return point

    def sign_at(self, point: Point) -> int:
        return sign_at(self.base, self.in_base(point))

    def in_base(self, point: Point) -> Point:
        return point / Fraction(2) ** self.stretch if isinstance(point, Fraction) else point

    @cached_property
    def sturm_chain(self) -> list[Poly]:
        chain = [self.base, [degree * coefficient for degree, coefficient in enumerate(self.base)][1:]]
        while remainder := negated_remainder(*chain[-2:]):
            chain.append(remainder)
        return chain

    def count(self, low: Point = -inf, high: Point = inf) -> int:
        """The number of distinct roots between two points that are no roots, by Sturm's theorem."""

        def variations(point: Point) -> int:
            signs = filter(None, (sign_at(member, point) for member in self.sturm_chain))
            return sum(a != b for a, b in pairwise(signs))

        return variations(self.in_base(low)) - variations(self.in_base(high))


def sample(random: Random) -> Sample:
    # The judges are slow on high degrees, so most are low.
    degree = random.randint(1, HIGHEST_DEGREE if random.random() < 0.2 else 10)
    base = random.choice(KINDS)(random, degree, spread(random, min(BEYOND_FLOATS, 30_000 // degree**2)))
    if random.random() < 0.5:
        base = [-coefficient if place % 2 else coefficient for place, coefficient in enumerate(base)]
    if random.random() < 0.25 and base[0]:
        base.reverse()
    stretch = random.choice([0, 0, spread(random, 1100 // degree), random.randint(900 // degree, 2000 // degree)])
    return Sample(base, nonzero(random, 1) * stretch)
