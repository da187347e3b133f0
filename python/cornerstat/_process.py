"""The all-corners process, its Gaussian limit, and its shifts under local alternatives.

Each function takes orthants: the boxes between `corners` and the points `at`. A corner is named by
a digit per axis, as "01" with 1 for high; by default it is the lowest. `at` has a row per point, as
shares of the window's sides. One corner serves all the points, and one point all the corners.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

from numpy.typing import ArrayLike

from ._call import call, seed_of
from ._inputs import floats, sample
from ._laws import Distribution
from ._raster import WindowLike
from ._result import Result
from ._types import Crs, Floats, PointsLike, Record, Rng

Corners: TypeAlias = str | Sequence[str] | None


def _orthants(at: ArrayLike, corners: Corners) -> Record:
    rows = floats(at, "at")
    return {"at": rows.reshape(-1, 1) if rows.ndim < 2 else rows, "corners": corners}


def _values(operation: str, **arguments: Any) -> Floats:
    values: Floats = call(operation, **arguments)["values"]
    return values


def corner_cdf(at: ArrayLike, corners: Corners = None) -> Floats:
    """The share F of uniform points that each orthant would hold.

    Examples
    --------
    >>> corner_cdf([[0.25, 0.5]], ["00", "10"]).tolist()
    [0.125, 0.375]
    """
    return _values("corner_cdf", **_orthants(at, corners))


def corner_ecdf(
    points: PointsLike,
    window: WindowLike = None,
    *,
    at: ArrayLike,
    corners: Corners = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> Floats:
    """The share Fₙ of these points that each orthant of a box holds.

    Examples
    --------
    >>> corner_ecdf([[1, 1], [3, 1]], [(0, 4), (0, 4)], at=[[0.5, 0.5]]).tolist()
    [0.5]
    """
    return _values(
        "corner_ecdf",
        workers=workers,
        **sample(points, window, columns, crs, drop_missing, drop_outside),
        **_orthants(at, corners),
    )


def empirical_process(
    points: PointsLike,
    window: WindowLike = None,
    *,
    at: ArrayLike,
    corners: Corners = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> Floats:
    """The empirical process √n (Fₙ − F) at each orthant of a box.

    Examples
    --------
    >>> empirical_process([0.1, 0.2, 0.3, 0.9], "unit", at=[0.5]).tolist()
    [0.5]
    """
    given = sample(points, window, columns, crs, drop_missing, drop_outside)
    return _values("empirical_process", workers=workers, **given, **_orthants(at, corners))


def process_covariance(at: ArrayLike, corners: Corners = None) -> Floats:
    """The covariance matrix of the process for independent uniform points. It may be singular.

    Examples
    --------
    >>> process_covariance([0.5], ["0", "1"]).tolist()
    [[0.25, -0.25], [-0.25, 0.25]]
    """
    return _values("process_covariance", **_orthants(at, corners))


def draw_limit_process(
    at: ArrayLike,
    corners: Corners = None,
    *,
    size: int = 1,
    rng: Rng = None,
    workers: int | None = None,
) -> Floats:
    """Draws from the Gaussian limit of the empirical process, with a row for each draw.

    Examples
    --------
    >>> draw_limit_process([0.2, 0.5, 0.8], size=4, rng=1).shape
    (4, 3)
    """
    return _values(
        "draw_limit_process",
        **_orthants(at, corners),
        count=size,
        seed=seed_of(rng),
        workers=workers,
    )


@dataclass(frozen=True, eq=False, repr=False)
class LongRunCovariance(Result):
    """A positive semidefinite estimate of the `covariance`, on `bandwidth` degrees of freedom."""

    _shown: ClassVar[tuple[str, ...]] = ("covariance", "bandwidth")

    covariance: Floats
    bandwidth: int
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class OrthantTestResult(LongRunCovariance):
    """The outcome of `orthant_test`.

    `statistic` is Wald's, for the empirical `process` and its `covariance`, which has that `rank`.
    `pvalue` is from Hotelling's law.
    """

    _shown = ("statistic", "pvalue", "rank", "bandwidth")

    process: Floats
    statistic: float
    rank: int
    pvalue: float


def long_run_covariance(
    points: PointsLike,
    window: WindowLike = None,
    *,
    at: ArrayLike,
    corners: Corners = None,
    bandwidth: int | None = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> LongRunCovariance:
    """The covariance of the process for a stationary sequence, whose rows are in time order.

    `bandwidth` is how many low frequencies to average, by default chosen from the sequence.

    Examples
    --------
    >>> import cornerstat
    >>> chain = cornerstat.simulate("ar1", 20_000, dim=1, rho=0.8, rng=1)
    >>> float(cornerstat.long_run_covariance(chain, "unit", at=[0.5]).covariance[0, 0]) > 1
    True
    """
    given = {
        **sample(points, window, columns, crs, drop_missing, drop_outside),
        **_orthants(at, corners),
    }
    return LongRunCovariance._of(call("long_run", **given, bandwidth=bandwidth, workers=workers))


def orthant_test(
    points: PointsLike,
    window: WindowLike = None,
    *,
    at: ArrayLike,
    corners: Corners = None,
    bandwidth: int | None = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> OrthantTestResult:
    """Tests that a stationary sequence spends the uniform share of its time in a few orthants.

    Examples
    --------
    >>> import cornerstat
    >>> chain = cornerstat.simulate("ar1", 2000, rng=1)
    >>> cornerstat.orthant_test(chain, "unit", at=[[0.5, 0.5]], corners=["00", "11"]).rank
    2
    """
    given = {
        **sample(points, window, columns, crs, drop_missing, drop_outside),
        **_orthants(at, corners),
    }
    return OrthantTestResult._of(
        call("long_run", **given, bandwidth=bandwidth, workers=workers, test=True)
    )


class LocalAlternative:
    """The density 1 + f/√n on the unit cube, where f integrates to 0.

    `f` is an array of its values on a grid of equal cells. Or it is a smooth function of `dim` ≤ 6
    coordinates, which takes an array with a row per point and returns a value for each.

    Examples
    --------
    >>> trend = LocalAlternative(lambda u: 10 * (u[:, 0] - 0.5), dim=2)
    >>> trend.mean_shift([[0.5, 1.0]]).round(9).tolist()
    [-1.25]
    >>> 0.6 < trend.power() < 0.8
    True
    """

    def __init__(
        self, f: Callable[[Floats], ArrayLike] | ArrayLike, dim: int | None = None
    ) -> None:
        self._f = f if callable(f) else floats(f, "f").copy()
        if not callable(self._f) and dim not in (None, self._f.ndim):
            raise ValueError(f"dim is {dim}, and the grid has {self._f.ndim} axes; leave dim out")
        self._dim = dim if callable(self._f) else self._f.ndim
        self._law = self._call("local_law")

    def __repr__(self) -> str:
        return f"LocalAlternative(dim={self._dim})"

    def _call(self, operation: str, **arguments: Any) -> Record:
        f = self._f
        given = (lambda points: floats(f(points), "the result of f")) if callable(f) else f
        return call(operation, perturbation=given, dim=self._dim, **arguments)

    def mean_shift(self, at: ArrayLike, corners: Corners = None) -> Floats:
        """The mean of the empirical process at each orthant: the integral of f over it."""
        values: Floats = self._call("mean_shift", **_orthants(at, corners))["values"]
        return values

    def directional_shift(
        self, at: ArrayLike, corners: Corners = None, *, direction: ArrayLike
    ) -> float:
        """The shift of that combination of the orthants, in its null standard deviations."""
        given = _orthants(at, corners)
        return float(self._call("directional_shift", **given, direction=direction)["values"])

    def limit_law(self) -> Distribution:
        """The limit law of the statistic: a sum of noncentral chi-squares."""
        return Distribution(self._law, f"{self!r}.limit_law()")

    def power(self, level: float = 0.05) -> float:
        """The limit of the test's power at that level."""
        return float(self._call("local_power", level=level)["values"])
