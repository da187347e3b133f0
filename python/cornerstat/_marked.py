"""Points with marks: from what the user holds to the core's arguments, in one pass."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._annotated import is_annotated, matrix_of, table_of
from ._columns import Columns, columns_of, frame_columns, numeric_names
from ._frames import column_of, doubts_of_order, is_frame, is_numeric, numbers_of, text_of
from ._groups import patches_of
from ._inputs import floats, sample, system_of
from ._labels import Coded, coded
from ._types import Floats, Record


@dataclass
class Marked:
    """`names` are those of the columns of values, or of the labels' codes."""

    given: Record
    names: Sequence[Hashable]
    groups: Sequence[Hashable] = ()
    further: dict[str, Coded] = field(default_factory=dict)


def _own_values(table: Any, wanted: list[Any], besides: list[Any]) -> Columns:
    if not is_frame(table):
        raise ValueError("values names columns, but the points are no frame; give the numbers")
    if wanted:
        return frame_columns(table, list(table.columns)).chosen(wanted)
    return frame_columns(table, numeric_names(table, besides))


def _annotated_values(data: Any, obs: Any, wanted: list[Any], layer: str | None) -> Columns:
    if wanted and layer is None and all(name in obs.columns for name in wanted):
        return frame_columns(obs, wanted)
    genes = columns_of(matrix_of(data, layer), list(data.var_names))
    return genes.chosen(wanted) if wanted else genes


def _names_in(values: Any, rows: int) -> list[Any]:
    """Text that is not one label for each point names columns."""
    if isinstance(values, str):
        return [] if values == "all" else [values]
    is_listed = isinstance(values, list | tuple) or type(values).__name__ == "Index"
    if not (is_listed or _are_labels(values)) or len(values) == rows:
        return []
    names = list(values) if is_listed else np.asarray(values).tolist()
    is_text = all(isinstance(name, str) for name in names)
    return names if is_text and (is_listed or len(set(names)) == len(names)) else []


def _are_labels(values: Any) -> bool:
    if isinstance(values, list | tuple):
        return len(values) > 0 and isinstance(values[0], str)
    is_array = not hasattr(values, "compute") and not hasattr(values, "tocsc")
    if not is_array or len(getattr(values, "shape", ())) != 1:
        return False
    first = np.asarray(values[:1]).tolist()
    return str(values.dtype) == "category" or (len(first) > 0 and isinstance(first[0], str))


def _numbers(table: Any, given: Any, argument: str) -> dict[Any, Floats]:
    """By name, from the names of columns, a frame, or an array with a row for each point."""
    names = [] if given is None or is_frame(given) else _names_in(given, len(table))
    if names or is_frame(given):
        source = table if names else given
        if not is_frame(source):
            raise ValueError(
                f"{argument} names columns, but the points are no frame; give the numbers"
            )
        columns = {name: column_of(source, name) for name in names or source.columns}
        if text := [name for name, column in columns.items() if not is_numeric(column)]:
            raise ValueError(
                f"{text[0]} does not hold numbers; if it has categories, give it to within"
            )
        return {name: numbers_of(column, name) for name, column in columns.items()}
    if given is None:
        return {}
    array = floats(given, argument)
    return {f"{argument} {k + 1}": own for k, own in enumerate(array.reshape(len(array), -1).T)}


def _require_row_each(points: int, rows: int, columns: int = 0) -> None:
    if rows != points:
        remedy = "it has a column for each point, so transpose it" if columns == points else ""
        raise ValueError(
            f"there are {points} points, but marks for {rows}; {remedy or 'give a row each'}"
        )


def marked(
    points: Any,
    values: Any,
    labels: Any,
    within: Any,
    layer: str | None,
    *,
    further: Record | None = None,
    window_by: Any = None,
    may_be_bare: bool = False,
    totals: Any = None,
    adjust: Any = None,
    **reading: Any,
) -> Marked:
    """Points with `values` or `labels`, in the groups `within`. `reading` is for `sample`.

    `further` are more groupings, by the core's names for them. Points that `may_be_bare` have no
    marks unless some are named.
    """
    is_anndata = is_annotated(points)
    is_bare = may_be_bare and values is None and labels is None and layer is None
    if (values is None) == (labels is None) and (not (is_anndata or is_bare) or labels is not None):
        raise ValueError("give either values, which are numbers, or labels")
    if layer is not None and (not is_anndata or labels is not None):
        raise ValueError("layer chooses the values of an AnnData object; leave it out")
    table = table_of(points)
    notes = doubts_of_order(
        table,
        values=values,
        labels=labels,
        within=within,
        totals=totals,
        adjust=adjust,
        **(further or {}),
    )
    wanted = _names_in(values, len(table))
    if not wanted and _are_labels(values):
        values, labels = None, values
    drops = reading.get("drop_missing", False)
    groups, kinds = coded(table, within, drops), coded(table, labels, drops)
    more = {key: coded(table, by, drops) for key, by in (further or {}).items() if by is not None}
    grouping = [name for own in (groups, *more.values()) for name in own.columns]
    numbers = {
        "totals": _numbers(table, totals, "totals"),
        "adjust": _numbers(table, adjust, "adjust"),
    }
    adjusted = [
        name
        for own in numbers.values()
        for name in own
        if is_frame(table) and name in table.columns
    ]

    window = None if window_by is None else reading.pop("window")
    besides = [*grouping, *kinds.columns, *wanted]
    given = sample(points, besides=besides, adjusted=adjusted, table=table, notes=notes, **reading)
    if window_by is not None:
        given |= {"window": patches_of(window, window_by)[0], "window_crs": system_of(window)}
    given |= groups.as_groups() | {"within": ",".join(groups.titles)}
    given["unmarked"] = groups.gaps + kinds.gaps
    for key, own in more.items():
        _require_row_each(len(given["points"]), len(own.codes))
        given |= {key: own.codes, f"{key}_names": own.texts}
        given["unmarked"] += own.gaps
    for column in (column for own in numbers.values() for column in own.values()):
        _require_row_each(len(given["points"]), len(column))
        given["unmarked"] += np.flatnonzero(np.isnan(column)).tolist() if drops else []
    if len(numbers["totals"]) > 1:
        raise ValueError("totals must be one column, or have a number for each point")
    given["totals"] = next(iter(numbers["totals"].values()), None)
    given |= {
        "adjust": list(numbers["adjust"].values()),
        "adjust_names": list(map(text_of, numbers["adjust"])),
    }
    if is_bare:
        return Marked(given, (), groups.names, more)
    if labels is not None:
        _require_row_each(len(given["points"]), len(kinds.codes))
        given |= {"codes": kinds.codes, "code_names": kinds.texts}
        return Marked(given, kinds.names, groups.names, more)

    if not (values is None or wanted or isinstance(values, str)):
        source = columns_of(values)
    elif is_anndata:
        source = _annotated_values(points, table, wanted, layer)
    else:
        source = _own_values(table, wanted, [*given.get("columns", []), *grouping, *adjusted])
    count = len(source.names)
    _require_row_each(len(given["points"]), source.rows, count)
    # In a whole table, a column with gaps must not cost the others their points.
    if drops and (wanted or count == 1):
        given["unmarked"] += source.gaps()
    given |= {"count": count, "read": source.read, "steps": -(-count // source.per_block)}
    return Marked(given, source.names, groups.names, more)
