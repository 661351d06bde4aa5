"""Solving one problem in parts, and cutting up again the parts that take long.

No split can foresee which parts are hard, and a few often take longer than all the others together. So each round has
a time limit, and the parts that reach it share all workers in the next.
"""

import re
import subprocess
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from schedulers import Outputs

FIRST_SLICE = 5.0
QUESTIONS = "(get-model)\n(get-info :reason-unknown)\n"
REASON = "(:reason-unknown "

# Takes jobs, and the seconds that each may run; 0 is no limit.
Scheduler = Callable[[list[Path], float], Outputs]


@dataclass
class Outcome:
    # The answer sat, followed by the model.
    solution: str | None = None
    # Why each part without an answer has none.
    undecided: dict[str, str] = field(default_factory=dict)

    @property
    def answer(self) -> str:
        return "sat" if self.solution else "unknown" if self.undecided else "unsat"


def answer_of(output: str) -> str:
    said = re.search(r"^(sat|unsat|unknown)$", output, re.MULTILINE)
    return said[1] if said else "error"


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
    for part in parts:
        with part.open("a") as stream:
            stream.write(QUESTIONS)
    return parts


def solve(
    cadsolve: list[str], file: Path, count: int, work: Path, limits: Iterator[float], schedule: Scheduler
) -> Outcome:
    outcome, slow = Outcome(), {"part": file}
    for number, limit in enumerate(limits):
        # Slurm's jobs are named after their folder.
        folder = work / f"{work.name}-{number}"
        parts = [part for stem in slow for part in split(cadsolve, slow[stem], count // len(slow), folder, stem)]
        causes, slow = dict.fromkeys(parts, "lost"), {}
        with closing(schedule(parts, limit)) as outputs:
            for part, output in outputs:
                causes[part] = answer_of(output)
                # A part holds all the assertions, so its model is one of the whole.
                if causes[part] == "sat":
                    return Outcome(solution=output.rpartition(REASON)[0].rstrip())
                if causes[part] == "unsat":
                    del causes[part]
                elif f"{REASON}timeout)" in output:
                    del causes[part]
                    slow[part.stem] = part
        outcome.undecided |= {part.name: cause for part, cause in causes.items()}
        if not slow:
            break
    outcome.undecided |= {part.name: "timeout" for part in slow.values()}
    return outcome
