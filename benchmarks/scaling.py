"""How time and memory grow along each family of families.py, as a Markdown table. Needs GNU time."""

import argparse
import tempfile
from pathlib import Path

from families import FAMILIES
from runs import run


def measure(binary: str, script: str, limit: float) -> str:
    with tempfile.TemporaryDirectory() as folder:
        problem, usage = Path(folder, "problem.smt2"), Path(folder, "usage")
        problem.write_text(script)
        # A child of this process would start with our own memory as its peak.
        result = run(["time", "--format=%M", f"--output={usage}", binary, "--threads=1", str(problem)], limit)
        if result.answer not in ("sat", "unsat"):
            return result.answer
        return f"{result.seconds:.2g} s, {int(usage.read_text()) / 1024:,.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES))
    parser.add_argument("--binary", default="target/release/cadsolve")
    parser.add_argument("--timeout", type=float, default=30)
    arguments = parser.parse_args()
    print("| family | grows in | | | | |\n|---|---|---|---|---|---|")
    for name in arguments.families:
        family = FAMILIES[name]
        cells = [
            f"**{size:,}** {measure(arguments.binary, family.member(size), arguments.timeout)}" for size in family.sizes
        ]
        print("| " + " | ".join([name, family.grows_in, *cells]) + " |", flush=True)


if __name__ == "__main__":
    main()
