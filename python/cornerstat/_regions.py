"""Where and how a pattern departs from randomness."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._call import call
from ._inputs import analyse, floats, sample
from ._laws import null_distribution
from ._raster import IntensityLike, WindowLike
from ._result import OfPoints, Result, Table
from ._types import Crs, Floats, PointsLike, Progress, Record, Rng

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Region(Result):
    """A region from `lower` to `upper`, with its `contribution` to the statistic and `p_adjusted`.

    For a cell, `grid` is the position of its grid, and `index` its own along each axis. For a box,
    `grid` is None. It holds `count` points, where random ones would give `expected`.
    """

    grid: int | None
    index: tuple[int, ...]
    lower: Floats
    upper: Floats
    contribution: float
    p_adjusted: float
    count: int
    expected: float


@dataclass(frozen=True, eq=False, repr=False)
class RegionsResult(OfPoints, Table):
    """The outcome of `regions`. Read `caveat` before the p-values."""

    _shown = ("statistic", "n", "n_resamples", "seed")

    n: int
    dim: int
    statistic: float
    grids: tuple[tuple[int, ...], ...]
    regions: tuple[Region, ...]
    studentised: bool
    step_down: bool
    n_resamples: int
    seed: int
    caveat: str

    def _rows(self) -> list[Record]:
        return [region._values() for region in self.regions]

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.caveat}"

    def plot(self, ax: "Axes | None" = None, grid: int = 0) -> "Axes":
        """Draws one grid, or past the last the boxes, summed over all but the first two axes."""
        wanted = grid if grid < len(self.grids) else None
        patches: dict[tuple[int, ...], list[Region]] = {}
        for region in self.regions:
            if region.grid == wanted:
                patches.setdefault(region.index[:2], []).append(region)
        if not patches:
            raise ValueError(f"there is no grid {grid}; they are numbered from 0")
        groups = sorted(patches.values(), key=lambda g: -np.prod((g[0].upper - g[0].lower)[:2]))
        lower = np.array([group[0].lower[:2] for group in groups])
        sides = np.array([group[0].upper[:2] for group in groups]) - lower
        values = np.array([sum(region.contribution for region in group) for group in groups])
        marked = np.array([min(region.p_adjusted for region in group) <= 0.05 for group in groups])
        centres = lower + sides / 2
        if self.dim == 1:
            ax = _plot.axes(ax, self.columns[0], "contribution")
            ax.bar(centres[:, 0], values, sides[:, 0], color=_plot.PALE_BLUE, edgecolor="white")
            centres = np.column_stack([centres, values])
        else:
            ax = self._draw_patches(ax, lower, sides, values)
        x, y = centres[marked].T
        ax.scatter(x, y, marker="*", s=90, color="white", edgecolor="black", zorder=4)
        ax.set_title("★ adjusted p ≤ 0.05" if marked.any() else "No adjusted p ≤ 0.05")
        return ax

    def _draw_patches(self, ax: "Axes | None", lower: Floats, sides: Floats, values: Floats) -> Any:
        from matplotlib.collections import PolyCollection

        ax, _ = _plot.map_axes(ax, self, (0, 1))
        corners = lower[:, None] + sides[:, None] * np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        # The scale reaches well past the null mean of the largest, so that noise stays pale.
        share = np.prod(sides[0] / (self.window.upper - self.window.lower)[:2])
        limit = max(values.max(), 4 * share * null_distribution(self.dim).mean())
        cells = PolyCollection(list(corners), array=values, cmap="YlGnBu", clim=(0, limit))
        ax.add_collection(cells)
        ax.figure.colorbar(cells, ax=ax, label="contribution to the statistic")
        return ax


def regions(
    points: PointsLike,
    window: WindowLike = None,
    *,
    intensity: IntensityLike = None,
    grid: int | tuple[int, ...] | list[int | tuple[int, ...]] | None = None,
    boxes: Sequence[ArrayLike] = (),
    studentise: bool = False,
    step_down: bool = False,
    n_resamples: int = 9999,
    rng: Rng = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
    progress: Progress = False,
) -> RegionsResult:
    """Splits the statistic over regions chosen beforehand, with max-T p-values.

    Arguments that are not listed here are as in `csr_test`.

    Parameters
    ----------
    grid
        The number of cells along every axis, or a tuple with one for each, or a list of tuples for
        several grids. Without this or `boxes`, the grid is 4 by 4 in the plane.
    boxes
        Regions of your own, each a pair (lower, upper) for each axis.
    studentise
        Compare each region in units of its own spread, as suits regions of unlike sizes.
    step_down
        Compare each region only with those that rank no higher, which may mark more.

    Examples
    --------
    >>> import cornerstat
    >>> points = cornerstat.simulate("uniform", 50, rng=1)
    >>> result = cornerstat.regions(points, "unit", grid=(3, 2), rng=1)
    >>> abs(sum(region.contribution for region in result.regions) - result.statistic) < 1e-12
    True
    """
    if isinstance(grid, list) and len(grid) > 1 and all(np.ndim(item) == 0 for item in grid):
        raise ValueError(
            f"the grid {grid} could be one or several; write one as {tuple(grid)}, "
            f"and several scales as {[(item,) for item in grid]}"
        )
    boxes = [floats(box, "a box") for box in boxes]
    found = analyse("regions", **locals(), grids=grid if isinstance(grid, list | None) else [grid])
    return RegionsResult._of(found, grids=[tuple(g) for g in found["grids"]])


@dataclass(frozen=True, eq=False, repr=False)
class ExcessMap(OfPoints):
    """The outcome of `excess_map`.

    ``values[i, j]`` is the excess at ``centres[0][i], centres[1][j]``, and `highest` and `lowest`
    are the places of its extremes. Random points give values of about the size `noise`.
    """

    _shown = ("axes", "highest", "lowest", "noise")

    axes: tuple[int, ...]
    centres: tuple[Floats, ...]
    values: Floats
    highest: Floats
    lowest: Floats
    noise: float

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws a map of one or two axes."""
        limit = max(np.abs(self.values).max(), 3 * self.noise)
        if len(self.axes) > 2:
            raise ValueError("only a map of one or two axes can be drawn")
        if len(self.axes) == 1:
            ax = _plot.axes(ax, self.columns[self.axes[0]], "excess w (descriptive)")
            ax.plot(self.centres[0], self.values, color=_plot.BLUE)
            ax.set_ylim(-1.05 * limit, 1.05 * limit)
            return ax
        ax, outline = _plot.map_axes(ax, self, self.axes)
        mesh = ax.pcolormesh(*self.centres, self.values.T, cmap="RdBu_r", vmin=-limit, vmax=limit)
        mesh.set_clip_path(outline)
        ax.figure.colorbar(mesh, ax=ax, label="too few ← excess w (descriptive) → too many")
        return ax


