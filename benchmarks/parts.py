"""The speed-up to expect from `cadsolve split`, with one part for each worker, from the measured times of the parts.

A run takes the time of the split on one thread, and then that of its fastest sat part or else of its slowest part.
"""

import argparse
import math
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from runs import Run, run


def time_in_parts(solver: list[str], parts: list[str], whole: Run) -> float:
    """Infinite if the parts take longer than the whole. Each is cut off once it cannot change the result."""
    slowest, fastest = 0.0, math.inf
    for part in parts:
        result = run([*solver, part], min(whole.seconds, fastest))
        if whole.answer == "sat":
            fastest = result.seconds if result.answer == "sat" else fastest
        elif result.answer == "sat":
            sys.exit(f"{part} is sat, but the whole is not")
        elif result.answer != "unsat":
            return math.inf
        slowest = max(slowest, result.seconds)
    return fastest if whole.answer == "sat" else slowest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--binary", default="target/release/cadsolve")
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 128])
    parser.add_argument("--timeout", type=float, default=600, help="for the whole problem, and for its split")
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    solver = [arguments.binary, "--threads=1"]

    def row(file: Path) -> tuple[str, list[float]]:
        whole, cells, gains = run([*solver, str(file)], arguments.timeout), [], []
        for workers in arguments.workers if whole.answer in ("sat", "unsat") else []:
            with tempfile.TemporaryDirectory() as folder:
                split = run([*solver, "split", f"--parts={workers}", f"--out={folder}", str(file)], arguments.timeout)
                seconds = time_in_parts(solver, split.output.splitlines(), whole) if split.output else math.inf
            # Where the parts were cut off, the gain is an upper bound.
            over, under = ("over ", "under ") if seconds == math.inf else ("", "")
            seconds = min(seconds, whole.seconds)
            gains.append(whole.seconds / (split.seconds + seconds))
            cells += [f"{split.seconds:.2f} + {over}{seconds:.2f} s", f"{under}{gains[-1]:.1f}"]
        return "| " + " | ".join([file.stem, whole.answer, f"{whole.seconds:.1f} s", *cells]) + " |", gains

    heads = [head for workers in arguments.workers for head in (f"{workers} workers: split + part", "speed-up")]
    print("| problem | answer | whole | " + " | ".join(heads) + " |\n|---|---" + "|--:" * (len(heads) + 1) + "|")
    all_gains = []
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for line, gains in pool.map(row, arguments.files):
            print(line, flush=True)
            all_gains += [gains] if gains else []
    means = [f" | {statistics.geometric_mean(column):.1f}" for column in zip(*all_gains, strict=True)]
    print("| geometric mean | | | " + " | ".join(means) + " |")


if __name__ == "__main__":
    main()
