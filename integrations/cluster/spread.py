#!/usr/bin/env python3
"""Spreads the parts of one problem, or a folder of problems, over machines with GNU parallel or Slurm.

For a file it prints sat and a model, unsat, or unknown. For a folder it prints a CSV row for each problem.
"""

import argparse
import csv
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from schedulers import Outputs, by_parallel, by_slurm

# Without keep-alive messages, ssh waits for ever for a machine that has vanished.
SSH = "ssh -o BatchMode=yes -o ConnectTimeout=20 -o ServerAliveInterval=20"
PROBLEM_SUFFIXES = (".smt2", ".smt2.gz", ".smt2.zst")

Scheduler = Callable[[list[Path]], Outputs]


def answer_of(output: str) -> str:
    said = re.search(r"^(sat|unsat|unknown)$", output, re.MULTILINE)
    return said[1] if said else "error"


def solve_parts(parts: list[Path], schedule: Scheduler) -> str:
    for part in parts:
        with part.open("a") as stream:
            stream.write("(get-model)\n")
    undecided = dict.fromkeys(parts, "lost")
    with closing(schedule(parts)) as outputs:
        for part, output in outputs:
            undecided[part] = answer_of(output)
            # A part holds all the assertions, so its model is one of the whole.
            if undecided[part] == "sat":
                return output.rstrip()
            if undecided[part] == "unsat":
                del undecided[part]
    for part, cause in undecided.items():
        print(f"{part.name}: {cause}", file=sys.stderr)
    return "unknown" if undecided else "unsat"


def solve_each(files: list[Path], work: Path, schedule: Scheduler) -> None:
    # Copies have names that no shell can misread.
    waiting = {Path(shutil.copyfile(file, work / f"job-{number}.smt2")): file for number, file in enumerate(files)}
    rows = csv.writer(sys.stdout, lineterminator="\n")
    with closing(schedule(list(waiting))) as outputs:
        for job, output in outputs:
            rows.writerow([waiting.pop(job), answer_of(output)])
            sys.stdout.flush()
    rows.writerows([file, "lost"] for file in waiting.values())


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path, help="an SMT-LIB file to split, or a folder of them")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--hosts", help="SSH logins as GNU parallel takes them, such as 8/one,16/me@two; : is this one")
    where.add_argument("--slurm", action="store_true", help="submit a job array")
    parser.add_argument("--parts", type=int, default=16, help="how many parts a file is cut into [16]")
    parser.add_argument("--timeout", type=float, default=0, help="seconds for each job [no limit]")
    parser.add_argument("--tries", type=int, default=3, help="how often a job may be lost [3]")
    parser.add_argument("--cadsolve", default="cadsolve", help="the command, here and on the workers")
    parser.add_argument("--ssh", default=SSH, help=f"the SSH command [{SSH}]")
    parser.add_argument("--options", default="", help="more for parallel or sbatch, as in --options=--time=60")
    parser.add_argument("--work", type=Path, default=Path(), help="where job files go; Slurm's nodes must see it [.]")
    return parser


def main() -> None:
    parser = argument_parser()
    arguments = parser.parse_args()
    if arguments.tries < 1:
        parser.error("--tries must be at least 1")
    cadsolve, options = shlex.split(arguments.cadsolve), shlex.split(arguments.options)
    solver = [*cadsolve, "--threads=1", f"--timeout={arguments.timeout}"]

    def schedule(jobs: list[Path]) -> Outputs:
        if arguments.slurm:
            return by_slurm(jobs, solver, arguments.tries, options)
        logins = ["--sshlogin", arguments.hosts, "--ssh", arguments.ssh]
        return by_parallel(jobs, solver, arguments.tries, logins + options)

    with tempfile.TemporaryDirectory(prefix="cadsolve-", dir=arguments.work, ignore_cleanup_errors=True) as name:
        work = Path(name).resolve()
        if not arguments.input.is_dir():
            split = [*cadsolve, "split", f"--parts={arguments.parts}", f"--out={work}", "--", str(arguments.input)]
            subprocess.run(split, stdout=subprocess.DEVNULL, check=True)
            print(solve_parts(sorted(work.glob("part-*.smt2")), schedule))
        elif files := sorted(file for file in arguments.input.rglob("*") if file.name.endswith(PROBLEM_SUFFIXES)):
            solve_each(files, work, schedule)
        else:
            parser.error(f"{arguments.input} holds no SMT-LIB files")


if __name__ == "__main__":
    # Leaving by an exception cancels the jobs.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        main()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"spread: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
