"""Running one solver process under a time limit."""

import os
import re
import signal
import subprocess
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float
    timed_out: bool

    @property
    def answer(self) -> str:
        said = re.search(r"^(sat|unsat|unknown)\b", self.output, re.MULTILINE)
        return "timeout" if self.timed_out else said[1] if said else "error"


def run(command: list[str], limit: float) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            return Run(process.communicate(timeout=limit)[0], time.perf_counter() - start, False)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return Run("", limit, True)
