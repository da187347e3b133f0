"""Points with marks: from what the user holds to the core's arguments, in one pass."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._columns import Columns, columns_of, frame_columns, numeric_names
from ._inputs import is_frame, sample
from ._labels import coded
from ._types import Record


@dataclass
class Marked:
    """`names` are those of the columns of values, or of the labels' codes."""

    given: Record
    names: Sequence[Hashable]
    groups: Sequence[Hashable] = ()


class _Holder:
    """A frame or an array. Its `places` are for `sample`, and names refer to its `table`."""

    def __init__(self, points: Any, columns: Any) -> None:
        self.places, self.table, self.columns = points, points, columns

    def values(self, wanted: list[Any], besides: list[Any]) -> Columns:
        if not is_frame(self.table):
            raise ValueError("values names columns, but the points are no frame; give the numbers")
        if wanted:
            return frame_columns(self.table, list(self.table.columns)).chosen(wanted)
        return frame_columns(self.table, numeric_names(self.table, besides))


class _AnnDataHolder(_Holder):
    def __init__(self, data: Any, key: Any, layer: str | None) -> None:
        key = "spatial" if key is None else key
        if isinstance(key, str) and key not in data.obsm:
            raise ValueError(
                f"obsm has no {key!r}; give columns a key of obsm ({', '.join(data.obsm)}), "
                "or a list of the columns of obs"
            )
        places = data.obsm[key] if isinstance(key, str) else data.obs[list(key)]
        super().__init__(places, list(places.columns) if is_frame(places) else None)
        self.table, self._data, self._layer = data.obs, data, layer

    def values(self, wanted: list[Any], besides: list[Any]) -> Columns:
        data, layer = self._data, self._layer
        if wanted and layer is None and all(name in data.obs.columns for name in wanted):
            return frame_columns(data.obs, wanted)
        if layer is not None and layer not in data.layers:
            raise ValueError(f"there is no layer {layer!r}; choose from: {', '.join(data.layers)}")
        matrix = data.X if layer is None else data.layers[layer]
        if matrix is None:
            raise ValueError("the object has no X; give layer, values or labels")
        genes = columns_of(matrix, list(data.var_names))
        return genes.chosen(wanted) if wanted else genes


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


def marked(
    points: Any, values: Any, labels: Any, within: Any, layer: str | None, **reading: Any
) -> Marked:
    is_anndata = hasattr(points, "obsm") and hasattr(points, "var_names")
    if (values is None) == (labels is None) and (not is_anndata or labels is not None):
        raise ValueError("give either values, which are numbers, or labels")
    if layer is not None and (not is_anndata or labels is not None):
        raise ValueError("layer chooses the values of an AnnData object; leave it out")
    columns = reading.pop("columns")
    held = _AnnDataHolder(points, columns, layer) if is_anndata else _Holder(points, columns)
    wanted = _names_in(values, len(held.table))
    if not wanted and _are_labels(values):
        values, labels = None, values
    groups, group_codes, by = ([], None, None) if within is None else coded(held.table, within)
    names: Sequence[Hashable]
    names, codes, column = ([], None, None) if labels is None else coded(held.table, labels)

    given = sample(
        held.places, columns=held.columns, besides=by, marks=[column, *wanted], **reading
    )
    given |= {
        "labels": group_codes,
        "within": str(by or getattr(within, "name", "")),
        "codes": codes,
    }
    rows = np.size(codes) if codes is not None else 0
    if labels is None:
        are_named = values is None or wanted or isinstance(values, str)
        besides = [*given.get("columns", []), by]
        source = held.values(wanted, besides) if are_named else columns_of(values)
        names, rows = source.names, source.rows
        given |= {"count": len(names), "read": source.read}
    if rows != len(given["points"]):
        raise ValueError(f"there are {len(given['points'])} points, but marks for {rows}")
    return Marked(given, names, groups)
