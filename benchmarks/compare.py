"""Runs cadsolve and its peers side by side on folders of SMT-LIB files, and cross-checks their answers.

Each result is appended to OUT/results.csv at once, so an interrupted run resumes. It prints a table by family, which
is the name of a file's folder, and draws OUT/cactus.svg. Exits 1 if two answers contradict each other.
"""

import argparse
import csv
import math
import re
import shlex
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from cactus import cactus_plot
from runs import run

ANSWERS = {"sat", "unsat"}
STATUS = re.compile(rb"\(set-info\s+:status\s+(\w+)\s*\)")
PEERS = Path(sys.executable).parent

# By file and solver: the answer and the seconds.
Results = dict[tuple[str, str], tuple[str, float]]


def solve(command: list[str], file: str, limit: float) -> tuple[str, float]:
    with tempfile.NamedTemporaryFile(suffix=".smt2") as copy:
        copy.write(STATUS.sub(b"", Path(file).read_bytes()))
        copy.flush()
        result = run([*command, copy.name], limit)
    return result.answer, result.seconds


def collect(files: list[str], commands: dict[str, list[str]], log: Path, limit: float, jobs: int) -> Results:
    with log.open("a+", newline="") as stream, ThreadPoolExecutor(jobs) as pool:
        stream.seek(0)
        results = {(row[0], row[1]): (row[2], float(row[3])) for row in csv.reader(stream) if len(row) == 4}
        missing = [(file, solver) for file in files for solver in commands if (file, solver) not in results]
        running = {pool.submit(solve, commands[solver], file, limit): (file, solver) for file, solver in missing}
        try:
            for done, future in enumerate(as_completed(running), 1):
                answer, seconds = results[running[future]] = future.result()
                csv.writer(stream).writerow([*running[future], answer, f"{seconds:.4f}"])
                stream.flush()
                if sys.stderr.isatty():
                    print(f"{done} of {len(missing)} runs", end="\r", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
    return results


def contradictions(files: list[str], solvers: list[str], results: Results) -> list[str]:
    found = []
    for file in files:
        status = STATUS.search(Path(file).read_bytes())
        said = {solver: results[file, solver][0] for solver in solvers} | {
            ":status": status[1].decode() if status else ""
        }
        if set(said.values()) >= ANSWERS:
            found.append(f"contradiction on {file}: {said}")
    return found


def print_table(files: list[str], times: dict[str, dict[str, float]]) -> None:
    (first, own), *others = times.items()
    columns = {solver: set(solved) for solver, solved in times.items()}
    if len(others) > 1:
        columns["any peer"] = {file for _, solved in others for file in solved}
    print("| family | files | " + " | ".join(columns) + " |\n|---" + "|--:" * (len(columns) + 1) + "|")
    for family in [*sorted({Path(file).parent.name for file in files}), None]:
        members = {file for file in files if family in (None, Path(file).parent.name)}
        counts = [len(members), *(len(members & solved) for solved in columns.values())]
        print(f"| {family or 'all'} | " + " | ".join(map(str, counts)) + " |")
    for solver, theirs in others:
        if logs := [math.log(max(theirs[file], 1e-3) / max(own[file], 1e-3)) for file in own.keys() & theirs.keys()]:
            print(f"{first} is {math.exp(sum(logs) / len(logs)):.2f} times as fast as {solver} where both answer")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--solvers", default="cadsolve,z3,cvc5,yices")
    parser.add_argument("--cadsolve", default="target/release/cadsolve --threads 1", help="its command")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--out", type=Path, default=Path("target/benchmark"))
    arguments = parser.parse_args()
    known = {
        "cadsolve": shlex.split(arguments.cadsolve),
        "z3": [str(PEERS / "z3")],
        "cvc5": [sys.executable, str(Path(__file__).parent / "cvc5_shell.py")],
        "yices": [str(PEERS / "yices-smt2")],
    }
    solvers = arguments.solvers.split(",")
    files = sorted(str(file.resolve()) for folder in arguments.folders for file in folder.rglob("*.smt2"))
    if not files or not set(solvers) <= set(known):
        parser.error(f"it needs .smt2 files, and solvers among {', '.join(known)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    commands = {solver: known[solver] for solver in solvers}
    results = collect(files, commands, arguments.out / "results.csv", arguments.timeout, arguments.jobs)
    times = {s: {file: results[file, s][1] for file in files if results[file, s][0] in ANSWERS} for s in solvers}
    print_table(files, times)
    plot = cactus_plot({solver: sorted(solved.values()) for solver, solved in times.items()}, arguments.timeout)
    (arguments.out / "cactus.svg").write_text(plot)
    found = contradictions(files, solvers, results)
    print("\n".join(found) or "no contradictions")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
