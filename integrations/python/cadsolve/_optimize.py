"""Objectives and soft constraints."""

from __future__ import annotations

from typing import Any

from ._build import Formulas, IntVal, Real, RealVal
from ._calls import options
from ._context import Context
from ._errors import Error
from ._reader import Reader, ScriptReader
from ._sexpr import Sexpr, items, parse, symbol
from ._solver import CheckSatResult, Solver, sat
from ._terms import BOOL, INT, REAL, AstVector, ExprRef, Number, Value, cast, unified, unpacked


class OptimizeObjective:
    """An objective, or a group of soft constraints."""

    def __init__(self, owner: Optimize, cost: ExprRef, group: str | None = None) -> None:
        self._owner, self._cost, self._sort, self._group = owner, cost, cost._sort, group

    def value(self) -> Any:
        """The exact optimum of the last check. As in z3py, it is `oo` or `-1*oo` if the objective is unbounded, and has
        `epsilon` added or taken away if it is only approached. For soft constraints it is the weight that fails."""
        limit, offset = self._parts()
        if offset is None:
            return Reader({}).value(limit, self._sort)
        beyond = Reader({"oo": Real("oo"), "epsilon": Real("epsilon")}).value(offset, REAL)
        return beyond if limit == "0.0" else Reader({}).value(limit, REAL) + beyond

    def limit(self) -> Any:
        """The supremum or infimum as a number; `None` if the objective is unbounded."""
        limit, offset = self._parts()
        return None if offset is not None and "oo" in offset else Reader({}).value(limit, self._sort)

    def is_attained(self) -> bool:
        """Whether a model has the optimum."""
        return self._parts()[1] is None

    def _parts(self) -> tuple[Sexpr, Sexpr | None]:
        """The number, and the multiple of `oo` or `epsilon` that is added to it."""
        match self._owner._optimum(self):
            case ("oo" | ["*", _, "oo"]) as offset:
                return "0.0", offset
            case ["+", limit, ("epsilon" | ["*", _, "epsilon"]) as offset]:
                return limit, offset
            case optimum:
                return optimum, None

    def lower_values(self) -> AstVector[Any]:
        """The multiple of `oo`, the number, and the multiple of `epsilon` that add up to the value."""
        offset, limit = self._parts()[1], self.limit()
        sign = IntVal(0 if offset is None else 1 if isinstance(offset, str) else -1)
        return AstVector([sign, IntVal(0), IntVal(0)] if limit is None else [IntVal(0), limit, sign])

    # The optimum is exact, so its bounds coincide.
    lower = upper = value
    upper_values = lower_values

    def __repr__(self) -> str:
        return repr(self.value()) if self._owner._result == sat else "an objective without a value"


class Optimize(Solver):
    """A solver whose models are optimal. `set(priority=...)` takes `lex`, `box` or `pareto`; with the last two, each
    check gives the next optimal model, and then `unsat`."""

    def __init__(self, ctx: Context | None = None) -> None:
        super().__init__()

    def __copy__(self) -> Optimize:
        twin = super().__copy__()
        twin._objectives = [OptimizeObjective(twin, own._cost, own._group) for own in self._objectives]
        return twin

    def reset(self) -> None:
        super().reset()
        self._objectives: list[OptimizeObjective] = []
        self._objective_levels: list[int] = []
        self._checked: list[OptimizeObjective] = []
        self._optima: list[Sexpr] | None = None

    def maximize(self, term: Value) -> OptimizeObjective:
        """Adds an objective to make as great as possible."""
        return self._add_objective("maximize", term)

    def minimize(self, term: Value) -> OptimizeObjective:
        """Adds an objective to make as small as possible."""
        return self._add_objective("minimize", term)

    def _add_objective(self, command: str, value: Value) -> OptimizeObjective:
        term: Any = unified([value], INT)[0]
        self._session.send(f"({command} {self._session.term(cast(term, REAL))})")
        self._objectives.append(OptimizeObjective(self, term if command == "minimize" else -term))
        return self._objectives[-1]

    def add_soft(self, formula: Formulas, weight: Number = 1, id: str | None = None) -> Any:
        """Adds a formula that may fail at the cost of its weight. Those with one `id` share an objective, which is
        returned. Several formulas give a list."""
        if not isinstance(formula, ExprRef | bool):
            return [self.add_soft(own, weight, id) for own in unpacked([formula])]
        group, cost, text = str(id or ""), RealVal(weight).sexpr(), self._session.term(cast(formula, BOOL))
        objective = next((own for own in self._objectives if own._group == group), None)
        if objective is None:
            objective = OptimizeObjective(self, RealVal(0), group)
            self._objectives.append(objective)
        self._session.send(f"(assert-soft {text} :weight {cost} :id g{self._objectives.index(objective)})")
        return objective

    def _load(self, script: ScriptReader) -> None:
        super()._load(script)
        for command, term, attributes in script.aims:
            if command == "assert-soft":
                weight = script.term(attributes.get(":weight", "1"))
                self.add_soft(term, weight, symbol(attributes.get(":id", "||")))
            else:
                self._add_objective(command, term)

    def push(self) -> None:
        super().push()
        self._objective_levels.append(len(self._objectives))

    def pop(self, num: int = 1) -> None:
        super().pop(num)
        for _ in range(num):
            del self._objectives[self._objective_levels.pop() :]

    def check(self, *assumptions: Formulas) -> CheckSatResult:
        """Finds an optimal model."""
        self._checked, self._optima = list(self._objectives), None
        return super().check(*assumptions)

    def _settings(self) -> str:
        priority = self._options.get("priority") or options["priority"] or "lex"
        return f"{super()._settings()}(set-option :opt.priority {priority})"

    def _optimum(self, objective: OptimizeObjective) -> Sexpr:
        if self._result != sat or objective not in self._checked:
            raise Error("the objective has no value: no check with it has answered sat")
        if self._optima is None:
            [reply] = parse(self._session.ask_about_check("(get-objectives)"))
            self._optima = [items(line)[-1] for line in items(reply)[1:]]
        return self._optima[self._checked.index(objective)]

    def __repr__(self) -> str:
        return self.to_smt2()

    def lower(self, objective: OptimizeObjective) -> Any:
        """The objective's value."""
        return objective.value()

    def lower_values(self, objective: OptimizeObjective) -> AstVector[Any]:
        """The three parts of the objective's value."""
        return objective.lower_values()

    upper, upper_values = lower, lower_values

    def objectives(self) -> AstVector[Any]:
        """The terms that `minimize` and `maximize` were given, the latter negated."""
        return AstVector(own._cost for own in self._objectives if own._group is None)
