"""SMT-LIB text as terms: the solver's replies, and the user's scripts."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Generator, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

from ._algebraic import Algebraic
from ._build import Abs, And, Const, Distinct, If, Implies, IsInt, Sqrt, ToInt, Xor, quantify
from ._calls import last_reply
from ._context import Context
from ._errors import Error
from ._sexpr import Sexpr, fraction, items, parse, symbol, unparse
from ._substitute import replace
from ._terms import (
    BOOL,
    FALSE,
    INT,
    REAL,
    TRUE,
    AlgebraicNumRef,
    ArithRef,
    AstVector,
    BoolRef,
    ExprRef,
    FuncDeclRef,
    IntNumRef,
    RatNumRef,
    SortRef,
    arithmetic,
    cast,
    connect,
    unified,
)

_NUMERAL = re.compile(r"-?\d+(\.\d*)?([eE][-+]?\d+)?", re.ASCII)
_SORTS = {"Real": REAL, "Bool": BOOL, "Int": INT}
_PASSED_OVER = ("set-", "get-", "check-", "echo", "eval", "simplify", "apply")


class Definition(NamedTuple):
    parameters: list[ExprRef]
    body: ExprRef

    def __call__(self, *arguments: ExprRef) -> ExprRef:
        if len(arguments) != len(self.parameters):
            raise Error(f"a definition takes {len(self.parameters)} arguments, not {len(arguments)}")
        pairs = zip(self.parameters, arguments, strict=True)
        return replace(self.body, {own: cast(given, own._sort) for own, given in pairs}) if arguments else self.body


Meaning: TypeAlias = "ExprRef | FuncDeclRef | Definition"
# Yields each item whose term it needs, so that a loop can stand in for recursion.
_Steps: TypeAlias = Generator[Sexpr, ExprRef, ExprRef]


class Reader:
    def __init__(self, symbols: Mapping[str, Meaning], sorts: Mapping[str, SortRef] | None = None) -> None:
        self.symbols = symbols
        self.sorts = {**_SORTS, **sorts} if sorts else _SORTS
        # For each name that binders have given, its meanings from the outermost in.
        self._local: dict[str, list[ExprRef]] = {}
        self._bound: list[ExprRef] = []
        self.labels: dict[str, ExprRef] = {}

    def term(self, root: Sexpr) -> Any:
        if isinstance(root, str):
            return self._leaf(root)
        waiting = [self._steps(root)]
        result: Any = None
        while waiting:
            try:
                needed = waiting[-1].send(result)
            except StopIteration as done:
                waiting.pop()
                result = done.value
                continue
            if isinstance(needed, str):
                result = self._leaf(needed)
            else:
                waiting.append(self._steps(needed))
                result = None
        return result

    def value(self, item: Sexpr, sort: SortRef) -> Any:
        """A term from the solver, whose numerals say nothing of their sort."""
        match item:
            case ["let", [["x", ["root-obj", _, _]]], _]:
                return AlgebraicNumRef(Algebraic(unparse(item)), (), REAL)
        term = self.term(item)
        if sort is INT and isinstance(term, RatNumRef) and term.is_int_value():
            return term.numerator()
        return cast(term, REAL) if sort is REAL else term

    def sort(self, item: Sexpr) -> SortRef:
        if not isinstance(item, str) or symbol(item) not in self.sorts:
            raise Error(f"the sort {unparse(item):.200} is not supported")
        return self.sorts[symbol(item)]

    def definition(self, parameters: Sexpr, sort: Sexpr, body: Sexpr) -> Definition:
        names, variables = self._bind_variables(parameters)
        term = cast(self.value(body, self.sort(sort)), self.sort(sort))
        self._unbind_variables(names)
        return Definition(variables, term)

    def _bind_variables(self, written: Sexpr) -> tuple[list[str], list[ExprRef]]:
        names, variables = [], []
        for name, sort in _pairs(written):
            own = name
            # A `let` or a definition may bring the outer symbol of that name under the binder.
            while own in self.symbols or any(outer._head.name() == own for outer in self._bound):
                own += "!"
            names.append(name)
            variables.append(Const(own, self.sort(sort)))
            self._bound.append(variables[-1])
            self._local.setdefault(name, []).append(variables[-1])
        return names, variables

    def _unbind_variables(self, names: list[str]) -> None:
        for name in names:
            self._local[name].pop()
            self._bound.pop()

    def _leaf(self, token: str) -> ExprRef:
        name = symbol(token)
        if self._local.get(name):
            return self._local[name][-1]
        if name not in self.symbols and _NUMERAL.fullmatch(token):
            value = fraction(token)
            return IntNumRef(int(value), (), INT) if token.lstrip("-").isdigit() else RatNumRef(value, (), REAL)
        return self._apply(name, [])

    def _steps(self, item: list[Sexpr]) -> _Steps:
        match item:
            case ["let", bindings, body]:
                values = {}
                for name, written in _pairs(bindings):
                    values[name] = yield written
                for name, value in values.items():
                    self._local.setdefault(name, []).append(value)
                term = yield body
                for name in values:
                    self._local[name].pop()
                return term
            case ["forall" | "exists" as quantifier, bindings, body]:
                names, variables = self._bind_variables(bindings)
                term = yield body
                self._unbind_variables(names)
                return quantify(symbol(quantifier), variables, term)
            case ["!", inner, *attributes]:
                term = yield inner
                self.labels.update({symbol(b): term for a, b in itertools.pairwise(attributes) if a == ":named"})
                return term
            case ["as", inner, sort]:
                return cast((yield inner), self.sort(sort))
            case ["root-obj", _, _] if "root-obj" not in self.symbols:
                return self._root(item)
            case [str(head), *arguments]:
                terms = []
                for argument in arguments:
                    terms.append((yield argument))
                return self._apply(symbol(head), terms)
        raise Error(f"cannot read the term {unparse(item):.200}")

    def _root(self, item: list[Sexpr]) -> ExprRef:
        """The solver writes only irrational numbers so, and each in one way."""
        return AlgebraicNumRef(Algebraic(unparse(item)), (), REAL)

    def _apply(self, name: str, arguments: list[ExprRef]) -> ExprRef:
        meaning = self.symbols.get(name, self.labels.get(name))
        if meaning is None:
            predefined: ExprRef = _predefined(name, arguments)
            return predefined
        if isinstance(meaning, ExprRef):
            if arguments:
                raise Error(f"{name} takes no arguments")
            return meaning
        term: ExprRef = meaning(*arguments)
        return term


def _pairs(written: Sexpr) -> list[tuple[str, Sexpr]]:
    pairs = [items(pair) for pair in items(written)]
    if any(len(pair) != 2 for pair in pairs):
        raise Error(f"expected pairs of a name and one more item, not {unparse(written):.200}")
    return [(symbol(name), value) for name, value in pairs]


def _quotient(dividend: ExprRef, divisor: ExprRef) -> ExprRef:
    a, b = unified([dividend, divisor], REAL)
    if isinstance(a, RatNumRef) and isinstance(b, RatNumRef) and b._head != 0:
        return RatNumRef(Fraction(a._head) / b._head, (), REAL)
    return ArithRef("/", (a, b), REAL)


def _predefined(name: str, arguments: list[ExprRef]) -> Any:
    has_formula = any(argument._sort is BOOL for argument in arguments)
    match name, arguments:
        case "true" | "false", []:
            return TRUE if name == "true" else FALSE
        case ("and" | "or", _) | ("not", [_]):
            return connect(name, arguments)
        case "=>" | "implies", [_, _, *_]:
            return reduce(lambda conclusion, premise: Implies(premise, conclusion), reversed(arguments))
        case "xor", [_, _, *_]:
            return reduce(Xor, arguments)
        case "ite" | "if", [condition, then, otherwise] if (then._sort is BOOL) == (otherwise._sort is BOOL):
            return If(condition, then, otherwise)
        case _ if has_formula and not (name in ("=", "iff", "distinct") and {BOOL} == {own._sort for own in arguments}):
            pass
        case "distinct", [_, _, *_]:
            return Distinct(arguments)
        case "=" | "iff" | "<" | "<=" | ">" | ">=", [_, _, *_]:
            relation = "=" if name == "iff" else name
            links = [BoolRef(relation, pair, BOOL) for pair in itertools.pairwise(unified(arguments))]
            return links[0] if len(links) == 1 else And(links)
        case "-", [RatNumRef() | IntNumRef() as number]:
            return type(number)(-number._head, (), number._sort)
        case "+" | "*", [only]:
            return only
        case "+" | "-" | "*", [_, *_]:
            return arithmetic(name, arguments)
        case "/", [_, _, *_]:
            return reduce(_quotient, arguments)
        case "^" | "pow", [_, _]:
            return arithmetic("^", arguments)
        case "div" | "mod", [dividend, divisor]:
            return ArithRef(name, (cast(dividend, INT), cast(divisor, INT)), INT)
        case "to_real", [only]:
            return cast(only, REAL)
        case "abs" | "sqrt" | "to_int" | "is_int", [only]:
            return {"abs": Abs, "sqrt": Sqrt, "to_int": ToInt, "is_int": IsInt}[name](only)
        case ("sin" | "cos" | "tan" | "arctan" | "exp" | "log", [_]) | ("real.pi", []):
            return ArithRef(name, unified(arguments, REAL), REAL)
    raise Error(f"there is no symbol {name} with arguments of the sorts {[own._sort for own in arguments]}")


class ScriptReader(Reader):
    """Collects what a script asserts and what it optimises."""

    symbols: dict[str, Meaning]

    def __init__(self, symbols: Mapping[str, Meaning], sorts: Mapping[str, SortRef] | None = None) -> None:
        super().__init__(dict(symbols), sorts)
        self.assertions: AstVector[BoolRef] = AstVector()
        # The command, its term and its attributes.
        self.aims: list[tuple[str, ExprRef, dict[str, Sexpr]]] = []
        self._given = dict(symbols)
        self._frames: list[tuple[int, int, dict[str, Meaning]]] = []

    def _root(self, item: list[Sexpr]) -> ExprRef:
        term: ExprRef = Reader({}).value(parse(last_reply(f"(simplify {unparse(item)})"))[0], REAL)
        return term

    def read(self, text: str) -> ScriptReader:
        for command in itertools.takewhile(lambda command: command != ["exit"], parse(text)):
            self._run(command)
        return self

    def _declare(self, name: Sexpr, meaning: Meaning) -> None:
        if self.symbols.get(symbol(name)) is not self._given.get(symbol(name)):
            raise Error(f"{name} is already declared")
        self.symbols[symbol(name)] = meaning

    def _run(self, command: Sexpr) -> None:
        match command:
            case ["assert", term]:
                self.assertions.append(self.value(term, BOOL))
                cast(self.assertions[-1], BOOL)
            case ["declare-const", name, sort]:
                self._run(["declare-fun", name, [], sort])
            case ["declare-fun", name, list(domain), sort]:
                self._declare(name, FuncDeclRef(symbol(name), tuple(map(self.sort, domain)), self.sort(sort)))
            case ["define-const", name, sort, body]:
                self._run(["define-fun", name, [], sort, body])
            case ["define-fun", name, parameters, sort, body]:
                self._declare(name, self.definition(parameters, sort, body))
            case ["define-sort", name, [], sort]:
                self.sorts = {**self.sorts, symbol(name): self.sort(sort)}
            case ["minimize" | "maximize" | "assert-soft" as kind, term, *attributes]:
                named = dict(zip(map(symbol, attributes[::2]), attributes[1::2], strict=False))
                self.aims.append((symbol(kind), self.term(term), named))
            case ["push" | "pop" as kind]:
                self._run([kind, "1"])
            case ["push", str(count)] if count.isdecimal():
                self._frames += [(len(self.assertions), len(self.aims), dict(self.symbols))] * int(count)
            case ["pop", str(count)] if count.isdecimal() and int(count) <= len(self._frames):
                for _ in range(int(count)):
                    assertions, aims, symbols = self._frames.pop()
                    del self.assertions[assertions:], self.aims[aims:]
                    self.symbols = dict(symbols)
            case ["reset" | "reset-assertions"]:
                self.assertions, self.aims, self.symbols, self._frames = AstVector(), [], dict(self._given), []
            case [str(name), *_] if name.startswith(_PASSED_OVER):
                pass
            case _:
                raise Error(f"cannot carry out the command {unparse(command):.200}")


def file_text(path: str | os.PathLike[str]) -> str:
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        return file.read()


def parse_smt2_string(
    text: str,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """The assertions at the end of an SMT-LIB script, which may use the given sorts and symbols undeclared."""
    return ScriptReader(decls or {}, sorts).read(text).assertions


def parse_smt2_file(
    path: str | os.PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> AstVector[BoolRef]:
    """The same as `parse_smt2_string`, for a file."""
    return parse_smt2_string(file_text(path), sorts, decls)
