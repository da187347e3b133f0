"""The outcome of a test of marks: its table and its plots."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._result import KEYS, OfPoints, Result, Table
from ._table import CoreTable
from ._types import Floats, Record

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The first columns of `to_frame`, in their released order. Any others of the core's follow them.
_FIRST = "rank effect pvalue log10_pvalue p_holm p_bh scale correlation nonzero n_resamples"


@dataclass(frozen=True, eq=False, repr=False)
class MarkProfiles(Result):
    """Matrices with a row per mark and a column per `scale`.

    The first column is for the whole window, and has no scale. The fields are those of `Scale`, but
    for the band, and `correlation` is Moran's I. About 95% of shuffles have one between
    `correlation_lower` and `correlation_upper`, at each scale alone.
    """

    _shown = ("scale",)

    scale: Floats
    statistic: Floats
    mean: Floats
    variance: Floats
    skewness: Floats
    z: Floats
    p_upper: Floats
    p_lower: Floats
    log10_p_upper: Floats
    log10_p_lower: Floats
    correlation: Floats
    correlation_lower: Floats | None = field(default=None, kw_only=True)
    correlation_upper: Floats | None = field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class MarksResult(OfPoints, Table):
    """The outcome of `marks` or `two_sample`, with an entry per mark in the order given.

    Attributes
    ----------
    names
        The marks' columns or labels.
    status
        "tested", or else "constant" or "missing". A mark that was not tested has NaN elsewhere.
    pvalue
        One p-value for all the scales.
    p_holm
        That with Holm's adjustment over the marks, which limits the chance of any false finding.
    p_bh
        That with Benjamini and Hochberg's, which limits the expected share of false findings.
    scale
        The scale with the smallest p-value.
    correlation
        Moran's I at that scale.
    effect
        Moran's I at `effect_scale`, which is the same for every mark.
    rank
        From 1: the marks with `p_bh` up to 0.05 come first, by effect. `to_frame` is in this order.
    opposite
        Whether the tail that the `alternative` leaves untested is extreme.
    profiles
        Every mark's results at every scale.
    """

    _shown = ("n", "alternative", "effect_scale", "seed")
    _printed = ("mark", "effect", "pvalue", "p_bh", "scale", "correlation", "status")

    n: int
    dim: int
    n_groups: int
    alternative: str
    effect_scale: float
    units: str | None
    seed: int | None
    summary: str
    names: tuple[Hashable, ...]
    status: tuple[str, ...]
    method: tuple[str | None, ...]
    p_is_bound: tuple[bool | None, ...]
    rank: Floats
    effect: Floats
    pvalue: Floats
    log10_pvalue: Floats
    p_holm: Floats
    p_bh: Floats
    scale: Floats
    correlation: Floats
    nonzero: Floats
    n_resamples: Floats
    profiles: MarkProfiles
    _points: Floats = field(compare=False)
    _shown_rows: Floats = field(compare=False)
    _top_values: Floats = field(compare=False)
    opposite: tuple[bool | None, ...] = field(default=(), kw_only=True)
    counts: bool = field(default=False, kw_only=True)
    adjusted_for: tuple[str, ...] = field(default=(), kw_only=True)
    _shown_group: Hashable = field(default=None, kw_only=True, compare=False)
    _others: tuple[tuple[str, Any], ...] = field(default=(), kw_only=True, compare=False)

    @classmethod
    def _in(
        cls, found: Record, names: Sequence[Hashable], groups: Sequence[Hashable] = ()
    ) -> "MarksResult":
        table = dict(found["marks"])
        codes, by = table.pop("label"), table.pop("group")
        each = len(set(by))
        names = [names[k // each if code is None else code] for k, code in enumerate(codes)]
        if by[0] is not None:
            table["group"] = [groups[code] for code in by]
            names = list(zip(table["group"], names, strict=True))
        table |= {key: np.array(table[key], float) for key in ("rank", "nonzero", "replicates")}
        first = {KEYS.get(name, name) for name in _FIRST.split()} | {"method", "status"}
        return cls._of(
            found | table,
            names=names,
            profiles=MarkProfiles._of(found["profiles"]),
            _points=found["points"],
            _shown_group=None if found["shown_group"] is None else groups[found["shown_group"]],
            _shown_rows=found["rows"],
            _top_values=found["top"],
            _others=[(key, column) for key, column in table.items() if key not in first],
        )

    def _ranked(self) -> list[int]:
        return list(map(int, np.argsort(self.rank, kind="stable")))

    def _rows(self) -> list[Record]:
        columns = {key: getattr(self, key) for key in [*_FIRST.split(), "method", "status"]}
        others = dict(self._others)
        names: Any = self.names
        first = (
            {"group": others.pop("group"), "mark": [own[1] for own in names]}
            if "group" in others
            else {"mark": names}
        )
        rows = CoreTable(first | columns | others).rows(np.nan)
        return [rows[k] for k in self._ranked()]

    def _printed_rows(self) -> list[Record]:
        """No scale is the clearest where nothing was found."""
        void = {"scale": "", "correlation": ""}
        rows = [
            {key: row[key] for key in ("group", *self._printed) if key in row}
            for row in self._rows()
        ]
        return [row if row["p_bh"] <= 0.05 else row | void for row in rows]

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.summary}"

    def _position(self, name: Hashable) -> int:
        if name not in self.names:
            listed = ", ".join(map(str, self.names[:20])) + (", ..." if self.names[20:] else "")
            raise ValueError(f"there is no mark {name!r}; choose from: {listed}")
        return self.names.index(name)

    def plot(self, ax: "Axes | None" = None, marks: Sequence[Hashable] | None = None) -> "Axes":
        """Draws the correlation against scale for those marks, by default the first five.

        Behind each is the band that holds about 95% of its shuffles, at each scale alone.
        """
        wanted = [marks] if isinstance(marks, str) else marks
        chosen = self._ranked()[:5] if wanted is None else list(map(self._position, wanted))
        ax = _plot.axes(ax, f"scale ({self.units or 'data units'})", "correlation (Moran's I)")
        order = 1 + np.argsort(self.profiles.scale[1:])
        for k in chosen:
            line = self.profiles.scale[order], self.profiles.correlation[k, order]
            (curve,) = ax.plot(*line, "o-", label=" " + _plot.literal(self.names[k]))
            lower, upper = self.profiles.correlation_lower, self.profiles.correlation_upper
            if lower is not None and upper is not None:
                band = line[0], lower[k, order], upper[k, order]
                ax.fill_between(*band, color=curve.get_color(), alpha=0.15, linewidth=0)
        ax.axhline(0, color="#666", linestyle="--", linewidth=1)
        if len(order):
            _plot.scale_axis(ax)
        ax.legend(title=None if self.opposite == () else "shaded: about 95% of shuffles")
        return ax

    def plot_map(self, ax: "Axes | None" = None, values: ArrayLike | None = None) -> "Axes":
        """Colours up to 20,000 of the points by `values`, by default those of the first mark.

        Of images that `within` kept apart, and that cover the same ground, it draws the largest.
        """
        shown = self._top_values
        if values is not None:
            given = self.n + self.n_missing + self.n_outside
            if isinstance(values, str) or np.size(values) != given:
                raise ValueError(
                    f"values needs a number for each of the {given} points, such as a column of "
                    "your frame; a result keeps only those of its first mark"
                )
            shown = np.asarray(values, float).ravel()[self._shown_rows.astype(int)]
        name = self.names[self._ranked()[0]] if values is None else "value"
        size = float(np.clip(12_000 / len(shown), 1, 16))
        if self.dim == 1:
            ax = _plot.axes(ax, self.columns[0], str(name))
            ax.scatter(self._points[:, 0], shown, size, _plot.BLUE, linewidths=0)
            return ax
        ax, _ = _plot.map_axes(ax, self, (0, 1))
        if self._shown_group is not None:
            which = "the group" if "group" in dict(self._others) else "the largest image"
            ax.set_title(f"Only {which}: {_plot.literal(self._shown_group)}")
        order = np.argsort(shown)
        top = float(np.nanquantile(shown, 0.99))
        style: Record = {"cmap": "viridis_r", "vmax": top if top > np.nanmin(shown) else None}
        x, y = self._points[order, :2].T
        dots = ax.scatter(x, y, size, shown[order], linewidths=0, **style)
        ax.figure.colorbar(dots, ax=ax, label=_plot.literal(name))
        return ax