def excess_map(
    points: PointsLike,
    window: WindowLike = None,
    *,
    intensity: IntensityLike = None,
    axes: Sequence[int] | None = None,
    resolution: int = 64,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> ExcessMap:
    """A smooth map that is positive where points are too many. A description, not a test.

    The points are projected on `axes`, by default the first two.

    Examples
    --------
    >>> import cornerstat
    >>> points = cornerstat.simulate("trend", 500, slope=1.5, rng=1)
    >>> bool(cornerstat.excess_map(points, "unit").highest[0] > 0.8)
    True
    """
    given = sample(points, window, columns, crs, drop_missing, drop_outside, intensity=intensity)
    found = call("excess_map", **given, axes=axes, resolution=resolution, workers=workers)
    return ExcessMap._of(found, highest=found["highest"]["at"], lowest=found["lowest"]["at"])


@dataclass(frozen=True, eq=False, repr=False)
class Component(Result):
    """One kind of departure, with its `name`, `direction` and `contribution` to the statistic.

    For random points the square of `score` has the mean `multiplicity`.
    """

    name: str
    contribution: float
    score: float
    eigenvalue: float
    multiplicity: int
    direction: str


@dataclass(frozen=True, eq=False, repr=False)
class ComponentsResult(OfPoints, Table):
    """The outcome of `components`, with the largest contribution first.

    `remainder` is the part of the statistic that all the finer eigenfunctions carry.
    """

    _shown = ("statistic", "remainder")

    n: int
    dim: int
    statistic: float
    components: tuple[Component, ...]
    remainder: float

    def _rows(self) -> list[Record]:
        return [component._values() for component in self.components]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the eight largest beside their means for random points."""
        ax = _plot.axes(ax, "contribution (descriptive)", "")
        shown = self.components[7::-1]
        rows = range(len(shown))
        ax.barh(rows, [c.contribution for c in shown], color=_plot.PALE_BLUE, label="these points")
        means = [c.eigenvalue * c.multiplicity for c in shown]
        ax.plot(means, rows, "k|", markersize=14, label="mean for random points")
        ax.set_yticks(rows, [_plot.literal(c.name) for c in shown])
        _plot.legend_above(ax)
        return ax


def components(
    points: PointsLike,
    window: WindowLike = None,
    *,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    workers: int | None = None,
) -> ComponentsResult:
    """Splits the statistic over its leading eigenfunctions, in a box. A description, not a test.

    Examples
    --------
    >>> import cornerstat
    >>> points = cornerstat.simulate("trend", 500, slope=1.5, rng=1)
    >>> cornerstat.components(points, "unit").components[0].direction
    'more points at high x'
    """
    found = analyse("components", **locals())
    return ComponentsResult._of(found)
