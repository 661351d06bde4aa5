#!/usr/bin/env python3
"""The speed-up to expect from spread.py with one part for each worker, measured on one machine.

It runs the runner's rounds with the parts one after another. A round counts as the time of its splits, on one thread,
and that of its fastest sat part or else of its slowest part. It stops once that is more than the whole problem takes.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import rounds
from schedulers import Outputs


class OutOfTime(Exception):
    pass


def timed(cadsolve: list[str], file: Path, limit: float) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run([*cadsolve, f"--timeout={limit}", file], stdout=subprocess.PIPE, text=True).stdout
    return time.perf_counter() - start, output


class Cluster:
    """Keeps the clock of as many workers as there are jobs."""

    def __init__(self, cadsolve: list[str], deadline: float, expects_sat: bool) -> None:
        self.cadsolve, self.deadline, self.expects_sat = cadsolve, deadline, expects_sat
        self.seconds = 0.0
        self.idle_since = time.perf_counter()

    def schedule(self, jobs: list[Path], limit: float) -> Outputs:
        self.seconds += time.perf_counter() - self.idle_since
        left = self.deadline - self.seconds
        is_last, limit = left <= limit or not limit, min(limit or left, left)
        if left <= 0:
            raise OutOfTime
        ended: list[tuple[float, Path, str]] = []
        for job in jobs:
            seconds, output = timed(self.cadsolve, job, limit)
            ended.append((seconds, job, output))
            if rounds.answer_of(output) == "sat":
                limit = min(limit, seconds)
            elif rounds.answer_of(output) != "unsat" and is_last and not self.expects_sat:
                raise OutOfTime
        start = self.seconds
        # A job that a sat one cut short ends just after it, and so is never reached.
        for seconds, job, output in sorted(ended):
            self.seconds = start + seconds
            yield job, output
        self.idle_since = time.perf_counter()


def in_parts(cluster: Cluster, file: Path, workers: int, first_slice: float) -> str:
    with tempfile.TemporaryDirectory() as work:
        try:
            limits = rounds.slices(first_slice, 0)
            return rounds.solve(cluster.cadsolve, file, workers, Path(work), limits, cluster.schedule).answer
        except OutOfTime:
            return "unknown"


def measure(file: Path, arguments: argparse.Namespace) -> tuple[str, list[float]]:
    """A row of the table, and the speed-ups; 0 stands for any below 1."""
    cadsolve = [arguments.cadsolve, "--threads=1"]
    whole, output = timed(cadsolve, file, arguments.timeout)
    answer = rounds.answer_of(output)
    over = "" if answer in ("sat", "unsat") else "over "
    cells, gains = [f"{over}{whole:.1f} s"], []
    for workers in arguments.workers:
        cluster = Cluster(cadsolve, whole, answer != "unsat")
        said = in_parts(cluster, file, workers, arguments.slice)
        if {said, answer} == {"sat", "unsat"}:
            sys.exit(f"{file}: {said} in {workers} parts, against {answer}")
        answer = answer if said == "unknown" else said
        gains.append(0 if said == "unknown" else whole / cluster.seconds)
        cells += (
            [f"{cluster.seconds:.1f} s", f"{over}{gains[-1]:.1f}"] if gains[-1] else [f"over {whole:.1f} s", "none"]
        )
    return f"| {' | '.join([file.stem, answer, *cells])} |", gains


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--cadsolve", default="cadsolve", help="the binary")
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 128])
    parser.add_argument("--slice", type=float, default=rounds.FIRST_SLICE, help="as for spread.py")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for the whole problem [300]")
    parser.add_argument("--jobs", type=int, default=2, help="problems at a time [2]")
    arguments = parser.parse_args()
    heads = [head for workers in arguments.workers for head in (f"{workers} workers", "speed-up")]
    print(f"| problem | answer | whole | {' | '.join(heads)} |\n|---|---{'|--:' * (len(heads) + 1)}|")
    all_gains = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for row, gains in pool.map(lambda file: measure(file, arguments), arguments.files):
            print(row, flush=True)
            all_gains.append(gains)
    for workers, column in zip(arguments.workers, zip(*all_gains, strict=True), strict=True):
        if won := [gain for gain in column if gain > 1]:
            mean = statistics.geometric_mean(won)
            print(f"{workers} workers: {len(won)} of {len(column)} gain, {mean:.1f} times in the geometric mean")
        else:
            print(f"{workers} workers: none gains")


if __name__ == "__main__":
    main()
