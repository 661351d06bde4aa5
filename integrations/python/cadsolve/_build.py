"""z3py's functions that build terms."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from ._context import Context
from ._errors import Error
from ._terms import (
    BOOL,
    FALSE,
    INT,
    REAL,
    TRUE,
    ArithRef,
    BoolRef,
    ExprRef,
    Formula,
    FuncDeclRef,
    IntNumRef,
    Number,
    QuantifierRef,
    RatNumRef,
    SortRef,
    Value,
    arithmetic,
    cast,
    connect,
    is_constant,
    make,
    rational,
    unified,
    unpacked,
)

Names: TypeAlias = "str | Iterable[str]"
Formulas: TypeAlias = "Formula | Iterable[Formula]"
Values: TypeAlias = "Value | Iterable[Value]"

_fresh_numbers = itertools.count()


def RealSort(ctx: Context | None = None) -> SortRef:
    """The sort of real terms."""
    return REAL


def BoolSort(ctx: Context | None = None) -> SortRef:
    """The sort of formulas."""
    return BOOL


def IntSort(ctx: Context | None = None) -> SortRef:
    """The sort of integer terms."""
    return INT


def Function(name: str, *sorts: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """An uninterpreted function; the last sort is that of its values."""
    given = unpacked(sorts)
    if not given or not all(isinstance(sort, SortRef) for sort in given):
        raise Error(f"expected sorts for {name}, not {given!r}")
    return FuncDeclRef(str(name), tuple(given[:-1]), given[-1])


def Const(name: str, sort: SortRef) -> Any:
    """A variable of any sort."""
    return Function(name, sort)()


def Consts(names: Names, sort: SortRef) -> list[Any]:
    """Variables of one sort; a string is split at its spaces."""
    return [Const(name, sort) for name in _split(names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A variable with a name that no earlier call gave."""
    return Const(f"{prefix}!{next(_fresh_numbers)}", sort)


def _split(names: Names) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


def Real(name: str, ctx: Context | None = None) -> ArithRef:
    """The real variable with this name."""
    return ArithRef(FuncDeclRef(str(name), (), REAL), (), REAL)


def Reals(names: Names, ctx: Context | None = None) -> list[ArithRef]:
    """Real variables; a string is split at its spaces."""
    return [Real(name) for name in _split(names)]


def RealVector(prefix: str, size: int, ctx: Context | None = None) -> list[ArithRef]:
    """The real variables `prefix__0`, `prefix__1` and so on."""
    return [Real(f"{prefix}__{index}") for index in range(size)]


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    """A real variable with a name that no earlier call gave."""
    return Real(f"{prefix}!{next(_fresh_numbers)}")


def Bool(name: str, ctx: Context | None = None) -> BoolRef:
    """The Boolean variable with this name."""
    return BoolRef(FuncDeclRef(str(name), (), BOOL), (), BOOL)


def Bools(names: Names, ctx: Context | None = None) -> list[BoolRef]:
    """Boolean variables; a string is split at its spaces."""
    return [Bool(name) for name in _split(names)]


def BoolVector(prefix: str, size: int, ctx: Context | None = None) -> list[BoolRef]:
    """The Boolean variables `prefix__0`, `prefix__1` and so on."""
    return [Bool(f"{prefix}__{index}") for index in range(size)]


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    """A Boolean variable with a name that no earlier call gave."""
    return Bool(f"{prefix}!{next(_fresh_numbers)}")


def Int(name: str, ctx: Context | None = None) -> ArithRef:
    """The integer variable with this name. A problem that turns on integers may be answered `unknown`."""
    return ArithRef(FuncDeclRef(str(name), (), INT), (), INT)


def Ints(names: Names, ctx: Context | None = None) -> list[ArithRef]:
    """Integer variables; a string is split at its spaces."""
    return [Int(name) for name in _split(names)]


def IntVector(prefix: str, size: int, ctx: Context | None = None) -> list[ArithRef]:
    """The integer variables `prefix__0`, `prefix__1` and so on."""
    return [Int(f"{prefix}__{index}") for index in range(size)]


def FreshInt(prefix: str = "x", ctx: Context | None = None) -> ArithRef:
    """An integer variable with a name that no earlier call gave."""
    return Int(f"{prefix}!{next(_fresh_numbers)}")


def BoolVal(value: object, ctx: Context | None = None) -> BoolRef:
    """True or false."""
    return TRUE if value else FALSE


def RealVal(value: Number, ctx: Context | None = None) -> RatNumRef:
    """A rational number, from a Python number or a string such as `"1/3"`. The float `0.1` is one tenth."""
    return RatNumRef(rational(value), (), REAL)


def IntVal(value: Number, ctx: Context | None = None) -> IntNumRef:
    """An integer; a fractional part is cut off."""
    return IntNumRef(int(rational(value)), (), INT)


def Q(numerator: Number, denominator: Number, ctx: Context | None = None) -> RatNumRef:
    """The quotient of two numbers, as one."""
    if rational(denominator) == 0:
        raise Error("the denominator of a number cannot be zero")
    return RealVal(Fraction(rational(numerator)) / rational(denominator))


