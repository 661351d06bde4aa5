"""cadsolve for SymPy's objects: exact answers about polynomials, quotients and radicals over the reals.

Every symbol is real, unless it stands where a truth value does. Its assumptions, such as `positive`, are respected.
A relation is false where a quotient or a root in it has no real value. Irrational numbers come back as radicals up to
degree two, and as `CRootOf` beyond. Each function takes the settings of `Solver.set`, such as `timeout` in
milliseconds, and raises `cadsolve.Undecided` at a limit.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

try:
    import sympy
except ImportError as error:
    raise ImportError("cadsolve.sympy needs SymPy: pip install 'cadsolve[sympy]'") from error

from . import _algebra
from ._build import And, Exists, ForAll, Implies
from ._errors import Error, Undecided
from ._model import ModelRef
from ._optimize import Optimize, OptimizeObjective
from ._predicates import is_true
from ._solver import Solver, sat, unknown
from ._terms import BoolRef, subterms
from ._translation import Translation, Untranslatable

__all__ = ["Optimum", "Untranslatable", "eliminate", "maximize", "minimize", "satisfiable", "solutions"]


class Optimum(NamedTuple):
    """The supremum or infimum, and a point that attains it, if one does."""

    value: sympy.Expr
    point: dict[sympy.Symbol, sympy.Basic] | None


def _is_sat(solver: Solver, settings: dict[str, Any]) -> bool:
    solver.set(**settings)
    result = solver.check()
    if result == unknown:
        raise Undecided(solver.reason_unknown())
    return result == sat


def satisfiable(formula: Any, **settings: Any) -> dict[sympy.Symbol, sympy.Basic] | Literal[False]:
    """Values of the symbols that satisfy the formula, or `False`. A list is a conjunction, and an expression is
    equated with zero."""
    translation, solver = Translation(), Solver()
    solver.add(translation.problem(formula), translation.assumptions())
    return translation.point(solver.model()) if _is_sat(solver, settings) else False


def solutions(formula: Any, **settings: Any) -> list[dict[sympy.Symbol, sympy.Basic]]:
    """All real solutions. If there are infinitely many, an `Error` describes them."""
    translation = Translation()
    problem, facts = translation.problem(formula), translation.assumptions()
    integers = [translation.variable(own) for own in translation.symbols() if own.is_integer]
    integrality = [fact for fact in facts if any(part._head == "is_int" for part in subterms([fact]))]
    relaxed = And(problem, [fact for fact in facts if fact not in integrality])
    return [translation.point(model) for model in _points(relaxed, And(integrality), integers, settings)]


def _points(relaxed: BoolRef, integrality: BoolRef, integers: list[Any], settings: dict[str, Any]) -> list[ModelRef]:
    """Solves over the reals. While that leaves infinitely many solutions, it fixes an integer to each of its values."""
    found = _algebra.solutions(relaxed, **settings)
    if found.is_finite() or not integers:
        return [model for model in found if is_true(model.eval(integrality))]
    first, *rest = integers
    for aim in (Optimize.maximize, Optimize.minimize):
        optimizer = Optimize()
        optimizer.add(relaxed)
        handle = aim(optimizer, first)
        if _is_sat(optimizer, settings) and handle.limit() is None:
            raise Undecided(f"the integer {first} has no bound, so its values cannot be listed")
    solver, values = Solver(), []
    solver.add(relaxed, integrality)
    while _is_sat(solver, settings):
        values.append(solver.model()[first].as_long())
        solver.add(first != values[-1])
    return [
        model
        for value in sorted(values)
        for model in _points(And(relaxed, first == value), integrality, rest, settings)
    ]


def eliminate(formula: Any, exists: Any = (), forall: Any = (), **settings: Any) -> sympy.logic.boolalg.Boolean:
    """The condition on the other symbols for the formula to hold for some values of `exists`, or for all of `forall`.

    With both, it must hold for all of `forall` that some `exists` satisfy it. For another order, nest the calls."""
    translation = Translation()
    body = translation.problem(formula)
    some, every = _symbols(exists), _symbols(forall)
    if set(some) & set(every):
        raise Error(f"{set(some) & set(every)} cannot be under both quantifiers")
    if some:
        body = Exists([translation.variable(own) for own in some], And(*translation.assumptions(some), body))
    if every:
        body = ForAll([translation.variable(own) for own in every], Implies(And(translation.assumptions(every)), body))
    given = translation.assumptions([own for own in translation.symbols() if own not in some + every])
    return translation.to_sympy(_algebra.eliminate(body, given, **settings))


def _symbols(given: Any) -> list[sympy.Symbol]:
    symbols = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for own in symbols:
        if not isinstance(own, sympy.Symbol):
            raise Untranslatable(own, "only a symbol can be quantified")
    return symbols


def maximize(objective: Any, formula: Any = True, **settings: Any) -> Optimum:
    """The supremum of the objective where the formula holds: `oo` if it is unbounded, and `-oo` if the formula never
    holds. The point is `None` unless the supremum is attained."""
    return _optimum(objective, formula, Optimize.maximize, sympy.oo, settings)


def minimize(objective: Any, formula: Any = True, **settings: Any) -> Optimum:
    """The infimum of the objective where the formula holds: `-oo` if it is unbounded, and `oo` if the formula never
    holds. The point is `None` unless the infimum is attained."""
    return _optimum(objective, formula, Optimize.minimize, -sympy.oo, settings)


def _optimum(
    objective: Any,
    formula: Any,
    aim: Callable[[Optimize, Any], OptimizeObjective],
    unbounded: sympy.Expr,
    settings: dict[str, Any],
) -> Optimum:
    translation, optimizer = Translation(), Optimize()
    term, is_defined = translation.expression(objective)
    optimizer.add(translation.problem(formula), is_defined, translation.assumptions())
    handle = aim(optimizer, term)
    if not _is_sat(optimizer, settings):
        return Optimum(-unbounded, None)
    limit = handle.limit()
    if limit is None:
        return Optimum(unbounded, None)
    return Optimum(translation.to_sympy(limit), translation.point(optimizer.model()) if handle.is_attained() else None)
