"""Matplotlib drawings, in the colours of the command's. It is imported only when one is made."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._result import OfPoints
from ._types import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, VERMILION, PALE_BLUE, PALE_ORANGE = "#0072b2", "#d55e00", "#b9d7ea", "#f5c99b"
BAND = "#ddd"
SERIES = [BLUE, VERMILION, "#009e73", "#cc79a7", "#e69f00", "#000000", "#56b4e9"]


def literal(text: object) -> str:
    """Keeps Matplotlib from reading a user's name as mathematics."""
    return str(text).replace("$", r"\$")


def axes(ax: "Axes | None", x: str, y: str) -> "Axes":
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(layout="constrained")[1]
    ax.set(xlabel=literal(x), ylabel=literal(y))
    return ax


def scale_axis(ax: "Axes") -> None:
    """Logarithmic, with labels that do not run into each other."""
    from matplotlib import ticker

    ax.set_xscale("log")
    ax.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")


def legend_above(ax: "Axes") -> None:
    """There it cannot hide data."""
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), frameon=False, borderaxespad=0)


def patch(rings: Sequence[Floats], lower: Any, upper: Any, **style: Any) -> Any:
    """The rings, or if there are none the rectangle between two corners."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    rings = rings or [np.array([lower, (upper[0], lower[1]), upper, (lower[0], upper[1])])]
    paths = (Path(np.vstack([ring, ring[:1]]), closed=True) for ring in rings)
    return PathPatch(Path.make_compound_path(*paths), **style)


def map_axes(ax: "Axes | None", result: OfPoints, pair: Sequence[int]) -> tuple["Axes", Any]:
    """Two of the window's axes at true aspect, and the patch that outlines it."""
    window, (j, k) = result.window, pair
    unit = " (degrees)" if result.geographic else ""
    ax = axes(ax, *(result.columns[i] + (unit if i < 2 else "") for i in pair))
    x, y = (window.lower[j], window.upper[j]), (window.lower[k], window.upper[k])
    style: Any = {"fill": False, "linewidth": 1, "zorder": 3, "clip_on": False}
    outline = ax.add_patch(patch(window.rings, (x[0], y[0]), (x[1], y[1]), **style))
    stretch = 1 / np.cos(np.radians(np.mean(y))) if result.geographic and k == 1 else 1
    ax.set(xlim=x, ylim=y, aspect=stretch)
    return ax, outline


def tails(ax: "Axes", x: Floats, density: Floats, observed: float, labels: Sequence[str]) -> None:
    """A density, shaded on either side of the observed value."""
    cut = float(np.clip(observed, x[0], x[-1]))
    at = int(np.searchsorted(x, cut))
    xs, ys = np.insert(x, at, cut), np.insert(density, at, np.interp(cut, x, density))
    ax.fill_between(xs[: at + 1], ys[: at + 1], color=PALE_BLUE, linewidth=0, label=labels[0])
    ax.fill_between(xs[at:], ys[at:], color=PALE_ORANGE, linewidth=0, label=labels[1])
    ax.plot(x, density, color="black", linewidth=1)
    if abs(observed - cut) < 1.5 * (x[-1] - x[0]):
        ax.axvline(observed, color=VERMILION, label=f"observed {observed:.6g}")
    else:
        ax.plot([], [], " ", label=f"observed {observed:.6g}, off the scale")
    ax.set_ylim(bottom=0)
    ax.legend()
