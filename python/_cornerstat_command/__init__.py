"""Starts the program beside this file. It is apart from the package, which would load NumPy."""

import os
import signal
import sys


def main() -> None:
    # Python ignores these, and the program would inherit that: `cornerstat ... | head` would fail.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    program = os.path.join(os.path.dirname(__file__), "cornerstat")
    os.execv(program, [program, *sys.argv[1:]])
