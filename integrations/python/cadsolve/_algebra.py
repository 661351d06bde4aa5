"""Simplifying and eliminating quantifiers; all solutions; decompositions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._build import And, Formulas, Values
from ._calls import call, last_reply, limits, read_options
from ._errors import Error
from ._model import ModelRef
from ._reader import Reader
from ._session import Session
from ._sexpr import fraction_text, parse
from ._substitute import rebuilt, transform
from ._terms import (
    BOOL,
    REAL,
    ExprRef,
    FuncDeclRef,
    RatNumRef,
    Value,
    arithmetic,
    as_term,
    cast,
    declarations,
    is_constant,
    subterms,
    unpacked,
)
from ._writer import Writer

_Polynomial: TypeAlias = list[tuple[str, list[tuple[str, int]]]]


def simplify(term: Value, *pairs: Any, **settings: Any) -> Any:
    """An equal term with its polynomials expanded, its numbers computed, and its formulas simplified."""
    given, writer = as_term(term), Writer()
    needs, text = writer.closed(given)
    reply = last_reply(f"{needs}(simplify {text})", read_options(pairs, settings))
    simple = Reader(writer.symbols).value(parse(reply)[0], given._sort)
    has_powers = settings.get("mul_to_power") or any(part._head == "^" for part in subterms([given]))
    return transform(simple, _with_powers) if has_powers else simple


def _by_name(terms: Sequence[ExprRef]) -> list[FuncDeclRef]:
    return sorted(declarations(subterms(terms)), key=FuncDeclRef.name)


def eliminate(formula: Formulas, assuming: Formulas = (), **settings: Any) -> Any:
    """A formula without quantifiers that is equivalent to this one wherever `assuming` holds.

    The settings are those of `Solver.set`. It raises `Undecided` at a limit."""
    goal, given, session = And(formula), And(assuming), Session()
    for own in _by_name([goal]):
        session.declare(own)
    session.send(f"(assert {session.term(given)})")
    reply = session.ask(f"(get-qe {session.term(goal)})", read_options((), settings))
    return transform(Reader(session.writer.symbols).term(parse(reply)[0]), _with_powers)


def _with_powers(term: ExprRef, args: tuple[ExprRef, ...]) -> ExprRef:
    """SMT-LIB has no powers, so the solver repeats a factor."""
    if term._head != "*":
        return rebuilt(term, args)
    factors = [own if count == 1 else arithmetic("^", [own, count]) for own, count in Counter(args).items()]
    return arithmetic("*", factors) if len(factors) > 1 else factors[0]


class Solutions:
    """The set of all solutions. It prints as points, intervals or cylinders. If finite, it is a sequence of models."""

    def __init__(self, native: _native.Solutions, points: list[ModelRef] | None) -> None:
        self._native, self._points = native, points

    def is_finite(self) -> bool:
        return self._points is not None

    def _finite(self) -> list[ModelRef]:
        if self._points is None:
            raise Error(f"there are infinitely many solutions: {self!s:.1000}")
        return self._points

    def __bool__(self) -> bool:
        return self._points != []

    def __len__(self) -> int:
        return len(self._finite())

    def __iter__(self) -> Iterator[ModelRef]:
        return iter(self._finite())

    def __getitem__(self, index: int) -> ModelRef:
        return self._finite()[index]

    def __repr__(self) -> str:
        return self._native.infix()

    def _repr_latex_(self) -> str:
        return f"${call(self._native.latex, limits())}$"


def solutions(*formulas: Formulas, order: Iterable[ExprRef] = (), **settings: Any) -> Solutions:
    """All values of the free variables that satisfy the formulas.

    Each variable is described in terms of the earlier ones: those of `order`, then the others by name. The settings
    are those of `Solver.set`. It raises `Undecided` at a limit."""
    goal, session, own_limits = And(*formulas), Session(), limits(read_options((), settings))
    free = _by_name([goal])
    variables = list(dict.fromkeys([*(own._head for own in _variables(order) if own._head in free), *free]))
    for own in variables:
        if own.arity() or own.range() not in (REAL, BOOL):
            raise Error(f"solutions are listed for real and Boolean variables, not for {own}")
        session.declare(own)
    session.send(f"(assert {session.term(goal)})")
    found = call(session.script(own_limits).solutions, own_limits)
    reals, booleans = ([own for own in variables if own.range() is sort] for sort in (REAL, BOOL))
    names = [[session.writer.name(own).strip("|") for own in group] for group in (reals, booleans)]
    rows = call(found.points, *names, own_limits)
    if rows is None:
        return Solutions(found, None)
    return Solutions(found, [_point(reals + booleans, row) for row in rows])


def _point(variables: Sequence[FuncDeclRef], values: Sequence[str]) -> ModelRef:
    pairs = zip(variables, values, strict=True)
    return ModelRef({own: Reader({}).value(parse(text)[0], own.range()) for own, text in pairs})


def _variables(given: Iterable[ExprRef]) -> list[ExprRef]:
    variables = unpacked([given])
    if not all(map(is_constant, variables)):
        raise Error(f"expected variables, not {variables!r:.200}")
    return variables


class Cell(NamedTuple):
    """A connected region on which each polynomial keeps its sign: -1, 0 or 1."""

    dimension: int
    sample: ModelRef
    signs: tuple[int, ...]


class Decomposition(list[Cell]):
    """The cells of a cylindrical algebraic decomposition. In a notebook, one of the plane shows as its picture."""

    def __init__(self, polynomials: list[_Polynomial], order: list[str], settings: dict[str, Any]) -> None:
        self._request, self._settings = (polynomials, order), settings
        for dimension, sample, signs in call(_native.decompose, *self._request, limits(settings)):
            variables = [FuncDeclRef(name, (), REAL) for name, _ in sample]
            self.append(Cell(dimension, _point(variables, [value for _, value in sample]), tuple(signs)))

    @cached_property
    def _picture(self) -> str | None:
        return call(_native.plot, *self._request, limits(self._settings)) if len(self[0].sample) == 2 else None

    def svg(self) -> str:
        """The picture of a decomposition of the plane."""
        if self._picture is None:
            raise Error("a picture needs polynomials in exactly two variables")
        return self._picture

    def _repr_svg_(self) -> str | None:
        return self._picture


def decompose(*polynomials: Values, order: Iterable[ExprRef] = (), **settings: Any) -> Decomposition:
    """Cuts space into cells on which each polynomial keeps its sign. A comparison stands for its sides' difference.

    `order` lists the variables, the first projected first; by default one is chosen. The settings are those of
    `Solver.set`. It raises `Undecided` at a limit."""
    names = [own._head.name() for own in _variables(order)]
    return Decomposition([_polynomial(own) for own in unpacked(polynomials)], names, read_options((), settings))


def _polynomial(given: Value) -> _Polynomial:
    term: Any = as_term(given)
    if term._head in ("<", "<=", "=", "distinct", ">=", ">") and len(term._args) == 2 and term._args[0]._sort is REAL:
        term = term._args[0] - term._args[1]
    if term._sort is BOOL:
        raise Error(f"{given!r:.200} is not a polynomial")
    expanded, monomials = simplify(cast(term, REAL)), []
    for summand in expanded._args if expanded._head == "+" else [expanded]:
        coefficient, powers = "1", []
        for factor in summand._args if summand._head == "*" else [summand]:
            base, exponent = factor._args if factor._head == "^" else (factor, cast(1, REAL))
            degree = exponent.as_long() if isinstance(exponent, RatNumRef) and exponent.is_int_value() else 0
            if isinstance(factor, RatNumRef):
                coefficient = fraction_text(factor._head)
            elif is_constant(base) and base._sort is REAL and 0 < degree < 2**32:
                powers.append((base._head.name(), degree))
            else:
                raise Error(
                    f"{given!r:.200} is not a polynomial with rational coefficients, because of {factor!r:.200}"
                )
        monomials.append((coefficient, powers))
    return monomials
