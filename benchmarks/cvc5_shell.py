"""A command line for cvc5, whose PyPI package has none. Runs the file given, or each line of input as a script."""

import sys
from pathlib import Path

import cvc5


def run(script: str) -> None:
    solver = cvc5.Solver(cvc5.TermManager())
    # As in its own program; incremental mode, the default of its API, turns some preprocessing off.
    solver.setOption("incremental", "false")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "input")
    while not (command := parser.nextCommand()).isNull():
        print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        run(Path(sys.argv[1]).read_text())
    else:
        for line in sys.stdin:
            run(line)
