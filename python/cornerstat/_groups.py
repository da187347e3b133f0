"""What tests by group share: their labels, and their results' table and plot."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from . import _plot
from ._inputs import column_of
from ._result import OfPoints, Result, Table, Window
from ._types import Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_T = TypeVar("_T", bound=Result)


@dataclass(frozen=True, eq=False, repr=False)
class GroupResult(Result, Generic[_T]):
    """One group. A single point is listed, but not tested."""

    group: Hashable
    n: int
    test: _T | None
    p_holm: float | None
    p_bh: float | None


@dataclass(frozen=True, eq=False, repr=False)
class GroupsResult(OfPoints, Table, Generic[_T]):
    """The outcome of `csr_test_by` or `scales_by`. ``result[label]`` is that group's."""

    _shown = ("n", "seed")

    n: int
    dim: int
    seed: int | None
    groups: tuple[GroupResult[_T], ...]

    def __getitem__(self, label: Hashable) -> GroupResult[_T]:
        return {group.group: group for group in self.groups}[label]

    def _rows(self) -> list[Record]:
        keys = next((group.test._by_group for group in self.groups if group.test), ("statistic",))
        return [
            {
                "group": group.group,
                "n": group.n,
                **{key: getattr(group.test, key, None) for key in (*keys, "pvalue")},
                "p_holm": group.p_holm,
                "p_bh": group.p_bh,
                "method": getattr(group.test, "method", None),
            }
            for group in self.groups
        ]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the p-values of up to 30 groups, from the smallest."""
        ax = _plot.axes(ax, "−log₁₀ p-value", "")
        tested = [(-g.test._values()["log10_pvalue"], g) for g in self.groups if g.test]
        tested = sorted(tested, key=lambda pair: pair[0])[-30:]
        for is_marked, colour in ((True, _plot.VERMILION), (False, _plot.BLUE)):
            rows = [k for k, (_, g) in enumerate(tested) if ((g.p_holm or 0) <= 0.05) == is_marked]
            label = f"Holm's p {'≤' if is_marked else '>'} 0.05"
            ax.barh(rows, [tested[k][0] for k in rows], color=colour, label=label if rows else None)
        ax.set_yticks(range(len(tested)), [_plot.literal(group.group) for _, group in tested])
        ax.legend()
        return ax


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


def groups_of(
    found: Record, names: list[Hashable], test_in: Callable[[Record, Record, Window], _T]
) -> GroupsResult[_T]:
    used = Window._of(found["window"])
    groups: list[GroupResult[_T]] = [
        GroupResult._of(
            row,
            group=names[row["group"]],
            test=test_in(row, found, used) if row["method"] else None,
        )
        for row in found["groups"]
    ]
    return GroupsResult._of(found, groups=groups, window=used)
