"""z3py's tests of how a term is written. Each takes any object."""

from __future__ import annotations

from typing import TypeGuard

from ._terms import (
    INT,
    REAL,
    AlgebraicNumRef,
    ArithRef,
    BoolRef,
    ExprRef,
    FuncDeclRef,
    IntNumRef,
    QuantifierRef,
    RatNumRef,
    SortRef,
)


def eq(left: ExprRef, right: ExprRef) -> bool:
    """Whether two terms are written alike."""
    return left.eq(right)


def is_expr(term: object) -> TypeGuard[ExprRef]:
    """Whether it is a term."""
    return isinstance(term, ExprRef)


def is_sort(sort: object) -> TypeGuard[SortRef]:
    """Whether it is a sort."""
    return isinstance(sort, SortRef)


def is_func_decl(declaration: object) -> TypeGuard[FuncDeclRef]:
    """Whether it is a declaration."""
    return isinstance(declaration, FuncDeclRef)


def is_ast(item: object) -> bool:
    """Whether it is a term, a sort or a declaration."""
    return is_expr(item) or is_sort(item) or is_func_decl(item)


def is_var(term: object) -> bool:
    """Whether it is a bound variable without a name, which none here is."""
    return False


def is_bool(term: object) -> TypeGuard[BoolRef]:
    """Whether it is a formula."""
    return isinstance(term, BoolRef)


def is_arith(term: object) -> TypeGuard[ArithRef]:
    """Whether it is a real or integer term."""
    return isinstance(term, ArithRef)


def is_quantifier(term: object) -> TypeGuard[QuantifierRef]:
    """Whether it is a `ForAll` or an `Exists`."""
    return isinstance(term, QuantifierRef)


def is_rational_value(term: object) -> TypeGuard[RatNumRef]:
    """Whether it is a rational number of sort Real."""
    return isinstance(term, RatNumRef)


def is_int_value(term: object) -> TypeGuard[IntNumRef]:
    """Whether it is a number of sort Int."""
    return isinstance(term, IntNumRef)


def is_algebraic_value(term: object) -> TypeGuard[AlgebraicNumRef]:
    """Whether it is an irrational number."""
    return isinstance(term, AlgebraicNumRef)


def is_real(term: object) -> bool:
    """Whether it is a term of sort Real."""
    return is_expr(term) and term._sort is REAL


def is_int(term: object) -> bool:
    """Whether it is a term of sort Int."""
    return is_expr(term) and term._sort is INT


def is_app(term: object) -> bool:
    """Whether it is a term other than a quantifier."""
    return is_expr(term) and not is_quantifier(term)


def is_app_of(term: object, kind: str) -> bool:
    """Whether its outermost symbol is of a kind such as `Z3_OP_ADD`."""
    return is_expr(term) and is_app(term) and term.decl().kind() == kind


def is_const(term: object) -> bool:
    """Whether it is a variable or a value."""
    return is_expr(term) and not term._args


def is_sub(term: object) -> bool:
    """Whether it is a difference."""
    return is_expr(term) and term._head == "-" and len(term._args) > 1


def is_true(term: object) -> bool:
    """Whether it is the constant true."""
    return is_expr(term) and term._head == "true"


def is_false(term: object) -> bool:
    """Whether it is the constant false."""
    return is_expr(term) and term._head == "false"


def is_and(term: object) -> bool:
    """Whether it is a conjunction."""
    return is_expr(term) and term._head == "and"


def is_or(term: object) -> bool:
    """Whether it is a disjunction."""
    return is_expr(term) and term._head == "or"


def is_not(term: object) -> bool:
    """Whether it is a negation."""
    return is_expr(term) and term._head == "not"


def is_implies(term: object) -> bool:
    """Whether it is an implication."""
    return is_expr(term) and term._head == "=>"


def is_eq(term: object) -> bool:
    """Whether it is an equation."""
    return is_expr(term) and term._head == "="


def is_distinct(term: object) -> bool:
    """Whether it is `!=` or `Distinct`."""
    return is_expr(term) and term._head == "distinct"


def is_lt(term: object) -> bool:
    """Whether it is a comparison by `<`."""
    return is_expr(term) and term._head == "<"


def is_le(term: object) -> bool:
    """Whether it is a comparison by `<=`."""
    return is_expr(term) and term._head == "<="


def is_gt(term: object) -> bool:
    """Whether it is a comparison by `>`."""
    return is_expr(term) and term._head == ">"


def is_ge(term: object) -> bool:
    """Whether it is a comparison by `>=`."""
    return is_expr(term) and term._head == ">="


def is_add(term: object) -> bool:
    """Whether it is a sum."""
    return is_expr(term) and term._head == "+"


def is_mul(term: object) -> bool:
    """Whether it is a product."""
    return is_expr(term) and term._head == "*"


def is_div(term: object) -> bool:
    """Whether it is a quotient of reals."""
    return is_expr(term) and term._head == "/"
