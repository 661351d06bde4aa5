"""Terms, under z3py's names. They are immutable Python objects that belong to no solver and no thread."""

from __future__ import annotations

import itertools
import numbers
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, TypeAlias, TypeVar

from ._algebraic import Algebraic
from ._context import Context, main_ctx
from ._errors import Error
from ._kinds import Z3_OP_AGNUM, Z3_OP_ANUM, Z3_OP_UMINUS, Z3_OP_UNINTERPRETED
from ._sexpr import digits, fraction, fraction_text

Number: TypeAlias = "int | float | Fraction | Decimal | str"
Value: TypeAlias = "ExprRef | Number"
Formula: TypeAlias = "ExprRef | bool"
Term = TypeVar("Term", bound="ExprRef")
Item = TypeVar("Item")


class SortRef:
    """Real, Bool or Int."""

    def __init__(self, name: str) -> None:
        self._name = name

    def name(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return self._name

    def __reduce__(self) -> str:
        return self._name.upper()

    def cast(self, value: Value) -> ExprRef:
        """The value as a term of this sort."""
        return cast(value, self)


REAL, BOOL, INT = SortRef("Real"), SortRef("Bool"), SortRef("Int")


class FuncDeclRef:
    """The declaration of a constant or a function. Those with the same name and sorts are the same."""

    __slots__ = ("_name", "_domain", "_range", "_hash")

    def __init__(self, name: str, domain: tuple[SortRef, ...], range: SortRef) -> None:
        self._name, self._domain, self._range = name, domain, range
        self._hash = hash((name, domain, range))

    def name(self) -> str:
        return self._name

    def kind(self) -> str:
        """One of the `Z3_OP_…` constants."""
        return Z3_OP_UNINTERPRETED

    def arity(self) -> int:
        return len(self._domain)

    def domain(self, index: int) -> SortRef:
        return self._domain[index]

    def range(self) -> SortRef:
        return self._range

    def __call__(self, *arguments: Value) -> Any:
        given = unpacked(arguments)
        if len(given) != len(self._domain):
            raise Error(f"{self._name} takes {len(self._domain)} arguments, not {len(given)}")
        return make(self, tuple(map(cast, given, self._domain)), self._range)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FuncDeclRef) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        return self._name

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._name, self._domain, self._range)


class _Predefined(FuncDeclRef):
    """What `decl` gives for an operator."""

    __slots__ = ()

    def kind(self) -> str:
        if self._name == self._range.name():
            return Z3_OP_ANUM
        return Z3_OP_UMINUS if (self._name, self.arity()) == ("-", 1) else self._name

    def __call__(self, *arguments: Value) -> Any:
        return make("ite" if self._name == "if" else self._name, super().__call__(*arguments)._args, self._range)


class ExprRef:
    """A term. `==` and `!=` build formulas; `eq` says whether two terms are written alike."""

    __slots__ = ("_head", "_args", "_sort", "_hash")

    def __init__(self, head: Any, args: tuple[ExprRef, ...], sort: SortRef) -> None:
        # The head is an operator's name in SMT-LIB, a declaration, or the value of a number.
        self._head, self._args, self._sort = head, args, sort
        self._hash: int = hash((head, sort, *[argument._hash for argument in args]))

    ctx = main_ctx()

    def sort(self) -> SortRef:
        return self._sort

    def translate(self: Term, target: Context) -> Term:
        return self

    def get_id(self) -> int:
        """A number that exactly the terms written like this one have. The term is kept for good, to keep it so."""
        return _identities.setdefault(self, next(_numbers))

    def decl(self) -> FuncDeclRef:
        """The declaration of its outermost symbol."""
        if isinstance(self._head, FuncDeclRef):
            return self._head
        name = {"ite": "if"}.get(self._head, self._head) if isinstance(self._head, str) else self._sort.name()
        return _Predefined(name, tuple(argument._sort for argument in self._args), self._sort)

    def children(self) -> list[Any]:
        return list(self._args)

    def num_args(self) -> int:
        return len(self.children())

    def arg(self, index: int) -> Any:
        return self.children()[index]

    def eq(self, other: ExprRef) -> bool:
        """Whether the two are written alike."""
        pending, seen = [(self, other)], set()
        while pending:
            a, b = pending.pop()
            if a is b or (id(a), id(b)) in seen:
                continue
            if (a._hash, a._sort, len(a._args), a._head) != (b._hash, b._sort, len(b._args), b._head):
                return False
            seen.add((id(a), id(b)))
            pending.extend(zip(a._args, b._args, strict=True))
        return True

    def __eq__(self, other: Any) -> BoolRef:  # type: ignore[override]
        return BoolRef("=", unified([self, other]), BOOL) if _is_operand(other) else NotImplemented

    def __ne__(self, other: Any) -> BoolRef:  # type: ignore[override]
        return BoolRef("distinct", unified([self, other]), BOOL) if _is_operand(other) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    hash = __hash__

    def __bool__(self) -> bool:
        if self._head in ("true", "false"):
            return bool(self._head == "true")
        # Lists and dictionaries compare their members with `==`.
        if self._head == "=":
            return self._args[0].eq(self._args[1])
        raise Error("Symbolic expressions cannot be cast to concrete Boolean values; use And, Or, Not and If.")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._head, self._args, self._sort)

    def __deepcopy__(self: Term, memo: object) -> Term:
        return self

    # The three printers are built on this module, so they are imported when they are first used.
    def __repr__(self) -> str:
        from ._printing import show

        return show(self)

    def _repr_latex_(self) -> str | None:
        from ._latex import display

        return display(self)

    def sexpr(self) -> str:
        """The term in SMT-LIB."""
        from ._writer import Writer

        return Writer().term(self)