RatVal = Q


def And(*parts: Formulas | Context) -> BoolRef:
    """All parts hold."""
    return connect("and", unpacked(parts))


def Or(*parts: Formulas | Context) -> BoolRef:
    """At least one part holds."""
    return connect("or", unpacked(parts))


def Not(formula: Formula, ctx: Context | None = None) -> BoolRef:
    """The formula does not hold."""
    return connect("not", [formula])


def Implies(premise: Formula, conclusion: Formula, ctx: Context | None = None) -> BoolRef:
    """The conclusion holds if the premise does."""
    return connect("=>", [premise, conclusion])


def Xor(left: Formula, right: Formula, ctx: Context | None = None) -> BoolRef:
    """Exactly one of the two holds."""
    return connect("xor", [left, right])


def If(condition: Formula, then: Value, otherwise: Value, ctx: Context | None = None) -> Any:
    """`then` where the condition holds, and `otherwise` elsewhere."""
    branches = unified([then, otherwise])
    return make("ite", (cast(condition, BOOL), *branches), branches[0]._sort)


def Distinct(*terms: Values) -> BoolRef:
    """No two of the terms are equal."""
    given = unified(unpacked(terms))
    return BoolRef("distinct", given, BOOL) if len(given) > 1 else TRUE


def _fold(operator: str, operands: Sequence[Any], neutral: int) -> Any:
    if any(isinstance(operand, ExprRef) for operand in operands):
        return arithmetic(operator, operands) if len(operands) > 1 else unified(operands, INT)[0]
    for operand in operands:
        neutral = neutral + operand if operator == "+" else neutral * operand
    return neutral


def Sum(*terms: Values) -> Any:
    """The sum as one term; of Python numbers alone, a Python number."""
    return _fold("+", unpacked(terms), 0)


def Product(*terms: Values) -> Any:
    """The product as one term; of Python numbers alone, a Python number."""
    return _fold("*", unpacked(terms), 1)


def Abs(term: Value) -> Any:
    """The absolute value."""
    [own] = unified([term], INT)
    assert isinstance(own, ArithRef)
    return abs(own)


def Sqrt(term: Value, ctx: Context | None = None) -> ArithRef:
    """The root that is not negative. Of a negative number it is unspecified, like a division by zero."""
    return arithmetic("^", [term, Fraction(1, 2)])


def Cbrt(term: Value, ctx: Context | None = None) -> ArithRef:
    """The real cube root."""
    return arithmetic("^", [term, Fraction(1, 3)])


def ToReal(term: Value) -> Any:
    """An integer term as a real one."""
    return cast(term, REAL)


def ToInt(term: Value) -> ArithRef:
    """The greatest integer that is not above the term."""
    return ArithRef("to_int", (cast(term, REAL),), INT)


def IsInt(term: Value) -> BoolRef:
    """The real term has an integer value."""
    return BoolRef("is_int", (cast(term, REAL),), BOOL)


def _weight(weighted: Iterable[tuple[Formula, int]]) -> ArithRef:
    return arithmetic("+", [RealVal(0), *(If(formula, RealVal(weight), 0) for formula, weight in weighted)])


def PbLe(weighted: Iterable[tuple[Formula, int]], bound: int) -> BoolRef:
    """The weights of the formulas that hold add up to at most the bound."""
    return _weight(weighted) <= bound


def PbGe(weighted: Iterable[tuple[Formula, int]], bound: int) -> BoolRef:
    """The weights of the formulas that hold add up to at least the bound."""
    return _weight(weighted) >= bound


def PbEq(weighted: Iterable[tuple[Formula, int]], total: int) -> BoolRef:
    """The weights of the formulas that hold add up to the total."""
    return _weight(weighted) == total


def AtMost(*formulas_and_bound: Any) -> BoolRef:
    """At most so many of the formulas hold; the number comes last."""
    *formulas, bound = unpacked(formulas_and_bound)
    return PbLe([(formula, 1) for formula in formulas], bound)


def AtLeast(*formulas_and_bound: Any) -> BoolRef:
    """At least so many of the formulas hold; the number comes last."""
    *formulas, bound = unpacked(formulas_and_bound)
    return PbGe([(formula, 1) for formula in formulas], bound)


def quantify(quantifier: str, variables: ExprRef | Iterable[ExprRef], body: Formula) -> QuantifierRef:
    bound = unpacked([variables])
    if not bound or not all(map(is_constant, bound)):
        raise Error(f"a quantifier binds one or more variables, not {bound!r:.200}")
    return QuantifierRef(quantifier, (*bound, cast(body, BOOL)), BOOL)


def ForAll(variables: ExprRef | Iterable[ExprRef], body: Formula, **hints: object) -> QuantifierRef:
    """The body holds for all values of the variables. Z3's hints, such as `patterns`, are ignored."""
    return quantify("forall", variables, body)


def Exists(variables: ExprRef | Iterable[ExprRef], body: Formula, **hints: object) -> QuantifierRef:
    """The body holds for some values of the variables. Z3's hints, such as `patterns`, are ignored."""
    return quantify("exists", variables, body)
