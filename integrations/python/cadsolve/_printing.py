"""Terms as z3py shows them: a group stands on one line if it fits, and else breaks at all its gaps (Oppen 1980)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ._calls import options
from ._terms import AlgebraicNumRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef

# The sign of each operator, and how loosely it binds.
_INFIX = {
    "^": ("**", 0),
    "*": ("*", 2),
    "/": ("/", 2),
    "div": ("/", 2),
    "mod": ("%", 2),
    "+": (" +", 3),
    "-": (" -", 3),
    **{relation: (f" {relation}", 4) for relation in ["<", "<=", ">", ">="]},
    "=": (" ==", 4),
    "distinct": (" !=", 4),
}
_NEGATION = 1
_CALLS = {"=>": "Implies", "ite": "If", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "forall": "ForAll"}
_CALLS.update({name: name.title() for name in ["true", "false", "and", "or", "not", "xor", "distinct", "exists"]})


class _Gap(NamedTuple):
    flat: str


class _Group:
    def __init__(self, parts: Sequence[_Layout], indent: int = 0) -> None:
        self.parts, self.indent = parts, indent
        self.flat: str = "".join(part if isinstance(part, str) else part.flat for part in self.parts)


_Layout: TypeAlias = "str | _Gap | _Group"
_SPACE, _NOTHING = _Gap(" "), _Gap("")


class Maps(NamedTuple):
    """An entry of a model or of a function's table."""

    key: object
    sign: str
    value: object


def binding(term: ExprRef) -> int | None:
    """How loosely its operator binds; `None` for a call or a leaf."""
    if term._head == "-" and len(term._args) == 1:
        return _NEGATION
    is_infix = isinstance(term._head, str) and term._head in _INFIX
    return _INFIX[term._head][1] if is_infix and (term._head != "distinct" or len(term._args) == 2) else None


def operands(term: ExprRef, most: int) -> list[ExprRef]:
    """Its first arguments, with those of nested sums or products in their place."""
    if term._head not in ("+", "*"):
        return list(term._args[:most])
    found: list[ExprRef] = []
    pending = [term]
    while pending and len(found) < most:
        own = pending.pop()
        if own._head == term._head:
            pending += own._args[::-1]
        else:
            found.append(own)
    return found


class _Formatter:
    def __init__(self) -> None:
        self.visits_left: float = options["max_visited"] or float("inf")
        self.most_args = int(options["max_args"] or 2**62)

    def layout(self, item: object, depth: int) -> _Layout:
        self.visits_left -= 1
        if isinstance(item, ExprRef):
            return self.term(item, depth) if depth <= options["max_depth"] and self.visits_left >= 0 else "..."
        if isinstance(item, Maps):
            key, value = self.layout(item.key, depth), self.layout(item.value, depth)
            before = _Group([key, f" {item.sign} "])
            return _Group([before, value], len(before.flat))
        if isinstance(item, list | tuple):
            opening, closing = "[]" if isinstance(item, list) else "()"
            return self.listing(opening, item, closing, depth)
        return str(item)

    def listing(self, opening: str, members: Sequence[object], closing: str, depth: int) -> _Group:
        shown = [self.layout(member, depth) for member in members[: self.most_args]]
        parts: list[_Layout] = []
        for member in shown + ["..."] * (len(members) > len(shown)):
            parts += [member, ",", _SPACE]
        return _Group([opening, *parts[:-2], closing], len(opening))

    def term(self, term: ExprRef, depth: int) -> _Layout:
        if isinstance(term, AlgebraicNumRef):
            return term.as_decimal(int(options["precision"]))
        if isinstance(term, RatNumRef | IntNumRef):
            return term.as_decimal(int(options["precision"])) if options["rational_to_decimal"] else term.as_string()
        own = binding(term)
        if own == _NEGATION:
            inner = self.layout(term._args[0], depth + 1)
            return _Group(["-", inner if (binding(term._args[0]) or 0) <= _NEGATION else _bracketed(inner)], 1)
        if own is not None:
            return self.infix(term, own, depth)
        name = term._head.name() if isinstance(term._head, FuncDeclRef) else _CALLS.get(term._head, term._head)
        members: Sequence[object] = term._args
        if isinstance(term, QuantifierRef) and term.num_vars() > 1:
            members = [list(term._args[:-1]), term.body()]
        return self.listing(f"{name}(", members, ")", depth + 1) if members else str(name)

    def infix(self, term: ExprRef, own: int, depth: int) -> _Group:
        sign = _INFIX[term._head][0]
        parts: list[_Layout] = []
        for index, operand in enumerate(operands(term, self.most_args + 1)):
            inner = "..." if index == self.most_args else self.layout(operand, depth + 1)
            theirs = binding(operand)
            is_in_run = theirs == own == _INFIX["+"][1] and (index == 0 or term._head == "+")
            is_fraction = term._head == "^" and isinstance(operand, RatNumRef) and not operand.is_int_value()
            is_looser = theirs is not None and theirs >= own and not is_in_run
            needs_brackets = is_looser or is_fraction or isinstance(operand, QuantifierRef)
            parts += [_bracketed(inner) if needs_brackets else inner, sign, _SPACE if sign[0] == " " else _NOTHING]
        return _Group(parts[:-2])


def _bracketed(inner: _Layout) -> _Group:
    return _Group(["(", inner, ")"], 1)


def _render(layout: _Layout, indent: int, lines: list[str]) -> None:
    if isinstance(layout, str):
        lines[-1] += layout
    elif isinstance(layout, _Gap):
        lines.append(" " * indent)
    elif len(lines[-1]) + len(layout.flat) <= options["max_width"]:
        lines[-1] += layout.flat
    else:
        for part in layout.parts:
            _render(part, indent + layout.indent, lines)


def show(item: object) -> str:
    lines = [""]
    _render(_Formatter().layout(item, 0), 0, lines)
    most = int(options["max_lines"] or len(lines))
    return "\n".join(lines[:most] + ["..."] * (len(lines) > most))