class _Arithmetic(ExprRef):
    """As in z3py, a formula in a sum counts as one or zero."""

    __slots__ = ()

    def __add__(self, other: Value) -> ArithRef:
        return _operation("+", self, other)

    def __radd__(self, other: Value) -> ArithRef:
        return _operation("+", other, self)

    def __sub__(self, other: Value) -> ArithRef:
        return _operation("-", self, other)

    def __rsub__(self, other: Value) -> ArithRef:
        return _operation("-", other, self)


class BoolRef(_Arithmetic):
    """A formula."""

    __slots__ = ()

    def __and__(self, other: Formula) -> BoolRef:
        return connect("and", [self, other])

    def __or__(self, other: Formula) -> BoolRef:
        return connect("or", [self, other])

    def __xor__(self, other: Formula) -> BoolRef:
        return connect("xor", [self, other])

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> BoolRef:
        return connect("not", [self])

    def __mul__(self, other: Value) -> ArithRef:
        if not _is_operand(other):
            return NotImplemented
        factor, zero = unified([other, 0])
        return ArithRef("ite", (self, factor, zero), factor._sort)

    __rmul__ = __mul__

    def py_value(self) -> bool | None:
        return {"true": True, "false": False}.get(self._head)


class QuantifierRef(BoolRef):
    """A formula under `ForAll` or `Exists`. Its body has the bound variables under their names."""

    __slots__ = ("_free",)

    def __init__(self, head: Any, args: tuple[ExprRef, ...], sort: SortRef) -> None:
        super().__init__(head, args, sort)
        bound = {variable._head for variable in args[:-1]}
        self._free: list[FuncDeclRef] = [own for own in declarations(subterms(args[-1:])) if own not in bound]

    def is_forall(self) -> bool:
        return bool(self._head == "forall")

    def is_exists(self) -> bool:
        return not self.is_forall()

    def num_vars(self) -> int:
        return len(self._args) - 1

    def var_name(self, index: int) -> str:
        return self._args[:-1][index].decl().name()

    def var_sort(self, index: int) -> SortRef:
        return self._args[:-1][index]._sort

    def body(self) -> Any:
        return self._args[-1]

    def children(self) -> list[Any]:
        return [self.body()]


