"""Between SymPy's objects and cadsolve's terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy
from sympy.logic import boolalg

from ._algebraic import Algebraic
from ._build import And, BoolVal, Const, If, Implies, IsInt, Not, Or, Product, RealVal, Sum, ToInt, ToReal, Xor
from ._errors import Error
from ._model import ModelRef
from ._sexpr import digits
from ._terms import BOOL, REAL, AlgebraicNumRef, BoolRef, ExprRef, FuncDeclRef, SortRef, subterms

_RELATIONS = {"<": "<", "<=": "<=", "==": "=", "!=": "distinct", ">=": ">=", ">": ">"}
_OPERATORS = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "true": lambda: sympy.true,
    "false": lambda: sympy.false,
    "^": sympy.Pow,
}
# Assumptions that say something about a real number which its sign and being an integer do not.
_BEYOND = ("rational", "algebraic", "prime", "composite")


class Untranslatable(Error, ValueError):
    """A part of a SymPy object that is outside real arithmetic. It is in `term`."""

    def __init__(self, term: object, reason: str) -> None:
        super().__init__(f"cannot translate {term!s:.500}: {reason}")
        self.term = term


class Translation:
    """Each symbol keeps one variable throughout a question and its answer."""

    def __init__(self) -> None:
        self._variables: dict[sympy.Symbol, Any] = {}
        self._symbols: dict[FuncDeclRef, sympy.Symbol] = {}
        # Each expression's term, and the conditions for it to have a real value.
        self._known: dict[sympy.Basic, tuple[Any, list[BoolRef]]] = {}

    def symbols(self) -> list[sympy.Symbol]:
        return list(self._variables)

    def variable(self, symbol: sympy.Symbol, sort: SortRef | None = None) -> Any:
        if symbol not in self._variables:
            name = symbol.name
            # Symbols with one name and different assumptions are different.
            while any(FuncDeclRef(name, (), own) in self._symbols for own in (REAL, BOOL)):
                name += "_"
            self._variables[symbol] = Const(name, sort or REAL)
            self._symbols[self._variables[symbol]._head] = symbol
        if sort not in (None, self._variables[symbol]._sort):
            raise Untranslatable(symbol, "it is used both as a number and as a truth value")
        return self._variables[symbol]

    def assumptions(self, symbols: Iterable[sympy.Symbol] | None = None) -> list[BoolRef]:
        """What is assumed of the symbols; by default, of all so far."""
        chosen = self.symbols() if symbols is None else symbols
        return [fact for own in chosen if self.variable(own)._sort is REAL for fact in _facts(own, self.variable(own))]

    def problem(self, given: Any) -> Any:
        """As for SymPy's `solve`, a list is a conjunction and an expression is equated with zero."""
        if isinstance(given, Iterable | sympy.MatrixBase) and not isinstance(given, str):
            return And([self.problem(part) for part in given])
        own = _sympified(given)
        return self._formula(sympy.Eq(own, 0, evaluate=False) if isinstance(own, sympy.Expr) else own)

    def expression(self, given: Any) -> tuple[Any, list[BoolRef]]:
        """A real term, and the conditions for it to have a value."""
        own = _sympified(given)
        if own not in self._known:
            guards: list[BoolRef] = []
            self._known[own] = self._real(own, guards), guards
        return self._known[own]

    def _formula(self, given: sympy.Basic) -> Any:
        if isinstance(given, boolalg.BooleanAtom):
            return BoolVal(bool(given))
        if isinstance(given, sympy.Symbol):
            return self.variable(given, BOOL)
        if isinstance(given, sympy.core.relational.Relational):
            return self._relation(given)
        if isinstance(given, sympy.Contains) and hasattr(given.args[1], "as_relational"):
            return self._formula(given.args[1].as_relational(given.args[0]))
        if not isinstance(given, boolalg.BooleanFunction):
            raise Untranslatable(given, "it is not a relation or a combination of relations")
        parts = [self._formula(part) for part in given.args]
        match type(given).__name__:
            case "And":
                return And(parts)
            case "Or":
                return Or(parts)
            case "Not":
                return Not(parts[0])
            case "Implies":
                return Implies(*parts)
            case "Xor":
                return reduce(Xor, parts)
            case "Equivalent":
                return And([parts[0] == part for part in parts[1:]])
            case "ITE":
                return If(*parts)
        raise Untranslatable(given, "this connective is not supported")

    def _relation(self, given: sympy.Basic) -> BoolRef:
        guards: list[BoolRef] = []
        # SymPy's own solvers write intervals such as `x < oo`. Any real number compares with infinity as zero does.
        if any(side in (sympy.oo, -sympy.oo) for side in given.args):
            self._parts([side for side in given.args if side not in (sympy.oo, -sympy.oo)], guards)
            sides = [RealVal({sympy.oo: 1, -sympy.oo: -1}.get(side, 0)) for side in given.args]
        else:
            sides = self._parts(given.args, guards)
        relation = BoolRef(_RELATIONS[given.rel_op], tuple(sides), BOOL)
        return And(*guards, relation) if guards else relation

    def _parts(self, given: Sequence[sympy.Basic], guards: list[BoolRef]) -> list[Any]:
        translated = [self.expression(part) for part in given]
        guards += dict.fromkeys(guard for _, own in translated for guard in own)
        return [term for term, _ in translated]

    def _real(self, given: sympy.Basic, guards: list[BoolRef]) -> Any:
        if isinstance(given, sympy.Symbol):
            return self.variable(given, REAL)
        if isinstance(given, sympy.Rational):
            return RealVal(Fraction(int(given.p), int(given.q)))
        if isinstance(given, sympy.Float):
            return RealVal(str(given))
        if isinstance(given, sympy.CRootOf):
            return _root(given)
        if isinstance(given, sympy.AlgebraicNumber | sympy.Poly):
            return self._parts([given.as_expr()], guards)[0]
        if given in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self._parts([given.rewrite(sympy.sqrt)], guards)[0]
        if isinstance(given, sympy.Pow):
            return self._power(given, guards)
        if isinstance(given, sympy.Piecewise):
            return self._piecewise(given, guards)
        match type(given).__name__ if not isinstance(given, sympy.core.function.AppliedUndef) else "":
            case "Add":
                return Sum(self._parts(given.args, guards))
            case "Mul":
                return Product(self._parts(given.args, guards))
            case "Abs":
                return abs(self._parts(given.args, guards)[0])
            case "sign":
                [inner] = self._parts(given.args, guards)
                return If(inner > 0, 1, If(inner < 0, -1, RealVal(0)))
            case "Max":
                return reduce(lambda a, b: If(a >= b, a, b), self._parts(given.args, guards))
            case "Min":
                return reduce(lambda a, b: If(a <= b, a, b), self._parts(given.args, guards))
            case "floor":
                return ToReal(ToInt(self._parts(given.args, guards)[0]))
            case "ceiling":
                return -ToReal(ToInt(-self._parts(given.args, guards)[0]))
        raise Untranslatable(given, "it is not built from real numbers by arithmetic and roots")

    def _power(self, given: sympy.Pow, guards: list[BoolRef]) -> Any:
        if not isinstance(given.exp, sympy.Rational | sympy.Float):
            raise Untranslatable(given, "its exponent is not a rational number")
        [base, exponent] = self._parts(given.args, guards)
        power = exponent.as_fraction()
        if power.denominator > 1:
            # SymPy's root of a negative number is the principal one, which is not real even for an odd degree.
            guards.append(base >= 0 if power > 0 else base > 0)
        elif power < 0:
            guards.append(base != 0)
        return base**power if power >= 0 else 1 / base**-power

    def _piecewise(self, given: sympy.Piecewise, guards: list[BoolRef]) -> Any:
        term, is_defined = RealVal(0), BoolVal(False)
        for value, condition in reversed(given.args):
            holds, (branch, own) = self._formula(condition), self.expression(value)
            term, is_defined = If(holds, branch, term), If(holds, And(own), is_defined)
        guards.append(is_defined)
        return term

    def to_sympy(self, root: ExprRef) -> Any:
        """For a value, or a formula over polynomials."""
        images: dict[int, Any] = {}
        for term in subterms([root]):
            images[id(term)] = self._image(term, [images[id(own)] for own in term._args])
        return images[id(root)]

    def _image(self, term: ExprRef, args: list[Any]) -> Any:
        if isinstance(term, AlgebraicNumRef):
            return _number(*term._head.minimal)
        if isinstance(term._head, FuncDeclRef):
            return self._symbols[term._head]
        if not isinstance(term._head, str):
            return sympy.Rational(term._head.numerator, term._head.denominator)
        if term._head in _RELATIONS.values():
            return sympy.Rel(*args, {"=": "==", "distinct": "!="}.get(term._head, term._head))
        return _OPERATORS[term._head](*args)

    def point(self, model: ModelRef) -> dict[sympy.Symbol, sympy.Basic]:
        values = {own: model.eval(variable, model_completion=True) for own, variable in self._variables.items()}
        return {own: self.to_sympy(values[own]) for own in sorted(values, key=str)}


