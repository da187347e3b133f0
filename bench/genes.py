"""The section on marks. As a program, it prints the time and memory of a large matrix's test."""

import ctypes
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from timing import duration, heading, row, spatstat, theirs

import cornerstat


def tissue(cells: int, genes: int, share: float = 0.05) -> tuple[Any, Any]:
    """Random points and counts, stored by rows in single precision as AnnData's usually are."""
    random = np.random.default_rng(1)
    blocks = []
    for first in range(0, cells, 1000):
        counts = sparse.csr_matrix(random.random((min(1000, cells - first), genes), "f") < share)
        counts.data = random.geometric(0.6, counts.nnz).astype("f")
        blocks.append(counts)
    return random.random((cells, 2)), sparse.vstack(blocks, "csr")


def processor_time(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def marks() -> None:
    from flashs import FlashS  # It takes seconds to import.

    FlashS().fit_test(*tissue(3000, 20))  # And more to compile.
    heading("`marks` from Python", "case", "time", "against", "its time", "ratio")
    for cells, genes in ((200_000, 300), (3000, 20_000)):
        points, counts = tissue(cells, genes)
        ours = min(processor_time(partial(cornerstat.marks, points, counts)) for _ in range(3))
        peer = processor_time(partial(FlashS().fit_test, points, counts))
        case = f"{cells:,} cells, {genes:,} genes, processor time"
        row(case, duration(ours), "FlashS", duration(peer), f"{peer / ours:.0f}×")
    x, y = np.random.default_rng(1).random((2, 3250, 2))
    ours, peer = theirs(partial(cornerstat.two_sample, x, y)), spatstat("energy")
    row(
        "two samples of 3,250",
        duration(ours),
        "`eqdist.etest`",
        duration(peer),
        f"{peer / ours:,.0f}×",
    )

    heading(
        "A million cells, 500 genes, two cores",
        "non-zero",
        "allowing for",
        "time",
        "the matrix",
        "peak beside it",
    )
    for job in (("0.05", ""), ("0.05", "totals"), ("0.05", "totals, 2 covariates"), ("0.1", "")):
        subprocess.run([sys.executable, __file__, *job], check=True)


def resident(key: str) -> float:
    return 1024 * float(Path("/proc/self/status").read_text().split(key)[1].split()[0])


if __name__ == "__main__":
    places, matrix = tissue(10**6, 500, float(sys.argv[1]))
    allowed: dict[str, Any] = {"counts": "totals" in sys.argv[2]}
    allowed["adjust"] = places**2 if "covariates" in sys.argv[2] else None
    size = matrix.data.nbytes + matrix.indices.nbytes + matrix.indptr.nbytes
    # Memory that making the matrix freed goes back to the system, and the peak starts afresh.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = resident("VmRSS:")
    seconds = theirs(partial(cornerstat.marks, places, matrix, **allowed), repeats=1)
    megabytes = (f"{value / 1e6:.0f} MB" for value in (size, resident("VmHWM:") - before))
    row(f"{float(sys.argv[1]):.0%}", sys.argv[2], duration(seconds), *megabytes)
