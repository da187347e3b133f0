"""Whether labels or values are spread over the points at random."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._call import call, seed_of
from ._columns import Columns, columns_of, frame_columns, is_anndata, numeric_names
from ._groups import coded
from ._inputs import is_frame, sample
from ._marks_result import MarksResult
from ._types import Alternative, Crs, Executor, Method, PointsLike, Progress, Rng, WindowLike


def _names_in(values: Any, rows: int) -> list[Any]:
    """Text that is not one label for each point names columns."""
    if isinstance(values, str):
        return [] if values == "all" else [values]
    is_listed = isinstance(values, list | tuple) or type(values).__name__ == "Index"
    is_text = is_listed and len(values) != rows and all(isinstance(v, str) for v in values)
    return list(values) if is_text else []


def _are_labels(values: Any) -> bool:
    if isinstance(values, list | tuple):
        return len(values) > 0 and isinstance(values[0], str)
    if len(getattr(values, "shape", ())) != 1 or hasattr(values, "compute"):
        return False
    first = np.asarray(values[:1]).tolist()
    return str(values.dtype) == "category" or (len(first) > 0 and isinstance(first[0], str))


def _of_anndata(data: Any, wanted: list[Any], layer: str | None) -> Columns:
    if wanted and layer is None and all(name in data.obs.columns for name in wanted):
        return frame_columns(data.obs, wanted)
    if layer is not None and layer not in data.layers:
        raise ValueError(f"there is no layer {layer!r}; choose from: {', '.join(data.layers)}")
    matrix = data.X if layer is None else data.layers[layer]
    if matrix is None:
        raise ValueError("the object has no X; give layer, values or labels")
    genes = columns_of(matrix, list(data.var_names))
    return genes.chosen(wanted) if wanted else genes


def _places_of(data: Any, key: Any) -> Any:
    key = "spatial" if key is None else key
    if not isinstance(key, str):
        return data.obs[list(key)]
    if key not in data.obsm:
        raise ValueError(
            f"obsm has no {key!r}; give columns a key of obsm ({', '.join(data.obsm)}), "
            "or a list of the columns of obs"
        )
    return data.obsm[key]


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
) -> MarksResult:
    """Tests whether each mark is spread at random over the points, which stay where they are.

    Give either `values` or `labels`. If the points are a frame, those and `within` may be the names
    of its columns. Arguments that are not listed here are as in `csr_test`.

    Parameters
    ----------
    points
        As in `csr_test`, or an AnnData object, which may be backed by a file. Its points are
        ``obsm["spatial"]``, unless `columns` gives another key or a list of columns of `obs`. Names
        then refer to columns of `obs`, or to genes.
    values
        Numbers, with a row per point and a column per mark: an array, a frame, a SciPy sparse
        matrix or a Dask array, which is never made dense or read whole. "all" takes a frame's
        other columns of numbers, and for AnnData the default is all of `X`. Divide counts by each
        cell's total first.
    labels
        A label for each point. Each distinct one is tested against the rest.
    within
        A group for each point, such as its image or cell type. Marks are then shuffled only inside
        the groups.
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

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> points = cornerstat.simulate("thomas", 400, rng=1)
    >>> noise = np.random.default_rng(1).normal(size=(400, 2))
    >>> result = cornerstat.marks(points, noise + points * [0, 5])
    >>> (result.pvalue < 0.001).tolist()
    [False, True]
    """
    data = points if is_anndata(points) else None
    if (values is None) == (labels is None) and (data is None or labels is not None):
        raise ValueError("give either values, which are numbers, or labels")
    if layer is not None and (data is None or labels is not None):
        raise ValueError("layer chooses the values of an AnnData object; leave it out")
    table = points if data is None else data.obs
    if data is not None:
        points = _places_of(data, columns)
        columns = list(points.columns) if is_frame(points) else None
    wanted = _names_in(values, len(table))
    if not wanted and _are_labels(values):
        values, labels = None, values
    group_names, groups, by = ([], None, None) if within is None else coded(table, within)
    codes: Any
    names, codes, column = ([], None, None) if labels is None else coded(table, labels)
    given = sample(points, window, columns, crs, drop_missing, drop_outside, by, [column, *wanted])

    if labels is not None:
        source = None
    elif values is not None and not wanted and not isinstance(values, str):
        source = columns_of(values)
    elif data is not None:
        source = _of_anndata(data, wanted, layer)
    elif not is_frame(points):
        raise ValueError("values names columns, but the points are no frame; give the numbers")
    elif wanted:
        source = frame_columns(points, list(points.columns)).chosen(wanted)
    else:
        source = frame_columns(points, numeric_names(points, [*given.get("columns", []), by]))
    rows = source.rows if source else np.size(codes)
    if rows != len(given["points"]):
        raise ValueError(f"there are {len(given['points'])} points, but marks for {rows}")

    found = call(
        "marks",
        **given,
        labels=groups,
        within=str(by or getattr(within, "name", "")),
        codes=codes,
        count=len(source.names) if source else None,
        read=source.read if source else None,
        scales=scales,
        relative=relative,
        alternative=alternative,
        method=method,
        replicates=n_resamples,
        seed=seed_of(rng),
        workers=workers,
        progress=progress,
        executor=executor,
    )
    first = next((k for k, row in enumerate(found["marks"]) if row["rank"] == 1), 0)
    if source:
        return MarksResult._in(found, source.names, source.one(first), group_names)
    used: list[Hashable] = [names[row["label"]] for row in found["marks"]]
    return MarksResult._in(found, used, codes == found["marks"][first]["label"], group_names)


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
    first, second = (sample(s, None, columns, crs, drop_missing) for s in (x, y))
    both = [
        s["points"].reshape(len(s["points"]), -1) if len(s["points"]) else None
        for s in (first, second)
    ]
    if both[0] is None or both[1] is None or both[0].shape[1] != both[1].shape[1]:
        raise ValueError("each sample needs points, with the same coordinates as the other's")
    for key, what in (("columns", "coordinates"), ("crs", "reference systems")):
        if first.get(key) and second.get(key) and first[key] != second[key]:
            raise ValueError(f"the samples have different {what}; make them the same")
    codes = np.repeat([0, 1], [len(both[0]), len(both[1])])
    found = call(
        "marks",
        **{
            **second,
            **first,
            "points": np.vstack([both[0], both[1]]),
            "crs": first["crs"] or second["crs"],
            "overlaid_by": first.get("overlaid_by") or second.get("overlaid_by"),
        },
        codes=codes,
        two_samples=True,
        scales=scales,
        relative=relative,
        alternative=alternative,
        method=method,
        replicates=n_resamples,
        seed=seed_of(rng),
        workers=workers,
        progress=progress,
    )
    label = found["marks"][0]["label"]
    return MarksResult._in(found, ["xy"[label]], codes == label)
