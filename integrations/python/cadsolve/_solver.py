"""Checking satisfiability."""

from __future__ import annotations

import copy
import os
import time
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from . import _native
from ._build import Bool, Formulas, Implies, Not
from ._calls import call, options, read_options
from ._context import Context, main_ctx
from ._errors import Error
from ._latex import display
from ._model import ModelRef, read_model
from ._reader import ScriptReader, file_text
from ._session import Session
from ._sexpr import items, parse, unparse
from ._terms import BOOL, AstVector, BoolRef, ExprRef, Formula, cast, is_constant, unpacked

Self = TypeVar("Self", bound="Solver")

_SCRIPT_OPTIONS = {"rlimit": ":rlimit", "random_seed": ":random-seed"}


class CheckSatResult:
    """`sat`, `unsat` or `unknown`."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __reduce__(self) -> str:
        # There is one object for each answer, also after copying or pickling.
        return self._name

    @property
    def r(self) -> int:
        """One, minus one or zero."""
        return {"sat": 1, "unsat": -1}.get(self._name, 0)

    def __repr__(self) -> str:
        return self._name


sat, unsat, unknown = CheckSatResult("sat"), CheckSatResult("unsat"), CheckSatResult("unknown")
_RESULTS = {str(result): result for result in (sat, unsat, unknown)}


class Certificate(NamedTuple):
    """The evidence for an answer. Saved to two files, `problem` and `text` are what `cadsolve-check` takes."""

    problem: str
    text: str

    def check(self) -> CheckSatResult:
        """The answer that the independent checker finds proved. It raises `Error` if the checker refuses."""
        return _RESULTS[call(_native.check_certificate, self.problem, self.text)]


class Statistics(dict[str, float]):
    """Figures about a check."""

    def get_key_value(self, key: str) -> float:
        return self[key]


class Solver:
    """A stack of assertions. Solvers are independent, so each thread can have its own."""

    ctx = main_ctx()

    def __init__(self, *, ctx: Context | None = None) -> None:
        self._options: dict[str, Any] = {}
        self.reset()

    def reset(self) -> None:
        """Removes all assertions and levels."""
        self._session = Session()
        self._assertions: list[ExprRef] = []
        self._trackers: list[ExprRef] = []
        self._levels: list[tuple[int, int]] = []
        self._result: CheckSatResult | None = None
        self._model: ModelRef | None = None
        self._seconds = 0.0
        # Those of the last check, by their text.
        self._assumed: dict[str, ExprRef] = {}

    def set(self, *pairs: Any, **named: Any) -> None:
        """Sets `timeout` in milliseconds, `max_memory` of the process in mebibytes, `threads`, `rlimit` or
        `random_seed`. Z3's other options are ignored."""
        self._options.update(read_options(pairs, named))

    def add(self, *formulas: Formulas) -> None:
        """Asserts the formulas."""
        for formula in [cast(formula, BOOL) for formula in unpacked(formulas)]:
            self._session.send(f"(assert {self._session.term(formula)})")
            self._assertions.append(formula)

    append = insert = assert_exprs = add

    def __iadd__(self: Self, formulas: Formulas) -> Self:
        self.add(formulas)
        return self

    def assert_and_track(self, formula: Formula, tracker: BoolRef | str) -> None:
        """Asserts the formula, which an unsat core then lists as this Boolean variable."""
        variable = Bool(tracker) if isinstance(tracker, str) else tracker
        if not is_constant(variable):
            raise Error(f"a formula is tracked by a Boolean variable or a name, not by {tracker!r:.200}")
        self.add(Implies(variable, formula))
        self._trackers.append(variable)

    def from_string(self, text: str) -> None:
        """Asserts what an SMT-LIB script does. It may use the symbols that the solver already has."""
        self._load(ScriptReader(self._session.writer.symbols).read(text))

    def from_file(self, path: str | os.PathLike[str]) -> None:
        """The same as `from_string`, for a file."""
        self.from_string(file_text(path))

    def _load(self, script: ScriptReader) -> None:
        self.add(script.assertions)

    def push(self) -> None:
        """Opens a level."""
        self._session.push()
        self._levels.append((len(self._assertions), len(self._trackers)))

    def pop(self, num: int = 1) -> None:
        """Removes the last levels with their assertions."""
        if not 0 <= num <= len(self._levels):
            raise Error(f"cannot pop {num} levels; there are {len(self._levels)}")
        for _ in range(num):
            self._session.pop()
            assertions, trackers = self._levels.pop()
            del self._assertions[assertions:], self._trackers[trackers:]

    def __enter__(self: Self) -> Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def num_scopes(self) -> int:
        """How many levels are open."""
        return len(self._levels)

    def assertions(self) -> AstVector[Any]:
        return AstVector(self._assertions)

    def check(self, *assumptions: Formulas) -> CheckSatResult:
        """Decides whether the assertions and the assumptions can all hold. Other threads run meanwhile."""
        assumed = [*self._trackers, *(cast(formula, BOOL) for formula in unpacked(assumptions))]
        self._result, self._model = None, None
        self._assumed = {self._session.term(formula): formula for formula in assumed}
        start = time.perf_counter()
        answer = self._session.ask(self._settings() + self._check_command(), self._options)
        self._seconds = time.perf_counter() - start
        self._result = _RESULTS[answer]
        return self._result

    def _settings(self) -> str:
        chosen = {**options, **self._options}
        given = {keyword: chosen[name] for name, keyword in _SCRIPT_OPTIONS.items() if chosen[name] is not None}
        return "".join(f"(set-option {keyword} {int(value)})" for keyword, value in given.items())

    def _check_command(self) -> str:
        return f"(check-sat-assuming ({' '.join(self._assumed)}))" if self._assumed else "(check-sat)"

    def interrupt(self) -> None:
        """From another thread, makes the running check answer `unknown`."""
        self._session.interrupt()

    def model(self) -> ModelRef:
        """The model that the last check found."""
        if self._result != sat:
            raise Error("model is not available")
        if self._model is None:
            self._model = read_model(self._session.ask_about_check("(get-model)"), self._session.writer.symbols)
        return self._model

    def unsat_core(self) -> AstVector[Any]:
        """Few of the last check's assumptions and trackers that contradict the assertions."""
        if self._result != unsat or not self._assumed:
            return AstVector()
        [core] = parse(self._session.ask_about_check("(get-unsat-assumptions)", self._options))
        return AstVector(self._assumed[unparse(member)] for member in items(core))

    def reason_unknown(self) -> str:
        """Why the last check answered `unknown`, such as `timeout`."""
        if self._result != unknown:
            return ""
        [reply] = parse(self._session.ask_about_check("(get-info :reason-unknown)"))
        return unparse(items(reply)[1]).strip('"')

    def statistics(self) -> Statistics:
        """The `time` of the last check, in seconds."""
        return Statistics(time=self._seconds)

    def __copy__(self: Self) -> Self:
        """An independent solver with the same assertions, levels and settings, before its first check."""
        twin = object.__new__(type(self))
        twin.__dict__ = {name: copy.copy(value) for name, value in self.__dict__.items()}
        twin._result, twin._model = None, None
        return twin

    def __deepcopy__(self: Self, memo: object) -> Self:
        return copy.copy(self)

    def translate(self: Self, target: Context) -> Self:
        """A copy, such as for another thread."""
        return copy.copy(self)

    def certificate(self) -> Certificate:
        """The evidence for the last check's answer. For `unsat` it takes a second, slower run of the solver."""
        if self._result is None or self._session.has_changed():
            raise Error("there was no check, or the assertions have changed")
        text = self._session.ask_about_check("(get-proof)", self._options)
        return Certificate(f"{self.sexpr()}{self._check_command()}\n", text)

    def sexpr(self) -> str:
        """The declarations and assertions in SMT-LIB."""
        return "".join(f"{command}\n" for command in self._session.commands if command != "(push 1)")

    def to_smt2(self) -> str:
        """A script that checks the assertions."""
        return f"{self.sexpr()}(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self.assertions())

    def _repr_latex_(self) -> str | None:
        return display(*self._assertions)


