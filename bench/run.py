"""Prints the tables of docs/performance.md. Arguments name the sections to run; the default is all."""

import subprocess
import sys
from functools import partial

import numpy as np
import scipy
from scipy.stats import qmc
from timing import COMMAND, duration, heading, ours, row, theirs


def scipy_pair_sum(n: int, dim: int, calls: int, repeats: int) -> float:
    points = np.random.default_rng(1).random((n, dim))
    return theirs(partial(qmc.discrepancy, points, method="L2-star", workers=1), calls, repeats)


def direct() -> None:
    n = 20_000
    heading(
        "Direct kernel, n = 20,000",
        *("d", "one core", "pair-axes a second", "× plain loop", "× SciPy", "two threads"),
    )
    for dim in (2, 3, 5, 10):
        one = ours("direct", n, dim, 1)
        two = ours("direct", n, dim, 2)
        plain = ours("plain_loop", n, dim, 1, repeats=3)
        peer = scipy_pair_sum(n, dim, calls=1, repeats=2)
        rate = f"{n * (n - 1) / 2 * dim / one / 1e9:.1f} billion"
        row(
            dim, duration(one), rate, f"{plain / one:.1f}", f"{peer / one:.0f}", f"{one / two:.2f}×"
        )


def replicates() -> None:
    count = 99_999
    heading("Null replicates, n = 71, d = 2, one core", "replicate", "one SciPy call", "ratio")
    each = ours("monte_carlo", 71, 2, 1, count) / count
    peer = scipy_pair_sum(71, 2, calls=2000, repeats=5)
    row(duration(each), duration(peer), f"{peer / each:.0f}×")


SECTIONS = {section.__name__: section for section in (direct, replicates)}


def main() -> None:
    chosen = sys.argv[1:] or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        sys.exit(f"no section {', '.join(sorted(unknown))}; choose from {', '.join(SECTIONS)}")
    subprocess.run([COMMAND, "--version"], check=True)
    print(f"NumPy {np.__version__}, SciPy {scipy.__version__}")
    for name in chosen:
        SECTIONS[name]()


if __name__ == "__main__":
    main()
