"""Irrational numbers, which only the solver computes with."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

from ._calls import last_reply
from ._errors import Error
from ._sexpr import Sexpr, fraction, items, parse, symbol

# As many as the solver prints.
_MOST_PLACES = 100_000


class Algebraic:
    """A number as the solver wrote it: a `root-obj`, or in a large field a quotient of polynomials in one."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    def decimal(self, places: int) -> str:
        """Cut off, and with a final question mark."""
        if not 0 <= places <= _MOST_PLACES:
            raise Error(f"the number of decimal places must be between 0 and {_MOST_PLACES}")
        setting = f"(set-option :pp.decimal true)(set-option :pp.decimal_precision {places})"
        reply = last_reply(f"{setting}(check-sat)(eval {self.text})")
        written = "-" + reply[3:-1] if reply[0] == "(" else reply
        return written if places else written.partition(".")[0] + "?"

    def bounds(self, places: int) -> tuple[Fraction, Fraction]:
        written = self.decimal(places)
        inner, step = fraction(written.rstrip("?")), Fraction(1, 10**places)
        return (inner - step, inner) if written[0] == "-" else (inner, inner + step)

    def __float__(self) -> float:
        places = 32
        while True:
            low, high = self.bounds(places)
            if float(low) == float(high):
                return float(low)
            places *= 4

    @cached_property
    def minimal(self) -> tuple[list[int], int]:
        """The coefficients of its minimal polynomial from the constant up, and which real root it is, from one."""
        text = self.text if self.text.startswith("(root-obj") else last_reply(f"(simplify {self.text})")
        _, polynomial, index = items(parse(text)[0])
        monomials = dict(map(_monomial, items(polynomial)[1:]))
        return [monomials.get(degree, 0) for degree in range(max(monomials) + 1)], int(symbol(index))


def _monomial(item: Sexpr) -> tuple[int, int]:
    """Its degree and its coefficient."""
    match item:
        case "x":
            return 1, 1
        case ["^", _, exponent]:
            return int(symbol(exponent)), 1
        case ["*", coefficient, power]:
            return _monomial(power)[0], _monomial(coefficient)[1]
        case ["-", magnitude]:
            return 0, -_monomial(magnitude)[1]
    return 0, int(fraction(symbol(item)))
