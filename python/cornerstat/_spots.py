"""Where the hot and cold spots are."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._inputs import analyse
from ._raster import IntensityLike, WindowLike
from ._result import OfPoints, Result, Table
from ._test import JitteredAxis
from ._types import Crs, Floats, PointsLike, Progress, Record, Rng, Rounding

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Spot(Result):
    """A spot whose `kind` is "hot" or "cold".

    It is strongest at `centre` and `scale`, where `ratio` is the observed count over the expected.
    `p_adjusted` allows for all places, all scales and both kinds. `lower` and `upper` are the box
    around the spot. In the plane, `rings` are its outline, as in `Window`.
    """

    _shown = ("kind", "centre", "scale", "ratio", "p_adjusted")

    kind: str
    centre: Floats
    scale: float
    ratio: float
    p_adjusted: float
    lower: Floats
    upper: Floats
    rings: tuple[Floats, ...]


@dataclass(frozen=True, eq=False, repr=False)
class SpotsResult(OfPoints, Table):
    """The outcome of `spots`.

    Attributes
    ----------
    spots
        Those that are significant at `level`, the strongest first.
    pvalue
        That of the strongest place, whether or not it makes a spot.
    summary
        The verdict in words.
    scales
        The scales that were searched.
    """

    _shown = ("pvalue", "n", "n_resamples", "seed")

    n: int
    dim: int
    level: float
    pvalue: float
    n_resamples: int
    seed: int
    units: str | None
    summary: str
    scales: Floats
    spots: tuple[Spot, ...]
    jitter: tuple[JitteredAxis, ...]
    _points: Floats = field(compare=False)

    def _rows(self) -> list[Record]:
        return [{key: getattr(spot, key) for key in Spot._shown} for spot in self.spots]

    def to_frame(self) -> "pd.DataFrame":
        """The spots as a pandas frame, which has its columns even if there are none."""
        return super().to_frame().reindex(columns=list(Spot._shown))

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.summary}"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Outlines the spots over up to 20,000 of the points, on the first two axes."""
        if self.dim == 1:
            ax = _plot.axes(ax, self.columns[0], "points per bin")
            ax.hist(self._points[:, 0], "sqrt", color="#bbb")
        else:
            ax, _ = _plot.map_axes(ax, self, (0, 1))
            size = float(np.clip(3000 / len(self._points), 0.3, 12))
            ax.scatter(self._points[:, 0], self._points[:, 1], size, "#444", linewidths=0)
        for spot in self.spots:
            colour = _plot.VERMILION if spot.kind == "hot" else _plot.BLUE
            style: Record = {"facecolor": colour + "38", "edgecolor": colour}
            if self.dim == 1:
                ax.axvspan(spot.lower[0], spot.upper[0], **style)
            else:
                ax.add_patch(_plot.patch(spot.rings, spot.lower[:2], spot.upper[:2], **style))
        ax.set_title("Hot spots are orange, and cold ones blue" if self.spots else "No spots")
        return ax


def spots(
    points: PointsLike,
    window: WindowLike = None,
    *,
    intensity: IntensityLike = None,
    scales: ArrayLike | None = None,
    relative: bool = False,
    level: float = 0.05,
    n_resamples: int | None = None,
    rng: Rng = None,
    jitter: bool = False,
    rounding: Rounding = "auto",
    step: ArrayLike | None = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> SpotsResult:
    """Finds the hot and cold spots, in one to three dimensions.

    Arguments that are not listed here are as in `csr_test`.

    Parameters
    ----------
    scales
        As in `scales`, but by default they double from half the spacing of the points.
    relative
        As in `scales`.
    level
        Random points have any spot at all with at most this chance.
    n_resamples
        Random patterns to simulate: by default 999, or 199 past 100,000 points.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> clump = cornerstat.simulate("uniform", 30, [(0.2, 0.25), (0.7, 0.75)], rng=1)
    >>> points = np.vstack([cornerstat.simulate("uniform", 500, rng=2), clump])
    >>> spot = cornerstat.spots(points, "unit", rng=1).spots[0]
    >>> spot.kind, spot.centre.round(1).tolist()
    ('hot', [0.2, 0.7])
    """
    found = analyse("spots", **locals())
    outlined = zip(found["spots"].rows(), found["outlines"], strict=True)
    return SpotsResult._of(
        found,
        spots=[Spot._of(spot, rings=rings) for spot, rings in outlined],
        _points=found["points"],
    )
