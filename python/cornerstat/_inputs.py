"""Arrays, frames and geometries as the core's arguments. No optional package is imported."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._call import call, warn
from ._types import Crs, Floats, PointsLike, Record, WindowLike


def floats(values: Any, name: str) -> Floats:
    """An aligned array of doubles, which is the given one wherever possible."""
    try:
        array = np.asanyarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its type is {array.dtype}")
        if isinstance(array, np.ma.MaskedArray):
            array = np.ma.filled(array.astype(float), np.nan)
        return np.require(array, np.float64, ["ALIGNED", "ENSUREARRAY"])
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be a regular array of real numbers: {error}") from None


def _is_frame(value: object) -> bool:
    return hasattr(value, "columns")


def _is_geopandas(value: object) -> bool:
    return hasattr(value, "to_crs")


def _is_numeric(column: Any) -> bool:
    dtype = column.dtype
    return bool(dtype.is_numeric() if hasattr(dtype, "is_numeric") else dtype.kind in "iuf")


def column_of(frame: Any, name: Any) -> Any:
    names = list(frame.columns)
    if names.count(name) != 1:
        count = "several columns" if name in names else "no column"
        raise ValueError(f"there is {count} {name!r}; choose from: {', '.join(map(str, names))}")
    return frame[name]


def _from_frame(
    frame: Any, columns: Sequence[Any] | None, besides: Any
) -> tuple[Floats, list[str]]:
    if columns is None:
        others = [name for name in frame.columns if besides is None or name != besides]
        numeric = [float(_is_numeric(column_of(frame, name))) for name in others]
        chosen = call("choose_columns", names=list(map(str, others)), numeric=numeric)["chosen"]
        columns = [others[k] for k in chosen]
    coordinates = np.empty((len(frame), len(columns)), order="F")
    for k, name in enumerate(columns):
        column = column_of(frame, name)
        if not _is_numeric(column):
            raise ValueError(f"the column {name!r} does not hold numbers; convert it first")
        # Only pandas needs telling what a missing value becomes.
        is_pandas = hasattr(column, "iloc")
        coordinates[:, k] = column.to_numpy(float, na_value=np.nan) if is_pandas else column
    return coordinates, list(map(str, columns))


def _from_geometries(points: Any, is_geographic: bool) -> Floats:
    import shapely  # Whoever has geometries has it.

    given = points.geometry.to_numpy() if _is_geopandas(points) else np.atleast_1d(points)
    kinds = shapely.get_type_id(given)
    if len(given) == 1 and kinds[0] == shapely.GeometryType.MULTIPOINT:
        given = shapely.get_parts(given)
        kinds = shapely.get_type_id(given)
    if (faulty := (kinds != shapely.GeometryType.POINT) | shapely.is_empty(given)).any():
        raise ValueError(
            f"geometry {faulty.argmax() + 1} is missing, empty or not a single point "
            f"({faulty.sum()} are); remove, explode or take the centroids of such rows"
        )
    has_z = bool(shapely.has_z(given).any())
    if has_z and is_geographic:
        warn("the heights were left out, since the points are in longitude and latitude.")
    return floats(shapely.get_coordinates(given, include_z=has_z and not is_geographic), "points")


def _system_of(value: object) -> str | None:
    crs = getattr(value, "crs", None) if _is_geopandas(value) else None
    if crs is None:
        return None
    if crs.is_geographic:
        if crs.axis_info[0].unit_name.lower() != "degree":
            raise ValueError(f"{crs.name} is not in degrees; reproject to EPSG:4326 first")
        return "lonlat"
    method = getattr(crs.coordinate_operation, "method_name", "")
    return "mercator" if method.startswith(("Mercator", "Popular Visualisation")) else "planar"


def _polygon_parts(geometry: Record) -> list[list[Floats]]:
    kind = geometry["type"] if geometry else "missing geometry"
    if kind == "Feature":
        return _polygon_parts(geometry["geometry"])
    if kind in ("FeatureCollection", "GeometryCollection"):
        members = geometry.get("features") or geometry.get("geometries") or []
        return [part for member in members for part in _polygon_parts(member)]
    if kind not in ("Polygon", "MultiPolygon"):
        raise ValueError(f"the window has a {kind}, which has no area; give polygons")
    parts = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
    return [[floats(ring, "a ring") for ring in part] for part in parts]


def window_of(window: Any) -> Any:
    if window is None or isinstance(window, str):
        return window
    if hasattr(window, "__geo_interface__"):
        shapes = window.geometry if _is_geopandas(window) else window
        return {"parts": _polygon_parts(shapes.__geo_interface__)}
    return floats(window, "window")


def habitat(window: WindowLike) -> Record:
    """The arguments for a window that has no points yet."""
    is_geographic = _system_of(window) == "lonlat"
    return {"window": window_of(window), "crs": "window-lonlat" if is_geographic else None}


def sample(
    points: PointsLike,
    window: WindowLike,
    columns: Sequence[Any] | None,
    crs: Crs,
    besides: Any = None,
) -> Record:
    """The arguments for points in a window. `besides` is a column that is no coordinate."""
    given: Any = points
    region: Any = window
    if crs not in (None, "planar", "lonlat"):
        raise ValueError(f'crs is {crs!r}; give "planar", "lonlat" or None')
    if isinstance(columns, str):
        columns = [columns]
    uses_geometry = hasattr(given, "__geo_interface__") and (
        columns is None or not _is_frame(given)
    )
    uses_geometry |= isinstance(given, list) and bool(given) and hasattr(given[0], "geom_type")
    system = crs or (_system_of(given) if uses_geometry else None)
    if uses_geometry and _system_of(given) and _system_of(region) and given.crs != region.crs:
        # Straight edges bend in another system, so they are cut into short ones first.
        west, south, east, north = region.total_bounds
        region = region.geometry.segmentize(max(east - west, north - south) / 200).to_crs(given.crs)
        warn("the window was reprojected into the points' reference system.")
    if system is None and _system_of(region):
        system = {"lonlat": "window-lonlat", "mercator": "mercator"}.get(str(_system_of(region)))

    names = None
    if uses_geometry:
        coordinates = _from_geometries(given, system == "lonlat")
    elif _is_frame(given):
        coordinates, names = _from_frame(given, columns, besides)
    else:
        coordinates = floats(given, "points")
        if coordinates.ndim not in (1, 2):
            raise ValueError(f"points has the shape {coordinates.shape}; give one row per point")
        if columns is not None:
            raise ValueError("columns chooses among a frame's; index an array before passing it")
    return {"points": coordinates, "window": window_of(region), "columns": names, "crs": system}
