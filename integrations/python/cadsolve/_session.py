"""An SMT-LIB script that grows with a solver's calls, and is run only when an answer is needed."""

from __future__ import annotations

import copy
from typing import Any

from . import _native
from ._calls import call, limits
from ._terms import ExprRef, FuncDeclRef, declarations, subterms
from ._writer import Writer


class Session:
    def __init__(self) -> None:
        self.writer = Writer()
        # What is in force, without the levels that were popped.
        self.commands: list[str] = []
        self._declared: dict[FuncDeclRef, None] = {}
        self._levels: list[tuple[int, int]] = []
        self._script: _native.Script | None = None
        self._unsent: list[str] = []
        self._running: _native.Limits | None = None

    def __copy__(self) -> Session:
        twin = Session()
        twin.writer, twin.commands = copy.deepcopy(self.writer), list(self.commands)
        twin._declared, twin._levels = dict(self._declared), list(self._levels)
        return twin

    def send(self, command: str) -> None:
        self.commands.append(command)
        self._unsent.append(command)

    def declare(self, own: FuncDeclRef) -> None:
        if own not in self._declared:
            self._declared[own] = None
            self.send(self.writer.declaration(own))

    def term(self, term: ExprRef) -> str:
        """Its text; its symbols are declared."""
        parts = subterms([term])
        for own in declarations(parts):
            self.declare(own)
        return self.writer.term(term, parts)

    def push(self) -> None:
        self._levels.append((len(self.commands), len(self._declared)))
        self.send("(push 1)")

    def pop(self) -> None:
        commands, declared = self._levels.pop()
        del self.commands[commands:]
        while len(self._declared) > declared:
            self._declared.popitem()
        self._unsent.append("(pop 1)")

    def script(self, own_limits: _native.Limits) -> _native.Script:
        """Brought up to date. One that has rejected a command is dropped, and the next call starts anew."""
        script, self._script = self._script, None
        unsent, self._unsent = self._unsent if script else self.commands, []
        script = script or _native.Script()
        if unsent:
            call(script.run, "\n".join(unsent), own_limits)
        self._script = script
        return script

    def ask(self, question: str, options: dict[str, Any] | None = None) -> str:
        """The reply to the last of some commands that change no assertion."""
        self._running = limits(options)
        return call(self.script(self._running).run, question, self._running)[-1]

    def ask_about_check(self, question: str, options: dict[str, Any] | None = None) -> str:
        """The same for the script as the last check left it, whatever has been added or popped since."""
        assert self._script is not None
        self._running = limits(options)
        return call(self._script.run, question, self._running)[-1]

    def has_changed(self) -> bool:
        """Since the last check."""
        return bool(self._unsent)

    def interrupt(self) -> None:
        if self._running:
            self._running.cancel()
