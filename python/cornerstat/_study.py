"""What the results of `pairs` and `cohort` share: tables that are kept by column, and a matrix."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _plot
from ._result import KEYS, OfPoints, Table
from ._table import CoreTable
from ._types import Floats, Record

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_OUR_NAMES = {theirs: ours for ours, theirs in KEYS.items()}
_Columns = tuple[tuple[str, Any], ...]


def tables_in(
    found: Record, keys: Sequence[str], names: Mapping[str, Sequence[Hashable]]
) -> tuple[tuple[str, _Columns], ...]:
    """The core's tables, with the user's own `names` in the columns that have codes for them."""

    def column(key: str, own: Any) -> Any:
        if key in names:
            return tuple(None if code is None else names[key][code] for code in own)
        if isinstance(own, np.ndarray):
            own.flags.writeable = False
            return own
        return tuple(own)

    return tuple(
        (name, tuple((_OUR_NAMES.get(k, k), column(k, own)) for k, own in found[name].items()))
        for name in keys
    )


@dataclass(frozen=True, eq=False, repr=False)
class StudyResult(OfPoints, Table):
    """Its first table has a row for each test."""

    n: int
    dim: int
    n_images: int
    against: str | None
    scales: Floats
    units: str | None
    summary: str
    labels: tuple[Hashable, ...]
    _tables: tuple[tuple[str, _Columns], ...] = field(kw_only=True)

    def _table(self, name: str | None = None) -> CoreTable:
        tables = dict(self._tables)
        if name is not None and name not in tables:
            raise ValueError(f"there is no table {name!r}; choose from: {', '.join(tables)}")
        return CoreTable(tables[name or self._tables[0][0]])

    def _ranked(self) -> list[int]:
        return list(map(int, np.argsort(np.array(self._table()["rank"], float), kind="stable")))

    def _rows(self) -> list[Record]:
        rows = self._table().rows(np.nan)
        return [rows[k] for k in self._ranked()]

    def to_frame(self, table: str | None = None) -> "pd.DataFrame":
        """The tests in order of rank, or another `table`, as a pandas frame."""
        import pandas as pd

        frame = pd.DataFrame(
            {
                key: list(own) if isinstance(own, tuple) else own
                for key, own in self._table(table).items()
            }
        )
        is_first = table in (None, self._tables[0][0])
        return frame.iloc[self._ranked()].reset_index(drop=True) if is_first else frame

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.summary}"

    def _position(self, key: Any) -> int:
        """That in the first table of a label and a neighbour, or of a column."""
        table = self._table()
        by_pair = zip(table["label"], table["neighbour"], strict=True)
        known = list(by_pair) if self.labels else list(table["column"])
        key = tuple(key) if isinstance(key, list) else key
        if key not in known:
            raise KeyError(f"there is no {key!r} here; give one such as {known[0]!r}")
        return known.index(key)

    def __getitem__(self, key: Any) -> Record:
        at = self._position(key)
        return CoreTable({name: own[at : at + 1] for name, own in self._table().items()}).rows(
            np.nan
        )[0]

    def _square(self, values: Any) -> Floats:
        table, places = self._table(), {label: k for k, label in enumerate(self.labels)}
        square = np.full((len(places), len(places)), np.nan)
        rows, columns = ([places[own] for own in table[key]] for key in ("label", "neighbour"))
        square[rows, columns] = np.array(values, float)
        return square

    def _draw_matrix(self, ax: "Axes | None", ratios: Any, meaning: str) -> "Axes":
        ax = _plot.axes(ax, "neighbour", "label")
        with np.errstate(divide="ignore"):
            logs = np.clip(np.log2(self._square(ratios)), -9, 9)
        is_found = self._square(self._table()["p_bh"]) <= 0.05
        limit = float(np.clip(np.nanmax(abs(logs[is_found]), initial=1), 1, 3))
        ax.set_facecolor("#bbb")
        cells = ax.imshow(logs, cmap="RdBu_r", vmin=-limit, vmax=limit)
        shades = np.where(abs(logs[is_found]) > 0.6 * limit, "white", "black")
        rows, columns = np.nonzero(is_found)
        ax.scatter(columns, rows, min(16, 300 / len(logs)), list(shades), linewidths=0)
        names, size = list(map(_plot.literal, self.labels)), min(10, 250 / len(logs))
        ax.set_xticks(range(len(names)), names, rotation=90, fontsize=size)
        ax.set_yticks(range(len(names)), names, fontsize=size)
        ax.set_title("Dots: BH ≤ 0.05. Grey: not tested")
        ax.figure.colorbar(cells, ax=ax, label=f"log₂ of {meaning}")
        return ax

    def _scale_axes(self, ax: "Axes | None", effect: str, level: float) -> "Axes":
        ax = _plot.axes(ax, f"scale ({self.units or 'data units'})", effect)
        _plot.scale_axis(ax)
        ax.axhline(level, color="#666", linestyle="--", linewidth=1)
        return ax