class ArithRef(_Arithmetic):
    """A real or integer term."""

    __slots__ = ()

    def is_real(self) -> bool:
        return self._sort is REAL

    def is_int(self) -> bool:
        return self._sort is INT

    def __mul__(self, other: Value) -> ArithRef:
        return other * self if isinstance(other, BoolRef) else _operation("*", self, other)

    def __rmul__(self, other: Value) -> ArithRef:
        return _operation("*", other, self)

    def __truediv__(self, other: Value) -> ArithRef:
        return _operation("/", self, other)

    def __rtruediv__(self, other: Value) -> ArithRef:
        return _operation("/", other, self)

    def __mod__(self, other: Value) -> ArithRef:
        return ArithRef("mod", (cast(self, INT), cast(other, INT)), INT)

    def __rmod__(self, other: Value) -> ArithRef:
        return ArithRef("mod", (cast(other, INT), cast(self, INT)), INT)

    def __pow__(self, other: Value) -> ArithRef:
        return _operation("^", self, other)

    def __rpow__(self, other: Value) -> ArithRef:
        return _operation("^", other, self)

    def __neg__(self) -> ArithRef:
        return ArithRef("-", (self,), self._sort)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return ArithRef("ite", (self > 0, self, -self), self._sort)

    def __lt__(self, other: Value) -> BoolRef:
        return self._compare("<", other)

    def __le__(self, other: Value) -> BoolRef:
        return self._compare("<=", other)

    def __gt__(self, other: Value) -> BoolRef:
        return self._compare(">", other)

    def __ge__(self, other: Value) -> BoolRef:
        return self._compare(">=", other)

    def _compare(self, relation: str, other: Value) -> BoolRef:
        return BoolRef(relation, unified([self, other]), BOOL) if _is_operand(other) else NotImplemented


class _Rational(ArithRef):
    __slots__ = ()

    def as_fraction(self) -> Fraction:
        return Fraction(self._head)

    def as_long(self) -> int:
        if self._head.denominator != 1:
            raise Error(f"{self} is not an integer")
        return int(self._head)

    def as_string(self) -> str:
        return fraction_text(self._head)

    def as_decimal(self, places: int) -> str:
        """At most this many places, and a question mark if more would follow."""
        scaled, rest = divmod(abs(self._head.numerator) * 10**places, self._head.denominator)
        written = digits(scaled).rjust(places + 1, "0")
        whole, after = written[: len(written) - places], written[len(written) - places :]
        return ("-" if self._head < 0 else "") + (
            f"{whole}.{after}?" if rest else f"{whole}.{after.rstrip('0')}".rstrip(".")
        )

    def __float__(self) -> float:
        return float(self._head)


class IntNumRef(_Rational):
    """An integer."""

    __slots__ = ()

    def py_value(self) -> int:
        return self.as_long()


class RatNumRef(_Rational):
    """A rational number."""

    __slots__ = ()

    def numerator(self) -> IntNumRef:
        return IntNumRef(self.numerator_as_long(), (), INT)

    def denominator(self) -> IntNumRef:
        return IntNumRef(self.denominator_as_long(), (), INT)

    def numerator_as_long(self) -> int:
        return int(self._head.numerator)

    def denominator_as_long(self) -> int:
        return int(self._head.denominator)

    def is_int_value(self) -> bool:
        return self.denominator_as_long() == 1

    def py_value(self) -> float:
        return float(self)


class AlgebraicNumRef(ArithRef):
    """An irrational number. It is exact, although it prints as a decimal."""

    __slots__ = ()
    _head: Algebraic

    def decl(self) -> FuncDeclRef:
        return _Predefined(Z3_OP_AGNUM, (), REAL)

    def as_decimal(self, places: int) -> str:
        """Cut off after this many places, and with a question mark."""
        return self._head.decimal(places)

    def approx(self, places: int = 10) -> RatNumRef:
        """A rational above it by less than `10**-places`."""
        return RatNumRef(self._head.bounds(places)[1], (), REAL)

    def poly(self) -> AstVector[RatNumRef]:
        """The coefficients of its minimal polynomial, from the constant up."""
        return AstVector(RatNumRef(coefficient, (), REAL) for coefficient in self._head.minimal[0])

    def index(self) -> int:
        """Which real root of that polynomial it is, counted from one."""
        return self._head.minimal[1]

    def __float__(self) -> float:
        return float(self._head)


class AstVector(list[Item], Generic[Item]):
    """A list that prints as z3py's do."""

    def __repr__(self) -> str:
        from ._printing import show

        return show(self)


TRUE, FALSE = BoolRef("true", (), BOOL), BoolRef("false", (), BOOL)
_identities: dict[ExprRef, int] = {}
_numbers = itertools.count()
# The usual types come first, because the test for the abstract one is slow.
_OPERANDS = (ExprRef, int, float, str, Decimal, numbers.Real)


def _is_operand(value: object) -> bool:
    return isinstance(value, _OPERANDS)


