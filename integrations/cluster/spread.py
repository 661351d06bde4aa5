#!/usr/bin/env python3
"""Spreads the parts of one problem, or a folder of problems, over machines with GNU parallel or Slurm.

For a file it prints sat and a model, unsat, or unknown. For a folder it prints a CSV row for each problem.
"""

import argparse
import csv
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import rounds
from schedulers import Outputs, by_parallel, by_slurm

# Without keep-alive messages, ssh waits for ever for a machine that has vanished.
SSH = "ssh -o BatchMode=yes -o ConnectTimeout=20 -o ServerAliveInterval=20"
PROBLEM_SUFFIXES = (".smt2", ".smt2.gz", ".smt2.zst")


def solve_each(files: list[Path], work: Path, limit: float, schedule: rounds.Scheduler) -> None:
    # Copies have names that no shell can misread.
    waiting = {Path(shutil.copyfile(file, work / f"job-{number}.smt2")): file for number, file in enumerate(files)}
    rows = csv.writer(sys.stdout, lineterminator="\n")
    with closing(schedule(list(waiting), limit)) as outputs:
        for job, output in outputs:
            rows.writerow([waiting.pop(job), rounds.answer_of(output)])
            sys.stdout.flush()
    rows.writerows([file, "lost"] for file in waiting.values())


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path, help="an SMT-LIB file to split, or a folder of them")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--hosts", help="SSH logins as GNU parallel takes them, such as 8/one,16/me@two; : is this one")
    where.add_argument("--slurm", action="store_true", help="submit a job array")
    parser.add_argument("--parts", type=int, default=16, help="how many parts a file is cut into [16]")
    first = "seconds until slow parts are cut again, doubling each time; 0 for never [%(default)g]"
    parser.add_argument("--slice", type=float, default=rounds.FIRST_SLICE, help=first)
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
    if min(arguments.tries, arguments.parts) < 1:
        parser.error("--tries and --parts must be at least 1")
    if not (arguments.slice >= 0 and arguments.timeout >= 0):
        parser.error("--slice and --timeout cannot be negative")
    cadsolve, options = shlex.split(arguments.cadsolve), shlex.split(arguments.options)

    def schedule(jobs: list[Path], limit: float) -> Outputs:
        solver = [*cadsolve, "--threads=1", f"--timeout={limit}"]
        if arguments.slurm:
            return by_slurm(jobs, solver, arguments.tries, options)
        logins = ["--sshlogin", arguments.hosts, "--ssh", arguments.ssh]
        return by_parallel(jobs, solver, arguments.tries, logins + options)

    with tempfile.TemporaryDirectory(prefix="cadsolve-", dir=arguments.work, ignore_cleanup_errors=True) as name:
        work = Path(name).resolve()
        if not arguments.input.is_dir():
            limits = rounds.slices(arguments.slice, arguments.timeout)
            outcome = rounds.solve(cadsolve, arguments.input, arguments.parts, work, limits, schedule)
            print(outcome.solution or outcome.answer)
            sys.stderr.writelines(f"{part}: {cause}\n" for part, cause in outcome.undecided.items())
        elif files := sorted(file for file in arguments.input.rglob("*") if file.name.endswith(PROBLEM_SUFFIXES)):
            solve_each(files, work, arguments.timeout, schedule)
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
