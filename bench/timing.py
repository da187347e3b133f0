"""Best-of-several wall times, for our cases and for other programs alike."""

import json
import subprocess
import time
import timeit
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

BIN = Path(__file__).resolve().parent.parent / "build" / "bin"
COMMAND = str(BIN / "cornerstat")
EXAMPLES = BIN.parent.parent / "examples"
REPEATS = 5


def runs_of(case: str, arguments: Sequence[int], repeats: int) -> list[Any]:
    call = [
        str(BIN / "cornerstat_bench"),
        case,
        *map(str, arguments),
        "--benchmark_format=json",
        "--benchmark_min_time=0.02",
        f"--benchmark_repetitions={repeats}",
    ]
    output = subprocess.run(call, check=True, capture_output=True, text=True).stdout
    return [run for run in json.loads(output)["benchmarks"] if run["run_type"] == "iteration"]


def ours(case: str, *arguments: int, repeats: int = REPEATS) -> float:
    """Seconds for one call of a case in cases.cpp."""
    return min(float(run["real_time"]) for run in runs_of(case, arguments, repeats)) / 1e9


def alternating(*timers: Callable[[], float], rounds: int = 3) -> list[float]:
    """Each timer's best. Taking turns spreads the machine's slow spells over all of them."""
    return [
        min(times) for times in zip(*([t() for t in timers] for _ in range(rounds)), strict=True)
    ]


def whole_process(*call: object) -> tuple[float, float]:
    """Seconds and peak bytes."""
    start = time.perf_counter()
    # Peak memory is inherited across exec, so a small process must be the parent.
    timed = ["/usr/bin/time", "--format=%M", *map(str, call)]
    done = subprocess.run(timed, check=True, capture_output=True, text=True)
    return time.perf_counter() - start, 1024 * float(done.stderr.split()[-1])


def theirs(call: Callable[[], object], calls: int = 1, repeats: int = REPEATS) -> float:
    """Seconds for one call of a Python function."""
    return min(timeit.repeat(call, number=calls, repeat=repeats)) / calls


def spatstat(case: str, *more: object) -> float:
    """Seconds for a case in spatstat.R."""
    call = ["Rscript", str(Path(__file__).with_name("spatstat.R")), case, *map(str, more)]
    return float(subprocess.run(call, check=True, capture_output=True).stdout)


def duration(seconds: float) -> str:
    if seconds >= 999.5:
        return f"{seconds:,.0f} s"
    for unit, scale in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