def make(head: Any, args: tuple[ExprRef, ...], sort: SortRef) -> Any:
    """An application. Its arguments must have the right sorts."""
    return BoolRef(head, args, sort) if sort is BOOL else ArithRef(head, args, sort)


def rational(value: object) -> Fraction | int:
    """A float means the decimal that it prints as, so `0.1` is one tenth."""
    if type(value) is int:
        return value
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, _Rational):
        return value.as_fraction()
    if isinstance(value, str | Decimal | numbers.Real):
        return fraction(str(value))
    raise Error(f"expected a number, not {value!r:.200}")


def as_term(value: object) -> ExprRef:
    if isinstance(value, ExprRef):
        return value
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, int | numbers.Integral):
        return IntNumRef(int(value), (), INT)
    return RatNumRef(rational(value), (), REAL)


def cast(value: object, sort: SortRef) -> ExprRef:
    if type(value) is int and sort is REAL:
        return RatNumRef(value, (), REAL)
    term = as_term(value) if _is_operand(value) else None
    if term is not None and term._sort is sort:
        return term
    if term is None or sort is BOOL or term._sort is REAL:
        raise Error(f"expected a term of sort {sort}, not {value!r:.200}")
    if term._sort is BOOL:
        return ArithRef("ite", (term, cast(1, sort), cast(0, sort)), sort)
    return RatNumRef(term._head, (), REAL) if isinstance(term, IntNumRef) else ArithRef("to_real", (term,), REAL)


def unified(values: Sequence[object], least: SortRef = BOOL) -> tuple[ExprRef, ...]:
    """The values in the first of Bool, Int and Real that holds them all, from `least` on."""
    sort = least
    for value in values:
        own = value._sort if isinstance(value, ExprRef) else INT if type(value) is int else as_term(value)._sort
        if own is REAL:
            sort = REAL
            break
        if own is INT and sort is BOOL:
            sort = INT
    return tuple([own if isinstance(own, ExprRef) and own._sort is sort else cast(own, sort) for own in values])


def arithmetic(operator: str, operands: Sequence[object]) -> ArithRef:
    args = unified(operands, INT)
    sort = args[0]._sort
    return ArithRef("div" if operator == "/" and sort is INT else operator, args, sort)


def _operation(operator: str, left: object, right: object) -> ArithRef:
    return arithmetic(operator, (left, right)) if _is_operand(left) and _is_operand(right) else NotImplemented


def connect(connective: str, parts: Iterable[object]) -> BoolRef:
    return BoolRef(connective, tuple([cast(part, BOOL) for part in parts]), BOOL)


def unpacked(arguments: Sequence[Any]) -> list[Any]:
    """Wherever z3py takes several arguments, it also takes a collection of them, and a context after them."""
    found: list[Any] = []
    for argument in arguments:
        if isinstance(argument, (ExprRef, str)):
            found.append(argument)
        elif isinstance(argument, Iterable):
            found.extend(argument)
        elif not isinstance(argument, Context):
            found.append(argument)
    return found


def is_constant(term: object) -> bool:
    return isinstance(term, ExprRef) and isinstance(term._head, FuncDeclRef) and not term._args


def subterms(roots: Sequence[ExprRef]) -> list[ExprRef]:
    """Each object once and after its arguments, without entering quantifiers."""
    found: list[ExprRef] = []
    seen: set[int] = set()
    unfinished: list[ExprRef] = []
    # None says that the arguments of the last unfinished term are done.
    pending: list[ExprRef | None] = [*reversed(roots)]
    while pending:
        term = pending.pop()
        if term is None:
            found.append(unfinished.pop())
        elif id(term) not in seen:
            seen.add(id(term))
            if term._args and type(term) is not QuantifierRef:
                unfinished.append(term)
                pending.append(None)
                pending += term._args[::-1]
            else:
                found.append(term)
    return found


def declarations(terms: Iterable[ExprRef]) -> dict[FuncDeclRef, None]:
    """The free symbols of some `subterms`, as an ordered set."""
    found: dict[FuncDeclRef, None] = {}
    for term in terms:
        if isinstance(term._head, FuncDeclRef):
            found[term._head] = None
        elif isinstance(term, QuantifierRef):
            found.update(dict.fromkeys(term._free))
    return found
