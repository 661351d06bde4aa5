"""As much of z3py's tactics as programs over the reals use: to eliminate, to simplify, and to get a solver."""

from __future__ import annotations

from typing import Any

from ._algebra import eliminate
from ._build import And, BoolVal, Formulas, Or
from ._calls import read_options
from ._context import Context
from ._errors import Error
from ._reader import Reader
from ._session import Session
from ._sexpr import items, parse
from ._solver import Solver
from ._terms import BOOL, AstVector, cast, unpacked

_ELIMINATING = {"qe", "qe2", "qe_rec", "qe-light"}


class Goal(AstVector[Any]):
    """A conjunction, as a list of formulas."""

    def add(self, *formulas: Formulas) -> None:
        self.extend([cast(formula, BOOL) for formula in unpacked(formulas)])

    def size(self) -> int:
        return len(self)

    def get(self, index: int) -> Any:
        return self[index]

    def as_expr(self) -> Any:
        return self[0] if len(self) == 1 else And(self) if self else BoolVal(True)


class ApplyResult(AstVector[Goal]):
    """A disjunction of goals. cadsolve always gives one, which is equivalent to the original."""

    def as_expr(self) -> Any:
        return self[0].as_expr() if len(self) == 1 else Or([goal.as_expr() for goal in self])


class Tactic:
    """Z3's tactic of this name. Any gives a `solver`; those that eliminate or simplify can also be applied."""

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self._names = [name]
        self._settings: dict[str, Any] = {}

    def solver(self) -> Solver:
        """An ordinary solver, which chooses its own methods."""
        solver = Solver()
        solver.set(**self._settings)
        return solver

    def apply(self, goal: Formulas, **settings: Any) -> ApplyResult:
        settings = read_options((), self._settings | settings)
        if _ELIMINATING.intersection(self._names):
            answer = eliminate(goal, **settings)
            return ApplyResult([Goal(answer._args if answer._head in ("and", "true") else [answer])])
        session = Session()
        session.send(f"(assert {session.term(And(goal))})")
        [reply] = parse(session.ask(f"(apply (then {' '.join(self._names)}))", settings))
        if reply == "unsupported":
            raise Error(f"only tactics that eliminate or simplify can be applied, not {self._names}")
        # A goal is its keyword, its formulas and two attributes.
        formulas = items(items(reply)[1])[1:-4]
        return ApplyResult([Goal(map(Reader(session.writer.symbols).term, formulas))])

    __call__ = apply


def Then(*tactics: Tactic | str, ctx: Context | None = None) -> Tactic:
    """The tactics one after the other."""
    whole = Tactic("skip")
    for tactic in unpacked(tactics):
        part = Tactic(tactic) if isinstance(tactic, str) else tactic
        whole._names += part._names
        whole._settings |= part._settings
    return whole


# Every tactic here keeps the goal equivalent and none fails, so one way to combine them serves for all.
AndThen = OrElse = Then


def With(tactic: Tactic | str, **parameters: object) -> Tactic:
    """The tactic; its parameters are ignored."""
    return Then(tactic)


def TryFor(tactic: Tactic | str, milliseconds: int) -> Tactic:
    """The tactic with a timeout."""
    limited = Then(tactic)
    limited._settings["timeout"] = milliseconds
    return limited


def Repeat(tactic: Tactic | str, max: int = 0) -> Tactic:
    """The tactic, which goes as far as it can at once."""
    return Then(tactic)
