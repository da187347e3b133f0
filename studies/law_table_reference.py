"""Prints the tables of core/tests/law/reference.hpp, without cornerstat. Needs mpmath.

law_table_reference.py limit                     eigenvalues, quantiles and tails
law_table_reference.py cumulants                 those at finite n, in rational arithmetic
law_table_reference.py quantiles [REPLICATES]    those at finite n, to their simulation error
"""

import itertools
import math
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath as mp
import numpy as np
from example_reference import null_statistics
from limit_law_reference import Transform, bisect, log_tail, mode

TAILS_AT = {
    1: (0.3157, 0.912, 3.148, 15.07, 0.03333),
    2: (0.2118, 0.5035, 1.597, 7.43, 0.02778),
    3: (0.1189, 0.2424, 0.7058, 3.177, 0.01759),
    5: (0.03191, 0.05102, 0.1227, 0.5049, 0.01137),
    10: (0.0009934, 0.001128, 0.001634, 0.004332, 0.0008483),
}
SHAPES = [(n, dim) for dim in TAILS_AT for n in (30, 100)]

# On one axis: () is 1/3, (i,) is 1/4 + x_i(1 - x_i)/2, and (i, j) is (1 - |x_i - x_j|)/2.
Factor = tuple[int, ...]
Sum = list[tuple[Fraction, Factor | None]]


def leading_eigenvalues(dim: int) -> list[tuple[Any, int]]:
    """Centring takes one copy from each product with a mean, and puts a root between two such."""
    transform = Transform(dim, 100 / mode(0)[0] ** dim)
    found = [(mu, count - bool(mass)) for mu, mass, count in transform.listed]
    poles = sorted(1 / (2 * mu) for mu, mass, _ in transform.listed if mass)
    for low, high in itertools.pairwise(poles[:7]):
        found.append((1 / (2 * bisect(lambda s: transform.centring(s) > 0, low, high, 50)), 1))
    return sorted((pair for pair in found if pair[1]), reverse=True)[:6]


def limit_cdf(dim: int, mean: float, deviation: float) -> Callable[[float], float]:
    """Gil-Pelaez's inversion by the midpoint rule, whose period is far past the upper tail."""
    step, reach = 2 * np.pi / (mean + 60 * deviation), 500 / (dim * deviation)
    transform = Transform(dim, reach)
    t = np.arange(step / 2, reach, step)
    z = 2j * t
    logs: Any = sum(c * np.log(1 - z * float(mu)) for mu, _, c in transform.listed)
    logs -= sum(z**k * float(power) / k for k, power in enumerate(transform.plain) if k)
    centring: Any = sum(float(c * m) / (1 - z * float(mu)) for mu, m, c in transform.listed)
    centring += sum(z**k * float(power) for k, power in enumerate(transform.weighted))
    terms = np.exp(-(logs + np.log(centring)) / 2) * step / (np.pi * t)
    return lambda x: float(0.5 - (terms * np.exp(-1j * t * x)).imag.sum())


def print_limit(dim: int) -> None:
    mean = 2.0**-dim - 3.0**-dim
    deviation = math.sqrt(2 * (8.0**-dim - 2 * (9 / 80) ** dim + 9.0**-dim))
    cdf = limit_cdf(dim, mean, deviation)

    def quantile(p: float) -> Any:
        return bisect(lambda x: cdf(x) > p, 0, mean + 10 * deviation, 50)

    def smaller_tail(x: float) -> Any:
        if abs(x - mean) < deviation:
            return min(cdf(x), 1 - cdf(x))
        return mp.exp(log_tail(dim, mp.mpf(x), mp.mpf(deviation), x > mean))

    print(dim, [(mp.nstr(value, 10), count) for value, count in leading_eigenvalues(dim)])
    print(*(f"{quantile(p):.8g}" for p in (0.01, 0.05, 0.5, 0.9, 0.95, 0.99)))
    print(*(f"{x}: {float(smaller_tail(x)):.7g}" for x in TAILS_AT[dim]), flush=True)


def monomials(factor: Factor, rank: Sequence[int]) -> list[tuple[Fraction, list[int]]]:
    """Each is a coefficient and the ranks of the points whose coordinates it multiplies."""
    half = Fraction(1, 2)
    match sorted(rank[i] for i in factor):
        case [only]:
            return [(half / 2, []), (half, [only]), (-half, [only, only])]
        case [low, high]:
            return [(half, []), (half, [low]), (-half, [high])]
    return [(Fraction(1, 3), [])]


@cache
def axis_integral(factors: tuple[Factor, ...]) -> Fraction:
    """Over three points, in each of their orders."""
    total = Fraction(0)
    for rank in itertools.permutations(range(3)):
        for terms in itertools.product(*(monomials(factor, rank) for factor in factors)):
            powers = Counter(point for _, points in terms for point in points)
            divisor = math.prod(itertools.accumulate(powers[point] + 1 for point in range(3)))
            total += math.prod((c for c, _ in terms), start=Fraction(1, divisor))
    return total


def print_cumulants(n: int, dim: int) -> None:
    """The statistic is the sum of a degenerate kernel h over all pairs, divided by n."""
    one = Fraction(1)

    def h(i: int, j: int) -> Sum:
        return [(one, (i, j)), (-one, (i,)), (-one, (j,)), (one, ())]

    def diagonal(i: int) -> Sum:
        return [*h(i, i), (one / 3**dim - one / 2**dim, None)]

    def expect(*sums: Sum) -> Fraction:
        total = Fraction(0)
        for terms in itertools.product(*sums):
            integral = axis_integral(tuple(f for _, f in terms if f is not None))
            total += math.prod((c for c, _ in terms), start=integral**dim)
        return total

    d0, d1, pair = diagonal(0), diagonal(1), h(0, 1)
    variance = (expect(d0, d0) + 2 * (n - 1) * expect(pair, pair)) / n
    two = 4 * expect(pair, pair, pair) + 12 * expect(d0, pair, pair) + 6 * expect(d0, pair, d1)
    three = 8 * expect(pair, h(1, 2), h(2, 0))
    third = (expect(d0, d0, d0) + (n - 1) * two + (n - 1) * (n - 2) * three) / n**2
    print(n, dim, f"{float(variance):.12g} {float(third):.10g}")


def print_quantiles(n: int, dim: int, replicates: int) -> None:
    found = np.quantile(null_statistics(n, dim, False, replicates), [0.05, 0.5, 0.95, 0.99, 0.999])
    print(n, dim, *(f"{value:.6g}" for value in found), flush=True)


def main(table: str, replicates: str = "10000000") -> None:
    if table == "limit":
        for dim in TAILS_AT:
            print_limit(dim)
    elif table == "cumulants":
        for n, dim in SHAPES:
            print_cumulants(n, dim)
    elif table == "quantiles":
        for n, dim in SHAPES:
            print_quantiles(n, dim, int(replicates))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
