"""Prints the powers in core/tests/inference/compare_test.cpp, without cornerstat.

The processes follow the rules in docs/simulate.md and the tests those in docs/compare.md, in the
unit square. There are twice as many patterns and null patterns as the test has.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

PATTERNS = 4000
REPLICATES = 19_999
RADII = np.linspace(0, 0.25, 101)
random = np.random.default_rng(1)


def matern(n: int) -> Floats:
    def one() -> Floats:
        while True:
            parents = random.uniform(-0.08, 1.08, (random.poisson(10 * 1.16**2), 2))
            centres = parents.repeat(random.poisson(10, len(parents)), axis=0)
            angle = random.uniform(0, 2 * np.pi, len(centres))
            radius = 0.08 * np.sqrt(random.random(len(centres)))
            children = centres + np.c_[radius * np.cos(angle), radius * np.sin(angle)]
            inside = children[((children >= 0) & (children <= 1)).all(axis=1)]
            if len(inside) >= n:
                return np.asarray(random.permutation(inside)[:n])

    return np.array([one() for _ in range(PATTERNS)])


def neighbours(points: Floats, places: Floats, radius: float) -> NDArray[np.int64]:
    """Both are by axis first and by pattern last."""
    squares = (points[0] - places[0]) ** 2 + (points[1] - places[1]) ** 2
    return np.asarray((squares < radius**2).sum(axis=0))


def hard_core(n: int) -> Floats:
    points = random.random((2, n, PATTERNS))
    for i in range(1, n):
        while (refused := neighbours(points[:, :i], points[:, i], 0.045) > 0).any():
            points[:, i, refused] = random.random((2, int(refused.sum())))
    return points.T


def strauss(n: int) -> Floats:
    points = random.random((2, n, PATTERNS))
    for i in list(range(n)) * 30:
        old, new = points[:, i].copy(), random.random((2, PATTERNS))
        points[:, i] = np.inf
        gained = neighbours(points, new, 0.08) - neighbours(points, old, 0.08)
        points[:, i] = np.where(random.random(PATTERNS) < 0.1**gained, new, old)
    return points.T


def from_corner(points: Floats) -> float:
    x, y = points.T
    pairs = (1 - np.maximum.outer(x, x)) * (1 - np.maximum.outer(y, y))
    return float(pairs.sum() / len(x) - ((1 - x * x) * (1 - y * y)).sum() / 2 + len(x) / 9)


def statistics(points: Floats) -> list[float]:
    n = len(points)
    corners = [from_corner(abs(points - corner)) for corner in ((0, 0), (1, 1), (0, 1), (1, 0))]
    dx, dy = (abs(np.subtract.outer(axis, axis)) for axis in points.T)
    distance = np.sqrt(dx * dx + dy * dy)
    np.fill_diagonal(distance, np.inf)
    close = distance <= RADII[-1]
    weights = 1 / ((1 - dx[close]) * (1 - dy[close]))
    k = np.bincount(np.searchsorted(RADII, distance[close]), weights, len(RADII)).cumsum()
    side = min(5, int(np.sqrt(n / 5)))
    counts = np.bincount((points * side).astype(int) @ [side, 1])
    return [
        sum(corners) / 4,
        sum(corners[:2]) / 2,
        distance.min(axis=1).mean(),
        abs(np.sqrt(k / (np.pi * n * (n - 1))) - RADII).max(),
        (counts**2).sum(),
    ]


def p_values(rows: Floats, nulls: Floats, itself: int) -> Floats:
    """`itself` is 1 if the rows are not among the nulls. Clark–Evans has two tails."""
    found = np.empty_like(rows)
    for test, ordered in enumerate(np.sort(nulls, axis=0).T):
        count = len(ordered) - np.searchsorted(ordered, rows[:, test])
        if test == 2:
            count = np.minimum(count, np.searchsorted(ordered, rows[:, test], "right"))
        found[:, test] = (2 if test == 2 else 1) * (count + itself) / (len(ordered) + 1)
    return found


PROCESSES: dict[str, Callable[[int], Floats]] = {
    "Beta(1/2, 1/2)": lambda n: random.beta(0.5, 0.5, (PATTERNS, n, 2)),
    "Matern": matern,
    "hard core": hard_core,
    "Strauss": strauss,
    "x ~ Beta(1.3, 1)": lambda n: random.beta([1.3, 1], 1, (PATTERNS, n, 2)),
}


def main() -> None:
    print("cvm, even corners, Clark–Evans, L, quadrats, combined")
    for n in (50, 100):
        nulls = np.array([statistics(random.random((n, 2))) for _ in range(REPLICATES)])
        least_of_nulls = np.sort(p_values(nulls, nulls, 0)[:, [0, 2, 3]].min(axis=1))
        for name, draw in PROCESSES.items():
            single = p_values(np.array([statistics(p) for p in draw(n)]), nulls, 1)
            reached = np.searchsorted(least_of_nulls, single[:, [0, 2, 3]].min(axis=1), "right")
            powers = (np.c_[single, (reached + 1) / (REPLICATES + 1)] <= 0.05).mean(axis=0)
            print(f"{name}, n = {n}:", ", ".join(f"{power:.3f}" for power in powers), flush=True)


if __name__ == "__main__":
    main()