def SolverFor(logic: str, ctx: Context | None = None) -> Solver:
    """A solver. The content of a problem chooses the methods, so the logic is ignored."""
    return Solver()


def SimpleSolver(ctx: Context | None = None) -> Solver:
    """A solver."""
    return Solver()


def _checked(solver: Solver, formulas: Sequence[Formulas], show: bool, settings: dict[str, Any]) -> CheckSatResult:
    solver.set(**settings)
    solver.add(*formulas)
    if show:
        print(solver)
    return solver.check()


def solve(*formulas: Formulas, show: bool = False, **settings: Any) -> None:
    """Prints a model of the formulas, `no solution` or `failed to solve`."""
    solve_using(Solver(), *formulas, show=show, **settings)


def solve_using(solver: Solver, *formulas: Formulas, show: bool = False, **settings: Any) -> None:
    """The same as `solve`, after adding the formulas to this solver."""
    result = _checked(solver, formulas, show, settings)
    print(solver.model() if result == sat else "no solution" if result == unsat else "failed to solve")


def prove(claim: Formula, show: bool = False, **settings: Any) -> None:
    """Prints `proved`, a counterexample or `failed to prove`."""
    solver = Solver()
    result = _checked(solver, [Not(claim)], show, settings)
    print(f"counterexample\n{solver.model()}" if result == sat else "proved" if result == unsat else "failed to prove")
