"""The kinds of argument that several functions share."""

from collections.abc import Callable
from typing import Any, Literal, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class HasGeometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


class HasColumns(Protocol):
    @property
    def columns(self) -> Any: ...


class Annotated(Protocol):
    """An AnnData object."""

    @property
    def obsm(self) -> Any: ...


class Executor(Protocol):
    """A ``concurrent.futures`` executor, or a Dask client."""

    @property
    def submit(self) -> Callable[..., Any]: ...


Floats: TypeAlias = NDArray[np.float64]
Record: TypeAlias = dict[str, Any]

PointsLike: TypeAlias = ArrayLike | HasColumns | HasGeometry | Annotated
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

Against: TypeAlias = Literal["auto", "others", "window"]
Alternative: TypeAlias = Literal["greater", "less", "two-sided"]
Correction: TypeAlias = Literal["auto", "none", "translation", "isotropic"]
Crs: TypeAlias = Literal["planar", "lonlat"] | None
Method: TypeAlias = Literal["auto", "monte-carlo", "asymptotic"]
Rounding: TypeAlias = Literal["auto", "nearest", "down", "up"]
