"""Calls into the solver: their limits, and their failures as this package's exceptions."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from . import _native
from ._errors import Error, Undecided

T = TypeVar("T")

# The defaults of every solver, and how terms are printed.
options: dict[str, Any] = {
    "timeout": None,
    "max_memory": None,
    "threads": 1,
    "rlimit": None,
    "random_seed": None,
    "priority": None,
    "precision": 10,
    "rational_to_decimal": False,
    "max_args": 128,
    "max_depth": 20,
    "max_lines": 200,
    "max_visited": 10_000,
    "max_width": 60,
}
_PRIORITIES = ("lex", "box", "pareto")


def read_options(pairs: tuple[Any, ...], named: dict[str, Any]) -> dict[str, Any]:
    """Those that cadsolve has. Z3 has hundreds more, which only tune its search."""
    if len(pairs) % 2:
        raise Error("options come in pairs of a name and a value")
    found = {}
    for written, value in [*zip(pairs[::2], pairs[1::2], strict=True), *named.items()]:
        name = str(written).lstrip(":").rpartition(".")[2].replace("-", "_")
        if isinstance(value, str) and value.isdecimal():
            value = int(value)
        if name == "priority":
            if value not in _PRIORITIES:
                raise Error(f"the priority must be one of {_PRIORITIES}, not {value!r}")
        elif name not in options:
            continue
        elif value is not None and not (isinstance(value, int | float) and 0 <= value < 2**63):
            raise Error(f"{name} must be a number that is not negative, not {value!r}")
        found[name] = value
    return found


def set_option(*pairs: Any, **named: Any) -> None:
    """Sets defaults for all solvers, as `Solver.set` takes them, and z3py's options of printing, like `precision`."""
    options.update(read_options(pairs, named))


set_param = set_option


def limits(own: dict[str, Any] | None = None) -> _native.Limits:
    """For one call on this thread. As in Z3, a limit of zero is none."""
    chosen = {**options, **own} if own else options
    timeout, mebibytes = chosen["timeout"], chosen["max_memory"]
    return _native.Limits(
        timeout / 1000 if timeout else None,
        min(int(mebibytes * 2**20), 2**63) if mebibytes else None,
        int(chosen["threads"] or 1),
        threading.current_thread() is threading.main_thread(),
    )


def call(function: Callable[..., T], *arguments: object) -> T:
    try:
        return function(*arguments)
    except _native.Failure as failure:
        _, gave_up, reason = str(failure).partition("gave up: ")
        raise (Undecided(reason) if gave_up else Error(str(failure))) from None


def last_reply(commands: str, own: dict[str, Any] | None = None) -> str:
    """Runs a script of its own."""
    return call(_native.Script().run, commands, limits(own))[-1]
