"""Columns of marks in any container, read a block at a time. No optional package is imported."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._frames import axis_index, is_frame, is_numeric, loaded, numbers_of
from ._inputs import floats
from ._types import Floats, Record

_BLOCK = 1 << 20  # Stored values.


def _is_sparse(value: object) -> bool:
    return hasattr(value, "tocsc")


@dataclass
class Columns:
    """`take` gives some of the columns, by their positions, as an array or a sparse matrix."""

    names: Sequence[Hashable]
    rows: int
    take: Callable[[Any], Any]
    per_block: int

    def read(self, first: int) -> Record:
        """The core's block, from that column on."""
        block = self.take(np.arange(first, min(first + self.per_block, len(self.names))))
        if not _is_sparse(block):
            ends = self.rows * np.arange(1.0, block.shape[1] + 1)
            return {"values": floats(block, "values").T.ravel(), "ends": ends}
        block = block.tocsc()
        block.sum_duplicates()
        parts = {"values": block.data, "rows": block.indices, "ends": block.indptr[1:]}
        return {key: floats(part, "values") for key, part in parts.items()}

    def gaps(self) -> list[int]:
        """The rows that lack a value in some column."""
        is_gap = np.zeros(self.rows, bool)
        for first in range(0, len(self.names), self.per_block):
            block = self.read(first)
            at = np.flatnonzero(np.isnan(block["values"]))
            is_gap[block["rows"][at].astype(int) if "rows" in block else at % self.rows] = True
        return list(np.flatnonzero(is_gap).tolist())

    def chosen(self, wanted: Sequence[Hashable]) -> "Columns":
        known = {name: k for k, name in enumerate(self.names)}
        if absent := [name for name in wanted if name not in known]:
            listed = ", ".join(map(str, self.names[:20]))
            raise ValueError(f"there is no column of values {absent[0]!r}; choose from: {listed}")
        if len(known) < len(self.names) and any(self.names.count(name) > 1 for name in wanted):
            raise ValueError("several columns have one of those names; make the names unique")
        at = np.array([known[name] for name in wanted], int)
        return Columns(wanted, self.rows, lambda k: self.take(at[k]), self.per_block)


def _stored_columns(matrix: Any, at: Any) -> Any:
    """From a file's arrays. HDF5 takes rising positions, once each."""
    rising, back = np.unique(at, return_inverse=True)
    is_run = rising[-1] - rising[0] < len(rising)
    where = slice(int(rising[0]), int(rising[-1]) + 1) if is_run else rising
    if getattr(matrix, "format", None) != "csr":
        return matrix[:, where][:, back]
    from scipy import sparse  # Whoever has such a matrix has it.

    # Asking the file for columns would load all its rows at once.
    rows, step = matrix.shape[0], 1 + 16 * _BLOCK // matrix.shape[1]
    pieces = [matrix[first : first + step][:, where] for first in range(0, rows, step)]
    return sparse.vstack(pieces).tocsc()[:, back]


def columns_of(values: Any, names: Sequence[Hashable] | None = None) -> Columns:
    """From a frame, an array, a sparse matrix, a Dask array or a matrix in a file."""
    if is_frame(values):
        return frame_columns(loaded(values), list(values.columns))
    if hasattr(values, "indexes") and len(values.shape) > 1:  # xarray's name is that of the whole.
        index = axis_index(values, 1)
        names, values = names or (None if index is None else list(index)), values.data
    if hasattr(values, "compute_chunk_sizes") and np.isnan(values.shape).any():
        values = values.copy().compute_chunk_sizes()  # Which works in place.
    if not hasattr(values, "shape") or hasattr(values, "to_numpy"):
        name = getattr(values, "name", None)
        names = names or ([name] if name else None)
        is_column = name or (hasattr(values, "iloc") and values.dtype.kind == "b")
        values = floats(numbers_or_flags(values, name) if is_column else values, "values")
    if len(values.shape) == 1:
        values = values.reshape((-1, 1))
    if len(values.shape) != 2:
        raise ValueError(f"values has the shape {values.shape}; give one row per point")
    if _is_sparse(values) and values.format not in ("csr", "csc"):
        values = values.tocsc()
    rows, count = map(int, values.shape)

    def take(at: Any) -> Any:
        if hasattr(values, "compute"):
            return values[:, at].compute()
        is_in_memory = _is_sparse(values) or isinstance(values, np.ndarray)
        return values[:, at] if is_in_memory else _stored_columns(values, at)

    # Each block is a pass over a matrix that is stored by rows, so there are not too many.
    stored = values.nnz if _is_sparse(values) else rows * count
    blocks = min(stored / _BLOCK, max(32, stored / (32 * _BLOCK)))
    return Columns(names or range(count), rows, take, max(1, int(count / max(1, blocks))))


def numbers_or_flags(column: Any, name: Any) -> Any:
    if getattr(column.dtype, "kind", None) == "b":
        is_pandas = hasattr(column, "iloc")
        return column.to_numpy(float, na_value=np.nan) if is_pandas else column.astype(float)
    if str(column.dtype) == "Boolean":  # polars
        return column.cast(int)
    if not is_numeric(column):
        raise ValueError(
            f"the column {name!r} does not hold numbers; convert it, or give it to labels"
        )
    return numbers_of(column, name)


def frame_columns(frame: Any, names: Sequence[Hashable]) -> Columns:
    def take(at: Any) -> Floats:
        return np.column_stack([numbers_or_flags(frame[names[k]], names[k]) for k in at])

    if len(set(frame.columns)) < len(frame.columns):
        raise ValueError("several columns have the same name; make the names unique")
    return Columns(names, len(frame), take, 1 + _BLOCK // max(1, len(frame)))


def numeric_names(frame: Any, besides: Sequence[Any]) -> list[Hashable]:
    others = set(map(str, besides))
    return [name for name in frame.columns if str(name) not in others and is_numeric(frame[name])]
