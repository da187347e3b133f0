"""The statistic alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from numpy import ndarray

from . import _plot
from ._call import call
from ._core import small_statistic
from ._inputs import sample
from ._raster import IntensityLike, WindowLike
from ._result import OfPoints, Table
from ._types import Crs, PointsLike, Progress, Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def statistic(
    points: PointsLike,
    window: WindowLike = None,
    *,
    intensity: IntensityLike = None,
    algorithm: Literal["auto", "direct", "recursive"] = "auto",
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> float:
    """The origin-invariant Cramér–von Mises statistic. Both algorithms are exact.

    The other arguments are as in `csr_test`.

    Examples
    --------
    >>> round(statistic([[0.1, 0.2], [0.4, 0.5], [0.7, 0.1], [0.2, 0.6]], "unit"), 6)
    0.116094
    """
    if type(points) is ndarray and algorithm == "auto" and columns is None and crs is None:
        is_plain = (
            workers in (None, 1, -1) and not (drop_missing or drop_outside) and intensity is None
        )
        if is_plain and (value := small_statistic(points, window)) is not None:
            return value
    given = sample(points, window, columns, crs, drop_missing, drop_outside, intensity=intensity)
    found = call("statistic", **given, algorithm=algorithm, workers=workers, progress=progress)
    return float(found["statistic"])


@dataclass(frozen=True, eq=False, repr=False)
class CornersResult(OfPoints, Table):
    """The outcome of `corner_statistics`.

    `corners` maps a name such as "01", with 1 for high, to the statistic from that origin.
    `statistic` is their mean, and `even_corners` and `odd_corners` are the means of each half.
    """

    _shown = ("statistic", "even_corners", "odd_corners")

    n: int
    dim: int
    statistic: float
    corners: dict[str, float]
    even_corners: float
    odd_corners: float

    def _rows(self) -> list[Record]:
        return [{"corner": name, "statistic": value} for name, value in self.corners.items()]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws each corner's statistic beside their mean."""
        ax = _plot.axes(ax, "corner", "statistic")
        ax.bar(list(self.corners), list(self.corners.values()), color=_plot.PALE_BLUE)
        ax.axhline(self.statistic, color="black", linestyle="--", label="their mean")
        ax.legend()
        return ax


def corner_statistics(
    points: PointsLike,
    window: WindowLike = None,
    *,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> CornersResult:
    """The statistic from each corner of a box, up to 16 dimensions, and its even and odd means.

    Examples
    --------
    >>> round(corner_statistics([[0.5, 0.5]], "unit").corners["00"], 6)
    0.079861
    """
    given = sample(points, window, columns, crs, drop_missing, drop_outside)
    return CornersResult._of(
        call("statistic", **given, corners=True, workers=workers, progress=progress)
    )
