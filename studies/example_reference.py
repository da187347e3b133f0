"""Prints the reference values in cli/tests, from the paper's definitions and without cornerstat.

example_reference.py exact                 statistics, corners and regions, as rationals
example_reference.py tails [REPLICATES]    upper tails, by simulation
"""

import csv
import itertools
import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Range = tuple[Fraction, Fraction]
Axes = list[list[Fraction]]

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
WINDOWS = {
    "swedishpines": [(0, 96), (0, 100)],
    "redwood": [(0, 1), (-1, 0)],
    "cells": [(0, 1), (0, 1)],
    "bei": [(0, 1000), (0, 500)],
    "lansing": [(0, 1), (0, 1)],
    "osteo": [(0, 82), (0, 100), (-100, 0)],
}
WHOLE = (Fraction(0), Fraction(1))


def unit_axes(name: str, *, in_bounds: bool = False) -> Axes:
    with (EXAMPLES / f"{name}.csv").open() as file:
        _, *rows = csv.reader(file)
    axes = []
    for k, given in enumerate(WINDOWS[name]):
        axis = [Fraction(row[k]) for row in rows]
        low, high = (min(axis), max(axis)) if in_bounds else map(Fraction, given)
        axes.append([(x - low) / (high - low) for x in axis])
    return axes


def from_origin(axes: Axes, box: Sequence[Range]) -> Fraction:
    """n times the integral over the box of (share of the points below t - volume below t)²."""
    n = len(axes[0])
    clamped = [[min(max(x, a), b) for x in axis] for axis, (a, b) in zip(axes, box, strict=True)]
    gaps = [[b - x for x in axis] for axis, (_, b) in zip(clamped, box, strict=True)]
    scales = [math.lcm(*(gap.denominator for gap in axis)) for axis in gaps]
    whole = np.array(
        [[int(gap * scale) for gap in axis] for axis, scale in zip(gaps, scales, strict=True)],
        np.int64 if n * math.prod(scales) < 2**63 else object,
    )
    pairs = sum(int(np.minimum(whole, whole[:, [i]]).prod(axis=0).sum()) for i in range(n))
    cross = sum(
        math.prod((b * b - x * x) / 2 for x, (_, b) in zip(point, box, strict=True))
        for point in zip(*clamped, strict=True)
    )
    constant = math.prod((b**3 - a**3) / 3 for a, b in box)
    return Fraction(pairs, n * math.prod(scales)) - 2 * cross + n * constant


def corners(axes: Axes, box: Sequence[Range] | None = None) -> dict[str, Fraction]:
    found = {}
    for flips in itertools.product("01", repeat=len(axes)):
        sides = [
            ([1 - x for x in axis], (1 - b, 1 - a)) if flip == "1" else (axis, (a, b))
            for flip, axis, (a, b) in zip(flips, axes, box or [WHOLE] * len(axes), strict=True)
        ]
        found["".join(flips)] = from_origin([s[0] for s in sides], [s[1] for s in sides])
    return found


def mean(values: Sequence[Fraction]) -> float:
    return float(sum(values) / len(values))


def statistic(axes: Axes, box: Sequence[Range] | None = None) -> float:
    return mean(list(corners(axes, box).values()))


def print_exact() -> None:
    thirds = [(Fraction(k, 3), Fraction(k + 1, 3)) for k in range(3)]
    for name in WINDOWS:
        axes = unit_axes(name)
        each = corners(axes)
        even = mean([value for key, value in each.items() if key.count("1") % 2 == 0])
        print(name, statistic(axes), statistic(unit_axes(name, in_bounds=True)), f"{even:.10g}")
        print("  corners", *(f"{key}: {float(value):.10g}" for key, value in each.items()))
        if len(axes) == 2:
            cells = itertools.product(thirds, repeat=2)
            print("  3x3", *(f"{statistic(axes, cell):.10g}" for cell in cells))


def null_statistics(n: int, dim: int, in_bounds: bool, replicates: int) -> NDArray[np.float64]:
    """The mean over the corners factorises by axis. Single precision is ample for ranking."""
    batch = 1000
    random = np.random.default_rng(1)
    batches = []
    for _ in range(replicates // batch):
        u = random.random((dim, n, batch), np.float32)
        if in_bounds:
            u = (u - u.min(axis=1, keepdims=True)) / np.ptp(u, axis=1, keepdims=True)
        pairs = np.full(batch, float(n))
        for i in range(1, n):
            pairs += 2 * (1 - abs(u[:, :i] - u[:, i, None])).prod(axis=0).sum(axis=0)
        cross = (0.25 + u * (1 - u) / 2).prod(axis=0).sum(axis=0, dtype=float)
        batches.append(pairs / (n * 2**dim) - 2 * cross + n / 3**dim)
    return np.concatenate(batches)


def print_tails(replicates: int) -> None:
    for name in ("swedishpines", "redwood", "cells", "osteo"):
        tails = []
        for in_bounds in (False, True):
            axes = unit_axes(name, in_bounds=in_bounds)
            nulls = null_statistics(len(axes[0]), len(axes), in_bounds, replicates)
            tails.append((nulls >= statistic(axes)).mean())
        print(name, *(f"{tail:.4f}" for tail in tails), flush=True)


def main(table: str, replicates: str = "4000000") -> None:
    if table == "exact":
        print_exact()
    elif table == "tails":
        print_tails(int(replicates))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
