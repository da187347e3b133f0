"""Whether labels or values are spread over the points at random."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from ._inputs import analyse, reading_in, sample
from ._marked import marked
from ._marks_result import MarksResult
from ._raster import WindowLike
from ._types import Alternative, Crs, Executor, Method, PointsLike, Progress, Rng


def marks(
    points: Any,
    values: Any = None,
    *,
    labels: Any = None,
    within: Any = None,
    layer: str | None = None,
    window: WindowLike = None,
    scales: ArrayLike | None = None,
    relative: bool = False,
    alternative: Alternative = "greater",
    method: Method = "auto",
    n_resamples: int | None = None,
    rng: Rng = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
    executor: Executor | None = None,
    by: Any = None,
    counts: bool = False,
    totals: Any = None,
    adjust: Any = None,
) -> MarksResult:
    """Tests whether each mark is spread at random over the points, which stay where they are.

    Give either `values` or `labels`. If the points are a frame, those and `within` may be the names
    of its columns. Arguments that are not listed here are as in `csr_test`.

    Parameters
    ----------
    points
        As in `csr_test`. With an AnnData object, which may be backed by a file or lazy, names refer
        to columns of `obs`, or to genes.
    values
        Numbers, with a row per point and a column per mark: an array, a frame, a SciPy sparse
        matrix or a Dask array, which is never made dense or read whole. "all" takes a frame's other
        columns of numbers, and for AnnData the default is all of `X`. Rows are paired with the
        points by position, so the points' row names in another order are an error.
    labels
        A label for each point. Each distinct one is tested against the rest.
    within
        A group for each point, such as its image or cell type. Marks are then shuffled only inside
        the groups. A list of names gives a group for each combination of those columns.
    by
        The same for groups that are each tested on their own, at the same scales. `names` then has
        a group and a mark for each entry.
    counts, totals
        The values are raw counts, whose means are in proportion to each point's total, such as its
        depth or its population. `totals` gives those or names their column, and implies `counts`.
        By default they are the sums of the values.
    adjust
        Covariates, as numbers or the names of their columns. What is left after them is tested.
    layer
        The layer of an AnnData object to take instead of `X`.
    window
        Not needed. Its bounds only set the sides of the axes, and so the default scales.
    scales
        As in `scales`, but by default they halve from the size of a typical group to about half the
        spacing of its points.
    relative
        As in `scales`.
    alternative
        "greater" finds like marks together, "less" marks that alternate, and "two-sided" either.
    method
        "monte-carlo" shuffles, and is exact. "asymptotic" takes a law from the moments of all
        shuffles. "auto" shuffles only the marks that rest on too few points for that law.
    n_resamples
        Shuffles to make: by default 999 to 99,999, by their cost.
    drop_missing
        Also leaves out the points that lack a label, a group, or a value in a column that is given
        alone or by name. In a whole table of values, a column with gaps is not tested.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> points = cornerstat.simulate("thomas", 400, rng=1)
    >>> noise = np.random.default_rng(1).normal(size=(400, 2))
    >>> result = cornerstat.marks(points, noise + points * [0, 5])
    >>> (result.pvalue < 0.001).tolist()
    [False, True]
    """
    own = dict(locals())
    chosen = {
        name: own.pop(name) for name in ("values", "labels", "within", "layer", "totals", "adjust")
    }
    held = marked(points, **chosen, further={"by": own.pop("by")}, **reading_in(own))
    groups = held.groups if by is None else held.further["by"].names
    return MarksResult._in(analyse("marks", given=held.given, **own), held.names, groups)


def two_sample(
    x: PointsLike,
    y: PointsLike,
    *,
    scales: ArrayLike | None = None,
    relative: bool = False,
    alternative: Alternative = "greater",
    method: Method = "auto",
    n_resamples: int | None = None,
    rng: Rng = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> MarksResult:
    """Tests whether two samples, in any dimension, are from one distribution.

    It takes every point for independent, so two clustered patterns differ even if one process made
    both. It is `marks` on the points of both, labelled "x" and "y", so its arrays have one entry.
    For axes of unlike units, give `relative`.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> x, y = np.random.default_rng(1).normal(size=(2, 150, 3))
    >>> bool(cornerstat.two_sample(x, 1.5 * y).pvalue[0] < 0.001)
    True
    """
    own = dict(locals())
    reading = reading_in(own)
    first, second = (sample(own.pop(name), **reading) for name in "xy")
    return MarksResult._in(analyse("marks", x, first, second=second, **own), "xy")
