"""Labels and groups as codes for the core. They stay the user's own objects in a result."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._call import call
from ._frames import column_of, is_frame, is_missing, text_of
from ._types import Record


@dataclass
class Coded:
    """The distinct labels as they appear, and each point's position among them.

    From several columns, a label is a tuple. `texts` are the core's names for the labels, and
    `columns` the table's columns that they came from. Points in `gaps` have none, and the code 0.
    """

    names: list[Hashable] = field(default_factory=list)
    codes: Any = None
    texts: list[str] = field(default_factory=list)
    columns: list[Any] = field(default_factory=list)
    gaps: list[int] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # Of those columns, or of others.

    def as_groups(self) -> Record:
        return {"labels": self.codes, "label_names": self.texts, "grouped_by": self.titles}


def _named_columns(table: Any, by: Any) -> list[Any]:
    """A list names columns unless it has a label for each point."""
    if not is_frame(table):
        return []
    if isinstance(by, str | int):
        return [by]
    is_listed = isinstance(by, list | tuple) or type(by).__name__ == "Index"
    if not is_listed or len(by) == len(table) or len(by) > len(table.columns) + 1:
        return []
    known = list(table.columns)
    return list(by) if any(isinstance(name, Hashable) and name in known for name in by) else []


def _cells_of(labels: Any) -> list[Any]:
    if np.ma.is_masked(labels):
        labels = labels.tolist()  # With None where it is masked.
    values = np.asarray(labels, dtype=object if isinstance(labels, list) else None)
    if values.ndim != 1:
        raise ValueError("labels must be the names of columns, or have one for each point")
    return list(values.tolist())


def texts_of(labels: list[Any]) -> list[str]:
    """The core's names for them. A tuple's is the command's for a group of several columns."""
    if not labels or not all(isinstance(label, tuple) for label in labels):
        return list(map(text_of, labels))
    return list(call("name_groups", parts=[list(map(text_of, own)) for own in labels])["names"])


def coded(table: Any, by: Any, keeps_gaps: bool = False) -> Coded:
    """`by` is a column's name or several, a label for each point, a frame of such, or None."""
    if by is None:
        return Coded()
    columns = _named_columns(table, by)
    if columns or is_frame(by):
        source, titles = (table, columns) if columns else (by, list(by.columns))
        parts = [_cells_of(column_of(source, name)) for name in titles]
    else:
        parts, titles = [_cells_of(by)], [by.name] if getattr(by, "name", None) else []
    are_several = len(parts) != 1
    positions: dict[Any, int] = {}
    labels = zip(*parts, strict=True) if are_several else parts[0]
    codes = np.array([positions.setdefault(label, len(positions)) for label in labels], int)
    is_kept = np.array(
        [not any(map(is_missing, label if are_several else [label])) for label in positions], bool
    )
    gaps = np.flatnonzero(~is_kept[codes]).tolist()
    if gaps and not keeps_gaps:
        where = f" in {', '.join(map(text_of, titles))}" if titles else ""
        raise ValueError(
            f"point {gaps[0] + 1} has no label{where}; give it one, or pass drop_missing=True"
        )
    names = [label for label, kept in zip(positions, is_kept, strict=True) if kept]
    codes = (is_kept * (np.cumsum(is_kept) - 1))[codes]
    return Coded(names, codes, texts_of(names), columns, gaps, list(map(text_of, titles)))
