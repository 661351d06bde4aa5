"""Solving one problem in parts, and cutting up again the parts that take long.

No split can foresee which parts are hard, and a few often take longer than all the others together. So each round has
a time limit, and the parts that reach it share all workers in the next.
"""

import re
import shlex
import subprocess
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from schedulers import Outputs

FIRST_SLICE = 5.0
QUESTIONS = "(get-model)\n(get-info :reason-unknown)\n"
REASON = "(:reason-unknown "
# SSH with a terminal ends lines in CRLF.
ANSWER = re.compile(r"^(sat|unsat|unknown)\r?$", re.MULTILINE)

# Takes jobs, and the seconds that each may run; 0 is no limit.
Scheduler = Callable[[list[Path], float], Outputs]


@dataclass
class Outcome:
    answer: Literal["sat", "unsat", "unknown"]
    # For sat: that line, and the model after it.
    solution: str = ""
    # Why each part without an answer has none.
    undecided: dict[str, str] = field(default_factory=dict)


def answer_of(output: str) -> str:
    """The first answer to a script."""
    said = ANSWER.search(output)
    return said[1] if said else "error"


def verdict_on_part(output: str) -> str:
    """sat, unsat, timeout, unknown, or error for anything but a reply to exactly the part's one check."""
    said = ANSWER.search(output)
    # A login script may print before the solver does. After an error, though, the check is not the part's.
    if not said or "(error" in output[: said.start()]:
        return "error"
    rest = output[said.end() :]
    # A quoted name in a model may hold any line.
    if said[1] != "sat" and ANSWER.search(rest):
        return "error"
    return "timeout" if said[1] == "unknown" and f"{REASON}timeout)" in rest else said[1]


def solution_in(output: str) -> str:
    """A part holds all the assertions, so its model is one of the whole."""
    return ("sat" + ANSWER.split(output, maxsplit=1)[-1]).rsplit(REASON, 1)[0].rstrip()


def slices(first: float, longest: float) -> Iterator[float]:
    """Doubling keeps the time lost in earlier rounds below that of the last. For both arguments, 0 is no limit."""
    while first and (first < longest or not longest):
        yield first
        first *= 2
    yield longest


def split(cadsolve: list[str], file: Path, count: int, folder: Path, stem: str) -> list[Path]:
    """The parts, moved into `folder` and named after `stem`, in the order in which they should start."""
    scratch = folder / stem
    command = [*cadsolve, "split", f"--parts={count}", f"--out={scratch}", "--", str(file)]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    parts = [part.rename(folder / part.name.replace("part", stem)) for part in sorted(scratch.iterdir())]
    # That none of no parts has a solution would be taken for unsat.
    if not parts:
        raise FileNotFoundError(f"{shlex.join(command)} wrote no parts")
    for part in parts:
        with part.open("a") as stream:
            stream.write(QUESTIONS)
    return parts


def solve(
    cadsolve: list[str], file: Path, count: int, work: Path, limits: Iterator[float], schedule: Scheduler
) -> Outcome:
    """The answer is unsat only if every part, or every part of it in a later round, has said so itself."""
    slow = {"part": file}
    undecided: dict[str, str] = {}
    for number, limit in enumerate(limits):
        # Slurm's jobs are named after their folder.
        folder = work / f"{work.name}-{number}"
        parts = [part for stem in slow for part in split(cadsolve, slow[stem], count // len(slow), folder, stem)]
        verdicts = dict.fromkeys(parts, "lost")
        with closing(schedule(parts, limit)) as outputs:
            for part, output in outputs:
                verdicts[part] = verdict_on_part(output)
                if verdicts[part] == "sat":
                    return Outcome("sat", solution=solution_in(output))
        slow = {part.stem: part for part in parts if verdicts[part] == "timeout"}
        undecided |= {part.name: verdicts[part] for part in parts if verdicts[part] not in ("unsat", "timeout")}
        if not slow:
            break
    undecided |= {part.name: "timeout" for part in slow.values()}
    return Outcome("unknown" if undecided else "unsat", undecided=undecided)
