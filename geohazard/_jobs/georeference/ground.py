"""Iran's land and waters, in the pixels of a placed picture."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import rasterio.features
import shapely

from ..._arrays import Bools
from ..._layers.outlines import country
from ..._layers.polygons import simple_parts
from .fit import Fit

# The Caspian lies north of this latitude, and the southern seas south of it.
_BETWEEN_THE_SEAS = 33.0
# Degrees. A drawn coast may stray this far from the bundled one.
_COAST = 0.04


def drawn(shape: shapely.Geometry, size: tuple[int, ...]) -> Bools:
    """The pixels inside a shape whose coordinates are pixels."""
    if shape.is_empty:
        return np.zeros(size, bool)
    inside: Bools = rasterio.features.geometry_mask(
        [shape], size, rasterio.Affine.identity(), invert=True
    )
    return inside


def bounds_of(fit: Fit, width: int, height: int) -> tuple[float, float, float, float]:
    """West, south, east and north of the picture, whose sides may curve."""
    rim = shapely.segmentize(shapely.box(0, 0, width, height), max(width, height) / 100)
    degrees = fit.degrees_at(shapely.get_coordinates(rim))
    (west, south), (east, north) = degrees.min(axis=0), degrees.max(axis=0)
    return west, south, east, north


@dataclass(frozen=True, eq=False)
class Ground:
    land: Bools
    islands: Bools
    seas: tuple[Bools, ...]
    outline: shapely.Geometry

    @classmethod
    def under(cls, fit: Fit, size: tuple[int, int]) -> Self:
        """`size` is rows and columns."""
        frame = shapely.box(*bounds_of(fit, size[1], size[0]))

        def in_pixels(shape: shapely.Geometry) -> shapely.Geometry:
            seen = shapely.segmentize(shape & frame, 0.1)
            return seen if seen.is_empty else shapely.transform(seen, fit.pixels_at)

        land = country().land
        parts = simple_parts(land)
        islands = shapely.multipolygons(np.delete(parts, shapely.area(parts).argmax()))
        water = country().territory - land.simplify(_COAST / 4).buffer(_COAST, quad_segs=2)
        north = shapely.box(-180, _BETWEEN_THE_SEAS, 180, 90)
        masks = [drawn(in_pixels(each), size) for each in (islands, water & north, water - north)]
        outline = in_pixels(shapely.multilinestrings(shapely.get_exterior_ring(parts)))
        return cls(drawn(in_pixels(land), size), masks[0], tuple(masks[1:]), outline)
