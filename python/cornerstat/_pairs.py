"""Which labels lie together, and which apart."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._inputs import analyse, reading_in
from ._marked import marked
from ._raster import IntensityLike, WindowLike
from ._study import StudyResult, tables_in
from ._types import Against, Crs, Executor, Floats, Progress

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class PairsResult(StudyResult):
    """The outcome of `pairs`. ``result[label, neighbour]`` is that pair's row, as a dict.

    `to_frame()` has a row for each ordered pair: its observed over expected `ratio` at its clearest
    `scale`, one `pvalue` for all the scales, and that adjusted as `p_holm` and `p_bh`. A pair whose
    `status` is not "tested" has NaN there. ``to_frame("profiles")`` has each pair at every scale,
    with `z` and `z_shuffled`.
    """

    _shown = ("n", "n_images", "against")
    _printed = ("label", "neighbour", "ratio", "scale", "pvalue", "p_bh", "status")

    caveat: str

    def matrix(self, column: str = "ratio") -> Floats:
        """A column of numbers, with a row for each of `labels` and a column for each neighbour."""
        return self._square(self._table()[column])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the matrix of log ratios, with the findings marked."""
        return self._draw_matrix(ax, self._table()["ratio"], "the ratio")

    def plot_curves(
        self, ax: "Axes | None" = None, pair: tuple[Hashable, Hashable] | None = None
    ) -> "Axes":
        """Draws the ratio against scale for a label and a neighbour, by default the first."""
        at = self._ranked()[0] if pair is None else self._position(pair)
        label, neighbour = (self._table()[key][at] for key in ("label", "neighbour"))
        rows = self._table("profiles")
        own = np.array(
            [x == (label, neighbour) for x in zip(rows["label"], rows["neighbour"], strict=True)],
            bool,
        )
        ax = self._scale_axes(ax, "ratio of observed to expected", 1)
        band = (rows[key][own] for key in ("scale", "ratio_lower", "ratio_upper"))
        ax.fill_between(*band, color=_plot.BAND, label="about 95% of unrelated pairs")
        ax.plot(rows["scale"][own], rows["ratio"][own], "o-", color=_plot.BLUE)
        ax.set_title(
            _plot.literal(f"{label} around {neighbour}{'' if own.any() else ': not tested'}")
        )
        ax.legend()
        return ax


def pairs(
    points: Any,
    labels: Any,
    *,
    within: Any = None,
    against: Against = "auto",
    window: WindowLike = None,
    window_by: Any = None,
    own_bounds: bool = False,
    intensity: IntensityLike = None,
    scales: ArrayLike | None = None,
    relative: bool = False,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
    executor: Executor | None = None,
) -> PairsResult:
    """Tests every ordered pair of labels for lying together or apart, at several scales.

    Each label may cluster by itself. Arguments that are not listed here are as in `csr_test`.

    Parameters
    ----------
    points
        As in `marks`, so an AnnData object serves too.
    labels
        A label for each point, or the name of their column. There may be 256 distinct ones.
    within
        The same for images or regions. No pair across two counts, and their evidence is pooled.
    against
        "others" compares a neighbour with all the points of other labels. "window" compares it with
        random places, and needs the true window. "auto" takes the others if there are any.
    window, window_by, own_bounds
        One window for every image, or as in `csr_test_by`. By default each has its own bounds, but
        for "window" you must ask for those with `own_bounds`.
    scales
        As in `scales`, but by default they double from half the spacing to four times it.
    executor
        Each image is a task.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> random = np.random.default_rng(1)
    >>> hosts, others = random.random((2, 300, 2))
    >>> guests = hosts + random.normal(0, 0.01, (300, 2))
    >>> labels = np.repeat(["host", "guest", "other"], 300)
    >>> found = cornerstat.pairs(np.vstack([hosts, guests, others]), labels)["host", "guest"]
    >>> found["ratio"] > 1, found["p_holm"] < 0.001
    (True, True)
    """
    own = dict(locals())
    chosen = {name: own.pop(name) for name in ("labels", "within", "window_by")}
    if labels is None:
        raise ValueError("labels must be the name of a column, or have one for each point")
    held = marked(points, None, layer=None, **chosen, **reading_in(own))
    found = analyse("pairs", given=held.given, **own)
    tables = tables_in(
        found, ["pairs", "profiles"], dict.fromkeys(["label", "neighbour"], held.names)
    )
    kept = [held.names[code] for code in dict.fromkeys(found["pairs"]["label"])]
    return PairsResult._of(found, labels=kept, _tables=tables)
