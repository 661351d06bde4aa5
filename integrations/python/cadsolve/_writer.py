"""Terms as SMT-LIB text, in time linear in the objects that they consist of."""

from __future__ import annotations

import re
from collections import Counter
from fractions import Fraction

from ._algebraic import Algebraic
from ._sexpr import digits
from ._terms import INT, ExprRef, FuncDeclRef, QuantifierRef, SortRef, declarations, subterms

# A shared subterm with more nodes than this is written once, in a `let`.
_LARGEST_REPEATED = 30
# A term of so few objects cannot be long even where each is used twice.
_FEWEST_WITH_SHARING = 12
_SIMPLE = re.compile(r"[A-Za-z_][\w.!]*", re.ASCII)
_UNWRITABLE = re.compile(r"[|\\\x00-\x1f\x7f\ud800-\udfff]")
# A script that declared one of these could not use it any more, nor could a reply.
_TAKEN = frozenset(
    """true false not and or xor => = distinct ite + - * / ^ < <= > >= div mod to_real to_int is_int abs root-obj
    let forall exists as _ ! par match sqrt sin cos tan arctan exp log real.pi /0 div0 mod0""".split()  # noqa: SIM905
)


class Writer:
    """Gives each symbol of a script a name of its own: the user's, unless SMT-LIB cannot have that."""

    def __init__(self) -> None:
        self._names: dict[FuncDeclRef, str] = {}
        # By name, without bars.
        self.symbols: dict[str, FuncDeclRef] = {}

    def name(self, declaration: FuncDeclRef) -> str:
        written = self._names.get(declaration)
        if written is None:
            name = _UNWRITABLE.sub("_", declaration._name)
            while name in _TAKEN or name in self.symbols or name.startswith("shared!"):
                name = "_" + name
            self.symbols[name] = declaration
            written = self._names[declaration] = name if _SIMPLE.fullmatch(name) else f"|{name}|"
        return written

    def declaration(self, own: FuncDeclRef) -> str:
        return f"(declare-fun {self.name(own)} ({' '.join(map(SortRef.name, own._domain))}) {own._range})"

    def closed(self, root: ExprRef) -> tuple[str, str]:
        """The declarations that the term needs, and the term."""
        parts = subterms([root])
        return "".join(map(self.declaration, declarations(parts))), self.term(root, parts)

    def term(self, root: ExprRef, parts: list[ExprRef] | None = None) -> str:
        """`parts` are its subterms, if the caller has them."""
        pieces: list[str] = []
        # Text is copied, a term is written, and a dictionary holds the `let` names of the scope that starts or resumes.
        pending: list[str | ExprRef | dict[int, str]] = []
        shared: dict[int, str] = {}
        _open_scope(root, parts or subterms([root]), pending)
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                pieces.append(item)
            elif isinstance(item, dict):
                shared = item
            elif id(item) in shared:
                pieces.append(shared[id(item)])
            elif not item._args:
                pieces.append(self._leaf(item))
            elif isinstance(item, QuantifierRef):
                *bound, body = item._args
                pieces.append(f"({item._head} ({' '.join(f'({self._leaf(own)} {own._sort})' for own in bound)}) ")
                pending += [shared, ")"]
                _open_scope(body, subterms([body]), pending)
            else:
                pieces.append("(" + (item._head if isinstance(item._head, str) else self.name(item._head)))
                pending.append(")")
                for argument in reversed(item._args):
                    pending += [argument, " "]
        return "".join(pieces)

    def _leaf(self, term: ExprRef) -> str:
        head = term._head
        if isinstance(head, FuncDeclRef):
            return self.name(head)
        if isinstance(head, str):
            return {"and": "true", "or": "false"}.get(head, head)
        return head.text if isinstance(head, Algebraic) else numeral(head, term._sort)


def numeral(value: Fraction | int, sort: SortRef) -> str:
    magnitude = digits(abs(value.numerator)) + ("" if sort is INT else ".0")
    if value.denominator != 1:
        magnitude = f"(/ {magnitude} {digits(value.denominator)}.0)"
    return f"(- {magnitude})" if value < 0 else magnitude


def _open_scope(root: ExprRef, parts: list[ExprRef], pending: list[str | ExprRef | dict[int, str]]) -> None:
    """Schedules a whole term, or the body of a quantifier, behind a `let` for each part that needs one."""
    repeated = _repeated(parts) if len(parts) >= _FEWEST_WITH_SHARING else []
    names = {id(term): f"shared!{number}" for number, term in enumerate(repeated)}
    pending += [")" * len(repeated), root]
    for term in reversed(repeated):
        # A copy has no name, so it is written out.
        pending += [")) ", type(term)(term._head, term._args, term._sort), f"(let (({names[id(term)]} "]
    pending.append(names)


def _repeated(parts: list[ExprRef]) -> list[ExprRef]:
    uses = Counter([id(argument) for term in parts for argument in term._args if argument._args])
    if max(uses.values(), default=0) <= 1:
        return []
    too_large = _LARGEST_REPEATED + 1
    sizes: dict[int, int] = {}
    for term in parts:
        inner = too_large if isinstance(term, QuantifierRef) else sum([sizes[id(own)] for own in term._args])
        sizes[id(term)] = min(1 + inner, too_large)
    return [term for term in parts if uses[id(term)] > 1 and sizes[id(term)] == too_large]
