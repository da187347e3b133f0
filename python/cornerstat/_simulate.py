"""Point processes, and the tests' power against them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._call import call, seed_of
from ._inputs import shape_of, window_of
from ._raster import IntensityLike, WindowLike
from ._result import Result, Table
from ._types import Correction, Executor, Floats, Method, Progress, Record, Rng

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Process: TypeAlias = Literal[
    "uniform", "poisson", "beta", "trend", "matern", "thomas", "hardcore", "strauss", "ar1"
]
TestName: TypeAlias = Literal[
    "cvm", "even-corners", "clark-evans", "ripley-l", "quadrat", "combined", "scales"
]


class _Default(str):
    """A text that the caller did not give."""


_UNIT = _Default("unit")


def _scenario(
    process: str,
    window: WindowLike,
    dim: int | None,
    parameters: Record,
    intensity: IntensityLike = None,
) -> Record:
    if "restrict" in parameters:
        parameters["restrict"] = shape_of(parameters["restrict"])
    given = {name: value for name, value in parameters.items() if value is not None}
    return {"process": process, "dim": dim, "parameters": given, **window_of(window, intensity)}


def simulate(
    process: Process,
    n: int | None = None,
    window: WindowLike = _UNIT,
    *,
    intensity: IntensityLike = None,
    dim: int | None = None,
    mean_count: float | None = None,
    rng: Rng = None,
    **parameters: Any,
) -> Floats:
    """Draws a pattern from a point process, as an array with a row per point.

    Parameters
    ----------
    process
        One of these. Its parameters are further keyword arguments, whose default lengths are for a
        window of volume 1.

        | process    | parameters and their defaults                             |
        |------------|-----------------------------------------------------------|
        | "uniform"  |                                                           |
        | "poisson"  | restrict, a window                                        |
        | "beta"     | a (0.5), b (the same); one for all axes, or one for each  |
        | "trend"    | slope (1), for the first axes                             |
        | "matern"   | parents (10), offspring (10), radius (0.08)               |
        | "thomas"   | parents (10), offspring (10), sigma (0.04)                |
        | "hardcore" | radius (0.045)                                            |
        | "strauss"  | radius (0.08), gamma (0.1), sweeps (30)                   |
        | "ar1"      | rho (0.5)                                                 |
    n
        The number of points. Without it the number is random.
    window
        As in `csr_test`. By default it is the unit cube, or that of the `intensity`.
    intensity
        A `Raster` for "uniform" and "poisson" to follow.
    dim
        The dimension of the unit cube, by default 2.
    mean_count
        The mean of a random number of points, by default 100.

    Examples
    --------
    >>> simulate("thomas", 80, [(0, 96), (0, 100)], parents=8, sigma=3, rng=1).shape
    (80, 2)
    """
    scenario = _scenario(process, None if window is _UNIT else window, dim, parameters, intensity)
    found = call("simulate", **scenario, n=n, mean_count=mean_count, seed=seed_of(rng))
    points: Floats = found["values"]
    return points


@dataclass(frozen=True, eq=False, repr=False)
class Power(Result):
    """The `power` of one `test` at one `n`, with its `standard_error`.

    If a search did not reach its target, all but `test` are None.
    """

    test: str
    n: int | None
    power: float | None
    standard_error: float | None


@dataclass(frozen=True, eq=False, repr=False)
class PowerResult(Table):
    """The outcome of `power`.

    `results` has the power at each n that was given, and `sample_sizes` the n at which each test
    reaches the target. `searched` has the steps of that search.
    """

    _shown = ("process", "level", "method", "seed")

    process: str
    level: float
    target: float | None
    method: str
    seed: int | None
    results: tuple[Power, ...]
    sample_sizes: tuple[Power, ...]
    searched: tuple[Power, ...]
    warnings: tuple[str, ...]

    def _rows(self) -> list[Record]:
        rows = [{**row._values(), "target": None} for row in self.results]
        return rows + [{**row._values(), "target": self.target} for row in self.sample_sizes]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws each test's power against n, with bars of two standard errors."""
        ax = _plot.axes(ax, "points", "power")
        rows = sorted(self.results + self.searched, key=lambda row: row.n or 0)
        tests = dict.fromkeys(row.test for row in rows)
        for test, colour, marker in zip(tests, _plot.SERIES, "os^vDPX", strict=False):
            own = [(r.n, r.power, 2 * (r.standard_error or 0)) for r in rows if r.test == test]
            sizes, powers, reaches = np.transpose(np.array(own, float))
            ax.errorbar(sizes, powers, reaches, color=colour, marker=marker, label=test)
        ax.axhline(self.level, color="#888", linewidth=0.8, label=f"level {self.level}")
        is_wide = (rows[-1].n or 0) >= 10 * (rows[0].n or 0)
        ax.set(ylim=(0, 1.02), xscale="log" if is_wide else "linear")
        if is_wide:
            from matplotlib.ticker import LogLocator

            ax.xaxis.set_major_locator(LogLocator(subs=(1, 3)))
            ax.xaxis.set_major_formatter("{x:g}")
            ax.minorticks_off()
        ax.legend()
        return ax


def power(
    process: Process,
    n: int | Sequence[int] | ArrayLike = (),
    window: WindowLike = "unit",
    *,
    dim: int | None = None,
    tests: TestName | Sequence[TestName] = "cvm",
    level: float = 0.05,
    target: float | None = None,
    max_n: int | None = None,
    method: Method = "auto",
    patterns: int = 1000,
    n_resamples: int = 9999,
    rng: Rng = None,
    correction: Correction = "auto",
    radii: ArrayLike | None = None,
    quadrats: int | None = None,
    clark_evans_about_one: bool = False,
    workers: int | None = None,
    progress: Progress = False,
    executor: Executor | None = None,
    **parameters: Any,
) -> PowerResult:
    """How often the tests reject a process at each n, and the n that reaches a `target` power.

    The process and its parameters are as in `simulate`.

    Parameters
    ----------
    n
        One number of points, or several.
    tests
        One or more of "cvm", "even-corners", "clark-evans", "ripley-l", "quadrat" and "combined",
        which are those of `compare` and take its options, and "scales".
    level
        A test rejects if its p-value is at most this.
    target
        A power for which to find the n.
    max_n
        The largest n to try in that search.
    method
        "asymptotic" is instant, but only for "cvm" against "beta" or "trend" in a box.
    patterns
        The number of patterns of the process at each n.
    n_resamples
        The number of random patterns that they are ranked among.

    Examples
    --------
    >>> result = power("trend", slope=0.5, target=0.8, method="asymptotic")
    >>> 400 < result.sample_sizes[0].n < 600
    True
    """
    found = call(
        "power",
        **_scenario(process, window, dim, parameters),
        n=n,
        tests=tests,
        level=level,
        target=target,
        max_n=max_n,
        method=method,
        patterns=patterns,
        replicates=n_resamples,
        seed=seed_of(rng),
        correction=correction,
        radii=radii,
        quadrats=quadrats,
        clark_evans_about_one=clark_evans_about_one,
        workers=workers,
        progress=progress,
        executor=executor,
        steps=None if target is not None or n is None else 2 * np.size(n),
    )
    return PowerResult._of(found)
