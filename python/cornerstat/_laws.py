"""The statistic's null law, its spectrum, and weighted sums of chi-squares."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._call import call, seed_of, warn
from ._inputs import floats, sample
from ._result import Table
from ._types import Floats, PointsLike, Record, Rng

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Distribution:
    """A frozen law in the manner of ``scipy.stats``. Its methods keep their argument's shape.

    Each tail is computed on its own, so a small one keeps its relative accuracy.
    """

    def __init__(self, law: Record, text: str, workers: int | None = None) -> None:
        self._law = law
        self._workers = workers
        self._text = text

    def __repr__(self) -> str:
        return self._text

    def _at(self, function: str, values: ArrayLike) -> Any:
        at = floats(values, "the argument")
        return call("law", law=self._law, function=function, at=at, workers=self._workers)[
            "values"
        ].reshape(at.shape)[()]

    def cdf(self, x: ArrayLike) -> Any:
        """The lower tail."""
        return np.exp(self._at("log-cdf", x))

    def sf(self, x: ArrayLike) -> Any:
        """The upper tail."""
        return np.exp(self._at("log-sf", x))

    def logcdf(self, x: ArrayLike) -> Any:
        """The natural log of the lower tail, which stays finite where `cdf` underflows."""
        return self._at("log-cdf", x)

    def logsf(self, x: ArrayLike) -> Any:
        """The natural log of the upper tail, which stays finite where `sf` underflows."""
        return self._at("log-sf", x)

    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        return self._at("pdf", x)

    def ppf(self, q: ArrayLike) -> Any:
        """The inverse of `cdf`."""
        return self._at("quantile", q)

    def isf(self, q: ArrayLike) -> Any:
        """The inverse of `sf`."""
        return self._at("upper-quantile", q)

    def cumulant(self, order: int) -> float:
        """The cumulant of that order, of which 1 is the mean. A law for n points has three."""
        return float(self._at("cumulant", order))

    def mean(self) -> float:
        """The mean."""
        return self.cumulant(1)

    def var(self) -> float:
        """The variance."""
        return self.cumulant(2)

    def std(self) -> float:
        """The standard deviation."""
        return float(np.sqrt(self.var()))

    def rvs(self, size: int | tuple[int, ...] = 1, rng: Rng = None) -> Floats:
        """Random draws. For n points they are the statistics of random patterns, and so exact."""
        count = int(np.prod(size))
        values: Floats = call(
            "law_draws", law=self._law, count=count, seed=seed_of(rng), workers=self._workers
        )["values"]
        return values.reshape(size)

    def _curve(self) -> tuple[Floats, Floats]:
        x = np.linspace(self.ppf(1e-5), min(self.isf(5e-4), 3 * self.isf(0.05)), 240)
        return x, self.pdf(x)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the density."""
        ax = _plot.axes(ax, "statistic", "density")
        ax.plot(*self._curve(), color=_plot.BLUE)
        ax.set_ylim(bottom=0)
        return ax


def null_distribution(
    dim: int,
    n: int | None = None,
    *,
    window: Literal["unit", "bounds"] = "unit",
    workers: int | None = None,
) -> Distribution:
    """The law of the statistic for n random points in a box, or without n its limit.

    `window` is "unit" for any known box, and "bounds" for the data's own. A warning says if the
    law for n points has not been shown to be accurate.

    Examples
    --------
    >>> law = null_distribution(1)
    >>> law.ppf([0.9, 0.95, 0.99]).round(5).tolist()
    [0.3473, 0.46136, 0.74346]
    >>> round(null_distribution(2, n=71).mean(), 6)
    0.138889
    """
    law = {"dim": dim, "n": n, "window": window}
    if not call("law", law=law, function="pdf", at=[])["validated"]:
        warn(f"this law has not been shown to be accurate for n = {n} in dimension {dim}; rvs is.")
    return Distribution(law, f"null_distribution(dim={dim}, n={n}, window={window!r})", workers)


def weighted_chi_square(
    weights: ArrayLike, multiplicities: ArrayLike = 1, noncentralities: ArrayLike = 0
) -> Distribution:
    """The law of a sum of independent chi-squares, each times its weight.

    Examples
    --------
    >>> round(float(weighted_chi_square([1], [2]).logsf(3000)), 6)
    -1500.0
    """
    columns = np.broadcast_arrays(floats(weights, "weights"), multiplicities, noncentralities)
    law = {"terms": floats(np.column_stack([c.ravel() for c in columns]), "the terms")}
    call("law", law=law, function="pdf", at=[])
    return Distribution(law, f"weighted_chi_square({len(law['terms'])} terms)")


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Table):
    """The distinct eigenvalues, as `values` from the largest down, and their `multiplicities`."""

    _shown = ("dim",)

    dim: int
    values: Floats
    multiplicities: tuple[int, ...]

    def _rows(self) -> list[Record]:
        pairs = zip(self.values.tolist(), self.multiplicities, strict=True)
        return [{"value": value, "multiplicity": count} for value, count in pairs]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the eigenvalues on a log scale."""
        ax = _plot.axes(ax, "position", "eigenvalue")
        ax.semilogy(self.values, "o", color=_plot.BLUE)
        return ax


def eigenvalues(dim: int, count: int = 10) -> Spectrum:
    """The weights of the chi-squares in the limit law.

    Examples
    --------
    >>> eigenvalues(2, 2)
    Spectrum(dim=2)
    value      multiplicity
    0.0342221  2
    0.010266   1
    """
    found = call("eigenvalues", dim=dim, count=count)["eigenvalues"]
    return Spectrum(dim, found["value"], tuple(found["multiplicity"]))


def eigenfunction(points: PointsLike, eigenvalue: int = 0, member: int = 0) -> Floats:
    """An eigenfunction at points of the unit cube. It has mean 0 and variance 1 there.

    `eigenvalue` is a position in `eigenvalues`, and `member` is less than its multiplicity.

    Examples
    --------
    >>> eigenfunction([0.25, 0.75]).round(6).tolist()
    [-1.0, 1.0]
    """
    given = sample(points, None, None, "planar")
    values: Floats = call("eigenfunction", **given, eigenvalue=eigenvalue, member=member)["values"]
    return values
