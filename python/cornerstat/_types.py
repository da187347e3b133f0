"""The kinds of argument that several functions share."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from ._raster import Raster


class _HasGeometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


class _HasColumns(Protocol):
    @property
    def columns(self) -> Any: ...


class Executor(Protocol):
    """A ``concurrent.futures`` executor, or a Dask client."""

    @property
    def submit(self) -> Callable[..., Any]: ...


Floats: TypeAlias = NDArray[np.float64]
Record: TypeAlias = dict[str, Any]

PointsLike: TypeAlias = ArrayLike | _HasColumns | _HasGeometry
WindowLike: TypeAlias = "ArrayLike | str | _HasGeometry | Raster | None"
WindowsLike: TypeAlias = "WindowLike | _HasColumns | Mapping[Any, _HasGeometry]"
IntensityLike: TypeAlias = "ArrayLike | Raster | None"
Rng: TypeAlias = (
    int
    | np.integer[Any]
    | np.random.Generator
    | np.random.RandomState
    | np.random.SeedSequence
    | np.random.BitGenerator
    | None
)
Progress: TypeAlias = bool | Callable[[float], object]

Alternative: TypeAlias = Literal["greater", "less", "two-sided"]
Correction: TypeAlias = Literal["auto", "none", "translation", "isotropic"]
Crs: TypeAlias = Literal["planar", "lonlat"] | None
Method: TypeAlias = Literal["auto", "monte-carlo", "asymptotic"]
Rounding: TypeAlias = Literal["auto", "nearest", "down", "up"]
