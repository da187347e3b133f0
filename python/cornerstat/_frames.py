"""Frames of any library: their columns, and the names of their rows."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ._call import call
from ._types import Record


def is_frame(value: object) -> bool:
    return hasattr(value, "columns")


def loaded(value: Any) -> Any:
    """A lazy frame or array, read into memory."""
    for method in ("to_memory", "compute"):
        if hasattr(type(value), method):  # A frame may have a column of that name.
            return getattr(value, method)()
    return value


def is_numeric(column: Any) -> bool:
    dtype = column.dtype
    return bool(dtype.is_numeric() if hasattr(dtype, "is_numeric") else dtype.kind in "iuf")


def column_of(frame: Any, name: Any) -> Any:
    names = list(frame.columns)
    if names.count(name) != 1:
        count = "several columns" if name in names else "no column"
        raise ValueError(f"there is {count} {name!r}; choose from: {', '.join(map(str, names))}")
    return frame[name]


def numbers_of(column: Any, name: Any) -> Any:
    if not is_numeric(column):
        raise ValueError(f"the column {name!r} does not hold numbers; convert it first")
    # Only pandas needs telling what a missing value becomes.
    return column.to_numpy(float, na_value=np.nan) if hasattr(column, "iloc") else column


def is_missing(label: Any) -> bool:
    return label is None or str(label) in ("<NA>", "NaT") or bool(label != label)


def text_of(label: Any) -> str:
    """For the core, which takes only valid Unicode."""
    return str(label).encode(errors="backslashreplace").decode()


def _is_constant(column: Any) -> bool:
    first = np.asarray(column.head(200))
    return bool(len(first) > 0 and first.dtype != object and (first == first[0]).all())


def _choose_columns(frame: Any, besides: Collection[Any], adjusted: Collection[Any]) -> Record:
    """The `chosen` coordinates, and what the core noted."""
    others = [name for name in frame.columns if name not in besides]
    cells = [column_of(frame, name) for name in others]
    found = call(
        "choose_columns",
        names=list(map(str, others)),
        numeric=[float(is_numeric(column)) for column in cells],
        covariate=[float(name in adjusted) for name in others],
        constant=[float(is_numeric(column) and _is_constant(column)) for column in cells],
    )
    return found | {"chosen": [others[k] for k in found["chosen"]]}


def points_in(
    frame: Any,
    columns: Sequence[Any] | None,
    besides: Collection[Any],
    adjusted: Collection[Any] = (),
) -> Record:
    found = _choose_columns(frame, besides, adjusted) if columns is None else {"chosen": columns}
    coordinates = np.empty((len(frame), len(found["chosen"])), order="F")
    for k, name in enumerate(found["chosen"]):
        coordinates[:, k] = numbers_of(column_of(frame, name), name)
    return {
        "points": coordinates,
        "columns": list(map(str, found["chosen"])),
        "form_of_boxes": found.get("form_of_boxes"),
        "notes": found.get("notes"),
    }


def searchable(table: Any, besides: Collection[Any]) -> Record | None:
    """The core looks through it for columns that name images, which may lie over one another."""
    if not is_frame(table):
        return None
    names = [name for name in table.columns if name not in besides]

    def texts(request: Record) -> list[str]:
        cells = np.asarray(table[names[request["column"]]][:: request["step"]])
        cells = cells[:, 0] if cells.ndim > 1 else cells  # Several columns have the name.
        return ["" if is_missing(cell) else text_of(cell) for cell in cells.tolist()]

    return {"names": list(map(text_of, names)), "texts": texts}


def axis_index(value: Any, axis: int) -> Any:
    """pandas's or xarray's names along an axis, or None."""
    if hasattr(value, "dims") and hasattr(value, "indexes") and hasattr(value, "shape"):
        return value.indexes.get(value.dims[axis]) if axis < len(value.dims) else None
    axes = getattr(value, "axes", ())
    return axes[axis] if axis < len(axes) else None


def doubts_of_order(table: Any, **paired: Any) -> list[str]:
    """Raises or returns a note if the rows of those arguments are named in another order."""
    notes: list[str] = []
    own = axis_index(table, 0)
    for argument, value in paired.items():
        other = axis_index(value, 0)
        if own is not None and other is not None and not own.equals(other):
            names = {"of_points": map(text_of, own), "of_argument": map(text_of, other)}
            lists: Record = {key: list(texts) for key, texts in names.items()}
            notes += call("check_row_names", **lists, argument=argument)["notes"]
    return notes
