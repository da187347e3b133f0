"""AnnData objects, whether in memory, backed by a file or lazy. AnnData itself is not imported."""

from typing import Any

import numpy as np

from ._frames import is_frame, loaded


def is_annotated(value: object) -> bool:
    return hasattr(value, "obsm") and hasattr(value, "var_names")


def table_of(points: Any) -> Any:
    """What the names of columns refer to: `obs`, or else the points themselves, in memory."""
    return loaded(points.obs if is_annotated(points) else points)


def places_of(data: Any, obs: Any, columns: Any) -> tuple[Any, Any]:
    """A frame with the coordinates, or their array, and the `columns` that apply to that."""
    if columns is not None and not isinstance(columns, str):
        columns = list(columns)
        if "spatial" not in data.obsm or any(name in obs.columns for name in columns):
            return obs, columns
    key, columns = (columns, None) if isinstance(columns, str) else ("spatial", columns)
    if key not in data.obsm:
        raise ValueError(
            f"obsm has no {key!r}; give columns a key of obsm ({', '.join(data.obsm)}), "
            "or a list of the columns of obs"
        )
    places = loaded(data.obsm[key])
    if is_frame(places) or np.ndim(places) != 2 or not 2 <= places.shape[1] <= 3:
        return places, columns
    # Flat tissues often come with a z of 0. With names, its axes follow the rules for a frame's.
    if columns is not None or (len(places) > 1 and (places == places[0]).all(axis=0).any()):
        import pandas as pd  # Whoever has AnnData has it.

        return pd.DataFrame(places, columns=list("xyz"[: places.shape[1]])), columns
    return places, None


def matrix_of(data: Any, layer: str | None) -> Any:
    # Newer versions keep X among the layers, under None.
    layers = [name for name in data.layers if name is not None]
    if layer is not None and layer not in layers:
        raise ValueError(
            f"there is no layer {layer!r}; "
            + (f"choose from: {', '.join(layers)}" if layers else "leave it out, to take X")
        )
    matrix = data.X if layer is None else data.layers[layer]
    if matrix is None:
        raise ValueError("the object has no X; give layer, values or labels")
    return matrix
