"""Terms as LaTeX, for notebooks."""

from __future__ import annotations

import re

from ._printing import binding, operands
from ._sexpr import digits
from ._terms import BOOL, AlgebraicNumRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef

# A browser takes seconds to set a formula with more parts, and nobody reads it.
_MOST_PARTS = 2000
_DEEPEST = 100
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega
Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split()  # noqa: SIM905
_RELATIONS = {"<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "=": "=", "distinct": r"\ne"}
_CONNECTIVES = {"and": r"\land", "or": r"\lor", "=>": r"\implies", "xor": r"\oplus", "=": r"\iff"}
_LEAVES = {"true": r"\top", "and": r"\top", "false": r"\bot", "or": r"\bot", "real.pi": r"\pi"}


class _TooLarge(Exception):
    pass


def name(written: str) -> str:
    parts = re.fullmatch(r"([A-Za-z]+)_*(\d*)", written)
    if written == "oo":
        return r"\infty"
    if parts and (len(parts[1]) == 1 or parts[1] in _GREEK):
        return ("\\" if parts[1] in _GREEK else "") + parts[1] + (f"_{{{parts[2]}}}" if parts[2] else "")
    escaped = re.sub(r"[#$%&_{}]", r"\\\g<0>", re.sub(r"[\\^~\s]", " ", written)).replace(" ", r"\ ")
    return rf"\mathit{{{escaped}}}"


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _is_connective(term: ExprRef) -> bool:
    return term._head in _CONNECTIVES and len(term._args) > 1 and term._args[0]._sort is BOOL


class _Typesetter:
    def __init__(self) -> None:
        self.parts_left = _MOST_PARTS

    def term(self, term: ExprRef, depth: int) -> str:
        self.parts_left -= 1
        if self.parts_left < 0 or depth > _DEEPEST:
            raise _TooLarge
        if isinstance(term, AlgebraicNumRef):
            return term.as_decimal(10).replace("?", r"\ldots")
        if isinstance(term, RatNumRef | IntNumRef):
            top, bottom = digits(abs(term._head.numerator)), digits(term._head.denominator)
            return ("-" if term._head < 0 else "") + (top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}")
        args = operands(term, _MOST_PARTS + 1)
        texts = [self.term(own, depth + 1) for own in args]
        if isinstance(term, QuantifierRef):
            return rf"\{term._head} {', '.join(texts[:-1])}.\ {texts[-1]}"
        if isinstance(term._head, FuncDeclRef):
            return name(term._head.name()) + (_bracketed(", ".join(texts)) if args else "")
        if _is_connective(term):
            return f" {_CONNECTIVES[term._head]} ".join(map(_clause, args, texts))
        return _operation(term._head, args, texts)


def _clause(term: ExprRef, text: str) -> str:
    return _bracketed(text) if _is_connective(term) or isinstance(term, QuantifierRef) else text


def _factor(term: ExprRef, text: str) -> str:
    return _bracketed(text) if text[0] == "-" or term._head in ("+", "-", "mod") else text


def _operation(head: str, args: list[ExprRef], texts: list[str]) -> str:
    match head, texts:
        case _, []:
            return _LEAVES[head]
        case "and" | "or" | "to_real", [only]:
            return _clause(args[0], only) if head != "to_real" else _factor(args[0], only)
        case "not", [only]:
            return r"\lnot " + (_bracketed(only) if args[0]._args else only)
        case "-", [only]:
            return "-" + _factor(args[0], only)
        case "-", [first, *rest]:
            return " - ".join([first, *map(_factor, args[1:], rest)])
        case "+", [first, *rest]:
            return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in rest)
        case "*", [first, *rest]:
            lead = "-" if first == "-1" else (first if binding(args[0]) is None else _factor(args[0], first)) + " "
            factors = [
                r"\cdot " * text.startswith((*"0123456789", r"\frac")) + text for text in map(_factor, args[1:], rest)
            ]
            return (first + " " if lead == "-" and factors[0].startswith(r"\cdot") else lead) + " ".join(factors)
        case "/", [top, bottom]:
            return rf"\frac{{{top}}}{{{bottom}}}"
        case "^", [base, exponent]:
            if isinstance(args[1], RatNumRef) and args[1]._head.numerator == 1 < args[1]._head.denominator:
                degree = args[1]._head.denominator
                return rf"\sqrt{{{base}}}" if degree == 2 else rf"\sqrt[{degree}]{{{base}}}"
            is_plain = not args[0]._args and not base.startswith(("-", r"\frac"))
            return f"{base if is_plain else _bracketed(base)}^{{{exponent}}}"
        case "ite", [condition, then, otherwise]:
            return (
                rf"\begin{{cases}} {then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}} \end{{cases}}"
            )
        case "to_int", [only]:
            return rf"\left\lfloor {only} \right\rfloor"
        case "is_int", [only]:
            return rf"{only} \in \mathbb{{Z}}"
        case _, [_, _] if head in _RELATIONS:
            return f" {_RELATIONS[head]} ".join(map(_clause, args, texts))
    return rf"\operatorname{{{head}}}" + _bracketed(", ".join(texts))


def display(*terms: ExprRef) -> str | None:
    """The terms between dollar signs; `None`, for which a notebook shows plain text, if they are too large."""
    typesetter = _Typesetter()
    try:
        return "$" + r",\quad ".join(typesetter.term(term, 0) for term in terms) + "$" if terms else None
    except _TooLarge:
        return None
