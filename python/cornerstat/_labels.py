"""Labels and groups as codes for the core. They stay the user's own objects in a result."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from ._inputs import column_of


def coded(points: Any, by: Any) -> tuple[list[Hashable], Any, Any]:
    """The distinct labels as they appear, each point's position among them, and their column."""
    is_name = hasattr(points, "columns") and isinstance(by, str | int)
    labels = column_of(points, by) if is_name else by
    if np.ma.is_masked(labels):
        labels = labels.tolist()  # With None where it is masked.
    values = np.asarray(labels, dtype=object if isinstance(labels, list) else None)
    if values.ndim != 1:
        raise ValueError("labels must be a column's name, or have one for each point")
    positions: dict[Hashable, int] = {}
    codes = np.array([positions.setdefault(label, len(positions)) for label in values.tolist()])
    for label, position in positions.items():
        if label is None or str(label) in ("<NA>", "NaT") or label != label:
            row = int(np.argmax(codes == position)) + 1
            raise ValueError(f"point {row} has no label; give it one, or leave it out")
    return list(positions), codes, by if is_name else None