def _sympified(given: Any) -> sympy.Basic:
    try:
        own = sympy.sympify(given, strict=True)
    except sympy.SympifyError:
        raise Untranslatable(repr(given), "it is not a SymPy object or a number") from None
    return own.as_expr() if isinstance(own, sympy.Poly) else own


def _facts(symbol: sympy.Symbol, variable: Any) -> list[BoolRef]:
    if symbol.is_real is False:
        raise Untranslatable(symbol, "it is assumed not to be real")
    # Each is assumed to hold, assumed not to, or open.
    properties = {
        "positive": variable > 0,
        "negative": variable < 0,
        "zero": variable == 0,
        "integer": IsInt(variable),
        "even": IsInt(variable / 2),
        "odd": IsInt((variable + 1) / 2),
    }
    plain = {name: getattr(symbol, f"is_{name}") for name in properties}
    plain = {name: holds for name, holds in plain.items() if holds is not None}
    implied = sympy.Dummy(real=True, **plain)
    for name in _BEYOND:
        if getattr(symbol, f"is_{name}") not in (None, getattr(implied, f"is_{name}")):
            raise Untranslatable(symbol, f"whether it is {name} cannot be respected")
    if symbol.is_zero:
        return [variable == 0]
    return [properties[name] if holds else Not(properties[name]) for name, holds in plain.items()]


def _root(given: sympy.CRootOf) -> AlgebraicNumRef:
    """Its polynomial is irreducible, and SymPy counts the real roots first, upwards from zero."""
    if not given.is_real:
        raise Untranslatable(given, "it is not real")
    coefficients = reversed(given.poly.clear_denoms()[1].all_coeffs())
    monomials = " ".join(f"(* {digits(int(own))} (^ x {degree}))" for degree, own in enumerate(coefficients) if own)
    return AlgebraicNumRef(Algebraic(f"(root-obj (+ {monomials}) {given.index + 1})"), (), REAL)


def _number(coefficients: list[int], index: int) -> sympy.Expr:
    if len(coefficients) == 3:
        c, b, a = map(sympy.Integer, coefficients)
        return (-b + (-1) ** index * sympy.sqrt(b * b - 4 * a * c)) / (2 * a)
    return sympy.CRootOf(sympy.Poly(coefficients[::-1], sympy.Symbol("x")), index - 1, radicals=False)
