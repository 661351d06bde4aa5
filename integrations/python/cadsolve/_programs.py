"""The programs `cadsolve` and `cadsolve-check`, which the extension module contains."""

import os
import signal
import sys

from . import _native


def solver() -> None:
    # Python's own handler would only note a Ctrl-C for later.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Threads that lost a race may still be running, and nothing is left to clean up.
    os._exit(_native.run_solver(sys.argv))


def checker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os._exit(_native.run_checker(sys.argv))
