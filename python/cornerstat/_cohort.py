"""Whether patients, animals or plots differ between groups."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._frames import text_of
from ._inputs import analyse, reading_in
from ._labels import Coded
from ._marked import marked
from ._raster import IntensityLike, WindowLike
from ._study import StudyResult, tables_in
from ._table import CoreTable
from ._types import Against, Crs, Executor, Floats, Progress, Record, Rng

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class CohortResult(StudyResult):
    """The outcome of `cohort`. ``result[label, neighbour]`` or ``result[column]`` is one row.

    `to_frame()` has a row for each comparison: its `n_subjects`, one `pvalue` for all the scales,
    that adjusted as `p_holm` and `p_bh`, and the least that the design allows as `p_least`. It also
    gives these tables by name:

    - "effects": each subject's `effect`, `variance` and `weight`, for each comparison and scale.
    - "means": each group's weighted `mean` effect, at each comparison's `scale`.
    - "groups" and "shares": each group's subjects, points, areas and shares of the labels.

    Attributes
    ----------
    effect
        What was measured: "pairs", "values" or "clustering".
    """

    _shown = ("n", "n_images", "n_subjects", "effect", "against", "seed")

    n_subjects: int
    effect: str
    seed: int | None
    _effect_words: str = field(kw_only=True, compare=False)
    _contrasts: Floats = field(kw_only=True, compare=False)

    @property
    def effects(self) -> "pd.DataFrame":
        """A tidy frame with a row for each subject, comparison and scale, for your own models."""
        return self.to_frame("effects")

    def _printed_rows(self) -> list[Record]:
        names = {"pairs": ["label", "neighbour"], "values": ["column"], "clustering": []}
        keys = [*names[self.effect], "n_subjects", "scale", "pvalue", "p_bh", "p_least", "status"]
        return [{key: row[key] for key in keys} for row in self._rows()]

    def _subjects(self, comparison: Any) -> tuple[Record, CoreTable, str]:
        """A comparison's row, its effects by subject and scale, and its name."""
        at = self._ranked()[0] if comparison is None else self._position(comparison)
        row, effects = self._table().rows(np.nan)[at], self._table("effects")
        each = len(effects["scale"]) // len(self._contrasts)
        own = slice(at * each, (at + 1) * each)
        table = CoreTable(
            {key: effects[key][own].reshape(-1, len(self.scales)) for key in ("effect", "weight")}
        )
        table["group"] = effects["group"][own][:: len(self.scales)]
        names = {"pairs": f"{row['label']} around {row['neighbour']}", "values": row["column"]}
        return row, table, _plot.literal(names.get(self.effect, "clustering"))

    def _by_groups(self, table: CoreTable) -> list[tuple[str, str, Floats, Floats]]:
        """Each one's name, colour, effects and weights."""
        found = []
        for k, group in enumerate(self._table("groups")["group"]):
            is_own = np.array([own == group for own in table["group"]])
            name, colour = (
                _plot.literal("all" if group is None else group),
                _plot.SERIES[k % len(_plot.SERIES)],
            )
            found.append((name, colour, table["effect"][is_own], table["weight"][is_own]))
        return found

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the matrix of many pairs, with the findings marked, or else `plot_subjects`."""
        if len(self.labels) <= 2:
            return self.plot_subjects(ax)
        groups = [_plot.literal(group) for group in self._table("groups")["group"]]
        meanings = {1: "the mean ratio", 2: " over ".join(groups[::-1])}
        return self._draw_matrix(
            ax, self._contrasts, meanings.get(len(groups), "the highest group over the lowest")
        )

    def plot_subjects(self, ax: "Axes | None" = None, comparison: Any = None) -> "Axes":
        """Draws each subject as a dot with the area of its weight, by group, at the clearest scale.

        `comparison` is a label and a neighbour, or a column. By default it is the first by rank.
        """
        row, table, name = self._subjects(comparison)
        s = (
            len(self.scales) // 2
            if np.isnan(row["scale"])
            else list(self.scales).index(row["scale"])
        )
        ax = _plot.axes(ax, "", self._effect_words)
        ax.axhline(self.effect == "pairs", color="#666", linestyle="--", linewidth=1)
        groups, heaviest = self._by_groups(table), table["weight"][:, s].max()
        for k, (_, colour, effects, weights) in enumerate(groups):
            places = k + 0.5 * ((0.5 + 0.618 * np.arange(len(effects))) % 1 - 0.5)
            sizes = np.maximum(3, 90 * weights[:, s] / heaviest) if heaviest > 0 else 30
            ax.scatter(places, effects[:, s], sizes, colour, linewidths=0)
            ax.hlines(_means(effects, weights)[s], k - 0.35, k + 0.35, "black")
        ax.set_xticks(range(len(groups)), [group[0] for group in groups])
        ax.set_title(f"{name}, at the scale {self.scales[s]:.3g}")
        return ax

    def plot_curves(self, ax: "Axes | None" = None, comparison: Any = None) -> "Axes":
        """Draws each subject's effect against scale, and each group's weighted mean."""
        _, table, name = self._subjects(comparison)
        ax = self._scale_axes(ax, self._effect_words, self.effect == "pairs")
        for group, colour, effects, weights in self._by_groups(table):
            ax.plot(self.scales, effects.T, color=colour, linewidth=0.7, alpha=0.45)
            ax.plot(
                self.scales,
                _means(effects, weights),
                "o-",
                color=colour,
                linewidth=2.5,
                label=" " + group,
            )
        ax.set_title(name)
        ax.legend()
        return ax


def _means(effects: Floats, weights: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(effects * weights, axis=0) / weights.sum(axis=0))


def cohort(
    points: Any,
    values: Any = None,
    *,
    labels: Any = None,
    within: Any = None,
    subject: Any = None,
    between: Any = None,
    block: Any = None,
    layer: str | None = None,
    counts: bool = False,
    totals: Any = None,
    adjust: Any = None,
    against: Against = "auto",
    window: WindowLike = None,
    window_by: Any = None,
    own_bounds: bool = False,
    intensity: IntensityLike = None,
    scales: ArrayLike | None = None,
    relative: bool = False,
    n_resamples: int | None = None,
    rng: Rng = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
    executor: Executor | None = None,
) -> CohortResult:
    """Tests whether groups of subjects differ in how their points are arranged.

    The unit is the subject, never the point. It compares every pair of `labels`, or each column of
    `values`, or with neither the points' own clustering. Those are as in `marks`, and for all the
    genes of an AnnData object `values` is "all". Arguments not listed here are as in `pairs`.

    Parameters
    ----------
    within
        Each point's image, or the names of their columns. Images of different subjects are
        different, whatever their names.
    subject
        The same for patients, animals or plots. By default each image is one.
    between
        Their groups. With none, it asks whether the effect holds across the subjects.
    block
        Groups are then permuted only inside these, such as batches. For two tissues from each
        patient, give the patients.
    counts, totals, adjust
        As in `marks`. Each image has its own slopes.
    n_resamples
        Permutations: by default 9,999, and more where many comparisons need them.

    Examples
    --------
    >>> import cornerstat, numpy as np
    >>> kinds = ["uniform"] * 4 + ["thomas"] * 4
    >>> plots = [cornerstat.simulate(kind, 200, rng=k) for k, kind in enumerate(kinds)]
    >>> result = cornerstat.cohort(
    ...     np.vstack(plots), subject=np.repeat(range(8), 200), between=np.repeat(kinds, 200)
    ... )
    >>> result.to_frame()[["pvalue", "p_least"]].round(4)
       pvalue  p_least
    0  0.0286   0.0286
    """
    own = dict(locals())
    further = {name: own.pop(name) for name in ("subject", "between", "block")}
    chosen = {
        name: own.pop(name)
        for name in ("values", "labels", "within", "layer", "window_by", "totals", "adjust")
    }
    if within is None and window_by is None:
        chosen["within"] = subject
    held = marked(points, **chosen, further=further, may_be_bare=True, **reading_in(own))
    if "read" in held.given:
        held.given["column_names"] = list(map(text_of, held.names))
    found = analyse("cohort", given=held.given | {"steps": None}, **own)
    images: Sequence[Hashable] = held.groups if window_by is None else found["image_names"]
    names = dict.fromkeys(["label", "neighbour", "column"], held.names) | {
        "subject": held.further.get("subject", Coded(list(images))).names,
        "group": held.further.get("between", Coded()).names,
    }
    return CohortResult._of(
        found,
        labels=[held.names[code] for code in dict.fromkeys(found["shares"]["label"])],
        _tables=tables_in(found, ["comparisons", "effects", "means", "groups", "shares"], names),
        _effect_words=found["effect_words"],
        _contrasts=found["contrasts"],
    )
