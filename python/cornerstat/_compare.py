"""The classical summaries, and all the tests on the same random patterns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _plot
from ._call import call
from ._inputs import analyse, sample
from ._raster import WindowLike
from ._result import OfPoints, Result, Table
from ._types import Correction, Crs, Floats, PointsLike, Progress, Record, Rng

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class ClarkEvans(Result):
    """The Clark–Evans ratio, which is below 1 for clustering and above 1 for regularity.

    `uncorrected` has no edge correction. `donnelly` has Donnelly's, and is None but in a rectangle.
    """

    uncorrected: float
    donnelly: float | None


@dataclass(frozen=True, eq=False, repr=False)
class Ripley(Table):
    """K and L at the radii r. From `compare`, L also has its centre and global 95% envelope."""

    _shown = ("correction",)

    correction: str
    r: Floats
    k: Floats
    l: Floats  # noqa: E741
    centre: Floats | None
    lower: Floats | None
    upper: Floats | None

    def _rows(self) -> list[Record]:
        columns = {key: c for key, c in self._values().items() if hasattr(c, "shape")}
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws L less its centre: above is clustering, and below is regularity."""
        centre = self.r if self.centre is None else self.centre
        name = "r" if (centre == self.r).all() else "its null mean"
        ax = _plot.axes(ax, "distance r", f"L(r) − {name}")
        if self.lower is not None and self.upper is not None:
            band = (self.lower - centre, self.upper - centre)
            ax.fill_between(self.r, *band, color="#ddd", label="95% of random patterns stay inside")
        ax.axhline(0, color="#666", linestyle="--", linewidth=1)
        ax.plot(self.r, self.l - centre, color=_plot.BLUE, label="these points")
        _plot.legend_above(ax)
        return ax


@dataclass(frozen=True, eq=False, repr=False)
class ComparedTest(Result):
    """One test of `compare`: its `name`, its `statistic`, and its own, unadjusted `pvalue`."""

    name: str
    statistic: float
    pvalue: float


@dataclass(frozen=True, eq=False, repr=False)
class Evidence(Result):
    """Whether the tests point to `uneven_density`, `clustering` or `regularity`.

    Each is judged at the 5% level, allowing for there being several tests.
    """

    uneven_density: bool
    clustering: bool
    regularity: bool


@dataclass(frozen=True, eq=False, repr=False)
class CompareResult(OfPoints, Table):
    """The outcome of `compare`, whose `p_combined` is the one to quote.

    ``result[name]`` is one of its `tests`. `evidence` says what they point to, and `clark_evans`
    and `ripley` have the classical summaries.
    """

    _shown = ("p_combined", "n", "n_resamples", "seed")

    n: int
    dim: int
    tests: tuple[ComparedTest, ...]
    p_combined: float
    evidence: Evidence
    clark_evans: ClarkEvans
    ripley: Ripley
    quadrats: int
    n_resamples: int
    seed: int

    def __getitem__(self, name: str) -> ComparedTest:
        return {test.name: test for test in self.tests}[name]

    def _rows(self) -> list[Record]:
        return [test._values() for test in self.tests]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws L in its global envelope."""
        return self.ripley.plot(ax)


def compare(
    points: PointsLike,
    window: WindowLike = None,
    *,
    n_resamples: int = 999,
    rng: Rng = None,
    correction: Correction = "auto",
    radii: ArrayLike | None = None,
    quadrats: int | None = None,
    clark_evans_about_one: bool = False,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> CompareResult:
    """Runs `csr_test` beside Clark–Evans, Ripley's L and quadrat counts, with one p-value for all.

    The coordinates must be planar, and in one unit. Arguments that are not listed here are as in
    `csr_test`.

    Parameters
    ----------
    correction
        The edge correction of L, as in `ripley_k`.
    radii
        The radii of L, as in `ripley_k`.
    quadrats
        The number of cells along each axis, by default 2 to 5.
    clark_evans_about_one
        Test the ratio's distance from 1, instead of both its tails.

    Examples
    --------
    >>> import cornerstat
    >>> points = cornerstat.simulate("hardcore", 80, rng=1)
    >>> cornerstat.compare(points, "unit", rng=1).evidence
    Evidence(uneven_density=False, clustering=False, regularity=True)
    """
    found = analyse("compare", **locals())
    return CompareResult._of(
        found,
        evidence=Evidence._of(found["evidence"]),
        clark_evans=ClarkEvans._of(found["clark_evans"]),
        ripley=Ripley._of(found["ripley"]),
    )


def nearest_neighbour_distances(
    points: PointsLike,
    *,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    workers: int | None = None,
) -> Floats:
    """The distance from each point to its nearest neighbour.

    Examples
    --------
    >>> nearest_neighbour_distances([[0, 0], [3, 4], [3, 5]]).tolist()
    [5.0, 1.0, 1.0]
    """
    given = sample(points, None, columns, crs)
    values: Floats = call("nearest_neighbour_distances", **given, workers=workers)["values"]
    return values


def clark_evans(
    points: PointsLike,
    window: WindowLike = None,
    *,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> ClarkEvans:
    """The mean nearest-neighbour distance over its value for a Poisson process.

    Examples
    --------
    >>> round(clark_evans([[1, 1], [1, 3], [3, 1], [3, 3]], [(0, 4), (0, 4)]).uncorrected, 6)
    2.0
    """
    given = sample(points, window, columns, crs, drop_missing, drop_outside)
    return ClarkEvans._of(call("clark_evans", **given, workers=workers))


def ripley_k(
    points: PointsLike,
    window: WindowLike = None,
    *,
    correction: Correction = "auto",
    radii: ArrayLike | None = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> Ripley:
    """Ripley's K and L.

    Parameters
    ----------
    correction
        The edge correction: "none", "translation" or "isotropic". "auto" is translation in a box,
        and none in a polygon.
    radii
        By default there are 100, up to a quarter of the shortest side.

    Examples
    --------
    >>> ripley_k([[0.4, 0.5], [0.6, 0.5]], "unit", radii=[0.1, 0.3], correction="none").k.tolist()
    [0.0, 1.0]
    """
    found = analyse("ripley_k", **locals())
    return Ripley._of(found, centre=None, lower=None, upper=None)
