"""Arrays, frames and geometries as the core's arguments. No optional package is imported."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from ._annotated import is_annotated, places_of, table_of
from ._call import call, seed_of
from ._frames import is_frame, points_in, searchable, text_of
from ._raster import ClassesLike, CovariatesLike, IntensityLike, Raster, WindowLike
from ._types import Crs, Floats, PointsLike, Record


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


def _is_geopandas(value: object) -> bool:
    return hasattr(value, "to_crs")


def _has_geometry(value: Any) -> bool:
    # Asking a GeoPandas object itself would build the whole interface.
    if _is_geopandas(value) or hasattr(type(value), "__geo_interface__"):
        return True
    if isinstance(value, list | tuple) or getattr(value, "dtype", None) == np.dtype(object):
        return hasattr(next((item for item in value if item is not None), None), "geom_type")
    return hasattr(value, "__geo_interface__")


def _from_geometries(points: Any) -> Floats:
    import shapely  # Whoever has geometries has it.

    given = np.atleast_1d(points.geometry if is_frame(points) else points)
    kinds = shapely.get_type_id(given)
    if len(given) == 1 and kinds[0] == shapely.GeometryType.MULTIPOINT:
        given = shapely.get_parts(given)
        kinds = shapely.get_type_id(given)
    if (faulty := kinds > shapely.GeometryType.POINT).any():
        raise ValueError(
            f"geometry {faulty.argmax() + 1} is not a single point ({faulty.sum()} are); "
            "remove, explode or take the centroids of such rows"
        )
    has_z = bool(shapely.has_z(given).any())
    found, rows = shapely.get_coordinates(given, include_z=has_z, return_index=True)
    coordinates = np.full((len(given), found.shape[1]), np.nan)  # Where there is none, or no point.
    coordinates[rows] = found
    return coordinates


def system_of(value: Any, kind: Crs = None) -> Record | str | None:
    """A geometry's or raster's reference system. A `kind` that the user states overrides it."""
    crs = getattr(value, "crs", None) if _is_geopandas(value) or type(value) is Raster else None
    if crs is None or (isinstance(crs, str) and crs in ("lonlat", "planar")):
        return kind or crs
    import pyproj  # Whoever has reference systems has it.

    crs = pyproj.CRS(crs)
    if not kind and crs.is_geographic and crs.axis_info[0].unit_name.lower() != "degree":
        raise ValueError(f"{crs.name} is not in degrees; reproject to EPSG:4326 first")
    method = "" if kind else getattr(crs.coordinate_operation, "method_name", "")
    return {
        "kind": kind or ("lonlat" if crs.is_geographic else "planar"),
        "definition": crs.srs,
        "is_mercator": method.startswith(("Mercator", "Popular Visualisation")),
    }


def _transform(request: Record) -> Floats | None:
    import pyproj  # Whoever has reference systems has it.

    if pyproj.CRS(request["from"]) == pyproj.CRS(request["to"]):
        return None
    transformer = pyproj.Transformer.from_crs(request["from"], request["to"], always_xy=True)
    return np.column_stack(transformer.transform(*request["vertices"].T))


def polygon_parts(geometry: Record) -> list[list[Floats]]:
    kind = geometry["type"] if geometry else "missing geometry"
    if kind == "Feature":
        return polygon_parts(geometry["geometry"])
    if kind in ("FeatureCollection", "GeometryCollection"):
        members = geometry.get("features") or geometry.get("geometries") or []
        return [part for member in members for part in polygon_parts(member)]
    if kind not in ("Polygon", "MultiPolygon"):
        raise ValueError(f"the window has a {kind}, which has no area; give polygons")
    parts = [geometry["coordinates"]] if kind == "Polygon" else geometry["coordinates"]
    return [[floats(ring, "a ring") for ring in part] for part in parts]


def shape_of(window: Any) -> Any:
    if window is None or isinstance(window, str):
        return window
    if isinstance(window, np.ndarray) and window.dtype == bool and window.shape[-1:] != (2,):
        window = Raster(window)
    if isinstance(window, Raster):
        return window._record()
    if _has_geometry(window):
        shapes = window.geometry if is_frame(window) else window
        members = [shapes] if hasattr(shapes, "__geo_interface__") else shapes
        found = (getattr(member, "__geo_interface__", {}) for member in members)
        return {"parts": [part for geometry in found for part in polygon_parts(geometry)]}
    return floats(window, "window")


def _raster_of(cells: Any) -> Record:
    raster = cells if isinstance(cells, Raster) else Raster(cells)
    return {**raster._record(), "crs": system_of(raster)}


def window_of(window: WindowLike, intensity: IntensityLike = None) -> Record:
    given = {"window": shape_of(window), "window_crs": system_of(window)}
    if intensity is not None:
        given["intensity"] = _raster_of(intensity)
    return given


def _covariates_of(covariates: CovariatesLike, classes: ClassesLike) -> list[Record]:
    maps = {"covariate": covariates} if isinstance(covariates, Raster) else covariates
    if maps is not None and not isinstance(maps, Mapping):
        raise ValueError('covariates must be a dict of rasters, as in {"height": Raster(...)}')
    given = {}
    for name, own in (maps or {}).items():
        try:
            given[name] = {**_raster_of(own), "name": text_of(name)}
        except ValueError as error:
            raise ValueError(f"the covariate {name!r}: {error}") from None
    for name in [classes] if isinstance(classes, str) else classes or ():
        if name not in given:
            raise ValueError(f"classes has {name!r}; choose among the covariates: {list(given)}")
        names = classes[name] if isinstance(classes, Mapping) else {}
        given[name] |= {"is_classes": True, "class_names": list(map(text_of, names.values()))}
        given[name]["class_values"] = floats(list(names), "the values of classes")
    return list(given.values())


def sample(
    points: PointsLike,
    window: WindowLike = None,
    columns: Sequence[Any] | None = None,
    crs: Crs = None,
    drop_missing: bool = False,
    drop_outside: bool = False,
    besides: Collection[Any] = (),
    intensity: IntensityLike = None,
    table: Any = None,
    notes: Sequence[str] = (),
    adjusted: Collection[Any] = (),
) -> Record:
    """The arguments for points in a window. The columns `besides` have other uses.

    Those that are `adjusted` for may be coordinates too. `table` is the points' `table_of`, if that
    is at hand. The `notes` become warnings.
    """
    if crs not in (None, "planar", "lonlat"):
        raise ValueError(f'crs is {crs!r}; give "planar", "lonlat" or None')
    table = table_of(points) if table is None else table
    points, columns = (
        places_of(points, table, columns) if is_annotated(points) else (table, columns)
    )
    if isinstance(columns, str):
        columns = [columns]
    uses_geometry = (columns is None or not is_frame(points)) and _has_geometry(points)
    if uses_geometry:
        given: Record = {"points": _from_geometries(points)}
    elif is_frame(points):
        given = points_in(points, columns, besides, adjusted)
    else:
        coordinates = floats(points, "points")
        if coordinates.ndim not in (1, 2):
            raise ValueError(f"points has the shape {coordinates.shape}; give one row per point")
        if columns is not None:
            raise ValueError("columns chooses among a frame's; index an array before passing it")
        given = {"points": coordinates}
    return {
        **given,
        "notes": [*notes, *(given.get("notes") or ())],
        "table": searchable(table, [*besides, *adjusted]),
        "columns_are_automatic": uses_geometry or (is_frame(points) and columns is None),
        "crs": system_of(points, crs) if uses_geometry else crs,
        "transform": _transform,
        "drop_missing": drop_missing,
        "drop_outside": drop_outside,
        **window_of(window, intensity),
    }


def analyse(
    operation: str, /, points: PointsLike, given: Record | None = None, **own: Any
) -> Record:
    """Runs an operation on a public function's `own` arguments, so that an option is named only in
    its signature. `given` is the sample, if that is not simply the points in their window.
    """
    reading = reading_in(own)
    own["replicates"] = own.pop("n_resamples", None)
    if "covariates" in own:
        own["covariates"] = _covariates_of(own["covariates"], own.pop("classes"))
    own["seed"] = seed_of(own.pop("rng", None))
    return call(operation, **(given or sample(points, **reading)), **own)


def reading_in(arguments: Record) -> Record:
    """Takes out those that are for `sample`."""
    names = ("window", "columns", "crs", "drop_missing", "drop_outside", "intensity")
    return {name: arguments.pop(name) for name in names if name in arguments}
