"""S-expressions and numerals. Nothing here recurses, because terms nest far deeper than Python's stack."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from ._errors import Error

Sexpr: TypeAlias = "str | list[Sexpr]"

_TOKEN = re.compile(r'[()]|[^\s()|";]+|\|[^|]*\||(?:"[^"]*")+|;[^\r\n]*|\S')


def parse(text: str) -> list[Sexpr]:
    """The items of the text. A quoted symbol keeps its bars."""
    current: list[Sexpr] = []
    outer: list[list[Sexpr]] = []
    for token in _TOKEN.findall(text):
        if token == "(":
            outer.append(current)
            current = []
        elif token == ")":
            if not outer:
                raise Error("a parenthesis closes that was never opened")
            outer[-1].append(current)
            current = outer.pop()
        elif token in ("|", '"'):
            raise Error(f"a {token} is never closed")
        elif token[0] != ";":
            current.append(token)
    if outer:
        raise Error("a parenthesis is never closed")
    return current


def unparse(item: Sexpr) -> str:
    """The item with single spaces."""
    pieces: list[str] = []
    pending = [item]
    while pending:
        piece = pending.pop()
        if piece != ")" and pieces and pieces[-1] != "(":
            pieces.append(" ")
        if isinstance(piece, list):
            pieces.append("(")
            pending.append(")")
            pending.extend(reversed(piece))
        else:
            pieces.append(piece)
    return "".join(pieces)


def items(item: Sexpr) -> list[Sexpr]:
    if isinstance(item, str):
        raise Error(f"expected a list, not {item}")
    return item


def symbol(item: Sexpr) -> str:
    """Without its bars."""
    if not isinstance(item, str):
        raise Error(f"expected a symbol, not {unparse(item):.200}")
    return item[1:-1] if item[0] == "|" else item


def digits(number: int) -> str:
    """Unlike `str`, it has no limit on their number."""
    return str(Decimal(number))


def fraction_text(value: Fraction | int) -> str:
    return digits(value.numerator) + ("" if value.denominator == 1 else f"/{digits(value.denominator)}")


def fraction(text: str) -> Fraction:
    """Reads `-3`, `0.25`, `1e-6` or `1/3`."""
    try:
        numerator, bar, denominator = text.partition("/")
        return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator)) if bar else Fraction(Decimal(text))
    except (ArithmeticError, ValueError):
        raise Error(f"{text!r} is not a rational number") from None
