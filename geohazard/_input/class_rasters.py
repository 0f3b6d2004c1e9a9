"""A raster of classes, such as zones, as the polygons that its cells make."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely

from .._layers import rasters
from .._system import limits
from .._system.paths import existing_file
from .._text.errors import FileError
from .._text.messages import quoted

_MOST_CELLS = 100_000_000
# Wide enough for any class and any A; `class_of` judges each value.
_LIMITS = (0.01, 100.0)


class Classed(NamedTuple):
    polygons: list[shapely.Geometry]
    classes: list[int]
    basis: str = "user"


def read(source: Any, holds: str, class_of: Callable[[str], int | None]) -> Classed:
    """`class_of` gets a cell's value as text, and gives its class from 1. A cell of 0 is a gap."""
    file = rasters.Raster(existing_file(source), _LIMITS, holds)
    name = quoted(file.path.name)
    with file.opened() as raster:
        limits.check(raster.width * raster.height, _MOST_CELLS, "raster_too_large", file=name)
        classes = np.zeros(raster.shape, np.uint8)
        for _, window in raster.block_windows(1):
            cells = file.scaled(raster, window=window)
            for value in np.unique(cells[cells > 0]):
                if not (found := class_of(f"{value:.6g}")):
                    raise FileError.of("raster_not_classes", file=name, value=value)
                classes[window.toslices()][cells == value] = found
        if not classes.any():
            raise FileError.of("raster_empty", file=name)
        polygons, values = _outlined(classes)
        return Classed(list(_in_degrees(polygons, raster)), values, file.basis)


def _outlined(classes: np.ndarray) -> tuple[np.ndarray, list[int]]:
    """In columns and rows."""
    import rasterio.features

    polygons, values, vertices = [], [], 0
    for outline, value in rasterio.features.shapes(classes, classes > 0):
        vertices += sum(map(len, outline["coordinates"]))
        limits.check(vertices, limits.LAYER_VERTICES, "too_many_vertices")
        polygons.append(shapely.Polygon(outline["coordinates"][0], outline["coordinates"][1:]))
        values.append(int(value))
    return shapely.make_valid(polygons, method="structure"), values


def _in_degrees(polygons: np.ndarray, raster: Any) -> np.ndarray:
    import pyproj

    to_degrees = pyproj.Transformer.from_crs(raster.crs.to_wkt(), "EPSG:4326", always_xy=True)
    a, b, c, d, e, f = raster.transform[:6]
    if not raster.crs.is_geographic or b or d:
        # Neighbours then share every vertex, so no sliver opens between them.
        polygons = shapely.segmentize(polygons, 1)

    def placed(column: Any, row: Any) -> Any:
        return to_degrees.transform(a * column + b * row + c, d * column + e * row + f)

    found: np.ndarray = shapely.transform(polygons, placed, interleaved=False)
    return found
