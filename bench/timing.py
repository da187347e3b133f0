"""Best-of-several wall times, for our cases and for other programs alike."""

import json
import subprocess
import timeit
from collections.abc import Callable
from pathlib import Path

BIN = Path(__file__).resolve().parent.parent / "build" / "bin"
COMMAND = str(BIN / "cornerstat")
REPEATS = 5


def ours(case: str, *arguments: int, repeats: int = REPEATS) -> float:
    """Seconds for one call of a case in cases.cpp."""
    call = [
        str(BIN / "cornerstat_bench"),
        case,
        *map(str, arguments),
        "--benchmark_format=json",
        "--benchmark_min_time=0.05",
        f"--benchmark_repetitions={repeats}",
    ]
    output = subprocess.run(call, check=True, capture_output=True, text=True).stdout
    runs = json.loads(output)["benchmarks"]
    return min(float(run["real_time"]) for run in runs if run["run_type"] == "iteration") / 1e9


def theirs(call: Callable[[], object], calls: int = 1, repeats: int = REPEATS) -> float:
    """Seconds for one call of a Python function."""
    return min(timeit.repeat(call, number=calls, repeat=repeats)) / calls


def duration(seconds: float) -> str:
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
