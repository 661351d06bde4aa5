"""Times the package against z3py: a loop over small problems, and the import. The runs of the two alternate."""

import argparse
import importlib
import random
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

MODULES = ["cadsolve", "z3"]


def small_problem(module: Any, seed: int) -> str:
    """Builds three constraints of degree two in up to three variables, checks them, and reads the model."""
    choose = random.Random(seed)
    x, y, z = module.Reals("x y z")
    a, b, c, d, e = (choose.randint(1, 9) for _ in range(5))
    solver = module.Solver()
    solver.add(x * x + a * y * y <= b, x * y >= choose.randint(-3, 3))
    solver.add(choose.choice([c * x + d * y == e * z, module.Or(x > c, y * z < -d), z * z == c * x + e]))
    answer = solver.check()
    if answer == module.sat:
        assert solver.model()[x] is not None
    return str(answer)


def cpu_seconds() -> float:
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def compare(title: str, rounds: int, work: Callable[[str], object]) -> None:
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in MODULES}
    for _ in range(rounds):
        results = []
        for name in MODULES:
            wall, cpu = time.perf_counter(), cpu_seconds()
            results.append(work(name))
            times[name].append((time.perf_counter() - wall, cpu_seconds() - cpu))
        assert results[0] == results[1], "the answers differ"
    for index, clock in enumerate(["wall", "CPU"]):
        ours, theirs = (statistics.median(pair[index] for pair in times[name]) for name in MODULES)
        print(f"{title}, {clock}: cadsolve {ours:.3f} s, z3py {theirs:.3f} s, ratio {theirs / ours:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    modules = {name: importlib.import_module(name) for name in MODULES}
    seeds = range(arguments.problems)
    compare("loop", arguments.rounds, lambda name: [small_problem(modules[name], seed) for seed in seeds])
    compare(
        "import", 4 * arguments.rounds, lambda name: subprocess.check_call([sys.executable, "-c", f"import {name}"])
    )


if __name__ == "__main__":
    main()
