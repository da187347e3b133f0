"""Where the hot and cold spots are."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._fit import Fit, fit_in
from ._frames import text_of
from ._inputs import analyse, floats, reading_in
from ._marked import marked
from ._raster import ClassesLike, CovariatesLike, IntensityLike, WindowLike
from ._result import OfPoints, Result, Table, Window
from ._test import JitteredAxis
from ._types import Crs, Floats, PointsLike, Progress, Record, Rng, Rounding

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Spot(Result):
    """A spot whose `kind` is "hot" or "cold".

    It is strongest at `centre` and `scale`, where `ratio` is `observed` over `expected`.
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
    observed: float | None = field(default=None, kw_only=True)
    expected: float | None = field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class TestedPlace(Result):
    """One place at one scale, with the fields of a `Spot` and its `z`."""

    __test__ = False  # It is no case for pytest.

    centre: Floats
    scale: float
    ratio: float | None
    z: float | None
    p_adjusted: float
    observed: float
    expected: float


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
    places
        With `at`, each of those at each scale. `to_frame` then has these.
    strongest
        For marks or with `at`, the strongest place, whether or not it is significant.
    label
        With `labels`, the one that was looked for, as text.
    fit
        With `covariates` or a `trend`, the `Fit`.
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
    places: tuple[TestedPlace, ...] = field(default=(), kw_only=True)
    strongest: TestedPlace | None = field(default=None, kw_only=True)
    _is_marked: Floats | None = field(default=None, kw_only=True, compare=False)
    fit: Fit | None = field(default=None, kw_only=True)
    label: str | None = field(default=None, kw_only=True)

    def _rows(self) -> list[Record]:
        return [place._values() for place in self.places] or [
            {key: getattr(spot, key) for key in self._keys()} for spot in self.spots
        ]

    def _keys(self) -> list[str]:
        return [*Spot._shown, *(["observed", "expected"] if self.strongest else [])]

    def to_frame(self) -> "pd.DataFrame":
        """The spots as a pandas frame, which has its columns even if there are none."""
        return super().to_frame().reindex(columns=None if self.places else self._keys())

    def __repr__(self) -> str:
        fit = f"{self.fit}\n" if self.fit else ""
        label = "" if self.label is None else f"Of the label {self.label!r}, against the rest.\n"
        return f"{fit}{super().__repr__()}\n{label}{self.summary}"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Outlines the spots over up to 20,000 of the points, on the first two axes."""
        if self.dim == 1:
            ax = _plot.axes(ax, self.columns[0], "points per bin")
            ax.hist(self._points[:, 0], "sqrt", color="#bbb")
        else:
            ax, _ = _plot.map_axes(ax, self, (0, 1))
            size = float(np.clip(3000 / len(self._points), 0.3, 12))
            ax.scatter(self._points[:, 0], self._points[:, 1], size, "#444", linewidths=0)
            if self._is_marked is not None:
                x, y = self._points[self._is_marked != 0, :2].T
                ax.scatter(x, y, 2 * size + 4, _plot.SERIES[2], linewidths=0)
            for place in self.places or filter(None, [self.strongest]):
                ax.plot(
                    *place.centre[:2], "x", color=_plot.VERMILION, markersize=9, markeredgewidth=2
                )
        for spot in self.spots:
            colour = _plot.VERMILION if spot.kind == "hot" else _plot.BLUE
            style: Record = {"facecolor": colour + "38", "edgecolor": colour}
            if self.dim == 1:
                ax.axvspan(spot.lower[0], spot.upper[0], **style)
            else:
                ax.add_patch(_plot.patch(spot.rings, spot.lower[:2], spot.upper[:2], **style))
        bare = "Crosses are the named places" if self.places else "No spots"
        ax.set_title("Hot spots are orange, and cold ones blue" if self.spots else bare)
        return ax


def spots(
    points: PointsLike,
    window: WindowLike = None,
    *,
    intensity: IntensityLike = None,
    covariates: CovariatesLike = None,
    classes: ClassesLike = None,
    trend: int | None = None,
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
    labels: Any = None,
    label: Any = None,
    values: Any = None,
    totals: Any = None,
    within: Any = None,
    layer: str | None = None,
    at: ArrayLike | None = None,
) -> SpotsResult:
    """Finds the hot and cold spots, in one to three dimensions.

    With `labels` or `values` it finds where that mark is high or low, given where the points are.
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
    labels, label
        A label for each point as in `marks`, and the one to look for: by default the rarer of two.
    values, totals, layer
        Or one column of numbers. With `totals` they are counts of cases, among that many people at
        each place.
    within
        Strata, such as age groups, inside which the marks are shuffled.
    at
        A place that was named beforehand, or a row for each of several. Only they are then tested.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> clump = cornerstat.simulate("uniform", 30, [(0.2, 0.25), (0.7, 0.75)], rng=1)
    >>> points = np.vstack([cornerstat.simulate("uniform", 500, rng=2), clump])
    >>> spot = cornerstat.spots(points, "unit", rng=1).spots[0]
    >>> spot.kind, spot.centre.round(1).tolist()
    ('hot', [0.2, 0.7])
    """
    own = dict(locals())
    chosen = {name: own.pop(name) for name in ("values", "labels", "within", "layer", "totals")}
    given = marked(points, **chosen, may_be_bare=True, **reading_in(own)).given
    own["label"] = None if label is None else text_of(label)
    own["at"] = None if at is None else np.atleast_2d(floats(at, "at"))
    found = analyse("spots", given=given, **own)
    outlined = zip(found["spots"].rows(), found["outlines"], strict=True)
    return SpotsResult._of(
        found,
        spots=[Spot._of(spot, rings=rings) for spot, rings in outlined],
        strongest=found["strongest"] and TestedPlace._of(found["strongest"]),
        _points=found["points"],
        _is_marked=found.get("top"),
        fit=fit_in(found, Window._of(found["window"])),
    )
