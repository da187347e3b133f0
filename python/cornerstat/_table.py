"""The core's tables, as they arrive."""

from typing import Any

import numpy as np

from ._types import Record


class CoreTable(dict[str, Any]):
    """Columns by name. One of numbers is an array, with NaN where absent; others are lists."""

    def rows(self, absent: float | None = None) -> list[Record]:
        columns = [
            [absent if x != x else x for x in own.tolist()] if isinstance(own, np.ndarray) else own
            for own in self.values()
        ]
        return [dict(zip(self, row, strict=True)) for row in zip(*columns, strict=True)]
