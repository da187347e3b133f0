"""Prints the far-tail values in core/tests/law/limit_law_test.cpp, in 160-digit arithmetic.

Nothing is condensed here: each large product of eigenvalues is listed, and the small ones enter
through exact power sums. Needs mpmath.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from math import factorial, prod
from typing import Any

import mpmath as mp

mp.mp.dps = 160
ORDER = 14

# Dimension and the tail's distance from the mean, in standard deviations.
CASES = [
    *((1, z) for z in (900, -1.1168)),
    *((2, z) for z in (640, -1.85, -1.886)),
    *((3, z) for z in (510, -2.69)),
    *((10, z) for z in (230, -13)),
    *((30, z) for z in (100, -30)),
    *((64, z) for z in (60, -36)),
]


@cache
def mode(j: int) -> tuple[Any, Any]:
    """The eigenvalue and the squared mean of mode j on one axis."""
    if j % 2:
        return 1 / (j * mp.pi) ** 2, mp.mpf(0)
    start = j * mp.pi / 2
    tau = mp.findroot(lambda t: t - start - mp.acot(t), start + 1 / (start + 1))
    return 1 / (2 * tau) ** 2, 2 / (tau**2 * (tau**2 + 2))


@cache
def power_sums() -> tuple[list[Any], list[Any]]:
    """Σ μ^k and Σ m μ^k on one axis, from the closed forms of ∏(1 + zμ) and Σ m/(1 + zμ)."""

    def parts(z: Any) -> tuple[Any, Any]:
        return mp.hyp0f1(0.5, z / 16), mp.hyp0f1(1.5, z / 16)  # cosh x and sinh(x)/x, x² = z/4

    def log_product(z: Any) -> Any:
        cosh, sinhc = parts(z)
        return mp.log(cosh * (cosh + z / 4 * sinhc))

    def centring(z: Any) -> Any:
        cosh, sinhc = parts(z)
        return sinhc / (cosh + z / 4 * sinhc)

    plain = [-((-1) ** k) * k * mp.re(c) for k, c in enumerate(mp.taylor(log_product, 0, ORDER))]
    return plain, [(-1) ** k * mp.re(c) for k, c in enumerate(mp.taylor(centring, 0, ORDER))]


def products(dim: int, least: Any, modes: tuple[int, ...] = ()) -> Iterator[tuple[Any, Any, int]]:
    """Eigenvalue, squared mean and multiplicity of each product of at least `least`."""
    full = Counter(modes) + Counter({0: dim - len(modes)})
    value = prod(mode(j)[0] ** count for j, count in full.items())
    mass = prod(mode(j)[1] ** count for j, count in full.items())
    yield value, mass, factorial(dim) // prod(map(factorial, full.values()))
    j = modes[-1] if modes else 1
    while len(modes) < dim and value * mode(j)[0] / mode(0)[0] >= least:
        yield from products(dim, least, (*modes, j))
        j += 1


class Transform:
    """log E exp(sQ) for |s| up to `reach`."""

    def __init__(self, dim: int, reach: Any) -> None:
        self.listed = list(products(dim, 1 / (16 * reach)))
        plain, weighted = power_sums()
        self.plain = [
            plain[k] ** dim - sum(c * mu**k for mu, _, c in self.listed) for k in range(ORDER + 1)
        ]
        self.weighted = [
            weighted[k] ** dim - sum(c * m * mu**k for mu, m, c in self.listed)
            for k in range(ORDER + 1)
        ]

    def centring(self, s: Any) -> Any:
        listed = sum(c * m / (1 - 2 * s * mu) for mu, m, c in self.listed if m)
        return listed + sum((2 * s) ** k * self.weighted[k] for k in range(ORDER + 1))

    def __call__(self, s: Any) -> Any:
        logs = sum(c * mp.log(1 - 2 * s * mu) for mu, _, c in self.listed)
        logs -= sum((2 * s) ** k * self.plain[k] / k for k in range(1, ORDER + 1))
        return -(logs + mp.log(self.centring(s))) / 2

    def slope(self, s: Any) -> Any:
        return mp.re(mp.diff(self, s))


def bisect(is_past: Callable[[Any], Any], low: Any, high: Any, steps: int) -> Any:
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return low


def log_tail(dim: int, t: Any, deviation: Any, upper: bool) -> Any:
    if upper:
        cgf = Transform(dim, 8 / mode(0)[0] ** dim)
        # The first singularity is the leading sine product's, or the centring's first root.
        pole, sine = (1 / (2 * mode(0)[0] ** (dim - 1) * mode(j)[0]) for j in (0, 1))
        low, high = mp.mpf(0), bisect(lambda s: cgf.centring(s) > 0, pole, sine, 100)
    else:
        low, high = -1 / deviation, mp.mpf(0)
        while (cgf := Transform(dim, -1.5 * low)).slope(low) > t:
            low *= 2
    saddle = bisect(lambda s: cgf.slope(s) > t, low, high, 22 if upper else 10)
    width = 1 / mp.sqrt(mp.diff(cgf, saddle, 2).real)
    peak = cgf(saddle).real - saddle * t

    # The trapezoid rule on the parabola s = saddle + width (iu + u²/8) above, or a line below.
    bend, step = (mp.mpf(1) / 8, mp.mpf(1) / 10) if upper else (mp.mpf(0), mp.mpf(1) / 2)
    total, u, term = 1 / (2 * saddle), mp.mpf(0), mp.inf
    while abs(term) > 1e-13 * abs(total):
        u += step
        s = saddle + width * (1j * u + bend * u * u)
        term = mp.exp(cgf(s) - s * t - peak) * (1j + 2 * bend * u) / s
        total += term.imag
    return peak + mp.log(abs(total) * step * width / mp.pi)


def main() -> None:
    for dim, z in CASES:
        mean = mp.mpf(2) ** -dim - mp.mpf(3) ** -dim
        squares = mp.mpf(8) ** -dim - 2 * (mp.mpf(9) / 80) ** dim + mp.mpf(9) ** -dim
        deviation = mp.sqrt(2 * squares)
        excess = float(z * deviation)
        found = log_tail(dim, mean + excess, deviation, z > 0)
        print(f"{{{dim}, {excess!r}, {mp.nstr(found, 13)}}},", flush=True)


if __name__ == "__main__":
    main()
