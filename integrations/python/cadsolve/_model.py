"""Models, which outlive the solver that found them."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ._build import If, RealVal
from ._calls import last_reply
from ._context import Context
from ._errors import Error
from ._latex import display
from ._printing import Maps, show
from ._reader import Definition, Reader
from ._sexpr import items, parse, symbol
from ._substitute import rebuilt, replace, transform
from ._terms import (
    BOOL,
    FALSE,
    BoolRef,
    ExprRef,
    FuncDeclRef,
    QuantifierRef,
    RatNumRef,
    Value,
    arithmetic,
    as_term,
    cast,
    declarations,
    is_constant,
    subterms,
)
from ._writer import Writer


class FuncInterp:
    """A function's values in a model: a table, and one value for everywhere else."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._entries: list[list[ExprRef]] = []
        self._else = definition.body
        while self._else._head == "ite":
            test, value, self._else = self._else._args
            equations = test._args if test._head == "and" else [test]
            self._entries.append([*(equation._args[1] for equation in equations), value])

    def arity(self) -> int:
        return len(self._definition.parameters)

    def num_entries(self) -> int:
        return len(self._entries)

    def else_value(self) -> Any:
        return self._else

    def as_list(self) -> list[Any]:
        """Each entry as a list of the arguments and the value, and last the value elsewhere."""
        return [*map(list, self._entries), self._else]

    def _layout(self) -> list[Maps]:
        rows = [Maps(tuple(own) if len(own) > 1 else own[0], "->", value) for *own, value in self._entries]
        return [*rows, Maps("else", "->", self._else)]

    def __repr__(self) -> str:
        return show(self._layout())


class ModelRef:
    """Values for the variables and functions of a problem. `model[x]` is `None` for one that it does not have."""

    def __init__(self, values: dict[FuncDeclRef, Any], undefined: dict[str, Definition] | None = None) -> None:
        self._values = values
        # What partial operations give where they have no value, by the solver's names for that.
        self._undefined = undefined or {}

    def decls(self) -> list[FuncDeclRef]:
        return list(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __contains__(self, key: ExprRef | FuncDeclRef) -> bool:
        return self[key] is not None

    def __getitem__(self, key: ExprRef | FuncDeclRef | int) -> Any:
        if isinstance(key, int):
            return self.decls()[key]
        if not isinstance(key, FuncDeclRef) and not is_constant(key):
            raise Error(f"a model is indexed by a variable or a function; use eval for {key!r:.200}")
        return self._values.get(key if isinstance(key, FuncDeclRef) else key._head)

    get_interp = __getitem__

    def eval(self, term: Value, model_completion: bool = False) -> Any:
        """The exact value of a term. A variable that the model lacks stays in it, unless `model_completion` is set:
        then it is added to the model as zero or false."""
        given = as_term(term)
        symbols = declarations(subterms([given]))
        for own in symbols if model_completion else []:
            self._values.setdefault(own, _default(own))
        known = {own(): self._values[own] for own in symbols if own in self._values and not own.arity()}
        closed = self._with_tables(replace(given, known))
        if not closed._args and closed._head not in ("and", "or"):
            return closed
        writer = Writer()
        needs, text = writer.closed(closed)
        reply = last_reply(f"{needs}(simplify {text})" if needs else f"(check-sat)(eval {text})")
        return Reader(writer.symbols).value(parse(reply)[0], given._sort)

    evaluate = eval

    def translate(self, target: Context) -> ModelRef:
        return self

    def _with_tables(self, root: ExprRef) -> ExprRef:
        """The term with the model's choices for functions, divisions by zero and roots of negative numbers."""

        def image(term: ExprRef, args: tuple[ExprRef, ...]) -> ExprRef:
            if isinstance(term, QuantifierRef):
                return rebuilt(term, (*args[:-1], self._with_tables(args[-1])))
            if args and isinstance(term._head, FuncDeclRef) and term._head in self._values:
                result: ExprRef = self._values[term._head]._definition(*args)
                return result
            return self._completed(rebuilt(term, args)) if self._undefined else rebuilt(term, args)

        return transform(root, image)

    def _completed(self, term: Any) -> Any:
        match term._head, term._args:
            case ("/" | "div" | "mod") as name, [dividend, divisor] if f"{name}0" in self._undefined:
                return If(divisor == 0, self._undefined[f"{name}0"](dividend, divisor), term)
            case "log", [argument] if "log-of-nonpositive" in self._undefined:
                return If(argument <= 0, self._undefined["log-of-nonpositive"](argument), term)
            case "^", [base, RatNumRef() as exponent]:
                power, degree = exponent.numerator_as_long(), exponent.denominator_as_long()
                if power < 0:
                    return self._completed(RealVal(1) / self._completed(base ** Fraction(-power, degree)))
                name = "sqrt-of-negative" if degree == 2 else f"root{degree}-of-negative"
                if name in self._undefined:
                    return If(base < 0, arithmetic("^", [self._undefined[name](base), power]), term)
        return term

    def sexpr(self) -> str:
        """The model as SMT-LIB definitions."""
        writer, lines = Writer(), []
        for own, value in self._values.items():
            definition = value._definition if isinstance(value, FuncInterp) else Definition([], value)
            parameters = " ".join(f"({writer.term(each)} {each._sort})" for each in definition.parameters)
            lines.append(
                f"(define-fun {writer.name(own)} ({parameters}) {own.range()}\n  {writer.term(definition.body)})"
            )
        return "\n".join(lines)

    def __repr__(self) -> str:
        shown = {
            own: value._layout() if isinstance(value, FuncInterp) else value for own, value in self._values.items()
        }
        return show([Maps(own, "=", value) for own, value in shown.items()])

    def _equations(self) -> list[ExprRef]:
        return [BoolRef("=", (own(), value), BOOL) for own, value in self._values.items()]

    def _repr_latex_(self) -> str | None:
        return None if any(own.arity() for own in self._values) else display(*self._equations())


def _default(own: FuncDeclRef) -> ExprRef | FuncInterp:
    value = FALSE if own.range() is BOOL else cast(0, own.range())
    parameters = [FuncDeclRef(f"x!{index}", (), sort)() for index, sort in enumerate(own._domain)]
    return FuncInterp(Definition(parameters, value)) if parameters else value


def read_model(reply: str, symbols: dict[str, FuncDeclRef]) -> ModelRef:
    reader, values, undefined = Reader({}), {}, {}
    for line in items(parse(reply)[0]):
        _, name, parameters, sort, body = items(line)
        if symbol(name) not in symbols:
            undefined[symbol(name)] = reader.definition(parameters, sort, body)
        elif parameters:
            values[symbols[symbol(name)]] = FuncInterp(reader.definition(parameters, sort, body))
        else:
            values[symbols[symbol(name)]] = reader.value(body, reader.sort(sort))
    return ModelRef(values, undefined)
