"""Replacing parts of terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from ._build import FreshConst
from ._errors import Error
from ._terms import ExprRef, QuantifierRef, Value, as_term, cast, declarations, subterms


def rebuilt(term: ExprRef, args: tuple[ExprRef, ...]) -> ExprRef:
    """The same object if the arguments are."""
    is_same = all(new is old for new, old in zip(args, term._args, strict=True))
    return term if is_same else type(term)(term._head, args, term._sort)


def transform(root: ExprRef, image: Callable[[ExprRef, tuple[ExprRef, ...]], ExprRef]) -> ExprRef:
    """Applies `image` to each subterm and the images of its arguments. A quantifier comes with its own arguments."""
    images: dict[int, ExprRef] = {}
    for term in subterms([root]):
        args = term._args if isinstance(term, QuantifierRef) else tuple([images[id(own)] for own in term._args])
        images[id(term)] = image(term, args)
    return images[id(root)]


def replace(root: ExprRef, replacements: dict[ExprRef, ExprRef]) -> ExprRef:
    def image(term: ExprRef, args: tuple[ExprRef, ...]) -> ExprRef:
        if term in replacements:
            return replacements[term]
        return _under_quantifier(term, replacements) if isinstance(term, QuantifierRef) else rebuilt(term, args)

    return transform(root, image)


def _under_quantifier(term: QuantifierRef, replacements: dict[ExprRef, ExprRef]) -> ExprRef:
    """A bound variable is not replaced, and is renamed if it would capture a free one."""
    *bound, body = term._args
    free = set(term._free)
    inner = {old: new for old, new in replacements.items() if free.issuperset(declarations(subterms([old])))}
    arriving = declarations(subterms(list(inner.values())))
    for index, variable in enumerate(bound):
        if variable._head in arriving:
            bound[index] = inner[variable] = FreshConst(variable._sort, variable._head.name())
    return rebuilt(term, (*bound, replace(body, inner)))


def substitute(term: Value, *pairs: tuple[ExprRef, Value] | Iterable[tuple[ExprRef, Value]]) -> Any:
    """The term with the first of each pair replaced by the second, all at once."""
    is_collection = len(pairs) == 1 and not (isinstance(pairs[0], tuple) and isinstance(pairs[0][0], ExprRef))
    given: Iterable[Any] = pairs[0] if is_collection else pairs
    replacements = {}
    for pair in given:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[0], ExprRef)):
            raise Error(f"expected a pair of a term and its replacement, not {pair!r:.200}")
        replacements[pair[0]] = cast(pair[1], pair[0]._sort)
    return replace(as_term(term), replacements)
