"""Prints the accuracy map of docs/null-law.md: the corrected law's tails against simulation.

Takes about ten minutes on two cores. Exits with 1 if a validated case misses its tolerance by more
than twice the simulation's standard error.
"""

import json
import math
import subprocess
import sys
from pathlib import Path
from typing import Any

COMMAND = Path(__file__).resolve().parent.parent / "build/bin/cornerstat"

# Lower-tail probability, and the relative error allowed in the nearer tail.
LEVELS = {0.95: 0.02, 0.99: 0.02, 0.999: 0.06, 0.05: 0.03, 0.01: math.inf}

# Window, d, n, millions of replicates: the edge of the validated range, then either side of it.
CASES = [
    *(("unit", dim, 20, 16) for dim in (1, 2, 3, 4, 5)),
    *(("unit", dim, 30, 16) for dim in (1, 2, 6, 8, 10)),
    ("unit", 15, 80, 4),
    ("unit", 20, 160, 2),
    *(("bounds", dim, 300, 4) for dim in (1, 2)),
    *(("bounds", dim, 200, 2) for dim in (3, 5, 10, 20)),
    *(("unit", dim, 100, 4) for dim in (2, 10)),
    *(("unit", dim, 5, 4) for dim in (2, 10)),
    *(("bounds", dim, 30, 4) for dim in (1, 5)),
    ("unit", 20, 30, 2),
    *(("unit", dim, 100, 0.5) for dim in (32, 48, 64)),
]


def null(*arguments: object) -> Any:
    call = [str(COMMAND), "null", *map(str, arguments), "--format", "json", "--quiet"]
    return json.loads(subprocess.run(call, check=True, capture_output=True).stdout)


def main() -> int:
    tails = [f"upper {1 - p:.3g}" if p > 0.5 else f"lower {p}" for p in LEVELS]
    print(f"| window | d | n | validated | {' | '.join(tails)} |\n|{'---|' * (4 + len(tails))}")
    missed = False
    for seed, (window, dim, n, millions) in enumerate(CASES):
        model = ["--dim", dim, "--points", n, "--window", window]
        law = null(*model, "--method", "asymptotic", "--quantiles", ",".join(map(str, LEVELS)))
        validated = not any("not been shown" in warning for warning in law["warnings"])
        at = ",".join(repr(quantile["value"]) for quantile in law["quantiles"])
        count = int(millions * 1e6)
        options = ["--method", "monte-carlo", "--replicates", count, "--seed", seed]
        cells = []
        for p, found in zip(LEVELS, null(*model, *options, "--at", at)["tails"], strict=True):
            tail = found["p_upper" if p > 0.5 else "p_lower"]
            ratio = min(p, 1 - p) / tail
            noise = ratio * math.sqrt((1 - tail) / (tail * count))
            missed |= validated and abs(ratio - 1) > LEVELS[p] + 2 * noise
            error = f"{100 * (ratio - 1):+.1f} ± {100 * noise:.1f}"
            cells.append(error if ratio < 10 else "over +900")
        kind = "known" if window == "unit" else "bounds"
        label = f"{kind} | {dim} | {n} | {'yes' if validated else 'no'}"
        print(f"| {label} | {' | '.join(cells)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
